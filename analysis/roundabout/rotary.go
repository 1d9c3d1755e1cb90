package roundabout

import (
	"cacah/analysis"
	"cacah/analysis/internal/caveat"
)

// RotaryResult is a roundabout by the rotary formula, which has no adjustment factors, delay or queue.
type RotaryResult struct {
	Sections []RotarySection   `json:"sections"`
	DS       float64           `json:"DS"` // the highest of the sections
	Warnings analysis.Warnings `json:"warnings"`
}

// RotarySection is the result for one weaving section. The formula calls pw P.
type RotarySection struct {
	Name string `json:"name"`
	Load
	E  float64 `json:"e"`  // mean entry width
	Qp float64 `json:"Qp"` // practical capacity, smp/h
	DS float64 `json:"DS"` // degree of saturation
}

// urbanWeavingLength is the least, in metres, for the design speed of 30 km/h.
const urbanWeavingLength = 30

// AnalyseRotary applies the British weaving formula that Indonesian studies cite as TRRL 1984, after Kadiyali's
// textbook. It is not TRRL's model of give-way entries. Its e1, e2, w and l are each section's W1, W2, Ww and Lw.
// Of the Conditions, only Emp counts.
func AnalyseRotary(roundabout Roundabout) (RotaryResult, error) {
	var warn caveat.List
	flows, geometries, err := roundabout.layOut(&warn)
	if err != nil {
		return RotaryResult{}, err
	}
	var r RotaryResult
	for i, on := range flows.sections {
		g := geometries[i]
		e, w, l, p := (g.W1+g.W2)/2, g.Ww, g.Lw, on.load.Pw
		capacity := 280 * w * (1 + e/w) * (1 - p/3) / (1 + w/l)
		s := RotarySection{Name: on.name, Load: on.load, E: e, Qp: capacity, DS: on.load.Q / capacity}
		r.Sections, r.DS = append(r.Sections, s), max(r.DS, s.DS)

		warn.Saturation(s.Name, s.DS, 1)
		warn.Calibrated(s.Name, "w", w, caveat.Span(6, 18))
		warn.Calibrated(s.Name, "e/w", e/w, caveat.Span(0.4, 1))
		warn.Calibrated(s.Name, "w/l", w/l, caveat.Span(0.12, 0.4))
		warn.Calibrated(s.Name, "P", p, caveat.Span(0.4, 1))
		warn.Calibrated(s.Name, "l", l, caveat.Span(18, 90))
		if l < urbanWeavingLength {
			warn.Add("short_weaving_length", s.Name, "The weaving length is {l} m; guidance for rotaries asks for {least} m in towns.",
				analysis.Values{"l": l, "least": urbanWeavingLength})
		}
	}
	r.Warnings = warn.Warnings
	return r, nil
}

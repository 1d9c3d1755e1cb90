package roundabout

import (
	"math"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Factors holds what applies alike to every section of a site.
type Factors struct {
	Edition analysis.Edition `json:"edition"`
	Emp     analysis.Emp     `json:"emp"`
	PUM     analysis.Value   `json:"pUM"`      // unmotorised over motor vehicles; undefined without the latter
	Fcs     float64          `json:"Fcs"`      // city size factor
	Frsu    float64          `json:"Frsu"`     // environment, side friction and unmotorised factor
	Limit   float64          `json:"ds_limit"` // the design limit of DS
}

// Capacity is one section's line in the capacity table of form RWEAV-II or SWEAV-II.
type Capacity struct {
	Geometry
	Load
	We          float64 `json:"We"` // mean entry width
	EntryRatio  float64 `json:"We/Ww"`
	LengthRatio float64 `json:"Ww/Lw"`
	FWidth      float64 `json:"F_width"`   // 135 × Ww^1.3
	FEntry      float64 `json:"F_entry"`   // (1 + We/Ww)^1.5
	FWeaving    float64 `json:"F_weaving"` // (1 − pw/3)^0.5
	FLength     float64 `json:"F_length"`  // (1 + Ww/Lw)^−1.8
	Co          float64 `json:"Co"`        // base capacity, smp/h
	C           float64 `json:"C"`         // capacity, smp/h
	DS          float64 `json:"DS"`        // degree of saturation
}

func (c Conditions) factors(entering analysis.Flow, emp analysis.Emp, warn *caveat.List) (Factors, error) {
	roadside, err := c.site().RoadsideFactor(entering, warn)
	if entering.Motorised() == 0 {
		warn.Add("no_motor_traffic", "", "No motor vehicle enters, so the ratios and means per vehicle are undefined.", nil)
	}
	return Factors{
		Edition: c.Edition, Emp: emp, Limit: c.Limit,
		PUM: uncontrolled.UnmotorisedRatio(entering), Fcs: c.site().CityFactor(), Frsu: roadside,
	}, err
}

func (f Factors) capacity(g Geometry, load Load, uncapped bool) Capacity {
	s := Capacity{Geometry: g, Load: load, We: g.entryWidth(uncapped)}
	s.EntryRatio, s.LengthRatio = s.We/g.Ww, g.Ww/g.Lw
	s.FWidth = 135 * math.Pow(g.Ww, 1.3)
	s.FEntry = math.Pow(1+s.EntryRatio, 1.5)
	s.FWeaving = math.Pow(1-load.Pw/3, 0.5)
	s.FLength = math.Pow(1+s.LengthRatio, -1.8)
	s.Co = s.FWidth * s.FEntry * s.FWeaving * s.FLength
	s.C = s.Co * f.Fcs * f.Frsu
	s.DS = load.Q / s.C
	return s
}

// entryWidth is We.
func (g Geometry) entryWidth(uncapped bool) float64 {
	if uncapped {
		return (g.W1 + g.W2) / 2
	}
	return (min(g.W1, g.Ww) + min(g.W2, g.Ww)) / 2
}

// warnOfCap says which rule gave We, wherever the two differ.
func (g Geometry) warnOfCap(at string, uncapped bool, warn *caveat.List) {
	if max(g.W1, g.W2) <= g.Ww {
		return
	}
	values := analysis.Values{"capped": g.entryWidth(false), "uncapped": g.entryWidth(true)}
	if uncapped {
		warn.Add("entry_uncapped", at, "An entry is wider than Ww and was taken as measured: We is {uncapped} m, against {capped} m with the cap.", values)
	} else {
		warn.Add("entry_capped", at, "An entry is wider than Ww and was capped at it: We is {capped} m, against {uncapped} m as measured.", values)
	}
}

// ranges describes the sections that MKJI 1997 surveyed.
type ranges struct {
	entry, width, length, lengthRatio, weaving caveat.Range
	mix                                        uncontrolled.Mix
}

var (
	roundaboutRanges = ranges{
		entry: caveat.Span(6, 11), width: caveat.Span(9, 20), length: caveat.Span(21, 50),
		lengthRatio: caveat.Span(0.22, 0.80), weaving: caveat.Span(0.32, 0.94),
		mix: uncontrolled.Mix{LV: caveat.Span(35, 75), HV: caveat.Span(0, 3), MC: caveat.Span(20, 55), PUM: caveat.Span(0.01, 0.18)},
	}
	singleRanges = ranges{
		entry: caveat.Span(8, 11), width: caveat.Span(8, 20), length: caveat.Span(50, 183),
		lengthRatio: caveat.Span(0.06, 0.20), weaving: caveat.Span(0.32, 0.95),
		mix: uncontrolled.Mix{LV: caveat.Span(49, 81), HV: caveat.Span(0, 13), MC: caveat.Span(16, 45), PUM: caveat.Span(0, 0.06)},
	}
)

func (r ranges) checkGeometry(at string, g Geometry, warn *caveat.List) {
	warn.Calibrated(at, "W1", g.W1, r.entry)
	warn.Calibrated(at, "Ww", g.Ww, r.width)
	warn.Calibrated(at, "Lw", g.Lw, r.length)
	warn.Calibrated(at, "Ww/Lw", g.Ww/g.Lw, r.lengthRatio)
}

package roundabout

import (
	"math"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
)

// Result holds forms RWEAV-I and RWEAV-II. The method gives no queue length and no level of service.
type Result struct {
	Factors
	Sections []Section `json:"sections"`

	Qin float64 `json:"Qin"` // all that joins the ring, smp/h
	// C is the entering flow at which the first section fills up, with the turning pattern held: Qin / DSR.
	C          analysis.Value `json:"C"`
	DSR        float64        `json:"DSR"`         // the highest DS of the sections
	MeetsLimit bool           `json:"meets_limit"` // DSR is at most Limit
	DTR        analysis.Value `json:"DTR"`         // traffic delay per entering smp, s; undefined if any section's is
	DR         analysis.Value `json:"DR"`          // DTR and the geometric delay, s
	QPRLow     float64        `json:"QPR_low"`     // queue probability of the section with the highest DS, per cent
	QPRHigh    float64        `json:"QPR_high"`

	Warnings analysis.Warnings `json:"warnings"`
}

// Section is the result for one weaving section of a roundabout.
type Section struct {
	Name string `json:"name"` // its entry and exit, as in "N-E"
	Capacity
	DT     analysis.Value `json:"DT"`      // traffic delay, s/smp; undefined from a DS of 1.1268
	QPLow  float64        `json:"QP_low"`  // queue probability, per cent: the lower bound
	QPHigh float64        `json:"QP_high"` // and the upper
}

// Analyse works through forms RWEAV-I and RWEAV-II for one roundabout.
func Analyse(roundabout Roundabout) (Result, error) {
	conditions, err := roundabout.resolve()
	if err != nil {
		return Result{}, err
	}
	var warn caveat.List
	flows, geometries, err := roundabout.layOut(&warn)
	if err != nil {
		return Result{}, err
	}
	r := Result{Qin: flows.vehicles.Smp(flows.emp)}
	if r.Factors, err = conditions.factors(flows.vehicles, flows.emp, &warn); err != nil {
		return Result{}, err
	}

	for i, on := range flows.sections {
		s := Section{Name: on.name, Capacity: r.capacity(geometries[i], on.load, conditions.Uncapped)}
		s.DT = trafficDelay(s.DS)
		s.QPLow, s.QPHigh = queueProbability(s.DS)
		s.review(conditions, &warn)
		r.Sections = append(r.Sections, s)
		r.DSR = max(r.DSR, s.DS)
	}
	r.C = analysis.Defined(r.Qin / r.DSR)
	r.MeetsLimit = r.DSR <= r.Limit
	r.DTR, r.DR = ringDelay(r.Sections, r.Qin)
	r.QPRLow, r.QPRHigh = queueProbability(r.DSR)

	roundaboutRanges.mix.Check(flows.vehicles, &warn)
	warn.Fitted("QP")
	r.Warnings = warn.Warnings
	return r, nil
}

// layOut gives the traffic and the dimensions of each section.
func (r Roundabout) layOut(warn *caveat.List) (ring, []Geometry, error) {
	flows, err := r.ring(warn)
	if err != nil {
		return ring{}, nil, err
	}
	geometries, err := r.geometries(warn)
	return flows, geometries, err
}

func (s Section) review(conditions Conditions, warn *caveat.List) {
	warn.Saturation(s.Name, s.DS, conditions.Limit)
	if !s.DT.IsDefined() {
		warn.DelayUndefined(s.Name, s.DS, delayCurveEnd)
	}
	s.warnOfCap(s.Name, conditions.Uncapped, warn)
	if !s.isStandard() {
		roundaboutRanges.checkGeometry(s.Name, s.Geometry, warn)
	}
	warn.Calibrated(s.Name, "pw", s.Pw, roundaboutRanges.weaving)
}

// delayCurveEnd is the pole of the delay curve, beyond which the formula turns negative.
const delayCurveEnd = 1.1268

// trafficDelay is DT, in s/smp, at a section's degree of saturation.
func trafficDelay(ds float64) analysis.Value {
	switch {
	case ds <= 0.6:
		return analysis.Defined(2 + 2.68982*ds - 2*(1-ds))
	case ds < delayCurveEnd:
		return analysis.Defined(1/(0.59186-0.52525*ds) - 2*(1-ds))
	default:
		return analysis.Value{}
	}
}

// ringDelay is DTR = Σ (Q × DT) / Qin, and DR = DTR + 4. A vehicle meets several sections, so DTR may exceed every DT.
func ringDelay(sections []Section, entering float64) (traffic, total analysis.Value) {
	const geometricDelay = 4
	var sum float64
	for _, section := range sections {
		delay, defined := section.DT.Get()
		if !defined {
			return analysis.Value{}, analysis.Value{}
		}
		sum += section.Q * delay
	}
	return analysis.Defined(sum / entering), analysis.Defined(sum/entering + geometricDelay)
}

// queueProbability is the range of QP, in per cent. The manuals give a chart; these curves reproduce their examples.
func queueProbability(ds float64) (low, high float64) {
	low = 9.41*ds + 29.967*math.Pow(ds, 4.619)
	high = 26.65*ds - 55.55*ds*ds + 108.57*ds*ds*ds
	return min(low, 100), min(high, 100)
}

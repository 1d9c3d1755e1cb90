package roundabout

import (
	"cmp"
	"math"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Weaving is a single weaving section in one hour: entries A and D, exits B and C. Flows are in vehicles per hour.
type Weaving struct {
	Conditions
	Section Geometry      `json:"section"`
	Stay1   analysis.Flow `json:"stay_1"`       // A to B
	Weave1  analysis.Flow `json:"weave_1"`      // A to C
	Weave2  analysis.Flow `json:"weave_2"`      // D to B
	Stay2   analysis.Flow `json:"stay_2"`       // D to C
	V0      float64       `json:"V0,omitempty"` // optional: a local free-flow speed in km/h, which the manual prefers
}

// WeavingResult holds forms SWEAV-I and SWEAV-II.
type WeavingResult struct {
	Factors
	Capacity
	V0 float64        `json:"V0"` // free-flow speed, km/h
	V  analysis.Value `json:"V"`  // travel speed, km/h; undefined above capacity
	TT analysis.Value `json:"TT"` // travel time, s

	Warnings analysis.Warnings `json:"warnings"`
}

// AnalyseWeaving works through forms SWEAV-I and SWEAV-II for one section.
func AnalyseWeaving(w Weaving) (WeavingResult, error) {
	conditions, err := w.resolve()
	if err := cmp.Or(err, w.validate()); err != nil {
		return WeavingResult{}, err
	}
	var warn caveat.List
	var r WeavingResult
	staying, weaving := w.Stay1.Add(w.Stay2), w.Weave1.Add(w.Weave2)
	if r.Factors, err = conditions.factors(staying.Add(weaving), warn.Emp(w.Emp, uncontrolled.Emp), &warn); err != nil {
		return WeavingResult{}, err
	}
	var load Load
	load.add(staying.Smp(r.Emp), false)
	load.add(weaving.Smp(r.Emp), true)
	r.Capacity = r.capacity(w.Section, load, w.Uncapped)

	r.V0 = warn.Override("V0", w.V0, 43*(1-r.Pw/3))
	if r.DS <= 1 {
		speed := r.V0 * 0.5 * (1 + math.Sqrt(1-r.DS))
		r.V, r.TT = analysis.Defined(speed), analysis.Defined(3.6*r.Lw/speed)
	}

	warn.Saturation("", r.DS, r.Limit)
	r.warnOfCap("", w.Uncapped, &warn)
	singleRanges.checkGeometry("", w.Section, &warn)
	warn.Calibrated("", "W2", r.W2, singleRanges.entry)
	warn.Calibrated("", "pw", r.Pw, singleRanges.weaving)
	singleRanges.mix.Check(staying.Add(weaving), &warn)
	if w.V0 == 0 {
		r.checkSpeedRanges(&warn)
	}
	r.Warnings = warn.Warnings
	return r, nil
}

// checkSpeedRanges applies the narrower ranges on which the formula for V0 was fitted. That of Ww is the same.
func (r WeavingResult) checkSpeedRanges(warn *caveat.List) {
	warn.Calibrated("V0", "We", r.We, caveat.Span(8, 11))
	warn.Calibrated("V0", "Lw", r.Lw, caveat.Span(50, 121))
	warn.Calibrated("V0", "Ww/Lw", r.LengthRatio, caveat.Span(0.07, 0.20))
	warn.Calibrated("V0", "pw", r.Pw, caveat.Span(0.69, 0.95))
}

func (w Weaving) validate() error {
	return cmp.Or(
		caveat.In("section", w.Section.validate()),
		caveat.In("stay_1", w.Stay1.Validate()), caveat.In("weave_1", w.Weave1.Validate()),
		caveat.In("weave_2", w.Weave2.Validate()), caveat.In("stay_2", w.Stay2.Validate()),
		caveat.Optional("V0", w.V0, 1, 200))
}

package unsignalised

import (
	"math"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// editionRules holds all that differs between the editions.
type editionRules struct {
	busyEmp    analysis.Emp // from 1000 motor vehicles an hour
	hasType342 bool
	limit      float64
	// relief is the last term of a delay curve, from the spare share of capacity, 1 − DS, and the curve's constant.
	relief func(spare, constant float64) float64
}

var editions = map[analysis.Edition]editionRules{
	analysis.MKJI1997: {
		busyEmp: uncontrolled.Emp, hasType342: true, limit: 0.75,
		relief: func(spare, constant float64) float64 { return spare * constant },
	},
	analysis.PKJI2023: {
		busyEmp: analysis.Emp{LV: 1, HV: 1.8, MC: 0.2}, limit: 0.85,
		// A fractional power has no value above capacity, so the term ends there.
		relief: func(spare, constant float64) float64 { return math.Pow(max(spare, 0), constant) },
	},
}

func (e editionRules) emp(entering analysis.Flow) analysis.Emp {
	if entering.Motorised() >= 1000-caveat.Slack {
		return e.busyEmp
	}
	return uncontrolled.Emp
}

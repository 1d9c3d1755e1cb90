package roundabout

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/lookup"
)

// standardTypes is keyed by R, the island's radius, and the entry lanes on the minor and the major road.
// The manual gives no W2.
var standardTypes = map[string]Geometry{
	"R10-11": {W1: 3.5, Ww: 7, Lw: 23},
	"R10-22": {W1: 7.0, Ww: 9, Lw: 27},
	"R14-22": {W1: 7.0, Ww: 9, Lw: 31},
	"R20-22": {W1: 7.0, Ww: 9, Lw: 43},
}

func (g Geometry) isStandard() bool {
	g.W2 = 0
	return slices.Contains(slices.Collect(maps.Values(standardTypes)), g)
}

// geometries completes each arm's section from the standard type, if there is one.
func (r Roundabout) geometries(warn *caveat.List) ([]Geometry, error) {
	standard, typed := standardTypes[r.Type]
	if r.Type != "" && !typed {
		return nil, fmt.Errorf("type: the manual gives no dimensions for %q; use one of %q, or give each arm's section",
			r.Type, slices.Sorted(maps.Keys(standardTypes)))
	}
	geometries := make([]Geometry, len(r.Arms))
	for i, arm := range r.Arms {
		g := arm.Section
		g.W1, g.Ww, g.Lw = cmp.Or(g.W1, standard.W1), cmp.Or(g.Ww, standard.Ww), cmp.Or(g.Lw, standard.Lw)
		if typed && g.W2 == 0 {
			g.W2 = warn.Assumed(arm.Name, "W2", g.Ww)
		}
		if err := g.validate(); err != nil {
			return nil, fmt.Errorf("arms[%d].section.%w", i, err)
		}
		geometries[i] = g
	}
	return geometries, nil
}

// Size gives each section the smallest dimensions that meet the design limit while keeping the proportions of type
// R14-22 (W1 : Ww : Lw = 1 : 1.3 : 4.43, after Putri 2011). W1 grows from 7 m in steps of 0.1 m; W2 stays as given,
// or else equals Ww. Heavy traffic leads far outside the calibrated range, as the result's warnings then say.
func Size(roundabout Roundabout) (Result, error) {
	const narrowest, widest = 70, 400 // W1 in decimetres
	given := roundabout.Arms
	roundabout.Arms, roundabout.Type = slices.Clone(given), ""
	steps := make([]int, len(given))
	for {
		for i, step := range steps {
			entry := float64(narrowest+step) / 10
			roundabout.Arms[i].Section = Geometry{W1: entry, W2: cmp.Or(given[i].Section.W2, 1.3*entry), Ww: 1.3 * entry, Lw: 4.43 * entry}
		}
		result, err := Analyse(roundabout)
		if err != nil || result.MeetsLimit {
			return result, err
		}
		for i, section := range result.Sections {
			if section.DS <= result.Limit {
				continue
			}
			if steps[i]++; narrowest+steps[i] > widest {
				return Result{}, fmt.Errorf("section %s stays above DS %v even with an entry of %d m; consider another kind of junction",
					section.Name, result.Limit, widest/10)
			}
		}
	}
}

// PlanningFlow spreads an arm's motor vehicles per hour over classes and movements by the manual's defaults for
// planning without counts: the usual mix for a city of that size, with 15% turning each way.
func PlanningFlow(vehicles, cityMillions float64) analysis.Turns {
	small := analysis.Flow{LV: 0.63, HV: 0.025, MC: 0.345, UM: 0.05}
	mix := [...]analysis.Flow{
		small, small,
		{LV: 0.40, HV: 0.03, MC: 0.57, UM: 0.14},
		{LV: 0.555, HV: 0.035, MC: 0.41, UM: 0.05},
		{LV: 0.60, HV: 0.045, MC: 0.355, UM: 0.01},
	}[lookup.CityClass(cityMillions)]
	return analysis.Turns{LT: mix.Scale(0.15 * vehicles), ST: mix.Scale(0.70 * vehicles), RT: mix.Scale(0.15 * vehicles)}
}

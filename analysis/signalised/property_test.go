package signalised_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/analysis/signalised"
	"cacah/internal/casetest"
)

func pick[T any](t *rapid.T, name string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, name)
}

func between(t *rapid.T, name string, low, high float64) float64 {
	return rapid.Float64Range(low, high).Draw(t, name)
}

// anyJunction draws a valid junction, from empty roads to flows far past saturation.
func anyJunction(t *rapid.T) junction {
	j := junction{
		Edition:      pick(t, "edition", analysis.MKJI1997, analysis.PKJI2014, analysis.PKJI2023),
		CityMillions: between(t, "city", 0.01, 12),
		Timing:       signalised.Timing{Mode: pick(t, "mode", signalised.Given, signalised.Design), LTI: between(t, "lti", 1, 30)},
	}
	phases, busiest := rapid.IntRange(1, 5).Draw(t, "phases"), pick(t, "busiest", 300.0, 1000, 3000, 1e7)
	for i := range phases + rapid.IntRange(0, 2).Draw(t, "extra approaches") {
		j.Approaches = append(j.Approaches, anyApproach(t, j, i, phases, busiest))
	}
	first := &j.Approaches[0]
	first.Flows.ST.LV++ // something to design for
	if j.Timing.Mode == signalised.Design {
		j.Timing.Rounding = pick(t, "rounding", signalised.Nearest, signalised.Up, signalised.Unrounded, signalised.CycleUp)
		j.Timing.Cycle = pick(t, "cycle", 0, 0, 80, 133.5)
	} else {
		j.Timing.Green = rapid.SliceOfN(rapid.Float64Range(0.1, 90), phases, phases).Draw(t, "greens")
	}
	return j
}

func anyApproach(t *rapid.T, j junction, index, phases int, busiest float64) signalised.Approach {
	a := signalised.Approach{
		ID: fmt.Sprint("arm", index), Type: pick(t, "type", signalised.Protected, signalised.Opposed),
		Phases:       slices.Compact([]int{index%phases + 1, (index+pick(t, "second green", 0, 0, 1))%phases + 1}),
		Environment:  pick(t, "environment", analysis.Commercial, analysis.Residential, analysis.RestrictedAccess),
		SideFriction: pick(t, "friction", "", analysis.MediumFriction, analysis.LowFriction),
		Median:       rapid.Bool().Draw(t, "median"), LTOR: rapid.Bool().Draw(t, "ltor"),
		WA: between(t, "WA", 3, 20), WLTOR: pick(t, "Wltor", 0, 1.5, 2, 2.5), WExit: between(t, "Wexit", 0.5, 20),
	}
	if a.Type == signalised.Opposed {
		a.Override.So, a.ProtectedIn = between(t, "So", 500, 8000), a.Phases[1:]
	}
	if j.Edition != analysis.PKJI2014 && rapid.Bool().Draw(t, "parking") {
		a.ParkingDistance = new(between(t, "Lp", 0, 200))
	}
	a.Flows = a.Flows.Map(func(analysis.Flow) analysis.Flow {
		most := pick(t, "most", 0, busiest-1)
		return analysis.Flow{LV: between(t, "LV", 0, most), HV: between(t, "HV", 0, most/10), MC: between(t, "MC", 0, most), UM: between(t, "UM", 0, most/5)}
	})
	return a
}

var negative = regexp.MustCompile(`"\w+":-[^,}]+`)

func TestAnyJunctionGivesSoundResults(t *testing.T) {
	casetest.Property(t, 2000, func(t *rapid.T) {
		j := anyJunction(t)
		before := j.Clone()
		r, err := signalised.Analyse(j)
		if err != nil || !reflect.DeepEqual(j, before) {
			t.Fatalf("refused (%v) or changed its input", err)
		}
		// JSON refuses NaN and infinity, and shows the sign of every number.
		if encoded, err := json.Marshal(r); err != nil || negative.Match(encoded) {
			t.Fatalf("%v %s", err, negative.Find(encoded))
		}
		if r.D.IsDefined() != (r.Status == signalised.OK) || r.Status != signalised.OK && !r.Warnings.Has(string(r.Status)) {
			t.Fatalf("status %s with delay %v and warnings %v", r.Status, r.D, r.Warnings)
		}
		cycle := r.LTI
		for _, phase := range r.Phases {
			cycle += phase.Green.Or(0)
		}
		if math.Abs(cycle-r.Cycle.Or(cycle)) > 0.5001 {
			t.Fatalf("the phases take %v s of a cycle of %v", cycle, r.Cycle)
		}
		// Value hides NaN as undefined, so nothing may be undefined without the status that explains it.
		for _, a := range r.Approaches {
			for i, value := range []analysis.Value{a.C, a.DS, a.NQ1, a.NQ2, a.NQ, a.QL, a.NS, a.Nsv, a.DT, a.DG, a.D} {
				if value.IsDefined() != (a.Status == signalised.OK || a.Status == signalised.FlowExceedsSaturation && i < 3) {
					t.Fatalf("status %s with %+v", a.Status, a.Performance)
				}
			}
			if a.Status == signalised.FlowExceedsSaturation && a.FR < 0.999999 {
				t.Fatalf("%s at FR %v", a.Status, a.FR)
			}
		}
	})
}

func TestAnyRemedyIsWithinTheLimit(t *testing.T) {
	casetest.Property(t, 30, func(t *rapid.T) {
		advice, err := signalised.Advise(anyJunction(t), signalised.Limit)
		if err != nil {
			t.Fatal(err)
		}
		remedy := cmp.Or(advice.Retimed, advice.Widened)
		if remedy == nil && advice.Needed != advice.Warnings.Has("no_remedy") {
			t.Fatalf("no remedy, and warnings %v", advice.Warnings)
		}
		if remedy != nil && remedy.Result.DS.Or(9) >= signalised.Limit {
			t.Fatalf("a remedy with DS %v", remedy.Result.DS)
		}
	})
}

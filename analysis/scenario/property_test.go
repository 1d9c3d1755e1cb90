package scenario_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis/scenario"
	"cacah/internal/casetest"
)

var negative = regexp.MustCompile(`"(DS|D|NQ\w*|QL\w*|NS|Q|C|V|MC|LV|HV|UM|years_to_limit|offset)":-[^,}]+`)

// anyStep draws a step that is valid by itself, though it may not suit what earlier steps left.
func anyStep(t *rapid.T) string {
	number := func(low, high float64) float64 { return rapid.Float64Range(low, high).Draw(t, "number") }
	return rapid.SampledFrom([]string{
		fmt.Sprintf(`{"growth": {"rate": %v, "MC": %v, "years": %v}}`, number(-0.2, 0.2), number(-0.2, 0.2), number(0, 15)),
		fmt.Sprintf(`{"mode_shift": {"share": {"LV": %v, "MC": %v, "HV": 1}}}`, number(0, 1), number(0, 1)),
		fmt.Sprintf(`{"on": ["main", "A"], "take_lane": {"width_m": %v, "arms": ["N"]}}`, number(0, 3)),
		fmt.Sprintf(`{"widen": {"width_m": %v}}`, number(0.1, 5)),
		fmt.Sprintf(`{"parking": {"distance_m": %v}}`, number(0, 100)),
		fmt.Sprintf(`{"coordinate": {"signals": [{"element": "A", "approach": "N"}, {"element": "B", "approach": "N", "length_km": %v, "speed_kmh": 20}]}}`, number(0.35, 1)),
		`{"divert": {"routes": [["main"], ["side"]]}}`, `{"retime": {}}`, `{"ban_right_turn": {"arms": ["N", "S"]}}`,
		`{"on": ["A"], "relieve": {}}`, toRoundabout, toPriority, toTwoPhases,
	}).Draw(t, "step")
}

func TestAnyStepsGiveSoundResultsAndLeaveTheBaseAlone(outer *testing.T) {
	var ran, refused int
	casetest.Property(outer, 100, func(t *rapid.T) {
		load := rapid.Float64Range(0, 4).Draw(t, "load")
		base := func() []element {
			return []element{street("main", "", load), street("side", "", load/3), crossing("A", "", load), crossing("B", "", 1)}
		}
		study := studyOf(outer, "["+strings.Join(rapid.SliceOfN(rapid.Custom(anyStep), 1, 4).Draw(t, "steps"), ",")+"]", base()...)
		study.Outlook = &scenario.Rates{Rate: new(rapid.Float64Range(-0.5, 0.5).Draw(t, "outlook"))}
		table, err := scenario.Run(study)
		if !reflect.DeepEqual(study.Elements, base()) {
			t.Fatal("the base case was changed")
		}
		if ran++; err != nil {
			refused++
			return
		}
		if encoded, err := json.Marshal(table); err != nil || negative.Match(encoded) {
			t.Fatalf("%v %s", err, negative.Find(encoded))
		}
	})
	if refused > ran/2 {
		outer.Errorf("%d of %d scenarios were refused, so little was tested", refused, ran)
	}
}

func TestSmockSharesOutTheWholeFlow(t *testing.T) {
	route := rapid.Custom(func(t *rapid.T) scenario.Route {
		return scenario.Route{
			LengthKm: rapid.Float64Range(0.01, 50).Draw(t, "length"), FV: rapid.Float64Range(5, 100).Draw(t, "FV"),
			C: rapid.Float64Range(1, 1e4).Draw(t, "C"), Base: rapid.Float64Range(0, 1e4).Draw(t, "base"),
		}
	})
	casetest.Property(t, 1000, func(t *rapid.T) {
		flow, increments := rapid.Float64Range(0, 1e5).Draw(t, "Q"), rapid.IntRange(1, 200).Draw(t, "increments")
		a, err := scenario.Smock(flow, rapid.SliceOfN(route, 1, 4).Draw(t, "routes"), increments)
		if _, unsound := json.Marshal(a); err != nil || unsound != nil {
			t.Fatal(err, unsound)
		}
		left := flow
		for _, load := range a.Routes {
			left -= load.Flow
		}
		if math.Abs(left) > 1e-6 {
			t.Fatalf("%v is left over", left)
		}
		if exact, two := a.Equilibrium.Get(); two && math.Abs(a.Routes[0].Flow-exact) > flow/float64(increments)+1e-6 {
			t.Fatalf("%v is more than an increment from the equilibrium, %v", a.Routes[0].Flow, exact)
		}
	})
}

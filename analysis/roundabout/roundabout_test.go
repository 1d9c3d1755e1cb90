package roundabout

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/internal/casetest"
)

var (
	town = Conditions{CityMillions: 2, Environment: analysis.Commercial, Friction: analysis.HighFriction}
	mix  = analysis.Flow{LV: 58, HV: 2, MC: 40, UM: 5} // 80.6 smp
)

// fourArms lies within every calibrated range.
func fourArms(change func(*Roundabout)) Roundabout {
	r := Roundabout{Conditions: town}
	for _, name := range []string{"A", "B", "C", "D"} {
		r.Arms = append(r.Arms, Arm{
			Name: name, Section: Geometry{W1: 7, W2: 9, Ww: 10, Lw: 35}, Flow: analysis.Turns{LT: mix, ST: mix.Scale(4), RT: mix},
		})
	}
	change(&r)
	return r
}

func (r *Roundabout) scale(factor float64) {
	for i, arm := range r.Arms {
		r.Arms[i].Flow = arm.Flow.Map(func(flow analysis.Flow) analysis.Flow { return flow.Scale(factor) })
	}
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func analyse(t rapid.TB, r Roundabout) Result {
	t.Helper()
	result, err := Analyse(r)
	must(t, err)
	return result
}

func codes(warnings analysis.Warnings) []string {
	var all []string
	for _, warning := range warnings {
		all = append(all, warning.Code)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func TestRefusals(t *testing.T) {
	for words, change := range map[string]func(*Roundabout){
		"PKJI 2014 for roundabouts and weaving sections": func(r *Roundabout) { r.Edition = analysis.PKJI2014 },
		"arms: 2 given":                func(r *Roundabout) { r.Arms = r.Arms[:2] },
		"give trips by destination":    func(r *Roundabout) { r.Arms = r.Arms[:3] },
		`arms[3].name: ""`:             func(r *Roundabout) { r.Arms[3].Name = "" },
		"arms[1].section.W2: 0":        func(r *Roundabout) { r.Arms[1].Section.W2 = 0 },
		"arms[1].section.Lw: -3":       func(r *Roundabout) { r.Type, r.Arms[1].Section.Lw = "R14-22", -3 },
		"arms[2].flow_veh_h.UT.LV: -1": func(r *Roundabout) { r.Arms[2].Flow.UT.LV = -1 },
		`arms[0].trips[0].to: "E"`:     func(r *Roundabout) { r.Arms[0].Trips = []Trip{{To: "E"}} },
		`no dimensions for "R14-12"`:   func(r *Roundabout) { r.Type = "R14-12" },
		`environment: "rural"`:         func(r *Roundabout) { r.Environment = "rural" },
		"ds_limit: 75":                 func(r *Roundabout) { r.Limit = 75 },
	} {
		_, err := Analyse(fourArms(change))
		casetest.Refused(t, err, words)
	}
	for words, change := range map[string]func(*Roundabout){
		"lanes are unknown":          func(r *Roundabout) { r.Arms[0].Section = Geometry{} },
		"all are zero":               func(r *Roundabout) { r.Arms[0].LaneShares = []float64{0} },
		"arms[0].lane_shares[1]: -1": func(r *Roundabout) { r.Arms[0].LaneShares = []float64{2, -1} },
	} {
		_, err := AnalyseGaps(fourArms(change), Gaps{})
		casetest.Refused(t, err, words)
	}
}

func TestWarnings(t *testing.T) {
	for _, test := range []struct {
		change func(*Roundabout)
		want   []string // besides chart_approximated
	}{
		{func(*Roundabout) {}, nil},
		{func(r *Roundabout) { r.scale(2.7) }, []string{"ds_above_limit"}},
		{func(r *Roundabout) { r.scale(2.7); r.Edition = analysis.PKJI2023 }, nil},
		{func(r *Roundabout) { r.scale(3.5) }, []string{"flow_above_capacity"}},
		{func(r *Roundabout) { r.scale(5) }, []string{"beyond_delay_curve", "flow_above_capacity"}},
		{func(r *Roundabout) { r.scale(0) }, []string{"no_motor_traffic", "outside_range"}},
		{func(r *Roundabout) { r.Arms[0].Section.W2 = 12 }, []string{"entry_capped"}},
		{func(r *Roundabout) { r.Arms[0].Section.W2, r.Uncapped = 12, true }, []string{"entry_uncapped"}},
		{func(r *Roundabout) { r.Arms[0].Section.W1 = 3.5 }, []string{"outside_range"}},
		{func(r *Roundabout) { r.Arms[0].Section, r.Type = Geometry{}, "R10-11" }, []string{"input_assumed"}},
		{func(r *Roundabout) { r.Emp.MC = 0.2 }, []string{"value_overridden"}},
	} {
		result := analyse(t, fourArms(test.change))
		want := append([]string{"chart_approximated"}, test.want...)
		if slices.Sort(want); !slices.Equal(codes(result.Warnings), want) {
			t.Errorf("at DSR %v got %v, want %v", result.DSR, result.Warnings, want)
		}
	}
}

func TestASlipLaneKeepsLeftTurnsOffTheRing(t *testing.T) {
	slip := analyse(t, fourArms(func(r *Roundabout) { r.Arms[0].SlipLane = true }))
	banned := analyse(t, fourArms(func(r *Roundabout) { r.Arms[0].Flow.LT = analysis.Flow{} }))
	if !reflect.DeepEqual(slip, banned) {
		t.Errorf("got %+v, want %+v", slip, banned)
	}
}

func TestTurnsOfATJunctionFindTheirExits(t *testing.T) {
	one, two := mix, mix.Scale(2)
	tee := func(arms ...Arm) Result { return analyse(t, Roundabout{Conditions: town, Type: "R14-22", Arms: arms}) }
	byTurns := tee(
		Arm{Name: "E", Flow: analysis.Turns{LT: one, ST: two}},
		Arm{Name: "S", Flow: analysis.Turns{LT: one, RT: two}},
		Arm{Name: "W", Flow: analysis.Turns{ST: one, RT: two, UT: one}})
	byTrips := tee(
		Arm{Name: "E", Trips: []Trip{{"S", one}, {"W", two}}},
		Arm{Name: "S", Trips: []Trip{{"W", one}, {"E", two}}},
		Arm{Name: "W", Trips: []Trip{{"E", one}, {"S", two}, {"W", one}}})
	if !reflect.DeepEqual(byTurns, byTrips) {
		t.Errorf("got %+v, want %+v", byTurns, byTrips)
	}
}

func TestCapacityIsTheFlowThatFillsTheFirstSection(t *testing.T) {
	uneven := func(r *Roundabout) { r.Arms[1].Flow.RT = mix.Scale(5) }
	now := analyse(t, fourArms(uneven))
	full := analyse(t, fourArms(func(r *Roundabout) { uneven(r); r.scale(now.C.Or(0) / now.Qin) }))
	casetest.Near(t, "DSR", full.DSR, 1, 1e-9)
}

func TestSizeFindsTheSmallestSections(t *testing.T) {
	busy := fourArms(func(r *Roundabout) { r.scale(4); r.Arms[0].Flow.RT = mix.Scale(12) })
	result, err := Size(busy)
	must(t, err)
	if !result.MeetsLimit || !result.Warnings.Has("outside_range") || busy.Arms[0].Section.W1 != 7 {
		t.Fatalf("want the limit met, a warning of the size and the input untouched; got %+v", result)
	}
	for i, section := range result.Sections {
		entry := section.W1 - 0.1
		busy.Arms[i].Section = Geometry{W1: entry, W2: 9, Ww: 1.3 * entry, Lw: 4.43 * entry}
	}
	for _, section := range analyse(t, busy).Sections {
		if section.DS <= 0.75 {
			t.Errorf("%s would also do with an entry of %v m", section.Name, section.W1)
		}
	}
	_, err = Size(fourArms(func(r *Roundabout) { r.scale(100) }))
	casetest.Refused(t, err, "another kind of junction")
}

func TestWeavingSpeed(t *testing.T) {
	weaving := Weaving{Conditions: town, Section: Geometry{W1: 8, W2: 8, Ww: 10, Lw: 150}, V0: 60}
	empty, err := AnalyseWeaving(weaving)
	must(t, err)
	casetest.Near(t, "TT at the given V0", empty.TT.Or(0), 9, 1e-9)

	weaving.V0, weaving.Stay1, weaving.Weave1 = 0, mix.Scale(40), mix.Scale(40)
	full, err := AnalyseWeaving(weaving)
	must(t, err)
	if full.V.IsDefined() || full.TT.IsDefined() || !full.Warnings.Has("flow_above_capacity") {
		t.Errorf("above capacity got %+v", full)
	}
	if got := casetest.Named(full.Warnings, "outside_range", "V0"); !slices.Equal(got, []any{"Lw", "Ww/Lw", "pw"}) {
		t.Errorf("V0 is outside its range in %v", got)
	}
}

func TestGapsShareTheFlowAmongLanes(t *testing.T) {
	result, err := AnalyseGaps(fourArms(func(r *Roundabout) {
		r.Arms[0].LaneShares, r.Arms[1].LaneShares = []float64{1}, []float64{200, 100}
	}), Gaps{})
	must(t, err)
	single, uneven, assumed := result.Entries[0], result.Entries[1], result.Entries[2]
	casetest.Near(t, "vc", single.Vc, 6*80.6, 1e-9)
	casetest.Near(t, "single-lane c", single.C, 697.63, 0.01)
	casetest.Near(t, "multi-lane c", uneven.C, 795.9, 0.1)
	casetest.Near(t, "v of the busier lane", uneven.Lanes[0].V, 4*80.6, 1e-9)
	casetest.Near(t, "v of half a 7 m entry", assumed.Lanes[1].V, 3*80.6, 1e-9)
	casetest.Near(t, "highest x", result.X.Or(0), 6*80.6/single.C, 1e-9)

	busy, err := AnalyseGaps(fourArms(func(r *Roundabout) { r.scale(3) }), Gaps{})
	must(t, err)
	if got := codes(busy.Warnings); busy.LOS != "F" || !slices.Equal(got, []string{"flow_above_capacity", "input_assumed", "outside_range"}) {
		t.Errorf("got grade %s and %v", busy.LOS, busy.Warnings)
	}
}

package scenario_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/segment"
	"cacah/analysis/signalised"
)

type element = scenario.Element

// street has three lanes, one way; its flow is that of Jalan Jembatan Merah in the morning, times load.
func street(name, peak string, load float64) element {
	return element{Name: name, Peak: peak, Layout: scenario.Layout{Segment: &segment.Road{
		Edition: analysis.PKJI2014, Type: segment.OneWay, Lanes: 3, Width: 10.5, Edge: segment.Kerb, EdgeWidth: 2.6, LengthKm: 0.4,
		Friction: segment.High, CityMillions: 2.9, Flow: new(analysis.Flow{LV: 658, HV: 1, MC: 2806, UM: 50}.Scale(load)),
	}}}
}

// crossing has four like arms, each with its own phase.
func crossing(name, peak string, load float64) element {
	j := signalised.Junction{CityMillions: 0.7, Timing: signalised.Timing{Mode: signalised.Given, Green: []float64{20, 20, 20, 20}, LTI: 16}}
	turn := analysis.Flow{LV: 60, MC: 150, UM: 5}.Scale(load)
	for i, id := range []string{"N", "E", "S", "W"} {
		j.Approaches = append(j.Approaches, signalised.Approach{
			ID: id, Type: signalised.Protected, Phases: []int{i + 1}, Environment: analysis.Commercial, SideFriction: analysis.LowFriction,
			WA: 6, WExit: 6, Flows: analysis.Turns{LT: turn, ST: turn.Scale(3), RT: turn},
		})
	}
	return element{Name: name, Peak: peak, Layout: scenario.Layout{Signalised: &j}}
}

const (
	toRoundabout = `{"rebuild": {"roundabout": {"type": "R14-22", "environment": "COM", "side_friction": "low",
		"arms": [{"name": "N"}, {"name": "E"}, {"name": "S"}, {"name": "W"}]}}}`
	toPriority = `{"rebuild": {"unsignalised": {"environment": "COM", "side_friction": "low", "arms": [
		{"name": "N", "width_m": 6}, {"name": "S", "width_m": 6}, {"name": "E", "width_m": 6, "major": true}, {"name": "W", "width_m": 6, "major": true}]}}}`
	toTwoPhases = `{"rephase": {"phases": [["N", "S"], ["E", "W"]], "charts": [{"estimate": true}]}}`
)

func studyOf(t testing.TB, steps string, elements ...element) scenario.Study {
	t.Helper()
	return scenario.Study{Elements: elements, Scenarios: []scenario.Scenario{{Name: "plan", Steps: decode[[]scenario.Step](t, steps)}}}
}

func run(t testing.TB, study scenario.Study) scenario.Table {
	t.Helper()
	table, err := scenario.Run(study)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func after(t testing.TB, steps string, elements ...element) scenario.Variant {
	t.Helper()
	return run(t, studyOf(t, steps, elements...)).Variants[1]
}

func near(t testing.TB, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestBadStepsNameThePlace(t *testing.T) {
	for steps, want := range map[string]string{
		`[{}]`:                                                     `scenario "plan": steps[0].change: there are 0`,
		`[{"growth": {"years": 5}}]`:                               "steps[0].growth: road (am): rate: missing",
		`[{"growth": {"rate": 5, "years": 5}}]`:                    "such as 0.05",
		`[{"mode_shift": {"share": {"LV": 20}}}]`:                  "share.LV: 20 is out of range",
		`[{"on": ["raod"], "widen": {"width_m": 1}}]`:              `on: "raod" is not known`,
		`[{"peaks": ["pm"], "widen": {"width_m": 1}}]`:             `peaks: "pm" is not known`,
		`[{"on": ["road"], "retime": {}}]`:                         "road is of kind segment",
		`[{"take_lane": {"width_m": 3}}]`:                          "junction (am): arms: missing",
		`[{"take_lane": {"width_m": 11, "arms": ["N"]}}]`:          "leaves no width",
		`[{"widen": {"lanes": 1}}]`:                                "junction (am): width_m: missing",
		`[{"widen": {"lanes": -3}}]`:                               "no lane is left",
		`[{"widen": {"width_m": 1, "arms": ["U"]}}]`:               `arms: "U" is not known`,
		`[{"parking": {}}]`:                                        "give lanes",
		`[{"retime": {"green": [30, 30]}}]`:                        "retime: junction (am): timing.green",
		`[{"rephase": {"phases": [["N", "S"], ["E", "W"]]}}]`:      "approach N becomes opposed",
		`[{"rephase": {"phases": [["N"], ["E"], ["W"]]}}]`:         "approach S never has green",
		`[{"rebuild": {"roundabout": {"arms": [{"name": "N"}]}}}]`: "arm E: its traffic has nowhere to go",
		`[{"divert": {"routes": [["road"], ["lane"]]}}]`:           `routes: "lane" is not known`,
		`[{"coordinate": {"signals": [{"element": "junction"}]}}]`: "give two or more",
		`[` + toRoundabout + `, {"relieve": {}}]`:                  "steps[1].relieve: on: there is nothing to change",
		`[` + strings.Replace(toTwoPhases, `"estimate": true`, `"reading": 3000`, 1) + `, {"widen": {"width_m": 1}}]`: "give So for the new one",
	} {
		_, err := scenario.Run(studyOf(t, steps, street("road", "am", 1), crossing("junction", "am", 1)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", steps, err, want)
		}
	}
}

func TestModeShiftReportsWhatItRemovesAndAChangeOfEmp(t *testing.T) {
	v := after(t, `[{"peaks": ["am"], "mode_shift": {"share": {"LV": 0.1, "MC": 0.1}}}]`, street("road", "am", 1), street("road", "pm", 1), crossing("junction", "am", 1))
	near(t, "MC removed", v.Outcomes[0].Removed.MC, 280.6)
	if !v.Outcomes[0].Warnings.Has("emp_changed") || v.Outcomes[1].Warnings.Has("emp_changed") || v.Outcomes[1].Removed.MC != 0 {
		t.Errorf("am warns %v, and pm %v", v.Outcomes[0].Warnings, v.Outcomes[1].Warnings)
	}
	near(t, "pUM", v.Outcomes[2].Detail.Signalised.Approaches[0].PUM, 5/(0.9*210))
}

func TestGrowthByClassHoldsTheUnmotorisedRatio(t *testing.T) {
	o := after(t, `[{"growth": {"rate": 0.02, "MC": 0.1, "population": 0.1, "years": 4}}]`, crossing("junction", "", 1)).Outcomes[0]
	north := o.Detail.Signalised.Approaches[0]
	near(t, "Q", north.Q, 300*math.Pow(1.02, 4)+0.2*750*math.Pow(1.1, 4))
	near(t, "pUM", north.PUM, 5.0/210)
	near(t, "Fcs of a city past a million", north.Fcs, 1)
}

func TestFlowInSmpChangesOnlyAsAWhole(t *testing.T) {
	road := street("road", "", 1)
	road.Segment.Flow, road.Segment.Smp = nil, new(2001.0)
	near(t, "Q", after(t, `[{"growth": {"rate": 0.1, "years": 2}}]`, road).Outcomes[0].Detail.Segment.Q.Or(0), 2001*1.21)
	if _, err := scenario.Run(studyOf(t, `[{"mode_shift": {"share": {"MC": 0.2}}}]`, road)); err == nil {
		t.Error("motorcycles were taken out of a flow in smp")
	}
}

func TestYearOfTheLimit(t *testing.T) {
	study := studyOf(t, `[{"growth": {"rate": 0.05, "years": 3}}]`, crossing("junction", "", 1), street("full", "", 4), street("empty", "", 0))
	study.Outlook, study.Year = &scenario.Rates{Rate: new(0.05)}, 2026
	table := run(t, study)
	base, later := table.Variants[0].Outcomes, table.Variants[1].Outcomes
	years := math.Log(0.85/base[0].DS.Or(0)) / math.Log(1.05)
	near(t, "years", base[0].YearsToLimit.Or(-1), years)
	near(t, "years after growth", later[0].YearsToLimit.Or(-1), years-3)
	near(t, "year after growth", later[0].LimitYear.Or(0), 2026+math.Ceil(years))
	near(t, "years of a full road", base[1].YearsToLimit.Or(-1), 0)
	if base[2].YearsToLimit.IsDefined() || !base[2].Warnings.Has("limit_not_reached") {
		t.Errorf("an empty road fills in %v years", base[2].YearsToLimit)
	}
}

func TestLaneLossAtASignalNarrowsEntryAndExit(t *testing.T) {
	north := after(t, `[{"take_lane": {"width_m": 3.35, "arms": ["N"]}}]`, crossing("junction", "", 0.5)).Outcomes[0].Detail.Signalised.Approaches[0]
	near(t, "So", north.So, 600*2.65)
	near(t, "QL", north.QL.Or(0), north.NQmax.Or(0)*20/2.65)
}

func TestParking(t *testing.T) {
	v := after(t, `[{"parking": {"lanes": 2, "width_m": 7, "side_friction": "VH"}}, {"parking": {"arms": ["E"], "distance_m": 30}}]`,
		street("road", "", 1), crossing("junction", "", 1))
	if road := v.Outcomes[0].Detail.Segment; road.C0 != 3300 || road.Friction != segment.VeryHigh {
		t.Errorf("the road has C0 %v and friction %s", road.C0, road.Friction)
	}
	approaches := v.Outcomes[1].Detail.Signalised.Approaches
	near(t, "Fp of N", approaches[0].Fp, 1)
	near(t, "Fp of E", approaches[1].Fp, (10+4*10/6.0)/20)
}

func TestRephasingSwitchesTheType(t *testing.T) {
	base := crossing("junction", "", 1)
	base.Signalised.Approaches[0].Override.Frt = 1.08
	merged := after(t, "["+toTwoPhases+"]", base).Outcomes[0].Detail.Signalised
	north := merged.Approaches[0]
	near(t, "LTI", merged.LTI, 8)
	near(t, "Q", north.Q, 300+0.4*750)
	near(t, "So", north.So, 6*(545-0.609*120))
	near(t, "Frt × Flt", north.Frt*north.Flt, 1)

	banned := after(t, "["+toTwoPhases+`, {"ban_right_turn": {"arms": ["N", "S", "E"]}}]`, base).Outcomes[0].Detail.Signalised
	if n, e := banned.Approaches[0], banned.Approaches[1]; n.Type != signalised.Protected || n.PRT != 0 || e.Type != signalised.Opposed {
		t.Errorf("N is %s with pRT %v, and E, which W still turns across, is %s", n.Type, n.PRT, e.Type)
	}
	near(t, "Q after the ban", banned.Approaches[0].Q, 450)

	early := after(t, `[{"rephase": {"phases": [["N"], ["N", "S"], ["E"], ["W"]], "charts": [{"reading": 3000}]}}]`, base).Outcomes[0]
	if got := early.Element.Signalised.Approaches[0].ProtectedIn; !reflect.DeepEqual(got, []int{1}) {
		t.Errorf("N is protected in %v", got)
	}
}

func TestChartReadingsDoNotPassUnnoticed(t *testing.T) {
	base := crossing("junction", "", 1)
	north := &base.Signalised.Approaches[0]
	north.Type, north.Override.So, north.Override.NQmax = signalised.Opposed, 4000, 5
	table := run(t, studyOf(t, `[{"growth": {"rate": 0.05, "years": 2}}]`, base))
	near(t, "NQmax of the base", table.Variants[0].Outcomes[0].Detail.Signalised.Approaches[0].NQmax.Or(0), 5)
	grown := table.Variants[1].Outcomes[0]
	row := grown.Detail.Signalised.Approaches[0]
	near(t, "NQmax after growth", row.NQmax.Or(0), 1.34*row.NQ.Or(0)+2.6)
	if !grown.Warnings.Has("nqmax_dropped") || !grown.Warnings.Has("so_kept") {
		t.Errorf("warnings %v", grown.Warnings)
	}
}

func TestRebuildingKeepsTheTraffic(t *testing.T) {
	grow := `[{"growth": {"rate": 0.1, "years": 1}}, `
	const smp = 4 * 1.1 * (300 + 0.5*750)
	ring := after(t, grow+toRoundabout+`, {"widen": {"width_m": 1, "arms": ["N"]}}]`, crossing("junction", "", 1)).Outcomes[0].Detail.Roundabout
	near(t, "Qin", ring.Qin, smp)
	near(t, "W1 of N over E", ring.Sections[0].W1-ring.Sections[1].W1, 1)
	near(t, "Q", after(t, grow+toPriority+"]", crossing("junction", "", 1)).Outcomes[0].Detail.Unsignalised.Q, smp)

	byTrips := decode[element](t, `{"name": "ring", "roundabout": {"type": "R14-22", "environment": "COM", "side_friction": "low", "city_millions": 1, "arms": [
		{"name": "N"}, {"name": "E", "trips": [{"to": "S", "flow_veh_h": {"LV": 100}}, {"to": "N", "flow_veh_h": {"LV": 300}}]}, {"name": "S"}, {"name": "W"}]}}`)
	priority := after(t, "["+toPriority+"]", byTrips).Outcomes[0].Detail.Unsignalised
	near(t, "pLT", priority.PLT, 0.25)
	near(t, "pRT", priority.PRT, 0.75)
}

const fiveArms = `{"name": "ring", "roundabout": {"type": "R14-22", "environment": "RA", "city_millions": 1, "arms": [
	{"name": "N", "trips": [{"to": "E2", "flow_veh_h": {"LV": 100, "MC": 200}}]}, {"name": "E1"},
	{"name": "E2", "trips": [{"to": "N", "flow_veh_h": {"LV": 300}}]}, {"name": "S"}, {"name": "W"}]}}`

func TestTripsFollowGrowthAndModeShift(t *testing.T) {
	table := run(t, studyOf(t, `[{"growth": {"rate": 0.1, "years": 2}}, {"mode_shift": {"share": {"MC": 0.5}}}]`, decode[element](t, fiveArms)))
	near(t, "Qin of the base", table.Variants[0].Outcomes[0].Detail.Roundabout.Qin, 500)
	near(t, "Qin", table.Variants[1].Outcomes[0].Detail.Roundabout.Qin, 1.21*450)
	near(t, "MC removed", table.Variants[1].Outcomes[0].Removed.MC, 121)
}

func TestJoinedArmsSendAndReceiveTheirTrips(t *testing.T) {
	joined := strings.Replace(toRoundabout, `{"roundabout"`, `{"join": [{"arms": ["E1", "E2"], "into": "E"}], "roundabout"`, 1)
	for i, section := range after(t, "["+joined+"]", decode[element](t, fiveArms)).Outcomes[0].Detail.Roundabout.Sections {
		near(t, section.Name, section.Q, []float64{200, 300, 300, 300}[i])
	}
	_, err := scenario.Run(studyOf(t, "["+strings.Replace(joined, "E1", "E3", 1)+"]", decode[element](t, fiveArms)))
	if err == nil || !strings.Contains(err.Error(), `join.arms: "E3" is not known`) {
		t.Errorf("got %v", err)
	}
}

func TestStepsOnASingleWeavingSection(t *testing.T) {
	merge := decode[element](t, `{"name": "merge", "weaving": {"environment": "RA", "city_millions": 1, "section": {"W1": 9, "W2": 8, "Ww": 12, "Lw": 90},
		"stay_1": {"LV": 500}, "weave_1": {"LV": 900}, "weave_2": {"MC": 800}, "stay_2": {"MC": 400}}}`)
	for steps, want := range map[string]struct{ q, qw, ww float64 }{
		`[{"growth": {"rate": 0.1, "years": 1}}]`:  {2200, 1430, 12},
		`[{"mode_shift": {"share": {"MC": 0.5}}}]`: {1700, 1100, 12},
		`[{"widen": {"width_m": 2}}]`:              {2000, 1300, 14},
		`[{"take_lane": {"width_m": 3}}]`:          {2000, 1300, 9},
		`[{"rebuild": {"weaving": {"environment": "RA", "section": {"W1": 9, "W2": 8, "Ww": 15, "Lw": 140}}}}]`: {2000, 1300, 15},
	} {
		table := run(t, studyOf(t, steps, merge))
		got := table.Variants[1].Outcomes[0].Detail.Weaving
		near(t, steps+" Q", got.Q, want.q)
		near(t, steps+" Qw", got.Qw, want.qw)
		near(t, steps+" Ww", got.Ww, want.ww)
		near(t, steps+" Q of the base", table.Variants[0].Outcomes[0].Element.Weaving.Stay1.LV, 500)
	}
	for _, steps := range []string{"[" + toRoundabout + "]", `[{"on": ["merge"], "widen": {"width_m": 2, "arms": ["A"]}}]`} {
		if _, err := scenario.Run(studyOf(t, steps, merge)); err == nil {
			t.Errorf("%s was taken", steps)
		}
	}
}

func TestNamingArmsLeavesTheRoadsAlone(t *testing.T) {
	for _, steps := range []string{`[{"widen": {"width_m": 1, "arms": ["N"]}}]`, `[{"take_lane": {"width_m": 1, "arms": ["N"]}}]`} {
		v := after(t, steps, street("road", "", 1), crossing("junction", "", 1))
		near(t, "the road's width", v.Outcomes[0].Element.Segment.Width, 10.5)
		near(t, "the change on N", math.Abs(v.Outcomes[1].Element.Signalised.Approaches[0].WA-6), 1)
	}
}

func TestReliefBuildsOneJunctionForEveryPeak(t *testing.T) {
	am, pm := crossing("junction", "am", 1.6), crossing("junction", "pm", 1.3)
	pm.Signalised.Approaches[1].Flows.ST.LV = 800
	v := after(t, `[{"relieve": {}}]`, am, pm, crossing("quiet", "am", 1))
	if !v.WithinLimit || len(v.Outcomes[0].Widenings) == 0 || !reflect.DeepEqual(v.Outcomes[0].Widenings, v.Outcomes[1].Widenings) {
		t.Errorf("am has DS %v after %v, and pm %v after %v", v.Outcomes[0].DS, v.Outcomes[0].Widenings, v.Outcomes[1].DS, v.Outcomes[1].Widenings)
	}
	if !reflect.DeepEqual(v.Outcomes[2].Element, crossing("quiet", "am", 1)) {
		t.Error("a junction within the limit was changed")
	}
}

func TestDiversionConservesVehicles(t *testing.T) {
	narrow := street("main 2", "noon", 3)
	narrow.Segment.Lanes, narrow.Segment.Width = 2, 7
	elements := []element{
		street("main 1", "am", 2), street("main 2", "am", 2), street("side", "am", 0.1),
		street("main 1", "noon", 3), narrow, street("side", "noon", 1),
	}
	v := after(t, `[{"divert": {"routes": [["main 1", "main 2"], ["side"]], "peak": "noon", "increments": 100}}]`, elements...)
	if len(v.Diversions) != 1 {
		t.Fatalf("diversions %+v", v.Diversions)
	}
	main, side := v.Diversions[0].Routes[0], v.Diversions[0].Routes[1]
	near(t, "length", main.LengthKm, 0.8)
	near(t, "the bottleneck's C", main.C, v.Outcomes[4].Detail.Segment.C)
	near(t, "the side street's own flow", side.Base, 658+1.2+0.25*2806)
	if side.Share == 0 || math.Abs(main.Flow-v.Diversions[0].Equilibrium.Or(0)) > v.Diversions[0].Q/100 {
		t.Errorf("%v stays on the main route, against an equilibrium of %v", main.Flow, v.Diversions[0].Equilibrium)
	}
	near(t, "cars on the main route in the morning", v.Outcomes[0].Element.Segment.Flow.LV, 2*658*main.Share)
	near(t, "cars on both", v.Outcomes[1].Element.Segment.Flow.LV+v.Outcomes[2].Element.Segment.Flow.LV, 2.1*658)
}

func TestCommonCycleAndOffsets(t *testing.T) {
	v := after(t, `[{"coordinate": {"signals": [{"element": "A", "approach": "N"},
		{"element": "B", "approach": "N", "length_km": 0.42, "speed_kmh": 20}, {"element": "C", "approach": "E", "length_km": 0.3, "speed_kmh": 40}]}}]`,
		crossing("A", "", 1), crossing("B", "", 0.5), crossing("C", "", 1), crossing("apart", "", 1))
	corridor := v.Corridors[0]
	for i, want := range []float64{0, 0, 27} {
		near(t, "cycle", v.Outcomes[i].Cycle.Or(0), 76)
		near(t, "offset", corridor.Offsets[i].Offset, want)
	}
	near(t, "band", corridor.Band, 15)
	near(t, "cycle of a signal apart", v.Outcomes[3].Cycle.Or(0), 96)
}

func TestLadderStopsOnceAllIsWithinTheLimit(t *testing.T) {
	table := run(t, scenario.Study{Ladder: true, Elements: []element{street("road", "", 3)}, Scenarios: decode[[]scenario.Scenario](t, `[
		{"name": "a little", "steps": [{"mode_shift": {"share": {"MC": 0.05}}}]},
		{"name": "enough", "steps": [{"demand_management": {"share": {"MC": 0.5}}}]},
		{"name": "more", "steps": [{"widen": {"width_m": 3.5, "lanes": 1}}]}]`)})
	if len(table.Variants) != 3 || !table.Warnings.Has("ladder_stopped") {
		t.Fatalf("%d variants, and warnings %v", len(table.Variants), table.Warnings)
	}
	near(t, "motorcycles, from the base flow", table.Variants[2].Outcomes[0].Element.Segment.Flow.MC, 1.5*2806)
}

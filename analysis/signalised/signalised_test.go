package signalised_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/signalised"
	"cacah/internal/casetest"
)

type junction = signalised.Junction

// approach is protected, with straight-on cars only and every factor at 1, so that S is 600 × width.
func approach(id string, phase int, width, cars float64) signalised.Approach {
	return signalised.Approach{
		ID: id, Type: signalised.Protected, Phases: []int{phase}, Environment: analysis.RestrictedAccess,
		WA: width, WExit: width, Flows: analysis.Turns{ST: analysis.Flow{LV: cars}},
	}
}

func crossroads() junction {
	return junction{
		CityMillions: 2,
		Timing:       signalised.Timing{Mode: signalised.Given, Green: []float64{30, 20}, LTI: 10},
		Approaches:   []signalised.Approach{approach("N", 1, 6, 900), approach("E", 2, 5, 600)},
	}
}

// opposedPair makes N face a new approach S, each with the given right turn.
func opposedPair(j *junction, chart signalised.Chart, north, south float64) {
	j.Approaches = append(j.Approaches, approach("S", 1, 6, 500))
	for i, turning := range map[int]float64{0: north, 2: south} {
		a := &j.Approaches[i]
		a.Type, a.Chart, a.Flows.RT.LV = signalised.Opposed, chart, turning
	}
}

func design(j *junction) { j.Timing = signalised.Timing{Mode: signalised.Design, LTI: 10} }

func analyse(t testing.TB, j junction) signalised.Result {
	t.Helper()
	result, err := signalised.Analyse(j)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func near(t testing.TB, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestBadInputNamesTheField(t *testing.T) {
	for want, spoil := range map[string]func(*junction){
		"edition:":                      func(j *junction) { j.Edition = "hcm" },
		"city_millions:":                func(j *junction) { j.CityMillions = 517000 },
		"approaches: there are 0":       func(j *junction) { j.Approaches = nil },
		"approaches[1].id:":             func(j *junction) { j.Approaches[1].ID = "N" },
		"approach E: phases:":           func(j *junction) { j.Approaches[1].Phases = nil },
		"approach E: w_a:":              func(j *junction) { j.Approaches[1].WA = math.NaN() },
		"approach E: w_exit:":           func(j *junction) { j.Approaches[1].WExit = 0 },
		"approach N: flows.LT.MC:":      func(j *junction) { j.Approaches[0].Flows.LT.MC = -1 },
		"approach N: flow_smp:":         func(j *junction) { j.Approaches[0].FlowSmp = &signalised.SmpFlow{Total: 1} },
		"override.So: the manual":       func(j *junction) { j.Approaches[0].Type = signalised.Opposed },
		"approach N: override.So:":      func(j *junction) { j.Approaches[0].Override.So = -5 },
		"approach N: protected_in:":     func(j *junction) { j.Approaches[0].ProtectedIn = []int{1} },
		"approach N: w_rtor:":           func(j *junction) { j.Approaches[0].WRTOR = 3 },
		"approach N: parking_distance:": func(j *junction) { j.Approaches[0].WA, j.Approaches[0].ParkingDistance = 2, new(0.0) },
		"approach N: chart: the deduct": func(j *junction) { opposedPair(j, signalised.Chart{Reading: 2000}, 100, 900) },
		"approach N: chart.opposing:":   func(j *junction) { opposedPair(j, signalised.Chart{Reading: 2000, Opposing: "E"}, 1, 1) },
		"separate right-turn lane":      func(j *junction) { opposedPair(j, signalised.Chart{Estimate: true, RightTurnLane: true}, 1, 1) },
		"timing.mode:":                  func(j *junction) { j.Timing.Mode = "" },
		"timing.cycle: 61":              func(j *junction) { j.Timing.Cycle = 61 },
		"timing.green[1]:":              func(j *junction) { j.Timing.Green[1] = 0 },
		"timing.lti: missing":           func(j *junction) { j.Timing.LTI = 0 },
		"timing.lti: 10 s is not":       func(j *junction) { j.Timing.Changes = make([]signalised.PhaseChange, 2) },
		"no approach has phase 2":       func(j *junction) { j.Approaches[1].Phases = []int{1} },
		"give at least 30 s":            func(j *junction) { design(j); j.Timing.Cycle = 25 },
		"nothing to design for":         func(j *junction) { design(j); j.Approaches[0].Flows.ST.LV, j.Approaches[1].Flows.ST.LV = 0, 0 },

		"MKJI 1997 has no crossing time": func(j *junction) { j.Timing.Changes = []signalised.PhaseChange{{Crossing: 9}, {}} },
		"has no NQmax":                   func(j *junction) { j.Edition, j.Approaches[0].Override.NQmax = analysis.PKJI2014, 20 },
		"flow of PKJI 2014 is not established": func(j *junction) {
			j.Edition = analysis.PKJI2014
			opposedPair(j, signalised.Chart{Estimate: true}, 1, 1)
		},
		"PKJI 2014 assumes for Fp": func(j *junction) {
			design(j)
			j.Edition, j.Approaches[0].ParkingDistance = analysis.PKJI2014, new(30.0)
		},
	} {
		j := crossroads()
		spoil(&j)
		if _, err := signalised.Analyse(j); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWarningsComeOnlyWithTheirCause(t *testing.T) {
	plain := analyse(t, crossroads()).Warnings
	if len(plain) != 1 || !plain.Has("nqmax_fitted") {
		t.Errorf("a plain junction warns %v", plain)
	}
	for code, cause := range map[string]func(*junction){
		"designed_timing":         design,
		"no_cycle":                func(j *junction) { design(j); j.Approaches[0].Flows.ST.LV = 3000 },
		"no_webster_cycle":        func(j *junction) { j.Approaches[0].Flows.ST.LV = 3000 },
		"planned_lost_time":       func(j *junction) { design(j); j.Timing.LTI = 0 },
		"cycle_outside_advice":    func(j *junction) { j.Timing.Green[0] = 51 },
		"short_green":             func(j *junction) { j.Timing.Green[0] = 9 },
		"ds_above_limit":          func(j *junction) { j.Approaches[0].Flows.ST.LV = 1540 },
		"oversaturated":           func(j *junction) { j.Approaches[0].Flows.ST.LV = 1800 },
		"flow_exceeds_saturation": func(j *junction) { j.Approaches[0].Flows.ST.LV = 3600 },
		"nqmax_extrapolated":      func(j *junction) { j.Approaches[0].Flows.ST.LV = 1900 },
		"demand_understated":      func(j *junction) { j.Approaches[0].QueuePersists = true },
		"no_traffic":              func(j *junction) { j.Approaches[0].Flows.ST.LV = 0 },
		"u_turns_as_right_turns":  func(j *junction) { j.Approaches[0].Flows.UT.MC = 5 },
		"exit_limited":            func(j *junction) { j.Approaches[0].WExit = 5 },
		"nothing_analysed": func(j *junction) {
			j.Approaches[0].WExit, j.Approaches[0].Flows = 5, analysis.Turns{LT: analysis.Flow{LV: 90}}
		},
		"ltor_near_threshold":      func(j *junction) { j.Approaches[0].LTOR, j.Approaches[0].WLTOR = true, 1.9 },
		"gradient_not_applied":     func(j *junction) { j.Approaches[0].Gradient = 3 },
		"um_ratio_beyond_table":    func(j *junction) { j.Approaches[0].Flows.ST.UM = 300 },
		"side_friction_assumed":    func(j *junction) { j.Approaches[0].Environment = analysis.Commercial },
		"overridden":               func(j *junction) { j.Approaches[0].Override.Fg = 0.97 },
		"k_changed":                func(j *junction) { j.Options.K = 654 },
		"motorcycle_emp_changed":   func(j *junction) { j.Options.ProtectedMC = 0.15 },
		"motorcycle_emp_uncertain": func(j *junction) { j.Edition = analysis.PKJI2014 },
		"heavy_opposed_right_turn": func(j *junction) { opposedPair(j, signalised.Chart{Reading: 3000}, 260, 0) },
		"so_estimated":             func(j *junction) { opposedPair(j, signalised.Chart{Estimate: true}, 100, 100) },
		"so_estimate_extrapolated": func(j *junction) { opposedPair(j, signalised.Chart{Estimate: true}, 100, 220) },
	} {
		j := crossroads()
		cause(&j)
		if warnings := analyse(t, j).Warnings; !warnings.Has(code) {
			t.Errorf("no %s among %v", code, warnings)
		}
	}
}

func TestOpposedBaseFlow(t *testing.T) {
	for _, c := range []struct {
		chart               signalised.Chart
		own, oncoming, want float64
	}{
		{signalised.Chart{Reading: 3000}, 125, 100, 3000},
		{signalised.Chart{Reading: 3000}, 100, 300, 3000 - 8*50},
		{signalised.Chart{Reading: 3000}, 280, 300, 3000 - 2*80},
		{signalised.Chart{Reading: 3000}, 300, 100, 3000},
		{signalised.Chart{Reading: 3000, RightTurnLane: true}, 280, 300, 3000},
		{signalised.Chart{Estimate: true}, 125, 100, 2904.6},
	} {
		j := crossroads()
		opposedPair(&j, c.chart, c.own, c.oncoming)
		near(t, "So", analyse(t, j).Approaches[0].So, c.want)
	}
}

func TestEditionsDiffer(t *testing.T) {
	for edition, want := range map[analysis.Edition]struct{ q, pUM, fp float64 }{
		analysis.MKJI1997: {1100, 100.0 / 1900, (10 + 4*16/6.0) / 26},
		analysis.PKJI2014: {1050, 100.0 / 2000, 1},
		analysis.PKJI2023: {1050, 100.0 / 1900, (10 + 4*17/6.0) / 27},
	} {
		j := crossroads()
		design(&j)
		j.Edition, j.Approaches[0].Flows.ST = edition, analysis.Flow{LV: 900, MC: 1000, UM: 100}
		if edition != analysis.PKJI2014 {
			j.Approaches[0].ParkingDistance = new(30.0)
		}
		north := analyse(t, j).Approaches[0]
		near(t, "Q", north.Q, want.q)
		near(t, "pUM", north.PUM, want.pUM)
		near(t, "Fp", north.Fp, want.fp)
		if mean := north.QL == north.QLMean && !north.NQmax.IsDefined(); mean != (edition == analysis.PKJI2014) {
			t.Errorf("%s: QL %v from NQ %v and NQmax %v", edition, north.QL, north.NQ, north.NQmax)
		}
	}
}

func TestIntergreensSetTheLostTime(t *testing.T) {
	j := crossroads()
	j.Edition, j.Timing.LTI = analysis.PKJI2023, 0
	j.Timing.Changes = []signalised.PhaseChange{
		{Conflicts: []signalised.Conflict{{Leaving: 20, Arriving: 10}, {Leaving: 13, Arriving: 10, Class: "UM"}}},
		{Conflicts: []signalised.Conflict{{Leaving: 20, Arriving: 10}}, Crossing: 8.4, Amber: new(4.0)},
	}
	result := analyse(t, j)
	near(t, "LTI", result.LTI, (3+4)+(4+7))
	near(t, "c", result.Cycle.Or(0), 68)
}

func TestEarlyGreen(t *testing.T) {
	j := crossroads()
	opposedPair(&j, signalised.Chart{Reading: 3000}, 200, 100)
	north := &j.Approaches[0]
	north.Phases, north.ProtectedIn, north.Median, north.Flows.ST.MC = []int{3, 1}, []int{3}, true, 1000
	j.Timing.Green = []float64{30, 20, 10}

	given := analyse(t, j).Approaches[0]
	near(t, "S", given.S, (3600*10+3000*30)/40.0)
	near(t, "Q", given.Q, (1300*10+1500*30)/40.0)
	near(t, "g", given.Green.Or(0), 40)

	design(&j)
	designed := analyse(t, j)
	combined := (1300 + 2*1500.0) / (3600 + 2*3000)
	near(t, "FRcrit of the early green", designed.Phases[2].FRCrit, combined-600.0/3000)
	early, shared := designed.Phases[2].Green.Or(0), designed.Phases[0].Green.Or(0)
	near(t, "S under the designed greens", designed.Approaches[0].S, (3600*early+3000*shared)/(early+shared))
}

func TestFixedCycleIsFilledInWholeSeconds(t *testing.T) {
	j := crossroads()
	design(&j)
	j.Approaches = append(j.Approaches, approach("W", 3, 5, 30))
	j.Timing.Cycle = 74
	var greens []float64
	for _, phase := range analyse(t, j).Phases {
		greens = append(greens, phase.Green.Or(0))
	}
	if want := []float64{30, 24, 10}; !slices.Equal(greens, want) {
		t.Errorf("greens %v, want %v", greens, want)
	}
}

func TestFreeRightTurnLeavesTheQueue(t *testing.T) {
	j := crossroads()
	north := &j.Approaches[0]
	north.OneWay, north.WA, north.WRTOR, north.Flows.RT.LV = true, 9, 3, 400
	result := analyse(t, j)
	near(t, "Q_ltor", result.QLTOR, 400)
	if got, want := result.Approaches[0].Performance, analyse(t, crossroads()).Approaches[0].Performance; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNQmaxFitFollowsTheChart(t *testing.T) {
	checked := 0
	for _, row := range casetest.ReadTable(t, filepath.Join("..", "..", "testdata", "cases", "signalised", "nqmax-chart-readings.csv")) {
		if row["use"] != "fit" {
			continue
		}
		// A vanishing green ratio and DS leave NQ as the flow per cycle.
		p := signalised.Perform(signalised.Saturation{S: 1e18, QEntry: row.Number(t, "NQ"), WEntry: 5}, 1e-9, 3600)
		if checked++; math.Abs(p.NQmax.Or(0)-row.Number(t, "NQmax")) > 0.2 {
			t.Errorf("NQmax %v for reading %v", p.NQmax, row)
		}
	}
	if checked != 6 {
		t.Errorf("checked %d readings, want 6", checked)
	}
}

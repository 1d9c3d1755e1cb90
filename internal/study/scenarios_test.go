package study

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"cacah/analysis/scenario"
)

func TestStepsReachTheMethods(t *testing.T) {
	for step, want := range map[string]float64{ // DS, which is 0.6 as things are
		"growth: {rate: 0.1, years: 2}": 0.726,
		"growth: {years: 1, rate: 0, history: [{year: 2020, LV: 100}, {year: 2022, LV: 144}]}":                     0.72,
		"growth: {years: 1, rate: 0, mean_of_rates: yes, history: [{year: 2020, LV: 100}, {year: 2022, LV: 144}]}": 0.732,
		"mode_shift: {LV: 0.275}":                      0.435,
		"demand_management: {LV: 0.1}":                 0.54,
		"widen: {arms: N, width_m: 1}":                 0.5,
		"take_lane: {arms: N, width_m: 2}":             1,
		"parking: {arms: N, distance_m: 0}":            1,
		"retime: {green_s: [40, 20]}":                  0.525,
		"retime: {timing: design, cycle_s: 75}":        0.5,
		"rephase: {phases: [E, N], green_s: [10, 40]}": 0.8,
		"rebuild: {arms: [{name: N, k: 750}]}":         0.48,
		"rebuild: {signal: {green_s: [40, 20]}}":       0.525,
	} {
		r := files{"study.yaml": typedArms + "scenarios: [{name: S, steps: [{" + step + "}]}]"}.run(t)
		near(t, step, outcome(t, r, "S", "J", "").DS, want, 1e-9)
		near(t, "the base case beside "+step, outcome(t, r, base, "J", "").DS, 0.6, 1e-9)
	}
}

func TestAStepKeepsToItsPeriodOnEveryDay(t *testing.T) {
	r := files{
		"study.yaml": street + withCounts + "scenarios: [{name: S, steps: [{periods: morning, mode_shift: {LV: 0.5}}]}]",
		"counts.csv": "date," + classes + rows("2026-03-02,", seven, 60, 800) + rows("2026-03-02,", 16*60, 60, 800) + rows("2026-03-03,", seven, 60, 800),
	}.run(t)
	for peak, want := range map[string]float64{"2026-03-02 morning": 400, "2026-03-02 afternoon": 800, "2026-03-03 morning": 400} {
		near(t, peak, outcome(t, r, "S", "R", peak).Detail.Segment.Q, want, 1e-9)
	}
}

func TestSignalsShareACycle(t *testing.T) {
	_, second, _ := strings.Cut(strings.Replace(typedArms, "name: J", "name: K", 1), "junctions:\n")
	r := files{"study.yaml": typedArms + second + `scenarios:
  - name: S
    steps:
      - coordinate: {cycle_s: 70, signals: [{junction: J, arm: N}, {junction: K, arm: N, length_km: 0.3, speed_kmh: 36}]}
`}.run(t)
	near(t, "cycle", outcome(t, r, "S", "K", "").Cycle, 70, 0)
	near(t, "offset", r.Scenarios[1].Corridors[0].Offsets[1].Offset, 30, 0)
}

func TestAJunctionIsRebuiltWithItsTraffic(t *testing.T) {
	template, _ := Template("unsignalised")
	r := files{"study.yaml": string(template)}.run(t)
	before, after := outcome(t, r, base, "Sekolah", ""), outcome(t, r, "Signals", "Sekolah", "")
	if after.Kind != scenario.Signalised || after.Element.Signalised.Approaches[1].Flows != before.Element.Unsignalised.Arms[1].Flow {
		t.Errorf("rebuilt as %+v", after.Element)
	}
	near(t, "a width that is kept", after.Element.Signalised.Approaches[1].WA, 3.5, 0)
}

func TestAdviceAndOutcomesHaveTheirYear(t *testing.T) {
	r := files{"study.yaml": strings.Replace(typedArms, "900", "1350", 1) + "year: 2026\noutlook: {rate: 0.05}\n" +
		"scenarios: [{name: S, steps: [{mode_shift: {LV: 0.5}}]}]"}.run(t)
	near(t, "the year of the scenario", outcome(t, r, "S", "J", "").LimitYear, 2026+math.Ceil(math.Log(0.85/0.45)/math.Log(1.05)), 0)
	advice := r.Advice[0]
	if advice.Retimed == nil {
		t.Fatalf("DS 0.9 is not relieved by timing: %+v", advice)
	}
	near(t, "the year of the remedy", advice.LimitYear, 2026+math.Ceil(math.Log(0.85/advice.Retimed.Result.DS.Or(0))/math.Log(1.05)), 0)
}

func TestAWeavingSectionCrossesItsTurns(t *testing.T) {
	template, _ := Template("weaving")
	near(t, "Qw", files{"study.yaml": string(template)}.run(t).base()[0].Detail.Weaving.Qw, 1700+1.3*90+0.5*1100, 1e-9)
}

func TestAnEditionChangesTheMotorcycle(t *testing.T) {
	for edition, want := range map[string]float64{"mkji1997": 180, "PKJI 2023": 135} {
		r := files{"study.yaml": strings.Replace(typedArms, "LV: 900", "MC: 900", 1) + "edition: " + edition}.run(t)
		near(t, edition, r.base()[0].Detail.Signalised.Approaches[0].Q, want, 1e-9)
	}
}

func TestJoinedArmsKeepTheirPlaceRoundARoundabout(t *testing.T) {
	const study = `city_millions: 1.5
junctions:
  - name: J
    control: signalised
    environment: restricted
    signal: {phases: [N, E1, E2, S, W], timing: design}
    arms:
      - {name: N, width_m: 5, exit_width_m: 5, flow_veh_h: {LT: {LV: 100}}}
      - {name: E1, width_m: 5, exit_width_m: 5, flow_veh_h: {ST: {LV: 200}}}
      - {name: E2, width_m: 3, exit_width_m: 5, flow_veh_h: {RT: {LV: 40}}}
      - {name: S, width_m: 5, exit_width_m: 5, flow_veh_h: {LT: {LV: 3}}}
      - {name: W, width_m: 5, exit_width_m: 5, flow_veh_h: {LT: {LV: 5}}}
scenarios: [{name: S, steps: [{rebuild: {control: roundabout, roundabout: {type: R14-22}, join: [{arms: [E1, E2], into: E}]}}]}]`
	sections := outcome(t, files{"study.yaml": study}.run(t), "S", "J", "").Detail.Roundabout.Sections
	for i, name := range []string{"N-E", "E-S", "S-W", "W-N"} {
		mentions(t, sections[i].Name, name)
		near(t, name, sections[i].Q, []float64{100, 240, 243, 45}[i], 1e-9)
	}
	_, err := files{"study.yaml": strings.Replace(study, "[E1, E2], into", "[E1, E3], into", 1)}.try(t)
	mentions(t, fmt.Sprint(err), `rebuild.join[0].arms[1]: no arm is named "E3"`)
}

func TestARebuildingSaysWhenItUndoesEarlierSteps(t *testing.T) {
	for first, want := range map[string]bool{"widen: {width_m: 1}": true, "growth: {rate: 0.1, years: 1}": false} {
		r := files{"study.yaml": typedArms + "scenarios: [{name: S, steps: [{" + first + "}, {rebuild: {arms: [{name: N, k: 750}]}}]}]"}.run(t)
		if r.Warnings.Has("rebuild_undoes_steps") != want {
			t.Errorf("after %s: %v", first, r.Warnings)
		}
	}
}

package study

import (
	"strings"
	"testing"

	"cacah/internal/fault"
)

const (
	plannedTee = `city_millions: 0.7
junctions:
  - name: J
    control: unsignalised
    environment: commercial
    side_friction: low
    arms: [{name: E, major: yes, width_m: 4}, {name: S, width_m: 4}, {name: W, major: yes, width_m: 4}]
    planning: {total_veh_h: 2000}
`
	plannedRing = `city_millions: 2
junctions:
  - name: J
    control: roundabout
    environment: commercial
    side_friction: low
    roundabout: {type: R14-22}
    arms: [{name: N, daily_veh: 10000}, {name: E, total_veh_h: 400}, {name: S, daily_veh: 10000}, {name: W, flow_veh_h: {ST: {LV: 100}}}]
    planning: {k: 0.08}
`
)

func TestOneVolumeTakesTheManualsPlanningValues(t *testing.T) {
	for name, study := range map[string]string{"T": plannedTee, "crossroads": strings.Replace(plannedTee, "arms: [", "arms: [{name: N, width_m: 4}, ", 1)} {
		r := files{"study.yaml": study}.run(t)
		forms := r.base()[0].Detail.Unsignalised
		near(t, name+" Q", forms.Q, 0.85*2000, 1e-9)
		near(t, name+" pMI", forms.PMI, 0.25, 1e-9)
		near(t, name+" pLT", forms.PLT, 0.15, 1e-9)
		near(t, name+" pRT", forms.PRT, 0.15, 1e-9)
		warns(t, r, "planned_mix", "planned_turns", "planned_minor_share")
	}
	arms := files{"study.yaml": plannedTee}.run(t).base()[0].Element.Unsignalised.Arms
	near(t, "the movements that a T lacks", arms[0].Flow.RT.Add(arms[1].Flow.ST).Add(arms[2].Flow.LT).Motorised(), 0, 0)
}

func TestWhatIsKnownReplacesAPlanningValue(t *testing.T) {
	r := files{"study.yaml": strings.NewReplacer("2000}", "2000, minor_share: 0.4, mix: {MC: 0.8, LV: 0.2}}",
		"name: S,", "name: S, turning: {LT: 1},").Replace(plannedTee)}.run(t)
	near(t, "Q", r.base()[0].Detail.Unsignalised.Q, 2000*(0.2+0.5*0.8), 1e-9)
	near(t, "left turns from the stem", r.base()[0].Element.Unsignalised.Arms[1].Flow.LT.Motorised(), 800, 1e-9)
	if r.Warnings.Has("planned_mix") || r.Warnings.Has("planned_minor_share") {
		t.Errorf("warnings %v", r.Warnings)
	}
}

func TestARoundaboutIsPlannedFromDailyTraffic(t *testing.T) {
	const smp = 0.555 + 1.3*0.035 + 0.5*0.41
	r := files{"study.yaml": plannedRing + "scenarios: [{name: S, steps: [{rebuild: {roundabout: {type: R20-22}}}]}]"}.run(t)
	near(t, "Qin", r.base()[0].Detail.Roundabout.Qin, 2000*smp+100, 1e-9)
	near(t, "Qin when rebuilt", outcome(t, r, "S", "J", "").Detail.Roundabout.Qin, 2000*smp+100, 1e-9)
	if r.Warnings.Has("unusual_design_hour") {
		t.Errorf("warnings %v", r.Warnings)
	}
	warns(t, files{"study.yaml": strings.Replace(plannedRing, "0.08", "0.1", 1)}.run(t), "unusual_design_hour")
}

func TestMistakesInPlanningAreNamed(t *testing.T) {
	for _, c := range []struct{ study, from, to, want string }{
		{plannedRing, "{k: 0.08}", "{}", "planning.k: missing; give the design hour's share of daily_veh, which the manual puts at 0.07 to 0.08"},
		{plannedRing, "10000", "10.000", "plain digits"},
		{plannedRing, "400", "1.400", "can be read in two ways"},
		{plannedRing, "400", "400, daily_veh: 4000", "keep one"},
		{plannedRing, "name: W,", "name: W, total_veh_h: 5,", "arm W: it has a volume beside a flow"},
		{plannedRing, "name: E,", "name: E, turning: {LT: 0.6, RT: 0.6},", "add up to more than 1"},
		{plannedRing, "{name: E, total_veh_h: 400}, ", "", "give turning on three arms"},
		{plannedRing, "0.08}", "0.08, total_veh_h: 900}", "give each arm its own"},
		{plannedRing, "0.08}", "0.08, mix: {MC: 60, LV: 40}}", "adding up to 1"},
		{plannedRing, "0.08}", "0.08}\nscenarios: [{name: S, steps: [{rebuild: {arms: [{name: E, total_veh_h: 900}]}}]}]", "keeps its traffic"},
		{plannedTee, "total_veh_h: 2000", "k: 0.09", "there is no volume to plan from"},
		{typedArms, "name: N,", "name: N, total_veh_h: 900,", "this is for control unsignalised or roundabout"},
	} {
		if _, err := (files{"study.yaml": strings.Replace(c.study, c.from, c.to, 1)}).try(t); !fault.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an input error with %q", err, c.want)
		}
	}
}

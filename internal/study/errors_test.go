package study

import (
	"fmt"
	"strings"
	"testing"

	"cacah/internal/fault"
)

func TestMistakesAreNamed(t *testing.T) {
	change := func(study string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(study) }
	step := func(text string) string { return typedArms + "scenarios:\n  - name: S\n    steps:\n      - " + text }
	// The video does not exist, so these mistakes must be found before it is read.
	filmed := change(twoArms, "name: N,", "name: N, camera: north,", "name: E,", "name: E, camera: north,") +
		"cameras: [{name: north, site: site.yaml, video: absent.mp4}]"
	for _, c := range []struct{ study, want string }{
		{"title: Empty", "nothing to study"},
		{change(typedArms, "city_millions: 1.5\n", ""), `"city_millions" is missing`},
		{change(typedArms, "1.5", "1500000"), "study.yaml:1: city_millions"},
		{typedArms + "edition: 1997", "study.yaml:10: edition"},
		{change(typedArms, "signalised", "signalsed"), `study.yaml:4: junctions[0].control: no control is named "signalsed"; did you mean "signalised"?`},
		{change(typedArms, "    control: signalised\n", ""), `"control" is missing`},
		{typedArms + "    ds_limit: 0.8", "study.yaml:10: junctions[0].ds_limit: this is for control unsignalised"},
		{change(typedArms, "name: E,", "name: n,"), `arms[1].name: "n" is in use already`},
		{change(typedArms, ", exit_width_m: 5", ""), "J: approach N: exit_width_m: 0 is out of range"},
		{change(typedArms, "[30, 20]", "[30]"), "J: green_s: there are 1 for 2 phases"},
		{change(typedArms, "green_s: [30, 20], ", ""), `green_s: missing; give the green of each phase, or "timing: design"`},
		{change(typedArms, "[N, E]", "[N, W]"), `signal.phases: no arm is named "W"`},
		{change(typedArms, "[N, E]", "[N, N]"), "arm E: it never has green"},
		{change(typedArms, "[N, E]", "[[N, E]]", "[30, 20]", "[30]"), "arm N: type: missing, and it shares a green"},
		{twoArms, "study.yaml:8: junctions[0].arms[0]: arm N has no traffic"},
		{change(twoArms, "name: E", "name: S", "[N, E]", "[N, S]") + withCounts, `the counts have no arm "S"`},
		{twoArms + "    counts: [counts.csv, counts.csv]", `twice at 07:00`},
		{twoArms + "    counts: absent.csv", "absent.csv"},
		{change(street, "    edge_m: 2\n", ""), `"edge_m" is missing`},
		{street + "    flow_pcu_h: 2.500", "can be read in two ways"},
		{change(twoArms, "name: N,", "name: N, flow_smp: {total: 1.250},"), "can be read in two ways"},
		{change(typedArms, "name: N,", "name: N, turning: {LT: 0.2},"), "the typed flow has its own movements"},
		{street + withCounts, "pick its rows with listed_as or direction"},
		{street + withCounts + "    flow_pcu_h: 100", "its traffic is given twice"},
		{street + `periods: [{name: a, from: "06:00", to: "09:00"}, {name: b, from: "08:00", to: "10:00"}]`, `periods[1]: it overlaps "a"`},
		{typedArms + "    by_period: [{period: a, arms: [{name: X}]}]", `by_period[0].arms[0].name: no arm is named "X"`},
		{typedArms + "    by_period: [{period: a, arms: [{name: N, camera: c}]}]", "cannot change here"},
		{step("{on: K, widen: {width_m: 1}}"), `study.yaml:13: scenarios[0].steps[0].on[0]: no junction or segment is named "K"`},
		{step("growth: {rate: 5, years: 5}"), "study.yaml:13: scenarios[0].steps[0]: growth: J: rate: 5 is out of range"},
		{step("mode_shift: {LV: 20}"), "mode_shift: J: LV: 20 is out of range"},
		{step("rebuild: {control: roundabout, arms: [{name: N, ltor: yes}]}"), "arms[0].ltor: this is for control signalised"},
		{change(step("relieve: {}"), "name: S\n", "name: S\n    after: T\n"), `no earlier scenario is named "T"`},
		{filmed, `draw the site with "cacah mark`},
		{change(filmed, "camera: north", "camera: nort"), `did you mean "north"?`},
		{change(filmed, "width_m: 5, exit", "width_m: 500, exit"), "approach N: width_m: 500 is out of range"},
		{change(filmed, "video: absent.mp4", "counted: elsewhere"), "nothing was counted in"},
		{change(filmed, "mp4}", "mp4, bin: 7m}"), "an hour is not a whole number of bins"},
	} {
		_, err := files{"study.yaml": c.study, "counts.csv": "arm," + classes + rows("N,", seven, 60, 5) + rows("E,", seven, 60, 5)}.try(t)
		if !fault.IsInput(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an input error with %q", err, c.want)
		}
	}
}

func TestTheGapThatLeavesNoWholeHourIsNamed(t *testing.T) {
	_, err := files{"study.yaml": street + withCounts, "counts.csv": classes + rows("", seven, 15, 5, 5, -1, 5, 5)}.try(t)
	mentions(t, fmt.Sprint(err), "No whole hour", "counts.csv: row 4", "from 07:30 to 07:45")
}

package study

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/scenario"
)

// files are the contents of a folder, by name.
type files map[string]string

func (f files) save(t *testing.T) (folder string) {
	t.Helper()
	folder = t.TempDir()
	for name, content := range f {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// try runs study.yaml among the files.
func (f files) try(t *testing.T) (*Results, error) {
	t.Helper()
	folder := f.save(t)
	return Run(t.Context(), Job{File: filepath.Join(folder, "study.yaml"), Output: filepath.Join(folder, "out")})
}

func (f files) run(t *testing.T) *Results {
	t.Helper()
	r, err := f.try(t)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func runIn(t *testing.T, path, output string) *Results {
	t.Helper()
	r, err := Run(t.Context(), Job{File: path, Output: output})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func outcome(t *testing.T, r *Results, variant, element, peak string) scenario.Outcome {
	t.Helper()
	for _, v := range r.Scenarios {
		for _, o := range v.Outcomes {
			if v.Name == variant && o.Element.Name == element && o.Element.Peak == peak {
				return o
			}
		}
	}
	t.Fatalf("no outcome for %s, %s, %q in %s", variant, element, peak, summary(t, r))
	return scenario.Outcome{}
}

func near[T float64 | analysis.Value](t *testing.T, what string, got T, want, tolerance float64) {
	t.Helper()
	number, isNumber := any(got).(float64)
	if !isNumber {
		number = any(got).(analysis.Value).Or(math.NaN())
	}
	if !(math.Abs(number-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, number, want, tolerance)
	}
}

func summary(t *testing.T, r *Results) string {
	t.Helper()
	var text strings.Builder
	if err := r.Summarise(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func mentions(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func warns(t *testing.T, r *Results, codes ...string) {
	t.Helper()
	for _, code := range codes {
		if !r.AllWarnings().Has(code) {
			t.Errorf("no warning %s among %v", code, r.AllWarnings())
		}
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// rows counts light vehicles in steps of so many minutes from a minute of the day. A count below 0 leaves its row out.
func rows(prefix string, from, step int, counts ...int) string {
	var text strings.Builder
	for i, count := range counts {
		if start, end := from+i*step, from+(i+1)*step; count >= 0 {
			fmt.Fprintf(&text, "%s%02d:%02d,%02d:%02d,%d,0,0,0\n", prefix, start/60%24, start%60, end/60%24, end%60, count)
		}
	}
	return text.String()
}

const (
	classes = "start,end,LV,HV,MC,UM\n"
	seven   = 7 * 60
)

// twoArms is a signal whose lines end where more keys of the junction can follow.
const twoArms = `city_millions: 1.5
junctions:
  - name: J
    control: signalised
    environment: restricted
    signal: {phases: [N, E], green_s: [30, 20], cycle_s: 60}
    arms:
      - {name: N, width_m: 5, exit_width_m: 5}
      - {name: E, width_m: 5, exit_width_m: 5}
`

// typedArms is twoArms with flows, under which DS is 0.6 on N and 0.4 on E.
var typedArms = strings.NewReplacer(
	"name: N,", "name: N, flow_veh_h: {ST: {LV: 900}},", "name: E,", "name: E, flow_veh_h: {ST: {LV: 400}},").Replace(twoArms)

const street = `city_millions: 1.5
segments:
  - name: R
    road_type: one_way
    lanes: 2
    width_m: 7
    edge: kerb
    edge_m: 2
    side_friction: VL
`

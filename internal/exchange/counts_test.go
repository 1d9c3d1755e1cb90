package exchange

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/fault"
)

// junctionResult has a bin that is half covered, a whole one, and one without video.
func junctionResult() *counter.Result {
	result := &counter.Result{}
	for i, coverage := range []float64{0.5, 1, 0} {
		start := time.Date(2026, 3, 2, 7, 15*i, 0, 0, time.FixedZone("WIB", 7*3600))
		bin := counter.Bin{
			Span:      counter.Span{Start: float64(900*i - 450), End: float64(900*i + 450)},
			StartTime: start, EndTime: start.Add(15 * time.Minute), Coverage: coverage,
		}
		add := func(exit string, turn counter.Turn, vehicles *counter.Tally) {
			if coverage == 0 {
				vehicles = nil
			}
			result.Movements = append(result.Movements,
				counter.MovementCount{Bin: bin, Movement: counter.Movement{Entry: "stop", Exit: exit, Turn: turn}, Vehicles: vehicles})
		}
		add("east", counter.Left, &counter.Tally{MC: 10, LV: 2})
		add("=<b>", counter.Straight, &counter.Tally{MC: 30, HV: 1})
		add("east", counter.LeftOnRed, &counter.Tally{MC: 5})
		add("", counter.Unassigned, &counter.Tally{MC: 3})
		result.Bins = append(result.Bins, bin)
		result.Counts = append(result.Counts, counter.LineCount{Bin: bin, Line: "stop", Direction: counter.Forward, Vehicles: &counter.Tally{Unknown: 4}})
	}
	return result
}

func wantWithin(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func TestOTCounts(t *testing.T) {
	path, result := filepath.Join(t.TempDir(), "counts.csv"), junctionResult()
	if err := WriteOTCounts(path, result); err != nil {
		t.Fatal(err)
	}
	wantWithin(t, contentOf(t, path),
		"2026-03-02 07:15:00,2026-03-02,07:15:00,2026-03-02 07:30:00,2026-03-02,07:30:00,motorcyclist,stop --> east,stop,east,15,1.000\n",
		"07:15:00,truck,stop --> =<b>,stop,'=<b>,1,0.500\n",
		"07:30:00,motorcyclist,stop --> unassigned,stop,,3,1.000\n",
		"07:45:00,car,stop --> east,stop,east,,0.000\n")

	result.Movements = nil
	if err := WriteOTCounts(path, result); err != nil {
		t.Fatal(err)
	}
	wantWithin(t, contentOf(t, path), "07:30:00,other,stop forward,stop,stop,4,1.000\n")
}

func TestSUMOGetsWholeBinsOnly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "turns.xml")
	warnings, err := WriteSUMO(path, junctionResult(), Edges{From: map[string]string{"stop": "E0"}})
	if err != nil {
		t.Fatal(err)
	}
	const want = `<?xml version="1.0" encoding="UTF-8"?>
<data>
  <interval id="2026-03-02T07:15:00+07:00" begin="0" end="900">
    <edgeRelation from="E0" to="east" count="17" MC="15" LV="2" HV="0" UM="0"></edgeRelation>
    <edgeRelation from="E0" to="=&lt;b&gt;" count="31" MC="30" LV="0" HV="1" UM="0"></edgeRelation>
  </interval>
</data>
`
	if got := contentOf(t, path); got != want || !warnings.Has("sumo_bins_left_out") || !warnings.Has("sumo_unassigned") {
		t.Errorf("got %s with %v", got, warnings)
	}
}

func TestSUMORefusals(t *testing.T) {
	partial := junctionResult()
	partial.Movements = partial.Movements[:4]
	for want, c := range map[string]struct {
		result *counter.Result
		edges  Edges
	}{
		"need movements":         {result: &counter.Result{}},
		"fully covered":          {result: partial},
		"starts at a line named": {junctionResult(), Edges{From: map[string]string{"east": "E1"}}},
		"ends at a line named":   {junctionResult(), Edges{To: map[string]string{"est": "E1"}}},
	} {
		if _, err := WriteSUMO(filepath.Join(t.TempDir(), "a.xml"), c.result, c.edges); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

func TestRouteSamplerMeetsTheTurnCounts(t *testing.T) {
	const python, sampler = "/usr/bin/python3", "/usr/share/sumo/tools/routeSampler.py"
	if exec.CommandContext(t.Context(), python, sampler, "--help").Run() != nil {
		t.Skip("SUMO's tools, or the numpy that they need, are not installed")
	}
	routes := fileWith(t, "candidates.xml", `<routes>
<route id="left" edges="in east"/>
<route id="straight" edges="in south"/>
</routes>`)
	turns, sampled := filepath.Join(t.TempDir(), "turns.xml"), filepath.Join(t.TempDir(), "sampled.xml")
	edges := Edges{From: map[string]string{"stop": "in"}, To: map[string]string{"=<b>": "south"}}
	if _, err := WriteSUMO(turns, junctionResult(), edges); err != nil {
		t.Fatal(err)
	}
	for attribute, want := range map[string][2]int{"count": {17, 31}, "MC": {15, 30}} {
		command := exec.CommandContext(t.Context(), python, sampler, "-r", routes, "-t", turns, "--turn-attribute", attribute, "-o", sampled)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		text := contentOf(t, sampled)
		if got := [2]int{strings.Count(text, `"in east"`), strings.Count(text, `"in south"`)}; got != want {
			t.Errorf("by %s: SUMO made %v vehicles, want %v", attribute, got, want)
		}
	}
}

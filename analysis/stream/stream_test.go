package stream_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/analysis/stream"
	"cacah/internal/casetest"
)

func near(t rapid.TB, name string, got analysis.Value, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got.Or(math.NaN()), want, 1e-7, 1e-7) {
		t.Fatalf("%s = %v, want %v", name, got.Or(math.NaN()), want)
	}
}

func survey(count int, start float64, at func(i int) (vehicles, speed float64)) (intervals []stream.Interval) {
	for i := range count {
		vehicles, speed := at(i)
		from := start + 30*float64(i)
		intervals = append(intervals, stream.Interval{Start: from, End: from + 30, Count: analysis.Flow{LV: vehicles}, Speed: analysis.Defined(speed)})
	}
	return intervals
}

func TestAnySurveyGivesNumbersOrReasons(t *testing.T) {
	casetest.Property(t, 300, func(t *rapid.T) {
		speeds := rapid.OneOf(rapid.SampledFrom([]float64{0, 30, math.NaN()}), rapid.Float64Range(0, 120))
		intervals := survey(rapid.IntRange(0, 40).Draw(t, "n"), 0, func(int) (float64, float64) {
			return float64(rapid.IntRange(0, 90).Draw(t, "vehicles")), speeds.Draw(t, "speed")
		})
		result, err := stream.Analyse(intervals, stream.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := json.Marshal(result); err != nil { // refuses NaN and the infinities
			t.Fatal(err)
		}
		for i, fit := range result.Fits {
			switch {
			case fit.Status != stream.OK && (fit.Capacity.IsDefined() || !result.Warnings.Has(string(fit.Status))):
				t.Fatalf("%+v has a capacity, or no warning in %v", fit, result.Warnings)
			case fit.Capacity.Or(1) < 0 || fit.R2Speed.Or(0) > 1:
				t.Fatalf("impossible: %+v", fit)
			case i > 0 && fit.R2Speed.Or(math.Inf(-1)) > result.Fits[i-1].R2Speed.Or(math.Inf(-1)):
				t.Fatalf("not ranked: %+v", result.Fits)
			}
		}
	})
}

func TestEachModelRecoversItsOwnCurve(t *testing.T) {
	casetest.Property(t, 300, func(t *rapid.T) {
		km, um := rapid.Float64Range(20, 600).Draw(t, "km"), rapid.Float64Range(5, 50).Draw(t, "um")
		for model, speed := range map[stream.Model]func(k float64) float64{
			stream.Greenshields: func(k float64) float64 { return 2 * um * (1 - k/(2*km)) },
			stream.Greenberg:    func(k float64) float64 { return um * math.Log(km*math.E/k) },
			stream.Underwood:    func(k float64) float64 { return um * math.E * math.Exp(-k/km) },
		} {
			var points []stream.Point
			for _, share := range []float64{0.1, 0.4, 0.9, 1.5} {
				points = append(points, stream.Point{Density: analysis.Defined(share * km), Speed: analysis.Defined(speed(share * km))})
			}
			fit, _ := model.Fit(points)
			near(t, "capacity", fit.Capacity, km*um)
			near(t, "speed at capacity", fit.SpeedAt(km), um)
			near(t, "r2", fit.R2Speed, 1)
			if fit.Regression.P.IsDefined() || fit.Regression.DurbinWatson.IsDefined() || fit.Weak || fit.Extrapolated {
				t.Fatalf("a perfect fit has a test or a warning: %+v", fit)
			}
		}
	})
}

func TestTrapAgreesWithEdieAndWithMerging(t *testing.T) {
	casetest.Property(t, 300, func(t *rapid.T) {
		times := rapid.SliceOfN(rapid.Float64Range(1, 60), 1, 30).Draw(t, "travel times")
		var passages []stream.Passage
		var trajectories []stream.Trajectory
		for _, seconds := range times {
			entry := rapid.Float64Range(0, 59).Draw(t, "entry")
			passages = append(passages, stream.Passage{Class: "MC", Entry: analysis.Defined(entry), Exit: entry + seconds})
			trajectories = append(trajectories, stream.Trajectory{Class: "MC", Points: [][2]float64{{entry, 0}, {entry + seconds, 45}}})
		}
		speeds := stream.TrapSpeeds(45, times)
		spaceMean := speeds.SpaceMean.Or(0)
		near(t, "time mean", speeds.TimeMean, spaceMean+speeds.SpaceVariance.Or(0)/spaceMean)

		intervals, _ := stream.Bin(passages, 45, 0, 120, 30)
		merged := stream.Merge(intervals).Measure(analysis.Emp{}, 45)
		near(t, "merged speed", merged.Speed, spaceMean)

		x, cut := rapid.Float64Range(1, 44).Draw(t, "x"), rapid.Float64Range(1, 119).Draw(t, "t")
		var whole stream.Travel
		for _, region := range []stream.Region{{To: x, End: cut}, {From: x, To: 45, End: cut}, {To: 45, Start: cut, End: 120}} {
			part, _ := stream.Edie(region, trajectories)
			whole = whole.Add(part)
		}
		near(t, "Edie's speed", whole.Vehicles().Speed, spaceMean)
		near(t, "density", merged.DensityVeh, whole.Vehicles().Density)
		near(t, "flow", analysis.Defined(merged.FlowVeh), whole.Vehicles().Flow)
	})
}

func TestLevelDataGivesNoCapacity(t *testing.T) {
	for want, at := range map[stream.Status]func(int) (float64, float64){
		stream.NoDensitySpread: func(i int) (float64, float64) { return float64(i + 1), 3.3 * float64(i+1) },
		stream.NonDecreasing:   func(i int) (float64, float64) { return float64(i + 1), 33.3 },
	} {
		result, _ := stream.Analyse(survey(7, 0, at), stream.Settings{})
		for _, fit := range result.Fits {
			if fit.Status != want || result.Best != "" {
				t.Errorf("%s is %s and the best is %q; want %s and none", fit.Model, fit.Status, result.Best, want)
			}
		}
	}
}

func TestNothingIsMergedAcrossAGap(t *testing.T) {
	steady := func(int) (float64, float64) { return 10, 3 }
	result, err := stream.Analyse(append(survey(25, 0, steady), survey(30, 780, steady)...), stream.Settings{MergeToS: 300})
	if err != nil || len(result.Intervals) != 5 || len(result.Quarters) != 1 || !result.Warnings.Has("intervals_left_over") {
		t.Fatalf("%d intervals, %d quarters, %v, %v", len(result.Intervals), len(result.Quarters), result.Warnings, err)
	}
	near(t, "highest flow", result.HighestFlow, 1200)
	if unmerged, _ := stream.Analyse(survey(3, 0, steady), stream.Settings{}); !unmerged.Warnings.Has("slow_traversal") || result.Warnings.Has("slow_traversal") {
		t.Error("54 s in the trap is slow for intervals of 30 s, and for those only")
	}
}

func TestBadInputIsNamed(t *testing.T) {
	good := survey(4, 0, func(int) (float64, float64) { return 10, 30 })
	for want, bad := range map[string]struct {
		intervals []stream.Interval
		settings  stream.Settings
	}{
		"interval 5 starts before": {intervals: append(good[:4:4], good...)},
		"interval 1: LV":           {intervals: []stream.Interval{{End: 30, Count: analysis.Flow{LV: -1}}}},
		"multiple of 30 s":         {good, stream.Settings{MergeToS: 45}},
		"trap_m":                   {good, stream.Settings{TrapM: -45}},
		"emp.LV":                   {good, stream.Settings{Emp: analysis.Emp{MC: 0.25}}},
	} {
		if _, err := stream.Analyse(bad.intervals, bad.settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func ExampleTrapSpeeds() {
	speeds := stream.TrapSpeeds(45, []float64{3, 4, 4, 4, 5})
	fmt.Println(speeds.SpaceMean, speeds.TimeMean)
	// Output: 40.5 41.6
}

package segment_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/analysis/segment"
	"cacah/internal/casetest"
)

// standard has every capacity factor at 1, so C is 3300 smp/h. FV is 57 × 1.02 km/h.
func standard(change func(*segment.Road)) segment.Road {
	road := segment.Road{
		Type: segment.Divided, Lanes: 2, Width: 7, Edge: segment.Shoulder, EdgeWidth: 2,
		Friction: segment.Medium, CityMillions: 2,
	}
	change(&road)
	return road
}

func analyse(t rapid.TB, road segment.Road) segment.Result {
	t.Helper()
	result, err := segment.Analyse(road)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRefusals(t *testing.T) {
	for words, change := range map[string]func(*segment.Road){
		"not established for PKJI 2014": func(r *segment.Road) { r.Type, r.Edition = segment.FourLaneUndivided, analysis.PKJI2014 },
		"not established for PKJI 2023": func(r *segment.Road) { r.Type, r.Edition = segment.FourLaneUndivided, analysis.PKJI2023 },
		"has 2 lanes in all, not 3":     func(r *segment.Road) { r.Type, r.Lanes = segment.TwoLaneUndivided, 3 },
		`edition: "hcm"`:                func(r *segment.Road) { r.Edition = "hcm" },
		`road_type: "4/2D"`:             func(r *segment.Road) { r.Type = "4/2D" },
		"lanes: 0":                      func(r *segment.Road) { r.Lanes = 0 },
		"width_m: NaN":                  func(r *segment.Road) { r.Width = math.NaN() },
		"city_millions":                 func(r *segment.Road) { r.CityMillions = 700000 },
		"side_friction: missing":        func(r *segment.Road) { r.Friction = "" },
		"follows from friction_events":  func(r *segment.Road) { r.Events = &segment.Events{} },
		"friction_events.PSV: -1":       func(r *segment.Road) { r.Friction, r.Events = "", &segment.Events{PSV: -1} },
		"flow_veh_h.MC: -1":             func(r *segment.Road) { r.Flow = &analysis.Flow{MC: -1} },
		"also given in vehicles":        func(r *segment.Road) { r.Flow, r.Smp = &analysis.Flow{}, new(1.0) },
		"split_pct: 0.6":                func(r *segment.Road) { r.SplitPct = 0.6 },
		"only HV and MC":                func(r *segment.Road) { r.Emp.UM = 1 },
		`function: "arterial"`:          func(r *segment.Road) { r.Function = "arterial" },
		"ds_bands: 1 values":            func(r *segment.Road) { r.Bands = []float64{0.5} },
		"ds_bands[2]: 0.3":              func(r *segment.Road) { r.Bands = []float64{0.2, 0.4, 0.3, 0.8, 1} },
	} {
		_, err := segment.Analyse(standard(change))
		casetest.Refused(t, err, words)
	}
}

func TestWarnings(t *testing.T) {
	for _, test := range []struct {
		change func(*segment.Road)
		want   []string
	}{
		{func(*segment.Road) {}, nil},
		{func(r *segment.Road) { r.Smp = new(2475.0) }, []string{"chart_approximated"}},
		{func(r *segment.Road) { r.Smp = new(3300.0) }, []string{"ds_above_limit", "chart_approximated"}},
		{func(r *segment.Road) { r.Smp = new(3301.0) }, []string{"flow_above_capacity"}},
		{func(r *segment.Road) { r.Width = 5.56 }, []string{"outside_table"}},
		{func(r *segment.Road) { r.Type, r.Lanes, r.Width = segment.OneWay, 1, 3.5 }, []string{"single_lane"}},
		{func(r *segment.Road) { r.Type = segment.TwoLaneUndivided }, []string{"input_assumed"}},
		{func(r *segment.Road) { r.Type, r.SplitPct = segment.TwoLaneUndivided, 80 }, []string{"outside_table"}},
		{func(r *segment.Road) { r.Edition = analysis.PKJI2014 }, []string{"pkji2014_borrowed"}},
		{func(r *segment.Road) { r.Flow, r.Emp.MC = &analysis.Flow{MC: 9}, 0.2 }, []string{"value_overridden", "chart_approximated"}},
	} {
		road := standard(test.change)
		var got []string
		for _, warning := range analyse(t, road).Warnings {
			got = append(got, warning.Code)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%+v warns of %v, want %v", road, got, test.want)
		}
	}
}

func TestEmpStepsAtTheThreshold(t *testing.T) {
	for _, test := range []struct {
		kind                      segment.Type
		lanes                     int
		width, step, below, above float64
	}{
		{segment.TwoLaneUndivided, 2, 6, 1800, 0.50, 0.35},
		{segment.TwoLaneUndivided, 2, 6.1, 1800, 0.40, 0.25},
		{segment.FourLaneUndivided, 4, 14, 3700, 0.40, 0.25},
		{segment.OneWay, 2, 6, 2100, 0.40, 0.25},
		{segment.Divided, 3, 10, 3300, 0.40, 0.25},
	} {
		for vehicles, want := range map[float64]float64{test.step - 1: test.below, test.step: test.above} {
			result := analyse(t, standard(func(r *segment.Road) {
				r.Type, r.Lanes, r.Width, r.Flow = test.kind, test.lanes, test.width, &analysis.Flow{MC: vehicles, UM: 50}
			}))
			casetest.Near(t, string(test.kind)+" Q", result.Q.Or(0), want*vehicles, 1e-9)
		}
	}
}

func TestGrades(t *testing.T) {
	for saturation, want := range map[float64]string{0.2: "AD", 0.44: "BD", 0.45: "CD", 0.75: "DE", 0.85: "EE", 1: "EE", 1.01: "FF"} {
		result := analyse(t, standard(func(r *segment.Road) { r.Smp = new(math.Round(3300 * saturation)) }))
		if got := result.SaturationLOS + result.SpeedLOS; got != want {
			t.Errorf("DS %v grades %s by DS and by speed, want %s", saturation, got, want)
		}
	}
	result := analyse(t, standard(func(r *segment.Road) {
		r.Smp, r.Bands, r.Function = new(3300*0.7), []float64{0.2, 0.45, 0.69, 0.85, 1}, segment.SecondaryArterial
	}))
	if result.SaturationLOS != "D" || result.RequiredLOS != "C" {
		t.Errorf("got grade %s with %s required, want D with C", result.SaturationLOS, result.RequiredLOS)
	}
}

func TestLimitFollowsEditionAndFunction(t *testing.T) {
	for want, change := range map[float64]func(*segment.Road){
		0.75: func(r *segment.Road) { r.Function = segment.PrimaryLocal },
		0.85: func(r *segment.Road) { r.Edition = analysis.PKJI2014 },
		0.90: func(r *segment.Road) { r.Edition, r.Function = analysis.PKJI2014, segment.PrimaryLocal },
		0.80: func(r *segment.Road) { r.Edition, r.Limit = analysis.PKJI2023, 0.8 },
	} {
		casetest.Near(t, "limit", analyse(t, standard(change)).Limit, want, 0)
	}
}

func TestDesignHourByEdition(t *testing.T) {
	daily := analysis.Flow{LV: 9000}
	hour, err := segment.DesignHour(analysis.PKJI2023, daily, 0.1, 0.9)
	if err != nil {
		t.Fatal(err)
	}
	casetest.Near(t, "LV", hour.LV, 1000, 1e-9)
	_, err = segment.DesignHour(analysis.PKJI2023, daily, 0, 0.9)
	casetest.Refused(t, err, "k: 0")
	_, err = segment.DesignHour(analysis.MKJI1997, daily, 0.1, 0.9)
	casetest.Refused(t, err, "does not divide")
}

func anyRoad(t *rapid.T) segment.Road {
	road := segment.Road{
		Edition:      casetest.Pick(t, "edition", "", analysis.PKJI2014, analysis.PKJI2023),
		Type:         casetest.Pick(t, "type", segment.TwoLaneUndivided, segment.FourLaneUndivided, segment.Divided, segment.OneWay),
		Width:        rapid.Float64Range(0.1, 99).Draw(t, "width"),
		Edge:         casetest.Pick(t, "edge", segment.Shoulder, segment.Kerb),
		EdgeWidth:    rapid.Float64Range(0, 99).Draw(t, "edge width"),
		LengthKm:     rapid.Float64Range(0.001, 100).Draw(t, "length"),
		CityMillions: rapid.Float64Range(0.0001, 100).Draw(t, "city"),
		Events:       &segment.Events{PSV: rapid.Float64Range(0, 2000).Draw(t, "events")},
		Flow:         new(casetest.Flow(t)),
		SplitPct:     casetest.Optional(t, "split", 50, 100),
		Emp:          casetest.Emp(t),
	}
	if road.Type == segment.FourLaneUndivided {
		road.Edition = analysis.MKJI1997
	}
	if road.Type == segment.Divided || road.Type == segment.OneWay {
		road.Lanes = rapid.IntRange(1, 20).Draw(t, "lanes")
	}
	return road
}

func TestAnyRoadGivesASoundResult(t *testing.T) {
	casetest.Property(t, 2000, func(t *rapid.T) {
		r := analyse(t, anyRoad(t))
		r.FVw = math.Abs(r.FVw) // the one term that may be negative
		casetest.Sound(t, r)
		over := r.DS.Or(0) > 1
		if !r.DS.IsDefined() || r.V.IsDefined() == over || r.TT.IsDefined() == over || r.Warnings.Has("flow_above_capacity") != over {
			t.Fatalf("speed must be undefined, with a warning, just when DS exceeds 1: %+v", r)
		}
		if r.V.Or(0) > r.FV {
			t.Fatalf("V %v exceeds FV %v", r.V, r.FV)
		}
	})
}

func TestABetterRoadIsNeverWorse(t *testing.T) {
	casetest.Property(t, 2000, func(t *rapid.T) {
		road := anyRoad(t)
		better := road
		better.Width += rapid.Float64Range(0, 1).Draw(t, "widening")
		better.EdgeWidth += rapid.Float64Range(0, 1).Draw(t, "clearing")
		better.Events = &segment.Events{PSV: road.Events.PSV * rapid.Float64Range(0, 1).Draw(t, "calming")}
		if before, after := analyse(t, road), analyse(t, better); after.C < before.C-1e-9 || after.FV < before.FV-1e-9 {
			t.Fatalf("C went from %v to %v and FV from %v to %v", before.C, after.C, before.FV, after.FV)
		}
	})
}

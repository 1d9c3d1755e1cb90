package compare_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/signalised"
	"cacah/internal/casetest"
)

func pairsOf(t rapid.TB, model, field []float64) []compare.Pair {
	t.Helper()
	if len(model) != len(field) {
		t.Fatalf("%d model values for %d field values", len(model), len(field))
	}
	pairs := make([]compare.Pair, len(model))
	for i := range pairs {
		pairs[i] = compare.Pair{Model: analysis.Defined(model[i]), Field: analysis.Defined(field[i])}
	}
	return pairs
}

func mustCompare(t rapid.TB, series compare.Series) compare.Result {
	t.Helper()
	result, err := compare.Compare(series)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func average(t *testing.T, cycles []compare.Cycle, emp analysis.Emp) compare.Queues {
	t.Helper()
	queues, err := compare.AverageCycles(cycles, emp)
	if err != nil {
		t.Fatal(err)
	}
	return queues
}

func TestWhatThePairsCannotSupportIsSaid(t *testing.T) {
	missing := math.NaN()
	for _, c := range []struct {
		warning      string
		model, field []float64
		has          string // of chi-square (x), line (l), its r (r) and quadratic (q)
	}{
		{"no_pairs", nil, nil, ""},
		{"too_few_for_chi_square", []float64{1}, []float64{2}, ""},
		{"too_few_for_line", []float64{1, 2}, []float64{2, 3}, "x"},
		{"too_few_for_line", []float64{5, 5, 5, 5}, []float64{2, 3, 4, 5}, "x"},
		{"pairs_left_out", []float64{1, 2, missing, 4}, []float64{2, 3, 4, missing}, "x"},
		{"too_few_for_quadratic", []float64{1, 2, 3}, []float64{2, 3, 5}, "xlr"},
		{"too_few_for_quadratic", []float64{1, 2, 1, 2}, []float64{2, 3, 5, 7}, "xlr"},
		{"constant_field", []float64{1, 2, 3, 4}, []float64{2, 2, 2, 2}, "xlq"},
		{"chi_square_divides_by_zero", []float64{1, 2, 3, 4}, []float64{0, 2, 3, 5}, "lrq"},
		{"few_pairs", []float64{1, 2, 3, 4}, []float64{1, 2, 3, 5}, "xlrq"},
	} {
		r := mustCompare(t, compare.Series{Measure: compare.Speed, Pairs: pairsOf(t, c.model, c.field)})
		var has string
		for i, present := range []bool{r.ChiSquare != nil, r.Linear != nil, r.Linear != nil && r.Linear.R.IsDefined(), r.Quadratic != nil} {
			if present {
				has += "xlrq"[i : i+1]
			}
		}
		if has != c.has || !r.Warnings.Has(c.warning) {
			t.Errorf("%v against %v: has %q and warns %v; want %q and %s", c.model, c.field, has, r.Warnings, c.has, c.warning)
		}
	}
}

func TestFitsHoldAtTheScaleOfSaturationFlows(t *testing.T) {
	model := []float64{5000, 5001, 5003, 5004, 5007}
	curve := compare.Fit{A: 90000, B: -20, C: 0.001}
	var field []float64
	for _, x := range model {
		field = append(field, curve.At(x))
	}
	r := mustCompare(t, compare.Series{Measure: compare.SaturationFlow, Pairs: pairsOf(t, model, field)})
	if math.Abs(r.Quadratic.C-curve.C) > 1e-9 || math.Abs(r.Quadratic.At(5002)-curve.At(5002)) > 1e-6 {
		t.Errorf("quadratic %+v, want %+v", r.Quadratic, curve)
	}
	if r.Linear.R.Or(0) > -0.99 || r.Linear.Strength != "poor" {
		t.Errorf("a falling line gives %+v", r.Linear)
	}
}

func TestAnySeriesGivesSoundStatistics(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(-10, 1e4), rapid.Float64Range(0, 1e12), rapid.SampledFrom([]float64{0, 1, 30, math.NaN()}))
	casetest.Property(t, 2000, func(t *rapid.T) {
		model := rapid.SliceOfN(number, 0, 12).Draw(t, "model")
		field := rapid.SliceOfN(number, len(model), len(model)).Draw(t, "field")
		r := mustCompare(t, compare.Series{Measure: compare.Delay, Pairs: pairsOf(t, model, field), DivideByModel: rapid.Bool().Draw(t, "by model")})
		if _, err := json.Marshal(r); err != nil {
			t.Fatal(err)
		}
		slack := 1e-9 * (1 + r.MeanModel.Or(0) + r.MeanField.Or(0) + r.RMSE.Or(0))
		if math.Abs(r.Bias.Or(0)) > r.MAE.Or(0)+math.Abs(slack) || r.MAE.Or(0) > r.RMSE.Or(0)+math.Abs(slack) {
			t.Fatalf("bias %v, MAE %v and RMSE %v do not rise", r.Bias, r.MAE, r.RMSE)
		}
		if x := r.ChiSquare; x != nil && (x.X2 < 0 || x.P < 0 || x.P > 1) {
			t.Fatalf("chi-square %+v", x)
		}
		for _, fit := range []*compare.Fit{r.Linear, r.Quadratic} {
			if fit != nil && (fit.R2.Or(0) < 0 || fit.R2.Or(0) > 1 || fit.AdjustedR2.Or(0) > fit.R2.Or(0)+1e-9) {
				t.Fatalf("fit %+v", fit)
			}
		}
	})
}

// street is one approach of a signal with 42 s of green in 90.
func street(cars, k float64) signalised.Junction {
	return signalised.Junction{
		CityMillions: 0.6, Options: signalised.Options{K: k},
		Timing: signalised.Timing{Mode: signalised.Given, Green: []float64{42}, Cycle: 90},
		Approaches: []signalised.Approach{{
			ID: "W", Type: signalised.Protected, Phases: []int{1}, Environment: analysis.Commercial, WA: 7, WExit: 7,
			Flows: analysis.Turns{ST: analysis.Flow{LV: cars}},
		}},
	}
}

// observed makes field values that follow the model exactly, at k = 700.
func observed(t *testing.T, measure compare.Measure) []compare.Period {
	var periods []compare.Period
	for _, cars := range []float64{1200, 1400, 1600, 1800} {
		truth, err := signalised.Analyse(street(cars, 700))
		if err != nil {
			t.Fatal(err)
		}
		if k := compare.MeasuredK(truth.Approaches[0].S, truth.Approaches[0]); math.Abs(k.Or(0)-700) > 1e-9 {
			t.Errorf("measured k is %v", k)
		}
		periods = append(periods, compare.Period{Label: fmt.Sprint(cars), Junction: street(cars, 0), Approach: "W", Field: measure.Model(truth.Approaches[0])})
	}
	return periods
}

func TestScanRecoversKFromEveryMeasure(t *testing.T) {
	for _, measure := range []compare.Measure{
		compare.QueueLeftOver, compare.QueueStopped, compare.QueueLengthMean, compare.QueueLengthP95,
		compare.SaturationFlow, compare.Stops, compare.Delay,
	} {
		periods := observed(t, measure)
		periods[0].HeldOut = true
		periods[1].Junction.Approaches[0].K = 500 // the scan must replace it
		scan, err := compare.ScanK(compare.Calibration{Measure: measure, Periods: periods, Step: 5})
		if want := analysis.Defined(700); err != nil || scan.ByMean != want || scan.ByChi2 != want || scan.ByRMSE != want {
			t.Fatalf("%s: best k %v, %v and %v (%v)", measure, scan.ByMean, scan.ByChi2, scan.ByRMSE, err)
		}
		if scan.Fitted.N != 3 || scan.HeldOut.N != 1 || scan.HeldOut.RMSE.Or(1) != 0 || scan.Warnings.Has("k_not_validated") {
			t.Errorf("%s: fitted %+v, held out %+v, %v", measure, scan.Fitted, scan.HeldOut, scan.Warnings)
		}
	}
}

func TestScanSaysWhatLimitsIt(t *testing.T) {
	periods := observed(t, compare.QueueStopped)
	scan, err := compare.ScanK(compare.Calibration{Measure: compare.QueueStopped, Periods: periods, From: 250, To: 650, Step: 25})
	if err != nil || !slices.Equal(scan.Skipped, []int{250, 275}) {
		t.Errorf("skipped %v (%v)", scan.Skipped, err)
	}
	for _, code := range []string{"k_skipped", "k_at_end_of_range", "k_not_validated"} {
		if !scan.Warnings.Has(code) {
			t.Errorf("no %s among %v", code, scan.Warnings)
		}
	}

	periods = periods[:1]
	periods[0].Junction.Approaches[0].Override.So = 4000
	scan, err = compare.ScanK(compare.Calibration{Measure: compare.QueueStopped, Periods: periods, Step: 100})
	if err != nil || scan.ByMean.IsDefined() || !scan.Warnings.Has("k_has_no_effect") {
		t.Errorf("with So given: k %v, %v (%v)", scan.ByMean, scan.Warnings, err)
	}

	periods[0].Approach = "west"
	if _, err = compare.ScanK(compare.Calibration{Measure: compare.Delay, Periods: periods}); err == nil || !strings.Contains(err.Error(), `"west"`) {
		t.Errorf("an unknown approach gives %v", err)
	}
}

func TestUnrecordedQueuesAreNotZero(t *testing.T) {
	queues := average(t, []compare.Cycle{
		{StartOfGreen: &analysis.Flow{LV: 10, MC: 20}, BeyondView: true},
		{Length: analysis.Defined(40)},
	}, analysis.Emp{LV: 1, MC: 0.2})
	if queues.Field(compare.QueueStartOfGreen).Or(0) != 14 || queues.Field(compare.QueueLengthP95).Or(0) != 40 ||
		queues.NQ1.IsDefined() || queues.NQ2.IsDefined() || queues.FlowPerCycle.IsDefined() || !queues.Warnings.Has("queue_is_lower_bound") {
		t.Errorf("got %+v", queues)
	}
	if none := average(t, nil, analysis.Emp{}); none.LengthMean.IsDefined() || !none.Warnings.Has("no_cycles") {
		t.Errorf("no cycles give %+v", none)
	}
}

func ExampleCompare() {
	series := compare.Series{Measure: compare.QueueStopped}
	for _, queues := range [][2]float64{{29.5, 30.2}, {26.6, 31.9}, {33.9, 34}, {41.7, 36.4}, {20.9, 30.5}} {
		series.Pairs = append(series.Pairs, compare.Pair{Model: analysis.Defined(queues[0]), Field: analysis.Defined(queues[1])})
	}
	result, err := compare.Compare(series)
	if err != nil {
		panic(err)
	}
	fmt.Println("bias", result.Bias, "RMSE", result.RMSE, "differs", result.ChiSquare.Differs)
	fmt.Printf("field = %.1f + %.2f model, r = %v\n", result.Linear.A, result.Linear.B, result.Linear.R)
	// Output:
	// bias -2.08 RMSE 5.456 differs false
	// field = 23.6 + 0.30 model, r = 0.891
}

func ExampleScanK() {
	scan, err := compare.ScanK(compare.Calibration{Measure: compare.QueueStopped, Periods: []compare.Period{
		{Label: "07:00", Junction: street(1400, 0), Approach: "W", Field: analysis.Defined(29)},
		{Label: "12:00", Junction: street(1100, 0), Approach: "W", Field: analysis.Defined(21)},
		{Label: "17:00", Junction: street(1550, 0), Approach: "W", Field: analysis.Defined(35)},
	}})
	if err != nil {
		panic(err)
	}
	fmt.Println("k =", scan.ByMean)
	// Output: k = 662
}

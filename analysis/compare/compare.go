// Package compare sets field measurements beside the model's values for them.
//
// [Compare] gives the errors, chi-square and regressions of any [Measure]. [ScanK] searches for the saturation
// constant k that fits the field best. [AverageCycles] turns records of single cycles into a period's queues.
package compare

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cacah/analysis"
)

// Pair is one period or bin. A pair that lacks either value is listed, but left out of the statistics.
type Pair struct {
	Label string         `json:"label"`
	Model analysis.Value `json:"model"`
	Field analysis.Value `json:"field"`
}

// Series is what to compare.
type Series struct {
	Measure       Measure `json:"measure"`
	Pairs         []Pair  `json:"pairs"`
	DivideByModel bool    `json:"divide_by_model,omitempty"` // in chi-square, in place of the field value
}

// Result says how well the model agrees with the field. What the pairs cannot support is undefined or nil, and
// the warnings say why.
type Result struct {
	Series
	N         int            `json:"n"` // the pairs that have both values
	MeanModel analysis.Value `json:"mean_model"`
	MeanField analysis.Value `json:"mean_field"`

	Bias analysis.Value `json:"bias"` // mean of model less field
	MAE  analysis.Value `json:"mae"`
	RMSE analysis.Value `json:"rmse"`
	MAPE analysis.Value `json:"mape_percent"` // over the pairs whose field value is not 0

	ChiSquare *ChiSquare `json:"chi_square"`
	Linear    *Fit       `json:"linear"`
	Quadratic *Fit       `json:"quadratic"`

	Warnings analysis.Warnings `json:"warnings"`
}

// ChiSquare is the customary test of whether two series differ. Its value depends on their unit.
type ChiSquare struct {
	X2       float64 `json:"x2"`
	DF       int     `json:"df"`
	Critical float64 `json:"critical_5pct"`
	P        float64 `json:"p"`
	Differs  bool    `json:"differs"` // at the 5% level
}

type values = analysis.Values

const (
	largest  = 1e12 // no measure comes near, and squares of squares stay finite
	smallest = 1e-9 // below this a value is 0
	fewPairs = 10
)

// Compare works out the statistics of a series. Too few pairs are no error: the result says what is missing.
func Compare(series Series) (Result, error) {
	if err := series.Measure.validate(); err != nil {
		return Result{}, err
	}
	var model, field []float64
	for _, pair := range series.Pairs {
		x, y := pair.Model.Or(0), pair.Field.Or(0)
		if err := cmp.Or(analysis.Within("model", x, -largest, largest), analysis.Within("field", y, -largest, largest)); err != nil {
			return Result{}, fmt.Errorf("pair %q: %w", pair.Label, err)
		}
		if pair.Model.IsDefined() && pair.Field.IsDefined() {
			model, field = append(model, x), append(field, y)
		}
	}
	r := Result{Series: series, N: len(model)}
	if left := len(series.Pairs) - r.N; left > 0 {
		r.Warnings.Add("pairs_left_out", "", "{left} of {all} pairs lack a model or a field value and are left out.", values{"left": left, "all": len(series.Pairs)})
	}
	if r.N == 0 {
		r.Warnings.Add("no_pairs", "", "No period has both a model and a field value, so there is nothing to compare.", nil)
		return r, nil
	}
	r.measureErrors(model, field)
	r.test(model, field)
	r.regress(model, field)
	series.Measure.warn(&r.Warnings)
	return r, nil
}

func (r *Result) measureErrors(model, field []float64) {
	var absolute, squared, relative, nonZero float64
	for i, y := range field {
		miss := math.Abs(model[i] - y)
		absolute, squared = absolute+miss, squared+miss*miss
		if math.Abs(y) >= smallest {
			relative, nonZero = relative+miss/math.Abs(y), nonZero+1
		}
	}
	n, meanModel, meanField := float64(r.N), stat.Mean(model, nil), stat.Mean(field, nil)
	r.MeanModel, r.MeanField, r.Bias = analysis.Defined(meanModel), analysis.Defined(meanField), analysis.Defined(meanModel-meanField)
	r.MAE, r.RMSE = analysis.Defined(absolute/n), analysis.Defined(math.Sqrt(squared/n))
	r.MAPE = analysis.Defined(100 * relative / nonZero)
	if nonZero < n {
		r.Warnings.Add("mape_skips_zeros", "", "MAPE leaves out the {zeros} pairs whose field value is 0.", values{"zeros": r.N - int(nonZero)})
	}
}

func (r *Result) test(model, field []float64) {
	if r.N < 2 {
		r.Warnings.Add("too_few_for_chi_square", "", "There are too few pairs for chi-square: {n}, where it needs 2.", values{"n": r.N})
		return
	}
	x2, defined := chiSquare(model, field, r.DivideByModel).Get()
	if !defined {
		r.Warnings.Add("chi_square_divides_by_zero", "", "There is no chi-square, since it would divide by a value of 0 or less.", nil)
		return
	}
	distribution := distuv.ChiSquared{K: float64(r.N - 1)}
	critical := distribution.Quantile(0.95)
	r.ChiSquare = &ChiSquare{X2: x2, DF: r.N - 1, Critical: critical, P: distribution.Survival(x2), Differs: x2 > critical}
	r.Warnings.Add("chi_square_is_an_index", "", "Chi-square is made for counts, and here it changes with the unit; judge by the bias and the errors.", nil)
}

// chiSquare is the sum of (model - field)² over one of the two.
func chiSquare(model, field []float64, byModel bool) analysis.Value {
	observed, expected := model, field
	if byModel {
		observed, expected = field, model
	}
	for _, divisor := range expected {
		if divisor < smallest {
			return analysis.Value{}
		}
	}
	return analysis.Defined(stat.ChiSquare(observed, expected))
}

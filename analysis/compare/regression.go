package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// Fit is a least-squares curve of field on model, y = A + B x + C x². C is 0 for a line.
type Fit struct {
	A float64 `json:"a"`
	B float64 `json:"b"`
	C float64 `json:"c"`
	// From and To bound the model values fitted. The curve says nothing outside them.
	From float64 `json:"from"`
	To   float64 `json:"to"`

	// These are undefined if the field values are all the same.
	R          analysis.Value `json:"r"`  // signed for a line
	R2         analysis.Value `json:"r2"` // the share of variance explained
	AdjustedR2 analysis.Value `json:"adj_r2"`
	Strength   string         `json:"strength,omitempty"` // of R: good, fairly good, doubtful or poor
}

// At is the field value that the curve gives for a model value.
func (f Fit) At(model float64) float64 { return f.A + (f.B+f.C*model)*model }

func (r *Result) regress(model, field []float64) {
	r.Linear, r.Quadratic = fit(model, field, 2), fit(model, field, 3)
	counts := values{"n": r.N, "distinct": distinct(model)}
	switch {
	case r.Linear == nil:
		r.Warnings.Add("too_few_for_line", "", "There are too few pairs for a regression: {n}, with {distinct} distinct model values, where a line needs 3 with 2.", counts)
		return
	case r.Quadratic == nil:
		r.Warnings.Add("too_few_for_quadratic", "", "There are too few pairs for a quadratic: {n}, with {distinct} distinct model values, where it needs 4 with 3.", counts)
	case r.Linear.R.IsDefined() && r.Quadratic.AdjustedR2.Or(0) <= r.Linear.AdjustedR2.Or(0):
		r.Warnings.Add("line_is_enough", "", "An extra term always raises r2; by adjusted r2 the quadratic is no better than the line.", nil)
	}
	if !r.Linear.R.IsDefined() {
		r.Warnings.Add("constant_field", "", "The field values are all the same, so there is no correlation.", nil)
	} else if r.N < fewPairs {
		r.Warnings.Add("few_pairs", "", "With only {n} pairs, a high correlation can come by chance.", values{"n": r.N})
	}
}

// fit returns the polynomial of 2 or 3 terms, or nil if the points cannot support it.
func fit(x, y []float64, terms int) *Fit {
	n := len(x)
	if n <= terms || distinct(x) < terms {
		return nil
	}
	// In standard scores the powers of x stay well conditioned, whatever the unit.
	mean, spread := stat.MeanStdDev(x, nil)
	powers := mat.NewDense(n, terms, nil)
	powers.Apply(func(row, power int, _ float64) float64 { return math.Pow((x[row]-mean)/spread, float64(power)) }, powers)
	var solved, fitted mat.VecDense
	if err := solved.SolveVec(powers, mat.NewVecDense(n, y)); err != nil {
		return nil
	}
	var p [3]float64
	copy(p[:], solved.RawVector().Data)
	b, c := p[1]/spread, p[2]/(spread*spread)
	f := &Fit{A: p[0] - b*mean + c*mean*mean, B: b - 2*c*mean, C: c, From: slices.Min(x), To: slices.Max(x)}
	if distinct(y) == 1 {
		return f
	}
	fitted.MulVec(powers, &solved)
	r2 := max(0, stat.RSquaredFrom(fitted.RawVector().Data, y, nil))
	r := math.Sqrt(r2)
	if terms == 2 {
		r = math.Copysign(r, f.B)
	}
	f.R, f.R2, f.Strength = analysis.Defined(r), analysis.Defined(r2), strength(r)
	f.AdjustedR2 = analysis.Defined(1 - (1-r2)*float64(n-1)/float64(n-terms))
	return f
}

// distinct counts the values that differ by more than rounding.
func distinct(numbers []float64) int {
	same := func(a, b float64) bool { return math.Abs(a-b) <= smallest*max(1, math.Abs(a)) }
	return len(slices.CompactFunc(slices.Sorted(slices.Values(numbers)), same))
}

// strength words r on the scale of Susanto and Wirananda (2003). A model that falls as the field rises is poor.
func strength(r float64) string {
	switch {
	case r >= 0.7:
		return "good"
	case r >= 0.5:
		return "fairly good"
	case r >= 0.25:
		return "doubtful"
	default:
		return "poor"
	}
}

package counter

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cacah/analysis"
	"cacah/tracker"
)

// batches sums values by batchSeconds. Vehicles that travel together are alike, so a confidence interval that took
// them for independent would be far too narrow; batches about a signal cycle long are nearly independent.
type batches []float64

const batchSeconds = 90

func (b *batches) add(elapsed, value float64) {
	index := int(elapsed / batchSeconds)
	*b = append(*b, make([]float64, max(0, index+1-len(*b)))...)
	(*b)[index] += value
}

// ratioOf estimates sum(amounts) / sum(bases), taking each pair with a base as one observation.
func ratioOf(amounts, bases []float64) Estimate {
	ratio := floats.Sum(amounts) / floats.Sum(bases)
	var n, squares float64
	for i, base := range bases {
		if base > 0 {
			n++
			squares += (amounts[i] - ratio*base) * (amounts[i] - ratio*base)
		}
	}
	estimate := Estimate{Mean: analysis.Defined(ratio), N: int(n)}
	if n > 1 {
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
		margin := t * math.Sqrt(squares*n/(n-1)) / floats.Sum(bases)
		estimate.Low, estimate.High = analysis.Defined(max(0, ratio-margin)), analysis.Defined(ratio+margin)
	}
	return estimate
}

func spreadOf(values []float64) Spread {
	if len(values) == 0 {
		return Spread{}
	}
	return Spread{
		Mean: analysis.Defined(stat.Mean(values, nil)),
		P95:  analysis.Defined(percentile(values, 0.95)),
		Max:  analysis.Defined(slices.Max(values)),
	}
}

// percentile interpolates at index p (n - 1) of the sorted values, as spreadsheets do. It is NaN for no values.
func percentile(values []float64, p float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	whole, part := math.Modf(p * float64(len(sorted)-1))
	below := int(whole)
	return sorted[below] + part*(sorted[min(below+1, len(sorted)-1)]-sorted[below])
}

// between returns the items, sorted by time, from start up to but not including end.
func between[T any](items []T, start, end float64, time func(T) float64) []T {
	from := func(at float64) int {
		return sort.Search(len(items), func(i int) bool { return time(items[i]) >= at })
	}
	return items[from(start):max(from(start), from(end))]
}

// tally adds amount to a class. A vehicle of unknown class is taken for a light one.
func tally(flow *analysis.Flow, class tracker.Class, amount float64) {
	switch class {
	case tracker.MC:
		flow.MC += amount
	case tracker.HV:
		flow.HV += amount
	case tracker.UM:
		flow.UM += amount
	default:
		flow.LV += amount
	}
}

func vehiclesIn(flow analysis.Flow) float64 { return flow.Motorised() + flow.UM }

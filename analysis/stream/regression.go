package stream

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"cacah/analysis"
)

// Regression is the line Y = A + B·X by ordinary least squares.
type Regression struct {
	A   analysis.Value `json:"A"`
	B   analysis.Value `json:"B"`
	R   analysis.Value `json:"r"`
	R2  analysis.Value `json:"r2"`
	Sxx analysis.Value `json:"Sxx"`
	Syy analysis.Value `json:"Syy"`

	// The test of B against zero, which a perfect fit leaves undefined.
	StandardError analysis.Value `json:"se_B"`
	T             analysis.Value `json:"t"`
	F             analysis.Value `json:"F"`
	P             analysis.Value `json:"p"` // two-sided
	// DurbinWatson well below 2 shows that successive points are not independent, so that P is too small.
	DurbinWatson analysis.Value `json:"durbin_watson"`
}

// Sums are the column totals of a regression worked by hand.
type Sums struct {
	N  float64 `json:"n"`
	X  float64 `json:"sum_x"`
	Y  float64 `json:"sum_y"`
	XY float64 `json:"sum_xy"`
	XX float64 `json:"sum_xx"`
	YY float64 `json:"sum_yy"`
}

// Regression gives all but DurbinWatson, which needs the points.
func (s Sums) Regression() Regression {
	if s.N < 1 {
		return Regression{}
	}
	return fromMoments(s.N, s.X/s.N, s.Y/s.N, s.XX-s.X*s.X/s.N, s.YY-s.Y*s.Y/s.N, s.XY-s.X*s.Y/s.N)
}

func fromMoments(n, meanX, meanY, sxx, syy, sxy float64) Regression {
	const rounding = 1e-13 // of Syy: a smaller sum of squared errors is a perfect fit
	slope, r := sxy/sxx, min(max(sxy/math.Sqrt(sxx*syy), -1), 1)
	line := Regression{
		A: analysis.Defined(meanY - slope*meanX), B: analysis.Defined(slope),
		R: analysis.Defined(r), R2: analysis.Defined(r * r), Sxx: analysis.Defined(sxx), Syy: analysis.Defined(syy),
	}
	if sse := syy - slope*sxy; sse > rounding*syy && n > 2 && sxx > 0 {
		standardError := math.Sqrt(sse / (n - 2) / sxx)
		t := slope / standardError
		line.StandardError, line.T, line.F = analysis.Defined(standardError), analysis.Defined(t), analysis.Defined(t*t)
		line.P = analysis.Defined(2 * distuv.StudentsT{Sigma: 1, Nu: n - 2}.Survival(math.Abs(t)))
	}
	return line
}

// regress takes two or more points in order of time.
func regress(xs, ys []float64) Regression {
	n := float64(len(xs))
	meanX, varianceX := stat.MeanVariance(xs, nil)
	meanY, varianceY := stat.MeanVariance(ys, nil)
	covariance := stat.Covariance(xs, ys, nil)
	if !varies(ys) { // else rounding would give a level line a slope
		varianceY, covariance = 0, 0
	}
	line := fromMoments(n, meanX, meanY, (n-1)*varianceX, (n-1)*varianceY, (n-1)*covariance)
	if line.T.IsDefined() {
		errs := make([]float64, len(xs))
		for i := range errs {
			errs[i] = ys[i] - line.A.Or(0) - line.B.Or(0)*xs[i]
		}
		ratio := floats.Distance(errs[1:], errs[:len(errs)-1], 2) / floats.Norm(errs, 2)
		line.DurbinWatson = analysis.Defined(ratio * ratio)
	}
	return line
}

// varies reports whether the values differ by more than rounding.
func varies(values []float64) bool {
	return floats.Max(values)-floats.Min(values) > 1e-12*floats.Norm(values, math.Inf(1))
}

func mapped(values []float64, change func(float64) float64) []float64 {
	changed := make([]float64, len(values))
	for i, value := range values {
		changed[i] = change(value)
	}
	return changed
}

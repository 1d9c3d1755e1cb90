package stream

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// Form is the shape of a trend line.
type Form string

// The forms.
const (
	Linear      Form = "linear"      // y = c0 + c1·x
	Logarithmic Form = "logarithmic" // y = c0 + c1·ln x
	Exponential Form = "exponential" // y = c0·exp(c1·x), with the fit and r2 on ln y
	Quadratic   Form = "quadratic"   // y = c0 + c1·x + c2·x²
)

// Variable is a measure of an interval. Flow and density are in smp.
type Variable string

// The variables.
const (
	Speed   Variable = "speed"
	Flow    Variable = "flow"
	Density Variable = "density"
	MCShare Variable = "mc_share"
)

func (v Variable) of(m Measures) (float64, bool) {
	switch v {
	case Speed:
		return m.Speed.Get()
	case Flow:
		return m.FlowSmp, true
	case Density:
		return m.DensitySmp.Get()
	default:
		return m.MCShare.Get()
	}
}

// Trend is a curve that describes the points and, unlike a Fit, implies no capacity.
// Its numbers are undefined if the points are too few or too alike for the form.
type Trend struct {
	Form Form           `json:"form"`
	X    Variable       `json:"x"`
	Y    Variable       `json:"y"`
	N    int            `json:"n"`
	C0   analysis.Value `json:"c0"`
	C1   analysis.Value `json:"c1"`
	C2   analysis.Value `json:"c2"`
	R2   analysis.Value `json:"r2"`
	T    analysis.Value `json:"t"` // of c1; not for a quadratic
	P    analysis.Value `json:"p"`
}

// Fit draws y against x through the intervals that have both, and a positive value wherever a logarithm is taken.
func (f Form) Fit(intervals []Measures, x, y Variable) (Trend, error) {
	if err := cmp.Or(
		analysis.OneOf("form", f, Linear, Logarithmic, Exponential, Quadratic),
		analysis.OneOf("x", x, Speed, Flow, Density, MCShare),
		analysis.OneOf("y", y, Speed, Flow, Density, MCShare),
	); err != nil {
		return Trend{}, err
	}
	return f.fit(intervals, x, y), nil
}

func (f Form) fit(intervals []Measures, x, y Variable) Trend {
	var xs, ys []float64
	for _, interval := range intervals {
		across, hasX := x.of(interval)
		up, hasY := y.of(interval)
		if f == Logarithmic {
			across, hasX = math.Log(across), across > 0
		}
		if f == Exponential {
			up, hasY = math.Log(up), up > 0
		}
		if hasX && hasY {
			xs, ys = append(xs, across), append(ys, up)
		}
	}
	trend := Trend{Form: f, X: x, Y: y, N: len(xs)}
	switch {
	case trend.N < fewestPoints || !varies(xs):
	case f == Quadratic:
		trend.fitParabola(xs, ys)
	default:
		line := regress(xs, ys)
		trend.C0, trend.C1, trend.R2, trend.T, trend.P = line.A, line.B, line.R2, line.T, line.P
		if f == Exponential {
			trend.C0 = analysis.Defined(math.Exp(line.A.Or(0)))
		}
	}
	return trend
}

// fitParabola works in standard scores of x, where a bad condition number means too few distinct values and
// not merely large ones.
func (t *Trend) fitParabola(xs, ys []float64) {
	const worstCondition = 1e10
	mean, spread := stat.MeanStdDev(xs, nil)
	powers := mat.NewDense(len(xs), 3, nil)
	for i, x := range xs {
		z := (x - mean) / spread
		powers.SetRow(i, []float64{1, z, z * z})
	}
	var qr mat.QR
	var c, modelled mat.VecDense
	qr.Factorize(powers)
	if qr.Cond() > worstCondition || qr.SolveVecTo(&c, false, mat.NewVecDense(len(ys), ys)) != nil {
		return
	}
	c0, c1, c2 := c.AtVec(0), c.AtVec(1)/spread, c.AtVec(2)/(spread*spread)
	t.C0, t.C1, t.C2 = analysis.Defined(c0-c1*mean+c2*mean*mean), analysis.Defined(c1-2*c2*mean), analysis.Defined(c2)
	if varies(ys) {
		modelled.MulVec(powers, &c)
		t.R2 = analysis.Defined(stat.RSquaredFrom(modelled.RawVector().Data, ys, nil))
	}
}

// bestTrend is the form with the highest r2; the simpler wins a tie.
func bestTrend(intervals []Measures, x, y Variable) Trend {
	const tie = 1e-12
	best := Linear.fit(intervals, x, y)
	for _, form := range []Form{Logarithmic, Exponential, Quadratic} {
		if trend := form.fit(intervals, x, y); trend.R2.Or(0) > best.R2.Or(0)+tie {
			best = trend
		}
	}
	return best
}

package stream

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// Model names a relation between speed u and density k.
type Model string

// The models.
const (
	Greenshields Model = "greenshields" // u = uf·(1 − k/kj), fitted as u on k
	Greenberg    Model = "greenberg"    // u = um·ln(kj/k), fitted as u on ln k
	Underwood    Model = "underwood"    // u = uf·exp(−k/km), fitted as ln u on k
)

// Status tells whether a fit has parameters, and if not, why.
type Status string

// The outcomes of a fit.
const (
	OK              Status = "ok"
	TooFewPoints    Status = "too_few_points"
	NoDensitySpread Status = "no_density_spread"
	NonDecreasing   Status = "non_decreasing" // speed does not fall as density rises
)

const (
	fewestPoints = 3
	weakFitBelow = 0.5
)

// Point is the density and the space-mean speed of one interval.
type Point struct{ Density, Speed analysis.Value }

// Fit is a model fitted to a survey. Its parameters are undefined unless Status is OK.
type Fit struct {
	Model      Model      `json:"model"`
	Status     Status     `json:"status"`
	N          int        `json:"n"`
	Regression Regression `json:"regression"` // on the model's own scale

	FreeSpeed       analysis.Value `json:"free_speed"`  // Greenberg has none
	JamDensity      analysis.Value `json:"jam_density"` // Underwood has none
	CriticalDensity analysis.Value `json:"critical_density"`
	CriticalSpeed   analysis.Value `json:"critical_speed"`
	Capacity        analysis.Value `json:"capacity"`

	// R2Speed and RMSE measure errors of speed itself, so that unlike Regression.R2 they compare across models.
	R2Speed      analysis.Value `json:"r2_speed"`
	RMSE         analysis.Value `json:"rmse_kmh"`
	Weak         bool           `json:"weak_fit"`
	Extrapolated bool           `json:"capacity_extrapolated"` // no point is as dense as CriticalDensity
}

// Fit fits the model to points in order of time. A point whose density or speed is missing or not positive is left out.
func (m Model) Fit(points []Point) (Fit, error) {
	if err := analysis.OneOf("model", m, Greenshields, Greenberg, Underwood); err != nil {
		return Fit{}, err
	}
	var densities, speeds []float64
	for _, point := range points {
		if density, speed := point.Density.Or(0), point.Speed.Or(0); density > 0 && speed > 0 {
			densities, speeds = append(densities, density), append(speeds, speed)
		}
	}
	fit := Fit{Model: m, N: len(speeds)}
	switch {
	case fit.N < fewestPoints:
		fit.Status = TooFewPoints
	case !varies(densities):
		fit.Status = NoDensitySpread
	default:
		fit.Status, fit.Regression = NonDecreasing, regress(m.straighten(densities, speeds))
	}
	if fit.Regression.B.Or(0) < 0 {
		fit.Status = OK
		fit.deriveParameters()
		fit.judge(densities, speeds)
	}
	return fit, nil
}

// straighten gives the X and Y in which the model is a straight line.
func (m Model) straighten(densities, speeds []float64) (xs, ys []float64) {
	switch m {
	case Greenberg:
		return mapped(densities, math.Log), speeds
	case Underwood:
		return densities, mapped(speeds, math.Log)
	default:
		return densities, speeds
	}
}

func (f *Fit) deriveParameters() {
	a, b, none := f.Regression.A.Or(0), f.Regression.B.Or(0), math.Inf(1)
	var free, jam, density, speed float64
	switch f.Model {
	case Greenshields:
		free, jam = a, -a/b
		density, speed = jam/2, free/2
	case Greenberg:
		free, jam = none, math.Exp(-a/b)
		density, speed = jam/math.E, -b
	case Underwood:
		free, jam = math.Exp(a), none
		density, speed = -1/b, free/math.E
	}
	f.FreeSpeed, f.JamDensity = analysis.Defined(free), analysis.Defined(jam)
	f.CriticalDensity, f.CriticalSpeed = analysis.Defined(density), analysis.Defined(speed)
	f.Capacity = analysis.Defined(density * speed)
}

func (f *Fit) judge(densities, speeds []float64) {
	modelled := mapped(densities, func(density float64) float64 { return f.SpeedAt(density).Or(math.NaN()) })
	f.R2Speed = analysis.Defined(stat.RSquaredFrom(modelled, speeds, nil))
	f.RMSE = analysis.Defined(floats.Distance(modelled, speeds, 2) / math.Sqrt(float64(f.N)))
	f.Weak = f.R2Speed.Or(0) < weakFitBelow
	f.Extrapolated = f.CriticalDensity.Or(math.Inf(1)) > floats.Max(densities)
}

// SpeedAt is the model's speed at a density. It is negative beyond the jam density. Times the density, it is the flow.
func (f Fit) SpeedAt(density float64) analysis.Value {
	a, b := f.Regression.A.Or(0), f.Regression.B.Or(0)
	switch {
	case f.Status != OK:
		return analysis.Value{}
	case f.Model == Greenberg:
		return analysis.Defined(a + b*math.Log(density))
	case f.Model == Underwood:
		return analysis.Defined(math.Exp(a + b*density))
	default:
		return analysis.Defined(a + b*density)
	}
}

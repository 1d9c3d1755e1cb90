package signalised

import "cacah/analysis"

// Limit is the highest degree of saturation that the manuals accept in a design.
const Limit = 0.85

const (
	manualK       = 600  // smp per hour of green and metre of width
	shortestGreen = 10   // s
	freeLaneWidth = 2    // m; from this width on, a turn on red passes the queue
	chartTurns    = 250  // smp/h; the heaviest right turn in the charts of opposed So
	lastBits      = 1e-9 // keeps the noise of floating point from crossing a threshold
)

// profile is all that differs between the editions.
type profile struct {
	protectedMC   float64 // emp
	normalGreen   float64 // s, for Fp in a design; 0 if not established
	umInTotal     bool    // pUM divides by all vehicles, not by motor vehicles
	meanQueue     bool    // QL comes from NQ, and there is no NQmax
	crossingTime  bool    // the time to walk across is a candidate for all-red
	opposedCharts bool    // the charts of opposed So are known to be those of 1997
}

var profiles = map[analysis.Edition]profile{
	analysis.MKJI1997: {protectedMC: 0.2, normalGreen: 26, opposedCharts: true},
	analysis.PKJI2014: {protectedMC: 0.15, umInTotal: true, meanQueue: true, crossingTime: true},
	analysis.PKJI2023: {protectedMC: 0.15, normalGreen: 27, crossingTime: true, opposedCharts: true},
}

// cityFactors is Fcs by analysis.CityClass.
var cityFactors = [5]float64{0.82, 0.83, 0.94, 1.00, 1.05}

type frictionRow struct {
	environment analysis.Environment
	friction    analysis.Friction
	kind        Type
}

var frictionColumns = []float64{0, 0.05, 0.10, 0.15, 0.20, 0.25} // pUM

// frictionFactors is Fsf. The manuals print 0.99 for RES, high, P at 0.15, in a falling row; 0.89 is used.
var frictionFactors = map[frictionRow][]float64{
	{analysis.Commercial, analysis.HighFriction, Opposed}:      {0.93, 0.88, 0.84, 0.79, 0.74, 0.70},
	{analysis.Commercial, analysis.HighFriction, Protected}:    {0.93, 0.91, 0.88, 0.87, 0.85, 0.81},
	{analysis.Commercial, analysis.MediumFriction, Opposed}:    {0.94, 0.89, 0.85, 0.80, 0.75, 0.71},
	{analysis.Commercial, analysis.MediumFriction, Protected}:  {0.94, 0.92, 0.89, 0.88, 0.86, 0.82},
	{analysis.Commercial, analysis.LowFriction, Opposed}:       {0.95, 0.90, 0.86, 0.81, 0.76, 0.72},
	{analysis.Commercial, analysis.LowFriction, Protected}:     {0.95, 0.93, 0.90, 0.89, 0.87, 0.83},
	{analysis.Residential, analysis.HighFriction, Opposed}:     {0.96, 0.91, 0.86, 0.81, 0.78, 0.72},
	{analysis.Residential, analysis.HighFriction, Protected}:   {0.96, 0.94, 0.92, 0.89, 0.86, 0.84},
	{analysis.Residential, analysis.MediumFriction, Opposed}:   {0.97, 0.92, 0.87, 0.82, 0.79, 0.73},
	{analysis.Residential, analysis.MediumFriction, Protected}: {0.97, 0.95, 0.93, 0.90, 0.87, 0.85},
	{analysis.Residential, analysis.LowFriction, Opposed}:      {0.98, 0.93, 0.88, 0.83, 0.80, 0.74},
	{analysis.Residential, analysis.LowFriction, Protected}:    {0.98, 0.96, 0.94, 0.91, 0.88, 0.86},
	{analysis.RestrictedAccess, "", Opposed}:                   {1.00, 0.95, 0.90, 0.85, 0.80, 0.75},
	{analysis.RestrictedAccess, "", Protected}:                 {1.00, 0.98, 0.95, 0.93, 0.90, 0.88},
}

// advisedCycles is the range of the cycle, in seconds, by number of phases.
var advisedCycles = map[int]struct{ shortest, longest float64 }{2: {40, 80}, 3: {50, 100}, 4: {80, 130}}

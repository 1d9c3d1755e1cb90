// Package uncontrolled holds the tables that MKJI 1997 prints alike for unsignalised junctions (chapter 3) and for
// weaving sections and roundabouts (chapter 4).
package uncontrolled

import (
	"cmp"
	"fmt"
	"math"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/lookup"
)

// Emp holds the passenger car equivalents of both chapters.
var Emp = analysis.Emp{LV: 1, HV: 1.3, MC: 0.5}

// Site is what the city and roadside factors depend on.
type Site struct {
	CityMillions float64
	Environment  analysis.Environment
	Friction     analysis.Friction // of no account under restricted access
	Frsu         float64           // replaces the table if not zero
	EmpUM        float64           // replaces the table's one smp per unmotorised vehicle if not zero
}

// Validate names the first field that is missing or out of range.
func (s Site) Validate() error {
	friction := analysis.OneOf("side_friction", s.Friction, analysis.HighFriction, analysis.MediumFriction, analysis.LowFriction)
	if s.Environment == analysis.RestrictedAccess && s.Friction == "" {
		friction = nil
	}
	return cmp.Or(
		caveat.ValidCity(s.CityMillions),
		analysis.OneOf("environment", s.Environment, analysis.Commercial, analysis.Residential, analysis.RestrictedAccess),
		friction, caveat.Optional("Frsu", s.Frsu, 0.1, 2), caveat.Optional("emp_UM", s.EmpUM, 0.01, 10))
}

// CityFactor is Fcs. The signalised and segment chapters have other values.
func (s Site) CityFactor() float64 {
	return [...]float64{0.82, 0.88, 0.94, 1.00, 1.05}[lookup.CityClass(s.CityMillions)]
}

var (
	unmotorisedColumns = []float64{0, 0.05, 0.10, 0.15, 0.20, 0.25}
	restrictedRow      = []float64{1.00, 0.95, 0.90, 0.85, 0.80, 0.75}
	roadsideRows       = map[analysis.Environment]map[analysis.Friction][]float64{
		analysis.Commercial: {
			analysis.HighFriction:   {0.93, 0.88, 0.84, 0.79, 0.74, 0.70},
			analysis.MediumFriction: {0.94, 0.89, 0.85, 0.80, 0.75, 0.70},
			analysis.LowFriction:    {0.95, 0.90, 0.86, 0.81, 0.76, 0.71},
		},
		analysis.Residential: {
			analysis.HighFriction:   {0.96, 0.91, 0.86, 0.82, 0.77, 0.72},
			analysis.MediumFriction: {0.97, 0.92, 0.87, 0.82, 0.77, 0.73},
			analysis.LowFriction:    {0.98, 0.93, 0.88, 0.83, 0.78, 0.74},
		},
	}
)

// RoadsideFactor is Frsu, for the road environment, side friction and the unmotorised share of the entering flow.
func (s Site) RoadsideFactor(entering analysis.Flow, warn *caveat.List) (float64, error) {
	row := restrictedRow
	if s.Environment != analysis.RestrictedAccess {
		row = roadsideRows[s.Environment][s.Friction]
	}
	var pUM float64
	if entering.UM > 0 {
		pUM = UnmotorisedRatio(entering).Or(math.Inf(1))
	}
	factor := lookup.Interpolate(pUM, unmotorisedColumns, row)
	if s.EmpUM != 0 && s.Frsu == 0 {
		factor = row[0] * (1 - pUM*warn.Override("emp UM", s.EmpUM, 1))
		if factor < 0.01 {
			return 0, fmt.Errorf("emp_UM: at %v smp each, the unmotorised vehicles leave no capacity; lower it, or leave it out to use the table", s.EmpUM)
		}
	}
	return warn.Override("Frsu", s.Frsu, factor), nil
}

// UnmotorisedRatio is pUM: unmotorised over motor vehicles, counted in vehicles.
func UnmotorisedRatio(flow analysis.Flow) analysis.Value {
	return analysis.Defined(flow.UM / flow.Motorised())
}

// Mix is the traffic composition on which a method was calibrated: classes in per cent of motor vehicles, and pUM.
type Mix struct{ LV, HV, MC, PUM caveat.Range }

// Check warns of each share of the flow that lies outside the mix.
func (m Mix) Check(flow analysis.Flow, warn *caveat.List) {
	motorised := flow.Motorised()
	if pUM, defined := UnmotorisedRatio(flow).Get(); defined {
		warn.Calibrated("", "LV %", 100*flow.LV/motorised, m.LV)
		warn.Calibrated("", "HV %", 100*flow.HV/motorised, m.HV)
		warn.Calibrated("", "MC %", 100*flow.MC/motorised, m.MC)
		warn.Calibrated("", "pUM", pUM, m.PUM)
	}
}

package segment

import (
	"cmp"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/lookup"
)

// Friction is the side friction class, SFC.
type Friction string

// The side friction classes, with the roadside that is typical of each.
const (
	VeryLow  Friction = "VL" // housing behind a frontage road
	Low      Friction = "L"  // housing with some public transport
	Medium   Friction = "M"  // industry and a few shops
	High     Friction = "H"  // busy commercial frontage
	VeryHigh Friction = "VH" // commercial with a street market
)

var frictionClasses = []Friction{VeryLow, Low, Medium, High, VeryHigh}

// Events counts side friction in an hour along 200 m, both sides together.
type Events struct {
	PED float64 `json:"PED"` // pedestrians in or across the road
	PSV float64 `json:"PSV"` // vehicles that park or stop
	EEV float64 `json:"EEV"` // vehicles that enter or leave roadside land
	SMV float64 `json:"SMV"` // slow vehicles: a flow, so not scaled to the length
}

func (e Events) validate() error {
	const most = 1e6
	return cmp.Or(
		analysis.Within("PED", e.PED, 0, most), analysis.Within("PSV", e.PSV, 0, most),
		analysis.Within("EEV", e.EEV, 0, most), analysis.Within("SMV", e.SMV, 0, most))
}

// weighted is the weighted frequency of form UR-2.
func (e Events) weighted() float64 { return 0.5*e.PED + 1.0*e.PSV + 0.7*e.EEV + 0.4*e.SMV }

func (e Events) class() Friction {
	for i, end := range []float64{100, 300, 500, 900} {
		if e.weighted() < end-caveat.Slack {
			return frictionClasses[i]
		}
	}
	return VeryHigh
}

// frictionTable has a row for each class from VL to VH and a column for each of edgeWidths.
type frictionTable map[Edge][5][4]float64

var edgeWidths = []float64{0.5, 1.0, 1.5, 2.0}

// frictionFactor is FFVsf or FCsf, according to the table.
func (r Road) frictionFactor(table frictionTable) float64 {
	row := table[r.Edge][slices.Index(frictionClasses, r.Friction)]
	factor := lookup.Interpolate(r.EdgeWidth, edgeWidths, row[:])
	if r.Type == Divided && r.Lanes >= 3 {
		return 1 - 0.8*(1-factor) // the six-lane rule
	}
	return factor
}

// FFVsf, the side friction factor of free-flow speed.
var (
	dividedSpeedFriction = frictionTable{
		Shoulder: {
			{1.02, 1.03, 1.03, 1.04},
			{0.98, 1.00, 1.02, 1.03},
			{0.94, 0.97, 1.00, 1.02},
			{0.89, 0.93, 0.96, 0.99},
			{0.84, 0.88, 0.92, 0.96},
		},
		Kerb: {
			{1.00, 1.01, 1.01, 1.02},
			{0.97, 0.98, 0.99, 1.00},
			{0.93, 0.95, 0.97, 0.99},
			{0.87, 0.90, 0.93, 0.96},
			{0.81, 0.85, 0.88, 0.92},
		},
	}
	fourLaneSpeedFriction = frictionTable{
		Shoulder: {
			{1.02, 1.03, 1.03, 1.04},
			{0.98, 1.00, 1.02, 1.03},
			{0.93, 0.96, 0.99, 1.02},
			{0.87, 0.91, 0.94, 0.98},
			{0.80, 0.86, 0.90, 0.95},
		},
		Kerb: {
			{1.00, 1.01, 1.01, 1.02},
			{0.96, 0.98, 0.99, 1.00},
			{0.91, 0.93, 0.96, 0.98},
			{0.84, 0.87, 0.90, 0.94},
			{0.77, 0.81, 0.85, 0.90},
		},
	}
	twoLaneSpeedFriction = frictionTable{
		Shoulder: {
			{1.00, 1.01, 1.01, 1.01},
			{0.96, 0.98, 0.99, 1.00},
			{0.90, 0.93, 0.96, 0.99},
			{0.82, 0.86, 0.90, 0.95},
			{0.73, 0.79, 0.85, 0.91},
		},
		Kerb: {
			{0.98, 0.99, 0.99, 1.00},
			{0.93, 0.95, 0.96, 0.98},
			{0.87, 0.89, 0.92, 0.95},
			{0.78, 0.81, 0.84, 0.88},
			{0.68, 0.72, 0.77, 0.82},
		},
	}
)

// FCsf, the side friction factor of capacity.
var (
	dividedCapacityFriction = frictionTable{
		Shoulder: {
			{0.96, 0.98, 1.01, 1.03},
			{0.94, 0.97, 1.00, 1.02},
			{0.92, 0.95, 0.98, 1.00},
			{0.88, 0.92, 0.95, 0.98},
			{0.84, 0.88, 0.92, 0.96},
		},
		Kerb: {
			{0.95, 0.97, 0.99, 1.01},
			{0.94, 0.96, 0.98, 1.00},
			{0.91, 0.93, 0.95, 0.98},
			{0.86, 0.89, 0.92, 0.95},
			{0.81, 0.85, 0.88, 0.92},
		},
	}
	fourLaneCapacityFriction = frictionTable{
		Shoulder: {
			{0.96, 0.99, 1.01, 1.03},
			{0.94, 0.97, 1.00, 1.02},
			{0.92, 0.95, 0.98, 1.00},
			{0.87, 0.91, 0.94, 0.98},
			{0.80, 0.86, 0.90, 0.95},
		},
		Kerb: {
			{0.95, 0.97, 0.99, 1.01},
			{0.93, 0.95, 0.97, 1.00},
			{0.90, 0.92, 0.95, 0.97},
			{0.84, 0.87, 0.90, 0.93},
			{0.77, 0.81, 0.85, 0.90},
		},
	}
	twoLaneCapacityFriction = frictionTable{
		Shoulder: {
			{0.94, 0.96, 0.99, 1.01},
			{0.92, 0.94, 0.97, 1.00},
			{0.89, 0.92, 0.95, 0.98},
			{0.82, 0.86, 0.90, 0.95},
			{0.73, 0.79, 0.85, 0.91},
		},
		Kerb: {
			{0.93, 0.95, 0.97, 0.99},
			{0.90, 0.92, 0.95, 0.97},
			{0.86, 0.88, 0.91, 0.94},
			{0.78, 0.81, 0.84, 0.88},
			{0.68, 0.72, 0.77, 0.82},
		},
	}
)

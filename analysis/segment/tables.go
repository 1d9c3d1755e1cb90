package segment

import (
	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/lookup"
)

// editionRules holds all that differs between the editions.
type editionRules struct {
	laneCapacity        float64 // C0 per lane of a divided or one-way road
	twoLaneCapacity     float64 // C0 of a 2/2 road, both directions
	narrowSpeed         float64 // FV0 of 4/2 divided and 2/1 roads
	oneWaySpeedFriction frictionTable
	limit, localLimit   float64 // the DS at which to consider an upgrade
}

var editions = map[analysis.Edition]editionRules{
	analysis.MKJI1997: {
		laneCapacity: 1650, twoLaneCapacity: 2900, narrowSpeed: 57,
		oneWaySpeedFriction: twoLaneSpeedFriction, limit: 0.75, localLimit: 0.75,
	},
	analysis.PKJI2014: {
		laneCapacity: 1650, twoLaneCapacity: 2900, narrowSpeed: 57,
		oneWaySpeedFriction: twoLaneSpeedFriction, limit: 0.85, localLimit: 0.90,
	},
	analysis.PKJI2023: {
		laneCapacity: 1700, twoLaneCapacity: 2800, narrowSpeed: 61,
		oneWaySpeedFriction: dividedSpeedFriction, limit: 0.85, localLimit: 0.85,
	},
}

// curve is a table of one variable: its columns and a row of values.
type curve struct{ columns, values []float64 }

func (c curve) at(x float64) float64 { return lookup.Interpolate(x, c.columns, c.values) }

func (c curve) span() caveat.Range { return caveat.Span(c.columns[0], c.columns[len(c.columns)-1]) }

// FVw and FCw, by lane width, or by total width on a 2/2 road.
var (
	laneWidths            = []float64{3.00, 3.25, 3.50, 3.75, 4.00}
	laneSpeedWidth        = curve{laneWidths, []float64{-4, -2, 0, 2, 4}}
	laneCapacityWidth     = curve{laneWidths, []float64{0.92, 0.96, 1.00, 1.04, 1.08}}
	fourLaneCapacityWidth = curve{laneWidths, []float64{0.91, 0.95, 1.00, 1.05, 1.09}}

	totalWidths          = []float64{5, 6, 7, 8, 9, 10, 11}
	twoLaneSpeedWidth    = curve{totalWidths, []float64{-9.5, -3, 0, 3, 4, 6, 7}}
	twoLaneCapacityWidth = curve{totalWidths, []float64{0.56, 0.87, 1.00, 1.14, 1.25, 1.29, 1.34}}
)

// FCsp, by the heavier direction's per cent.
var (
	splits        = []float64{50, 55, 60, 65, 70}
	twoLaneSplit  = curve{splits, []float64{1.00, 0.97, 0.94, 0.91, 0.88}}
	fourLaneSplit = curve{splits, []float64{1.00, 0.985, 0.97, 0.955, 0.94}}
)

// FFVcs and FCcs, by analysis.CityClass.
var (
	speedCity    = [...]float64{0.90, 0.93, 0.95, 1.00, 1.03}
	capacityCity = [...]float64{0.86, 0.90, 0.94, 1.00, 1.04}
)

// V / FV by DS. The manuals print only charts; these are fitted to PKJI 2023 tables 11-2 to 11-4.
var (
	saturations         = []float64{0, 0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 1.0}
	twoLaneSpeedRatio   = curve{saturations, []float64{1.00, 0.92, 0.86, 0.79, 0.76, 0.73, 0.67, 0.58}}
	multilaneSpeedRatio = curve{saturations, []float64{1.00, 0.98, 0.94, 0.88, 0.85, 0.80, 0.74, 0.58}}
)

// tables gathers the rows that apply to one road.
type tables struct {
	baseSpeed    float64 // FV0 of light vehicles, km/h
	baseCapacity float64 // C0 of the carriageway, smp/h
	highFlow     float64 // the motor vehicles per hour from which the lower emp apply

	speedWidth, capacityWidth       curve
	speedFriction, capacityFriction frictionTable
	split                           curve // undivided roads only
	speedRatio                      curve
}

func (r Road) tables() tables {
	edition, lanes := editions[r.Edition], float64(r.Lanes)
	switch r.Type {
	case TwoLaneUndivided:
		return tables{
			baseSpeed: 44, baseCapacity: edition.twoLaneCapacity, highFlow: 1800,
			speedWidth: twoLaneSpeedWidth, capacityWidth: twoLaneCapacityWidth,
			speedFriction: twoLaneSpeedFriction, capacityFriction: twoLaneCapacityFriction,
			split: twoLaneSplit, speedRatio: twoLaneSpeedRatio,
		}
	case FourLaneUndivided:
		return tables{
			baseSpeed: 53, baseCapacity: 1500 * lanes, highFlow: 3700,
			speedWidth: laneSpeedWidth, capacityWidth: fourLaneCapacityWidth,
			speedFriction: fourLaneSpeedFriction, capacityFriction: fourLaneCapacityFriction,
			split: fourLaneSplit, speedRatio: multilaneSpeedRatio,
		}
	default:
		rows := tables{
			baseSpeed: edition.narrowSpeed, baseCapacity: edition.laneCapacity * lanes, highFlow: 1050 * lanes,
			speedWidth: laneSpeedWidth, capacityWidth: laneCapacityWidth,
			speedFriction: dividedSpeedFriction, capacityFriction: dividedCapacityFriction,
			speedRatio: multilaneSpeedRatio,
		}
		if r.Lanes >= 3 {
			rows.baseSpeed, rows.highFlow = 61, 1100*lanes
		}
		if r.Type == OneWay {
			rows.speedFriction, rows.capacityFriction = edition.oneWaySpeedFriction, twoLaneCapacityFriction
		}
		return rows
	}
}

// emp steps down at highFlow, so Q can fall as vehicles are added.
func (r Road) emp(highFlow float64) analysis.Emp {
	high := r.Flow.Motorised() >= highFlow-caveat.Slack
	narrow := r.Type == TwoLaneUndivided && r.Width <= 6
	switch {
	case narrow && high:
		return analysis.Emp{LV: 1, HV: 1.2, MC: 0.35}
	case narrow:
		return analysis.Emp{LV: 1, HV: 1.3, MC: 0.50}
	case high:
		return analysis.Emp{LV: 1, HV: 1.2, MC: 0.25}
	default:
		return analysis.Emp{LV: 1, HV: 1.3, MC: 0.40}
	}
}

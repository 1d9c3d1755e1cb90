// Package segment gives the free-flow speed, capacity, degree of saturation and travel speed of a straight, level
// urban road between junctions: MKJI 1997 chapter 5 (forms UR-1 to UR-3), PKJI 2014 and PKJI 2023 chapter 4.
package segment

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
)

// Type is the kind of carriageway.
type Type string

// The road types. An undivided road is analysed for both directions together, a divided one for each alone.
const (
	TwoLaneUndivided  Type = "2/2UD"
	FourLaneUndivided Type = "4/2UD" // MKJI 1997 only
	Divided           Type = "divided"
	OneWay            Type = "one_way"
)

// Edge is what borders the carriageway.
type Edge string

// The edges, each with its own side friction tables.
const (
	Shoulder Edge = "shoulder"
	Kerb     Edge = "kerb"
)

// Road is one carriageway in one hour. The zero value of an optional field means "not given".
type Road struct {
	Edition analysis.Edition `json:"edition,omitempty"`
	Type    Type             `json:"road_type"`
	Lanes   int              `json:"lanes"`   // of the analysed carriageway; optional on an undivided road
	Width   float64          `json:"width_m"` // of those lanes together, less parking
	Edge    Edge             `json:"edge"`
	// EdgeWidth is Wk, the mean distance from kerb to obstacle, or Ws, the effective shoulder: the mean of both
	// sides on an undivided road, and their sum on a divided or one-way carriageway.
	EdgeWidth    float64 `json:"edge_m"`
	LengthKm     float64 `json:"length_km,omitempty"` // optional, for the travel time
	CityMillions float64 `json:"city_millions"`

	// Side friction is either judged or counted.
	Friction Friction `json:"side_friction,omitempty"`
	Events   *Events  `json:"friction_events,omitempty"`

	// Traffic is given in vehicles or in smp. With neither, only free-flow speed and capacity are found.
	Flow *analysis.Flow `json:"flow_veh_h,omitempty"`
	Smp  *float64       `json:"flow_pcu_h,omitempty"`
	// SplitPct is the heavier direction's share of the motor vehicles on an undivided road, 50 to 100.
	SplitPct float64 `json:"split_pct,omitempty"`

	Emp      analysis.Emp `json:"emp,omitzero"`       // optional: HV or MC in place of the table's
	Function Function     `json:"function,omitempty"` // optional: sets the required grade and the PKJI 2014 limit
	Limit    float64      `json:"ds_limit,omitempty"` // optional: the design limit of DS in place of the edition's
	Bands    []float64    `json:"ds_bands,omitempty"` // optional: the DS at which grades A to E end
}

// Split is the SplitPct of an undivided road with these flows in its two directions; 50 without traffic.
func Split(one, other analysis.Flow) float64 {
	a, b := one.Motorised(), other.Motorised()
	if a+b == 0 {
		return 50
	}
	return 100 * (max(a, b) / (a + b))
}

// DesignHour turns annual average daily traffic (LHRT) into an hourly flow: k × daily, which PKJI 2023 also divides
// by a peak hour factor. Under MKJI 1997 a k of 0 stands for the manual's 0.09. Before 2023, phf must be 0.
func DesignHour(edition analysis.Edition, daily analysis.Flow, k, phf float64) (analysis.Flow, error) {
	edition, err := edition.Resolve()
	if edition == analysis.MKJI1997 && k == 0 {
		k = 0.09
	}
	if err := cmp.Or(err, daily.Validate(), analysis.Within("k", k, 0.01, 1)); err != nil {
		return analysis.Flow{}, err
	}
	if edition != analysis.PKJI2023 {
		if phf != 0 {
			return analysis.Flow{}, fmt.Errorf("phf: %s does not divide by a peak hour factor; leave it out", edition.Title())
		}
		return daily.Scale(k), nil
	}
	if err := analysis.Within("phf", phf, 0.25, 1); err != nil {
		return analysis.Flow{}, err
	}
	return daily.Scale(k / phf), nil
}

func (r Road) undivided() bool { return r.Type == TwoLaneUndivided || r.Type == FourLaneUndivided }

// resolve fills in the edition and the lanes that the type implies, and refuses what cannot be analysed.
func (r Road) resolve() (Road, error) {
	var err error
	if r.Edition, err = r.Edition.Resolve(); err != nil {
		return r, err
	}
	if r.Type == FourLaneUndivided && r.Edition != analysis.MKJI1997 {
		return r, fmt.Errorf("road_type: the factors of a 4/2 undivided road are not established for %s; use edition %s",
			r.Edition.Title(), analysis.MKJI1997)
	}
	if lanes, fixed := map[Type]int{TwoLaneUndivided: 2, FourLaneUndivided: 4}[r.Type]; fixed {
		if r.Lanes != 0 && r.Lanes != lanes {
			return r, fmt.Errorf("lanes: a %s road has %d lanes in all, not %d; change the lanes or the road_type", r.Type, lanes, r.Lanes)
		}
		r.Lanes = lanes
	}
	return r, cmp.Or(r.validateGeometry(), r.validateFriction(), r.validateTraffic(), r.validateGrading())
}

func (r Road) validateGeometry() error {
	return cmp.Or(
		analysis.OneOf("road_type", r.Type, TwoLaneUndivided, FourLaneUndivided, Divided, OneWay),
		analysis.Within("lanes", float64(r.Lanes), 1, 20),
		analysis.Within("width_m", r.Width, 0.1, 100),
		analysis.OneOf("edge", r.Edge, Shoulder, Kerb),
		analysis.Within("edge_m", r.EdgeWidth, 0, 100),
		caveat.Optional("length_km", r.LengthKm, 0.001, 100),
		caveat.ValidCity(r.CityMillions))
}

func (r Road) validateFriction() error {
	switch {
	case r.Events == nil:
		return analysis.OneOf("side_friction", r.Friction, frictionClasses...)
	case r.Friction != "":
		return errors.New("side_friction: the class follows from friction_events; give one or the other")
	default:
		return caveat.In("friction_events", r.Events.validate())
	}
}

func (r Road) validateTraffic() error {
	var flow error
	switch {
	case r.Flow != nil && r.Smp != nil:
		flow = errors.New("flow_pcu_h: the flow is also given in vehicles; give one or the other")
	case r.Flow != nil:
		flow = caveat.In("flow_veh_h", r.Flow.Validate())
	case r.Smp != nil:
		flow = analysis.Within("flow_pcu_h", *r.Smp, 0, 1e7)
	}
	return cmp.Or(flow, caveat.Optional("split_pct", r.SplitPct, 50, 100), caveat.ValidEmp(r.Emp))
}

func (r Road) validateGrading() error {
	if r.Function != "" {
		if err := analysis.OneOf("function", r.Function, slices.Sorted(maps.Keys(requiredGrades))...); err != nil {
			return err
		}
	}
	if len(r.Bands) != 0 && len(r.Bands) != len(customaryBands) {
		return fmt.Errorf("ds_bands: %d values given; give the five DS at which grades A to E end", len(r.Bands))
	}
	var previous float64
	for i, end := range r.Bands {
		if err := analysis.Within(fmt.Sprintf("ds_bands[%d]", i), end, previous, 2); err != nil {
			return err
		}
		previous = end
	}
	return caveat.Optional("ds_limit", r.Limit, 0.1, 1)
}

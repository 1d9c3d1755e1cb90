// Package roundabout analyses roundabouts and single weaving sections by MKJI 1997 chapter 4 (forms RWEAV and SWEAV)
// or PKJI 2023 chapter 7. For comparison it also applies the older British rotary formula and a gap-acceptance model
// to the same roundabout; only the degree of saturation is common to the three.
//
// Traffic keeps left and circulates clockwise.
package roundabout

import (
	"cmp"
	"fmt"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Conditions is what roundabouts and single sections have in common besides geometry and flows.
// The zero value of an optional field means "not given".
type Conditions struct {
	Edition      analysis.Edition     `json:"edition,omitempty"` // MKJI 1997 or PKJI 2023
	CityMillions float64              `json:"city_millions"`     // of the whole urban area
	Environment  analysis.Environment `json:"environment"`
	Friction     analysis.Friction    `json:"side_friction"`

	// Uncapped averages W1 and W2 as measured, as the 1997 worked example does. Otherwise neither counts for more
	// than Ww, as PKJI 2023 lays down.
	Uncapped bool         `json:"uncapped_entries,omitempty"`
	Emp      analysis.Emp `json:"emp,omitzero"`       // optional: HV or MC in place of the manual's
	EmpUM    float64      `json:"emp_UM,omitempty"`   // optional: the smp of an unmotorised vehicle within Frsu
	Frsu     float64      `json:"Frsu,omitempty"`     // optional: in place of the table's
	Limit    float64      `json:"ds_limit,omitempty"` // optional: the design limit of DS in place of the edition's
}

// Roundabout is a ring of weaving sections in one hour.
type Roundabout struct {
	Conditions
	Arms []Arm `json:"arms"` // three to five, clockwise
	// Type, such as R14-22, is a standard type of the manual. It supplies the dimensions that an arm leaves out.
	Type string `json:"type,omitempty"`
}

// Arm is an entry, with the weaving section that runs from it to the next exit.
type Arm struct {
	Name    string   `json:"name"`
	Section Geometry `json:"section"`

	// Flow gives the traffic by movement, and Trips by destination; the two add up. Five arms need Trips, and so does
	// an arm of three on which the movements do not show where straight on leads.
	Flow  analysis.Turns `json:"flow_veh_h,omitzero"`
	Trips []Trip         `json:"trips,omitempty"`
	// SlipLane says that traffic for the next exit has a kerb-separated lane, and so never joins the ring.
	SlipLane bool `json:"slip_lane,omitempty"`
	// LaneShares serves gap acceptance alone. It has a number for each entry lane, in proportion to the lane's flow.
	LaneShares []float64 `json:"lane_shares,omitempty"`
}

// Trip is the traffic bound for one arm, in vehicles per hour. A trip to the arm of entry is a U-turn.
type Trip struct {
	To   string        `json:"to"`
	Flow analysis.Flow `json:"flow_veh_h"`
}

// Geometry describes a weaving section. Measure widths at their narrowest, less 2 m for each side with frequent parking.
type Geometry struct {
	W1 float64 `json:"W1"` // width of the entry
	W2 float64 `json:"W2"` // width of the circulating roadway before it, or of the second entry of a single section
	Ww float64 `json:"Ww"` // weaving width
	Lw float64 `json:"Lw"` // weaving length
}

func (g Geometry) validate() error {
	return cmp.Or(
		analysis.Within("W1", g.W1, 0.1, 200), analysis.Within("W2", g.W2, 0.1, 200),
		analysis.Within("Ww", g.Ww, 0.1, 200), analysis.Within("Lw", g.Lw, 0.1, 2000))
}

// limits holds the design limit of DS, which is all that differs between the editions.
var limits = map[analysis.Edition]float64{analysis.MKJI1997: 0.75, analysis.PKJI2023: 0.85}

// resolve fills in the edition and its limit, and refuses what the manual's method cannot analyse.
func (c Conditions) resolve() (Conditions, error) {
	var err error
	if c.Edition, err = c.Edition.Resolve(); err != nil {
		return c, err
	}
	limit, established := limits[c.Edition]
	if !established {
		return c, fmt.Errorf("edition: the method of %s for roundabouts and weaving sections is not established; use %s or %s",
			c.Edition.Title(), analysis.MKJI1997, analysis.PKJI2023)
	}
	c.Limit = cmp.Or(c.Limit, limit)
	return c, cmp.Or(c.site().Validate(), caveat.ValidEmp(c.Emp), analysis.Within("ds_limit", c.Limit, 0.1, 1))
}

func (c Conditions) site() uncontrolled.Site {
	return uncontrolled.Site{
		CityMillions: c.CityMillions, Environment: c.Environment, Friction: c.Friction, Frsu: c.Frsu, EmpUM: c.EmpUM,
	}
}

// Package unsignalised gives the capacity, delay and queue probability of a three- or four-arm junction without
// signals, taken as a whole: MKJI 1997 chapter 3 (forms USIG-I and USIG-II) and PKJI 2023 chapter 6.
package unsignalised

import (
	"cmp"
	"errors"
	"fmt"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Junction is a junction in one hour. The zero value of an optional field means "not given".
type Junction struct {
	Edition      analysis.Edition     `json:"edition,omitempty"` // MKJI 1997 or PKJI 2023
	Arms         []Arm                `json:"arms"`              // two major and one or two minor, in any order
	Median       float64              `json:"median_m"`          // of the major road; 0 for none
	CityMillions float64              `json:"city_millions"`
	Environment  analysis.Environment `json:"environment"`
	Friction     analysis.Friction    `json:"side_friction"`

	Emp   analysis.Emp `json:"emp,omitzero"`       // optional: HV or MC in place of the table's
	EmpUM float64      `json:"emp_UM,omitempty"`   // optional: the smp of an unmotorised vehicle within Frsu
	Frsu  float64      `json:"Frsu,omitempty"`     // optional: in place of the table's
	Limit float64      `json:"ds_limit,omitempty"` // optional: the design limit of DS in place of the edition's
}

// Arm is one leg of the junction.
type Arm struct {
	Name  string `json:"name"`
	Major bool   `json:"major,omitempty"` // B and D on the forms; at a T-junction, the through road
	// Width is that of the entry side alone, 10 m back from the edge of the crossing road.
	Width    float64        `json:"width_m"`
	Parking  bool           `json:"parking,omitempty"`   // frequent within 20 m of the junction; takes 2 m off Width
	ExitOnly bool           `json:"exit_only,omitempty"` // counts as an arm, but has no approach
	Flow     analysis.Turns `json:"flow_veh_h"`          // U-turns count as right turns
}

func (a Arm) approachWidth() float64 {
	if a.Parking {
		return a.Width - 2
	}
	return a.Width
}

func (j Junction) site() uncontrolled.Site {
	return uncontrolled.Site{
		CityMillions: j.CityMillions, Environment: j.Environment, Friction: j.Friction, Frsu: j.Frsu, EmpUM: j.EmpUM,
	}
}

// resolve fills in the edition, and refuses what cannot be analysed.
func (j Junction) resolve() (Junction, error) {
	var err error
	if j.Edition, err = j.Edition.Resolve(); err != nil {
		return j, err
	}
	if _, established := editions[j.Edition]; !established {
		return j, fmt.Errorf("edition: the method of %s for unsignalised junctions is not established; use %s or %s",
			j.Edition.Title(), analysis.MKJI1997, analysis.PKJI2023)
	}
	return j, cmp.Or(
		j.validateArms(), analysis.Within("median_m", j.Median, 0, 100), j.site().Validate(),
		caveat.ValidEmp(j.Emp), caveat.Optional("ds_limit", j.Limit, 0.1, 1))
}

func (j Junction) validateArms() error {
	if len(j.Arms) != 3 && len(j.Arms) != 4 {
		return fmt.Errorf("arms: %d given, but the method covers junctions of three or four", len(j.Arms))
	}
	var names []string
	var major int
	var motorised float64
	for i, arm := range j.Arms {
		if err := arm.validate(); err != nil {
			return fmt.Errorf("arms[%d].%w", i, err)
		}
		names = append(names, arm.Name)
		motorised += arm.Flow.Total().Motorised()
		if arm.Major {
			major++
		}
	}
	if major != 2 {
		return fmt.Errorf("arms: major is set on %d; set it on the two arms of the major road (at a T-junction, the through road)", major)
	}
	if motorised < caveat.Slack {
		return errors.New("arms: no motor vehicle enters, and capacity depends on the turning ratios; give the flows")
	}
	return caveat.ValidNames(names)
}

func (a Arm) validate() error {
	switch {
	case a.ExitOnly && a.Flow != analysis.Turns{}:
		return errors.New("exit_only: traffic enters from this arm; remove its flow or the mark")
	case a.ExitOnly:
		return nil
	case a.Parking && a.Width <= 2:
		return fmt.Errorf("width_m: parking takes 2 m, which leaves nothing of %v m; give the width with the parked vehicles", a.Width)
	default:
		return cmp.Or(analysis.Within("width_m", a.Width, 0.1, 100), caveat.In("flow_veh_h", a.Flow.Validate()))
	}
}

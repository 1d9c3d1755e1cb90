// Package analysis holds what the capacity methods of MKJI 1997 and its successors share: flows by class and
// movement, the peak hour, editions and their terms, table look-ups, warnings and values that may be undefined.
//
// Each method is a package below this one. Flows are per hour, lengths in metres and times in seconds unless a
// name says otherwise. Nothing is rounded on the way, and every error that a method returns is about its input.
package analysis

import (
	"cmp"
	"fmt"
)

// Flow is a number of vehicles by class: per hour as a flow, or per interval as a count.
type Flow struct {
	MC float64 `json:"MC"` // motorcycles
	LV float64 `json:"LV"` // light vehicles
	HV float64 `json:"HV"` // heavy vehicles
	UM float64 `json:"UM"` // unmotorised vehicles
}

// Emp holds the passenger car units (smp) that one vehicle of each class is worth.
// The manuals leave UM at 0: it acts as side friction.
type Emp struct {
	MC float64 `json:"MC"`
	LV float64 `json:"LV"`
	HV float64 `json:"HV"`
	UM float64 `json:"UM"`
}

// Smp converts the flow to passenger car units.
func (f Flow) Smp(emp Emp) float64 {
	return f.LV*emp.LV + f.HV*emp.HV + f.MC*emp.MC + f.UM*emp.UM
}

// Motorised is the number of motor vehicles.
func (f Flow) Motorised() float64 { return f.LV + f.HV + f.MC }

// Add sums two flows, class by class.
func (f Flow) Add(other Flow) Flow {
	return Flow{MC: f.MC + other.MC, LV: f.LV + other.LV, HV: f.HV + other.HV, UM: f.UM + other.UM}
}

// Scale multiplies every class by factor.
func (f Flow) Scale(factor float64) Flow {
	return Flow{MC: f.MC * factor, LV: f.LV * factor, HV: f.HV * factor, UM: f.UM * factor}
}

// Validate refuses a class that is negative, not a number or beyond any road.
func (f Flow) Validate() error {
	const most = 1e7
	return cmp.Or(
		Within("MC", f.MC, 0, most), Within("LV", f.LV, 0, most),
		Within("HV", f.HV, 0, most), Within("UM", f.UM, 0, most))
}

// Turns holds the flows of one approach by movement. Traffic keeps left, so RT crosses the opposing flow.
type Turns struct {
	LT Flow `json:"LT"`          // left turn, on green or on red
	ST Flow `json:"ST"`          // straight on
	RT Flow `json:"RT"`          // right turn
	UT Flow `json:"UT,omitzero"` // U-turn
}

// Movement returns the flow named LT, ST, RT or UT, or nil for any other name.
func (t *Turns) Movement(name string) *Flow {
	return map[string]*Flow{"LT": &t.LT, "ST": &t.ST, "RT": &t.RT, "UT": &t.UT}[name]
}

// Total sums the movements.
func (t Turns) Total() Flow { return t.LT.Add(t.ST).Add(t.RT).Add(t.UT) }

// Add sums two sets of flows, movement by movement.
func (t Turns) Add(other Turns) Turns {
	return Turns{LT: t.LT.Add(other.LT), ST: t.ST.Add(other.ST), RT: t.RT.Add(other.RT), UT: t.UT.Add(other.UT)}
}

// Map applies change to every movement.
func (t Turns) Map(change func(Flow) Flow) Turns {
	return Turns{LT: change(t.LT), ST: change(t.ST), RT: change(t.RT), UT: change(t.UT)}
}

// Validate names the first movement and class that Flow.Validate refuses.
func (t Turns) Validate() error {
	for _, name := range []string{"LT", "ST", "RT", "UT"} {
		if err := t.Movement(name).Validate(); err != nil {
			return fmt.Errorf("%s.%w", name, err)
		}
	}
	return nil
}

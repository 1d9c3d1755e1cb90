// Package signalised analyses an isolated, fixed-time signalised junction by MKJI 1997 chapter 2 (forms SIG-I to
// SIG-V) or by its successors, PKJI 2014 and PKJI 2023.
//
// Describe the junction in a [Junction] and call [Analyse]. [Advise] searches for the timing and the least
// widening that relieve it. Traffic keeps left. Fields carry the symbols of MKJI 1997 in every edition.
package signalised

import (
	"slices"

	"cacah/analysis"
)

// Junction is form SIG-I with the flows of form SIG-II.
type Junction struct {
	Edition      analysis.Edition `json:"edition,omitempty"`
	CityMillions float64          `json:"city_millions"`
	Timing       Timing           `json:"timing"`
	Approaches   []Approach       `json:"approaches"`
	Options      Options          `json:"options,omitzero"`
}

// Options depart from the manual. The zero value follows it, and each departure is among a result's warnings.
type Options struct {
	K           float64 `json:"k,omitempty"`                 // So = K × We on protected approaches; 600 if 0
	ProtectedMC float64 `json:"emp_mc_p,omitempty"`          // motorcycle emp on protected approaches
	UMDecimals  *int    `json:"um_ratio_decimals,omitempty"` // round pUM before looking up Fsf
	FltWithLTOR bool    `json:"flt_with_ltor,omitempty"`     // apply Flt even where left turn on red is allowed
}

// Type says whether an approach's right turn meets oncoming traffic during its green.
type Type string

// The approach types.
const (
	Protected Type = "P"
	Opposed   Type = "O"
)

// Approach is the traffic that queues at one stop line. Movements with different greens are separate approaches.
type Approach struct {
	ID     string `json:"id"`
	Type   Type   `json:"type"`
	Phases []int  `json:"phases"` // in which it has green, counted from 1
	// ProtectedIn lists those of Phases that are an early or late green of an opposed approach.
	ProtectedIn []int `json:"protected_in,omitempty"`

	Environment  analysis.Environment `json:"environment"`
	SideFriction analysis.Friction    `json:"side_friction,omitempty"` // high if not known
	Median       bool                 `json:"median,omitempty"`
	OneWay       bool                 `json:"one_way,omitempty"`
	Gradient     float64              `json:"gradient,omitempty"` // per cent, uphill positive
	LTOR         bool                 `json:"ltor,omitempty"`     // left turn on red is allowed
	// ParkingDistance is Lp, from the stop line to the first parked car or the end of a short lane; nil if none.
	ParkingDistance *float64 `json:"parking_distance,omitempty"`

	WA     float64 `json:"w_a"`              // upstream of the left-turn split
	WEntry float64 `json:"w_entry"`          // at the stop line; WA less the free-turn lanes if 0
	WLTOR  float64 `json:"w_ltor,omitempty"` // of the lane for left turn on red
	WRTOR  float64 `json:"w_rtor,omitempty"` // of a free right-turn lane on a one-way street
	WExit  float64 `json:"w_exit"`           // narrowest past the junction

	Flows   analysis.Turns `json:"flows"`              // vehicles per hour; U-turns count as right turns
	FlowSmp *SmpFlow       `json:"flow_smp,omitempty"` // in place of Flows, where only totals are known
	// QueuePersists records that the queue did not clear during the count, which then measured capacity, not demand.
	QueuePersists bool `json:"queue_persists,omitempty"`

	K        float64   `json:"k,omitempty"` // in place of Options.K
	Chart    Chart     `json:"chart,omitzero"`
	Override Overrides `json:"override,omitzero"`
}

// SmpFlow is an approach's flow already in smp per hour, turns on red included.
type SmpFlow struct {
	Total float64 `json:"total"`
	PLT   float64 `json:"pLT"`
	PRT   float64 `json:"pRT"`
	PUM   float64 `json:"pUM"`
}

// Chart says how an opposed approach gets So, which the manual gives only as figures C-3:2 and C-3:3.
// Give a Reading, ask for the Estimate, or set Overrides.So.
type Chart struct {
	// Reading is So from the figure. Read it at 250 smp/h for a right turn above that; the manual's deduction
	// for such turns is then made here.
	Reading       float64 `json:"reading,omitempty"`
	Estimate      bool    `json:"estimate,omitempty"`        // use a rough fit to seven published readings
	RightTurnLane bool    `json:"right_turn_lane,omitempty"` // the right turn has its own lane
	Opposing      string  `json:"opposing,omitempty"`        // the facing approach, if several share the green
}

// Overrides replace values that the method would work out. Zero leaves a value to the method.
type Overrides struct {
	So    float64 `json:"So,omitempty"` // of the opposed phases only, if the approach runs both ways
	Fcs   float64 `json:"Fcs,omitempty"`
	Fsf   float64 `json:"Fsf,omitempty"`
	Fg    float64 `json:"Fg,omitempty"`
	Fp    float64 `json:"Fp,omitempty"`
	Frt   float64 `json:"Frt,omitempty"`
	Flt   float64 `json:"Flt,omitempty"`
	NQmax float64 `json:"NQmax,omitempty"` // read from figure E-2:2 at any probability of overload
}

// Mode chooses between assessing a signal plan and designing one.
type Mode string

// The timing modes.
const (
	Given  Mode = "given"
	Design Mode = "design"
)

// Rounding says how a designed plan comes to whole seconds.
type Rounding string

// The roundings. The first two keep every green at 10 s or more.
const (
	Nearest   Rounding = "nearest"  // greens to the nearest second; the default
	Up        Rounding = "up"       // greens to the next second
	Unrounded Rounding = "none"     // only the cycle, to the nearest second
	CycleUp   Rounding = "cycle_up" // only the cycle, to the next second; the greens fill it
)

// Timing is the signal plan, or what is known of one to be designed.
type Timing struct {
	Mode  Mode      `json:"mode"`
	Green []float64 `json:"green,omitempty"` // in phase order; for Given only
	// Cycle is optional. A given plan is checked against it; a design keeps to it in place of Webster's cycle.
	Cycle    float64  `json:"cycle,omitempty"`
	Rounding Rounding `json:"rounding,omitempty"`
	// LTI is the lost time per cycle: all the ambers and all-reds. If it is 0 it comes from Changes, or else from
	// a given plan's Cycle, or else from the manual's planning values.
	LTI     float64       `json:"lti,omitempty"`
	Changes []PhaseChange `json:"changes,omitempty"` // form SIG-III: one after each phase
}

// Clone returns a copy that shares no memory with j.
func (j Junction) Clone() Junction {
	j.Options.UMDecimals = clonePointer(j.Options.UMDecimals)
	j.Timing.Green = slices.Clone(j.Timing.Green)
	j.Timing.Changes = slices.Clone(j.Timing.Changes)
	for i := range j.Timing.Changes {
		change := &j.Timing.Changes[i]
		change.Amber, change.Conflicts = clonePointer(change.Amber), slices.Clone(change.Conflicts)
	}
	j.Approaches = slices.Clone(j.Approaches)
	for i := range j.Approaches {
		a := &j.Approaches[i]
		a.Phases, a.ProtectedIn = slices.Clone(a.Phases), slices.Clone(a.ProtectedIn)
		a.ParkingDistance, a.FlowSmp = clonePointer(a.ParkingDistance), clonePointer(a.FlowSmp)
	}
	return j
}

func clonePointer[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func (j Junction) phaseCount() int {
	count := 0
	for _, a := range j.Approaches {
		count = max(count, slices.Max(a.Phases))
	}
	return count
}

func (a Approach) typeIn(phase int) Type {
	if slices.Contains(a.ProtectedIn, phase) {
		return Protected
	}
	return a.Type
}

// EntryWidth is WEntry, or what WA leaves for it if it is not given.
func (a Approach) EntryWidth() float64 {
	switch {
	case a.WEntry != 0:
		return a.WEntry
	case a.LTOR:
		return a.WA - a.WLTOR - a.WRTOR
	default:
		return a.WA - a.WRTOR
	}
}

package signalised

import (
	"cmp"
	"fmt"
	"math"

	"cacah/analysis"
)

// PhaseChange is the end of one phase and the start of the next, on form SIG-III.
type PhaseChange struct {
	Amber     *float64   `json:"amber,omitempty"` // 3 s if nil
	Conflicts []Conflict `json:"conflicts,omitempty"`
	Crossing  float64    `json:"crossing,omitempty"`  // metres that pedestrians must clear; PKJI 2014 and 2023
	AddsOnly  bool       `json:"adds_only,omitempty"` // no movement stops, as after an early green
}

// Conflict is a point that the last road user to leave must clear before the first vehicle arrives.
type Conflict struct {
	Leaving  float64 `json:"l_ev"`            // metres from the stop line of the one that leaves
	Arriving float64 `json:"l_av"`            // metres from the stop line of the one that arrives
	Class    string  `json:"class,omitempty"` // of the one that leaves: LV (the default), HV, MC, UM or pedestrian

	// These replace the manual's values for the class, unless 0.
	Length        float64 `json:"vehicle_length,omitempty"`
	LeavingSpeed  float64 `json:"v_ev,omitempty"` // m/s
	ArrivingSpeed float64 `json:"v_av,omitempty"`
}

// Intergreen is the time between two greens.
type Intergreen struct {
	Clearance float64 `json:"clearance"` // the longest that any conflict needs; negative if none needs all-red
	AllRed    float64 `json:"all_red"`
	Amber     float64 `json:"amber"`
}

const (
	normalAmber   = 3   // s
	arrivingSpeed = 10  // m/s
	walkingSpeed  = 1.2 // m/s
)

var leavers = map[string]struct{ length, speed float64 }{
	"LV": {5, 10}, "HV": {5, 10}, "MC": {2, 10}, "UM": {2, 3}, "pedestrian": {0, walkingSpeed},
}

// LostTime fills in form SIG-III and returns its sum, LTI.
func LostTime(edition analysis.Edition, changes []PhaseChange) (float64, []Intergreen, error) {
	edition, err := edition.Resolve()
	if err != nil {
		return 0, nil, err
	}
	var lost float64
	var intergreens []Intergreen
	for i, change := range changes {
		if err := change.validate(edition); err != nil {
			return 0, nil, fmt.Errorf("changes[%d].%w", i, err)
		}
		intergreen := change.intergreen()
		lost += intergreen.Amber + intergreen.AllRed
		intergreens = append(intergreens, intergreen)
	}
	return lost, intergreens, nil
}

func (p PhaseChange) intergreen() Intergreen {
	if p.AddsOnly {
		return Intergreen{}
	}
	clearance := p.Crossing / walkingSpeed
	for i, conflict := range p.Conflicts {
		if needed := conflict.clearance(); needed > clearance || i == 0 && p.Crossing == 0 {
			clearance = needed
		}
	}
	return Intergreen{Clearance: clearance, AllRed: max(0, roundUp(clearance)), Amber: p.amber()}
}

func (p PhaseChange) amber() float64 {
	if p.Amber == nil {
		return normalAmber
	}
	return *p.Amber
}

// clearance is (L_EV + l_EV) / V_EV - L_AV / V_AV.
func (c Conflict) clearance() float64 {
	leaver := leavers[cmp.Or(c.Class, "LV")]
	return (c.Leaving+cmp.Or(c.Length, leaver.length))/cmp.Or(c.LeavingSpeed, leaver.speed) -
		c.Arriving/cmp.Or(c.ArrivingSpeed, arrivingSpeed)
}

// plannedIntergreen is the manual's value for planning, by the mean width of the roads: 6-9, 10-14, or 15 m and more.
// A two-way road is taken as its approach and its exit together.
func (j Junction) plannedIntergreen() float64 {
	var sum float64
	for _, a := range j.Approaches {
		sum += a.WA
		if !a.OneWay {
			sum += a.WExit
		}
	}
	switch width := sum / float64(len(j.Approaches)); {
	case width < 10:
		return 4
	case width < 15:
		return 5
	default:
		return 6
	}
}

func roundUp(seconds float64) float64 { return math.Ceil(seconds - lastBits) }

func roundHalfUp(number float64) float64 { return math.Floor(number + 0.5 + lastBits) }

package counter

import (
	"cacah/calibrate"
	"cacah/tracker"
)

// Action is a kind of correction.
type Action string

// The actions.
const (
	Reclass Action = "class"  // the vehicle is of another class, at every line that it crosses
	Delete  Action = "delete" // the crossing did not happen
	Add     Action = "add"    // a crossing was missed
)

// Correction is one change by a reviewer. Corrections apply in order, so a later one overrides an earlier one.
type Correction struct {
	Action Action `json:"action"`
	// Key is that of the crossing to change. For Add it is any new name, which the added crossing takes as its Key.
	Key   string        `json:"key"`
	Class tracker.Class `json:"class,omitzero"` // for Reclass and Add

	// The rest is for Add alone. At and Exit are optional.
	Time      float64         `json:"time_s,omitzero"`
	Line      string          `json:"line,omitempty"`
	Direction Direction       `json:"direction,omitempty"`
	At        calibrate.Point `json:"at,omitzero"`
	Exit      string          `json:"exit,omitempty"`
}

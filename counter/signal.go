package counter

import "cacah/tracker"

// Signal says where an approach's timing comes from. Give a fixed timing, a Head or None;
// with none of them, the timing is inferred from the way the queue discharges.
type Signal struct {
	Cycle       float64     `json:"cycle_s,omitzero"`
	Green       float64     `json:"green_s,omitzero"`
	Amber       float64     `json:"amber_s,omitzero"`
	GreenStarts float64     `json:"green_starts_s,omitzero"` // when any one green starts, from the first frame
	Head        tracker.Box `json:"head,omitzero"`           // around the lamps of the approach's signal, in pixels
	None        bool        `json:"none,omitzero"`           // the approach has no signal
}

// SignalSource tells how an approach's timing was found.
type SignalSource string

// The sources of timing.
const (
	SignalTyped    SignalSource = "typed"
	SignalHead     SignalSource = "signal_head"
	SignalInferred SignalSource = "inferred"
	SignalNone     SignalSource = "none"
)

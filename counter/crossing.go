package counter

import (
	"cacah/calibrate"
	"cacah/tracker"
)

// Direction tells which way a line was crossed.
type Direction string

// Forward is towards the side that holds the line's Towards point.
const (
	Forward Direction = "forward"
	Reverse Direction = "reverse"
)

// Crossing is one vehicle passing one line.
type Crossing struct {
	Key       string          `json:"key"`    // names the crossing in a Correction
	Time      float64         `json:"time_s"` // interpolated between frames
	Line      string          `json:"line"`
	Direction Direction       `json:"direction"`
	Class     tracker.Class   `json:"class"`
	Track     int             `json:"track"` // 0 when a reviewer added the crossing
	At        calibrate.Point `json:"at"`    // on the line
	Box       tracker.Box     `json:"box"`   // at Time
	Doubt     float64         `json:"doubt"` // from 0 to 1; ranks crossings for review and is not a probability

	Exit      string `json:"exit,omitempty"`      // where the vehicle left, if a movement starts with this crossing
	Turn      Turn   `json:"turn,omitempty"`      // empty unless a movement starts with this crossing
	ByPath    bool   `json:"by_path,omitzero"`    // the track broke off, and its path gave Exit and Turn
	Corrected Action `json:"corrected,omitempty"` // what a reviewer did
}

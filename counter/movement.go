package counter

import "slices"

// Turn is the kind of a movement, as the driver sees it.
type Turn string

// The turns. A turn on red is the kerb-side turn at an approach that lets it pass the signal.
const (
	Left       Turn = "left"
	Straight   Turn = "straight"
	Right      Turn = "right"
	LeftOnRed  Turn = "left_on_red"
	RightOnRed Turn = "right_on_red" // only where traffic keeps right
	UTurn      Turn = "u_turn"
	Unassigned Turn = "unassigned" // the vehicle entered, but where it left is unknown
)

// Mirror swaps left and right, which fits a site where traffic keeps right to the manuals' forms.
func (t Turn) Mirror() Turn {
	for _, pair := range [][2]Turn{{Left, Right}, {LeftOnRed, RightOnRed}} {
		if i := slices.Index(pair[:], t); i >= 0 {
			return pair[1-i]
		}
	}
	return t
}

// Movement is a way through a junction: forward over the Entry line, then over the Exit line either way.
// Entry and Exit may be the same line, for a U-turn.
type Movement struct {
	Entry string `json:"entry"`
	Exit  string `json:"exit"`
	Turn  Turn   `json:"turn"` // when empty, it is worked out from the lines; Result.Site has the answer
}

// MovementCount is the traffic that began one movement during one bin. Each entry also has a row whose Turn is
// Unassigned, so that an entry's rows add up to its forward count.
type MovementCount struct {
	Bin
	Movement
	Vehicles *Tally `json:"vehicles"` // nil when the bin has no usable video
}

// EntrySummary tells how the vehicles of one entry line got their movements.
type EntrySummary struct {
	Line            string  `json:"line"`
	Followed        int     `json:"followed"` // all the way to an exit
	ByPath          int     `json:"by_path"`
	Unassigned      int     `json:"unassigned"`
	UnassignedShare float64 `json:"unassigned_share"` // from 0 to 1
}

package counter

import (
	"math"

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
	Track     int             `json:"track"`              // 0 when a reviewer added the crossing
	At        calibrate.Point `json:"at"`                 // on the line
	Box       tracker.Box     `json:"box"`                // at Time
	Doubt     float64         `json:"doubt"`              // from 0 to 1; ranks crossings for review and is not a probability
	Estimated bool            `json:"estimated,omitzero"` // the vehicle was seen on one side only, and its motion gave the rest

	Exit      string `json:"exit,omitempty"`      // where the vehicle left, if a movement starts with this crossing
	Turn      Turn   `json:"turn,omitempty"`      // empty unless a movement starts with this crossing
	ByPath    bool   `json:"by_path,omitzero"`    // the track broke off, and its path gave Exit and Turn
	Corrected Action `json:"corrected,omitempty"` // what a reviewer did
}

// newCrossing describes a vehicle that is at the line and bound for its forward side if side is positive.
// It reports false beyond the line's ends.
func newCrossing(track tracker.Track, line calibrate.Line, at tracker.Sample, side float64) (Crossing, bool) {
	along := line.Along(at.Box.Foot())
	c := Crossing{
		Time:      at.Time,
		Line:      line.Name,
		Direction: Forward,
		Class:     track.Class,
		Track:     track.ID,
		At:        line.At(along),
		Box:       at.Box,
	}
	if side < 0 {
		c.Direction = Reverse
	}
	return c, 0 <= along && along <= 1
}

// doubt combines the reasons for which a crossing may be wrong. The vehicle was unseen for hidden seconds at it.
func doubt(c Crossing, track tracker.Track, line calibrate.Line, hidden float64) float64 {
	near := between(track.Samples, c.Time-1-hidden, c.Time+1+hidden, func(s tracker.Sample) float64 { return s.Time })
	score := 0.0
	for _, s := range near {
		score += s.Score / float64(len(near))
	}
	first, last := track.Samples[0].Box.Foot(), track.Samples[len(track.Samples)-1].Box.Foot()
	shortSide := min(first.Distance(c.At), last.Distance(c.At)) / c.Box.Girth()
	toEnd := min(c.At.Distance(line.From), c.At.Distance(line.To)) / c.Box.Width()
	trust := 1.0
	for _, reason := range [...]float64{
		0.8 * ramp(score, 0.7, 0.15),        // faint boxes
		0.8 * ramp(track.Agreement, 1, 0.4), // a disputed class
		0.7 * ramp(hidden, 0.3, 1.5),        // unseen at the line
		0.5 * ramp(shortSide, 1, 0),         // hardly followed on one side
		0.4 * ramp(toEnd, 0.5, 0),           // at the line's end
	} {
		trust *= 1 - reason
	}
	return math.Round(100*(1-trust)) / 100
}

// ramp rises from 0 to 1 as value goes from none to full.
func ramp(value, none, full float64) float64 { return max(0, min(1, (value-none)/(full-none))) }

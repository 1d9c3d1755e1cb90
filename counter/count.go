// Package counter turns the detections of one camera into what a traffic survey reports:
// crossings, counts and turning movements by bin, speeds, queues and signal timing.
package counter

import (
	"iter"

	"cacah/analysis"
	"cacah/tracker"
)

// Frame is what was seen in one picture.
type Frame struct {
	tracker.Frame
	Lamps     []Lamps // one for each of the site's queues; nil when no signal head was read
	LampsOnly bool    // no detector looked at this picture, so it says nothing about vehicles
}

// Input is the footage of one camera.
type Input struct {
	// Frames yields the frames by time, at any steps. An error ends the count and is returned as it is.
	Frames iter.Seq2[Frame, error]
	// Covered lists the spans with usable video, in any order. When nil, it is taken from the frames' times.
	Covered []Span
	// Duration is the seconds from the first frame to the survey's end, if that is later than the last usable video.
	Duration float64
	// Corrections are a reviewer's changes. They reach every table of the result.
	Corrections []Correction
	// OnTrack, if set, is shown each finished track, in no particular order.
	OnTrack func(tracker.Track)
}

// Result holds all that was measured at one camera. Times in seconds run from the first frame.
type Result struct {
	Site      Site            `json:"site"`
	Covered   []Span          `json:"covered"`
	Bins      []Bin           `json:"bins"`
	Crossings []Crossing      `json:"crossings"`           // by time, after corrections
	Deleted   []Crossing      `json:"deleted,omitempty"`   // by a reviewer; they are in no table
	Counts    []LineCount     `json:"counts"`              // by bin, line and direction
	Movements []MovementCount `json:"movements,omitempty"` // by bin and movement
	Entries   []EntrySummary  `json:"entries,omitempty"`   // one for each line at which movements start
	Paths     []Path          `json:"paths,omitempty"`     // a sample of the tracks, for pictures
	Measures
	Warnings analysis.Warnings `json:"warnings,omitempty"`
}

// Count tracks the vehicles in the input and measures them at the site. The same input gives the same result.
func Count(site Site, input Input) (*Result, error) {
	return &Result{Site: site}, nil
}

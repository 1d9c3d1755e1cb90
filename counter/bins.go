package counter

import (
	"time"

	"cacah/tracker"
)

// Span is the half-open time from Start to End, in seconds from the first frame.
type Span struct {
	Start float64 `json:"start_s"`
	End   float64 `json:"end_s"`
}

// Seconds is the span's length.
func (s Span) Seconds() float64 { return s.End - s.Start }

// Contains reports whether the time lies in the span.
func (s Span) Contains(time float64) bool { return s.Start <= time && time < s.End }

// Bin is one interval of the tables. Bins are aligned to the clock, so the first may start before the first frame.
type Bin struct {
	Span
	StartTime time.Time `json:"start"` // the site's Start plus Span.Start
	EndTime   time.Time `json:"end"`
	Coverage  float64   `json:"coverage"` // the share with usable video, from 0 to 1
}

// Complete reports whether the bin's counts stand for all of it. A few seconds may be lost between two files.
func (b Bin) Complete() bool { return b.Coverage >= 0.99 }

// Tally is a number of vehicles by class.
type Tally struct {
	MC      int `json:"MC"`
	LV      int `json:"LV"`
	HV      int `json:"HV"`
	UM      int `json:"UM"`
	Unknown int `json:"unknown,omitzero"` // only from detections that carry no class
}

// Of is the number of one class.
func (t Tally) Of(class tracker.Class) int { return *t.cell(class) }

// Total is the number of all classes.
func (t Tally) Total() int { return t.MC + t.LV + t.HV + t.UM + t.Unknown }

func (t *Tally) add(class tracker.Class) { *t.cell(class)++ }

func (t *Tally) cell(class tracker.Class) *int {
	switch class {
	case tracker.MC:
		return &t.MC
	case tracker.LV:
		return &t.LV
	case tracker.HV:
		return &t.HV
	case tracker.UM:
		return &t.UM
	default:
		return &t.Unknown
	}
}

// LineCount is the traffic over one line in one direction during one bin.
type LineCount struct {
	Bin
	Line      string    `json:"line"`
	Direction Direction `json:"direction"`
	Vehicles  *Tally    `json:"vehicles"` // nil when the bin has no usable video
}

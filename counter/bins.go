package counter

import (
	"fmt"
	"math"
	"sort"
	"time"

	"cacah/calibrate"
	"cacah/tracker"
)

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

// mostBins is more than a year of 1-minute bins.
const mostBins = 1_000_000

// bins divides the survey, from its first frame to its end, at whole multiples of the bin after local midnight.
func (s Site) bins(covered footage, duration float64) ([]Bin, error) {
	const rounding = 0.001 // seconds
	if len(covered) > 0 {
		duration = max(duration, covered[len(covered)-1].End)
	}
	if !(duration/s.Bin.Seconds() <= mostBins) {
		return nil, fmt.Errorf("bin: %.0f s of survey make more than %d bins of %v; check the times or lengthen the bin",
			duration, mostBins, s.Bin)
	}
	hour, minute, second := s.Start.Clock()
	clock := time.Duration((hour*60+minute)*60+second)*time.Second + time.Duration(s.Start.Nanosecond())
	bins := []Bin{}
	for start := -(clock % s.Bin); max(start.Seconds(), 0)+rounding < duration; start += s.Bin {
		bin := Bin{
			Span:      Span{start.Seconds(), (start + s.Bin).Seconds()},
			StartTime: s.Start.Add(start),
			EndTime:   s.Start.Add(start + s.Bin),
		}
		bin.Coverage = math.Round(1e6*covered.seconds(bin.Span)/bin.Seconds()) / 1e6
		bins = append(bins, bin)
	}
	return bins, nil
}

// binAt finds the bin that holds a time.
func binAt(bins []Bin, time float64) (int, bool) {
	i := sort.Search(len(bins), func(i int) bool { return bins[i].End > time })
	return i, i < len(bins) && bins[i].Contains(time)
}

// tally counts the bin's crossings that match. Missing video is not zero traffic, so without any it returns nil.
func (b Bin) tally(crossings []Crossing, matches func(*Crossing) bool) *Tally {
	if b.Coverage == 0 {
		return nil
	}
	var vehicles Tally
	first := sort.Search(len(crossings), func(i int) bool { return crossings[i].Time >= b.Start })
	for i := first; i < len(crossings) && crossings[i].Time < b.End; i++ {
		if matches(&crossings[i]) {
			vehicles.add(crossings[i].Class)
		}
	}
	return &vehicles
}

func countLines(lines []calibrate.Line, bins []Bin, crossings []Crossing) []LineCount {
	counts := []LineCount{}
	for _, bin := range bins {
		for _, line := range lines {
			for _, direction := range []Direction{Forward, Reverse} {
				vehicles := bin.tally(crossings, func(c *Crossing) bool { return c.Line == line.Name && c.Direction == direction })
				counts = append(counts, LineCount{bin, line.Name, direction, vehicles})
			}
		}
	}
	return counts
}

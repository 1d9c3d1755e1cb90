package counter

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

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

// Colour is what a signal shows.
type Colour string

// The colours. Red and amber together, before a green, count as red.
const (
	Red   Colour = "red"
	Amber Colour = "amber"
	Green Colour = "green"
)

// Phase is a span in which the signal showed one colour.
type Phase struct {
	Span
	Colour Colour `json:"colour"`
}

// What signals do, in seconds.
const (
	usualAmber    = 3 // where neither the settings nor the picture tell
	shortestGreen = 4
	shortestRed   = 6
)

func (s Signal) typed() bool { return s.Cycle != 0 || s.Green != 0 }

func (s Signal) hasHead() bool { return s.Head != tracker.Box{} }

func (s Signal) validate(picture calibrate.Size) error {
	switch {
	case s.None && (s.typed() || s.hasHead()):
		return errors.New("none: the approach also has a timing or a head; keep one of them")
	case s.typed() && s.hasHead():
		return errors.New("head: the approach also has a typed timing; keep one of them")
	case s.typed():
		return cmp.Or(
			analysis.Within("cycle_s", s.Cycle, 10, 900), analysis.Within("amber_s", s.Amber, 0, 30),
			analysis.Within("green_s", s.Green, 1, s.Cycle-s.Amber-1),
			analysis.Within("green_starts_s", s.GreenStarts, -1e7, 1e7))
	case s.hasHead() && !(s.Head.Width() >= 2 && s.Head.Height() >= 2):
		return errors.New("head: the box is empty; give left, top, right and bottom, in pixels")
	case s.hasHead() && picture.Known() &&
		s.Head.Overlap(tracker.Box{Right: float64(picture.Width), Bottom: float64(picture.Height)}) == 0:
		return errors.New("head: the box lies outside the picture; draw it around the signal's lamps")
	}
	return analysis.Within("amber_s", s.Amber, 0, 30)
}

// phases repeats a fixed timing over the span, and for a cycle beyond each end.
func (s Signal) phases(span Span) []Phase {
	var phases []Phase
	start := func(n float64) float64 { return s.GreenStarts + n*s.Cycle }
	for n := math.Floor((span.Start-s.GreenStarts)/s.Cycle) - 1; start(n-1) < span.End; n++ {
		phases = append(phases, greenToGreen(start(n), start(n)+s.Green, start(n)+s.Green+s.Amber, start(n+1))...)
	}
	return phases
}

// greenToGreen returns the phases that start at the given times, leaving out any that is empty.
func greenToGreen(green, amber, red, end float64) []Phase {
	phases := []Phase{{Span{green, amber}, Green}, {Span{amber, red}, Amber}, {Span{red, end}, Red}}
	return slices.DeleteFunc(phases, func(p Phase) bool { return p.Seconds() <= 0 })
}

// timing returns the signal's phases from the best source at hand. Where one phase does not end as the next
// starts, what lies between is unknown.
func (m *queueMeter) timing(departures []departure, filmed footage, warnings *analysis.Warnings) ([]Phase, SignalSource) {
	if m.Signal.None || len(filmed) == 0 {
		return nil, SignalNone
	}
	amber := cmp.Or(m.Signal.Amber, usualAmber)
	if m.Signal.hasHead() {
		if phases := m.lamps.phases(amber); len(phases) > 0 {
			m.checkTiming(phases, departures, filmed, warnings)
			return phases, SignalHead
		}
		warnings.Add("signal_head_unread", m.Name,
			"no change between red and green shows in the signal head's box; draw it closely around the lamps", nil)
	}
	if m.Signal.typed() {
		phases := m.Signal.phases(Span{filmed[0].Start, filmed[len(filmed)-1].End})
		m.checkTiming(phases, departures, filmed, warnings)
		return phases, SignalTyped
	}
	if phases := inferPhases(m.snapshots, departures, filmed, amber); len(phases) > 0 {
		return phases, SignalInferred
	}
	warnings.Add("no_signal_found", m.Name, "the traffic shows no regular cycle, so queues are given for each bin; "+
		"if there is a signal, type its timing or mark its head, and if not, set none", nil)
	return nil, SignalNone
}

// checkTiming warns when the queue does not leave as the greens start: the timing has drifted, or is another arm's.
func (m *queueMeter) checkTiming(phases []Phase, departures []departure, filmed footage, warnings *analysis.Warnings) {
	const tolerance = 6 // s; riders often start a few seconds early
	releases, astray := 0, 0
	for _, span := range filmed {
		for _, hold := range holdsIn(m.snapshots, departures, span) {
			if hold.End == span.End {
				continue
			}
			near := between(phases, hold.End-tolerance, hold.End+tolerance, func(p Phase) float64 { return p.Start })
			if releases++; !slices.ContainsFunc(near, func(p Phase) bool { return p.Colour == Green }) {
				astray++
			}
		}
	}
	if astray >= 2 && astray*4 > releases {
		warnings.Add("signal_disagrees", m.Name, "{astray} of {releases} queues did not move off at a start of green; "+
			"check the signal's setting, or remove it to have the timing inferred",
			analysis.Values{"astray": astray, "releases": releases})
	}
}

// runsAbove splits a sequence of scores into runs that are on the whole positive and runs that are on the whole
// negative, and returns the first and last index with a positive score in each of the former.
// A run must gather at least the evidence to count, so that a flicker changes nothing.
func runsAbove(scores []float64, evidence float64) (runs [][2]int) {
	// The running sum turns where the sign changes for good; the turns are found with hysteresis.
	sum, lowest, highest := 0.0, 0.0, 0.0
	first, last, rising := 0, 0, false
	for i, score := range scores {
		sum += score
		switch {
		case rising && sum > highest, !rising && sum >= lowest+evidence:
			highest, last, rising = sum, i, true
		case rising && sum <= highest-evidence:
			runs = append(runs, [2]int{first, last})
			lowest, first, rising = sum, i+1, false
		case !rising && sum <= lowest:
			lowest, first = sum, i+1
		}
	}
	if rising {
		runs = append(runs, [2]int{first, last})
	}
	return runs
}

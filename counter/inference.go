package counter

import (
	"math"
	"slices"
)

// holdsIn finds the reds of a filmed span as its traffic shows them: the front of the queue stands and few cross.
// A hold starts halfway between the last vehicle to cross and the first to stand, and ends a moment before the front
// moves off. One that the video cuts short starts or ends with the span.
func holdsIn(snapshots []snapshot, departures []departure, span Span) []Span {
	const (
		evidence = 4.0 // s for which the front must stand, or move, before the signal is taken to have changed
		moveOff  = 0.5 // s from the start of green until the front moves
	)
	snapshots = between(snapshots, span.Start, span.End, snapshot.time)
	departures = between(departures, span.Start, span.End, departureTime)
	// Crossings at the mean rate cancel a standing front, so a crawling green is no red, nor is a red ended by
	// the few who turn on it or run it.
	crossing := min(span.Seconds()/float64(len(departures)), evidence/2)
	scores := make([]float64, len(snapshots))
	for i, s := range snapshots {
		crossed := between(departures, s.time(), s.time()+tickSeconds, departureTime)
		scores[i] = float64(s.held)*tickSeconds - crossing*float64(len(crossed))
	}
	var holds []Span
	for _, run := range runsAbove(scores, evidence) {
		hold := Span{snapshots[run[0]].time(), snapshots[run[1]].time() + tickSeconds}
		if hold.Seconds() < shortestRed {
			continue
		}
		if before := between(departures, span.Start, hold.Start, departureTime); len(before) > 0 {
			hold.Start = (hold.Start + before[len(before)-1].Time) / 2
		} else {
			hold.Start = span.Start
		}
		if hold.End -= moveOff; len(between(departures, hold.End, span.End, departureTime)) == 0 {
			hold.End = span.End
		}
		if len(holds) == 0 || hold.Start > holds[len(holds)-1].End {
			holds = append(holds, hold)
		}
	}
	return holds
}

// inferPhases finds the signal's timing in the traffic, for each unbroken stretch of video on its own.
// It returns nothing where queues do not leave in a rhythm that a signal would give them.
func inferPhases(snapshots []snapshot, departures []departure, filmed footage, amber float64) []Phase {
	const shortest, longest = 25, 360 // s; the cycles that signals have
	var phases []Phase
	for _, span := range filmed.stretches() {
		all := holdsIn(snapshots, departures, span)
		holds := slices.DeleteFunc(slices.Clone(all), func(h Span) bool { return h.End == span.End })
		var cycles []float64
		for i := 1; i < len(holds); i++ {
			cycles = append(cycles, holds[i].End-holds[i-1].End)
		}
		usual := percentile(cycles, 0.5)
		if len(cycles) < 2 || usual < shortest || usual > longest {
			continue
		}
		if fixed, ok := fixedTiming(holds, usual, amber); ok {
			for _, phase := range fixed.phases(span) {
				// Two stretches must not overlap, but a moment's overhang shows that a cycle at the edge is whole.
				phase.Span = Span{max(phase.Start, span.Start-edgeSeconds), min(phase.End, span.End+edgeSeconds)}
				if phase.Seconds() > 0 {
					phases = append(phases, phase)
				}
			}
		} else {
			phases = append(phases, varyingTiming(all, span, usual, amber)...)
		}
	}
	return phases
}

// fixedTiming fits one cycle and one green to the holds, and reports whether nearly all of them agree with it.
// A fixed timing also covers the cycles in which nobody waited.
func fixedTiming(holds []Span, usual, amber float64) (Signal, bool) {
	const tolerance, agreeing = 3, 0.85 // s; share of the holds
	numbers := make([]float64, len(holds))
	for i := 1; i < len(holds); i++ {
		// Count from the latest hold that was in step, so that a stray one does not shift the rest.
		from := i - 1
		for from > 0 && i-from < 3 && math.Abs(math.Remainder(holds[i].End-holds[from].End, usual)) > 2*tolerance {
			from--
		}
		numbers[i] = numbers[from] + math.Round((holds[i].End-holds[from].End)/usual)
	}
	var slopes, starts, reds []float64
	for i, half := 0, (len(holds)+1)/2; i+half < len(holds); i++ {
		slopes = append(slopes, (holds[i+half].End-holds[i].End)/max(1, numbers[i+half]-numbers[i]))
	}
	signal := Signal{Cycle: percentile(slopes, 0.5), Amber: amber}
	for i, hold := range holds {
		starts, reds = append(starts, hold.End-numbers[i]*signal.Cycle), append(reds, hold.Seconds())
	}
	signal.GreenStarts, signal.Green = percentile(starts, 0.5), signal.Cycle-percentile(reds, 0.5)-amber
	inStep := slices.DeleteFunc(starts, func(start float64) bool { return math.Abs(start-signal.GreenStarts) > tolerance })
	return signal, signal.Green > 0 && float64(len(inStep)) >= agreeing*float64(len(holds))
}

// varyingTiming takes each hold for a red. A cycle far from the usual length probably hides another in which nobody
// waited, so it is left out; if many are, the holds are not a signal's.
func varyingTiming(holds []Span, span Span, usual, amber float64) []Phase {
	const spread, regular = 1.6, 0.75 // times the usual cycle; share of the cycles
	var phases []Phase
	known, kept := span.Start, 0 // the time up to which the phases reach
	for i, hold := range holds {
		if hold.Start-amber >= known {
			phases = append(phases, Phase{Span{hold.Start - amber, hold.Start}, Amber})
		}
		phases = append(phases, Phase{hold, Red})
		if hold.End == span.End {
			break
		}
		known = hold.End + shortestGreen
		if i+1 < len(holds) {
			next := holds[i+1]
			cycle := next.End - hold.End
			if known = min(known, next.Start); cycle < usual*spread && (cycle > usual/spread || next.End == span.End) {
				known = max(known, next.Start-amber)
				kept++
			}
		}
		phases = append(phases, Phase{Span{hold.End, known}, Green})
	}
	if kept < 3 || float64(kept) < regular*float64(len(holds)-1) {
		return nil
	}
	return phases
}

// edgeSeconds is how far an inferred timing reaches beyond the video.
const edgeSeconds = 1.5

// stretches joins the spans that only a few seconds separate.
func (f footage) stretches() []Span {
	var joined []Span
	for _, span := range f {
		if last := len(joined) - 1; last >= 0 && span.Start-joined[last].End <= 2*edgeSeconds {
			joined[last].End = span.End
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}

package counter

import (
	"math"
	"slices"

	"cacah/analysis"
	"cacah/tracker"
)

func (m *queueMeter) finish(crossings []Crossing, bins []Bin, filmed footage, warnings *analysis.Warnings) QueueResult {
	if m.road.ruler == nil {
		m.scaleRoughly()
	}
	m.road.settle(math.Inf(1))
	departures := m.departures(crossings)
	view, farthest, free := m.view(departures, 0.1), m.view(departures, 0.01), m.freeSpeed(departures)
	car, _ := footprint(tracker.LV)
	for i := range m.snapshots { // a length beyond the view must be a lower bound, not a guess
		m.snapshots[i].length = min(m.snapshots[i].length, float32(farthest+car))
	}
	result := QueueResult{Name: m.Name, Emp: m.Emp, Series: m.series(filmed)}
	if m.calibrated {
		result.View, result.FreeKmh, result.Trajectories = analysis.Defined(view), analysis.Defined(free*kmh), m.road.diagram
	}
	result.Delays = m.delays(departures, free, filmed)

	var phases []Phase
	phases, result.Source = m.timing(departures, filmed, warnings)
	for _, phase := range phases {
		for _, part := range filmed.within(phase.Span) {
			result.Phases = append(result.Phases, Phase{part, phase.Colour})
		}
	}
	if result.Source == SignalNone {
		result.Cycles = m.binCycles(bins, departures, filmed)
	} else {
		result.Cycles = m.signalCycles(phases, departures, filmed)
	}
	for i := range result.Cycles {
		m.addLength(&result.Cycles[i], view-car, filmed)
	}
	for _, bin := range bins {
		result.Bins = append(result.Bins, result.Summary(bin.Start, bin.End, m.Emp))
	}
	if len(bins) > 0 {
		result.Overall = result.Summary(bins[0].Start, bins[len(bins)-1].End, m.Emp)
	}
	if all := result.Overall; all.Cycles == 0 {
		warnings.Add("no_whole_cycle", m.Name,
			"no cycle was filmed from one start of red to the next (with no signal: no whole bin), so there is no mean queue", nil)
	} else if all.BeyondView > 0 {
		warnings.Add("queue_beyond_view", m.Name,
			"the queue reached the end of the view in {beyond} of {cycles} cycles; their lengths are lower bounds, and their counts and delays less sure",
			analysis.Values{"beyond": all.BeyondView, "cycles": all.Cycles})
	}
	return result
}

func (m *queueMeter) series(filmed footage) []QueueSample {
	const step = 5 // s
	var samples []QueueSample
	for _, span := range filmed {
		for time := math.Ceil(span.Start/step) * step; time < span.End; time += step {
			s := m.snapshotBefore(time + tickSeconds)
			samples = append(samples, QueueSample{Time: time, Length: m.metres(s.length), Standing: s.vehicles()})
		}
	}
	return samples
}

// snapshotBefore returns the queue at the last tick before the time.
func (m *queueMeter) snapshotBefore(time float64) snapshot {
	if found := between(m.snapshots, time-tickSeconds, time, snapshot.time); len(found) > 0 {
		return found[0]
	}
	return snapshot{}
}

func (m *queueMeter) metres(length float32) analysis.Value {
	if !m.calibrated {
		return analysis.Value{}
	}
	return analysis.Defined(math.Round(float64(length)*10) / 10)
}

// signalCycles makes a cycle of each green whose start was filmed.
func (m *queueMeter) signalCycles(phases []Phase, departures []departure, filmed footage) []Cycle {
	follows := func(i int) bool { return i > 0 && i < len(phases) && phases[i-1].End == phases[i].Start }
	var cycles []Cycle
	for i, green := range phases {
		if green.Colour != Green || !follows(i) || !filmed.shows(Span{green.Start - 1, green.Start}) {
			continue
		}
		last := i
		if follows(i+1) && phases[i+1].Colour == Amber {
			last++
		}
		span := Span{phases[i-1].Start, phases[last].End}
		c := Cycle{Start: span.Start, End: span.End, GreenStart: analysis.Defined(green.Start)}
		c.Partial = !follows(i-1) || !follows(last+1) || !filmed.shows(span)
		if follows(i + 1) {
			c.Green = analysis.Defined(green.Seconds())
		}
		c.Standing = m.snapshotBefore(green.Start).vehicles()
		c.addVehicles(departures, green.End)
		if !filmed.shows(Span{span.Start, span.End + span.Seconds()}) {
			c.addStranded()
		}
		if !c.Partial {
			c.addDischarge(departures, green.Span)
		}
		cycles = append(cycles, c)
	}
	return cycles
}

// addVehicles counts the vehicles that stopped, were left over and crossed.
func (c *Cycle) addVehicles(departures []departure, amber float64) {
	for _, d := range between(departures, c.Start, c.End+longestWait, departureTime) {
		if d.Time < c.End {
			tally(&c.Crossed, d.Class, 1)
		}
		// One that first stops at the amber heads the next queue.
		if d.stops == 0 || d.stood.Start >= amber || d.stood.End <= c.Start {
			continue
		}
		tally(&c.Stopped, d.Class, 1)
		if d.Time >= c.End {
			tally(&c.Leftover, d.Class, 1)
		}
	}
}

// addStranded counts those that stood at the start of green but had not crossed when the video broke off.
func (c *Cycle) addStranded() {
	more := c.Standing.Add(c.Stopped.Scale(-1))
	stranded := analysis.Flow{MC: max(more.MC, 0), LV: max(more.LV, 0), HV: max(more.HV, 0), UM: max(more.UM, 0)}
	if c.Stopped = c.Stopped.Add(stranded); !c.Partial {
		c.Leftover = c.Leftover.Add(stranded)
	}
}

// addDischarge counts the saturated part of the green: from the end of the start-up for as long as vehicles that
// had stopped keep crossing.
func (c *Cycle) addDischarge(departures []departure, green Span) {
	const startUp, lull, shortest = 5, 6, 3 // s
	saturated := Span{green.Start + startUp, green.Start + startUp}
	for _, d := range between(departures, saturated.Start, c.End, departureTime) {
		if d.stops > 0 && d.Time-saturated.End <= lull {
			saturated.End = min(d.Time, green.End)
		}
	}
	if saturated.Seconds() < shortest {
		return
	}
	c.DischargeTime = saturated.Seconds()
	for _, d := range between(departures, saturated.Start, math.Nextafter(saturated.End, math.Inf(1)), departureTime) {
		tally(&c.Discharged, d.Class, 1)
	}
}

// binCycles stands in for the cycles where there is no signal.
func (m *queueMeter) binCycles(bins []Bin, departures []departure, filmed footage) []Cycle {
	var cycles []Cycle
	for _, bin := range slices.DeleteFunc(slices.Clone(bins), func(b Bin) bool { return b.Coverage == 0 }) {
		c := Cycle{Start: bin.Start, End: bin.End, Partial: !bin.Complete()}
		c.addVehicles(departures, bin.End)
		c.Leftover = analysis.Flow{}
		for _, span := range filmed.within(bin.Span) {
			for _, s := range between(m.snapshots, span.Start, span.End, snapshot.time) {
				c.Standing = c.Standing.Add(s.vehicles())
			}
		}
		c.Standing = c.Standing.Scale(tickSeconds / filmed.seconds(bin.Span))
		cycles = append(cycles, c)
	}
	return cycles
}

// addLength finds the cycle's longest queue.
func (m *queueMeter) addLength(c *Cycle, inView float64, filmed footage) {
	var longest float32
	for _, span := range filmed.within(Span{c.Start, c.End}) {
		for _, s := range between(m.snapshots, span.Start, span.End, snapshot.time) {
			longest = max(longest, s.length)
		}
	}
	c.MaxLength, c.BeyondView = m.metres(longest), longest > 0 && float64(longest) > inView
}

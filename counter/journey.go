package counter

import (
	"slices"

	"cacah/analysis"
)

// journey is what became of one vehicle between the zone's far end and the stop line.
type journey struct {
	entered         float64
	metres, seconds float64
	stood           Span // from its first stand to its last; empty if it has no stops
	stops           int
	stopped         float64 // s
	topSpeed        float64 // m/s
	farthest        float64 // m from the line, at its first sighting
	followed        bool
}

func (m *queueMeter) journeyOf(t *trace) journey {
	j := journey{entered: t.passing(m.road.length), topSpeed: t.topSpeed(), farthest: t.left[slices.Index(t.seen, true)]}
	last := min(max(ticksIn(t.exit)-t.first, 0), len(t.left)-1)
	j.metres, j.seconds = min(t.left[0], m.road.length)-t.left[last], timeOf(t.first+last)-j.entered
	halted, hidden := false, 0
	for i, left := range t.left {
		now := timeOf(t.first + i)
		if left > m.road.length || now >= t.exit {
			continue
		}
		switch speed := t.speed(i) * kmh; {
		case speed < m.StandingKmh:
			if j.stops == 0 {
				j.stood.Start = now
			}
			if !halted {
				j.stops++
			}
			halted, j.stood.End, j.stopped = true, now+tickSeconds, j.stopped+tickSeconds
			if !t.seen[i] {
				hidden++
			}
		case speed > 2*m.StandingKmh: // creeping up in the queue is no new stop
			halted = false
		}
	}
	j.followed = t.whole && timeOf(hidden) <= j.stopped/2
	return j
}

// departure is a vehicle that crossed the stop line, with its journey if that is known.
type departure struct {
	Crossing
	journey
	known bool
}

func departureTime(d departure) float64 { return d.Time }

// departures leaves out the traffic that turns on red, which has no part in the queue.
func (m *queueMeter) departures(crossings []Crossing) []departure {
	var departures []departure
	for _, c := range crossings {
		if m.stop.passedBy(c) && !m.elsewhere[c.Track] && c.Turn != LeftOnRed && c.Turn != RightOnRed {
			j, known := m.journeys[c.Track]
			departures = append(departures, departure{c, j, known})
		}
	}
	return departures
}

// view is how far behind the line that share of the vehicles is seen.
func (m *queueMeter) view(departures []departure, share float64) float64 {
	var farthest []float64
	for _, d := range departures {
		if d.known {
			farthest = append(farthest, min(d.farthest, m.road.length))
		}
	}
	if len(farthest) == 0 {
		return m.road.length
	}
	return percentile(farthest, 1-share)
}

// freeSpeed is in m/s: as set, or else the median top speed of the vehicles that did not stop.
func (m *queueMeter) freeSpeed(departures []departure) float64 {
	const enough = 10
	if m.FreeKmh > 0 {
		return m.FreeKmh / kmh
	}
	var unhindered, all []float64
	for _, d := range departures {
		if d.topSpeed > 0 {
			if all = append(all, d.topSpeed); d.stops == 0 {
				unhindered = append(unhindered, d.topSpeed)
			}
		}
	}
	if len(unhindered) < enough {
		return percentile(all, 0.85)
	}
	return percentile(unhindered, 0.5)
}

// delays has a row for each vehicle whose whole journey was filmed.
func (m *queueMeter) delays(departures []departure, free float64, filmed footage) []Delay {
	var delays []Delay
	for _, d := range departures {
		if !d.known || !filmed.shows(Span{d.entered, d.Time}) {
			continue
		}
		row := Delay{Track: d.Track, Class: d.Class, Time: d.Time, Stops: d.stops, Stopped: d.stopped, Followed: d.followed}
		if m.calibrated {
			row.Delay = analysis.Defined(max(0, d.seconds-d.metres/free))
		}
		delays = append(delays, row)
	}
	return delays
}

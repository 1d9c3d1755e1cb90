package counter

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// usage is the traffic in a trap at one tick.
type usage struct {
	tick            int32
	seconds, metres float32 // spent and driven
}

func usageOf(b block) []usage {
	var used []usage
	for i, places := range b.places {
		if len(places) == 0 {
			continue
		}
		u := usage{tick: int32(ticksIn(b.Start) + i)}
		for _, p := range census(places) {
			u.seconds += float32(p.seconds)
			u.metres += float32(p.speed * p.seconds)
		}
		used = append(used, u)
	}
	return used
}

// stream cuts the time from the first usable video to the last into intervals, in step with the first bin.
func (m *trapMeter) stream(passages []Passage, bins []Bin, filmed footage) []StreamInterval {
	if len(bins) == 0 || len(filmed) == 0 {
		return nil
	}
	var intervals []StreamInterval
	origin := bins[0].Start
	for i := math.Floor((filmed[0].Start - origin) / m.interval); origin+i*m.interval < filmed[len(filmed)-1].End; i++ {
		span := Span{origin + i*m.interval, origin + (i+1)*m.interval}
		interval := StreamInterval{Start: span.Start, End: span.End, Coverage: filmed.seconds(span) / span.Seconds()}
		if interval.Coverage > 0 {
			m.addPassages(&interval, between(passages, span.Start, span.End, exitOf))
			m.addEdie(&interval, filmed.within(span))
		}
		intervals = append(intervals, interval)
	}
	return intervals
}

func (m *trapMeter) addPassages(interval *StreamInterval, passages []Passage) {
	var headways []float64
	for _, p := range passages {
		tally(&interval.Count, p.Class, 1)
		if headway, ok := p.Headway.Get(); ok {
			headways = append(headways, headway)
		}
	}
	speed := m.speed(Bin{Span: Span{interval.Start, interval.End}}, AllClasses, passages)
	interval.N, interval.SpaceMean = speed.N, speed.SpaceMean
	interval.MotorcycleShare = analysis.Defined(interval.Count.MC / float64(len(passages)))
	interval.Headway = analysis.Defined(stat.Mean(headways, nil))
}

// addEdie divides the metres driven and the seconds spent in the trap by its length times the time filmed (Edie 1963).
func (m *trapMeter) addEdie(interval *StreamInterval, filmed []Span) {
	var metres, seconds, area float64
	for _, span := range filmed {
		ticks := math.Ceil(span.End/tickSeconds) - math.Ceil(span.Start/tickSeconds)
		area += m.Length * ticks * tickSeconds
		for _, u := range between(m.usage, span.Start, span.End, func(u usage) float64 { return timeOf(int(u.tick)) }) {
			metres, seconds = metres+float64(u.metres), seconds+float64(u.seconds)
		}
	}
	interval.Flow, interval.Density = analysis.Defined(3600*metres/area), analysis.Defined(1000*seconds/area)
	interval.Speed = analysis.Defined(kmh * metres / seconds)
}

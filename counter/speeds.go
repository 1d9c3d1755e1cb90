package counter

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
	"cacah/tracker"
)

// speeds returns a bin's rows: all classes together, then each class.
func (m *trapMeter) speeds(bin Bin, passages []Passage) []Speed {
	rows := []Speed{m.speed(bin, AllClasses, passages)}
	for _, class := range tracker.Classes() {
		own := slices.DeleteFunc(slices.Clone(passages), func(p Passage) bool { return p.Class != class })
		rows = append(rows, m.speed(bin, class.String(), own))
	}
	return rows
}

func (m *trapMeter) speed(bin Bin, class string, passages []Passage) Speed {
	var timed, all []float64 // km/h; the fast are timed more often than the slow, so all has the reconstructed too
	var seconds, metres batches
	for _, p := range passages {
		if speed, ok := p.Speed.Get(); ok {
			timed = append(timed, speed)
		}
		if spent, ok := p.Seconds.Get(); ok {
			all = append(all, kmh*m.Length/spent)
			seconds.add(p.Exit-bin.Start, spent)
			metres.add(p.Exit-bin.Start, m.Length)
		}
	}
	row := Speed{
		Start: bin.Start, End: bin.End, Class: class, Coverage: bin.Coverage, Vehicles: len(passages), N: len(timed),
		ShareTimed: analysis.Defined(float64(len(timed)) / float64(len(passages))),
	}
	if len(timed) == 0 {
		return row
	}
	pace := ratioOf(seconds, metres)
	speedAt := func(pace analysis.Value) analysis.Value { return analysis.Defined(kmh / pace.Or(0)) }
	row.SpaceMean, row.Low, row.High = speedAt(pace.Mean), speedAt(pace.High), speedAt(pace.Low)
	row.TimedMean = analysis.Defined(stat.HarmonicMean(timed, nil))

	row.TimeMean, row.P85 = analysis.Defined(stat.Mean(all, nil)), analysis.Defined(percentile(all, 0.85))
	return row
}

// usage is the traffic in a trap at one tick.
type usage struct {
	tick            int32
	seconds, metres [tracker.UM + 1]float32 // spent and driven, by class
}

func usageOf(b block) []usage {
	var used []usage
	for i, places := range b.places {
		if len(places) == 0 {
			continue
		}
		u := usage{tick: int32(ticksIn(b.Start) + i)}
		for _, p := range census(places) {
			u.seconds[p.class] += float32(p.seconds)
			u.metres[p.class] += float32(p.speed * p.seconds)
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
	var metres, seconds analysis.Flow
	area := 0.0
	for _, span := range filmed {
		ticks := math.Ceil(span.End/tickSeconds) - math.Ceil(span.Start/tickSeconds)
		area += m.Length * ticks * tickSeconds
		for _, u := range between(m.usage, span.Start, span.End, func(u usage) float64 { return timeOf(int(u.tick)) }) {
			for class := range u.seconds {
				tally(&metres, tracker.Class(class), float64(u.metres[class]))
				tally(&seconds, tracker.Class(class), float64(u.seconds[class]))
			}
		}
	}
	if area == 0 {
		return
	}
	interval.FlowByClass, interval.DensityByClass = metres.Scale(3600/area), seconds.Scale(1000/area)
	interval.Flow = analysis.Defined(vehiclesIn(interval.FlowByClass))
	interval.Density = analysis.Defined(vehiclesIn(interval.DensityByClass))
	interval.Speed = analysis.Defined(kmh * vehiclesIn(metres) / vehiclesIn(seconds))
}

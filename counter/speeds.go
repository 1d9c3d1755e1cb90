package counter

import (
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

package counter

import (
	"math"

	"cacah/analysis"
)

// Summary sums up the period from start to end, such as a peak hour, with the given equivalents.
func (q QueueResult) Summary(start, end float64, emp analysis.Emp) QueueSummary {
	var cycles []Cycle
	for _, c := range q.Cycles {
		if at := c.GreenStart.Or(c.Start); start <= at && at < end && !c.Partial {
			cycles = append(cycles, c)
		}
	}
	summary := QueueSummary{Start: start, End: end, Cycles: len(cycles)}
	summary.addCycles(cycles, emp, q.Source != SignalNone)
	summary.addDelays(between(q.Delays, start, end, func(d Delay) float64 { return d.Time }), emp)
	return summary
}

func (s *QueueSummary) addCycles(cycles []Cycle, emp analysis.Emp, signalised bool) {
	over := func(measure func(Cycle) analysis.Value) Spread {
		var values []float64
		for _, c := range cycles {
			if value, ok := measure(c).Get(); ok {
				values = append(values, value)
			}
		}
		return spreadOf(values)
	}
	size := func(count func(Cycle) analysis.Flow) QueueSize {
		return QueueSize{
			Vehicles: over(func(c Cycle) analysis.Value { return analysis.Defined(vehiclesIn(count(c))) }),
			Smp:      over(func(c Cycle) analysis.Value { return analysis.Defined(count(c).Smp(emp)) }),
		}
	}
	var discharged, hours []float64
	for _, c := range cycles {
		if c.BeyondView {
			s.BeyondView++
		}
		if c.DischargeTime > 0 {
			discharged, hours = append(discharged, c.Discharged.Smp(emp)), append(hours, c.DischargeTime/3600)
		}
	}
	s.MaxLength = over(func(c Cycle) analysis.Value { return c.MaxLength })
	s.Standing = size(func(c Cycle) analysis.Flow { return c.Standing })
	if !signalised {
		return
	}
	s.Cycle = over(func(c Cycle) analysis.Value { return analysis.Defined(c.End - c.Start) }).Mean
	s.Green = over(func(c Cycle) analysis.Value { return c.Green }).Mean
	s.Leftover = size(func(c Cycle) analysis.Flow { return c.Leftover })
	s.Stopped = size(func(c Cycle) analysis.Flow { return c.Stopped })
	s.Crossed = size(func(c Cycle) analysis.Flow { return c.Crossed })
	s.Saturation = ratioOf(discharged, hours)
}

func (s *QueueSummary) addDelays(delays []Delay, emp analysis.Emp) {
	var stops, smp, smpStops, smpDelay float64
	var lost, vehicles batches
	for _, d := range delays {
		var one analysis.Flow
		tally(&one, d.Class, 1)
		weight, delay := one.Smp(emp), d.Delay.Or(math.NaN())
		stops += float64(d.Stops)
		smp += weight
		smpStops += weight * float64(d.Stops)
		smpDelay += weight * delay
		lost.add(d.Time-delays[0].Time, delay)
		vehicles.add(d.Time-delays[0].Time, 1)
	}
	s.Vehicles = len(delays)
	s.Stops, s.StopsPerSmp = analysis.Defined(stops/float64(len(delays))), analysis.Defined(smpStops/smp)
	s.Delay, s.DelayPerSmp = ratioOf(lost, vehicles), analysis.Defined(smpDelay/smp)
}

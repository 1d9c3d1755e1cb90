package signalised

import (
	"cmp"
	"math"

	"cacah/analysis"
)

const (
	areaPerSmp   = 20 // m² of road that one queued smp takes
	turningDelay = 6  // s of geometric delay for a turn without a stop
	stoppedDelay = 4  // s of geometric delay for a stop
)

// perform works out capacity, queues, stops and delay for a green and a cycle, as MKJI 1997 does.
func (s Saturation) perform(green, cycle float64) Performance {
	greenRatio := min(1, green/cycle) // a rounded cycle may fall short of a single phase
	capacity := s.S * greenRatio
	saturation := ratio(s.Q, capacity)
	leftover := leftoverQueue(capacity, saturation)
	p := Performance{
		Green: analysis.Defined(green), GR: analysis.Defined(greenRatio), C: analysis.Defined(capacity),
		DS: analysis.Defined(saturation), NQ1: analysis.Defined(leftover),
	}
	if spare := 1 - greenRatio*saturation; spare > lastBits {
		arriving := cycle * (1 - greenRatio) / spare * s.QEntry / 3600
		queue := leftover + arriving
		p.NQ2, p.NQ = analysis.Defined(arriving), analysis.Defined(queue)
		p.NQmax = analysis.Defined(overloadQueue(queue))
		p.QL, p.QLMean = s.length(overloadQueue(queue)), s.length(queue)

		stops := ratio(0.9*queue*3600, s.Q*cycle)
		p.NS, p.Nsv = analysis.Defined(stops), analysis.Defined(s.Q*stops)

		traffic := cycle*0.5*(1-greenRatio)*(1-greenRatio)/spare + ratio(leftover*3600, capacity)
		stopped := min(stops, 1)
		geometric := (1-stopped)*s.PT*turningDelay + stopped*stoppedDelay
		p.DT, p.DG, p.D = analysis.Defined(traffic), analysis.Defined(geometric), analysis.Defined(traffic+geometric)
	}
	p.LOS = analysis.DelayLOS(p.D)
	return p
}

// performance is perform with the queue length of the junction's edition, or from the user's NQmax.
func (j Junction) performance(a Approach, s Saturation, green, cycle float64) Performance {
	p := s.perform(green, cycle)
	if j.profile().meanQueue {
		p.NQmax, p.QL = analysis.Value{}, p.QLMean
	} else if fitted, defined := p.NQmax.Get(); defined {
		queue := cmp.Or(a.Override.NQmax, fitted)
		p.NQmax, p.QL = analysis.Defined(queue), s.length(queue)
	}
	return p
}

func (s Saturation) length(queue float64) analysis.Value {
	return analysis.Defined(queue * areaPerSmp / s.WEntry)
}

// leftoverQueue is NQ1, the smp left from the previous green. capacity is in smp/h; saturation is DS.
func leftoverQueue(capacity, saturation float64) float64 {
	if saturation <= 0.5 {
		return 0
	}
	excess := saturation - 1
	return 0.25 * capacity * (excess + math.Sqrt(excess*excess+8*(saturation-0.5)/capacity))
}

// overloadQueue is NQmax at a 5% probability of overload: a line fitted to six readings of figure E-2:2, joined
// to the origin below NQ = 4.
func overloadQueue(mean float64) float64 {
	if mean < 4 {
		return 1.99 * mean
	}
	return 1.34*mean + 2.6
}

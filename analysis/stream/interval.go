// Package stream describes a traffic stream by flow, speed and density, and fits speed-density models to it.
// The trap method and the fits follow Waluyo (2009); the measures over a region are those of Edie (1963).
//
// Speeds are in km/h, flows per hour and densities per km, over the whole carriageway of one direction.
package stream

import (
	"cmp"
	"fmt"
	"math"

	"cacah/analysis"
)

const (
	kmhPerMetreSecond = 3.6
	secondsPerHour    = 3600
	metresPerKm       = 1000

	maxIntervals = 1_000_000
	instant      = 1e-6 // seconds; times closer than this are the same
)

// Interval is what a trap survey records during [Start, End), in seconds from any origin.
// Leave out an interval that was not wholly observed: it is a gap, not light traffic.
type Interval struct {
	Start float64        `json:"start_s"`
	End   float64        `json:"end_s"`
	Count analysis.Flow  `json:"count"`     // vehicles that left the trap
	Timed int            `json:"timed"`     // how many of them Speed rests on; 0 if that is not known
	Speed analysis.Value `json:"speed_kmh"` // space-mean; undefined if no vehicle was timed
}

// Measures are an interval's rates. Each density is flow over space-mean speed, so it is derived, not observed.
type Measures struct {
	Interval
	FlowVeh    float64        `json:"flow_veh_h"`
	FlowSmp    float64        `json:"flow_smp_h"`
	DensityVeh analysis.Value `json:"density_veh_km"`
	DensitySmp analysis.Value `json:"density_smp_km"`
	Headway    analysis.Value `json:"mean_headway_s"`
	MCShare    analysis.Value `json:"motorcycle_share"` // of all vehicles, from 0 to 1
	// SlowTraversal is set when the trap takes longer to pass than the interval lasts, which spoils the densities.
	SlowTraversal bool `json:"slow_traversal"`
}

// Measure gives the interval's rates on a trap of trapM metres.
func (i Interval) Measure(emp analysis.Emp, trapM float64) Measures {
	duration, speed := i.End-i.Start, i.Speed.Or(math.NaN())
	flowVeh, flowSmp := total(i.Count)*secondsPerHour/duration, i.Count.Smp(emp)*secondsPerHour/duration
	return Measures{
		Interval:      i,
		FlowVeh:       flowVeh,
		FlowSmp:       flowSmp,
		DensityVeh:    analysis.Defined(flowVeh / speed),
		DensitySmp:    analysis.Defined(flowSmp / speed),
		Headway:       analysis.Defined(secondsPerHour / flowVeh),
		MCShare:       analysis.Defined(i.Count.MC / total(i.Count)),
		SlowTraversal: kmhPerMetreSecond*trapM/speed > duration,
	}
}

func total(count analysis.Flow) float64 { return count.Motorised() + count.UM }

// merge joins one or more consecutive intervals. Counts add, and the speed is the harmonic mean over the vehicles
// timed: u = Σm / Σ(m/u), taking all of an interval's vehicles for m where Timed is not known.
func merge(intervals []Interval) Interval {
	merged := Interval{Start: intervals[0].Start, End: intervals[len(intervals)-1].End}
	var vehicles, pace float64
	for _, interval := range intervals {
		merged.Count = merged.Count.Add(interval.Count)
		merged.Timed += interval.Timed
		timed := float64(interval.Timed)
		if timed == 0 {
			timed = total(interval.Count)
		}
		if speed, known := interval.Speed.Get(); known && speed > 0 {
			vehicles += timed
			pace += timed / speed
		}
	}
	merged.Speed = analysis.Defined(vehicles / pace)
	return merged
}

// regroup merges runs of intervals that last exactly seconds. What is left before a gap or the end is dropped.
func regroup(intervals []Interval, seconds float64) (merged []Interval, dropped int) {
	first := 0
	dropped = len(intervals)
	for i, interval := range intervals {
		if i > 0 && interval.Start-intervals[i-1].End > instant || interval.End-intervals[first].Start > seconds+instant {
			first = i
		}
		if math.Abs(interval.End-intervals[first].Start-seconds) <= instant {
			merged = append(merged, merge(intervals[first:i+1]))
			dropped -= i + 1 - first
			first = i + 1
		}
	}
	return merged, dropped
}

func validateIntervals(intervals []Interval) error {
	for i, interval := range intervals {
		err := cmp.Or(
			analysis.Within("length in seconds", interval.End-interval.Start, 0.01, 86400),
			analysis.Within("speed_kmh", interval.Speed.Or(0), 0, 500),
			analysis.Within("timed", float64(interval.Timed), 0, math.MaxInt32),
			interval.Count.Validate())
		if err != nil {
			return fmt.Errorf("interval %d: %w", i+1, err)
		}
		if i > 0 && interval.Start < intervals[i-1].End-instant {
			return fmt.Errorf("interval %d starts before interval %d ends; give one trap's intervals in order of time", i+1, i)
		}
	}
	return nil
}

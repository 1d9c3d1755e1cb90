package stream

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// Speeds sums up the vehicles timed over a trap. With none timed, all are undefined.
type Speeds struct {
	N             int            `json:"n"`
	SpaceMean     analysis.Value `json:"space_mean_kmh"` // the harmonic mean: length over mean travel time
	TimeMean      analysis.Value `json:"time_mean_kmh"`  // the arithmetic mean; never used for density
	SpaceVariance analysis.Value `json:"space_variance"` // TimeMean = SpaceMean + SpaceVariance / SpaceMean
	TimeVariance  analysis.Value `json:"time_variance"`
}

// TrapSpeeds takes travel times in seconds, stops included. A time that is not positive is left out.
func TrapSpeeds(trapM float64, travelTimes []float64) Speeds {
	var speeds, times []float64
	for _, seconds := range travelTimes {
		if seconds > 0 {
			speeds, times = append(speeds, kmhPerMetreSecond*trapM/seconds), append(times, seconds)
		}
	}
	if len(speeds) == 0 {
		return Speeds{}
	}
	// Weighting each vehicle by its time on the road turns the distribution in time into that in space.
	spaceMean, spaceVariance := stat.PopMeanVariance(speeds, times)
	timeMean, timeVariance := stat.PopMeanVariance(speeds, nil)
	return Speeds{
		N:         len(speeds),
		SpaceMean: analysis.Defined(spaceMean), SpaceVariance: analysis.Defined(spaceVariance),
		TimeMean: analysis.Defined(timeMean), TimeVariance: analysis.Defined(timeVariance),
	}
}

// ApproximateSpaceMean is the textbook shortcut from spot speeds, TimeMean − TimeVariance / TimeMean.
// It is poor when speeds vary widely.
func (s Speeds) ApproximateSpaceMean() analysis.Value {
	return analysis.Defined(s.TimeMean.Or(0) - s.TimeVariance.Or(0)/s.TimeMean.Or(0))
}

// Passage is one vehicle leaving a trap. Times are in seconds.
type Passage struct {
	Class string         // MC, LV, HV or UM
	Entry analysis.Value // undefined if the vehicle was counted but not timed
	Exit  float64
}

// Bin cuts [start, end) into whole intervals of intervalS seconds. A vehicle is counted and timed in that of its exit.
func Bin(passages []Passage, trapM, start, end, intervalS float64) ([]Interval, error) {
	count := math.Floor((end - start + instant) / intervalS)
	if err := cmp.Or(
		validateTrap(trapM),
		analysis.Within("interval_s", intervalS, 1, 86400),
		analysis.Within("number of intervals", count, 0, maxIntervals),
	); err != nil {
		return nil, err
	}
	intervals, travelTimes := make([]Interval, int(count)), make([][]float64, int(count))
	for _, passage := range passages {
		vehicle, err := oneOf(passage.Class)
		if err != nil {
			return nil, err
		}
		if at := (passage.Exit - start) / intervalS; at >= 0 && at < count {
			i := int(at)
			intervals[i].Count = intervals[i].Count.Add(vehicle)
			travelTimes[i] = append(travelTimes[i], passage.Exit-passage.Entry.Or(passage.Exit))
		}
	}
	for i := range intervals {
		speeds := TrapSpeeds(trapM, travelTimes[i])
		intervals[i].Start, intervals[i].End = start+float64(i)*intervalS, start+float64(i+1)*intervalS
		intervals[i].Timed, intervals[i].Speed = speeds.N, speeds.SpaceMean
	}
	return intervals, nil
}

func validateTrap(trapM float64) error { return analysis.Within("trap_m", trapM, 1, 5000) }

// oneOf is a count of one vehicle of the class.
func oneOf(class string) (analysis.Flow, error) {
	switch class {
	case "MC":
		return analysis.Flow{MC: 1}, nil
	case "LV":
		return analysis.Flow{LV: 1}, nil
	case "HV":
		return analysis.Flow{HV: 1}, nil
	case "UM":
		return analysis.Flow{UM: 1}, nil
	}
	return analysis.Flow{}, fmt.Errorf("class: %q is not known; use MC, LV, HV or UM", class)
}

// Spacing holds the mean distances between vehicles, in time and in space.
// Gap and Clearance mean something for one lane only: where motorcycles ride abreast they can be negative.
type Spacing struct {
	Headway   analysis.Value `json:"headway_s"`   // front to front
	Spacing   analysis.Value `json:"spacing_m"`   // front to front
	Gap       analysis.Value `json:"gap_s"`       // rear to front
	Clearance analysis.Value `json:"clearance_m"` // rear to front
}

// MeanSpacing takes the flow in vehicles per hour, the space-mean speed and the mean length of a vehicle.
func MeanSpacing(flowVeh, speedKmh, lengthM float64) Spacing {
	headway, speed := secondsPerHour/flowVeh, speedKmh/kmhPerMetreSecond
	return Spacing{
		Headway:   analysis.Defined(headway),
		Spacing:   analysis.Defined(headway * speed),
		Gap:       analysis.Defined(headway - lengthM/speed),
		Clearance: analysis.Defined(headway*speed - lengthM),
	}
}

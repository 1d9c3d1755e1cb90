package analysis

import (
	"slices"
	"time"
)

// Interval is one complete counting interval, with the smp of all the arms and movements together.
// Leave out an interval that was not wholly observed on every arm: it is a gap, not light traffic.
type Interval struct {
	Start, End time.Time
	Smp        float64
}

// Hour is a run of intervals that lasts exactly 60 minutes.
type Hour struct {
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
	Smp   float64   `json:"smp"`
	// PHF is the peak hour factor, Smp / (4 × its busiest quarter).
	// It is undefined without traffic, or if the intervals do not divide into quarters.
	PHF Value `json:"phf"`
}

// RollingHours slides an hour over the intervals, one interval at a time. No hour spans a gap.
func RollingHours(intervals []Interval) []Hour {
	sorted := slices.SortedStableFunc(slices.Values(intervals), func(a, b Interval) int { return a.Start.Compare(b.Start) })
	var hours []Hour
	for first := range sorted {
		if hour, whole := hourFrom(sorted[first:]); whole {
			hours = append(hours, hour)
		}
	}
	return hours
}

// PeakHour is the rolling hour with the most smp; the earliest wins a tie. It reports false if no hour is whole.
func PeakHour(intervals []Interval) (Hour, bool) {
	const tie = 1e-9 // equal counts summed in another order differ in the last bit
	var peak Hour
	hours := RollingHours(intervals)
	for i, hour := range hours {
		if i == 0 || hour.Smp > peak.Smp+tie {
			peak = hour
		}
	}
	return peak, len(hours) > 0
}

func hourFrom(intervals []Interval) (Hour, bool) {
	const quarter = 15 * time.Minute
	hour := Hour{Start: intervals[0].Start, End: intervals[0].Start}
	var quarters [4]float64
	inQuarters := true
	for _, interval := range intervals {
		from, to := interval.Start.Sub(hour.Start), interval.End.Sub(hour.Start)
		if !interval.Start.Equal(hour.End) || to <= from || to > time.Hour {
			break
		}
		hour.End = interval.End
		hour.Smp += interval.Smp
		quarters[from/quarter] += interval.Smp
		inQuarters = inQuarters && from/quarter == (to-1)/quarter
	}
	if inQuarters {
		hour.PHF = Defined(hour.Smp / (4 * slices.Max(quarters[:])))
	}
	return hour, hour.End.Sub(hour.Start) == time.Hour
}

package counter

import (
	"math"
	"sort"

	"cacah/analysis"
	"cacah/tracker"
)

// quality gathers the signs, which only tracks show, that the footage or the ground points are poor.
type quality struct {
	crossings, glimpsed int // glimpsed vehicles moved far or long between the sightings either side of a line
	cars                int
	carLogSizes         float64
}

func (q *quality) add(track tracker.Track, crossings []Crossing) {
	const longestStep, longestStride = 0.26, 1.2 // seconds; girths
	for _, c := range crossings {
		q.crossings++
		i := sort.Search(len(track.Samples), func(i int) bool { return track.Samples[i].Time >= c.Time })
		if i == 0 || i == len(track.Samples) {
			q.glimpsed++
			continue
		}
		before, after := track.Samples[i-1], track.Samples[i]
		stride := after.Box.Foot().Distance(before.Box.Foot()) / c.Box.Girth()
		if stride > longestStride || stride > longestStride/2 && after.Time-before.Time > longestStep {
			q.glimpsed++
		}
	}
	if track.Class == tracker.LV && track.Size > 0 {
		q.cars, q.carLogSizes = q.cars+1, q.carLogSizes+math.Log(track.Size)
	}
}

func (q *quality) warnings() (warnings analysis.Warnings) {
	const enough = 5 // vehicles to judge by
	if q.crossings >= enough && 3*q.glimpsed > q.crossings {
		warnings.Add("vehicles_glimpsed", "",
			"{percent}% of the vehicles were seen too seldom at a line to be followed safely, so others were probably missed; "+
				"record at a higher frame rate, or move the line to where vehicles are in plain view",
			analysis.Values{"percent": math.Round(100 * float64(q.glimpsed) / float64(q.crossings))})
	}
	if size := math.Exp(q.carLogSizes / float64(q.cars)); q.cars >= enough && (size < 0.65 || size > 1.4) {
		warnings.Add("ground_scale", "",
			"by the ground points, cars are {percent}% of their usual size; check the points' metres, on which lengths rest",
			analysis.Values{"percent": math.Round(100 * size)})
	}
	return warnings
}

package counter

import (
	"math"
	"slices"

	"cacah/tracker"
)

// tickSeconds is the step at which vehicles are followed along a road.
const tickSeconds = 0.5

func ticksIn(seconds float64) int { return int(math.Floor(seconds / tickSeconds)) }

func timeOf(tick int) float64 { return float64(tick) * tickSeconds }

// trace is a track reduced to its progress along a road.
type trace struct {
	track int
	class tracker.Class
	exit  float64   // when it crossed the line at the road's end; NaN if it was lost before
	first int       // the tick of left[0]
	left  []float64 // metres to that line at each tick, never rising; NaN while hidden, until filled in
	seen  []bool
	whole bool // no part of it comes from another track
}

// fix is a vehicle's place along a road in one frame.
type fix struct{ time, left float64 }

// newTrace smooths fixes, which are in order of time, onto the ticks.
func newTrace(track tracker.Track, fixes []fix, exit float64) *trace {
	const (
		sight     = 0.55 // s from the nearest fix within which a vehicle is taken as seen
		smoothing = 0.8  // s to either side
	)
	first, last := ticksIn(fixes[0].time+tickSeconds/2), ticksIn(fixes[len(fixes)-1].time+tickSeconds/2)
	t := &trace{track: track.ID, class: track.Class, exit: exit, first: first, whole: true}
	t.left, t.seen = make([]float64, 0, last-first+1), make([]bool, 0, last-first+1)
	for tick, from, to := first, 0, 0; tick <= last; tick++ {
		now := timeOf(tick)
		for to < len(fixes) && fixes[to].time < now+smoothing {
			to++
		}
		for from < to && fixes[from].time < now-smoothing {
			from++
		}
		near := fixes[from:to]
		seen := slices.ContainsFunc(near, func(f fix) bool { return math.Abs(f.time-now) <= sight })
		left := math.NaN()
		if seen {
			left = smoothed(near, now, smoothing)
		}
		t.left, t.seen = append(t.left, left), append(t.seen, seen)
	}
	neverRising(t.left)
	t.dropParking()
	return t
}

// smoothed fits a line to the fixes, with weights that fall to 0 at reach seconds from now, and reads it at now.
func smoothed(fixes []fix, now, reach float64) float64 {
	var sum, sumT, sumTT, sumY, sumTY float64
	for _, f := range fixes {
		t := f.time - now
		weight := 1 - t*t/(reach*reach)
		sum, sumT, sumTT = sum+weight, sumT+weight*t, sumTT+weight*t*t
		sumY, sumTY = sumY+weight*f.left, sumTY+weight*t*f.left
	}
	const ridge = 0.002 // s²; keeps the slope calm when the fixes are nearly simultaneous
	slope := (sumTY - sumT*sumY/sum) / (sumTT - sumT*sumT/sum + ridge)
	return (sumY - slope*sumT) / sum
}

// neverRising replaces the values, apart from NaNs, by the nearest sequence that never rises
// (pooling of adjacent violators). The jitter of a standing vehicle's box thus averages out.
func neverRising(values []float64) {
	type pool struct{ mean, size float64 }
	pools := make([]pool, 0, len(values))
	for _, value := range values {
		if math.IsNaN(value) {
			continue
		}
		next := pool{value, 1}
		for ; len(pools) > 0 && pools[len(pools)-1].mean < next.mean; pools = pools[:len(pools)-1] {
			p := pools[len(pools)-1]
			next = pool{(p.mean*p.size + next.mean*next.size) / (p.size + next.size), p.size + next.size}
		}
		pools = append(pools, next)
	}
	for i, value := range values {
		if !math.IsNaN(value) {
			values[i] = pools[0].mean
			if pools[0].size--; pools[0].size == 0 {
				pools = pools[1:]
			}
		}
	}
}

// dropParking keeps only what follows the last stand that is too long for a queue.
func (t *trace) dropParking() {
	const creep = 2 // m
	wait := ticksIn(longestWait)
	for i := len(t.left) - 1; i >= wait; i-- {
		if t.left[i-wait]-t.left[i] < creep {
			t.first, t.left, t.seen = t.first+i, slices.Clone(t.left[i:]), slices.Clone(t.seen[i:])
			return
		}
	}
}

func (t *trace) crossed() bool { return !math.IsNaN(t.exit) }

func (t *trace) last() int { return t.first + len(t.left) - 1 }

func (t *trace) clone() *trace {
	c := *t
	c.left, c.seen = slices.Clone(t.left), slices.Clone(t.seen)
	return &c
}

// startAt lengthens the trace back to an earlier tick, as hidden.
func (t *trace) startAt(tick int) {
	if more := t.first - tick; more > 0 {
		t.left = append(slices.Repeat([]float64{math.NaN()}, more), t.left...)
		t.seen = append(make([]bool, more), t.seen...)
		t.first = tick
	}
}

// speed is in m/s at index i, from the places next to it. It is NaN where those are unknown.
func (t *trace) speed(i int) float64 {
	before, after := i, i
	if i > 0 && !math.IsNaN(t.left[i-1]) {
		before--
	}
	if i+1 < len(t.left) && !math.IsNaN(t.left[i+1]) {
		after++
	}
	return (t.left[before] - t.left[after]) / timeOf(after-before)
}

// settled reports whether the vehicle is seen to keep its place for some seconds before or after index i.
func (t *trace) settled(i int) bool {
	const seconds, metres = 2.5, 1
	stays := func(other int) bool {
		return other >= 0 && other < len(t.left) && t.seen[other] && math.Abs(t.left[other]-t.left[i]) < metres
	}
	return t.seen[i] && (stays(i-ticksIn(seconds)) || stays(i+ticksIn(seconds)))
}

// topSpeed is the highest speed that the vehicle was seen to keep up for two seconds, or 0.
func (t *trace) topSpeed() float64 {
	top, span := 0.0, ticksIn(2)
	for i := span; i < len(t.left); i++ {
		if t.seen[i] && t.seen[i-span] {
			top = max(top, (t.left[i-span]-t.left[i])/timeOf(span))
		}
	}
	return top
}

// passing tells when a filled-in trace came within metres of the line, or its start if it was nearer by then.
func (t *trace) passing(metres float64) float64 {
	switch i := slices.IndexFunc(t.left, func(left float64) bool { return left <= metres }); i {
	case -1:
		return timeOf(t.last())
	case 0:
		return timeOf(t.first)
	default:
		return timeOf(t.first+i) - tickSeconds*(metres-t.left[i])/(t.left[i-1]-t.left[i])
	}
}

// secondsAt shares out the vehicle's time on a road of that length among its ticks there: the first reaches back to
// its entry and the last on to its exit, so that a short trap is measured as exactly as a long one.
func (t *trace) secondsAt(i int, length float64) float64 {
	now := timeOf(t.first + i)
	from, to := now-tickSeconds/2, now+tickSeconds/2
	if i == 0 || t.left[i-1] >= length {
		from = t.passing(length)
	}
	if now+tickSeconds >= t.exit {
		to = t.exit
	}
	return to - from
}

// outline thins a filled-in trace to the points that a diagram needs, with the line at origin metres.
func (t *trace) outline(origin float64) Trajectory {
	const tolerance = 0.3 // m
	point := func(i int) [2]float64 { return [2]float64{timeOf(t.first + i), math.Round((origin-t.left[i])*10) / 10} }
	points := [][2]float64{point(0)}
	var split func(from, to int)
	split = func(from, to int) {
		worst, furthest := from, tolerance
		for i := from + 1; i < to; i++ {
			straight := t.left[from] + (t.left[to]-t.left[from])*float64(i-from)/float64(to-from)
			if off := math.Abs(t.left[i] - straight); off > furthest {
				worst, furthest = i, off
			}
		}
		if worst == from {
			points = append(points, point(to))
			return
		}
		split(from, worst)
		split(worst, to)
	}
	split(0, len(t.left)-1)
	return Trajectory{Track: t.track, Class: t.class, Points: points}
}

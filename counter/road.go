package counter

import (
	"cmp"
	"math"
	"slices"

	"cacah/calibrate"
	"cacah/tracker"
)

// A road is worked through in blocks of time, so that only the traces around one block are ever in memory.
const (
	blockSeconds = 1800
	longestWait  = 300 // s; how far before and after a block vehicles are followed. One that stands longer is parked
	trackLag     = 300 // s by which the tracker may hand over one finished track later than another
)

// road follows the vehicles on a stretch that ends at a line, whether or not the camera sees them all the way.
type road struct {
	ruler   ruler
	length  float64 // m
	area    calibrate.Zone
	view    tracker.Box
	observe func(block) // is shown every block that has traffic, in order

	fixes   []fix // of the latest track
	pending []*trace
	done    float64 // the time up to which blocks have been shown

	diagram []Trajectory // of the busiest minutes so far
	origin  float64      // where the diagram has the line
}

// block is the traffic on a road during a span of time.
type block struct {
	Span
	leaving []*trace  // the vehicles that crossed the line in the span, filled in, by their time of exit
	places  [][]place // for each tick of the span, from the line back
}

// place is where one vehicle is at one tick.
type place struct {
	left, speed float64
	seconds     float64 // of its time on the road that this tick stands for
	class       tracker.Class
	seen        bool
	settled     bool // seen to keep its place for some seconds
	crosses     bool // false for a piece of track that could not be joined to a vehicle that crossed
}

// add takes a finished track and the time at which it left the road, or NaN.
// It reports whether the track is traffic of this road.
func (r *road) add(track tracker.Track, exit float64) bool {
	fixes, inside, outside := r.fixesOf(track, exit)
	if math.IsNaN(exit) && (inside <= outside || !credible(track, fixes)) || inside == 0 && outside > 0 {
		return false
	}
	if len(fixes) > 0 {
		r.pending = append(r.pending, newTrace(track, fixes, exit))
		r.settle(track.End() - trackLag - longestWait)
	}
	return true
}

// fixesOf places a track along the road up to its exit, and counts the fixes inside the area and beside it.
func (r *road) fixesOf(track tracker.Track, exit float64) (fixes []fix, inside, outside int) {
	const before, after = 15, 5 // m beyond the road's ends that help to smooth it
	fixes = r.fixes[:0]
	for _, sample := range track.Samples {
		left, ok := r.ruler(sample.Box, track.Class)
		if !ok || left > r.length+before || left < -after || sample.Time > exit+1 || cutOff(sample.Box, r.view) {
			continue
		}
		fixes = append(fixes, fix{sample.Time, left})
		if r.area.Contains(sample.Box.Foot()) {
			inside++
		} else if left > 1 && left < r.length {
			outside++
		}
	}
	if !math.IsNaN(exit) && (len(fixes) == 0 || fixes[len(fixes)-1].time < exit) {
		if box, ok := track.At(exit); ok {
			left, _ := r.ruler(box, track.Class)
			fixes = append(fixes, fix{exit, left})
		}
	}
	r.fixes = fixes
	return fixes, inside, outside
}

// credible reports whether a track that never reached the line is a vehicle on its way there. Oncoming traffic is
// not, and nor is a thing that stays in one place while the detector mostly doubts it, such as a bush.
func credible(track tracker.Track, fixes []fix) bool {
	const moved, doubtful = 3, 0.3 // m; score
	driven := fixes[0].left - fixes[len(fixes)-1].left
	if math.Abs(driven) > moved {
		return driven > 0
	}
	var scores []float64
	for _, sample := range track.Samples {
		scores = append(scores, sample.Score)
	}
	return percentile(scores, 0.5) > doubtful
}

// settle works through the blocks that end by the given time.
func (r *road) settle(until float64) {
	for len(r.pending) > 0 && r.done+blockSeconds <= until {
		span := Span{r.done, r.done + blockSeconds}
		r.done = span.End
		var near []*trace
		for _, t := range r.pending {
			if timeOf(t.first) < span.End+longestWait {
				near = append(near, t.clone())
			}
		}
		if len(near) > 0 {
			b := newBlock(span, reconstruct(near, span, r.length), r.length)
			r.sketch(b.leaving)
			r.observe(b)
		}
		r.pending = slices.DeleteFunc(r.pending, func(t *trace) bool { return timeOf(t.last()) < r.done-longestWait })
	}
}

func newBlock(span Span, traces []*trace, length float64) block {
	const overLine = 1 // m; a vehicle that stands on the line is still on the road
	first := ticksIn(span.Start)
	b := block{Span: span, places: make([][]place, ticksIn(span.Seconds()))}
	for _, t := range traces {
		if span.Contains(t.exit) {
			b.leaving = append(b.leaving, t)
		}
		for tick := max(t.first, first); tick <= t.last() && tick < first+len(b.places); tick++ {
			i := tick - t.first
			gone := timeOf(tick) >= t.exit || !t.crossed() && t.left[i] < -overLine
			if speed := t.speed(i); !gone && t.left[i] < length && !math.IsNaN(speed) {
				b.places[tick-first] = append(b.places[tick-first], place{
					left: t.left[i], speed: speed, seconds: t.secondsAt(i, length),
					class: t.class, seen: t.seen[i], settled: t.settled(i), crosses: t.crossed(),
				})
			}
		}
	}
	slices.SortStableFunc(b.leaving, func(a, b *trace) int { return cmp.Compare(a.exit, b.exit) })
	for _, places := range b.places {
		slices.SortFunc(places, func(a, b place) int { return cmp.Compare(a.left, b.left) })
	}
	return b
}

// census keeps each vehicle once. Those that later crossed the line are the whole traffic, hidden or not, and loose
// pieces of track repeat some of them. Only where more of a class are in sight than that, as just before the video
// ends, are those in sight the better count.
func census(places []place) []place {
	var surplus [tracker.UM + 1]int
	for _, p := range places {
		if !p.crosses {
			surplus[p.class]++
		} else if !p.seen {
			surplus[p.class]--
		}
	}
	return slices.DeleteFunc(slices.Clone(places), func(p place) bool {
		if surplus[p.class] > 0 {
			return p.crosses && !p.seen
		}
		return !p.crosses
	})
}

// sketch keeps the trajectories of the block's busiest minutes, if they are the busiest so far.
func (r *road) sketch(leaving []*trace) {
	const seconds = 300
	var busiest []*trace
	for _, t := range leaving {
		if during := between(leaving, t.exit, t.exit+seconds, func(t *trace) float64 { return t.exit }); len(during) > len(busiest) {
			busiest = during
		}
	}
	if len(busiest) > len(r.diagram) {
		r.diagram = nil
		for _, t := range busiest {
			r.diagram = append(r.diagram, t.outline(r.origin))
		}
	}
}

package counter

import (
	"cmp"
	"math"
	"slices"

	"cacah/calibrate"
	"cacah/tracker"
)

// A vehicle that is lost while it drives at a line, as behind a bus, goes on to cross it. One that is first seen
// driving away from a line has crossed it. These are the limits of such estimates.
const (
	unseenTime  = 2.5 // seconds between the crossing and the nearest sighting
	unseenPace  = 0.4 // girths a second towards the line; a slower vehicle may stop before it
	unseenScore = 0.5 // the mean score of the sightings that give the motion
	unseenBase  = 0.6 // seconds of them
	unseenWay   = 1.5 // girths that the vehicle was seen to drive, which must also exceed the way unseen
)

// unseenCrossings carries a track on from its last sighting, and back from its first, to a line just beyond.
func unseenCrossings(track tracker.Track, line calibrate.Line) (found []Crossing) {
	last := len(track.Samples) - 1
	for _, ends := range [2][2]int{{0, last}, {last, 0}} {
		outer, farEnd := track.Samples[ends[0]], track.Samples[ends[1]]
		inner, ok := innerSample(track.Samples, ends[0], ends[1])
		from, to := line.Offset(inner.Box.Foot()), line.Offset(outer.Box.Foot())
		share := from / (from - to) // of the way from inner to outer, so above 1 beyond the track
		if !ok || !(share > 1) {
			continue
		}
		way := inner.Box.Foot().Lerp(outer.Box.Foot(), share).Sub(outer.Box.Foot())
		seconds, girth := outer.Time-inner.Time, outer.Box.Girth()
		unseen := (share - 1) * math.Abs(seconds)
		pace := min(math.Abs(from-to), inner.Box.Shift(outer.Box).Length()) / math.Abs(seconds) / girth
		driven := (line.Offset(farEnd.Box.Foot()) - to) * math.Copysign(1, to)
		glancing := math.Abs(to) < way.Length()/2
		if !(unseen <= unseenTime) || pace < unseenPace || driven < max(unseenWay*girth, math.Abs(to)) || glancing {
			continue
		}
		box := outer.Box
		box = tracker.Box{Left: box.Left + way.X, Top: box.Top + way.Y, Right: box.Right + way.X, Bottom: box.Bottom + way.Y}
		at := tracker.Sample{Time: inner.Time + share*seconds, Box: box}
		if c, ok := newCrossing(track, line, at, -to*seconds); ok {
			c.Key, c.Doubt, c.Estimated = keyOf(c, outer), doubt(c, track, line, 0.5+unseen), true
			found = append(found, c)
		}
	}
	return found
}

// innerSample goes from one end of the samples towards the other, far enough to give the motion at that end.
// It reports false if the boxes on the way are too faint for that.
func innerSample(samples []tracker.Sample, end, other int) (tracker.Sample, bool) {
	i, surplus := end, 0.0
	for ; i != other && math.Abs(samples[i].Time-samples[end].Time) < unseenBase; i += cmp.Compare(other, end) {
		surplus += samples[i].Score - unseenScore
	}
	return samples[i], surplus > 0
}

// vetEstimates removes each estimated crossing whose vehicle was also counted under another identity: one that began
// as the estimate's track ended, or ended as it began. lives gives the span of each crossing's track.
func vetEstimates(crossings []Crossing, lives, covered []Span) []Crossing {
	const (
		echoTime = 1.5 // seconds between the two crossings
		echoLap  = 0.5 // seconds for which the two tracks may overlap
	)
	order := make([]int, len(crossings))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(crossings[a].Time, crossings[b].Time) })
	dropped := make([]bool, len(crossings))
	for _, i := range order {
		c := crossings[i]
		if !c.Estimated || c.Corrected != "" {
			continue
		}
		for _, j := range between(order, c.Time-echoTime, c.Time+echoTime, func(j int) float64 { return crossings[j].Time }) {
			other := crossings[j]
			relay := lives[j].Start >= lives[i].End-echoLap
			if c.Time < lives[i].Start {
				relay = lives[j].End <= lives[i].Start+echoLap
			}
			if j != i && !dropped[j] && other.Line == c.Line && other.Direction == c.Direction &&
				relay && other.At.Distance(c.At) < c.Box.Width() {
				dropped[i] = true
				break
			}
		}
	}
	kept := crossings[:0]
	for i, c := range crossings {
		if !dropped[i] && (!c.Estimated || filmed(covered, c.Time)) {
			kept = append(kept, c)
		}
	}
	return kept
}

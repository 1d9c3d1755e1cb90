package counter

import (
	"cmp"
	"math"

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
	edgeWay     = 0.4 // the same, where the edge of the view left it no room for more
	edgeReach   = 4.0 // and the most girths of the way unseen then
)

// unseenCrossings carries a track on from its last sighting, and back from its first, to a line just beyond.
func unseenCrossings(track tracker.Track, line calibrate.Line, view tracker.Box) (found []Crossing) {
	last := len(track.Samples) - 1
	for _, ends := range [2][2]int{{0, last}, {last, 0}} {
		outer, farEnd := track.Samples[ends[0]], track.Samples[ends[1]]
		inner, ok := innerSample(track.Samples, ends[0], ends[1])
		step, offset := travel(inner.Box, outer.Box, view), line.Offset(outer.Box.Foot())
		closing := step.Dot(line.Normal())
		steps := -offset / closing // from outer to the line
		if !ok || !(steps > 0) {
			continue
		}
		way := calibrate.Point{}.Lerp(step, steps)
		seconds, girth := outer.Time-inner.Time, outer.Box.Girth()
		unseen := steps * math.Abs(seconds)
		pace := math.Abs(closing/seconds) / girth
		if !cutOff(inner.Box, view) && !cutOff(outer.Box, view) {
			pace = min(pace, inner.Box.Shift(outer.Box).Length()/math.Abs(seconds)/girth)
		}
		driven := travel(outer.Box, farEnd.Box, view).Dot(line.Normal()) * math.Copysign(1, offset)
		followed := driven >= max(unseenWay*girth, math.Abs(offset)) ||
			cutOff(farEnd.Box, view) && driven >= edgeWay*girth && math.Abs(offset) <= edgeReach*girth
		glancing := math.Abs(offset) < way.Length()/2
		if !(unseen <= unseenTime) || pace < unseenPace || !followed || glancing {
			continue
		}
		box := outer.Box
		box = tracker.Box{Left: box.Left + way.X, Top: box.Top + way.Y, Right: box.Right + way.X, Bottom: box.Bottom + way.Y}
		at := tracker.Sample{Time: outer.Time + steps*seconds, Box: box}
		if c, ok := newCrossing(track, line, at, -offset*seconds); ok {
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

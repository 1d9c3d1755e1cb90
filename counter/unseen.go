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
var (
	unseenTime  = tracker.T("unseen", 2.5) // seconds between the crossing and the nearest sighting
	unseenPace  = tracker.T("upace", 0.4)  // girths a second towards the line; a slower vehicle may stop before it
	unseenScore = tracker.T("uscore", 0.4) // the mean score of the sightings that give the motion
	unseenBase  = tracker.T("ubase", 0.6)  // seconds of them
	unseenAngle = tracker.T("uangle", 0.5)
	unseenLife  = tracker.T("ulife", 1)
)

// unseenCrossings carries a track on from its last sighting, and back from its first, to the lines just beyond.
func unseenCrossings(track tracker.Track, line calibrate.Line) (found []Crossing) {
	last := len(track.Samples) - 1
	for _, end := range [2]struct{ index, inward int }{{0, 1}, {last, -1}} {
		outer, i, score := track.Samples[end.index], end.index, 0.0
		for ; i != last-end.index && math.Abs(track.Samples[i].Time-outer.Time) < unseenBase; i += end.inward {
			score += track.Samples[i].Score
		}
		inner := track.Samples[i]
		if i == end.index || score < unseenScore*math.Abs(float64(i-end.index)) {
			continue
		}
		from, to := line.Offset(inner.Box.Foot()), line.Offset(outer.Box.Foot())
		share := from / (from - to) // of the way from inner to outer, so above 1 beyond the track
		seconds := math.Abs(outer.Time - inner.Time)
		unseen := (share - 1) * seconds
		pace := min(math.Abs(from-to), inner.Box.Shift(outer.Box).Length()) / seconds / outer.Box.Girth()
		if !(unseen > 0 && unseen <= min(unseenTime, unseenLife*(track.End()-track.Start())) && pace >= unseenPace && math.Abs(from-to) >= unseenAngle*inner.Box.Foot().Distance(outer.Box.Foot())) {
			continue
		}
		box, way := outer.Box, inner.Box.Foot().Lerp(outer.Box.Foot(), share).Sub(outer.Box.Foot())
		box = tracker.Box{Left: box.Left + way.X, Top: box.Top + way.Y, Right: box.Right + way.X, Bottom: box.Bottom + way.Y}
		time := outer.Time - float64(end.inward)*unseen
		if c, ok := newCrossing(track, line, tracker.Sample{Time: time, Box: box}, to*float64(end.inward)); ok {
			c.Key, c.Estimated = keyOf(c, outer), true
			c.Doubt = doubt(c, track, line, 0.5+unseen)
			found = append(found, c)
		}
	}
	return found
}

// vetEstimates removes each estimated crossing whose vehicle was also counted under another identity: one that began
// as the estimate's track ended, or ended as it began. lives gives the span of each crossing's track.
func vetEstimates(crossings []Crossing, lives, covered []Span) []Crossing {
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
				(relay && other.At.Distance(c.At) < echoReach*c.Box.Width()) {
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

var (
	echoTime  = tracker.T("etime", 1.5)
	echoLap   = tracker.T("elap", 0.5)
	echoReach = tracker.T("ereach", 1)
)

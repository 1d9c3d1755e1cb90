package counter

import (
	"math"
	"sort"

	"cacah/calibrate"
	"cacah/tracker"
)

// Distances from a line are judged against the vehicle's own box, so that they hold near and far.
const (
	clearShare  = 0.25 // of its girth: beyond this a vehicle is clear of the line
	clearTime   = 0.5  // seconds for which it must stay there to have turned back
	travelShare = 0.4  // of its girth: a box that moves less has only wobbled
	farShare    = 1.2  // of its girth: a foot that moves more has not merely been hidden
)

// stay is a run of samples on one side of a line.
type stay struct {
	first, last int
	side        float64 // 1 on the forward side, -1 on the other
	deepest     int     // the sample farthest from the line
}

// pass is one track held against one line.
type pass struct {
	track   tracker.Track
	line    calibrate.Line
	offsets []float64 // of each sample from the line, without one-frame hops
}

// crossingsOf finds where a track crosses the lines, by time.
func crossingsOf(track tracker.Track, lines []calibrate.Line, view tracker.Box) []Crossing {
	var crossings []Crossing
	offsets := make([]float64, len(track.Samples))
	for _, line := range lines {
		normal := line.Normal()
		for i, sample := range track.Samples {
			offsets[i] = sample.Box.Foot().Sub(line.From).Dot(normal)
		}
		dropHops(offsets)
		crossings = append(crossings, pass{track, line, offsets}.crossings()...)
		crossings = append(crossings, unseenCrossings(track, line, view)...)
	}
	sort.SliceStable(crossings, func(i, j int) bool { return crossings[i].Time < crossings[j].Time })
	return crossings
}

// dropHops replaces each value by the median of itself and its neighbours, which leaves steady motion as it is.
func dropHops(values []float64) {
	before := values[0]
	for i := 1; i+1 < len(values); i++ {
		value, after := values[i], values[i+1]
		values[i] = max(min(before, value), min(max(before, value), after))
		before = value
	}
}

func (p pass) crossings() (found []Crossing) {
	stays := p.firmStays()
	for i := 1; i < len(stays); i++ {
		from, to := stays[i-1], stays[i]
		if from.side == to.side || !p.travels(from.deepest, to.deepest, to.side) {
			continue
		}
		after := p.moment(from, to)
		if c, ok := p.crossing(after-1, after, to.side); ok {
			found = append(found, c)
		}
	}
	return found
}

// firmStays leaves out the stays that are only a wobble of the box about the line. A vehicle that is on the line
// when its track begins has yet to cross, and one that hovers there when its track ends has not crossed,
// so that it counts once even if its track breaks while it waits.
func (p pass) firmStays() []stay {
	all := p.stays()
	var firm []stay
	for i, s := range all {
		outer := i == 0 || i == len(all)-1
		samples := p.track.Samples
		clear := math.Abs(p.offsets[s.deepest]) >= clearShare*samples[s.deepest].Box.Girth()
		lasts := samples[s.last].Time-samples[s.first].Time >= clearTime
		justOver := i == len(all)-1 && (i <= 1 || len(firm) > 0 && firm[len(firm)-1] == all[i-1])
		if stayed := clear && (outer || lasts); !stayed && !justOver {
			continue
		}
		if len(firm) == 0 && i > 0 {
			firm = append(firm, all[i-1])
		}
		firm = append(firm, s)
	}
	return firm
}

func (p pass) stays() (stays []stay) {
	for i, offset := range p.offsets {
		if side := math.Copysign(1, offset); i == 0 || side != stays[len(stays)-1].side {
			stays = append(stays, stay{first: i, side: side, deepest: i})
		}
		s := &stays[len(stays)-1]
		if s.last = i; math.Abs(offset) > math.Abs(p.offsets[s.deepest]) {
			s.deepest = i
		}
	}
	return stays
}

// travels reports whether the vehicle drove to the given side between two samples. A short way counts only
// if the whole box went it, since the foot alone jumps when the wheels are hidden.
func (p pass) travels(from, to int, side float64) bool {
	a, b := p.track.Samples[from].Box, p.track.Samples[to].Box
	girth := min(a.Girth(), b.Girth())
	way := (p.offsets[to] - p.offsets[from]) * side / girth
	return way >= farShare || way >= travelShare && a.Shift(b).Length()/girth >= travelShare/2
}

// moment picks the first sample past the line, from the several times at which a waiting vehicle's box may go over.
// It takes the one that best parts the time before the line from the time beyond, and in doubt the later.
func (p pass) moment(from, to stay) int {
	const onTheLine = 0.03 // of the girth
	best, least, sum := to.first, math.Inf(1), 0.0
	for i := from.last + 1; i <= to.first; i++ {
		if math.Copysign(1, p.offsets[i]) == to.side && math.Copysign(1, p.offsets[i-1]) != to.side && sum < least {
			best, least = i, sum
		}
		sum += p.offsets[i]*to.side - onTheLine*p.track.Samples[i].Box.Girth()
	}
	return best
}

// crossing interpolates between two samples to the line. It reports false beyond the line's ends.
func (p pass) crossing(i, j int, side float64) (Crossing, bool) {
	before, after := p.track.Samples[i], p.track.Samples[j]
	share := p.offsets[i] / (p.offsets[i] - p.offsets[j])
	if math.IsNaN(share) {
		share = 0
	}
	at := tracker.Sample{Time: before.Time + share*(after.Time-before.Time), Box: before.Box.Lerp(after.Box, share)}
	c, ok := newCrossing(p.track, p.line, at, side)
	c.Key, c.Doubt = keyOf(c, at), doubt(c, p.track, p.line, after.Time-before.Time)
	return c, ok
}

package counter

import (
	"cmp"
	"slices"

	"cacah/calibrate"
	"cacah/tracker"
)

// life is what vetting needs of a track, as it was before any correction.
type life struct {
	first, last tracker.Sample
	twoWheeled  bool
}

func lifeOf(track tracker.Track) *life {
	return &life{track.Samples[0], track.Samples[len(track.Samples)-1], twoWheeled(track.Class)}
}

// claim is a crossing that has yet to be held against those of other tracks.
type claim struct {
	*Crossing
	life    *life
	refuted bool
}

func claimTime(c claim) float64 { return c.Time }

// vet removes the crossings that other tracks show to be false; lives holds that of each crossing's track.
// It judges as if there were no corrections, so that deleting a crossing does not bring its double to light.
func vet(lines []calibrate.Line, view tracker.Box, crossings []Crossing, lives []*life, filmed footage) []Crossing {
	refuted := map[*Crossing]bool{}
	for _, line := range lines {
		for direction, side := range map[Direction]float64{Forward: 1, Reverse: -1} {
			var claims []claim
			for i := range crossings {
				if c := &crossings[i]; c.Line == line.Name && c.Direction == direction {
					claims = append(claims, claim{Crossing: c, life: lives[i]})
				}
			}
			slices.SortStableFunc(claims, func(a, b claim) int { return cmp.Compare(a.Time, b.Time) })
			heading := calibrate.Point{}.Lerp(line.Normal(), side)
			for i, c := range claims {
				claims[i].refuted = c.doubled(claims) ||
					c.Estimated && (!filmed.contains(c.Time) || c.relayed(claims, heading, view) || c.heldUp(claims))
				if claims[i].refuted && c.Corrected == "" {
					refuted[c.Crossing] = true
				}
			}
		}
	}
	kept := crossings[:0]
	for i, c := range crossings {
		if !refuted[&crossings[i]] {
			kept = append(kept, c)
		}
	}
	return kept
}

// near returns the standing claims of other tracks within so many seconds.
func (c claim) near(claims []claim, seconds float64) []claim {
	return slices.DeleteFunc(slices.Clone(between(claims, c.Time-seconds, c.Time+seconds, claimTime)),
		func(other claim) bool { return other.refuted || other.Track == c.Track })
}

// doubled reports whether a less doubtful track was seen in the same place at the same time, as no two vehicles are.
func (c claim) doubled(claims []claim) bool {
	const seconds, overlap = 0.25, 0.6
	return slices.ContainsFunc(c.near(claims, seconds), func(other claim) bool {
		return !other.Estimated && other.Doubt <= c.Doubt && other.Box.IoU(c.Box) > overlap
	})
}

// relayed reports whether an estimate's vehicle was also counted under another identity: one that began as
// the estimate's track ended, or ended as it began.
func (c claim) relayed(claims []claim, heading calibrate.Point, view tracker.Box) bool {
	const seconds = 1.5
	return slices.ContainsFunc(c.near(claims, seconds), func(other claim) bool {
		earlier, later := c.life.last, other.life.first
		if c.Time < c.life.first.Time {
			earlier, later = other.life.last, c.life.first
		}
		return other.At.Distance(c.At) < c.Box.Width() && handsOver(earlier, later, heading, view) &&
			other.life.twoWheeled == c.life.twoWheeled
	})
}

// handsOver reports whether one track's end and another's beginning may show one vehicle, which drives along heading.
// One that comes out from behind another is not that other: it is farther back.
func handsOver(end, beginning tracker.Sample, heading calibrate.Point, view tracker.Box) bool {
	const lap, slack = 0.5, 0.25 // seconds for which the tracks may overlap; girths
	if beginning.Time < end.Time {
		return beginning.Time >= end.Time-lap
	}
	return travel(end.Box, beginning.Box, view).Dot(heading) > -slack*min(end.Box.Girth(), beginning.Box.Girth())
}

// heldUp reports whether a vehicle was lost in a waiting queue, where it will have stopped too: nobody had just
// crossed, and the next to do so was in sight already and yet took long.
func (c claim) heldUp(claims []claim) bool {
	const before, after = 3, 5 // seconds
	if c.Time < c.life.last.Time {
		return false
	}
	for _, next := range between(claims, c.Time-before, c.Time+longestWait, claimTime) {
		if !next.Estimated {
			return next.Time > c.Time+after && next.life.first.Time < c.life.last.Time
		}
	}
	return false
}

package tracker

import (
	"math"
	"slices"
)

const (
	lookAhead   = 4.0   // seconds for which a new fragment is watched before its past is decided
	longestGap  = 5.0   // seconds for which a moving vehicle may be hidden
	longestWait = 120.0 // and a standing one
	longestLap  = 0.5   // seconds for which two fragments of one vehicle may overlap
)

// What a join gains or costs beside its fit, as log likelihoods.
const (
	joinGain = 4.0
	gapCost  = 0.5 // for each second unseen on the move
	waitCost = 1.0 // times the log of the seconds unseen while standing
	weakCost = 4.0 // for a fragment with no evidence
	leapCost = 6.0 // for each girth of a leap
	bestFit  = 16  // no fit is better, so greater costs need no closer look
)

// stitcher joins the fragments that occlusion leaves. It waits until it has seen how a new fragment moves, and then
// follows it back in time to meet a fragment that ended.
type stitcher struct {
	view      *view
	fragments []*fragment // by the time at which they began
	matching  assignment
}

// settle decides the past of every fragment that began before horizon, and returns those that can grow no more.
func (s *stitcher) settle(horizon float64) (finished []*fragment) {
	s.fragments = slices.DeleteFunc(s.fragments, func(f *fragment) bool { return f.ended && len(f.samples) < 2 })
	var tails, heads []*fragment
	for _, f := range s.fragments {
		if f.ended {
			tails = append(tails, f)
		}
		if !f.settled {
			heads = append(heads, f)
		}
	}
	s.matching.reset(len(heads), len(tails))
	for row, later := range heads {
		if later.head == nil || later.start() <= horizon {
			later.head = s.retrace(later)
		}
		for column, earlier := range tails {
			s.matching.offer(row, column, s.gain(earlier, later))
		}
	}
	s.matching.solve()
	for row, later := range heads {
		if later.settled = later.start() <= horizon; later.settled {
			if column := s.matching.columnOf(row); column != unpaired {
				later.absorb(tails[column])
			}
		}
	}
	for _, f := range s.fragments {
		if f.samples == nil || !f.ended || !f.settled || f.tail.time+f.patience() > horizon {
			continue
		}
		if twin := s.twin(f); twin != nil {
			twin.absorb(f)
		} else if f.credible() {
			whole := *f
			finished = append(finished, &whole)
		}
		f.samples = nil
	}
	s.fragments = slices.DeleteFunc(s.fragments, func(f *fragment) bool { return f.samples == nil })
	return finished
}

// twin finds another fragment that follows the same vehicle, as when a detector boxes both a bus and its rear.
func (s *stitcher) twin(f *fragment) *fragment {
	if !f.credible() {
		return nil
	}
	for _, other := range s.fragments {
		if other != f && other.samples != nil && other.credible() && f.doubles(other) {
			return other
		}
	}
	return nil
}

// patience is how long an ended fragment waits for its sequel.
func (f *fragment) patience() float64 {
	if f.credible() && f.tail.stands(f.class) {
		return longestWait
	}
	return longestGap
}

// retrace filters a fragment's first seconds backwards, which gives its motion at its first sighting.
func (s *stitcher) retrace(f *fragment) *motion {
	const enough = 2 // seconds
	n := 1
	for n < len(f.samples) && (n < 4 || f.samples[n].Time < f.start()+enough) {
		n++
	}
	var m motion
	for i, sample := range slices.Backward(f.samples[:n]) {
		seen := s.view.sight(Detection{Box: sample.Box, Class: f.class})
		if i == n-1 {
			m = s.view.begin(sample.Time, &seen)
			m.reverse()
			continue
		}
		m.advance(-sample.Time-m.time, f.class, s.view.slope())
		m.correct(&seen)
	}
	return &m
}

// gain is the log likelihood that two fragments are one vehicle, against their being two.
func (s *stitcher) gain(earlier, later *fragment) float64 {
	gap := later.start() - earlier.tail.time
	if gap < -longestLap || gap > earlier.patience() || earlier.start() >= later.start() || earlier.tail.time >= later.tail.time {
		return 0
	}
	credit := joinGain - leapCost*leap(earlier, later, gap) - weakCost/(1+min(earlier.clear, later.clear))
	if earlier.class.clashes(later.class) {
		credit -= clashCost
	}
	if credit < -bestFit {
		return 0
	}
	gain := math.Inf(-1)
	if gap <= longestGap {
		gain = s.meet(earlier, later, max(gap, 0)) - gapCost*gap
	}
	if gap > 1 && earlier.tail.stands(earlier.class) {
		// It may have stood for most of the gap.
		for _, moving := range []float64{0.3, 2.5} {
			if moving < gap {
				gain = max(gain, s.meet(earlier, later, moving)-gapCost*moving-waitCost*math.Log(gap))
			}
		}
	}
	if gain < -joinGain {
		return 0
	}
	return credit + gain
}

// meet runs one fragment on and the other back, for the given seconds in all, and tells how well they agree.
func (s *stitcher) meet(earlier, later *fragment, seconds float64) float64 {
	on, back := earlier.tail, *later.head
	on.advance(seconds/2, earlier.class, s.view.slope())
	back.advance(seconds/2, later.class, s.view.slope())
	back.reverse()
	return on.meet(&back)
}

// leap is the part of the way between two fragments, in girths, that the speed of neither accounts for.
// Two vehicles that stand side by side are not one that moved unseen.
func leap(earlier, later *fragment, gap float64) float64 {
	from, to := earlier.tail.box(), later.head.box()
	way := to.Foot().Sub(from.Foot())
	fastest := max(earlier.tail.velocity().Dot(way), -later.head.velocity().Dot(way), 0) / (way.Length() + 1)
	return max(way.Length()-fastest*min(gap, longestGap), 0) / math.Sqrt(from.Area())
}

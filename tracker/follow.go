package tracker

import (
	"cmp"
	"math"
	"slices"
)

const coast = 1.0 // seconds for which an unseen vehicle is looked for

// What a match gains or costs beside its fit, as log likelihoods.
const (
	seniorGain = 3.0 // for a vehicle that has long been followed
	scoreGain  = 3.0 // for each unit of the box's score
	trustGain  = 2.5 // times the log of the box's trust
	lostCost   = 2.0 // times the root of the seconds unseen
	clashCost  = 4.0 // for a motorcycle's box on a car, or the reverse
)

// What a box needs to be used at all, and to start a fragment.
const (
	leastTrust = 0.1
	firmTrust  = 0.5 // also for a box that lies within a better one
	birthScore = 0.2
	twinIoU    = 0.75 // beyond this two boxes are one
)

// follower matches each frame's detections to the vehicles of the frames before.
type follower struct {
	view      *view
	live      []*fragment
	ranked    []Detection
	sightings []sighting
	matching  assignment
}

// step takes one frame. It returns the fragments that it began, and marks those that it lost as ended.
func (f *follower) step(time float64, detections []Detection) (begun []*fragment) {
	f.look(detections)
	f.match(time)
	for row, frag := range f.live {
		if column := f.matching.columnOf(row); column != unpaired {
			f.extend(frag, &f.sightings[column])
		} else {
			frag.ended = time-frag.tail.time > coast*min(1, 0.3+frag.clear/3)
		}
	}
	f.live = slices.DeleteFunc(f.live, func(frag *fragment) bool { return frag.ended })
	old := len(f.live)
	for column := range f.sightings {
		if seen := &f.sightings[column]; f.matching.rowOf(column) == unpaired && seen.Score >= birthScore && seen.trust >= firmTrust {
			begin := f.view.begin(time, seen)
			frag := &fragment{now: begin, tail: begin, cell: cell{-1, -1}}
			frag.record(time, seen)
			f.live = append(f.live, frag)
		}
	}
	return f.live[old:]
}

// look turns detections into sightings. Of two boxes that nearly coincide it keeps the more confident.
func (f *follower) look(detections []Detection) {
	f.view.clutter.learn(detections)
	f.ranked = f.ranked[:0]
	for _, d := range detections {
		if f.view.clutter.trust(d.Score) >= leastTrust {
			f.ranked = append(f.ranked, d)
		}
	}
	slices.SortStableFunc(f.ranked, func(a, b Detection) int { return cmp.Compare(b.Score, a.Score) })
	f.sightings = f.sightings[:0]
next:
	for _, d := range f.ranked {
		trust := f.view.clutter.trust(d.Score)
		shadowed := false
		for i := range f.sightings {
			better := &f.sightings[i]
			if !d.Box.touches(better.Box) {
				continue
			}
			iou := d.Box.IoU(better.Box)
			if iou > twinIoU {
				continue next
			}
			shadowed = shadowed || coincide(d, better.Detection)
		}
		if shadowed && trust < firmTrust {
			continue
		}
		seen := f.view.sight(d)
		seen.shadowed, seen.trust = shadowed, trust
		seen.merit = scoreGain*(d.Score-0.5) + trustGain*math.Log(trust)
		f.sightings = append(f.sightings, seen)
	}
}

// match pairs vehicles with sightings by likelihood. Established vehicles and confident boxes have the advantage,
// so faint boxes carry a vehicle on but do not draw it away.
func (f *follower) match(time float64) {
	f.matching.reset(len(f.live), len(f.sightings))
	slope := f.view.slope()
	for row, frag := range f.live {
		step := time - frag.now.time
		if step > 3*coast {
			continue
		}
		claim := seniorGain*frag.clear/(1+frag.clear) - lostCost*math.Sqrt(frag.now.time-frag.tail.time)
		frag.now.advance(step, frag.class, slope)
		frag.now.time = time
		reach := frag.now.reach()
		for column := range f.sightings {
			seen := &f.sightings[column]
			if !reach.touches(seen.Box) {
				continue
			}
			gain := claim + frag.now.fit(seen) + seen.merit
			if frag.class.clashes(seen.Class) && !seen.slim() {
				gain -= clashCost
			}
			f.matching.offer(row, column, gain)
		}
	}
	f.matching.solve()
}

// extend adds a sighting to a fragment, and lets the view learn from an established one.
func (f *follower) extend(frag *fragment, seen *sighting) {
	frag.now.correct(seen)
	frag.tail = frag.now
	frag.record(frag.now.time, seen)
	if len(frag.samples) < 3 || !frag.credible() {
		return
	}
	if at := f.view.cellAt(seen.Box.Foot()); at != frag.cell && !frag.now.stands(frag.class) {
		if frag.cell == (cell{-1, -1}) {
			if origin := f.view.cellAt(frag.samples[0].Box.Foot()); origin != at {
				f.view.learnFlow(origin, frag.now.velocity())
			}
		}
		frag.cell = at
		f.view.learnFlow(at, frag.now.velocity())
	}
	if box := frag.now.box(); seen.whole() && math.Abs(box.Bottom-frag.mark.Bottom) > box.Height() {
		if frag.mark != (Box{}) {
			f.view.learnSlope(frag.mark, box, frag.class)
		}
		frag.mark = box
	}
}

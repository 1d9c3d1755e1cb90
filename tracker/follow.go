package tracker

import (
	"cmp"
	"math"
	"slices"
)

var (
	coast      = T("coast", 1.0) // seconds for which an unseen vehicle is looked for
	baseGain   = T("base", 0)
	clashCost  = T("clash", 4)
	lostCost   = T("lost", 2)
	youngCost  = T("young", 3)
	scoreGain  = T("score", 1.5)
	birth      = T("birth", 0.2)
	birthTrust = T("btrust", 0.5)
	floor      = T("floor", 0.1)
	shadeFloor = T("shadefloor", 0.5)
	trustGain  = T("tgain", 2.5)
	twinIoU    = T("twin", 0.75)
	shadeIn    = T("shadein", 0.7)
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
		if seen := &f.sightings[column]; f.matching.rowOf(column) == unpaired && seen.Score >= birth && seen.trust >= birthTrust {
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
		if f.view.clutter.trust(d.Score) >= floor {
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
			shadowed = shadowed || coincide(d, better.Detection, shadeIn)
		}
		if shadowed && trust < shadeFloor {
			continue
		}
		seen := f.view.sight(d)
		seen.shadowed, seen.trust = shadowed, trust
		seen.merit = 2*scoreGain*(d.Score-0.5) + trustGain*math.Log(trust)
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
		claim := baseGain - lostCost*math.Sqrt(frag.now.time-frag.tail.time) + youngCost*frag.clear/(1+frag.clear)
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

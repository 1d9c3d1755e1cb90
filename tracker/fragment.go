package tracker

import (
	"math"
	"slices"
)

// fragment is a run of sightings of one vehicle, while it is still being followed or may yet be joined to another.
type fragment struct {
	samples []Sample
	thinAt  int // the number of samples at which they are next thinned
	votes   votes
	class   Class
	clear   float64 // the sum of the scores of sightings that were not shadowed
	shadow  float64 // and of those that were

	now  motion // at the latest frame
	tail motion // at the last sighting
	cell cell   // the last in which the view learnt from it
	mark Box    // the last box from which it did

	head    *motion // at the first sighting, in reversed time; nil until the stitcher needs it
	ended   bool
	settled bool // nothing more will be joined before it
}

func (f *fragment) start() float64 { return f.samples[0].Time }
func (f *fragment) last() Sample   { return f.samples[len(f.samples)-1] }

// record adds a sighting. Near, whole and confident boxes say most about the class.
func (f *fragment) record(time float64, seen *sighting) {
	weight := seen.Score * math.Sqrt(seen.Box.Area())
	if !seen.whole() {
		weight /= 4
	}
	f.votes[seen.Class] += weight
	f.class = f.votes.winner()
	if seen.shadowed {
		f.shadow += seen.Score
	} else {
		f.clear += seen.Score
	}
	if len(f.samples) >= max(f.thinAt, manySamples) {
		f.thin()
	}
	f.samples = append(f.samples, Sample{time, seen.Box, seen.Score})
}

// manySamples is where thinning starts, so that a car parked all day costs no more memory than one in a queue.
const manySamples = 2048

// thin drops, evenly in time, samples that their neighbours imply.
func (f *fragment) thin() {
	longest := 4 * (f.last().Time - f.start()) / manySamples
	kept := f.samples[:1]
	for i := 1; i+1 < len(f.samples); i++ {
		before, sample, after := kept[len(kept)-1], f.samples[i], f.samples[i+1]
		implied := before.Box.Lerp(after.Box, (sample.Time-before.Time)/(after.Time-before.Time))
		if after.Time-before.Time > longest || implied.IoU(sample.Box) < 0.5 {
			kept = append(kept, sample)
		}
	}
	f.samples = append(kept, f.last())
	f.thinAt = 2 * len(f.samples)
}

// absorb puts an earlier fragment of the same vehicle before this one.
func (f *fragment) absorb(earlier *fragment) {
	before := slices.DeleteFunc(earlier.samples, func(s Sample) bool { return s.Time >= f.start() })
	f.samples = append(before, f.samples...)
	for class, weight := range earlier.votes {
		f.votes[class] += weight
	}
	f.class = f.votes.winner()
	f.clear += earlier.clear
	f.shadow += earlier.shadow
}

var (
	minClear = T("minclear", 1.0)
	minShare = T("minshare", 0.3)
)

// credible reports whether the sightings add up to a vehicle, and not to a flicker or another vehicle's second box.
func (f *fragment) credible() bool {
	return len(f.samples) >= 2 && f.clear >= minClear && f.clear >= minShare*(f.clear+f.shadow)
}

func (f *fragment) track(id int) Track {
	return Track{ID: id, Class: f.class, Agreement: f.votes.share(f.class), Samples: f.samples}
}

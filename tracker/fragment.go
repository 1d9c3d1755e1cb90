package tracker

import (
	"math"
	"slices"
	"sort"
)

// fragment is a run of sightings of one vehicle, while it is still being followed or may yet be joined to another.
type fragment struct {
	samples []Sample
	thinAt  int // the number of samples at which they are next thinned
	votes   votes
	class   Class
	clear   float64 // the sum of the scores of sightings that were not shadowed
	shadow  float64 // and of those that were
	peak    float64 // the best score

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
	const (
		slimVote = 0.15 // the weight of a car's label on a box of a motorcycle's shape
		fresh    = 0.15 // seconds after which a frame is new evidence
	)
	weight := seen.Score * math.Sqrt(seen.Box.Area())
	if !seen.whole() {
		weight /= 4
	}
	if seen.slim() {
		weight *= slimVote
	}
	f.votes[seen.Class] += weight
	f.class = f.votes.winner()
	evidence := seen.Score * seen.trust
	if len(f.samples) > 0 {
		evidence *= min((time-f.last().Time)/fresh, 1) // frames close in time repeat each other's mistakes
	}
	if seen.shadowed {
		f.shadow += evidence
	} else {
		f.clear += evidence
		f.peak = max(f.peak, seen.Score)
	}
	if len(f.samples) >= max(f.thinAt, manySamples) {
		f.thin()
	}
	f.samples = append(f.samples, Sample{time, seen.Box, seen.Score, seen.Class})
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

// absorb takes in another fragment of the same vehicle. Where both saw it, the stronger one's boxes are kept.
func (f *fragment) absorb(other *fragment) {
	if other.start() < f.start() {
		f.settled, f.head = other.settled, other.head
	}
	if f.ended && other.tail.time > f.tail.time {
		f.tail = other.tail
	}
	strong, weak := f.samples, other.samples
	if other.clear > f.clear {
		strong, weak = weak, strong
	}
	before := sort.Search(len(weak), func(i int) bool { return weak[i].Time >= strong[0].Time })
	after := sort.Search(len(weak), func(i int) bool { return weak[i].Time > strong[len(strong)-1].Time })
	f.samples, other.samples = slices.Concat(weak[:before], strong, weak[after:]), nil
	for class, weight := range other.votes {
		f.votes[class] += weight
	}
	f.class = f.votes.winner()
	f.clear += other.clear
	f.shadow += other.shadow
	f.peak = max(f.peak, other.peak)
}

// doubles reports whether two fragments keep to one vehicle for all the time that they share.
func (f *fragment) doubles(other *fragment) bool {
	const (
		looks     = 12
		together  = 1.0 // seconds that they must share, or half of the shorter one
		mostApart = 0.2 // of the looks
	)
	one, two := Track{Samples: f.samples}, Track{Samples: other.samples}
	from, to := max(one.Start(), two.Start()), min(one.End(), two.End())
	if to-from < min(together, 0.5*(one.End()-one.Start()), 0.5*(two.End()-two.Start())) {
		return false
	}
	apart := 0.0
	for i := range looks {
		time := from + (to-from)*(float64(i)+0.5)/looks
		a, _ := one.At(time)
		b, _ := two.At(time)
		if !coincide(Detection{Box: a, Class: f.class}, Detection{Box: b, Class: other.class}) {
			if apart++; apart > mostApart*looks {
				return false
			}
		}
	}
	return true
}

// coincide reports whether two boxes may show one vehicle, the smaller lying within the larger.
// A motorcycle in front of a car is a vehicle of its own.
func coincide(a, b Detection) bool {
	const within = 0.7 // of the smaller
	if a.Box.Area() > b.Box.Area() {
		a, b = b, a
	}
	if a.Class.narrow() && a.Class.clashes(b.Class) {
		return a.Box.IoU(b.Box) > 0.5
	}
	return a.Box.Overlap(b.Box) > within*a.Box.Area()
}

// credible reports whether the sightings add up to a vehicle, and not to a flicker or another vehicle's second box.
func (f *fragment) credible() bool {
	const leastPeak, leastClear, leastShare = 0.5, 1.0, 0.4
	return len(f.samples) >= 2 && f.peak >= leastPeak && f.clear >= leastClear && f.clear >= leastShare*(f.clear+f.shadow)
}

func (f *fragment) track(id int) Track {
	return Track{ID: id, Class: f.class, Agreement: f.votes.share(f.class), Samples: f.samples}
}

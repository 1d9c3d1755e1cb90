package counter

import (
	"cmp"
	"math"
	"slices"

	"cacah/tracker"
)

// reconstruct gives every vehicle that crossed the line a way over the road's whole length. In a queue the camera
// loses many vehicles and finds them again as they leave. Pieces of track that entered are joined to those that
// left, and wherever a vehicle is still unseen it moves as its visible neighbours do.
// The result also holds the pieces that found no vehicle.
func reconstruct(traces []*trace, span Span, length float64) []*trace {
	around := newSurroundings(traces, span)
	var vehicles, pieces []*trace
	for _, t := range traces {
		if t.crossed() {
			vehicles = append(vehicles, t)
		} else {
			pieces = append(pieces, t)
		}
	}
	slices.SortStableFunc(vehicles, func(a, b *trace) int { return cmp.Compare(a.exit, b.exit) })
	loose := around.join(vehicles, pieces)
	losses := make([]loss, len(vehicles))
	for i, t := range vehicles {
		around.fillGaps(t)
		losses[i] = loss{t.exit, timeOf(len(t.left)-1) - (t.left[0]-t.left[len(t.left)-1])/around.free}
	}
	for i, t := range vehicles {
		around.traceBack(t, length, mostLost(losses, t.exit)-losses[i].seconds)
	}
	return append(vehicles, loose...)
}

// loss is the time that a vehicle is known to have lost on the road.
type loss struct{ exit, seconds float64 }

// mostLost is how long a vehicle may be taken to have waited: little longer than two others that left with it.
// Thus one vehicle that stops at the kerb does not hold up all that pass it unseen.
func mostLost(losses []loss, exit float64) float64 {
	const together, margin, slack = 15, 1.25, 2 // s; times; s
	longest, second := 0.0, 0.0
	for _, l := range between(losses, exit-together, exit+together, func(l loss) float64 { return l.exit }) {
		longest, second = max(longest, l.seconds), max(second, min(longest, l.seconds))
	}
	return margin*second + slack
}

// surroundings knows how fast the visible traffic moves at each time and place.
type surroundings struct {
	first int
	seen  [][]place // for each tick from first
	free  float64   // m/s, where the road is empty
}

func newSurroundings(traces []*trace, span Span) *surroundings {
	s := &surroundings{first: ticksIn(span.Start - longestWait), seen: make([][]place, ticksIn(span.Seconds()+2*longestWait))}
	var tops []float64
	for _, t := range traces {
		for i, left := range t.left {
			if at, speed := t.first+i-s.first, t.speed(i); at >= 0 && at < len(s.seen) && t.seen[i] && !math.IsNaN(speed) {
				s.seen[at] = append(s.seen[at], place{left: left, speed: speed, class: t.class})
			}
		}
		if top := t.topSpeed(); top > 0 && t.crossed() {
			tops = append(tops, top)
		}
	}
	if s.free = percentile(tops, 0.75); !(s.free > slowestCruise) {
		s.free = slowestCruise
	}
	return s
}

const slowestCruise = 2 // m/s

// cruising is the speed of a vehicle on a free road: its own, unless it was seen only while held up.
func (s *surroundings) cruising(t *trace) float64 {
	top := t.topSpeed()
	heldUp := !(top > slowestCruise)
	for i := range t.left {
		heldUp = heldUp || t.class != tracker.UM && t.speed(i) < top/2
	}
	if heldUp {
		return max(top, s.free)
	}
	return top
}

// follow returns the next speed of a hidden vehicle, which takes after its nearest neighbours up to its cruising speed.
func (s *surroundings) follow(tick int, left, speed, cruising float64, class tracker.Class) float64 {
	const (
		reach        = 12.0 // m; with nobody this near, the road is free
		closest      = 2.0  // m; nearer neighbours count alike
		kinship      = 3.0  // motorcycles slip past cars, so a vehicle's own kind counts this much more
		creep        = 0.3  // m/s; anything slower is jitter
		acceleration = 3.0  // m/s²
	)
	var sum, weights float64
	if at := tick - s.first; at >= 0 && at < len(s.seen) {
		for _, other := range s.seen[at] {
			length, _ := footprint(other.class)
			if apart := max(other.left-left, left-other.left-length, 0); apart < reach {
				weight := 1 / (closest*closest + apart*apart)
				if weight *= weight; twoWheeled(other.class) == twoWheeled(class) {
					weight *= kinship
				}
				sum, weights = sum+weight*other.speed, weights+weight
			}
		}
	}
	wanted := cruising
	if weights > 0 {
		wanted = min(sum/weights, cruising)
	}
	if wanted < creep {
		wanted = 0
	}
	if math.IsNaN(speed) {
		return wanted
	}
	return min(max(wanted, speed-acceleration*tickSeconds), speed+acceleration*tickSeconds)
}

func twoWheeled(class tracker.Class) bool { return class == tracker.MC || class == tracker.UM }

// expectedExit tells when a lost vehicle would have crossed the line.
func (s *surroundings) expectedExit(t *trace) float64 {
	i := len(t.left) - 1
	tick, left, speed, cruising := t.last(), t.left[i], t.speed(i), s.cruising(t)
	for ; left > 0 && tick < t.last()+ticksIn(longestWait); tick++ {
		speed = s.follow(tick, left, speed, cruising, t.class)
		left -= speed * tickSeconds
	}
	return timeOf(tick)
}

// join gives each piece to the vehicle that crossed nearest its expected time and has room for it.
// It returns the pieces that are left.
func (s *surroundings) join(vehicles, pieces []*trace) []*trace {
	const patience = 12 // s
	type pair struct {
		piece   int
		vehicle *trace
		apart   float64
	}
	var pairs []pair
	for i, piece := range pieces {
		expected := s.expectedExit(piece)
		for _, t := range between(vehicles, expected-patience, expected+patience, func(t *trace) float64 { return t.exit }) {
			if t.hasRoomFor(piece) {
				pairs = append(pairs, pair{i, t, math.Abs(t.exit - expected)})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.apart, b.apart) })
	for _, p := range pairs {
		if piece := pieces[p.piece]; piece != nil && p.vehicle.hasRoomFor(piece) {
			p.vehicle.take(piece)
			pieces[p.piece] = nil
		}
	}
	return slices.DeleteFunc(pieces, func(t *trace) bool { return t == nil })
}

// hasRoomFor reports whether the piece could show this vehicle at a time when it was hidden.
func (t *trace) hasRoomFor(piece *trace) bool {
	const (
		slack   = 2  // m
		fastest = 20 // m/s
	)
	from, to := piece.first-t.first, piece.last()-t.first
	if twoWheeled(t.class) != twoWheeled(piece.class) || to >= len(t.left)-1 ||
		to >= 0 && slices.Contains(t.seen[max(from, 0):to+1], true) {
		return false
	}
	drivable := func(metres float64, ticks int) bool { return metres > -slack && metres < slack+fastest*timeOf(ticks) }
	for i := from - 1; i >= 0; i-- {
		if t.seen[i] {
			if !drivable(t.left[i]-piece.left[0], from-i) {
				return false
			}
			break
		}
	}
	next := max(to, 0) + slices.Index(t.seen[max(to, 0):], true)
	return drivable(piece.left[len(piece.left)-1]-t.left[next], next-to)
}

func (t *trace) take(piece *trace) {
	t.startAt(piece.first)
	copy(t.left[piece.first-t.first:], piece.left)
	copy(t.seen[piece.first-t.first:], piece.seen)
	t.whole = false
}

// fillGaps places the vehicle between its sightings. Over a long gap it drives on to where it waits,
// and that place is found by going back with its neighbours from where it was seen again.
func (s *surroundings) fillGaps(t *trace) {
	const (
		brief   = 2.0 // s; a gap that is bridged in a straight line
		slowest = 1.0 // m/s at which a vehicle closes up
	)
	neverRising(t.left)
	lost, cruising := 0, s.cruising(t)
	for found := 1; found < len(t.left); found++ {
		if !t.seen[found] {
			continue
		}
		seconds := timeOf(found - lost)
		even := (t.left[lost] - t.left[found]) / seconds
		arriving, leaving := t.speed(lost), t.speed(found)
		if !(arriving > max(even, slowest)) {
			arriving = max(even, slowest)
		}
		waiting := t.left[found]
		for i := found - 1; i > lost; i-- {
			if t.left[i] = t.left[lost] - even*timeOf(i-lost); seconds > brief {
				leaving = s.follow(t.first+i, waiting, leaving, cruising, t.class)
				waiting = min(waiting+leaving*tickSeconds, t.left[lost])
				t.left[i] = max(waiting, t.left[lost]-arriving*timeOf(i-lost))
			}
		}
		lost = found
	}
}

// traceBack takes the vehicle back from its first sighting to the road's start, losing at most patience seconds.
func (s *surroundings) traceBack(t *trace, length, patience float64) {
	var earlier []float64
	cruising := s.cruising(t)
	for left, speed := t.left[0], t.speed(0); left < length && len(earlier) < ticksIn(longestWait); {
		if speed = s.follow(t.first-len(earlier)-1, left, speed, cruising, t.class); patience <= 0 {
			speed = cruising
		}
		patience -= tickSeconds * (1 - speed/cruising)
		left += speed * tickSeconds
		earlier = append(earlier, left)
	}
	slices.Reverse(earlier)
	t.startAt(t.first - len(earlier))
	copy(t.left, earlier)
}

package scan

import (
	"cmp"
	"math"
	"slices"

	"cacah/internal/store"
	"cacah/tracker"
)

// The pace follows the vehicles. Their speeds are in their own sizes per second, which holds for any camera.
const (
	stride     = 0.4  // how far the faster vehicles may move between two looks
	firstSpeed = 4.0  // assumed until vehicles have been seen
	creeping   = 0.3  // a slower vehicle counts as standing
	jitter     = 0.05 // how far a detector's box wanders on a vehicle that stands
	reach      = 2.0  // a box farther away than this is another vehicle's
	confident  = 0.35 // the score from which a box is taken for a vehicle

	// The rest is in seconds.
	shortestStep = 1.0 / 15
	longestStep  = 1.0 / 6
	quietStep    = 0.5 // at most; signal heads need two looks a second
	calming      = 1.0 // without a moving vehicle, before the scene counts as quiet
	quickening   = 0.5 // the time constants of the speed on its way up
	slowing      = 3.0 // and down
)

// lively tells whether a vehicle has moved of late.
func lively(p store.Progress) bool { return p.Last-p.Stirred < calming }

// step is the time until the next look.
func step(p store.Progress) float64 {
	busy := min(max(stride/cmp.Or(p.Speed, firstSpeed), shortestStep), longestStep)
	if lively(p) {
		return busy
	}
	return min(4*busy, quietStep)
}

// motion is what the vehicles did between two detections.
type motion struct {
	seconds float64
	speed   float64 // of the faster ones among those that moved; 0 if none did
	entered bool    // a vehicle is there that was not before
}

func motionBetween(before, after tracker.Frame) motion {
	m := motion{seconds: after.Time - before.Time}
	var speeds []float64
	for _, now := range after.Detections {
		if now.Score < confident {
			continue
		}
		nearest := math.Inf(1)
		for _, then := range before.Detections {
			nearest = min(nearest, shift(then.Box, now.Box))
		}
		if nearest > reach {
			m.entered = true
		} else if nearest > max(jitter, creeping*m.seconds) {
			speeds = append(speeds, nearest/m.seconds)
		}
	}
	if len(speeds) > 0 {
		slices.Sort(speeds)
		m.speed = speeds[len(speeds)*2/3]
	}
	return m
}

// shift is how far a box has moved, in its own widths and heights. It is infinite between boxes of unlike size.
func shift(a, b tracker.Box) float64 {
	if max(a.Area(), b.Area()) > 3*min(a.Area(), b.Area()) {
		return math.Inf(1)
	}
	across := (b.Left + b.Right - a.Left - a.Right) / (a.Width() + b.Width())
	down := (b.Top + b.Bottom - a.Top - a.Bottom) / (a.Height() + b.Height())
	return math.Sqrt(across*across + down*down)
}

// follow updates the pace. An empty road leaves the speed as it was, ready for the next vehicle.
func follow(p *store.Progress, m motion, time float64) {
	if m.entered || m.speed > 0 {
		p.Stirred = time
	}
	if m.speed == 0 {
		return
	}
	p.Speed = cmp.Or(p.Speed, firstSpeed)
	constant := slowing
	if m.speed > p.Speed {
		constant = quickening
	}
	p.Speed += (m.speed - p.Speed) * min(m.seconds/constant, 1)
}

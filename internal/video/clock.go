package video

import "sort"

// clock turns OpenCV's timestamps into times that start at 0 and keep rising.
//
// OpenCV gives 0 for the frames that drain from the decoder at the end of a file, which are more on a machine
// with more cores, and for every frame of a raw stream. Joined or damaged streams jump to other timestamps.
type clock struct {
	recording Recording
	ahead     func(stamp float64) []float64 // looks up the file's own timestamps around a place

	frames int     // since the start
	stamp  float64 // of the latest frame
	lately float64 // the step that led to it
	shift  float64 // from a timestamp to a time

	known    []float64 // what ahead gave
	knownFor float64   // until this timestamp
}

const (
	// jitter is how far a timestamp may fall behind before it counts as a new start.
	jitter = 1.0
	// overrun is how far past the stated end a leap may land before it counts as a new start.
	overrun = 10.0
	// tick is the resolution of times, in seconds.
	tick = 1e-6
)

// now is the time of the latest frame.
func (c *clock) now() float64 { return roundToTick(c.stamp + c.shift) }

// advance takes the next frame's timestamp.
func (c *clock) advance(stamp float64) {
	step := c.recording.step()
	switch {
	case c.recording.Untimed:
		stamp = float64(c.frames) * step
	case c.frames == 0:
		c.shift = -stamp
	case stamp == 0 && c.frames > 1: // some cameras give their first two frames one timestamp
		stamp = c.following()
	case stamp < c.stamp-jitter, c.leapsPastEnd(stamp):
		c.shift += c.stamp + step - stamp
	case stamp <= c.stamp:
		stamp = c.stamp + step/100
	}
	if c.lately = stamp - c.stamp; c.frames == 0 || c.lately <= 0 || c.lately > shortestGap {
		c.lately = step
	}
	c.stamp = stamp
	c.frames++
}

func (c *clock) leapsPastEnd(stamp float64) bool {
	end := c.recording.Duration
	return end > 0 && stamp > c.stamp+overrun && stamp+c.shift > end+overrun
}

// following finds the timestamp that OpenCV lost, or else assumes the usual step.
func (c *clock) following() float64 {
	if c.stamp >= c.knownFor && !c.recording.Even {
		c.known, c.knownFor = c.ahead(c.stamp), c.stamp+overrun
	}
	if i := sort.SearchFloat64s(c.known, c.stamp+10*tick); i < len(c.known) && c.known[i] < c.stamp+overrun {
		return c.known[i]
	}
	return c.stamp + c.recording.step()
}

func roundToTick(seconds float64) float64 { return float64(int64(seconds/tick+0.5)) / (1 / tick) }

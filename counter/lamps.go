package counter

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Lamps is how strongly each colour shines in one picture of a signal head, from 0 to 1.
type Lamps struct {
	Red, Amber, Green float32
}

// ReadLamps measures the picture inside a Signal's Head. Read at least two pictures a second.
func ReadLamps(head image.Image) Lamps {
	var sum Lamps
	bounds := head.Bounds()
	if bounds.Empty() {
		return sum
	}
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b, _ := head.At(x, y).RGBA()
			hue, chroma := hueAndChroma(float32(r)/0xffff, float32(g)/0xffff, float32(b)/0xffff)
			// Squaring lets a few vivid pixels outweigh a dull background.
			switch glow := chroma * chroma; {
			case hue < 15 || hue >= 320:
				sum.Red += glow
			case hue < 60:
				sum.Amber += glow
			case hue >= 110 && hue < 200: // signal green is bluish; leaves are yellower
				sum.Green += glow
			}
		}
	}
	pixels := float32(bounds.Dx() * bounds.Dy())
	return Lamps{Red: sum.Red / pixels, Amber: sum.Amber / pixels, Green: sum.Green / pixels}
}

// hueAndChroma returns a colour's hue in degrees and its distance from grey.
func hueAndChroma(r, g, b float32) (hue, chroma float32) {
	brightest := max(r, g, b)
	chroma = brightest - min(r, g, b)
	switch {
	case chroma == 0:
		return 0, 0
	case brightest == g:
		return 120 + 60*(b-r)/chroma, chroma
	case brightest == b:
		return 240 + 60*(r-g)/chroma, chroma
	case g >= b:
		return 60 * (g - b) / chroma, chroma
	default:
		return 360 + 60*(g-b)/chroma, chroma
	}
}

// lampLog holds the readings of one signal head, by time.
type lampLog []lampReading

type lampReading struct {
	time float64
	Lamps
}

func readingTime(r lampReading) float64 { return r.time }

func (l *lampLog) add(time float64, lamps Lamps) {
	const step = 0.15 // s; more readings add nothing
	if len(*l) == 0 || time-(*l)[len(*l)-1].time >= step {
		*l = append(*l, lampReading{time, lamps})
	}
}

// phases reads the log. It returns nothing unless the signal is seen to change.
func (l lampLog) phases(amber float64) []Phase {
	const longestDark = 8 // s; with no lamp in sight for longer, a change may have been missed
	lit := l.lit()
	var phases []Phase
	for start, i := 0, 1; i <= len(lit); i++ {
		if i == len(lit) || lit[i].time-lit[i-1].time > longestDark {
			phases, start = append(phases, lit[start:i].unbrokenPhases(amber)...), i
		}
	}
	for _, colour := range []Colour{Red, Green} {
		if !slices.ContainsFunc(phases, func(p Phase) bool { return p.Colour == colour }) {
			return nil
		}
	}
	return phases
}

// lit takes the background out of the readings and keeps those in which a lamp shines. Green is scaled to reach 1,
// and so are red and amber together. Daylight changes, so the levels are found anew every few cycles.
func (l lampLog) lit() lampLog {
	const (
		seconds  = 300
		faintest = 2e-4 // one vivid pixel in some thousands
		shining  = 0.25
		briefest = 0.03 // of the time; a minor arm's green may be a twentieth of the cycle
	)
	var lit lampLog
	for rest := l; len(rest) > 0; {
		now := between(rest, rest[0].time, rest[0].time+seconds, readingTime)
		around := between(l, rest[0].time-seconds, rest[0].time+2*seconds, readingTime)
		level := func(share float64, of func(Lamps) float32) float32 {
			values := make([]float64, len(around))
			for i, r := range around {
				values[i] = float64(of(r.Lamps))
			}
			return float32(percentile(values, share))
		}
		dark := Lamps{
			Red:   level(briefest, func(l Lamps) float32 { return l.Red }),
			Amber: level(briefest, func(l Lamps) float32 { return l.Amber }),
			Green: level(briefest, func(l Lamps) float32 { return l.Green }),
		}
		green := level(1-briefest, func(l Lamps) float32 { return l.Green }) - dark.Green
		warm := level(1-3*briefest, func(l Lamps) float32 { return l.Red + l.Amber }) - dark.Red - dark.Amber
		// A lamp at least doubles its colour in the box; noise and passing clouds do not.
		if green > max(faintest, dark.Green) && warm > faintest {
			for _, r := range now {
				r.Lamps = Lamps{max(0, r.Red-dark.Red) / warm, max(0, r.Amber-dark.Amber) / warm, max(0, r.Green-dark.Green) / green}
				if max(r.Green, r.Red+r.Amber) > shining {
					lit = append(lit, r)
				}
			}
		}
		rest = rest[len(now):]
	}
	return lit
}

// unbrokenPhases finds the greens, and the amber after each. A change lies halfway between two readings.
func (l lampLog) unbrokenPhases(amber float64) []Phase {
	const evidence = 1.5 // s
	before := func(i int) float64 { return (l[max(i-1, 0)].time + l[min(i, len(l)-1)].time) / 2 }
	scores := make([]float64, len(l))
	for i, r := range l {
		// A lit green outvotes red, since a red vehicle or a countdown's digits may be in the box.
		if scores[i] = before(i) - before(i+1); r.Green > 0.4 || r.Green > r.Red+r.Amber {
			scores[i] = -scores[i]
		}
	}
	var greens [][2]int
	for _, run := range runsAbove(scores, evidence) {
		// Anything briefer than a signal's red or green is a vehicle passing through the box.
		if last := len(greens) - 1; last >= 0 && before(run[0])-before(greens[last][1]+1) < shortestRed {
			greens[last][1] = run[1]
		} else if before(run[1]+1)-before(run[0]) >= shortestGreen || run[0] == 0 || run[1] == len(l)-1 {
			greens = append(greens, run)
		}
	}
	greens = append(greens, [2]int{len(l)})
	phases := greenToGreen(before(0), before(0), before(0), before(greens[0][0]))
	for i, run := range greens[:len(greens)-1] {
		// Darkness after a green is a dead amber lamp, not more green.
		end, next := min(before(run[1]+1), l[run[1]].time+0.5), greens[i+1][0]
		red := end + amber
		if first, ok := l[run[1]+1 : next].firstRed(); ok {
			red = before(run[1] + 1 + first)
		}
		phases = append(phases, greenToGreen(before(run[0]), end, min(red, before(next)), before(next))...)
	}
	return phases
}

// firstRed finds where the readings after a green turn from amber to red. Cameras often show red lamps as orange,
// so it looks for a fall in amber's share rather than for a hue.
func (l lampLog) firstRed() (int, bool) {
	const longestAmber, clearFall = 8, 0.15 // s; of the share
	if len(l) == 0 {
		return 0, false
	}
	l = between(l, l[0].time, l[0].time+2*longestAmber, readingTime)
	shares := make([]float64, len(l))
	for i, r := range l {
		shares[i] = float64(r.Amber / max(r.Red+r.Amber, 1e-6))
	}
	first, best := 0, 0.0
	for i := 1; i < len(l) && l[i].time-l[0].time <= longestAmber; i++ {
		fall := stat.Mean(shares[:i], nil) - stat.Mean(shares[i:], nil)
		if weighted := fall * math.Sqrt(float64(i*(len(l)-i))); fall > clearFall && weighted > best {
			first, best = i, weighted
		}
	}
	return first, first > 0
}

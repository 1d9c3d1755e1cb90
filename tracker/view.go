package tracker

import (
	"math"

	"cacah/calibrate"
)

const (
	edgeError   = 0.045 // of a detection's edge, as a share of the box
	anySpeed    = 6.0   // m/s, the spread of velocity where no vehicle has been followed yet
	leastSpread = 0.7   // m/s, and where all have driven alike
)

// view is what the traffic itself teaches about a camera, so that no calibration is needed:
// how fast vehicles grow as they come down the picture, and which way they drive at each place.
type view struct {
	area Box
	// growth over descent is the slope, from sums that start as a weak guess at a camera 10 m up.
	growth, descent float64
	clutter         clutter
	flows           map[cell]flow
}

// cell is a square of the picture.
type cell struct{ column, row int32 }

// flow is the mean and variance of the velocities of the last few vehicles in a cell.
type flow struct {
	vehicles       float64
	mean, variance calibrate.Point
}

func newView(area Box) *view {
	return &view{area: area, growth: 0.1 * 4, descent: 4, flows: map[cell]flow{}}
}

// slope is the pixels a metre that the scale gains with each pixel down the picture:
// about one over the camera's height in metres, and 0 from straight above.
func (v *view) slope() float64 { return max(v.growth/v.descent, 0) }

// learnSlope takes in two whole boxes of one vehicle.
func (v *view) learnSlope(from, to Box, class Class) {
	before, after := math.Sqrt(from.Area())/class.girth(), math.Sqrt(to.Area())/class.girth()
	scale := (before + after) / 2
	descent := (to.Bottom - from.Bottom) / scale
	v.growth += descent * (after - before) / scale
	v.descent += descent * descent
}

func (v *view) cellAt(p calibrate.Point) cell {
	side := 64.0
	if v.area.Area() > 0 {
		side = max(v.area.Width(), v.area.Height()) / 12
	}
	return cell{int32(p.X / side), int32(p.Y / side)}
}

func (v *view) learnFlow(at cell, velocity calibrate.Point) {
	const memory = 8 // vehicles
	f := v.flows[at]
	f.vehicles = min(f.vehicles+1, memory)
	share, off := 1/f.vehicles, velocity.Sub(f.mean)
	f.mean = f.mean.Lerp(velocity, share)
	f.variance.X = (1 - share) * (f.variance.X + share*off.X*off.X)
	f.variance.Y = (1 - share) * (f.variance.Y + share*off.Y*off.Y)
	v.flows[at] = f
}

// begin is the motion of a vehicle seen once: it probably drives as the last ones there did.
func (v *view) begin(time float64, seen *sighting) motion {
	f := v.flows[v.cellAt(seen.Box.Foot())]
	scale := math.Sqrt(seen.Box.Area()) / seen.Class.girth()
	if !seen.whole() {
		scale = max(seen.Box.Width(), seen.Box.Height()) / seen.Class.girth()
	}
	trust := f.vehicles / (f.vehicles + 0.5)
	along := func(seen extent, mean, variance float64) axis {
		known := variance + square(0.5*mean) + square(leastSpread*scale)
		return newAxis(seen, trust*mean, trust*known+(1-trust)*square(anySpeed*scale))
	}
	return motion{along(seen.x, f.mean.X, f.variance.X), along(seen.y, f.mean.Y, f.variance.Y), time}
}

// sight adds to a detection how well its edges are known.
func (v *view) sight(d Detection) sighting {
	along := func(from, to, start, end float64) extent {
		e := extent{edge: [2]float64{from, to}, variance: square(0.5 + edgeError*(to-from))}
		if margin := 1 + 0.02*(to-from); v.area.Area() > 0 {
			e.cut = [2]bool{from < start+margin, to > end-margin}
		}
		return e
	}
	return sighting{
		Detection: d,
		trust:     1,
		x:         along(d.Box.Left, d.Box.Right, v.area.Left, v.area.Right),
		y:         along(d.Box.Top, d.Box.Bottom, v.area.Top, v.area.Bottom),
	}
}

func (s *sighting) whole() bool { return s.x.cut == [2]bool{} && s.y.cut == [2]bool{} }

// slim reports whether a box that is said to hold a car or a lorry has the shape of a motorcycle.
func (s *sighting) slim() bool { return s.Class.clashes(MC) && s.Box.Width() < 0.6*s.Box.Height() }

package tracker

import (
	"math"
	"slices"

	"cacah/calibrate"
)

// An ordinary car, in metres, and sizes as multiples of it. Between the two limits lie both
// the largest minibuses and the smallest six-wheeled lorries, which only the detector can tell apart.
const (
	carLength, carWidth, carHeight = 4.4, 1.75, 1.6

	largestLight  = 1.3
	smallestHeavy = 1.6
)

// gauge measures vehicles on the ground, which tells a pickup from a lorry better than a detector does.
type gauge struct {
	ground       *calibrate.Ground
	view         *view
	cars, excess float64 // how many of the last vehicles that the detector called LV are remembered; their mean size less 1
}

// classify sets the size of an LV or HV, and its class if the size leaves no doubt.
// It leaves the class alone while cars do not measure as cars, for then the ground points are wrong.
func (g *gauge) classify(track *Track) {
	const memory, tolerance = 10, 0.3
	if g.ground == nil || track.Class != LV && track.Class != HV {
		return
	}
	if track.Size = g.measure(track.Samples); track.Size == 0 {
		return
	}
	if track.Class == LV {
		g.cars = min(g.cars+1, memory)
		g.excess += (min(track.Size, 2) - 1 - g.excess) / g.cars
	}
	switch {
	case math.Abs(g.excess) > tolerance:
	case track.Class == HV && track.Size < largestLight:
		track.Class, track.Agreement = LV, 0.5
	case track.Class == LV && track.Size > smallestHeavy:
		track.Class, track.Agreement = HV, 0.5
	}
}

// measure takes a vehicle's size at every few metres of its way. Hidden parts shrink a box, so it returns
// the upper quartile, or 0 if the vehicle was not seen whole on the move.
func (g *gauge) measure(samples []Sample) float64 {
	const stride = 2 // metres, enough to give a heading
	var sizes []float64
	from, _ := g.ground.ToGround(samples[0].Box.Foot())
	for _, sample := range samples {
		at, ok := g.ground.ToGround(sample.Box.Foot())
		if !ok || at.Distance(from) < stride {
			continue
		}
		if seen := g.view.sight(Detection{Box: sample.Box}); seen.whole() {
			if car := g.carArea(sample.Box, from.Sub(at)); car > 0 {
				sizes = append(sizes, math.Sqrt(sample.Box.Area()/car))
			}
		}
		from = at
	}
	if len(sizes) < 2 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[(len(sizes)-1)*3/4]
}

// carArea is that of the box of an ordinary car in the place of this box, lying along the heading.
func (g *gauge) carArea(box Box, heading calibrate.Point) float64 {
	pixel := box.Foot()
	pixel.Y -= box.Height() / 5 // the foot is the near end; this is about the middle
	at, ok := g.ground.ToGround(pixel)
	if !ok {
		return 0
	}
	metre := func(x, y float64) calibrate.Point {
		const step = 0.1
		to, _ := g.ground.ToPicture(at.Lerp(at.Sub(calibrate.Point{X: x, Y: y}), step/heading.Length()))
		return calibrate.Point{}.Lerp(to.Sub(pixel), 1/step)
	}
	along, across := metre(heading.X, heading.Y), metre(-heading.Y, heading.X)
	// A metre spans s pixels across the line of sight and s·sin(tilt) along it, so s·cos(tilt) upright.
	upright := math.Pow(max(0, square(along.Dot(along)+across.Dot(across))-4*square(along.Cross(across))), 0.25)
	width := carLength*math.Abs(along.X) + carWidth*math.Abs(across.X)
	height := carLength*math.Abs(along.Y) + carWidth*math.Abs(across.Y) + carHeight*upright
	return width * height
}

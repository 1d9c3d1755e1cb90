// Package tracktest makes the detections of scripted vehicles, for tests of tracking and counting.
package tracktest

import (
	"math"
	"math/rand/v2"

	"cacah/calibrate"
	"cacah/tracker"
)

// Vehicle gives what the detector reports of one vehicle at a time. A zero Detection means nothing.
type Vehicle func(time float64) tracker.Detection

// Waypoint is a time in seconds, and the x and y of a vehicle's foot.
type Waypoint [3]float64

// Drive is a vehicle whose box keeps one size and moves steadily between waypoints.
func Drive(class tracker.Class, way ...Waypoint) Vehicle {
	size := map[tracker.Class]calibrate.Point{
		tracker.MC: {X: 30, Y: 60}, tracker.UM: {X: 30, Y: 60},
		tracker.LV: {X: 90, Y: 80}, tracker.Unknown: {X: 90, Y: 80}, tracker.HV: {X: 140, Y: 180},
	}[class]
	return func(time float64) tracker.Detection {
		foot, ok := along(way, time)
		if !ok {
			return tracker.Detection{}
		}
		box := tracker.Box{Left: foot.X - size.X/2, Top: foot.Y - size.Y, Right: foot.X + size.X/2, Bottom: foot.Y}
		return tracker.Detection{Box: box, Score: 0.8, Class: class}
	}
}

func along(way []Waypoint, time float64) (calibrate.Point, bool) {
	for i := 1; i < len(way); i++ {
		if a, b := way[i-1], way[i]; a[0] <= time && time <= b[0] {
			return calibrate.Point{X: a[1], Y: a[2]}.Lerp(calibrate.Point{X: b[1], Y: b[2]}, (time-a[0])/(b[0]-a[0])), true
		}
	}
	return calibrate.Point{}, false
}

// Changed passes each of the vehicle's detections through change.
func (v Vehicle) Changed(change func(time float64, d *tracker.Detection)) Vehicle {
	return func(time float64) tracker.Detection {
		d := v(time)
		if d.Score > 0 {
			change(time, &d)
		}
		return d
	}
}

// Hidden leaves the vehicle undetected from one time until another.
func (v Vehicle) Hidden(from, until float64) Vehicle {
	return v.Changed(func(time float64, d *tracker.Detection) {
		if from <= time && time < until {
			*d = tracker.Detection{}
		}
	})
}

// Shaken moves each box at random by up to so many pixels, the same for the same seed and time.
func (v Vehicle) Shaken(pixels float64, seed uint64) Vehicle {
	return v.Changed(func(time float64, d *tracker.Detection) {
		random := rand.New(rand.NewPCG(seed, math.Float64bits(time)))
		x, y := pixels*(2*random.Float64()-1), pixels*(2*random.Float64()-1)
		d.Box = tracker.Box{Left: d.Box.Left + x, Top: d.Box.Top + y, Right: d.Box.Right + x, Bottom: d.Box.Bottom + y}
	})
}

// Film gives the frames of the vehicles from time 0, at a steady rate.
func Film(rate, seconds float64, vehicles ...Vehicle) []tracker.Frame {
	frames := make([]tracker.Frame, int(math.Round(rate*seconds)))
	for i := range frames {
		frames[i].Time = float64(i) / rate
		for _, vehicle := range vehicles {
			if d := vehicle(frames[i].Time); d.Score > 0 {
				frames[i].Detections = append(frames[i].Detections, d)
			}
		}
	}
	return frames
}

// Camera is a pinhole above the ground's origin that looks along y, tilted down, with a picture of 1280 by 720.
type Camera struct {
	Height float64 // metres
	Tilt   float64 // radians
}

// Picture is the whole of a Camera's picture.
func Picture() tracker.Box { return tracker.Box{Right: 1280, Bottom: 720} }

// Pixel is where the camera sees a place, z metres above the ground.
func (c Camera) Pixel(x, y, z float64) calibrate.Point {
	const focal = 1000
	sin, cos := math.Sincos(c.Tilt)
	depth := y*cos + (c.Height-z)*sin
	return calibrate.Point{X: 640 + focal*x/depth, Y: 360 + focal*((c.Height-z)*cos-y*sin)/depth}
}

// Ground calibrates the camera, with all metres multiplied by scale.
func (c Camera) Ground(scale float64) (*calibrate.Ground, error) {
	var points []calibrate.GroundPoint
	for _, p := range []calibrate.Point{{X: -4, Y: 20}, {X: 4, Y: 20}, {X: 4, Y: 60}, {X: -4, Y: 60}} {
		points = append(points, calibrate.GroundPoint{Pixel: c.Pixel(p.X, p.Y, 0), Metres: calibrate.Point{}.Lerp(p, scale)})
	}
	return calibrate.FitGround(points)
}

// Body is a vehicle's class and its size in metres.
type Body struct {
	Class                 tracker.Class
	Length, Width, Height float64
}

// Drive is a vehicle that lies along y and whose middle follows waypoints in metres. The picture cuts its box off.
func (c Camera) Drive(body Body, way ...Waypoint) Vehicle {
	return func(time float64) tracker.Detection {
		at, ok := along(way, time)
		if !ok {
			return tracker.Detection{}
		}
		box := tracker.Box{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
		for corner := range 8 {
			x, y, z := float64(corner&1)-0.5, float64(corner>>1&1)-0.5, float64(corner>>2)
			p := c.Pixel(at.X+x*body.Width, at.Y+y*body.Length, z*body.Height)
			box = tracker.Box{Left: min(box.Left, p.X), Top: min(box.Top, p.Y), Right: max(box.Right, p.X), Bottom: max(box.Bottom, p.Y)}
		}
		if box.Overlap(Picture()) < box.Area()/4 {
			return tracker.Detection{}
		}
		box = tracker.Box{Left: max(box.Left, 0), Top: max(box.Top, 0), Right: min(box.Right, Picture().Right), Bottom: min(box.Bottom, Picture().Bottom)}
		return tracker.Detection{Box: box, Score: 0.8, Class: body.Class}
	}
}

// Package tracker joins the boxes that a detector finds in each frame into one track per vehicle.
package tracker

import (
	"fmt"
	"math"

	"cacah/calibrate"
)

// Class is a vehicle class of MKJI 1997. Its numbers are those of the MOT files that cacah reads and writes.
type Class int

// The classes. A rider is part of the motorcycle; pickups and minibuses are light vehicles.
const (
	Unknown Class = iota
	MC            // motorcycle
	LV            // light vehicle
	HV            // heavy vehicle
	UM            // unmotorised vehicle
)

// Classes lists the known classes in the order of cacah's tables.
func Classes() []Class { return []Class{MC, LV, HV, UM} }

// String returns the class's abbreviation in the manual.
func (c Class) String() string {
	if c < MC || c > UM {
		return "unknown"
	}
	return [...]string{MC: "MC", LV: "LV", HV: "HV", UM: "UM"}[c]
}

// MarshalText writes the class's abbreviation.
func (c Class) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (c *Class) UnmarshalText(text []byte) error {
	for class := Unknown; class <= UM; class++ {
		if class.String() == string(text) {
			*c = class
			return nil
		}
	}
	return fmt.Errorf("%q is not a vehicle class; use MC, LV, HV or UM", text)
}

// Box is a rectangle in pixels of the upright picture.
type Box struct {
	Left   float64 `json:"left"`
	Top    float64 `json:"top"`
	Right  float64 `json:"right"`
	Bottom float64 `json:"bottom"`
}

// Foot is the bottom centre, which is taken as the vehicle's position on the road.
func (b Box) Foot() calibrate.Point { return calibrate.Point{X: (b.Left + b.Right) / 2, Y: b.Bottom} }

// Lerp is the box that lies share of the way from b to other.
func (b Box) Lerp(other Box, share float64) Box {
	mix := func(from, to float64) float64 { return from + share*(to-from) }
	return Box{mix(b.Left, other.Left), mix(b.Top, other.Top), mix(b.Right, other.Right), mix(b.Bottom, other.Bottom)}
}

// Width is in pixels.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height is in pixels.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Area is in square pixels.
func (b Box) Area() float64 { return b.Width() * b.Height() }

// Girth is the box's size as one length: the root of its area.
func (b Box) Girth() float64 { return math.Sqrt(b.Area()) }

// Shift is how far the box moved as a whole to become other: the part of the motion that opposite edges share.
// When a vehicle's wheels are hidden its foot jumps, but its top stays, and it has not shifted.
func (b Box) Shift(other Box) calibrate.Point {
	shared := func(one, two float64) float64 { return max(min(one, two), min(max(one, two), 0)) }
	return calibrate.Point{X: shared(other.Left-b.Left, other.Right-b.Right), Y: shared(other.Top-b.Top, other.Bottom-b.Bottom)}
}

func (b Box) touches(other Box) bool {
	return b.Left < other.Right && other.Left < b.Right && b.Top < other.Bottom && other.Top < b.Bottom
}

// Overlap is the area that two boxes share.
func (b Box) Overlap(other Box) float64 {
	width := min(b.Right, other.Right) - max(b.Left, other.Left)
	height := min(b.Bottom, other.Bottom) - max(b.Top, other.Top)
	if width <= 0 || height <= 0 {
		return 0
	}
	return width * height
}

// IoU is the area that two boxes share over the area that they cover, from 0 to 1.
func (b Box) IoU(other Box) float64 {
	shared := b.Overlap(other)
	if shared == 0 {
		return 0
	}
	return shared / (b.Area() + other.Area() - shared)
}

// Detection is one vehicle seen in one frame.
type Detection struct {
	Box   Box
	Score float64 // the detector's confidence, from 0 to 1
	Class Class
	Track int // the identity given by another tracker, from 1; 0 leaves the tracking to this package
}

// Frame holds the detections of one picture.
type Frame struct {
	Time       float64 // seconds from the survey's first frame
	Detections []Detection
}

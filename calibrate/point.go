// Package calibrate holds the geometry of a site: counting lines, zones, and the map between picture and ground.
package calibrate

import "math"

// Point is a place in the picture, in pixels from the top left corner, or on the ground, in metres.
type Point struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

// Sub is the step from other to p.
func (p Point) Sub(other Point) Point { return Point{p.X - other.X, p.Y - other.Y} }

// Dot is the scalar product of two steps.
func (p Point) Dot(other Point) float64 { return p.X*other.X + p.Y*other.Y }

// Cross is the signed area that two steps span. In the picture it is positive when other turns clockwise from p.
func (p Point) Cross(other Point) float64 { return p.X*other.Y - p.Y*other.X }

// Length is that of the step from the origin to p.
func (p Point) Length() float64 { return math.Sqrt(p.Dot(p)) }

// Distance is the straight distance between two points.
func (p Point) Distance(other Point) float64 { return p.Sub(other).Length() }

// Lerp is the point that lies share of the way from p to other.
func (p Point) Lerp(other Point, share float64) Point {
	return Point{p.X + share*(other.X-p.X), p.Y + share*(other.Y-p.Y)}
}

func (p Point) finite() bool { return !math.IsNaN(p.X+p.Y) && !math.IsInf(p.X+p.Y, 0) }

// Size is that of a picture, in pixels. The zero Size is unknown.
type Size struct {
	Width  int `json:"width"`
	Height int `json:"height"`
}

// Known reports whether the size was given.
func (s Size) Known() bool { return s.Width > 0 && s.Height > 0 }

// Margin is the distance from p to the picture's nearest edge. It is negative outside the picture.
func (s Size) Margin(p Point) float64 {
	return min(p.X, p.Y, float64(s.Width)-p.X, float64(s.Height)-p.Y)
}

package calibrate

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
)

// GroundPoint ties a pixel to its place on the road.
type GroundPoint struct {
	Pixel  Point `json:"pixel"`
	Metres Point `json:"metres"`
}

// Ground maps the picture to a flat road and back. In JSON it is the list of its points.
type Ground struct {
	points              []GroundPoint
	origin              Point // in metres; map coordinates such as UTM are too large to fit as they are
	toGround, toPicture homography
}

// FitGround makes the map from four or more points, by least squares when there are more than four.
func FitGround(points []GroundPoint) (*Ground, error) {
	if len(points) < 4 {
		return nil, fmt.Errorf("%d points cannot fix the ground; give four or more", len(points))
	}
	g := &Ground{points: slices.Clone(points), origin: points[0].Metres}
	var pixels, metres []Point
	for _, p := range points {
		pixels, metres = append(pixels, p.Pixel), append(metres, p.Metres.Sub(g.origin))
	}
	var ok bool
	if g.toPicture, g.toGround, ok = fitHomography(metres, pixels); !ok {
		return nil, errors.New("the points repeat or lie on one line; choose four that enclose an area of the road")
	}
	for _, p := range points {
		_, onGround := g.ToGround(p.Pixel)
		if _, inPicture := g.ToPicture(p.Metres); !onGround || !inPicture {
			return nil, errors.New("no camera sees the points in this order; check that each pixel has its own metres")
		}
	}
	return g, nil
}

// GroundFromLines makes the map from two parallel lines that each run from kerb to kerb,
// distance metres apart on a straight road that is width metres wide.
// The first line runs from (0, 0) to (width, 0), and the second lies at y = distance.
func GroundFromLines(first, second Line, distance, width float64) (*Ground, error) {
	if !(distance > 0 && width > 0) {
		return nil, errors.New("the distance between the lines and the road's width must be more than 0 m")
	}
	if straddles(first.From, second.From, first.To, second.To) {
		second.From, second.To = second.To, second.From
	}
	ground, err := FitGround([]GroundPoint{
		{first.From, Point{0, 0}},
		{first.To, Point{width, 0}},
		{second.From, Point{0, distance}},
		{second.To, Point{width, distance}},
	})
	if err != nil {
		return nil, fmt.Errorf("lines %q and %q do not enclose a stretch of road; draw each from kerb to kerb",
			first.Name, second.Name)
	}
	return ground, nil
}

// Points returns the points that the map was made from.
func (g *Ground) Points() []GroundPoint { return slices.Clone(g.points) }

// ToGround gives a pixel's place in metres. It reports false at and above the horizon.
func (g *Ground) ToGround(pixel Point) (Point, bool) {
	p, ok := g.toGround.apply(pixel)
	return Point{p.X + g.origin.X, p.Y + g.origin.Y}, ok
}

// ToPicture gives the pixel of a place on the ground. It reports false behind the camera.
func (g *Ground) ToPicture(metres Point) (Point, bool) {
	return g.toPicture.apply(metres.Sub(g.origin))
}

// Distance is the metres between two pixels. It reports false when one is at or above the horizon.
func (g *Ground) Distance(a, b Point) (float64, bool) {
	from, fromOK := g.ToGround(a)
	to, toOK := g.ToGround(b)
	return from.Distance(to), fromOK && toOK
}

// Misfit finds the point that agrees worst with the map: its index, and how far from its pixel the map puts it.
// Four points always agree, so only a fifth can show a mistake.
func (g *Ground) Misfit() (index int, pixels float64) {
	for i, p := range g.points {
		mapped, _ := g.ToPicture(p.Metres)
		if off := mapped.Distance(p.Pixel); off > pixels {
			index, pixels = i, off
		}
	}
	return index, pixels
}

// Sensitivity is the most by which the distance between two pixels changes, as a share of itself,
// when one ground point is marked one pixel off. It grows as the points bunch together or line up.
func (g *Ground) Sensitivity(a, b Point) float64 {
	distance, _ := g.Distance(a, b)
	worst := 0.0
	for i := range g.points {
		for _, slip := range []Point{{1, 0}, {0, 1}} {
			points := g.Points()
			points[i].Pixel = points[i].Pixel.Sub(slip)
			other, err := FitGround(points)
			if err != nil {
				return 1
			}
			changed, ok := other.Distance(a, b)
			if !ok {
				return 1
			}
			worst = max(worst, math.Abs(changed/distance-1))
		}
	}
	return worst
}

// MarshalJSON writes the points.
func (g *Ground) MarshalJSON() ([]byte, error) { return json.Marshal(g.points) }

// UnmarshalJSON reads the points and fits them again.
func (g *Ground) UnmarshalJSON(data []byte) error {
	var points []GroundPoint
	if err := json.Unmarshal(data, &points); err != nil {
		return err
	}
	fitted, err := FitGround(points)
	if err == nil {
		*g = *fitted
	}
	return err
}

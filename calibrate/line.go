package calibrate

import (
	"errors"
	"math"
	"slices"
)

// Line is a counting line in the picture. Forward is the crossing to the side that holds Towards,
// so the order of From and To does not matter.
type Line struct {
	Name    string `json:"name"`
	From    Point  `json:"from"`
	To      Point  `json:"to"`
	Towards Point  `json:"towards"`
}

// Validate reports a line that has no length or no forward side.
func (l Line) Validate() error {
	switch {
	case !l.From.finite() || !l.To.finite() || !l.Towards.finite():
		return errors.New("from, to and towards must be numbers of pixels")
	case l.Length() < 1:
		return errors.New("from and to are the same point; put one at each side of the road")
	case l.Offset(l.Towards) < 0.5:
		return errors.New("towards lies on the line; put it on the side that forward traffic drives to")
	}
	return nil
}

// Length is in pixels.
func (l Line) Length() float64 { return l.From.Distance(l.To) }

// At is the point that lies share of the way from From to To.
func (l Line) At(share float64) Point { return l.From.Lerp(l.To, share) }

// Normal is the step of one pixel straight across the line, forward.
func (l Line) Normal() Point {
	along := l.To.Sub(l.From)
	length := math.Copysign(along.Length(), along.Cross(l.Towards.Sub(l.From)))
	return Point{-along.Y / length, along.X / length}
}

// Offset is the distance in pixels from the endless line to p, positive on the forward side.
func (l Line) Offset(p Point) float64 { return p.Sub(l.From).Dot(l.Normal()) }

// Along tells where p lies along the line: 0 abreast of From and 1 abreast of To.
func (l Line) Along(p Point) float64 {
	along := l.To.Sub(l.From)
	return p.Sub(l.From).Dot(along) / along.Dot(along)
}

// Room is how far a vehicle can be followed on both sides of the line before it leaves the picture, in pixels.
// It is the median along the line, since the ends of a good line often touch the edges,
// and it is negative when most of the line lies outside the picture.
func (l Line) Room(picture Size) float64 {
	const places = 21
	normal := l.Normal()
	rooms := make([]float64, places)
	for i := range rooms {
		p := l.At((float64(i) + 0.5) / places)
		if rooms[i] = picture.Margin(p); rooms[i] > 0 {
			rooms[i] = min(
				min(p.X, float64(picture.Width)-p.X)/math.Abs(normal.X),
				min(p.Y, float64(picture.Height)-p.Y)/math.Abs(normal.Y),
			)
		}
	}
	slices.Sort(rooms)
	return rooms[places/2]
}

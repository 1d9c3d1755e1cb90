package calibrate

import (
	"errors"
	"math"
	"slices"
)

// Zone is an area of the picture, given by its corners in order, either way round.
type Zone []Point

// Validate reports a zone that encloses nothing or whose sides cross.
func (z Zone) Validate() error {
	if len(z) < 3 || slices.ContainsFunc(z, func(p Point) bool { return !p.finite() }) {
		return errors.New("a zone needs three or more corners, in pixels")
	}
	area := 0.0
	for i := range z {
		a, b := z.side(i)
		area += a.Cross(b) / 2
		for j := range i {
			if c, d := z.side(j); straddles(a, b, c, d) && straddles(c, d, a, b) {
				return errors.New("two sides of the zone cross; list the corners in order around it")
			}
		}
	}
	if math.Abs(area) < 1 {
		return errors.New("the corners of the zone lie on one line; spread them around the area")
	}
	return nil
}

// Contains reports whether p lies inside the zone.
func (z Zone) Contains(p Point) bool {
	inside := false
	for i := range z {
		a, b := z.side(i)
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.Lerp(b, (p.Y-a.Y)/(b.Y-a.Y)).X {
			inside = !inside
		}
	}
	return inside
}

func (z Zone) side(i int) (from, to Point) { return z[i], z[(i+1)%len(z)] }

// straddles reports whether c and d lie on opposite sides of the line through a and b.
func straddles(a, b, c, d Point) bool {
	along := b.Sub(a)
	return along.Cross(c.Sub(a))*along.Cross(d.Sub(a)) < 0
}

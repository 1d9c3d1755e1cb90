package detect

import (
	"image"
	"slices"
)

// Marks is what the user has drawn, in the picture's pixels.
type Marks struct {
	Lines [][2]image.Point
	Zones [][]image.Point
}

func (m Marks) points() []image.Point {
	points := slices.Concat(m.Zones...)
	for _, line := range m.Lines {
		points = append(points, line[:]...)
	}
	return points
}

func (m Marks) bounds() image.Rectangle {
	var bounds image.Rectangle
	for _, point := range m.points() {
		bounds = bounds.Union(image.Rectangle{Min: point, Max: point.Add(image.Pt(1, 1))})
	}
	return bounds
}

// above returns the corners of what is left of the marks when all below a row is cut off.
func (m Marks) above(row int) (points []image.Point) {
	outlines := slices.Clone(m.Zones)
	for _, line := range m.Lines {
		outlines = append(outlines, line[:])
	}
	for _, outline := range outlines {
		for i, from := range outline {
			to := outline[(i+1)%len(outline)]
			if from.Y < row {
				points = append(points, from)
			}
			if (from.Y < row) != (to.Y < row) {
				points = append(points, image.Pt(from.X+(to.X-from.X)*(row-from.Y)/(to.Y-from.Y), row))
			}
		}
	}
	return points
}

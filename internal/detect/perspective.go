package detect

import (
	"image"
	"math"
	"slices"

	"cacah/tracker"
)

// relativeSize is the root of the box's area for each class, with a motorcycle's as 1.
var relativeSize = [...]float64{tracker.MC: 1, tracker.LV: 1.8, tracker.HV: 3, tracker.UM: 1}

// perspective gives a motorcycle's size by the row where it stands. On a flat road that is a straight line.
type perspective struct {
	atTop, perRow float64
	least         float64 // keeps the line from running to nothing at the horizon
}

func (p perspective) at(row int) float64 { return max(p.least, p.atTop+p.perRow*float64(row)) }

// fitPerspective fits the line by the median of slopes, which a few wrong classes do not disturb.
// With too few vehicles to go by, as at night, it assumes a typical survey camera.
func fitPerspective(seen []tracker.Detection, picture image.Point) perspective {
	const fewest, most = 5, 300
	height := float64(picture.Y)
	if len(seen) < fewest {
		return perspective{atTop: 0.03 * height, perRow: 0.09, least: 0.03 * height}
	}
	var rows, sizes, slopes []float64
	for i := 0; i < len(seen); i += 1 + len(seen)/most {
		rows = append(rows, seen[i].Box.Bottom)
		sizes = append(sizes, math.Sqrt(seen[i].Box.Area())/relativeSize[seen[i].Class])
	}
	for i := range rows {
		for j := range i {
			if math.Abs(rows[i]-rows[j]) > height/10 {
				slopes = append(slopes, (sizes[i]-sizes[j])/(rows[i]-rows[j]))
			}
		}
	}
	fit := perspective{least: median(sizes) / 3}
	if len(slopes) >= fewest {
		fit.perRow = max(0, median(slopes))
	}
	for i := range sizes {
		sizes[i] -= fit.perRow * rows[i]
	}
	fit.atTop = median(sizes)
	return fit
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

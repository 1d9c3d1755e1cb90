package detect

import (
	"image"
	"math"
	"slices"

	"cacah/tracker"
)

// CloseUp is a second, larger look at the distant part of a view. It answers for the vehicles that stand above Seam.
type CloseUp struct {
	Area image.Rectangle `json:"area"`
	Size image.Point     `json:"size"`
	Seam int             `json:"seam"` // a row of the picture
}

// seamSizes are those of a motorcycle at the seam, in the main view's pixels. A smaller one makes a cheaper close-up.
var seamSizes = []float64{18, 15, smallestSize}

// seamOverlap is how near the seam both looks answer, in the main view's pixels, so that no vehicle falls between them.
const seamOverlap = 4

// planCloseUp magnifies the marks at which the view shows motorcycles too small. It returns zero if there are none.
func planCloseUp(view View, marks Marks, sizes perspective) (closeUp CloseUp) {
	if sizes.perRow <= 0 {
		return closeUp
	}
	for _, size := range seamSizes {
		atSeam := size / view.Scale()
		seam := int(min((atSeam-sizes.atTop)/sizes.perRow, float64(view.Picture.Y)))
		area := roomAround(marks.above(seam), sizes, roomAside/2) // the main view sees the rest
		// Room below the seam shows that a vehicle which only reaches across it stands further down.
		area.Max.Y = min(area.Max.Y, seam+int(1.5*atSeam))
		area = area.Intersect(view.Area)
		wanted := min(smallestSize/sizes.at(marks.bounds().Min.Y), mostScale)
		scale := min(wanted, largestSize/atSeam, math.Sqrt(float64(max(0, mostPixels-view.pixels()))/float64(area.Dx()*area.Dy())))
		if area.Empty() || scale <= view.Scale() {
			continue
		}
		area = inWholeBlocks(area, view.Picture, scale).Intersect(view.Area)
		closeUp = CloseUp{Area: area, Size: newView(view.Picture, area, scale).Size, Seam: min(seam, area.Max.Y)}
		if scale == wanted {
			break
		}
	}
	return closeUp
}

func (c CloseUp) view(picture image.Point) View {
	return View{Picture: picture, Area: c.Area, Size: c.Size}
}

// covers reports whether the close-up holds all that is marked above the seam.
func (c CloseUp) covers(marks Marks, picture image.Point) bool {
	return c == CloseUp{} || !slices.ContainsFunc(marks.above(c.Seam), func(point image.Point) bool {
		return !image.Rectangle{Min: point, Max: point}.Inset(-1).Intersect(image.Rectangle{Max: picture}).In(c.Area)
	})
}

// join takes each vehicle from the look that answers for its place.
func (v View) join(main, distant []tracker.Detection) []tracker.Detection {
	overlap, area := seamOverlap/v.Scale(), v.CloseUp.Area
	// Vehicles that the close-up's own edges cut are left to the main view.
	edge := func(at, limit int, inwards float64) float64 {
		if at == limit {
			return math.Inf(int(-inwards))
		}
		return float64(at) + 2*overlap*inwards
	}
	left, right := edge(area.Min.X, v.Area.Min.X, 1), edge(area.Max.X, v.Area.Max.X, -1)
	top, bottom := edge(area.Min.Y, v.Area.Min.Y, 1), min(edge(area.Max.Y, v.Area.Max.Y, -1), float64(v.CloseUp.Seam))
	depth := func(box tracker.Box) float64 {
		return min(box.Left-left, right-box.Right, box.Top-top, bottom-box.Bottom)
	}
	main = slices.DeleteFunc(main, func(d tracker.Detection) bool { return depth(d.Box) > overlap })
	distant = slices.DeleteFunc(distant, func(d tracker.Detection) bool { return depth(d.Box) < -overlap })
	return merge(append(main, distant...))
}

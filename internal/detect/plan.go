package detect

import (
	"errors"
	"image"
	"math"
	"slices"

	"gocv.io/x/gocv"

	"cacah/tracker"
)

// Marks is what the user has drawn, in the picture's pixels.
type Marks struct {
	Lines [][2]image.Point
	Zones [][]image.Point
}

// Sizes are those of a motorcycle with its rider, as the root of its box's area, in the view's pixels.
const (
	bestSize     = 32
	smallestSize = 12 // that is still found reliably
	largestSize  = 56 // beside which a bus still fits the network's field of view

	usualPixels = 200_000 // a view is larger only to keep distant vehicles at smallestSize
	mostPixels  = 800_000
	mostScale   = 2
)

// Room around the marks, in motorcycle sizes. Vehicles rise from their place on the road, so most is needed above.
const roomAside, roomAbove, roomBelow = 4, 6, 4

// Plan chooses the view for a camera from some of its BGR pictures, spread over time: the marked part with room to
// follow vehicles up to it, scaled so that they have the size that the model knows best.
func (m *Model) Plan(samples []gocv.Mat, marks Marks) (View, error) {
	if len(samples) == 0 {
		return View{}, errors.New("no picture to choose the detector's view from")
	}
	picture := image.Pt(samples[0].Cols(), samples[0].Rows())
	seen, err := m.survey(samples, picture)
	if err != nil {
		return View{}, err
	}
	return m.planFor(picture, marks, fitPerspective(seen, picture)), nil
}

func (m *Model) planFor(picture image.Point, marks Marks, sizes perspective) View {
	whole := image.Rectangle{Max: picture}
	var area image.Rectangle
	far, near := math.Inf(1), 0.0
	for _, point := range marks.points() {
		size := sizes.at(point.Y)
		room := image.Rect(int(-roomAside*size), int(-roomAbove*size), int(roomAside*size), int(roomBelow*size))
		area = area.Union(room.Add(point))
		far = min(far, size)
	}
	for _, line := range marks.Lines {
		near = max(near, sizes.at((line[0].Y+line[1].Y)/2))
	}
	if area = area.Intersect(whole); area.Empty() || near == 0 {
		area, far, near = whole, sizes.at(picture.Y/3), sizes.at(picture.Y*2/3)
	}
	scale := m.scaleFor(area, far, near)
	// Leave more margin than Covers asks for, so that marks can move. A wider area lowers the scale, so repeat.
	for range 8 {
		area = area.Union(marks.bounds().Inset(-int(1.5 * leastMargin / scale))).Intersect(whole)
		scale = m.scaleFor(area, far, near)
	}
	if m.graph.size != (image.Point{}) {
		return newView(picture, area, scale)
	}
	// The network works on whole blocks, so the picture may as well fill them.
	area.Min.X, area.Max.X = fillBlocks(area.Min.X, area.Max.X, picture.X, scale)
	area.Min.Y, area.Max.Y = fillBlocks(area.Min.Y, area.Max.Y, picture.Y, scale)
	return newView(picture, area, scale)
}

func (m *Model) scaleFor(area image.Rectangle, far, near float64) float64 {
	width, height := float64(area.Dx()), float64(area.Dy())
	if size := m.graph.size; size != (image.Point{}) {
		return min(float64(size.X)/width, float64(size.Y)/height)
	}
	within := func(pixels float64) float64 { return math.Sqrt(pixels / (width * height)) }
	wanted := min(bestSize/math.Sqrt(near*far), within(usualPixels))
	return min(max(wanted, smallestSize/far), largestSize/near, within(mostPixels), mostScale)
}

// fillBlocks widens a span, within 0 and limit, to what scales to a whole number of blocks.
func fillBlocks(from, to, limit int, scale float64) (int, int) {
	blocks := math.Ceil(float64(to-from) * scale / sideMultiple)
	length := min(limit, max(to-from, int(blocks*sideMultiple/scale)))
	from = min(max(0, (from+to-length)/2), limit-length)
	return from, from + length
}

// survey returns the sure detections in the samples. It looks from far and from near, since the size is not yet known.
func (m *Model) survey(samples []gocv.Mat, picture image.Point) ([]tracker.Detection, error) {
	whole := image.Rectangle{Max: picture}
	views := []View{newView(picture, whole, m.scaleFor(whole, 1, 1))}
	if m.graph.size == (image.Point{}) {
		unit := 1 / math.Sqrt(float64(picture.X*picture.Y))
		views = []View{newView(picture, whole, 300*unit), newView(picture, whole, min(mostScale, 600*unit))}
	}
	detector := m.NewDetector()
	defer detector.Close()
	found := make([][]tracker.Detection, len(samples))
	for _, view := range views {
		for i, sample := range samples {
			detections, err := detector.Detect(sample, view)
			if err != nil {
				return nil, err
			}
			found[i] = append(found[i], detections...)
		}
	}
	var sure []tracker.Detection
	for _, detections := range found {
		sure = append(sure, slices.DeleteFunc(merge(detections), func(d tracker.Detection) bool {
			cutOff := min(d.Box.Left, d.Box.Top, float64(picture.X)-d.Box.Right, float64(picture.Y)-d.Box.Bottom) < 0.05*d.Box.Width()
			return d.Score < 0.5 || cutOff
		})...)
	}
	return sure, nil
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

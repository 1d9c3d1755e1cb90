package detect

import (
	"errors"
	"image"
	"math"
	"runtime"
	"slices"

	"gocv.io/x/gocv"
	"golang.org/x/sync/errgroup"

	"cacah/tracker"
)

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
	area, far, near := roomAround(marks.points(), sizes, roomAside), sizes.at(marks.bounds().Min.Y), 0.0
	for _, line := range marks.Lines {
		near = max(near, sizes.at((line[0].Y+line[1].Y)/2))
	}
	if area = area.Intersect(whole); area.Empty() || near == 0 {
		area, far, near = whole, sizes.at(picture.Y/3), sizes.at(picture.Y*2/3)
	}
	single := m.viewOf(picture, area, marks, far, near)
	if m.graph.size != (image.Point{}) || single.pixels() <= usualPixels {
		return single
	}
	// A deep scene is cheaper in two looks: one that suits the nearest line, and a close-up of the distance.
	double := m.viewOf(picture, area, marks, near, near)
	double.CloseUp = planCloseUp(double, marks, sizes)
	if double.CloseUp == (CloseUp{}) {
		return single
	}
	if sharper := double.CloseUp.view(picture).Scale() > 1.2*single.Scale(); sharper || double.pixels() < single.pixels() {
		return double
	}
	return single
}

// roomAround is where vehicles must be seen to be followed up to those points.
func roomAround(points []image.Point, sizes perspective, aside float64) (area image.Rectangle) {
	for _, point := range points {
		size := sizes.at(point.Y)
		room := image.Rect(int(-aside*size), int(-roomAbove*size), int(aside*size), int(roomBelow*size))
		area = area.Union(room.Add(point))
	}
	return area
}

// viewOf shows an area in which motorcycles have sizes from far to near.
func (m *Model) viewOf(picture image.Point, area image.Rectangle, marks Marks, far, near float64) View {
	whole := image.Rectangle{Max: picture}
	scale := m.scaleFor(area, far, near)
	// Leave more margin than Covers asks for, so that marks can move. A wider area lowers the scale, so repeat.
	for range 8 {
		area = area.Union(marks.bounds().Inset(-int(1.5 * leastMargin / scale))).Intersect(whole)
		scale = m.scaleFor(area, far, near)
	}
	if m.graph.size != (image.Point{}) {
		return newView(picture, area, scale)
	}
	return newView(picture, inWholeBlocks(area, picture, scale), scale)
}

// inWholeBlocks widens an area to fill the blocks that the network works on anyway.
func inWholeBlocks(area image.Rectangle, picture image.Point, scale float64) image.Rectangle {
	area.Min.X, area.Max.X = fillBlocks(area.Min.X, area.Max.X, picture.X, scale)
	area.Min.Y, area.Max.Y = fillBlocks(area.Min.Y, area.Max.Y, picture.Y, scale)
	return area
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
	found := make([][]tracker.Detection, len(samples))
	var lookers errgroup.Group
	lookers.SetLimit(min(runtime.GOMAXPROCS(0), 2)) // each holds a large picture's worth of memory
	for i, sample := range samples {
		lookers.Go(func() error {
			detector := m.NewDetector()
			defer detector.Close()
			for _, view := range views {
				detections, err := detector.Detect(sample, view)
				if err != nil {
					return err
				}
				found[i] = append(found[i], detections...)
			}
			return nil
		})
	}
	if err := lookers.Wait(); err != nil {
		return nil, err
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

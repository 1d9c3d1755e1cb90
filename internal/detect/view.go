package detect

import (
	"fmt"
	"image"
	"math"

	"gocv.io/x/gocv"

	"cacah/tracker"
)

// View is the part of a picture that the detector looks at, and the size to which it is scaled.
type View struct {
	Picture image.Point     `json:"picture"` // the size of the whole picture
	Area    image.Rectangle `json:"area"`
	Size    image.Point     `json:"size"`
}

// leastMargin is the room that a mark needs inside a view to see vehicles on both sides of it, in scaled pixels.
const leastMargin = 64

func newView(picture image.Point, area image.Rectangle, scale float64) View {
	scaled := func(pixels int) int { return max(1, int(math.Round(float64(pixels)*scale))) }
	return View{Picture: picture, Area: area, Size: image.Pt(scaled(area.Dx()), scaled(area.Dy()))}
}

// Scale is the view's pixels for each of the picture's.
func (v View) Scale() float64 { return float64(v.Size.X) / float64(v.Area.Dx()) }

// Covers reports whether detections from this view can serve those marks.
func (v View) Covers(marks Marks) bool {
	needed := marks.bounds().Inset(-int(leastMargin / v.Scale()))
	return needed.Intersect(image.Rectangle{Max: v.Picture}).In(v.Area)
}

func (v View) inPicture(box tracker.Box) tracker.Box {
	across, down := 1/v.Scale(), float64(v.Area.Dy())/float64(v.Size.Y)
	left, top := float64(v.Area.Min.X), float64(v.Area.Min.Y)
	return v.clip(tracker.Box{Left: left + box.Left*across, Top: top + box.Top*down, Right: left + box.Right*across, Bottom: top + box.Bottom*down})
}

func (v View) clip(box tracker.Box) tracker.Box {
	return tracker.Box{
		Left: max(box.Left, float64(v.Area.Min.X)), Top: max(box.Top, float64(v.Area.Min.Y)),
		Right: min(box.Right, float64(v.Area.Max.X)), Bottom: min(box.Bottom, float64(v.Area.Max.Y)),
	}
}

// Cutter cuts views out of pictures. It needs no model, so it can work beside the decoder.
type Cutter struct {
	double, scaled gocv.Mat
}

// NewCutter returns a cutter, which the caller must close.
func NewCutter() *Cutter { return &Cutter{gocv.NewMat(), gocv.NewMat()} }

// Close frees the cutter's buffers.
func (c *Cutter) Close() {
	_ = c.double.Close()
	_ = c.scaled.Close()
}

// Cut returns the view's BGR pixels, row by row. They are valid until the next call.
func (c *Cutter) Cut(picture gocv.Mat, view View) ([]byte, error) {
	whole := image.Rect(0, 0, picture.Cols(), picture.Rows())
	if picture.Type() != gocv.MatTypeCV8UC3 || view.Area.Empty() || !view.Area.In(whole) || min(view.Size.X, view.Size.Y) < 1 {
		return nil, fmt.Errorf("the view %v is not part of a colour picture of %v", view.Area, whole.Max)
	}
	region := picture.Region(view.Area)
	defer region.Close()
	if view.Scale() >= 0.5 {
		gocv.Resize(region, &c.scaled, view.Size, 0, 0, gocv.InterpolationLinear)
	} else {
		// Nearly as smooth as averaging over areas, which is fast only for a factor of two.
		gocv.Resize(region, &c.double, view.Size.Mul(2), 0, 0, gocv.InterpolationLinear)
		gocv.Resize(c.double, &c.scaled, view.Size, 0, 0, gocv.InterpolationArea)
	}
	return c.scaled.DataPtrUint8()
}

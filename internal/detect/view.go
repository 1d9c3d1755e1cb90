package detect

import (
	"image"
	"math"

	"cacah/tracker"
)

// View is the part of a picture that the detector looks at, and the size to which it is scaled.
type View struct {
	Picture image.Point     `json:"picture"` // the size of the whole picture
	Area    image.Rectangle `json:"area"`
	Size    image.Point     `json:"size"`
	CloseUp CloseUp         `json:"close_up,omitzero"`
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
	return needed.Intersect(image.Rectangle{Max: v.Picture}).In(v.Area) && v.CloseUp.covers(marks, v.Picture)
}

// OnWidth returns the view for the same picture stored with another width, as video with wide pixels is.
func (v View) OnWidth(width int) View {
	for _, x := range []*int{&v.Area.Min.X, &v.Area.Max.X, &v.CloseUp.Area.Min.X, &v.CloseUp.Area.Max.X} {
		*x = *x * width / v.Picture.X
	}
	v.Picture.X = width
	return v
}

func (v View) pixels() int { return v.Size.X*v.Size.Y + v.CloseUp.Size.X*v.CloseUp.Size.Y }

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

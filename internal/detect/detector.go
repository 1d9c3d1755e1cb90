package detect

import (
	"fmt"
	"image"
	"slices"

	"gocv.io/x/gocv"

	"cacah/tracker"
)

const (
	sideMultiple = 32  // of every model's input
	paddingGrey  = 114 // as in training
)

// Detector runs a model with its own buffers. Use one for each goroutine.
type Detector struct {
	model          *Model
	double, scaled gocv.Mat
	planes         []float32
}

// NewDetector returns a detector, which the caller must close.
func (m *Model) NewDetector() *Detector {
	return &Detector{model: m, double: gocv.NewMat(), scaled: gocv.NewMat()}
}

// Close frees the detector's buffers.
func (d *Detector) Close() { _, _ = d.double.Close(), d.scaled.Close() }

// Detect finds the vehicles in the view of a BGR picture. Boxes are in the picture's pixels, best first.
func (d *Detector) Detect(picture gocv.Mat, view View) ([]tracker.Detection, error) {
	found, err := d.look(picture, view)
	if err != nil || view.CloseUp == (CloseUp{}) {
		return found, err
	}
	distant, err := d.look(picture, view.CloseUp.view(view.Picture))
	return view.join(found, distant), err
}

// look runs the model once, on the view without its close-up.
func (d *Detector) look(picture gocv.Mat, view View) ([]tracker.Detection, error) {
	size := d.model.graph.size
	if size == (image.Point{}) {
		size = view.Size.Add(image.Pt(sideMultiple-1, sideMultiple-1)).Div(sideMultiple).Mul(sideMultiple)
	}
	if view.Size.X > size.X || view.Size.Y > size.Y {
		return nil, fmt.Errorf("a view of %v does not suit a model that takes %v", view.Size, size)
	}
	pixels, err := d.cut(picture, view)
	if err != nil {
		return nil, err
	}
	d.fill(pixels, view.Size, size)

	var vehicles, people []tracker.Detection
	err = d.model.engine.run(d.planes, size, func(output tensor) error {
		d.model.layout.decode(output, size, func(box tracker.Box, score float64, class int) {
			meaning := d.model.meanings[class]
			// Negated, so that a NaN is dropped as well.
			if !(score >= leastScore) || meaning == nothing {
				return
			}
			found := tracker.Detection{Box: view.inPicture(box), Score: min(score, 1), Class: tracker.Class(meaning)}
			switch {
			case !(found.Box.Width() >= 1 && found.Box.Height() >= 1):
			case meaning == rider:
				found.Class = tracker.MC
				people = append(people, found)
			default:
				vehicles = append(vehicles, found)
			}
		})
		return nil
	})
	if !slices.Contains(d.model.meanings, rider) {
		return merge(vehicles), err
	}
	joined := joinRiders(merge(vehicles), merge(people))
	for i := range joined {
		joined[i].Box = view.clip(joined[i].Box)
	}
	return joined, err
}

// cut returns the view's BGR pixels, row by row. They are valid until the next call.
func (d *Detector) cut(picture gocv.Mat, view View) ([]byte, error) {
	whole := image.Rect(0, 0, picture.Cols(), picture.Rows())
	if picture.Type() != gocv.MatTypeCV8UC3 || view.Area.Empty() || !view.Area.In(whole) || min(view.Size.X, view.Size.Y) < 1 {
		return nil, fmt.Errorf("the view %v is not part of a colour picture of %v", view.Area, whole.Max)
	}
	region := picture.Region(view.Area)
	defer region.Close()
	if view.Scale() >= 0.5 {
		gocv.Resize(region, &d.scaled, view.Size, 0, 0, gocv.InterpolationLinear)
	} else {
		// Nearly as smooth as averaging over areas, which is fast only for a factor of two.
		gocv.Resize(region, &d.double, view.Size.Mul(2), 0, 0, gocv.InterpolationLinear)
		gocv.Resize(d.double, &d.scaled, view.Size, 0, 0, gocv.InterpolationArea)
	}
	return d.scaled.DataPtrUint8()
}

// fill lays the pixels out as three planes of that size, padded at the right and the bottom.
func (d *Detector) fill(pixels []byte, used, size image.Point) {
	area := size.X * size.Y
	d.planes = slices.Grow(d.planes[:0], 3*area)[:3*area]
	blue, green, red := d.planes[:area], d.planes[area:2*area], d.planes[2*area:]
	gain := float32(1)
	if d.model.layout.unitRGB {
		blue, red, gain = red, blue, 1.0/255
	}
	for y := range size.Y {
		i := y * size.X
		if y < used.Y {
			for row := pixels[3*y*used.X:][:3*used.X]; len(row) >= 3; row = row[3:] {
				blue[i], green[i], red[i] = float32(row[0])*gain, float32(row[1])*gain, float32(row[2])*gain
				i++
			}
		}
		for ; i < (y+1)*size.X; i++ {
			blue[i], green[i], red[i] = paddingGrey*gain, paddingGrey*gain, paddingGrey*gain
		}
	}
}

package scan

import (
	"image"

	"gocv.io/x/gocv"
)

// The eye sees a picture as a grid of grey cells, each the mean of 16 pixels, which evens out noise.
var (
	gridSize    = image.Pt(192, 108)
	sceneSize   = gridSize.Div(2)
	glimpseSize = image.Pt(24, 12)
)

// Differences between cells are in grey levels out of 255.
const (
	faintChange = 8  // a smaller one is never motion
	clearChange = 24 // a larger one always is, however noisy the picture
	faintEdge   = 4  // between neighbours; less is no detail
)

// sight is what the eye tells of a picture.
type sight struct {
	moved     bool   // within the crop, since the last picture in which anything did
	blank     bool   // the crop shows no detail
	calm      bool   // nothing moved anywhere since the last picture
	identical bool   // not even noise did
	scene     []byte // the picture in small, about once a second
}

// eye is the cheap look at a picture. Its buffers are reused.
type eye struct {
	crop                image.Rectangle // in cells
	fine, grey, shrunk  gocv.Mat
	previous, reference []byte
	sceneTime           float64
}

func newEye(picture image.Point, crop image.Rectangle) *eye {
	cells := image.Rect(crop.Min.X*gridSize.X/picture.X, crop.Min.Y*gridSize.Y/picture.Y,
		crop.Max.X*gridSize.X/picture.X+1, crop.Max.Y*gridSize.Y/picture.Y+1)
	return &eye{crop: cells.Intersect(image.Rectangle{Max: gridSize}), fine: gocv.NewMat(), grey: gocv.NewMat(), shrunk: gocv.NewMat()}
}

func (e *eye) close() {
	_, _, _ = e.fine.Close(), e.grey.Close(), e.shrunk.Close()
}

// forget makes the next picture count as moved.
func (e *eye) forget() { e.previous, e.reference = nil, nil }

func (e *eye) see(picture gocv.Mat, time float64) sight {
	e.load(picture)
	cells, scene := e.shrink(gridSize), e.shrink(sceneSize)
	s := sight{moved: true, blank: lacksDetail(scene, image.Rectangle{e.crop.Min.Div(2), e.crop.Max.Div(2)})}
	if e.previous != nil {
		whole := differences(e.previous, cells, image.Rectangle{Max: gridSize})
		s.calm = whole.above(faintChange) < 2
		s.identical = whole.above(0) < len(cells)/20
		s.moved = differences(e.reference, cells, e.crop).showMotion()
	}
	if e.previous == nil || time >= e.sceneTime+1 {
		s.scene, e.sceneTime = scene, time
	}
	if e.previous = cells; s.moved {
		e.reference = cells
	}
	return s
}

func (e *eye) glimpse(picture gocv.Mat) []byte {
	e.load(picture)
	return e.shrink(glimpseSize)
}

// load samples the picture, since the mean of all its pixels would cost as much as decoding it.
func (e *eye) load(picture gocv.Mat) {
	gocv.Resize(picture, &e.fine, gridSize.Mul(2), 0, 0, gocv.InterpolationLinear)
	gocv.CvtColor(e.fine, &e.grey, gocv.ColorBGRToGray)
}

func (e *eye) shrink(size image.Point) []byte {
	gocv.Resize(e.grey, &e.shrunk, size, 0, 0, gocv.InterpolationArea)
	return e.shrunk.ToBytes()
}

// histogram counts cells by how much they differ.
type histogram [256]int

func differences(a, b []byte, within image.Rectangle) *histogram {
	var h histogram
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for i := y*gridSize.X + within.Min.X; i < y*gridSize.X+within.Max.X; i++ {
			h[apart(a[i], b[i])]++
		}
	}
	return &h
}

func apart(a, b byte) byte { return max(a, b) - min(a, b) }

func (h *histogram) above(level int) int {
	cells := 0
	for _, count := range h[level+1:] {
		cells += count
	}
	return cells
}

// showMotion looks for a few cells that changed by far more than the noise, which three cells in four stay within.
func (h *histogram) showMotion() bool {
	noise, all := 0, h.above(-1)
	for h.above(noise) > all/4 {
		noise++
	}
	return h.above(min(faintChange+4*noise, clearChange)) >= 2
}

// lacksDetail allows for a clock printed over a black picture.
func lacksDetail(scene []byte, within image.Rectangle) bool {
	edges := 0
	for y := within.Min.Y + 1; y < within.Max.Y; y++ {
		for i := y*sceneSize.X + within.Min.X + 1; i < y*sceneSize.X+within.Max.X; i++ {
			if max(apart(scene[i], scene[i-1]), apart(scene[i], scene[i-sceneSize.X])) > faintEdge {
				edges++
			}
		}
	}
	return edges < within.Dx()*within.Dy()/50
}

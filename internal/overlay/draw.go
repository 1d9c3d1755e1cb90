// Package overlay draws a site's marks and what was counted onto pictures and video.
package overlay

import (
	"image"
	"image/color"
	"math"
	"strings"

	"gocv.io/x/gocv"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/tracker"
)

// The classes' colours stay apart for the colour-blind (after Okabe and Ito).
var (
	classColours = map[tracker.Class]color.RGBA{
		tracker.MC: {230, 159, 0, 0}, tracker.LV: {86, 180, 233, 0}, tracker.HV: {204, 121, 167, 0},
		tracker.UM: {0, 190, 140, 0}, tracker.Unknown: {190, 190, 190, 0},
	}
	lineColour = color.RGBA{240, 228, 66, 0}
	white      = color.RGBA{255, 255, 255, 0}
	dark       = color.RGBA{24, 24, 24, 0}
)

const font = gocv.FontHersheySimplex

// canvas draws in the site's pixels on a picture of any size, with strokes that suit that size.
type canvas struct {
	picture *gocv.Mat
	scale   calibrate.Point
	unit    float64 // 1 on a picture 720 high
}

func newCanvas(picture *gocv.Mat, site calibrate.Size) canvas {
	width, height := float64(picture.Cols()), float64(picture.Rows())
	return canvas{picture, calibrate.Point{X: width / float64(site.Width), Y: height / float64(site.Height)}, max(min(width, height)/720, 0.6)}
}

func (c canvas) pixel(p calibrate.Point) image.Point {
	return image.Pt(int(math.Round(p.X*c.scale.X)), int(math.Round(p.Y*c.scale.Y)))
}

func (c canvas) size(units float64) int { return max(1, int(math.Round(units*c.unit))) }

func (c canvas) path(points []calibrate.Point, colour color.RGBA, width float64) {
	for i := 1; i < len(points); i++ {
		gocv.Line(c.picture, c.pixel(points[i-1]), c.pixel(points[i]), colour, c.size(width))
	}
}

func (c canvas) box(box tracker.Box, colour color.RGBA, width float64) image.Rectangle {
	area := image.Rectangle{c.pixel(calibrate.Point{X: box.Left, Y: box.Top}), c.pixel(calibrate.Point{X: box.Right, Y: box.Bottom})}
	gocv.Rectangle(c.picture, area, colour, c.size(width))
	return area
}

// label writes text on a patch with its lower left corner at a pixel, moved as need be into the picture.
// It returns the patch.
func (c canvas) label(text string, at image.Point, height float64, ink, paper color.RGBA) image.Rectangle {
	text = strings.Map(func(r rune) rune { // OpenCV's font has nothing else
		if r < ' ' || r > '~' {
			return '?'
		}
		return r
	}, text)
	scale, stroke, margin := height*c.unit/22, c.size(height/12), c.size(height/3)
	extent := gocv.GetTextSize(text, font, scale, stroke).Add(image.Pt(2*margin, 2*margin))
	at = image.Pt(max(0, min(at.X, c.picture.Cols()-extent.X)), min(max(at.Y, extent.Y), c.picture.Rows()))
	patch := image.Rect(at.X, at.Y-extent.Y, at.X+extent.X, at.Y)
	gocv.Rectangle(c.picture, patch, paper, -1)
	gocv.PutTextWithParams(c.picture, text, at.Add(image.Pt(margin, -margin)), font, scale, ink, stroke, gocv.LineAA, false)
	return patch
}

// marks draws the queue zones, the signal heads, and each line with its name and an arrow that points forward.
func (c canvas) marks(site counter.Site) {
	for _, queue := range site.Queues {
		c.path(append([]calibrate.Point{queue.Zone[len(queue.Zone)-1]}, queue.Zone...), white, 1)
		if queue.Signal.Head != (tracker.Box{}) {
			c.box(queue.Signal.Head, white, 2)
		}
	}
	for _, line := range site.Lines {
		middle, normal, length := line.At(0.5), line.Normal(), 40*c.unit/c.scale.Y
		tip := calibrate.Point{X: middle.X + normal.X*length, Y: middle.Y + normal.Y*length}
		c.path([]calibrate.Point{line.From, line.To}, lineColour, 3)
		for _, side := range []float64{0, -0.2, 0.2} {
			tail := middle
			if side != 0 {
				tail = tip.Lerp(middle, 0.35).Sub(calibrate.Point{X: normal.Y * side * length, Y: -normal.X * side * length})
			}
			c.path([]calibrate.Point{tail, tip}, lineColour, 3)
		}
		c.label(line.Name, c.pixel(line.From).Sub(image.Pt(0, c.size(4))), 13, dark, lineColour)
	}
}

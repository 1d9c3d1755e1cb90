package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"cacah/calibrate"
)

// Site is a camera's picture with what was marked and followed in it. Points are pixels.
type Site struct {
	Photo       []byte // a JPEG; without one the background is plain
	Size        calibrate.Size
	PixelAspect float64
	Lines       []calibrate.Line
	Layers      []Layer // tracks, zones and ground points
}

// Figure draws the site, with an arrow on each line that points forward.
func (s Site) Figure() Figure {
	const tallest = 100 * vg.Millimeter
	shape := vg.Length(float64(s.Size.Height) / float64(s.Size.Width) / s.PixelAspect)
	width := min(pageWidth, tallest/shape)
	key := newLegend(s.Layers, width)
	return Figure{width: width, height: width*shape + key.height, photo: s.Photo, photoHeight: width * shape, draw: func(c draw.Canvas) {
		key.draw(draw.Crop(c, 0, 0, 0, -width*shape))
		c = draw.Crop(c, 0, 0, key.height, 0)
		if s.Photo == nil {
			fillBox(c, color.Gray{60}, c.Rectangle)
		}
		place := func(x, y float64) vg.Point {
			return vg.Point{X: c.X(x / float64(s.Size.Width)), Y: c.Y(1 - y/float64(s.Size.Height))}
		}
		trace := func(dots bool) {
			for _, layer := range s.Layers {
				if (layer.Style == Dots) == dots {
					layer.trace(c, runs(layer.Points, place)...)
				}
			}
		}
		trace(false)
		for _, line := range s.Lines {
			from, to := place(line.From.X, line.From.Y), place(line.To.X, line.To.Y)
			middle, normal := from.Add(to).Scale(0.5), line.Normal()
			c.StrokeLine2(draw.LineStyle{Color: Ink, Width: 3.5}, from.X, from.Y, to.X, to.Y)
			c.StrokeLine2(draw.LineStyle{Color: Yellow, Width: 2}, from.X, from.Y, to.X, to.Y)
			arrow(c, Yellow, 2, middle, middle.Add(vg.Point{X: vg.Length(normal.X), Y: vg.Length(-normal.Y)}.Scale(12)))
		}
		trace(true) // ground points often lie on a line
		var taken []vg.Rectangle
		for _, line := range s.Lines {
			end := line.To
			if line.From.X > end.X {
				end = line.From
			}
			taken = append(taken, tag(c, line.Name, place(end.X, end.Y), taken))
		}
	}}
}

// tag writes a name beside a point, within the picture and clear of the tags before it.
func tag(c draw.Canvas, name string, at vg.Point, taken []vg.Rectangle) vg.Rectangle {
	style := lettering(text.XLeft, text.YBottom)
	name = fit(name, c.Size().X/2)
	size := vg.Point{X: style.Width(name) + 6, Y: 12}
	at = vg.Point{X: max(0, min(at.X+3, c.Max.X-size.X)), Y: max(c.Min.Y, min(at.Y-size.Y/2, c.Max.Y-size.Y))}
	step := size.Y + 1
	if at.Y > c.Center().Y {
		step = -step
	}
	for slices.ContainsFunc(taken, func(r vg.Rectangle) bool {
		return at.X < r.Max.X && r.Min.X < at.X+size.X && at.Y < r.Max.Y && r.Min.Y < at.Y+size.Y
	}) {
		at.Y += step
	}
	box := vg.Rectangle{Min: at, Max: at.Add(size)}
	fillBox(c, Yellow, box)
	c.FillText(style, at.Add(vg.Point{X: 3, Y: 1.5}), name)
	return box
}

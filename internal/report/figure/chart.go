package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is layers of data on two axes. Later layers cover earlier ones.
type Chart struct {
	X, Y   Axis
	Layers []Layer
	Square bool // for axes of one scale
	Tall   bool
}

// Style is how a layer is drawn.
type Style int

// The styles. Bars and Bands draw a layer's boxes, and the others its points.
const (
	Line Style = iota
	Thin
	Dashed
	Dots
	Rings
	Bars
	Bands // of the chart's whole height
)

// Layer is one series. Layers of one name share an entry in the legend, and one without a name has none.
type Layer struct {
	Name   string
	Style  Style
	Colour color.NRGBA
	Points []Point
	Boxes  []Box
}

// Point is a place on a chart. One whose Y is NaN is not drawn, and breaks a line.
type Point struct{ X, Y float64 }

// Break ends one line of a layer.
var Break = Point{Y: math.NaN()}

// Box is a rectangle on a chart.
type Box struct{ Left, Right, Bottom, Top float64 }

// Charts sets charts side by side under one legend. number spells the numbers on their axes.
func Charts(number func(value float64, decimals int) string, charts ...Chart) Figure {
	const gap, barRow, axisRoom = 10, 13, 40
	f := Figure{width: pageWidth, height: 58 * vg.Millimeter}
	var layers []Layer
	for _, chart := range charts {
		layers = append(layers, chart.Layers...)
	}
	if first := charts[0]; first.Y.Names != nil {
		f.height = vg.Length(axisRoom + barRow*len(first.Y.Names))
	} else if first.Square || first.Tall {
		f.height = 72 * vg.Millimeter
	}
	legend := newLegend(layers, f.width)
	f.height += legend.height
	f.draw = func(c draw.Canvas) {
		legend.draw(c)
		c = draw.Crop(c, 2, -4, 2, -legend.height-4)
		if spare := c.Size().X - c.Size().Y*1.1*vg.Length(len(charts)); charts[0].Square && len(charts) == 1 {
			c = draw.Crop(c, spare/2, -spare/2, 0, 0)
		}
		tiles := draw.Tiles{Cols: len(charts), Rows: 1, PadX: gap}
		for i, chart := range charts {
			chart.plot(number, len(charts)).Draw(tiles.At(c, i, 0))
		}
	}
	return f
}

func (c Chart) plot(number func(float64, int) string, panels int) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{228}, nil
	if c.Y.Names != nil {
		grid.Horizontal, grid.Vertical = grid.Vertical, grid.Horizontal
	}
	p.Add(grid)
	for _, layer := range c.Layers {
		p.Add(layer)
	}
	if c.Square {
		p.X.Max = max(p.X.Max, p.Y.Max)
		p.Y.Max = p.X.Max
	}
	across := max(4, 10/panels)
	if c.Square {
		across = 6
	}
	c.X.apply(&p.X, number, across)
	c.Y.apply(&p.Y, number, 6)
	p.X.Label.Padding, p.Y.Label.Padding = 3, 4
	return p
}

// DataRange implements plot.DataRanger.
func (l Layer) DataRange() (left, right, bottom, top float64) {
	left, right, bottom, top = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, p := range l.Points {
		if !math.IsNaN(p.Y) {
			left, right, bottom, top = min(left, p.X), max(right, p.X), min(bottom, p.Y), max(top, p.Y)
		}
	}
	for _, b := range l.Boxes {
		left, right, bottom, top = min(left, b.Left), max(right, b.Right), min(bottom, b.Bottom), max(top, b.Top)
	}
	return left, right, bottom, top
}

// Plot implements plot.Plotter.
func (l Layer) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	var boxes vg.Path
	for _, b := range l.Boxes {
		box := vg.Rectangle{Min: vg.Point{X: max(x(b.Left), c.Min.X), Y: y(b.Bottom)}, Max: vg.Point{X: min(x(b.Right), c.Max.X), Y: y(b.Top)}}
		if l.Style == Bands {
			box.Min.Y, box.Max.Y = c.Min.Y, c.Max.Y
		}
		if box.Min.X < box.Max.X && b.Bottom < b.Top || l.Style == Bands {
			boxes = append(boxes, box.Path()...)
		}
	}
	if boxes != nil {
		c.SetColor(l.Colour)
		c.Fill(boxes)
	}
	l.trace(c, runs(l.Points, func(px, py float64) vg.Point { return vg.Point{X: x(px), Y: y(py)} })...)
}

// runs places points on a canvas, and splits them where a line breaks.
func runs(points []Point, place func(x, y float64) vg.Point) [][]vg.Point {
	all := [][]vg.Point{nil}
	for _, p := range points {
		if last := len(all) - 1; !math.IsNaN(p.Y) {
			all[last] = append(all[last], place(p.X, p.Y))
		} else if all[last] != nil {
			all = append(all, nil)
		}
	}
	return all
}

// trace draws all of a layer's runs as one path, which keeps the SVG small.
func (l Layer) trace(c draw.Canvas, runs ...[]vg.Point) {
	var path vg.Path
	if l.Style == Dots || l.Style == Rings {
		points, radius := slices.Concat(runs...), vg.Length(2.2)
		if len(points) > 100 {
			radius = 1.3
		}
		for _, p := range slices.DeleteFunc(points, func(p vg.Point) bool { return !c.Contains(p) }) {
			path.Move(vg.Point{X: p.X + radius, Y: p.Y})
			path.Arc(p, radius, 0, 2*math.Pi)
			path.Close()
		}
	} else {
		for _, run := range c.ClipLinesXY(runs...) {
			path = append(path, polyline(run)...)
		}
	}
	if path == nil {
		return
	}
	stroke := draw.LineStyle{Color: l.Colour, Width: map[Style]vg.Length{Line: 1.4, Thin: 0.6, Dashed: 1, Rings: 0.8}[l.Style]}
	if l.Style == Dashed {
		stroke.Dashes = []vg.Length{4, 2.5}
	}
	if c.SetLineStyle(stroke); l.Style == Dots {
		c.Fill(path)
	} else {
		c.Stroke(path)
	}
}

func polyline(points []vg.Point) (path vg.Path) {
	for i, p := range points {
		if i == 0 {
			path.Move(p)
		} else {
			path.Line(p)
		}
	}
	return path
}

func unit(p vg.Point) vg.Point {
	return p.Scale(1 / max(1e-9, vg.Length(math.Hypot(float64(p.X), float64(p.Y)))))
}

// legend runs along the top of a figure, where it can hide no data. gonum's own lies over the plot.
type legend struct {
	entries []Layer
	places  []vg.Point // from the top left corner
	height  vg.Length
}

const swatch, legendRow = 14, 13

func newLegend(layers []Layer, width vg.Length) (l legend) {
	const indent = 4
	at, named := vg.Point{X: indent}, map[string]bool{"": true}
	for _, layer := range layers {
		left, right, _, _ := layer.DataRange()
		if named[layer.Name] || left > right {
			continue
		}
		named[layer.Name], layer.Name = true, fit(layer.Name, width-2*swatch)
		room := swatch + 4 + lettering(text.XLeft, text.YCenter).Width(layer.Name)
		if at.X+room > width {
			at = vg.Point{X: indent, Y: at.Y + legendRow}
		}
		l.entries, l.places, l.height = append(l.entries, layer), append(l.places, at), at.Y+legendRow+2
		at.X += room + 12
	}
	return l
}

func (l legend) draw(c draw.Canvas) {
	for i, entry := range l.entries {
		left := vg.Point{X: c.Min.X + l.places[i].X, Y: c.Max.Y - l.places[i].Y - legendRow/2 - 1}
		right := left.Add(vg.Point{X: swatch})
		switch entry.Style {
		case Bars, Bands:
			fillBox(c, entry.Colour, vg.Rectangle{Min: left.Sub(vg.Point{Y: 4}), Max: right.Add(vg.Point{Y: 4})})
		case Dots, Rings:
			entry.trace(c, []vg.Point{right.Sub(vg.Point{X: 3})})
		default:
			entry.trace(c, []vg.Point{left, right})
		}
		c.FillText(lettering(text.XLeft, text.YCenter), right.Add(vg.Point{X: 4, Y: 1}), entry.Name)
	}
}

// Package figure draws a report's charts and diagrams with gonum/plot, as SVG and as PNG.
package figure

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image/color"
	"image/png"
	"io"
	"regexp"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	pageWidth = 170 * vg.Millimeter // between the margins of an A4 page
	fontSize  = 8.5
	pngDPI    = 200
)

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	Orange = color.NRGBA{230, 159, 0, 255}
	Sky    = color.NRGBA{86, 180, 233, 255}
	Purple = color.NRGBA{204, 121, 167, 255}
	Green  = color.NRGBA{0, 158, 115, 255}
	Blue   = color.NRGBA{0, 114, 178, 255}
	Red    = color.NRGBA{213, 94, 0, 255}
	Yellow = color.NRGBA{240, 228, 66, 255}
	Grey   = color.NRGBA{150, 150, 150, 255}
	Ink    = color.NRGBA{30, 35, 42, 255}
)

// Pale is a colour that lets through what lies behind it.
func Pale(c color.NRGBA) color.NRGBA {
	c.A = 70
	return c
}

// Figure is a drawing of a fixed size.
type Figure struct {
	width, height vg.Length
	photo         []byte    // a JPEG behind the drawing
	photoHeight   vg.Length // from the top
	draw          func(draw.Canvas)
}

// HasPhoto reports whether the figure is drawn over a photograph, which PNG leaves out.
func (f Figure) HasPhoto() bool { return f.photo != nil }

// SVG is one svg element, which serves as a file and within a page. Every label in it is escaped.
func (f Figure) SVG() []byte {
	canvas := vgsvg.New(f.width, f.height)
	c := draw.New(canvas)
	if !f.HasPhoto() {
		fillBox(c, color.White, c.Rectangle) // as a PNG starts
	}
	f.draw(c)
	var buffer bytes.Buffer
	_, _ = canvas.WriteTo(&buffer) // into memory
	svg := buffer.Bytes()
	svg = svg[bytes.Index(svg, []byte("<svg")):]
	if f.HasPhoto() {
		svg = bytes.Replace(svg, []byte(">"), fmt.Appendf(nil,
			`><image width="100%%" height="%.2f" preserveAspectRatio="none" href="data:image/jpeg;base64,%s"/>`,
			f.photoHeight, base64.StdEncoding.EncodeToString(f.photo)), 1)
	}
	return svgLabel.ReplaceAllFunc(svg, inAnyFont)
}

var svgLabel = regexp.MustCompile(`<text [^>]*>[^<]*`)

// inAnyFont holds a label to the width that it was laid out with, since a reader may have only a wider font.
func inAnyFont(element []byte) []byte {
	attributes, label, _ := bytes.Cut(element, []byte(">"))
	attributes = bytes.Replace(attributes, []byte("Liberation Sans"), []byte("Liberation Sans,Arial,sans-serif"), 1)
	width := lettering(text.XLeft, text.YBottom).Width(html.UnescapeString(string(label)))
	return fmt.Appendf(nil, `%s textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s`, attributes, width, label)
}

// PNG writes the figure at a resolution fit for print.
func (f Figure) PNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(pngDPI))
	f.draw(draw.New(canvas))
	return (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(w, canvas.Image())
}

func lettering(x text.XAlignment, y text.YAlignment) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize}
	return text.Style{Color: Ink, Font: face, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler}
}

// fit makes a name one printable line that is no wider than width.
func fit(name string, width vg.Length) string {
	const longest = 120 // letters; more fit no page
	letters := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, name))
	style, label := lettering(text.XLeft, text.YBottom), string(letters)
	for n := min(len(letters)-1, longest); n > 0 && style.Width(label) > width; n-- {
		label = string(letters[:n]) + "…"
	}
	return label
}

func fillBox(c draw.Canvas, colour color.Color, box vg.Rectangle) {
	c.SetColor(colour)
	c.Fill(box.Path())
}

// arrow strokes a path and puts a head beyond its end.
func arrow(c draw.Canvas, colour color.Color, width vg.Length, path ...vg.Point) {
	end := path[len(path)-1]
	along := unit(end.Sub(path[len(path)-2]))
	across := vg.Point{X: -along.Y, Y: along.X}.Scale(2.5 + width*0.7)
	c.StrokeLines(draw.LineStyle{Color: colour, Width: width}, path)
	base := end.Sub(along.Scale(0.3)) // overlaps the shaft, so that no seam shows
	c.FillPolygon(colour, []vg.Point{base.Add(across), base.Add(along.Scale(5 + width*0.7)), base.Sub(across)})
}

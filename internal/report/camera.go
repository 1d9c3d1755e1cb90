package report

import (
	"cmp"
	"os"
	"slices"
	"time"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/internal/survey"
)

// camera writes the sections of one survey.
type camera struct {
	writer
	*counter.Result
	survey *survey.Survey
	name   string    // within a study
	origin time.Time // of the first frame; a midnight if that is not known
}

func newCamera(w writer, s *survey.Survey, name string) camera {
	return camera{writer: w, Result: s.Result, survey: s, name: name, origin: s.Run.Start}
}

func (c camera) describe() {
	c.footage()
	c.picture()
	c.counts()
	c.movements()
	c.speeds()
	c.queues()
}

func (c camera) section(title string) { c.writer.section(join(": ", title, c.name)) }

func (c camera) find(sentences ...string) {
	if c.name != "" {
		sentences = append([]string{c.say("Camera %s:", "Kamera %s:", c.name)}, sentences...)
	}
	c.writer.find(sentences...)
}

// sheet names a sheet of the workbook, and file a plot.
func (c camera) sheet(kind string, names ...string) string {
	return join(" ", slices.Compact(append([]string{kind, c.name}, names...))...)
}

func (c camera) usable() (seconds float64) {
	for _, span := range c.Covered {
		seconds += span.Seconds()
	}
	return seconds
}

const shortestGap = 2 // s; less is lost between files

// gaps marks the totals of a survey that lacks more video than the moments lost between files.
func (c camera) gaps() document.Mark {
	return document.Partial.If(c.survey.Run.Duration-c.usable() >= max(shortestGap, 0.005*c.usable()))
}

// unobserved shades the times without usable video, which would otherwise look like an empty road.
func (c camera) unobserved() figure.Layer {
	_, shade := c.bands()
	var from float64
	for _, span := range append(slices.Clone(c.Covered), counter.Span{Start: c.survey.Run.Duration}) {
		if span.Start-from >= shortestGap {
			shade.Boxes = append(shade.Boxes, figure.Box{Left: from, Right: span.Start})
		}
		from = span.End
	}
	return shade
}

func (c camera) footage() {
	sentence := c.say("The count rests on %s of usable footage", "Pencacahan didasarkan pada %s rekaman yang dapat dipakai", c.duration(c.usable()))
	sentence = join(", ", sentence, c.period()) + "."
	if c.gaps() != 0 {
		sentence += c.say(" Another %s between its start and its end was not observed, and is not taken as zero traffic.",
			" Selama %s di antara awal dan akhirnya tidak ada pengamatan; waktu itu tidak dianggap tanpa lalu lintas.", c.duration(c.survey.Run.Duration-c.usable()))
	}
	c.find(sentence)
}

// period says when the survey was, if that is known.
func (c camera) period() string {
	if c.origin.IsZero() {
		return ""
	}
	end := c.at(c.survey.Run.Duration)
	if last := end.Add(-time.Second); last.YearDay() != c.origin.YearDay() {
		return c.date(c.origin) + c.origin.Format(" 15:04 – ") + c.date(end) + end.Format(" 15:04")
	}
	return c.date(c.origin) + c.origin.Format(", 15:04–") + end.Format("15:04")
}

func (c camera) at(seconds float64) time.Time {
	return c.origin.Add(time.Duration(seconds * float64(time.Second))).Round(time.Second)
}

// moment is a time to the second, with the day if the survey lasts longer than one.
func (c camera) moment(seconds float64) string {
	return c.day(seconds) + c.at(seconds).Format(time.TimeOnly)
}

func (c camera) span(start, end float64) string {
	layout := "15:04"
	if c.at(start).Second()+c.at(end).Second() > 0 {
		layout = time.TimeOnly
	}
	return c.day(start) + c.at(start).Format(layout) + "–" + c.at(end).Format(layout)
}

func (c camera) day(seconds float64) string {
	if c.survey.Run.Duration <= 24*3600 {
		return ""
	}
	return c.at(seconds).Format("02/01 ")
}

func (c camera) timeName() string {
	if c.origin.IsZero() {
		return c.Pick("Elapsed time", "Waktu berlalu")
	}
	return c.Pick("Time", "Waktu")
}

func (c camera) when(start, end float64) cells { return text(c.timeName(), c.span(start, end)) }

func (c camera) timeAxis(start, end float64) figure.Axis {
	return figure.Axis{Label: c.timeName(), Clock: &c.origin, From: start, To: end}
}

func (c camera) binAxis() figure.Axis { return c.timeAxis(c.Bins[0].Start, c.Bins[len(c.Bins)-1].End) }

func (c camera) coverage(share float64) cells {
	return c.number(c.Pick("Coverage", "Cakupan"), "%", 0, 100*share)
}

func partial(coverage float64) document.Mark {
	return document.Partial.If(!counter.Bin{Coverage: coverage}.Complete())
}

func (c camera) picture() {
	site := figure.Site{Size: c.Site.Picture, PixelAspect: 1, Lines: c.Site.Lines, Layers: c.classLayers(figure.Thin)}
	site.Photo, _ = os.ReadFile(c.survey.Picture()) // detections come without one
	if inputs := c.survey.Run.Inputs; len(inputs) > 0 {
		site.PixelAspect = cmp.Or(inputs[0].PixelAspect, 1)
	}
	pixel := func(p calibrate.Point) figure.Point { return figure.Point(p) }
	const mostPaths = 150 // more hide the road
	for _, path := range thin(c.Paths, mostPaths) {
		layer := &site.Layers[path.Class]
		layer.Points = append(append(layer.Points, each(path.Points, pixel)...), figure.Break)
	}
	for _, queue := range c.Site.Queues {
		corners := each(queue.Zone, pixel)
		site.Layers = append(site.Layers, figure.Layer{Name: c.Pick("queue zone", "zona antrean"), Style: figure.Dashed,
			Colour: figure.Red, Points: append(corners, corners[:min(1, len(corners))]...)})
	}
	if c.Site.Ground != nil {
		site.Layers = append(site.Layers, figure.Layer{Name: c.Pick("ground points", "titik acuan"), Style: figure.Dots, Colour: figure.Red,
			Points: each(c.Site.Ground.Points(), func(p calibrate.GroundPoint) figure.Point { return pixel(p.Pixel) })})
	}
	if !site.Size.Known() {
		site.Size = extent(site)
	}
	c.section(c.Pick("The site", "Lokasi"))
	c.figure(c.sheet("site"), c.Pick("The camera's view, with the counting lines and a sample of tracks. Each arrow points forward.",
		"Pandangan kamera, dengan garis hitung dan contoh lintasan. Panah menunjukkan arah maju."), site.Figure())
}

// extent stands in for the size of a picture that only detections tell of.
func extent(site figure.Site) calibrate.Size {
	const margin = 1.1
	width, height := 160.0, 90.0
	for _, layer := range site.Layers {
		_, right, _, lowest := layer.DataRange()
		width, height = max(width, right), max(height, lowest)
	}
	for _, line := range site.Lines {
		width, height = max(width, line.From.X, line.To.X), max(height, line.From.Y, line.To.Y)
	}
	return calibrate.Size{Width: int(max(width, height) * margin), Height: int(max(height, width/3) * margin)}
}

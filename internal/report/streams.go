package report

import (
	"image/color"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/stream"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/internal/study"
)

func (w writer) streamSection() {
	w.section(w.Pick("Speed, flow and density", "Kecepatan, arus dan kepadatan"))
}

// streams fits each trap with the default settings. A study makes its own fits, by period.
func (c camera) streams() {
	const fewest = 10 // intervals with a speed
	opened := false
	for _, trap := range c.Traps {
		var intervals []stream.Interval
		for _, one := range trap.Stream {
			if (counter.Bin{Coverage: one.Coverage}).Complete() {
				intervals = append(intervals, stream.Interval{Start: one.Start, End: one.End, Count: one.Count, Timed: one.N, Speed: one.SpaceMean})
			}
		}
		fitted, err := stream.Analyse(intervals, stream.Settings{TrapM: trap.Length})
		if err != nil || fitted.Best == "" || fitted.Fits[0].N < fewest {
			continue
		}
		if !opened {
			c.streamSection()
			opened = true
		}
		notes := each(fitted.Warnings, func(warning analysis.Warning) string { return join(": ", c.place(warning.At), c.sentence(warning)) })
		c.stream(trap.Name, fitted, append(notes, c.queueNotes(c.Site)...))
	}
}

func (w writer) queueNotes(site counter.Site) []string {
	if len(site.Queues) == 0 {
		return nil
	}
	return []string{w.Pick("Where a queue stands in the trap, the fits describe the approach and not the road's capacity.",
		"Bila ada antrean di dalam penggal, kurva ini menggambarkan pendekat, bukan kapasitas ruas jalan.")}
}

func (s chapters) streamNotes(one study.Stream) []string {
	for _, c := range s.Cameras {
		if c.Name == one.Source && c.Survey != nil {
			return s.queueNotes(c.Survey.Result.Site)
		}
	}
	return nil
}

func (s chapters) streams() {
	for i, one := range s.Streams {
		if i == 0 {
			s.streamSection()
		}
		s.stream(s.place(one.Name, one.Period), one.Result, s.streamNotes(one))
	}
}

func (w writer) findStream(name string, r stream.Result, notes []string) {
	if r.Best == "" {
		w.find(w.say("No speed-density model fits “%s”.", "Tidak ada model kecepatan-kepadatan yang cocok untuk “%s”.", name))
		return
	}
	best := r.Fits[0]
	sentence := w.say("For “%s”, the %s model fits the speeds best (r² %s) and gives a capacity of %s", "Untuk “%s”, model %s paling cocok dengan kecepatan (r² %s) dan memberi kapasitas %s",
		name, w.word(string(best.Model)), w.n(best.R2Speed, 2), w.amount(best.Capacity, 0, "smp/h"))
	if best.Extrapolated {
		sentence += w.Pick(", at a density that the survey never reached", ", pada kepadatan yang tidak pernah tercapai selama survei")
	}
	var highest string
	if r.HighestFlow.IsDefined() {
		highest = w.say("The highest flow that lasted 15 minutes was %s.", "Arus tertinggi yang bertahan 15 menit adalah %s.", w.amount(r.HighestFlow, 0, "smp/h"))
	}
	w.find(sentence+".", highest, join(" ", notes...))
}

func (w writer) stream(name string, r stream.Result, notes []string) {
	if r.Fits[0].N > 0 {
		w.streamFigure(name, r)
	}
	fits := &table{Title: w.say("Speed-density models for “%s”, best first", "Model kecepatan-kepadatan untuk “%s”, dari yang terbaik", name), Sheet: w.Pick("Stream models", "Model arus"), Notes: notes,
		Facts: slices.Concat(w.number(w.Pick("Trap", "Penggal"), "m", 1, r.Settings.TrapM), text(w.term("emp"), w.emp(r.Settings.Emp)),
			w.number(w.Pick("Highest flow in 15 minutes", "Arus 15 menit tertinggi"), "smp/h", 0, r.HighestFlow),
			w.number(w.Pick("Motorcycles", "Sepeda motor"), "%", 1, r.Percent.MC))}
	for _, f := range r.Fits {
		fits.Add(plain, text("Model", w.word(string(f.Model))), w.symbol("n", f.N),
			document.Under(w.Pick("Regression", "Regresi"), w.number("a", "", 3, f.Regression.A), w.number("b", "", 5, f.Regression.B), w.symbol("r²", f.Regression.R2)),
			slices.Concat(w.symbol("uf", f.FreeSpeed), w.symbol("kj", f.JamDensity), w.symbol("um", f.CriticalSpeed), w.symbol("km", f.CriticalDensity),
				w.symbol("qm", f.Capacity)).Marked(document.Fitted), w.symbol("r² u", f.R2Speed), w.symbol("RMSE@u", f.RMSE))
	}
	w.table(fits)

	trends := &table{Title: w.say("Trend lines for “%s”", "Garis tren untuk “%s”", name), Sheet: w.Pick("Trends", "Tren"), WorkbookOnly: true}
	for _, t := range append(slices.Clone(r.Trends), r.ShareTrend) {
		trends.Add(plain, text("y", w.word(string(t.Y))), text("x", w.word(string(t.X))), text(w.Pick("Form", "Bentuk"), w.word(string(t.Form))), w.symbol("n", t.N),
			w.number("c0", "", 4, t.C0), w.number("c1", "", 6, t.C1), w.number("c2", "", 8, t.C2), w.symbol("r²", t.R2), w.number("p", "", 4, t.P))
	}
	w.table(trends)
	points := &table{Title: w.say("The intervals behind the fits for “%s”", "Interval yang mendasari kurva untuk “%s”", name), Sheet: w.Pick("Stream ", "Arus ") + name, WorkbookOnly: true}
	for _, m := range r.Intervals {
		points.Add(plain, w.number(w.Pick("Start", "Mulai"), "s", 0, m.Start), w.number(w.Pick("Flow", "Arus"), "smp/h", 0, m.FlowSmp),
			w.number(w.Pick("Speed", "Kecepatan"), "km/h", 1, m.Speed), w.number(w.Pick("Density", "Kepadatan"), "smp/km", 1, m.DensitySmp),
			w.number(w.Pick("Motorcycles", "Sepeda motor"), "%", 0, percent(m.MCShare)))
	}
	w.table(points)
}

func (w writer) streamFigure(name string, r stream.Result) {
	const mostPoints, steps, beyond = 500, 60, 1.25
	var seen []stream.Measures
	var densest, fastest, heaviest float64
	for _, m := range r.Intervals {
		if m.DensitySmp.IsDefined() {
			seen, densest, fastest, heaviest = append(seen, m), max(densest, orNaN(m.DensitySmp)), max(fastest, orNaN(m.Speed)), max(heaviest, m.FlowSmp)
		}
	}
	density, speed, flow := w.axis(w.Pick("Density", "Kepadatan"), "smp/km"), w.axis(w.Pick("Speed", "Kecepatan"), "km/h"), w.axis(w.Pick("Flow", "Arus"), "smp/h")
	density.To, speed.To, flow.To = beyond*densest, beyond*fastest, beyond*heaviest
	charts := []figure.Chart{{X: density, Y: speed}, {X: density, Y: flow}, {X: flow, Y: speed}}
	draw := func(layer figure.Layer, states [][2]float64) { // each a density and a speed
		for i := range charts {
			layer.Points = each(states, func(s [2]float64) figure.Point {
				k, u := s[0], s[1]
				return [...]figure.Point{{X: k, Y: u}, {X: k, Y: k * u}, {X: k * u, Y: u}}[i]
			})
			charts[i].Layers = append(charts[i].Layers, layer)
		}
	}
	draw(figure.Layer{Name: w.Pick("observed", "teramati"), Style: figure.Dots, Colour: figure.Grey},
		each(thin(seen, mostPoints), func(m stream.Measures) [2]float64 { return [2]float64{orNaN(m.DensitySmp), orNaN(m.Speed)} }))
	for _, f := range r.Fits {
		layer := figure.Layer{Name: w.word(string(f.Model)), Style: figure.Dashed, Colour: modelColours[f.Model]}
		if f.Model == r.Best {
			layer.Name, layer.Style = layer.Name+w.Pick(" (best)", " (terbaik)"), figure.Line
		}
		var curve [][2]float64
		for step := range steps {
			k := density.To * math.Pow(float64(step+1)/steps, 2) // closer where the curves bend most
			curve = append(curve, [2]float64{k, orNaN(f.SpeedAt(k))})
		}
		draw(layer, curve)
	}
	caption := w.say("Speed, flow and density for “%s”, with the fitted models.", "Kecepatan, arus dan kepadatan untuk “%s”, beserta model yang dicocokkan.", name)
	if len(seen) > mostPoints {
		caption += w.Pick(" An even sample of the intervals is drawn; the fits use them all.", " Hanya sebagian interval yang digambar; pencocokan memakai semuanya.")
	}
	w.chart("stream "+name, caption, charts...)
}

var modelColours = map[stream.Model]color.NRGBA{stream.Greenshields: figure.Blue, stream.Greenberg: figure.Red, stream.Underwood: figure.Green}

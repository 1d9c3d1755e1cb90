package report

import (
	"slices"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
)

func (c camera) queues() {
	seen := slices.DeleteFunc(slices.Clone(c.Queues), func(q counter.QueueResult) bool { return len(q.Series) == 0 })
	if len(seen) == 0 {
		return
	}
	c.section(c.Pick("Queues and delay", "Antrean dan tundaan"))
	for _, q := range seen {
		c.findQueue(q)
		c.queueFigure(q)
		c.queueSummary(q)
		c.queueBins(q)
		c.timeSpace(q.Name, c.Pick("Distance from the stop line", "Jarak dari garis henti"), q.Trajectories, q.Phases)
		c.queueCycles(q)
	}
}

func (c camera) findQueue(q counter.QueueResult) {
	all, longest := q.Overall, q.Overall.MaxLength
	per := c.Pick("cycle", "siklus")
	if q.Source == counter.SignalNone {
		per = "interval"
	}
	var sentences []string
	switch {
	case all.Cycles == 0:
		sentences = append(sentences, c.say("No whole %s was observed at “%s”, so its queue has no mean.", "Tidak ada %s utuh yang teramati di “%s”, sehingga antreannya tidak punya rata-rata.", per, q.Name))
	case longest.Mean.IsDefined():
		sentences = append(sentences, c.say("The longest queue of each %s at “%s” was %s on average and %s at most (n\u00a0=\u00a0%d).",
			"Antrean terpanjang tiap %s di “%s” rata-rata %s dan paling panjang %s (n\u00a0=\u00a0%d).", per, q.Name, c.amount(longest.Mean, 0, "m"), c.amount(longest.Max, 0, "m"), all.Cycles))
	default:
		sentences = append(sentences, c.say("The standing queue at “%s” was %s on average.", "Antrean yang berhenti di “%s” rata-rata %s.", q.Name, c.amount(all.Standing.Smp.Mean, 1, "smp")))
	}
	if all.BeyondView > 0 {
		sentences = append(sentences, c.say("It ran out of view in %d of %d %ss, so these are lower bounds.", "Antrean melewati batas pandang pada %d dari %d %s, sehingga angka ini batas bawah.", all.BeyondView, all.Cycles, per))
	}
	if all.Saturation.Mean.IsDefined() {
		sentences = append(sentences, c.say("The saturation flow was %s of green.", "Arus jenuhnya %s hijau.", c.amount(all.Saturation.Mean, 0, "smp/h")))
	}
	if all.Delay.Mean.IsDefined() {
		sentences = append(sentences, c.say("The mean delay was %s per vehicle.", "Tundaan rata-ratanya %s per kendaraan.", c.amount(all.Delay.Mean, 1, "s")))
	}
	c.find(sentences...)
}

func (c camera) queueSummary(q counter.QueueResult) {
	all, signalled := q.Overall, q.Source != counter.SignalNone
	t := &table{Title: c.say("The queue at “%s” in the whole survey", "Antrean di “%s” selama survei", q.Name), Sheet: c.sheet(c.Pick("Queue", "Antrean"), q.Name),
		Notes: []string{c.term("emp") + ": " + c.emp(q.Emp) + "."}}
	t.Facts = slices.Concat(
		text(c.Pick("Signal timing", "Waktu sinyal"), c.word(string(q.Source))),
		slices.Concat(c.number(c.Pick("Whole cycles", "Siklus utuh"), "", 0, all.Cycles), c.symbol("c", all.Cycle), c.symbol("g", all.Green),
			c.symbol("S", all.Saturation.Mean), c.interval(c.term("S"), "smp/h", 0, all.Saturation)).If(signalled),
		c.number(c.Pick("Delay", "Tundaan"), "s/veh", 1, all.Delay.Mean), c.interval(c.Pick("Delay", "Tundaan"), "s/veh", 1, all.Delay),
		c.number(c.Pick("Stops", "Angka henti"), "stops/veh", 2, all.Stops),
		c.number(c.Pick("Free speed behind the delay", "Kecepatan bebas acuan tundaan"), "km/h", 1, q.FreeKmh),
		c.number(c.Pick("In view behind the stop line", "Jarak pandang di belakang garis henti"), "m", 0, q.View))
	spread := func(group, unit string, s counter.Spread) cells {
		return document.Under(group, c.number(c.Pick("Mean", "Rata-rata"), unit, 1, s.Mean), c.number("P95", unit, 1, s.P95),
			c.number(c.Pick("Max.", "Maks."), unit, 1, s.Max)).Marked(document.AtLeast.If(all.BeyondView > 0))
	}
	definition := c.Pick("Definition", "Definisi")
	size := func(name string, s counter.QueueSize) {
		t.Add(plain, text(definition, name), spread(c.Pick("Vehicles", "Kendaraan"), "veh", s.Vehicles), spread(c.term("smp"), "smp", s.Smp))
	}
	if all.Cycles > 0 {
		t.Add(plain, text(definition, c.Pick("Longest queue", "Antrean terpanjang")), spread(c.Pick("Length", "Panjang"), "m", all.MaxLength))
		if signalled {
			size(c.Pick("Standing at the start of green", "Berhenti pada awal hijau"), all.Standing)
			size(c.Pick("Stopped at any time in the cycle", "Pernah terhenti dalam siklus"), all.Stopped)
			size(c.Pick("Left over at the end of green", "Tersisa pada akhir hijau"), all.Leftover)
		} else {
			size(c.Pick("Standing", "Berhenti"), all.Standing)
		}
	}
	c.table(t)
}

func (w writer) interval(name, unit string, decimals int, e counter.Estimate) cells {
	return text(name+w.Pick(", 95% interval", ", selang 95%")+" ("+w.unit(unit)+")", w.n(e.Low, decimals)+" – "+w.n(e.High, decimals)).If(e.Low.IsDefined())
}

func (c camera) queueBins(q counter.QueueResult) {
	if len(q.Bins) < 2 {
		return
	}
	signalled := q.Source != counter.SignalNone
	t := &table{Title: c.say("The queue at “%s” by interval", "Antrean di “%s” per interval", q.Name), Sheet: c.sheet(c.Pick("Queue by time", "Antrean per waktu"), q.Name)}
	for i, s := range q.Bins {
		short := document.AtLeast.If(s.BeyondView > 0)
		t.Add(plain, c.when(s.Start, s.End).Marked(partial(c.Bins[i].Coverage)),
			slices.Concat(c.number(c.Pick("Cycles", "Siklus"), "", 0, s.Cycles), c.symbol("c", s.Cycle), c.symbol("g", s.Green)).If(signalled),
			document.Under(c.Pick("Longest queue", "Antrean terpanjang"), c.number(c.Pick("Mean", "Rata-rata"), "m", 1, s.MaxLength.Mean), c.number("P95", "m", 1, s.MaxLength.P95)).Marked(short),
			document.Under(c.Pick("Mean queue", "Antrean rata-rata"), c.number(c.Pick("Standing", "Berhenti"), "smp", 1, s.Standing.Smp.Mean),
				slices.Concat(c.number(c.Pick("Stopped", "Terhenti"), "smp", 1, s.Stopped.Smp.Mean), c.number(c.Pick("Left over", "Sisa"), "smp", 1, s.Leftover.Smp.Mean)).If(signalled)).Marked(short),
			c.symbol("S", s.Saturation.Mean).If(signalled), c.symbol("NS", s.StopsPerSmp), c.number(c.Pick("Delay", "Tundaan"), "s/smp", 1, s.DelayPerSmp))
	}
	c.table(t)
}

func (c camera) queueCycles(q counter.QueueResult) {
	const mostOnPage = 45
	if q.Source == counter.SignalNone {
		return
	}
	t := &table{Title: c.say("The queue at “%s” in each cycle", "Antrean di “%s” tiap siklus", q.Name), Sheet: c.sheet(c.Pick("Cycles", "Siklus"), q.Name)}
	for _, cycle := range q.Cycles {
		smp := func(name string, f analysis.Flow) cells { return c.number(name, "smp", 1, f.Smp(q.Emp)) }
		t.Add(plain, text(c.Pick("Green starts", "Awal hijau"), c.moment(cycle.GreenStart.Or(cycle.Start))),
			slices.Concat(c.symbol("c", cycle.End-cycle.Start), c.symbol("g", cycle.Green)).Marked(document.Partial.If(cycle.Partial)),
			slices.Concat(c.number(c.Pick("Longest queue", "Antrean terpanjang"), "m", 1, cycle.MaxLength),
				document.Under(c.Pick("Standing at the start of green", "Berhenti pada awal hijau"), c.byClass("veh", 0, cycle.Standing), smp("Total", cycle.Standing)),
				smp(c.Pick("Stopped", "Terhenti"), cycle.Stopped), smp(c.Pick("Left over", "Sisa"), cycle.Leftover),
			).Marked(document.Partial.If(cycle.Partial)|document.AtLeast.If(cycle.BeyondView)),
			smp(c.Pick("Crossed", "Melintas"), cycle.Crossed).Marked(document.Partial.If(cycle.Partial)))
	}
	c.tableUpTo(mostOnPage, t)
}

// queueFigure draws the queue as it grows and clears, with the most of each cycle. A long survey has the cycles alone.
func (c camera) queueFigure(q counter.QueueResult) {
	const mostSamples, longestStep, mostCycles = 1500, 12, 2000
	inMetres := q.View.IsDefined()
	size := func(length analysis.Value, standing analysis.Flow) float64 {
		if inMetres {
			return orNaN(length)
		}
		return standing.Smp(q.Emp)
	}
	y, mark := c.axis(c.Pick("Queue length", "Panjang antrean"), "m"), c.Pick("longest of a cycle", "terpanjang dalam siklus")
	if !inMetres {
		y, mark = c.axis(c.Pick("Standing queue", "Antrean berhenti"), "smp"), c.Pick("at the start of green", "pada awal hijau")
	}
	if q.Source == counter.SignalNone {
		mark = c.Pick("of an interval", "per interval")
	}
	series := figure.Layer{Name: c.Pick("queue", "antrean"), Style: figure.Thin, Colour: figure.Blue}
	if len(q.Series) > mostSamples {
		q.Series = nil
	}
	for i, sample := range q.Series {
		if i > 0 && sample.Time-q.Series[i-1].Time > longestStep {
			series.Points = append(series.Points, figure.Break)
		}
		series.Points = append(series.Points, figure.Point{X: sample.Time, Y: size(sample.Length, sample.Standing)})
	}
	whole := figure.Layer{Name: mark, Style: figure.Dots, Colour: figure.Ink}
	short := figure.Layer{Name: c.Pick("lower bound: out of view or partly observed", "batas bawah: di luar pandangan atau teramati sebagian"), Style: figure.Rings, Colour: figure.Red}
	for _, cycle := range thin(q.Cycles, mostCycles) {
		layer := &whole
		if cycle.Partial || cycle.BeyondView {
			layer = &short
		}
		layer.Points = append(layer.Points, figure.Point{X: cycle.GreenStart.Or((max(0, cycle.Start) + min(cycle.End, c.survey.Run.Duration)) / 2), Y: size(cycle.MaxLength, cycle.Standing)})
	}
	caption := c.say("The queue at “%s”.", "Antrean di “%s”.", q.Name)
	if inMetres && len(q.Series) > 0 {
		caption += c.Pick(" The line has a point every few seconds, so it may miss a brief peak.", " Garis memuat satu titik tiap beberapa detik, sehingga puncak sesaat dapat terlewat.")
	}
	c.chart(c.sheet("queue", q.Name), caption, figure.Chart{X: c.timeAxis(0, c.survey.Run.Duration), Y: y, Layers: []figure.Layer{c.unobserved(), series, whole, short}})
}

// thin keeps at most so many items, evenly spread.
func thin[T any](items []T, most int) (kept []T) {
	for i := 0; i < len(items); i += 1 + (len(items)-1)/most {
		kept = append(kept, items[i])
	}
	return kept
}

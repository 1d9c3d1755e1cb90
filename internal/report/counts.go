package report

import (
	"cmp"
	"slices"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
)

// passing is the traffic over one line in one direction.
type passing struct {
	line      string
	direction counter.Direction
	counts    []counter.LineCount
	total     counter.Tally

	// The peak hour is sought in smp at the stop line of a queue, whose equivalents are known, and elsewhere in vehicles.
	emp  analysis.Emp
	hour analysis.Hour
	peak counter.Span // empty if no hour is whole
}

func (p passing) inSmp() bool { return p.emp != analysis.Emp{} }

func (p passing) weigh(t counter.Tally) float64 {
	if p.inSmp() {
		return flowOf(t).Smp(p.emp) + float64(t.Unknown)*p.emp.LV
	}
	return float64(t.Total())
}

func (p passing) peakUnit() string {
	if p.inSmp() {
		return "smp/h"
	}
	return "veh/h"
}

func (p passing) inPeak(count counter.LineCount) bool {
	return p.peak.Contains((count.Start + count.End) / 2)
}

func (p passing) peakVehicles() (vehicles int) {
	for _, count := range p.counts {
		if p.inPeak(count) {
			vehicles += count.Vehicles.Total()
		}
	}
	return vehicles
}

func (c camera) passings() (all []passing) {
	for _, count := range c.Counts {
		at := slices.IndexFunc(all, func(p passing) bool { return p.line == count.Line && p.direction == count.Direction })
		if at < 0 {
			at, all = len(all), append(all, passing{line: count.Line, direction: count.Direction})
		}
		if all[at].counts = append(all[at].counts, count); count.Vehicles != nil {
			addTo(&all[at].total, *count.Vehicles)
		}
	}
	for i := range all {
		p := &all[i]
		for j, queue := range c.Queues {
			if c.Site.Queues[j].StopLine == p.line {
				p.emp = queue.Emp
			}
		}
		var whole []analysis.Interval
		for _, count := range p.counts {
			if count.Complete() && count.Vehicles != nil {
				whole = append(whole, analysis.Interval{Start: c.at(count.Start), End: c.at(count.End), Smp: p.weigh(*count.Vehicles)})
			}
		}
		if hour, found := analysis.PeakHour(whole); found && hour.Smp > 0 {
			p.hour, p.peak = hour, counter.Span{Start: hour.Start.Sub(c.origin).Seconds(), End: hour.End.Sub(c.origin).Seconds()}
		}
	}
	return all
}

// minor reports whether the traffic only repeats another line's, or is a trickle against the stream.
func (c camera) minor(p passing, all []passing) bool {
	const trickle = 0.05
	entersTrap := slices.ContainsFunc(c.Site.Traps, func(t counter.Trap) bool { return t.Entry == p.line })
	leavesTrap := slices.ContainsFunc(c.Site.Traps, func(t counter.Trap) bool { return t.Exit == p.line })
	isExit := slices.ContainsFunc(c.Site.Movements, func(m counter.Movement) bool { return m.Exit == p.line })
	isEntry := slices.ContainsFunc(c.Site.Movements, func(m counter.Movement) bool { return m.Entry == p.line && p.direction == counter.Forward })
	against := slices.ContainsFunc(all, func(other passing) bool {
		return other.line == p.line && float64(p.total.Total()) < trickle*float64(other.total.Total())
	})
	return p.total.Total() == 0 && p.direction == counter.Reverse || against || !isEntry && (isExit || entersTrap && !leavesTrap)
}

func (c camera) counts() {
	if len(c.Covered) == 0 {
		return
	}
	c.section(c.Pick("Counts", "Hasil pencacahan"))
	all := c.passings()
	totals := &table{Title: c.Pick("Vehicles counted in the whole survey", "Kendaraan tercacah selama survei"), Sheet: c.sheet(c.Pick("Totals", "Jumlah")), Keys: 1}
	for _, p := range all {
		totals.Add(plain, text(c.Pick("Line", "Garis"), p.line), text(c.Pick("Direction", "Arah"), c.word(string(p.direction))),
			c.tally(&p.total, p.total.Unknown > 0).Marked(c.gaps()),
			document.Under(c.Pick("Peak hour", "Jam puncak"), c.when(p.peak.Start, p.peak.End),
				c.number("Total", "veh/h", 0, p.peakVehicles()), c.symbol("Q", p.hour.Smp).If(p.inSmp()), c.symbol("PHF", p.hour.PHF)).If(p.peak.Seconds() > 0))
	}
	c.table(totals)
	for _, p := range all {
		minor := c.minor(p, all)
		if !minor {
			c.findCount(p)
		}
		if !minor && p.total.Total() > 0 && len(p.counts) > 1 {
			c.countFigure(p)
		}
		if !minor || p.total.Total() > 0 {
			c.countTable(p, minor)
		}
	}
}

func (c camera) title(p passing) string {
	return "“" + p.line + "” (" + c.word(string(p.direction)) + ")"
}

func (c camera) findCount(p passing) {
	if p.total.Total() == 0 {
		c.find(c.say("No vehicle crossed the line %s.", "Tidak ada kendaraan yang melintasi garis %s.", c.title(p)))
		return
	}
	sentence := c.say("The count at the line %s is %s, of which %s.", "Hasil cacah di garis %s adalah %s, terdiri atas %s.",
		c.title(p), c.vehicles(p.total.Total()), c.mix(flowOf(p.total), float64(p.total.Unknown)))
	if p.peak.Seconds() == 0 {
		c.find(sentence, c.Pick("No run of fully observed intervals lasts an hour, so there is no peak hour.", "Tidak ada deretan interval teramati penuh sepanjang satu jam, sehingga tidak ada jam puncak."))
		return
	}
	c.find(sentence, c.say("The peak hour was %s, with %s.", "Jam puncaknya %s, dengan %s.", c.span(p.peak.Start, p.peak.End), c.amount(p.hour.Smp, 0, p.peakUnit())))
}

func (w writer) vehicles(count int) string {
	if count == 1 {
		return w.Pick("1 vehicle", "1 kendaraan")
	}
	return w.say("%s vehicles", "%s kendaraan", w.n(count, 0))
}

// tally has no values for nil, which stands for a time without video.
func (c camera) tally(t *counter.Tally, withUnknown bool) cells {
	known := *cmp.Or(t, &counter.Tally{})
	row := slices.Concat(c.byClass("veh", 0, flowOf(known)), c.number(c.word("unknown"), "veh", 0, known.Unknown).If(withUnknown),
		c.number("Total", "veh", 0, known.Total()))
	for i := range row.If(t == nil) {
		row[i].Number = analysis.Value{}
	}
	return row
}

func (c camera) countTable(p passing, minor bool) {
	t := &table{Title: c.say("Counts at %s", "Hasil cacah di %s", c.title(p)), WorkbookOnly: minor, Chart: c.countChart(),
		Sheet: c.sheet(c.Pick("Counts", "Cacah"), p.line, c.word(string(p.direction)))}
	for _, count := range p.counts {
		kind, smp := plain, analysis.Value{}
		if p.inPeak(count) {
			kind = highlight
		}
		if count.Vehicles != nil {
			smp = analysis.Defined(p.weigh(*count.Vehicles))
		}
		t.Add(kind, slices.Concat(c.when(count.Start, count.End), c.tally(count.Vehicles, p.total.Unknown > 0),
			c.number("Total", "smp", 1, smp).If(p.inSmp())).Marked(partial(count.Coverage)), c.coverage(count.Coverage))
	}
	t.Add(total, text(c.timeName(), "Total"),
		slices.Concat(c.tally(&p.total, p.total.Unknown > 0), c.number("Total", "smp", 1, p.weigh(p.total)).If(p.inSmp())).Marked(c.gaps()))
	if p.peak.Seconds() > 0 {
		t.Notes = append(t.Notes, c.peakNote())
	}
	if p.inSmp() {
		t.Notes = append(t.Notes, c.term("emp")+": "+c.emp(p.emp)+".")
	}
	c.table(t)
}

func (w writer) peakNote() string {
	return w.Pick("Rows in bold on yellow make up a peak hour.", "Baris tebal berlatar kuning adalah jam puncak.")
}

// bands are the backgrounds of a chart of counts.
func (w writer) bands() (peak, gaps figure.Layer) {
	return figure.Layer{Name: w.Pick("peak hour", "jam puncak"), Style: figure.Bands, Colour: figure.Pale(figure.Yellow)},
		figure.Layer{Name: w.Pick("not fully observed", "tidak teramati penuh"), Style: figure.Bands, Colour: figure.Pale(figure.Grey)}
}

func (c camera) countFigure(p passing) {
	const mostBars = 200
	peak, gaps := c.bands()
	if p.peak.Seconds() > 0 {
		peak.Boxes = []figure.Box{{Left: p.peak.Start, Right: p.peak.End}}
	}
	bars, together := c.classLayers(figure.Bars), 1+(len(p.counts)-1)/mostBars
	for counts := range slices.Chunk(p.counts, together) {
		var vehicles counter.Tally
		whole, start, end := len(counts) == together, counts[0].Start, counts[len(counts)-1].End
		for _, count := range counts {
			addTo(&vehicles, *cmp.Or(count.Vehicles, &counter.Tally{}))
			whole = whole && count.Complete()
		}
		if stack(bars, start, end, flowOf(vehicles), float64(vehicles.Unknown)); !whole {
			gaps.Boxes = append(gaps.Boxes, figure.Box{Left: start, Right: end})
		}
	}
	per := c.duration(float64(together) * c.Bins[0].Seconds())
	c.chart(c.sheet("counts", p.line, string(p.direction)), c.say("Vehicles by class at %s.", "Kendaraan menurut kelas di %s.", c.title(p)),
		figure.Chart{X: c.binAxis(), Y: figure.Axis{Label: c.say("Vehicles per %s", "Kendaraan per %s", per)}, Layers: append([]figure.Layer{peak, gaps}, bars...)})
}

package report

import (
	"image/color"
	"slices"
	"strings"

	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
)

func (s chapters) scenarios() {
	if len(s.Scenarios) < 2 {
		return
	}
	s.section(s.Pick("Scenarios", "Skenario"))
	s.steps()
	s.sideBySide()
	s.scenarioFigures()
	base := s.Scenarios[0]
	for _, element := range worstOf(base.Outcomes, byElement) {
		s.scenarioDetails(element.Element.Name)
	}
	for _, variant := range s.Scenarios[1:] {
		s.routing(variant)
	}
	s.paragraph(s.say("The forms of every scenario are in %s.", "Formulir setiap skenario ada di %s.", document.WorkbookName))
	// A junction of another kind has no forms on the page so far.
	for _, variant := range s.Scenarios[1:] {
		worst := worstOf(variant.Outcomes, byElement)
		for i, o := range variant.Outcomes {
			if !unchanged(base.Outcomes[i], o) {
				s.forms(variant, o, o.Kind != base.Outcomes[i].Kind && among(worst, o))
			}
		}
	}
}

func (w writer) scenario(variant scenario.Variant) string {
	if variant.Name == scenario.BaseName {
		return w.Pick("Existing", "Eksisting")
	}
	return variant.Name
}

func (s chapters) scenarioDetails(element string) {
	t := &table{Title: s.say("Performance of %s under each scenario that changes it", "Kinerja %s pada tiap skenario yang mengubahnya", element),
		Sheet: s.Pick("Scenario details", "Rincian skenario"), Keys: 1}
	changed := false
	for i, existing := range s.Scenarios[0].Outcomes {
		for k, variant := range s.Scenarios {
			if o := variant.Outcomes[i]; o.Element.Name == element && (k == 0 || !unchanged(existing, o)) {
				t.Add(plain, s.peak(o), text(s.Pick("Scenario", "Skenario"), s.scenario(variant)), s.performance(o))
				changed = changed || k > 0
			}
		}
	}
	if changed {
		s.table(t)
	}
}

// sideBySide has a column for each scenario, in as many tables as the page's width asks for.
func (s chapters) sideBySide() {
	const across = 6
	for others := range slices.Chunk(s.Scenarios[1:], across) {
		t := &table{Title: s.say("Degree of saturation (%s) side by side", "Perbandingan derajat kejenuhan (%s)", s.term("DS")), Sheet: s.Pick("Scenarios", "Skenario"), Keys: 1}
		for i, o := range s.Scenarios[0].Outcomes {
			row := s.where(o)
			for _, variant := range slices.Concat(s.Scenarios[:1], others) {
				cell := s.saturation(variant.Outcomes[i])
				cell[0].Name, cell[0].Meaning = s.scenario(variant), ""
				row = append(row, cell...)
			}
			t.Add(plain, row)
		}
		s.table(t)
	}
}

// scenarioFigures draws each element's worst peak under each scenario.
func (s chapters) scenarioFigures() {
	const mostBars = 36
	var rows []string
	var worst []scenario.Outcome
	elements := worstOf(s.Scenarios[0].Outcomes, byElement)
	byVariant := each(s.Scenarios, func(v scenario.Variant) []scenario.Outcome { return worstOf(v.Outcomes, byElement) })
	for i, element := range elements {
		if len(elements) > 1 {
			rows, worst = append(rows, strings.ToUpper(element.Element.Name)), append(worst, scenario.Outcome{})
		}
		for k, variant := range s.Scenarios {
			if o := byVariant[k][i]; k == 0 || !unchanged(element, o) {
				rows, worst = append(rows, s.scenario(variant)), append(worst, o)
			}
		}
		if i+1 == len(elements) || len(rows)+len(s.Scenarios) >= mostBars {
			s.saturationFigure(rows, worst)
			rows, worst = nil, nil
		}
	}
}

func (s chapters) saturationFigure(rows []string, outcomes []scenario.Outcome) {
	bars := func(name string, colour color.NRGBA) figure.Layer {
		return figure.Layer{Name: name, Style: figure.Bars, Colour: colour}
	}
	within, over := bars(s.Pick("within the limit", "dalam batas"), figure.Sky), bars(s.Pick("at or over the limit", "mencapai atau melampaui batas"), figure.Red)
	limit := figure.Layer{Name: s.Pick("limit", "batas"), Colour: figure.Ink}
	for i, o := range outcomes {
		at, layer := -float64(i), &within
		if o.AtLimit {
			layer = &over
		}
		if o.AtLimit && !o.DS.IsDefined() {
			rows[i] = s.Pick("(no cycle) ", "(tanpa siklus) ") + rows[i]
		} else if o.Kind != "" && !o.DS.IsDefined() {
			rows[i] = s.Pick("(no flow) ", "(tanpa arus) ") + rows[i]
		}
		if saturation, defined := o.DS.Get(); defined {
			layer.Boxes = append(layer.Boxes, figure.Box{Right: saturation, Bottom: at - 0.35, Top: at + 0.35})
			limit.Points = append(limit.Points, figure.Point{X: o.Limit, Y: at - 0.5}, figure.Point{X: o.Limit, Y: at + 0.5}, figure.Break)
		}
	}
	s.chart("scenarios", s.Pick("The degree of saturation in the worst peak under each scenario that changes it.", "Derajat kejenuhan pada puncak terberat untuk tiap skenario yang mengubahnya."),
		figure.Chart{X: figure.Axis{Label: capital(s.meaning("DS")) + ", " + s.term("DS")}, Y: figure.Axis{Names: rows}, Layers: []figure.Layer{within, over, limit}})
}

// routing shows a scenario's diversions, offsets and widenings.
func (s chapters) routing(variant scenario.Variant) {
	peak := s.Pick("Peak", "Puncak")
	routes := &table{Title: s.say("Diversion under “%s”", "Pengalihan arus pada “%s”", variant.Name), Sheet: s.Pick("Diversions", "Pengalihan"), Keys: 1}
	for _, d := range variant.Diversions {
		for _, route := range d.Routes {
			routes.Add(plain, text(peak, s.place(d.Peak)).If(d.Peak != ""), text(s.Pick("Route", "Rute"), route.Name), s.number(s.Pick("Length", "Panjang"), "km", 2, route.LengthKm),
				s.symbol("FV", route.FV), s.symbol("C", route.C), s.number(s.Pick("Other traffic", "Arus lain"), "smp/h", 0, route.Base),
				s.number(s.Pick("Assigned", "Dibebankan"), "smp/h", 0, route.Flow), s.number(s.Pick("Share", "Proporsi"), "%", 1, 100*route.Share), s.symbol("DS", route.DS))
		}
	}
	s.table(routes)
	offsets := &table{Title: s.say("Signal offsets under “%s”", "Offset sinyal pada “%s”", variant.Name), Sheet: "Offset", Keys: 1}
	for _, c := range variant.Corridors {
		for _, o := range c.Offsets {
			offsets.Add(plain, text(peak, s.place(c.Peak)).If(c.Peak != ""), text(s.Pick("Signal", "Simpang"), join(", ", o.Element, o.Approach)), s.symbol("c", c.Cycle), s.symbol("g", o.Green),
				s.number(s.Pick("Run time", "Waktu tempuh"), "s", 0, o.RunTime), s.number("Offset", "s", 0, o.Offset), s.number(s.Pick("Green band", "Pita hijau"), "s", 0, c.Band))
		}
	}
	s.table(offsets)
	widenings := &table{Title: s.say("Widening under “%s”", "Pelebaran pada “%s”", variant.Name), Sheet: s.Pick("Widening", "Pelebaran"), Keys: 1}
	for _, o := range worstOf(variant.Outcomes, byElement) {
		for _, w := range o.Widenings {
			widenings.Add(plain, text(s.Pick("Place", "Lokasi"), o.Element.Name), text(s.Pick("Approach", "Pendekat"), w.Approach), s.widening(w))
		}
	}
	s.table(widenings)
}

func (w writer) widening(by signalised.Widening) cells {
	return document.Under(w.Pick("Widen by", "Pelebaran"), w.number(w.Pick("Entry", "Masuk"), "m", 1, by.Entry), w.number(w.Pick("Exit", "Keluar"), "m", 1, by.Exit))
}

package report

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/internal/report/document"
	"cacah/internal/study"
)

// form writes the manual's forms for one element in one peak.
type form struct {
	writer
	outcome scenario.Outcome
	subject string
	peak    study.Peak
	onPage  bool
}

// capacity sums up the base case. The page has the forms of each period's worst day, or in a large study
// those of each element's worst peak. The workbook has all.
func (s chapters) capacity() {
	const mostOnPage = 6
	if len(s.Scenarios) == 0 || len(s.Scenarios[0].Outcomes) == 0 {
		return
	}
	base := s.Scenarios[0]
	s.section(s.Pick("Capacity and performance", "Kapasitas dan kinerja"))
	t := &table{Title: s.Pick("The existing case", "Kondisi eksisting"), Sheet: s.Pick("Existing", "Eksisting"), Keys: 1}
	for _, o := range base.Outcomes {
		t.Add(plain, s.where(o), text(s.Pick("Method", "Metode"), s.word(string(o.Kind))), s.performance(o))
	}
	s.table(t)
	shown := worstOf(base.Outcomes, func(o scenario.Outcome) string {
		return o.Element.Name + "\x00" + s.Peak(o.Element.Name, o.Element.Peak).Period
	})
	if len(shown) > mostOnPage {
		shown = worstOf(shown, byElement)
	}
	if len(shown) < len(base.Outcomes) {
		s.paragraph(s.say("The forms below are those of the most loaded peaks; %s has them for every peak.",
			"Formulir berikut untuk puncak yang terberat; formulir semua puncak ada di %s.", document.WorkbookName))
	}
	for _, o := range base.Outcomes {
		s.forms(base, o, among(shown, o))
	}
}

func among(outcomes []scenario.Outcome, o scenario.Outcome) bool {
	return slices.ContainsFunc(outcomes, func(other scenario.Outcome) bool {
		return other.Element.Name == o.Element.Name && other.Element.Peak == o.Element.Peak
	})
}

func (s chapters) where(o scenario.Outcome) cells {
	return slices.Concat(text(s.Pick("Place", "Lokasi"), o.Element.Name), s.peak(o))
}

func (w writer) peak(o scenario.Outcome) cells {
	return text(w.Pick("Peak", "Puncak"), w.place(o.Element.Peak)).If(o.Element.Peak != "")
}

func (s chapters) saturation(o scenario.Outcome) cells {
	cell := s.symbol("DS", o.DS).Marked(document.Scaled.If(s.Peak(o.Element.Name, o.Element.Peak).ScaledFromMinutes > 0))
	cell[0].Marks |= document.OverLimit.If(o.AtLimit)
	return cell
}

// performance has the columns that the element's method gives.
func (s chapters) performance(o scenario.Outcome) cells {
	signal, road := o.Kind == scenario.Signalised, o.Kind == scenario.Segment || o.Kind == scenario.Weaving
	return slices.Concat(s.saturation(o), s.symbol("c", o.Cycle).If(signal),
		s.symbol("QL", o.QL).Marked(document.Fitted.If(o.Warnings.Has("nqmax_fitted"))).If(signal), s.symbol("D", o.Delay).If(!road),
		s.symbol("V", o.Speed).Marked(marksOf(o.Warnings)["V"]).If(road), s.grade(o.LOS),
		s.number(s.Pick("Years to the limit", "Tahun menuju batas"), "", 1, o.YearsToLimit).If(o.YearsToLimit.IsDefined() || o.Warnings.Has("limit_not_reached")),
		s.number(s.Pick("Year of the limit", "Tahun batas"), "", 0, o.LimitYear).If(o.LimitYear.IsDefined()))
}

func (w writer) grade(los string) cells {
	cell := text("LOS", los)
	cell[0].Meaning = w.meaning("LOS")
	return cell.If(los != "")
}

// marksOf reads from a method's warnings which of its symbols are overridden or fitted.
func marksOf(warnings analysis.Warnings) map[string]document.Mark {
	marks := map[string]document.Mark{}
	for _, w := range warnings {
		marks[fmt.Sprint(w.Values["symbol"])] |= document.Overridden.If(w.Code == "value_overridden") | document.Fitted.If(w.Code == "chart_approximated")
	}
	return marks
}

func (s chapters) forms(variant scenario.Variant, o scenario.Outcome, onPage bool) {
	f := form{writer: s.writer, outcome: o, peak: s.Peak(o.Element.Name, o.Element.Peak), onPage: onPage}
	f.subject = join(", ", o.Element.Name, s.place(o.Element.Peak), hours(f.peak.Span))
	if variant.Name != scenario.BaseName {
		f.subject = variant.Name + ": " + f.subject
	}
	f.marks = marksOf(o.Warnings)
	for _, symbol := range []string{"Q", "Qtot", "DS"} {
		f.marks[symbol] |= f.scaled()
	}
	if onPage {
		s.heading(f.subject)
		if variant.Name == scenario.BaseName {
			f.turning()
		}
	}
	switch in, out := o.Element.Layout, o.Detail; o.Kind {
	case scenario.Signalised:
		f.signalised(*in.Signalised, *out.Signalised)
	case scenario.Unsignalised:
		f.unsignalised(*in.Unsignalised, *out.Unsignalised)
	case scenario.Roundabout:
		f.roundabout(*in.Roundabout, *out.Roundabout)
	case scenario.Weaving:
		f.weaving(*in.Weaving, *out.Weaving)
	case scenario.Segment:
		f.segment(*in.Segment, *out.Segment)
	}
	for _, ring := range s.Roundabouts {
		if ring.Scenario == variant.Name && ring.Element == o.Element.Name && ring.Peak == o.Element.Peak {
			f.otherMethods(ring)
		}
	}
}

// unchanged reports whether a scenario left an element as it was.
func unchanged(base, o scenario.Outcome) bool { return reflect.DeepEqual(base.Element, o.Element) }

func (f form) scaled() document.Mark { return document.Scaled.If(f.peak.ScaledFromMinutes > 0) }

func (f form) scaling() string {
	if f.scaled() == 0 {
		return ""
	}
	return f.say("Every figure rests on flows scaled up from %s.", "Semua angka didasarkan pada arus yang diskalakan dari %s.", f.duration(60*f.peak.ScaledFromMinutes))
}

// start begins a form. The forms of one name share a sheet.
func (f form) start(name, title string, facts ...cells) *table {
	t := &table{Form: name, Sheet: name, Title: title + " — " + f.subject, Facts: slices.Concat(facts...), WorkbookOnly: !f.onPage}
	if note := f.scaling(); note != "" {
		t.Notes = []string{note}
	}
	return t
}

// marking gives the form more marks for one row.
func (f form) marking(mark document.Mark, symbols ...string) form {
	f.marks = maps.Clone(f.marks)
	for _, symbol := range symbols {
		f.marks[symbol] |= mark
	}
	return f
}

func (f form) saturation(key string, value any, limit float64) cells {
	return f.symbol(key, value).Marked(document.OverLimit.If(valueOf(value).Or(0) >= limit))
}

func (f form) city(millions float64) cells {
	return slices.Concat(text(f.Pick("Manual", "Pedoman"), f.edition.Title()), f.number(f.Pick("City size", "Ukuran kota"), "million", 2, millions))
}

func (f form) roadside(environment analysis.Environment, friction analysis.Friction) cells {
	return slices.Concat(text(f.Pick("Environment", "Lingkungan"), string(environment)), text(f.Pick("Side friction", "Hambatan samping"), f.word(cmp.Or(string(friction), "not_given"))))
}

func (f form) limit(limit float64) cells {
	return f.number(f.say("Limit of %s", "Batas %s", f.term("DS")), "", 2, limit)
}

func (f form) equivalents(emp analysis.Emp) cells {
	return text(f.term("emp"), f.emp(emp)).Marked(f.marks["emp MC"] | f.marks["emp HV"])
}

// flow is a row of the flow forms: each motor class in vehicles and in smp, their sum, and the unmotorised.
func (f form) flow(vehicles analysis.Flow, emp analysis.Emp) (row cells) {
	pair := func(group string, part analysis.Flow) cells {
		return document.Under(group, f.number(f.unit("veh/h"), "", 0, part.Motorised()), f.number(f.unit("smp/h"), "", 0, part.Smp(emp)))
	}
	motor := analysis.Flow{LV: vehicles.LV, HV: vehicles.HV, MC: vehicles.MC}
	return slices.Concat(pair(f.term("LV"), analysis.Flow{LV: motor.LV}), pair(f.term("HV"), analysis.Flow{HV: motor.HV}), pair(f.term("MC"), analysis.Flow{MC: motor.MC}),
		pair(f.Pick("Motor vehicles", "Kend. bermotor"), motor), f.class("UM", "veh/h", 0, vehicles.UM)).Marked(f.scaled())
}

func (f form) movement(name string) cells { return text(f.Pick("Movement", "Gerakan"), f.term(name)) }

func (f form) queueProbability(low, high float64) cells {
	cell := slices.Concat(f.symbol("QP", low), f.symbol("QP@hi", high))
	cell[0].Name, cell[1].Name = cell[0].Name+" min", cell[1].Name+f.Pick(" max", " maks")
	return cell
}

// line writes a part of a form that has one row.
func (f form) line(name, title string, row ...cells) {
	t := f.start(name, title)
	t.Add(plain, row...)
	f.table(t)
}

package report

import (
	"cmp"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/internal/report/document"
	"cacah/internal/study"
)

// findings says what the study's methods found. The cameras add their own.
func (s chapters) findings() {
	if len(s.Scenarios) > 0 {
		s.findBase(s.Scenarios[0])
		for _, variant := range s.Scenarios[1:] {
			s.findScenario(variant)
		}
	}
	for _, advice := range s.Advice {
		s.findAdvice(advice)
	}
	for _, c := range s.Comparisons {
		s.findComparison(c)
	}
	for _, one := range s.Streams {
		s.findStream(s.place(one.Name, one.Period), one.Result, s.streamNotes(one))
	}
	if len(s.doc.Findings) == 0 {
		s.find(s.Pick("No capacity was worked out; the warnings give any reason.", "Tidak ada kapasitas yang dihitung; alasannya, bila ada, tercantum pada peringatan."))
	}
}

// load ranks outcomes. A signal that no cycle can serve is the worst.
func load(o scenario.Outcome) float64 {
	if o.AtLimit {
		return o.DS.Or(math.Inf(1))
	}
	return o.DS.Or(0)
}

// worstOf keeps the most loaded outcome of each group.
func worstOf(outcomes []scenario.Outcome, group func(scenario.Outcome) string) (worst []scenario.Outcome) {
	for _, o := range outcomes {
		if at := slices.IndexFunc(worst, func(other scenario.Outcome) bool { return group(other) == group(o) }); at < 0 {
			worst = append(worst, o)
		} else if load(o) > load(worst[at]) {
			worst[at] = o
		}
	}
	return worst
}

func byElement(o scenario.Outcome) string { return o.Element.Name }

func (s chapters) findBase(base scenario.Variant) {
	for _, o := range worstOf(base.Outcomes, byElement) {
		peak := s.Peak(o.Element.Name, o.Element.Peak)
		subject := o.Element.Name + " (" + s.word(string(o.Kind)) + ")"
		when := join(", ", s.place(peak.Label), hours(peak.Span))
		if peak.ScaledFromMinutes > 0 {
			when = s.say(" in the time counted (%s)", " pada waktu yang dicacah (%s)", when)
		} else if when != "" {
			when = s.say(" at its busiest (%s)", " pada saat tersibuknya (%s)", when)
		}
		var state, designed, scaled string
		switch {
		case o.AtLimit && !o.DS.IsDefined():
			state = s.say("%s has more traffic%s than any signal cycle can carry.", "Arus di %s%s tidak dapat dilayani oleh siklus sinyal mana pun.", subject, when)
		case !o.DS.IsDefined():
			state = s.say("%s has a capacity of %s; no flow was given.", "%s berkapasitas %s; arusnya tidak diisikan.", subject, s.amount(o.Detail.Segment.C, 0, "smp/h"))
		default:
			verdict := s.Pick("which meets the limit of", "sehingga memenuhi batas")
			if o.AtLimit {
				verdict = s.Pick("which does not meet the limit of", "sehingga tidak memenuhi batas")
			}
			state = s.say("%s has a degree of saturation (%s) of %s%s, %s %s.", "Di %s, derajat kejenuhan (%s) sebesar %s%s, %s %s.",
				subject, s.term("DS"), s.load(o.DS, o.Limit), when, verdict, s.n(o.Limit, 2))
		}
		if o.Warnings.Has("designed_timing") {
			designed = s.Pick("This is with a newly designed timing, not that on the street.", "Hasil ini memakai waktu sinyal rancangan, bukan yang ada di lapangan.")
		}
		if peak.ScaledFromMinutes > 0 {
			scaled = s.say("The flows are scaled up from %s of counting.", "Arusnya diskalakan dari pencacahan selama %s.", s.duration(60*peak.ScaledFromMinutes))
		}
		s.find(state, s.bottleneck(o.Detail), s.service(o.Performance), designed, scaled, s.outlook(o))
	}
}

// load spells DS with more than two decimals where it takes them to tell it from the limit.
func (w writer) load(saturation analysis.Value, limit float64) string {
	const most = 5
	decimals := 2
	for decimals < most && w.n(saturation, decimals) == w.n(limit, decimals) {
		decimals++
	}
	return w.n(saturation, decimals)
}

// bottleneck names the most loaded approach of a signal, unless the timing loads another as much.
func (w writer) bottleneck(detail scenario.Detail) string {
	if detail.Signalised == nil || len(detail.Signalised.Approaches) < 2 {
		return ""
	}
	highest := slices.DeleteFunc(slices.Clone(detail.Signalised.Approaches), func(a signalised.ApproachResult) bool {
		return w.n(a.DS, 2) != w.n(detail.Signalised.DS, 2)
	})
	if len(highest) != 1 {
		return ""
	}
	return w.say("The most loaded approach is %s.", "Pendekat yang paling jenuh adalah %s.", highest[0].ID)
}

func (w writer) outlook(o scenario.Outcome) string {
	if o.YearsToLimit.Or(0) <= 0 {
		return ""
	}
	return w.say("Growth brings it to the limit %s.", "Dengan pertumbuhan lalu lintas, batas tercapai %s.", w.horizon(o.YearsToLimit, o.LimitYear))
}

func (w writer) service(p scenario.Performance) string {
	about := func(fitted bool, amount string) string {
		if fitted {
			return w.Pick("about ", "sekitar ") + amount
		}
		return amount
	}
	var parts []string
	if p.Delay.IsDefined() {
		parts = append(parts, w.say("the mean delay is %s", "tundaan rata-rata %s", w.amount(p.Delay, 1, "s/smp")))
	}
	if p.Speed.IsDefined() {
		parts = append(parts, w.say("the speed is %s", "kecepatan %s", about(marksOf(p.Warnings)["V"] == document.Fitted, w.amount(p.Speed, 1, "km/h"))))
	}
	if p.QL.IsDefined() {
		parts = append(parts, w.say("the longest queue is %s", "antrean terpanjang %s", about(p.Warnings.Has("nqmax_fitted"), w.amount(p.QL, 0, "m"))))
	}
	if p.Kind == scenario.Segment && p.Speed.IsDefined() {
		parts = append(parts, w.say("the level of service is %s by speed (%s by %s)", "tingkat pelayanan %s menurut kecepatan (%s menurut %s)", p.LOS, p.Detail.Segment.SaturationLOS, w.term("DS")))
	} else if p.LOS != "" {
		parts = append(parts, w.say("the level of service is %s", "tingkat pelayanan %s", p.LOS))
	}
	if parts == nil {
		return ""
	}
	return capital(w.list(parts)) + "."
}

func (w writer) horizon(years, year analysis.Value) string {
	if year.IsDefined() {
		return w.say("in %s", "pada tahun %s", w.n(year, 0))
	}
	return w.say("in %s", "dalam %s", w.amount(years, 1, "years"))
}

func (s chapters) findScenario(variant scenario.Variant) {
	worst := worstOf(variant.Outcomes, func(scenario.Outcome) string { return "" })
	if len(worst) == 0 {
		return
	}
	o, elements := worst[0], worstOf(variant.Outcomes, byElement)
	over := slices.DeleteFunc(slices.Clone(elements), func(o scenario.Outcome) bool { return !o.AtLimit })
	verdict := s.Pick("the limit is met", "batas terpenuhi")
	if len(over) > 0 {
		verdict = s.Pick("the limit is not met", "batas tidak terpenuhi")
	}
	if len(over) > 0 && len(elements) > 1 {
		verdict += s.say(" at %d of %d places", " di %d dari %d lokasi", len(over), len(elements))
	}
	highest := s.say("the highest %s is %s, against %s", "%s tertinggi %s, terhadap batas %s", s.term("DS"), s.load(o.DS, o.Limit), s.n(o.Limit, 2))
	if o.AtLimit && !o.DS.IsDefined() {
		highest = s.Pick("no signal cycle can carry the traffic", "tidak ada siklus sinyal yang dapat melayani arusnya")
	}
	soonest := slices.MinFunc(variant.Outcomes, func(a, b scenario.Outcome) int {
		return cmp.Compare(a.YearsToLimit.Or(math.Inf(1)), b.YearsToLimit.Or(math.Inf(1)))
	})
	var service string
	if len(elements) == 1 && o.DS.IsDefined() {
		service = s.service(o.Performance)
	}
	s.find(s.say("Under “%s” %s: %s (%s).", "Pada skenario “%s” %s: %s (%s).", variant.Name, verdict, highest, join(", ", o.Element.Name, s.place(o.Element.Peak))),
		service, s.outlook(soonest))
}

func hours(span study.Span) string { return join("–", span.From, span.To) }

package report

import (
	"cmp"
	"slices"

	"cacah/analysis/signalised"
	"cacah/internal/study"
)

func (s chapters) findAdvice(a study.Advice) {
	where, remedy := a.Element, cmp.Or(a.Retimed, a.Widened)
	if a.Peak != "" {
		where += " (" + s.place(a.Peak) + ")"
	}
	if remedy == nil {
		s.find(s.say("No timing or widening brings %s within the limit.", "Tidak ada waktu sinyal atau pelebaran yang membuat %s memenuhi batas.", where))
		return
	}
	change := s.say("a new timing with a cycle of %s", "waktu sinyal baru dengan siklus %s", s.amount(remedy.Result.Cycle, 0, "s"))
	if len(remedy.Widenings) > 0 {
		change += s.say(", after widening %s,", ", setelah pelebaran %s,", s.list(each(remedy.Widenings, func(w signalised.Widening) string {
			by := s.say("%s by %s", "%s sebesar %s", w.Approach, s.metres(w.Entry))
			if w.Exit > 0 {
				by += s.say(" (exit %s)", " (lebar keluar %s)", s.metres(w.Exit))
			}
			return by
		})))
	}
	var outlook string
	if a.YearsToLimit.IsDefined() {
		outlook = s.say("Growth brings it back to the limit %s.", "Dengan pertumbuhan lalu lintas, batas tercapai lagi %s.", s.horizon(a.YearsToLimit, a.LimitYear))
	}
	s.find(s.say("Advice for %s: %s would bring %s down to %s.", "Saran untuk %s: %s akan menurunkan %s menjadi %s.",
		where, change, s.term("DS"), s.load(remedy.Result.DS, signalised.Limit)),
		s.say("The mean delay would be %s, at level of service %s.", "Tundaan rata-ratanya menjadi %s, dengan tingkat pelayanan %s.", s.amount(remedy.Result.D, 1, "s/smp"), remedy.Result.LOS), outlook)
}

func (s chapters) advice() {
	helped := slices.DeleteFunc(slices.Clone(s.Advice), func(a study.Advice) bool { return a.Retimed == nil && a.Widened == nil })
	if len(helped) == 0 {
		return
	}
	s.section(s.Pick("Advice", "Saran"))
	for _, a := range helped {
		remedy := cmp.Or(a.Retimed, a.Widened)
		r := remedy.Result
		t := &table{Title: s.say("The least change that relieves %s", "Perubahan terkecil agar %s memenuhi batas", join(", ", a.Element, s.place(a.Peak))), Sheet: s.Pick("Advice", "Saran"),
			Facts: slices.Concat(s.symbol("c", r.Cycle), s.symbol("D", r.D), s.grade(r.LOS),
				s.number(s.Pick("Years to the limit", "Tahun menuju batas"), "", 1, a.YearsToLimit).If(a.YearsToLimit.IsDefined()))}
		for _, approach := range r.Approaches {
			var by signalised.Widening
			if at := slices.IndexFunc(remedy.Widenings, func(w signalised.Widening) bool { return w.Approach == approach.ID }); at >= 0 {
				by = remedy.Widenings[at]
			}
			t.Add(plain, text(s.Pick("Approach", "Pendekat"), approach.ID), s.widening(by).If(len(remedy.Widenings) > 0), s.symbol("We", approach.We), s.symbol("g", approach.Green),
				s.symbol("Q", approach.Q), s.symbol("C", approach.C), s.symbol("DS", approach.DS), s.symbol("NQ", approach.NQ), s.symbol("D", approach.D))
		}
		s.table(t)
	}
}

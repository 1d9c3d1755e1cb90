package report

import (
	"cmp"
	"slices"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
)

// steps says what each scenario changes, in the order in which it does so.
func (s chapters) steps() {
	t := &table{Title: s.Pick("What each scenario changes", "Perubahan pada tiap skenario"), Sheet: s.Pick("Scenario steps", "Langkah skenario"), Keys: 1}
	for _, plan := range s.Plans {
		if !slices.ContainsFunc(s.Scenarios, func(v scenario.Variant) bool { return v.Name == plan.Name }) {
			continue // a ladder stopped before it
		}
		var last [2]string
		for _, step := range plan.Steps {
			change, where := s.change(step), join(", ", step.On...)
			if len(step.Peaks) > 0 && step.Rebuild == nil { // which has a step for each peak
				where = join("; ", where, s.place(step.Peaks...))
			}
			if row := [2]string{change, where}; row != last {
				t.Add(plain, text(s.Pick("Scenario", "Skenario"), plan.Name), text(s.Pick("Change", "Perubahan"), change),
					text(s.Pick("Where", "Tempat"), cmp.Or(where, s.Pick("wherever it applies", "semua yang sesuai"))))
				last = row
			}
		}
	}
	s.table(t)
}

func (w writer) change(step scenario.Step) string {
	switch shift := cmp.Or(step.ModeShift, step.DemandManagement); {
	case step.Growth != nil:
		return w.growth(*step.Growth)
	case shift != nil:
		return w.say("Traffic is taken off the road: %s", "Lalu lintas dikurangi: %s", w.shares(shift.Share))
	case step.Divert != nil:
		routes := each(step.Divert.Routes, func(segments []string) string { return join(" + ", segments...) })
		return w.say("The traffic of %s is shared with %s", "Arus %s dibagi dengan %s", routes[0], w.list(routes[1:]))
	case step.TakeLane != nil:
		return w.say("A lane of %s is reserved", "Lajur selebar %s dikhususkan", w.metres(step.TakeLane.Width)) + w.onArms(step.TakeLane.Arms)
	case step.Widen != nil && step.Widen.Width < 0:
		return w.say("Narrowing by %s", "Penyempitan sebesar %s", w.metres(-step.Widen.Width)) + w.onArms(step.Widen.Arms)
	case step.Widen != nil:
		return w.say("Widening by %s", "Pelebaran sebesar %s", w.metres(step.Widen.Width)) + w.onArms(step.Widen.Arms)
	case step.Parking != nil:
		return w.parking(*step.Parking) + w.onArms(step.Parking.Arms)
	case step.Rebuild != nil:
		return w.say("Rebuilt, as its forms show: %s", "Dibangun ulang, sesuai formulirnya: %s", w.word(string(step.Rebuild.Kind())))
	case step.Retime != nil:
		return capital(w.plan(step.Retime.Timing))
	case step.Rephase != nil:
		phases := each(step.Rephase.Phases, func(arms []string) string { return join(" + ", arms...) })
		return w.say("The phases become %s; %s", "Fase menjadi %s; %s", join(", ", phases...), w.plan(step.Rephase.Timing))
	case step.BanRightTurn != nil:
		return w.Pick("Right turns are banned", "Belok kanan dilarang") + w.onArms(step.BanRightTurn.Arms)
	case step.Coordinate != nil:
		return w.say("The signals at %s are coordinated", "Sinyal di %s dikoordinasikan", w.list(each(step.Coordinate.Signals, func(s scenario.Signal) string { return s.Element })))
	case step.Relieve != nil:
		return w.say("The least retiming and widening that bring %s under %s", "Pengaturan ulang dan pelebaran terkecil agar %s di bawah %s",
			w.term("DS"), w.short(cmp.Or(step.Relieve.Limit, signalised.Limit)))
	}
	return w.Pick("As in the study file", "Sesuai berkas kajian")
}

func (w writer) growth(g scenario.Growth) string {
	rate := func(own *float64) float64 { return *cmp.Or(own, g.Rate, new(0.0)) }
	rates := w.shares(analysis.Flow{MC: rate(g.MC), LV: rate(g.LV), HV: rate(g.HV), UM: *cmp.Or(g.UM, new(0.0))})
	if g.Population != 0 {
		rates = join("; ", rates, w.say("population %s%%", "penduduk %s%%", w.short(100*g.Population)))
	}
	return w.say("Growth for %s, at yearly rates of %s", "Pertumbuhan selama %s, dengan laju tahunan %s", w.short(g.Years)+"\u00a0"+w.unit("years"), cmp.Or(rates, "0%"))
}

// shares spells a fraction of each class, leaving out those that are 0.
func (w writer) shares(of analysis.Flow) string {
	var parts []string
	for _, class := range classes {
		if share := class.of(of); share != 0 {
			parts = append(parts, w.term(class.name)+"\u00a0"+w.short(100*share)+"%")
		}
	}
	return join("; ", parts...)
}

func (w writer) parking(p scenario.Parking) string {
	switch {
	case p.Banned:
		return w.Pick("Parking is banned", "Parkir dilarang")
	case p.Distance != nil:
		return w.say("Parking starts %s from the junction", "Parkir dimulai %s dari simpang", w.metres(*p.Distance))
	case p.Width > 0:
		return w.say("Parking leaves %s for traffic", "Parkir menyisakan %s untuk lalu lintas", w.metres(p.Width))
	}
	return w.Pick("Parking changes, as the forms show", "Parkir berubah, sesuai formulirnya")
}

func (w writer) plan(t signalised.Timing) string {
	plan := w.Pick("the signal timing is designed afresh", "waktu sinyal dirancang ulang")
	if len(t.Green) > 0 {
		plan = w.say("the greens are %s s", "waktu hijau %s det", join("; ", each(t.Green, w.short)...))
	}
	if t.Cycle > 0 {
		plan += w.say(", with a cycle of %s s", ", dengan siklus %s det", w.short(t.Cycle))
	}
	return plan
}

func (w writer) onArms(arms []string) string {
	if len(arms) == 0 {
		return ""
	}
	return w.say(" on %s", " di %s", w.list(arms))
}

func (w writer) metres(length float64) string { return w.short(length) + "\u00a0m" }

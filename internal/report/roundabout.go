package report

import (
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/internal/report/document"
	"cacah/internal/study"
)

func (f form) conditions(c roundabout.Conditions, r roundabout.Factors) cells {
	return slices.Concat(f.city(c.CityMillions), f.roadside(c.Environment, c.Friction), f.equivalents(r.Emp), f.symbol("pUM", r.PUM))
}

func (f form) weavingSection(name string) cells { return text(f.Pick("Section", "Jalinan"), name) }

func (f form) geometry(c roundabout.Capacity) cells {
	return document.Under(f.Pick("Geometry", "Geometri"), f.symbol("W1", c.W1), f.symbol("W2", c.W2), f.symbol("We@ring", c.We), f.symbol("Ww", c.Ww),
		f.number("We/Ww", "", 3, c.EntryRatio), f.symbol("Lw", c.Lw), f.number("Ww/Lw", "", 3, c.LengthRatio))
}

func (f form) weavingCapacity(c roundabout.Capacity, r roundabout.Factors) cells {
	return slices.Concat(f.symbol("pw", c.Pw), document.Under(f.Pick("Factors of base capacity", "Faktor kapasitas dasar"),
		f.number("Ww", "", 0, c.FWidth), f.number("We/Ww", "", 3, c.FEntry), f.number("pw", "", 3, c.FWeaving), f.number("Ww/Lw", "", 3, c.FLength)),
		f.symbol("Co", c.Co), f.symbol("Fcs", r.Fcs), f.symbol("Frsu", r.Frsu), f.symbol("C", c.C))
}

func (f form) roundabout(ring roundabout.Roundabout, r roundabout.Result) {
	f.writer = f.under(r.Edition)
	arm := f.Pick("Arm", "Lengan")
	flows := f.start("RWEAV-I", f.Pick("Traffic flow", "Arus lalu lintas"), f.conditions(ring.Conditions, r.Factors),
		text(f.Pick("Roundabout type", "Tipe bundaran"), ring.Type).If(ring.Type != ""))
	flows.Keys = 1
	for _, a := range ring.Arms {
		all := a.Flow.Total()
		for _, movement := range movements(a.Flow) {
			if len(a.Trips) == 0 || all != (analysis.Flow{}) {
				flows.Add(plain, text(arm, a.Name), f.movement(movement), f.flow(*a.Flow.Movement(movement), r.Emp))
			}
		}
		for _, trip := range a.Trips {
			flows.Add(plain, text(arm, a.Name), f.movement("→ "+trip.To), f.flow(trip.Flow, r.Emp))
			all = all.Add(trip.Flow)
		}
		flows.Add(total, text(arm, a.Name), f.movement("Total"), f.flow(all, r.Emp))
	}
	f.table(flows)

	geometry := f.start("RWEAV-II", f.Pick("Geometry of the weaving sections", "Parameter geometri bagian jalinan"))
	capacity := f.start("RWEAV-II", f.Pick("Capacity", "Kapasitas"))
	performance := f.start("RWEAV-II", f.Pick("Traffic performance", "Perilaku lalu lintas"), f.symbol("Qtot", r.Qin), f.symbol("C", r.C), f.symbol("DR", r.DR), f.limit(r.Limit))
	for _, s := range r.Sections {
		geometry.Add(plain, f.weavingSection(s.Name), f.geometry(s.Capacity))
		capacity.Add(plain, f.weavingSection(s.Name), f.weavingCapacity(s.Capacity, r.Factors))
		performance.Add(plain, f.weavingSection(s.Name), f.symbol("Q", s.Q), f.symbol("Qw", s.Qw), f.saturation("DS", s.DS, r.Limit), f.symbol("DT", s.DT), f.queueProbability(s.QPLow, s.QPHigh))
	}
	performance.Add(total, f.weavingSection(f.Pick("Roundabout", "Bundaran")), f.saturation("DS", r.DSR, r.Limit), f.symbol("DT", r.DTR), f.queueProbability(r.QPRLow, r.QPRHigh))
	f.table(geometry)
	f.table(capacity)
	f.table(performance)
}

func (f form) weaving(w roundabout.Weaving, r roundabout.WeavingResult) {
	f.writer = f.under(r.Edition)
	flows := f.start("SWEAV-I", f.Pick("Traffic flow", "Arus lalu lintas"), f.conditions(w.Conditions, r.Factors))
	stays, weaves := f.Pick(", stays", ", tidak menjalin"), f.Pick(", weaves", ", menjalin")
	flows.Add(plain, f.movement("A → B"+stays), f.flow(w.Stay1, r.Emp))
	flows.Add(plain, f.movement("A → C"+weaves), f.flow(w.Weave1, r.Emp))
	flows.Add(plain, f.movement("D → B"+weaves), f.flow(w.Weave2, r.Emp))
	flows.Add(plain, f.movement("D → C"+stays), f.flow(w.Stay2, r.Emp))
	flows.Add(total, f.movement("Total"), f.flow(w.Stay1.Add(w.Weave1).Add(w.Weave2).Add(w.Stay2), r.Emp))
	f.table(flows)
	f.line("SWEAV-II", f.Pick("Geometry", "Parameter geometri"), f.geometry(r.Capacity))
	f.line("SWEAV-II", f.Pick("Capacity", "Kapasitas"), f.weavingCapacity(r.Capacity, r.Factors))
	f.line("SWEAV-II", f.Pick("Traffic performance", "Perilaku lalu lintas"), f.symbol("Q", r.Q), f.symbol("Qw", r.Qw), f.saturation("DS", r.DS, r.Limit), f.limit(r.Limit),
		f.symbol("V0", r.V0), f.symbol("V", r.V), f.symbol("TT", r.TT))
}

// otherMethods shows what two methods from outside the manual make of a roundabout, and the size that would do.
func (f form) otherMethods(ring study.Roundabout) {
	start := func(sheet, title string, facts ...cells) *table {
		t := f.start("", title, facts...)
		t.Sheet, t.Keys = sheet, 1
		return t
	}
	rotary := start("TRRL", f.Pick("By the rotary formula cited as TRRL 1984", "Menurut rumus bundaran yang dikutip sebagai TRRL 1984"))
	for _, s := range ring.Rotary.Sections {
		rotary.Add(plain, f.weavingSection(s.Name), f.symbol("Q", s.Q), f.symbol("pw", s.Pw), f.number("e", "m", 2, s.E), f.symbol("Qp", s.Qp), f.symbol("DS", s.DS))
	}
	f.table(rotary)

	r := ring.Gaps
	gaps := start(capital(f.word("gap acceptance")), f.Pick("By "+r.Method, "Menurut penerimaan celah (Putri 2011)"),
		f.number(f.Pick("Critical headway", "Celah kritis"), "s", 1, r.Gaps.Critical), f.number(f.Pick("Follow-up headway", "Waktu ikut"), "s", 1, r.Gaps.FollowUp))
	gaps.Notes = append(gaps.Notes, f.Pick("The levels of service are this model's own, not those of PM 96/2015.", "Tingkat pelayanan di sini menurut model ini, bukan menurut PM 96/2015."))
	for _, entry := range r.Entries {
		for i, lane := range entry.Lanes {
			gaps.Add(plain, text(f.Pick("Arm", "Lengan"), entry.Name), f.number(f.Pick("Lane", "Lajur"), "", 0, i+1), f.symbol("vc", entry.Vc), f.symbol("Q", lane.V), f.symbol("C", entry.C),
				f.symbol("v/c", lane.X), f.symbol("D", lane.Delay), f.symbol("Q95", math.Ceil(orNaN(lane.Q95))), f.grade(lane.LOS))
		}
	}
	gaps.Add(total, text(f.Pick("Arm", "Lengan"), f.Pick("Roundabout", "Bundaran")), f.symbol("v/c", r.X), f.symbol("D", r.Delay), f.grade(r.LOS))
	f.table(gaps)

	if ring.Sized != nil {
		sized := start(f.Pick("Sizing", "Ukuran bundaran"), f.Pick("The smallest roundabout that meets the limit", "Bundaran terkecil yang memenuhi batas"))
		for _, s := range ring.Sized.Sections {
			sized.Add(plain, f.weavingSection(s.Name), f.geometry(s.Capacity), f.symbol("C", s.C), f.symbol("DS", s.DS))
		}
		f.table(sized)
	}
}

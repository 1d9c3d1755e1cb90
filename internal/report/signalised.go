package report

import (
	"cmp"
	"fmt"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
)

func (f form) signalised(j signalised.Junction, r signalised.Result) {
	f.writer = f.under(r.Edition)
	f.signalSite(j, r)
	f.signalFlows(j, r)
	f.intergreens(j, r)
	f.signalCapacity(j, r)
	f.signalQueues(r)
	if f.onPage && r.Cycle.IsDefined() && len(r.Phases) > 1 { // a lone approach says nothing of the other phases
		f.timing(r)
	}
}

func (f form) signalForm(number, title string, facts ...cells) *table {
	t := f.start(f.term("SIG")+"-"+number, title, facts...)
	t.Keys = 1
	return t
}

func (f form) approach(id string) cells { return text(f.Pick("Approach", "Pendekat"), id) }

func (f form) phases(numbers ...int) cells {
	return text(f.Pick("Phase", "Fase"), join(", ", each(numbers, func(n int) string { return fmt.Sprint(n) })...))
}

func (f form) signalSite(j signalised.Junction, r signalised.Result) {
	t := f.signalForm("I", f.Pick("Geometry, control and environment", "Geometri, pengaturan dan lingkungan"), f.city(j.CityMillions),
		text(f.Pick("Signal timing", "Waktu sinyal"), f.word(string(r.Mode))), f.number(f.Pick("Phases", "Jumlah fase"), "", 0, len(r.Phases)))
	for _, a := range j.Approaches {
		t.Add(plain, f.approach(a.ID), f.roadside(a.Environment, a.SideFriction), f.yesNo("Median", a.Median), f.yesNo(f.Pick("One-way", "Satu arah"), true).If(a.OneWay),
			f.number(f.Pick("Gradient", "Kelandaian"), "%", 1, a.Gradient), f.yesNo(f.term("LTOR"), a.LTOR), f.symbol("Lp", a.ParkingDistance).If(a.ParkingDistance != nil),
			document.Under(f.Pick("Width", "Lebar"), f.symbol("WA", a.WA), f.symbol("Wentry", a.EntryWidth()), f.symbol("Wltor", a.WLTOR),
				f.symbol("Wrtor", a.WRTOR).If(a.WRTOR > 0), f.symbol("Wexit", a.WExit)))
	}
	f.table(t)
}

func (f form) signalFlows(j signalised.Junction, r signalised.Result) {
	protected, opposed := j.Emp(signalised.Protected), j.Emp(signalised.Opposed)
	t := f.signalForm("II", f.Pick("Traffic flow", "Arus lalu lintas"),
		text(f.term("emp")+f.Pick(", protected (P)", ", terlindung (P)"), f.emp(protected)).Marked(document.Overridden.If(r.Warnings.Has("motorcycle_emp_changed"))),
		text(f.term("emp")+f.Pick(", opposed (O)", ", terlawan (O)"), f.emp(opposed)))
	motor := f.Pick("Motor vehicles", "Kend. bermotor")
	columns := func(group string, vehicles analysis.Flow, p, o float64, counted bool) cells {
		return document.Under(group, f.number(f.unit("veh/h"), "", 0, vehicles.Motorised()).If(counted), f.number("P", "smp/h", 0, p), f.number("O", "smp/h", 0, o))
	}
	for i, a := range r.Approaches {
		counted := j.Approaches[i].FlowSmp == nil
		row := func(vehicles analysis.Flow, p, o float64) (row cells) {
			for k, part := range []analysis.Flow{{LV: vehicles.LV}, {HV: vehicles.HV}, {MC: vehicles.MC}} {
				row = append(row, columns(f.term([]string{"LV", "HV", "MC"}[k]), part, part.Smp(protected), part.Smp(opposed), true).If(counted)...)
			}
			return slices.Concat(row, columns(motor, vehicles, p, o, counted)).Marked(f.scaled())
		}
		unmotorised := func(vehicles analysis.Flow) cells {
			return f.class("UM", "veh/h", 0, vehicles.UM).Marked(f.scaled()).If(counted)
		}
		left, right := "LT", a.Vehicles.RT.Add(a.Vehicles.UT)
		if j.Approaches[i].LTOR {
			left = "LTOR"
		}
		t.Add(plain, f.approach(a.ID), f.movement(left), row(a.Vehicles.LT, a.Protected.LT, a.Opposed.LT), f.symbol("pLT", a.PLT), unmotorised(a.Vehicles.LT))
		t.Add(plain, f.approach(a.ID), f.movement("ST"), row(a.Vehicles.ST, a.Protected.ST, a.Opposed.ST), unmotorised(a.Vehicles.ST))
		t.Add(plain, f.approach(a.ID), f.movement("RT"), row(right, a.Protected.RT, a.Opposed.RT), f.symbol("pRT", a.PRT), unmotorised(right))
		t.Add(total, f.approach(a.ID), f.movement("Total"), row(a.Vehicles.Total(), a.Protected.Total(), a.Opposed.Total()), unmotorised(a.Vehicles.Total()), f.symbol("pUM", a.PUM))
	}
	f.table(t)
}

func (f form) intergreens(j signalised.Junction, r signalised.Result) {
	if len(r.Intergreens) == 0 {
		return
	}
	t := f.signalForm("III", f.Pick("Intergreen and lost time", "Waktu antarhijau dan waktu hilang"), f.symbol("LTI", r.LTI))
	for i, between := range r.Intergreens {
		change := text(f.Pick("Phases", "Fase"), fmt.Sprintf("%d → %d", i+1, (i+1)%len(r.Intergreens)+1))
		times := document.Under(f.Pick("Intergreen", "Antarhijau"), f.number(f.Pick("Clearance", "Pengosongan"), "s", 2, between.Clearance),
			f.number(f.Pick("All-red", "Merah semua"), "s", 1, between.AllRed), f.number(f.Pick("Amber", "Kuning"), "s", 1, between.Amber))
		conflicts := j.Timing.Changes[i].Conflicts
		if len(conflicts) == 0 {
			t.Add(plain, change, times)
		}
		for k, c := range conflicts {
			t.Add(plain, change, document.Under(f.Pick("Conflict", "Konflik"), text(f.Pick("Leaves", "Berangkat"), f.word(f.term(cmp.Or(c.Class, "LV")))),
				f.number(f.Pick("Leaving", "Jarak berangkat"), "m", 1, c.Leaving), f.number(f.Pick("Arriving", "Jarak datang"), "m", 1, c.Arriving)), times.If(k == 0))
		}
	}
	f.table(t)
}

func (f form) markApproach(a signalised.ApproachResult) form {
	return f.marking(document.Overridden, a.Overridden...).marking(document.Fitted, a.Fitted...)
}

func (f form) signalCapacity(j signalised.Junction, r signalised.Result) {
	t := f.signalForm("IV", f.Pick("Signal timing and capacity", "Waktu sinyal dan kapasitas"),
		f.symbol("LTI", r.LTI), f.symbol("IFR", r.IFR), f.symbol("cua", r.Webster), f.symbol("c", r.Cycle))
	for i, phase := range r.Phases {
		t.Facts = append(t.Facts, text(f.say("Phase %d, set by %s", "Fase %d, ditentukan oleh %s", i+1, phase.Critical),
			fmt.Sprintf("%s %s; %s %s", f.term("FRcrit"), f.n(phase.FRCrit, 3), f.term("g"), f.amount(phase.Green, 1, "s")))...)
	}
	for i, a := range r.Approaches {
		ownK := slices.Contains(a.Overridden, "k") || r.Warnings.Has("k_changed")
		saturation := func(s signalised.Saturation) cells {
			f := f.markApproach(a).marking(document.Overridden.If(ownK && s.Type == signalised.Protected || s.Type == signalised.Opposed && j.Approaches[i].Chart.Reading > 0), "So")
			if s.Type == signalised.Protected {
				f.marks["So"] &^= document.Fitted // only the opposed part of an approach is read from a chart
			}
			return slices.Concat(text(f.Pick("Type", "Tipe"), string(s.Type)),
				document.Under(f.Pick("Turning", "Rasio belok"), f.symbol("pLT", a.PLT), f.symbol("pRT", a.PRT)), f.symbol("We", s.We),
				document.Under(f.Pick("Saturation flow, per hour of green", "Arus jenuh, per jam hijau"), f.symbol("So", s.So), f.symbol("Fcs", s.Fcs), f.symbol("Fsf", s.Fsf),
					f.symbol("Fg", s.Fg), f.symbol("Fp", s.Fp), f.symbol("Frt", s.Frt), f.symbol("Flt", s.Flt), f.symbol("S", s.S)),
				f.symbol("Q", s.Q), f.symbol("FR", s.FR))
		}
		for k, part := range a.Parts {
			t.Add(plain, f.approach(a.ID), f.phases(a.Phases[k]), saturation(part))
		}
		row := saturation(a.Saturation)
		if len(a.Parts) > 0 {
			row = slices.Concat(text(f.Pick("Type", "Tipe"), "P/O"), row[len(row)-3:]) // S, Q and FR, weighted by green
		}
		t.Add(plain, f.approach(a.ID), f.phases(a.Phases...), row, f.symbol("PR", a.PR).If(a.Critical), f.symbol("g", a.Green), f.symbol("C", a.C), f.saturation("DS", a.DS, signalised.Limit))
	}
	f.table(t)
}

func (f form) signalQueues(r signalised.Result) {
	t := f.signalForm("V", f.Pick("Queue length, stops and delay", "Panjang antrean, kendaraan terhenti dan tundaan"))
	queue, stops, delay := f.Pick("Queue", "Antrean"), f.Pick("Stops", "Terhenti"), f.Pick("Delay", "Tundaan")
	delays := func(flow float64, mean analysis.Value) cells {
		all := f.number(f.term("D")+"×"+f.term("Q"), "s/h", 0, flow*orNaN(mean))
		all[0].Meaning = f.Pick("total delay", "tundaan total")
		return document.Under(delay, f.symbol("D", mean), all)
	}
	var stopped, limited float64
	for _, a := range r.Approaches {
		f := f.markApproach(a)
		stopped, limited = stopped+orNaN(a.Nsv), limited+a.QEntry-a.Q
		t.Add(plain, f.approach(a.ID), f.symbol("Q", a.Q), f.symbol("C", a.C), f.saturation("DS", a.DS, signalised.Limit), f.symbol("GR", a.GR),
			document.Under(queue, f.symbol("NQ1", a.NQ1), f.symbol("NQ2", a.NQ2), f.symbol("NQ", a.NQ), f.symbol("NQmax", a.NQmax).If(r.Edition != analysis.PKJI2014), f.symbol("QL", a.QL)),
			document.Under(stops, f.symbol("NS", a.NS), f.symbol("Nsv", a.Nsv)),
			document.Under(delay, f.symbol("DT", a.DT), f.symbol("DG", a.DG)), delays(a.Q, a.D), f.grade(a.LOS))
	}
	if r.QLTOR > 0 {
		turning := valueOf(6) // s/smp: the manual's geometric delay of a turn without a stop
		t.Add(plain, f.approach(f.term("LTOR")), f.symbol("Q", r.QLTOR), document.Under(delay, f.symbol("DG", turning)), delays(r.QLTOR, turning))
	}
	if limited >= 0.5 {
		t.Add(plain, f.approach(f.Pick("Not analysed", "Tak dianalisis")), f.symbol("Q", limited))
	}
	t.Add(total, f.approach(f.Pick("Junction", "Simpang")), f.symbol("Q", r.QTotal), f.saturation("DS", r.DS, signalised.Limit),
		document.Under(stops, f.symbol("NS", r.NS), f.symbol("Nsv", stopped)), delays(r.QTotal, r.D), f.grade(r.LOS))
	f.table(t)
}

// timing draws the cycle, with a row for each phase.
func (f form) timing(r signalised.Result) {
	const half = 0.3 // of a bar's thickness
	red := figure.Layer{Name: f.word("red"), Style: figure.Bars, Colour: figure.Red}
	green := figure.Layer{Name: f.word("green"), Style: figure.Bars, Colour: figure.Green}
	between := figure.Layer{Name: f.Pick("intergreen", "antarhijau"), Style: figure.Bars, Colour: figure.Yellow}
	caption := f.say("The signal's cycle: %s.", "Diagram waktu sinyal: %s.", f.subject)
	if len(r.Intergreens) == 0 {
		between.Name = f.Pick("lost time", "waktu hilang")
		caption += f.Pick(" The lost time is drawn in equal parts.", " Waktu hilang digambar terbagi rata.")
	}
	var rows []string
	var now float64
	for i, phase := range r.Phases {
		var served []string
		for _, a := range r.Approaches {
			if slices.Contains(a.Phases, i+1) {
				served = append(served, a.ID)
			}
		}
		rows = append(rows, f.say("Phase %d: %s", "Fase %d: %s", i+1, join(", ", served...)))
		lost := r.LTI / float64(len(r.Phases))
		if i < len(r.Intergreens) {
			lost = r.Intergreens[i].Amber + r.Intergreens[i].AllRed
		}
		bar := func(layer *figure.Layer, from, seconds float64) float64 {
			layer.Boxes = append(layer.Boxes, figure.Box{Left: from, Right: from + seconds, Bottom: -float64(i) - half, Top: -float64(i) + half})
			return from + seconds
		}
		bar(&red, 0, orNaN(r.Cycle))
		now = bar(&between, bar(&green, now, phase.Green.Or(0)), lost)
	}
	x := f.axis(f.Pick("Time in the cycle", "Waktu dalam siklus"), "s")
	x.To = orNaN(r.Cycle)
	f.chart("timing "+f.subject, caption, figure.Chart{X: x, Y: figure.Axis{Names: rows}, Layers: []figure.Layer{red, green, between}})
}

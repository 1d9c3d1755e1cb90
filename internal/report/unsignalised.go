package report

import (
	"cacah/analysis"
	"cacah/analysis/unsignalised"
	"cacah/internal/report/document"
)

func (f form) unsignalised(j unsignalised.Junction, r unsignalised.Result) {
	f.writer = f.under(r.Edition)
	arm, one, two := f.Pick("Arm", "Lengan"), f.term("USIG")+"-I", f.term("USIG")+"-II"
	road := func(a unsignalised.Arm) cells {
		if a.Major {
			return text(f.Pick("Road", "Jalan"), f.Pick("major", "utama"))
		}
		return text(f.Pick("Road", "Jalan"), "minor")
	}

	flows := f.start(one, f.Pick("Geometry and traffic flow", "Geometri dan arus lalu lintas"), f.city(j.CityMillions), f.roadside(j.Environment, j.Friction),
		f.number("Median", "m", 1, j.Median), f.equivalents(r.Emp), f.symbol("Qma", r.QMajor), f.symbol("Qmi", r.QMinor),
		f.symbol("pLT", r.PLT), f.symbol("pRT", r.PRT), f.symbol("pMI", r.PMI), f.symbol("pUM", r.PUM))
	flows.Keys = 2
	widths := f.start(two, f.Pick("Approach widths and junction type", "Lebar pendekat dan tipe simpang"),
		f.symbol("WAC", r.WAC), f.symbol("WBD", r.WBD), f.symbol("WI", r.WI), text(f.Pick("Junction type", "Tipe simpang"), r.Type))
	var all analysis.Flow
	for _, a := range j.Arms {
		widths.Add(plain, text(arm, a.Name), road(a), f.number(f.Pick("Width", "Lebar"), "m", 2, a.Width), f.yesNo(f.Pick("Parking", "Parkir"), a.Parking),
			f.yesNo(f.Pick("Exit only", "Hanya keluar"), a.ExitOnly))
		if a.ExitOnly {
			continue
		}
		for _, movement := range movements(a.Flow) {
			flows.Add(plain, text(arm, a.Name), road(a), f.movement(movement), f.flow(*a.Flow.Movement(movement), r.Emp))
		}
		flows.Add(total, text(arm, a.Name), road(a), f.movement("Total"), f.flow(a.Flow.Total(), r.Emp))
		all = all.Add(a.Flow.Total())
	}
	flows.Add(total, text(arm, f.Pick("Junction", "Simpang")), f.movement("Total"), f.flow(all, r.Emp))
	f.table(flows)
	f.table(widths)

	f.line(two, f.Pick("Capacity", "Kapasitas"), f.symbol("Co", r.C0), document.Under(f.Pick("Adjustment factors", "Faktor penyesuaian"), f.symbol("Fw", r.Fw), f.symbol("Fm", r.Fm), f.symbol("Fcs", r.Fcs),
		f.symbol("Frsu", r.Frsu), f.symbol("Flt", r.Flt), f.symbol("Frt", r.Frt), f.symbol("Fmi", r.Fmi)), f.symbol("C", r.C))
	f.line(two, f.Pick("Traffic performance", "Perilaku lalu lintas"), f.symbol("Q", r.Q), f.saturation("DS", r.DS, r.Limit), f.limit(r.Limit),
		document.Under(f.Pick("Delay", "Tundaan"), f.symbol("DT", r.DT), f.symbol("DTma", r.DTMajor), f.symbol("DTmi", r.DTMinor), f.symbol("DG", r.DG), f.symbol("D", r.D)),
		f.queueProbability(r.QPLow, r.QPHigh), f.grade(r.LOS))
}

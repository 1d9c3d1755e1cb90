package report

import (
	"slices"

	"cacah/analysis/segment"
	"cacah/internal/report/document"
)

func (f form) segment(road segment.Road, r segment.Result) {
	f.writer = f.under(r.Edition)
	name, edge := f.term("UR"), "Ws"
	if road.Edge == segment.Kerb {
		edge = "Wk"
	}
	f.table(f.start(name+"-1", f.Pick("General data and geometry", "Data umum dan geometri"), f.city(road.CityMillions),
		text(f.Pick("Road type", "Tipe jalan"), f.word(string(road.Type))), f.number(f.Pick("Lanes", "Jumlah lajur"), "", 0, road.Lanes).If(road.Lanes > 0),
		f.number(f.Pick("Carriageway width", "Lebar jalur"), "m", 2, road.Width), f.symbol(edge, road.EdgeWidth),
		f.number(f.Pick("Length", "Panjang"), "km", 3, road.LengthKm).If(road.LengthKm > 0)))

	flows := f.start(name+"-2", f.Pick("Traffic flow and side friction", "Arus lalu lintas dan hambatan samping"), f.symbol("Q", r.Q), f.equivalents(r.Emp).If(road.Flow != nil),
		f.number(f.Pick("Heavier direction", "Arah terberat"), "%", 1, road.SplitPct).If(road.SplitPct > 0), text(f.Pick("Side friction class", "Kelas hambatan samping"), string(r.Friction)))
	if e := road.Events; e != nil {
		flows.Facts = slices.Concat(flows.Facts, f.symbol("PED", e.PED), f.symbol("PSV", e.PSV), f.symbol("EEV", e.EEV), f.symbol("SMV", e.SMV),
			f.number(f.Pick("Weighted events per 200 m and hour", "Kejadian berbobot per 200 m per jam"), "", 0, r.WeightedEvents))
	}
	if road.Flow != nil {
		flows.Add(plain, f.flow(*road.Flow, r.Emp))
	}
	f.table(flows)

	three := f.start(name+"-3", f.Pick("Free-flow speed and capacity", "Kecepatan arus bebas dan kapasitas"))
	three.Add(plain,
		document.Under(f.Pick("Free-flow speed of light vehicles", "Kecepatan arus bebas kendaraan ringan"),
			f.symbol("FV0", r.FV0), f.symbol("FVw", r.FVw), f.symbol("FFVsf", r.FFVsf), f.symbol("FFVcs", r.FFVcs), f.symbol("FV", r.FV)),
		document.Under(f.Pick("Capacity", "Kapasitas"),
			f.symbol("Co", r.C0), f.symbol("FCw", r.FCw), f.symbol("FCsp", r.FCsp), f.symbol("FCsf", r.FCsf), f.symbol("FCcs", r.FCcs), f.symbol("C", r.C)))
	f.table(three)
	if r.Q.IsDefined() {
		f.line(name+"-3", f.Pick("Traffic performance", "Perilaku lalu lintas"), f.symbol("Q", r.Q), f.saturation("DS", r.DS, r.Limit), f.limit(r.Limit),
			f.symbol("V", r.V), f.symbol("TT", r.TT).Marked(f.marks["V"]).If(road.LengthKm > 0),
			document.Under(capital(f.meaning("LOS")), text(f.Pick("By speed, PM 96/2015", "Menurut kecepatan, PM 96/2015"), r.SpeedLOS),
				text(f.Pick("Required", "Disyaratkan"), r.RequiredLOS).If(r.RequiredLOS != ""), text(f.say("By %s", "Menurut %s", f.term("DS")), r.SaturationLOS)))
	}
}

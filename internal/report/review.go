package report

import (
	"cmp"
	"slices"

	"cacah/internal/corrections"
	"cacah/internal/report/document"
)

// review tells what a person changed in the count, and how it agrees with a count by hand.
func (c camera) review() {
	r := c.survey.Run.Review
	changed := c.Pick("No corrections were made.", "Tidak ada koreksi.")
	if r.Corrections > 0 {
		changed = c.say("Corrections made in review: %d (%d reclassed, %d deleted, %d added); every table includes them.",
			"Koreksi saat pemeriksaan: %d (%d ganti kelas, %d dihapus, %d ditambah); semua tabel sudah memuatnya.", r.Corrections, r.Reclassed, r.Deleted, r.Added)
	}
	checked := c.Pick("There was no spot check, so this survey's own accuracy is not known.", "Tidak ada uji petik, sehingga akurasi survei ini belum diketahui.")
	if spot := r.SpotCheck; spot != nil {
		all := spot.Classes[len(spot.Classes)-1]
		checked = c.say("In a spot check of %s, a person counted %d vehicles and cacah %d", "Pada uji petik selama %s, pencacah manual memperoleh %d kendaraan dan program cacah %d",
			c.duration(spot.Seconds), all.Manual, all.Counted)
		if all.Accuracy.IsDefined() {
			checked += c.say(", an accuracy of %s%%", ", dengan akurasi %s%%", c.n(percent(all.Accuracy), 1))
		}
		checked += "."
	}
	c.find(changed, checked)
	if r.Corrections+r.Confirmed == 0 && r.SpotCheck == nil {
		return
	}
	c.section(c.Pick("Review and accuracy", "Pemeriksaan dan akurasi"))
	c.table(&table{Title: c.Pick("Corrections", "Koreksi"), Sheet: c.sheet(c.Pick("Review", "Pemeriksaan")), Facts: slices.Concat(
		c.number(c.Pick("Corrections in all", "Jumlah koreksi"), "", 0, r.Corrections), c.number(c.Pick("Reclassed", "Ganti kelas"), "", 0, r.Reclassed),
		c.number(c.Pick("Deleted", "Dihapus"), "", 0, r.Deleted), c.number(c.Pick("Added", "Ditambah"), "", 0, r.Added),
		c.number(c.Pick("Looked at and found right", "Diperiksa dan sudah benar"), "", 0, r.Confirmed))})
	if r.SpotCheck != nil {
		c.spotCheck(*r.SpotCheck, r.Corrections > 0)
	}
}

func (c camera) spotCheck(spot corrections.SpotCheck, corrected bool) {
	byHand, accuracy := c.Pick("By hand", "Manual"), c.Pick("Accuracy", "Akurasi")
	source := func(sheet string) string {
		return cmp.Or(sheet, c.Pick("tallied from the video", "dicacah dari video"))
	}
	t := &table{Title: c.Pick("Accuracy by class in the spot check", "Akurasi per kelas pada uji petik"), Sheet: c.sheet(c.Pick("Spot check", "Uji petik")),
		Facts: slices.Concat(c.number(c.Pick("Periods", "Periode"), "", 0, spot.Periods), c.number(c.Pick("Time checked", "Lama pengujian"), "min", 1, spot.Seconds/60),
			text(c.Pick("Source", "Sumber"), c.list(each(spot.Sources, source)))),
		Notes: []string{c.Pick("Accuracy is 1 less the sum of each period's absolute difference over the count by hand, so errors do not cancel. It says little of a class with few vehicles.",
			"Akurasi adalah 1 dikurangi jumlah selisih mutlak tiap periode dibagi hasil cacah manual, sehingga galat tidak saling meniadakan. Untuk kelas yang kendaraannya sedikit, angka ini kurang berarti.")}}
	for i, a := range spot.Classes {
		kind := plain
		if i == len(spot.Classes)-1 {
			kind = total
		}
		t.Add(kind, text(c.Pick("Class", "Kelas"), c.word(c.term(a.Class))), c.number(byHand, "veh", 0, a.Manual),
			document.Under(c.Pick("As reported", "Yang dilaporkan"), c.number("cacah", "veh", 0, a.Counted),
				c.number(c.Pick("Error", "Galat"), "%", 1, percent(a.Error)), c.number(accuracy, "%", 1, percent(a.Accuracy))),
			document.Under(c.Pick("Before corrections", "Sebelum koreksi"), c.number("cacah", "veh", 0, a.Machine),
				c.number(accuracy, "%", 1, percent(a.MachineAccuracy))).If(corrected))
	}
	c.table(t)
	periods := &table{Title: c.Pick("Periods of the spot check", "Periode uji petik"), Sheet: c.sheet(c.Pick("Checked periods", "Periode uji petik"))}
	for _, p := range spot.Details {
		periods.Add(plain, c.when(p.Start, p.End), text(c.Pick("Line", "Garis"), p.Line), text(c.Pick("Direction", "Arah"), c.word(string(p.Direction))),
			document.Under(byHand, c.byClass("veh", 0, flowOf(p.Vehicles))), document.Under("cacah", c.byClass("veh", 0, flowOf(p.Counted))))
	}
	c.table(periods)
}

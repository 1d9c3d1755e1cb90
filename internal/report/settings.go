package report

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/report/document"
)

func (c camera) settings() {
	c.section(c.Pick("Settings", "Pengaturan"))
	run, site, sheet := c.survey.Run, c.Site, c.sheet(c.Pick("Settings", "Pengaturan"))
	start := c.Pick("not known", "tidak diketahui")
	if !run.Start.IsZero() {
		start = run.Start.Format("2006-01-02 15:04:05 -07:00, ") + c.word(string(run.StartSource))
	}
	versions := each(slices.Sorted(maps.Keys(run.Versions)), func(name string) string { return name + " " + strings.TrimPrefix(run.Versions[name], name) })
	c.table(&table{Title: c.Pick("The count", "Pencacahan"), Sheet: sheet, Facts: slices.Concat(
		text(c.Pick("Site file", "Berkas lokasi"), filepath.Base(run.SiteFile)), text(c.Pick("Start", "Mulai"), start),
		text("Interval", c.duration(cmp.Or(site.Bin, counter.DefaultBin).Seconds())),
		text(c.Pick("Picture (pixels)", "Gambar (piksel)"), fmt.Sprintf("%d × %d", site.Picture.Width, site.Picture.Height)).If(site.Picture.Known()),
		c.yesNo(c.Pick("Traffic keeps left", "Lalu lintas di sisi kiri"), !site.KeepRight),
		text(c.Pick("Detector", "Detektor"), cmp.Or(join(", ", run.Model, run.Runtime), c.Pick("another tool's detections", "deteksi dari program lain"))),
		text(c.Pick("Versions", "Versi"), join(", ", versions...)))})

	pixel := func(p calibrate.Point) string { return "(" + c.spell(p.X, 0) + "; " + c.spell(p.Y, 0) + ")" }
	marks := &table{Title: c.Pick("What was marked", "Tanda pada gambar"), Sheet: sheet, Keys: 1}
	mark := func(kind, name, detail string) {
		marks.Add(plain, text(c.Pick("Mark", "Tanda"), kind), text(c.Pick("Name", "Nama"), name), text(c.Pick("Setting", "Pengaturan"), detail))
	}
	for _, line := range site.Lines {
		mark(c.Pick("Line", "Garis"), line.Name, c.say("pixels %s to %s, forward towards %s", "piksel %s sampai %s, maju ke arah %s", pixel(line.From), pixel(line.To), pixel(line.Towards)))
	}
	for i, trap := range c.Traps {
		detail := c.say("%s m from %s to %s", "%s m dari %s sampai %s", c.short(trap.Length), site.Traps[i].Entry, site.Traps[i].Exit)
		if trap.GroundLength.IsDefined() {
			detail += c.say("; %s by the ground points", "; %s menurut titik acuan", c.amount(trap.GroundLength, 1, "m"))
		}
		mark(c.Pick("Trap", "Penggal"), trap.Name, detail)
	}
	for _, q := range site.Queues {
		mark(c.Pick("Queue", "Antrean"), q.Name, c.say("behind %s; standing is under %s, and a gap over %s ends the queue", "di belakang %s; berhenti berarti di bawah %s, dan celah lebih dari %s memutus antrean",
			q.StopLine, c.amount(cmp.Or(q.StandingKmh, 5), 1, "km/h"), c.amount(cmp.Or(q.Gap, 10), 1, "m")))
	}
	if site.Ground != nil {
		for i, p := range site.Ground.Points() {
			mark(c.Pick("Ground point", "Titik acuan"), fmt.Sprint(i+1), c.say("pixel %s is (%s; %s) m", "piksel %s adalah (%s; %s) m", pixel(p.Pixel), c.spell(p.Metres.X, 2), c.spell(p.Metres.Y, 2)))
		}
	}
	c.table(marks)
	c.inputs()
}

func (c camera) inputs() {
	t := &table{Title: c.Pick("Input files", "Berkas masukan"), Sheet: c.sheet(c.Pick("Files", "Berkas"))}
	for _, in := range c.survey.Run.Inputs {
		name := text(c.Pick("File", "Berkas"), filepath.Base(in.Path))
		if in.Problem != "" {
			t.Add(plain, name, text(c.Pick("Starts", "Mulai"), c.Pick("unreadable", "tidak terbaca")))
			continue
		}
		t.Add(plain, name, text(c.Pick("Starts", "Mulai"), c.moment(in.Offset)),
			c.number(c.Pick("Read", "Terbaca"), "min", 1, in.Seconds/60).Marked(document.Partial.If(in.CutShort)),
			c.number(c.Pick("Frames a second", "Bingkai per detik"), "", 1, in.FPS).If(in.FPS > 0),
			text("Video", fmt.Sprintf("%d × %d %s", in.Width, in.Height, in.Codec)).If(!in.Imported))
	}
	c.table(t)
}

func (s chapters) settings() {
	s.section(s.Pick("Settings of the study", "Pengaturan kajian"))
	facts := slices.Concat(text(s.Pick("Manual", "Pedoman"), s.Edition.Title()), text("cacah", s.Program))
	for _, c := range s.Cameras {
		facts = append(facts, text(s.say("Camera %s", "Kamera %s", c.Name), folderName(c.Folder))...)
	}
	for _, e := range s.Elements {
		source := s.Pick("as in the study file", "sesuai berkas kajian")
		if len(e.Intervals) > 0 {
			source = s.say("counted; peak hour by %s %s", "dicacah; jam puncak menurut %s %s", s.term("emp"), s.emp(e.Emp))
		}
		facts = append(facts, text(s.say("Flows at %s", "Arus di %s", e.Name), source)...)
	}
	s.table(&table{Title: s.Pick("The study", "Kajian"), Sheet: s.Pick("Settings", "Pengaturan"), Facts: facts, Notes: []string{
		s.Pick("Each form lists its own inputs, and results.json holds every value unrounded.", "Tiap formulir mencantumkan masukannya, dan results.json memuat semua nilai tanpa pembulatan.")}})
}

// folderName keeps the layout of the author's computer out of a report that is handed in.
func folderName(folder string) string {
	if filepath.IsLocal(folder) {
		return folder
	}
	return filepath.Base(folder)
}

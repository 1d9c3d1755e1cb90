package report

import (
	"maps"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/tracker"
)

func (c camera) speeds() {
	timed := slices.DeleteFunc(slices.Clone(c.Traps), func(trap counter.TrapResult) bool { return len(trap.Passages) == 0 })
	if len(timed) == 0 {
		return
	}
	c.section(c.Pick("Speeds", "Kecepatan"))
	for _, trap := range timed {
		if c.findSpeed(trap) {
			c.speedFigure(trap)
		}
		c.speedTables(trap)
		// A queue's diagram shows the same vehicles, with the signal.
		if !slices.ContainsFunc(c.Queues, func(q counter.QueueResult) bool { return len(q.Trajectories) > 0 }) {
			c.timeSpace(trap.Name, c.Pick("Distance from the entry line", "Jarak dari garis masuk"), trap.Trajectories, nil)
		}
	}
}

// findSpeed reports whether there is a speed.
func (c camera) findSpeed(trap counter.TrapResult) bool {
	var all, timed, weight, hours float64 // the last two: the vehicles of bins with a speed, and their hours for each kilometre
	for _, speed := range trap.Speeds {
		if vehicles := float64(speed.Vehicles); speed.Class == counter.AllClasses {
			all, timed = all+vehicles, timed+float64(speed.N)
			if kmh, defined := speed.SpaceMean.Get(); defined {
				weight, hours = weight+vehicles, hours+vehicles/kmh
			}
		}
	}
	if hours == 0 {
		c.find(c.say("No vehicle was followed through the trap “%s”, so it has no speed.", "Tidak ada kendaraan yang terlacak sepanjang penggal “%s”, sehingga kecepatannya tidak ada.", trap.Name))
		return false
	}
	var waiting string
	exit := c.Site.Traps[slices.IndexFunc(c.Traps, func(t counter.TrapResult) bool { return t.Name == trap.Name })].Exit
	if slices.ContainsFunc(c.Site.Queues, func(q counter.Queue) bool { return q.StopLine == exit }) {
		waiting = c.Pick("It includes the wait at the stop line.", "Angka ini mencakup waktu tunggu di garis henti.")
	}
	c.find(c.say("The space-mean speed over the %s of the trap “%s” was %s, with %s%% of the vehicles timed.",
		"Kecepatan rata-rata ruang sepanjang %s pada penggal “%s” adalah %s, dengan %s%% kendaraan terukur waktunya.",
		c.metres(trap.Length), trap.Name, c.amount(weight/hours, 1, "km/h"), c.n(100*timed/all, 0)), waiting)
	return true
}

func (c camera) speedTables(trap counter.TrapResult) {
	spaceMean := c.Pick("Space-mean speed", "Kecepatan rata-rata ruang")
	measures := func(s counter.Speed) cells {
		var vehicles, n analysis.Value
		if s.Coverage > 0 {
			vehicles, n = valueOf(s.Vehicles), valueOf(s.N)
		}
		return slices.Concat(
			c.number(c.Pick("Vehicles", "Kendaraan"), "veh", 0, vehicles).Marked(partial(s.Coverage)),
			document.Under(c.Pick("Timed", "Terukur"), c.symbol("n", n), c.number(c.Pick("Share", "Proporsi"), "%", 0, percent(s.ShareTimed))),
			c.number(c.Pick("Time-mean", "Rata-rata waktu"), "km/h", 1, s.TimeMean), c.symbol("P85", s.P85),
			document.Under(spaceMean, c.number(c.Pick("All", "Semua"), "km/h", 1, s.SpaceMean).Marked(partial(s.Coverage)),
				c.number(c.Pick("95% from", "95% dari"), "km/h", 1, s.Low), c.number(c.Pick("to", "sampai"), "km/h", 1, s.High)))
	}
	note := c.Pick("Slow vehicles are lost from sight more often, so the space-mean speed is corrected for those that were not timed.",
		"Kendaraan lambat lebih sering hilang dari pelacakan, sehingga kecepatan rata-rata ruang dikoreksi untuk yang tidak terukur.")
	byBin := &table{Title: c.say("Speeds over the trap “%s”", "Kecepatan pada penggal “%s”", trap.Name), Sheet: c.sheet(c.Pick("Speeds", "Kecepatan"), trap.Name), Notes: []string{note}}
	byClass := &table{Title: c.say("Speeds by class over the trap “%s”", "Kecepatan menurut kelas pada penggal “%s”", trap.Name),
		Sheet: c.sheet(c.Pick("Class speeds", "Kecepatan kelas"), trap.Name), WorkbookOnly: true}
	var row cells
	for i, s := range trap.Speeds {
		byClass.Add(plain, c.when(s.Start, s.End), text(c.Pick("Class", "Kelas"), c.word(c.term(s.Class))), measures(s), c.coverage(s.Coverage))
		if s.Class == counter.AllClasses {
			row = slices.Concat(c.when(s.Start, s.End), measures(s))
		} else {
			row = append(row, document.Under(spaceMean, c.class(s.Class, "km/h", 1, s.SpaceMean))...)
		}
		if i+1 == len(trap.Speeds) || trap.Speeds[i+1].Class == counter.AllClasses {
			byBin.Add(plain, row)
		}
	}
	c.table(byBin)
	c.table(byClass)
}

func (c camera) speedFigure(trap counter.TrapResult) {
	const barKmh, mostDots = 5, 400
	spread := map[int]map[tracker.Class]float64{}
	for _, passage := range trap.Passages {
		if kmh, timed := passage.Speed.Get(); timed {
			bar := int(kmh / barKmh)
			if spread[bar] == nil {
				spread[bar] = map[tracker.Class]float64{}
			}
			spread[bar][passage.Class]++
		}
	}
	bars := c.classLayers(figure.Bars)
	for _, bar := range slices.Sorted(maps.Keys(spread)) {
		n := spread[bar]
		vehicles := analysis.Flow{MC: n[tracker.MC], LV: n[tracker.LV], HV: n[tracker.HV], UM: n[tracker.UM]}
		stack(bars, float64(bar*barKmh), float64((bar+1)*barKmh), vehicles, n[tracker.Unknown])
	}
	charts := []figure.Chart{{X: c.axis(c.Pick("Speed", "Kecepatan"), "km/h"), Y: figure.Axis{Label: c.Pick("Vehicles timed", "Kendaraan terukur")}, Layers: bars}}
	if len(c.Bins) > 1 && len(c.Bins) <= mostDots {
		mean := figure.Layer{Name: c.Pick("all, with the 95% interval", "semua, dengan selang 95%"), Style: figure.Dots, Colour: figure.Ink}
		interval := figure.Layer{Style: figure.Thin, Colour: figure.Ink}
		for _, s := range trap.Speeds {
			if at := (s.Start + s.End) / 2; s.Class == counter.AllClasses && s.SpaceMean.IsDefined() {
				mean.Points = append(mean.Points, figure.Point{X: at, Y: orNaN(s.SpaceMean)})
				interval.Points = append(interval.Points, figure.Point{X: at, Y: max(0, orNaN(s.Low))}, figure.Point{X: at, Y: orNaN(s.High)}, figure.Break)
			}
		}
		charts = append(charts, figure.Chart{X: c.binAxis(), Y: c.axis(c.Pick("Space-mean speed", "Kec. rata-rata ruang"), "km/h"), Layers: []figure.Layer{c.unobserved(), interval, mean}})
	}
	c.chart(c.sheet("speeds", trap.Name), c.say("Speeds over the trap “%s”.", "Kecepatan pada penggal “%s”.", trap.Name), charts...)
}

// timeSpace draws each vehicle's way along the road, with any signal at 0 m.
func (c camera) timeSpace(name, distance string, trajectories []counter.Trajectory, phases []counter.Phase) {
	if len(trajectories) == 0 {
		return
	}
	layers := c.classLayers(figure.Thin)
	start, end, nearest, furthest := math.Inf(1), math.Inf(-1), 0.0, 0.0
	for _, t := range trajectories {
		for _, p := range t.Points {
			layers[t.Class].Points = append(layers[t.Class].Points, figure.Point{X: p[0], Y: p[1]})
			start, end, nearest, furthest = min(start, p[0]), max(end, p[0]), min(nearest, p[1]), max(furthest, p[1])
		}
		layers[t.Class].Points = append(layers[t.Class].Points, figure.Break)
	}
	const longest = 240 // s; in more, the lines run together
	if spare := end - start - longest; spare > 0 {
		start, end = start+spare/2, end-spare/2
	}
	thickness := (furthest - nearest) / 25
	for _, lamp := range []figure.Layer{{Name: "red", Colour: figure.Red}, {Name: "amber", Colour: figure.Yellow}, {Name: "green", Colour: figure.Green}} {
		for _, phase := range phases {
			if string(phase.Colour) == lamp.Name && phase.End > start && phase.Start < end {
				lamp.Boxes = append(lamp.Boxes, figure.Box{Left: phase.Start, Right: phase.End, Top: thickness})
			}
		}
		lamp.Name, lamp.Style = c.word(lamp.Name), figure.Bars
		layers = append(layers, lamp)
	}
	metres := c.axis(distance, "m")
	metres.From, metres.To = nearest, max(furthest, thickness)
	c.chart(c.sheet("time-space", name), c.say("Time-space diagram of some busy minutes at “%s”. A level line is a vehicle that stands.",
		"Diagram waktu-ruang beberapa menit sibuk di “%s”. Garis mendatar adalah kendaraan yang berhenti.", name),
		figure.Chart{X: c.timeAxis(start, end), Y: metres, Layers: layers, Tall: true})
}

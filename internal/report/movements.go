package report

import (
	"cmp"
	"slices"

	"cacah/counter"
	"cacah/internal/report/figure"
	"cacah/internal/tables"
)

func (c camera) movements() {
	if len(c.Movements) == 0 || len(c.Covered) == 0 {
		return
	}
	c.section(c.Pick("Turning movements", "Gerakan membelok"))
	label := func(m counter.Movement) cells {
		return slices.Concat(text(c.Pick("Entry", "Masuk"), m.Entry), text(c.Pick("Turn", "Gerakan"), c.word(string(m.Turn))), text(c.Pick("Exit", "Keluar"), m.Exit))
	}
	byBin := &table{Title: c.Pick("Movements by interval", "Gerakan per interval"), Sheet: c.sheet(c.Pick("Movements by time", "Gerakan per waktu")), WorkbookOnly: true}
	var order []counter.Movement
	sums, unknown := map[counter.Movement]*counter.Tally{}, false
	for _, count := range c.Movements {
		if sums[count.Movement] == nil {
			order, sums[count.Movement] = append(order, count.Movement), &counter.Tally{}
		}
		addTo(sums[count.Movement], *cmp.Or(count.Vehicles, &counter.Tally{}))
		unknown = unknown || sums[count.Movement].Unknown > 0
	}
	for _, count := range c.Movements {
		byBin.Add(plain, c.when(count.Start, count.End), label(count.Movement), c.tally(count.Vehicles, unknown).Marked(partial(count.Coverage)), c.coverage(count.Coverage))
	}

	totals := &table{Title: c.Pick("Movements in the whole survey", "Gerakan selama survei"), Sheet: c.sheet(c.Pick("Movements", "Gerakan")), Keys: 1}
	var arms []figure.Arm
	for _, entry := range c.Entries {
		arm := figure.Arm{Name: entry.Line, Side: side(entry.Line)}
		all := float64(entry.Followed + entry.ByPath + entry.Unassigned)
		for _, m := range order {
			if m.Entry != entry.Line {
				continue
			}
			vehicles := float64(sums[m].Total())
			totals.Add(plain, label(m), c.tally(sums[m], unknown).Marked(c.gaps()), c.number(c.Pick("Share", "Proporsi"), "%", 1, 100*vehicles/all))
			switch m.Turn {
			case counter.Left, counter.LeftOnRed:
				arm.Left += vehicles
			case counter.Straight:
				arm.Straight += vehicles
			case counter.Right, counter.RightOnRed:
				arm.Right += vehicles
			case counter.UTurn:
				arm.UTurn += vehicles
			}
		}
		if arms = append(arms, arm); all > 0 {
			share := func(part float64) string { return c.n(100*part/all, 0) + "%" }
			c.find(c.say("Of the traffic that entered by “%s”, %s turned left, %s went straight on and %s turned right or back; %s could not be assigned.",
				"Dari lalu lintas yang masuk melalui “%s”, %s belok kiri, %s lurus, dan %s belok kanan atau putar balik; %s tidak diketahui gerakannya.",
				entry.Line, share(arm.Left), share(arm.Straight), share(arm.Right+arm.UTurn), share(float64(entry.Unassigned))))
		}
	}
	c.figure(c.sheet("turns"), c.Pick("Vehicles by movement in the whole survey, without those that could not be assigned.",
		"Kendaraan menurut gerakan selama survei, tanpa yang tidak diketahui gerakannya."), figure.Turning(c.spell, arms, c.Site.KeepRight))
	c.table(totals)
	c.table(byBin)
}

// side is the figure.Arm.Side of an arm that is named by the compass.
func side(name string) int {
	return 1 + slices.IndexFunc([]string{"north", "east", "south", "west"}, func(point string) bool { return tables.SameArm(name, point) })
}

package tables

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"cacah/analysis"
)

// wholeCoverage allows for the moment that a recorder loses between two files.
const wholeCoverage = 0.99

var countSheet = kind{
	fits: func(l *layout) bool {
		return (l.has(startRole) || l.has(startSRole)) && (len(l.groups) > 0 || l.has(classRole) && l.has(countRole))
	},
	needs: "the time (start, waktu) and the classes (MC, LV, HV, UM)",
}

// ReadCounts reads a count sheet, or the counts.csv that cacah writes. The counts come in order of time.
// An interval whose cells are all blank was not counted, and is left out.
func ReadCounts(source Source) ([]Count, analysis.Warnings, error) {
	r, err := open(source, countSheet)
	if err != nil {
		return nil, nil, err
	}
	counts, err := r.counts()
	return counts, r.warnings, err
}

func (r *reader) counts() ([]Count, error) {
	runs, err := r.runs()
	var counts []Count
	for _, tally := range slices.Concat(runs...) {
		counts = append(counts, tally.Count)
	}
	slices.SortStableFunc(counts, func(a, b Count) int { return a.Start.Compare(b.Start) })
	return counts, err
}

// tally is a count with the row that it came from.
type tally struct {
	Count
	from    *record
	classes []string // that the row gives; others may follow in rows of their own
}

func (t tally) series() series { return series{t.Arm, t.Movement, t.Direction} }

// runs gives the checked tallies of each series, in order of time.
func (r *reader) runs() ([][]tally, error) {
	var runs [][]tally
	index := map[series]int{}
	err := r.each(func(row *record) {
		for _, tally := range row.tallies() {
			at, known := index[tally.series().key()]
			if !known {
				at, runs = len(runs), append(runs, nil)
				index[tally.series().key()] = at
			}
			runs[at] = append(runs[at], tally)
		}
	})
	if err != nil {
		return nil, err
	}
	if len(runs) == 0 {
		return nil, r.noData()
	}
	for _, run := range runs {
		slices.SortStableFunc(run, func(a, b tally) int { return a.Start.Compare(b.Start) })
	}
	step := cmp.Or(r.Interval, r.shortestStep())
	for i := range runs {
		if runs[i], err = settle(runs[i], step); err != nil {
			return nil, err
		}
		warnOfGaps(runs[i])
		warnOfFlows(runs[i])
		warnOfRunningTotals(runs[i])
	}
	r.warnOfShortRuns(runs)
	return runs, nil
}

func (r *record) tallies() (tallies []tally) {
	if r.text(startRole) == "" && r.text(startSRole) == "" && r.text(classRole) == "" &&
		!slices.ContainsFunc([]role{armRole, movementRole, directionRole}, func(role role) bool { return r.text(role) != "" }) {
		r.warn("row_skipped", "the row has figures but no time, so it is taken for a total and is not read", nil)
		return nil
	}
	add := func(group group, vehicles *analysis.Flow, classes ...string) {
		of := r.series(group)
		when := r.span(of)
		if when.start.IsZero() {
			r.fail(-1, errors.New("the row has no time; give the interval, as in 06.30-06.45"))
		}
		if coverage := r.figure(coverageRole, 1).Or(1); vehicles != nil && coverage > 0 {
			count := Count{when.start, when.end, r.label(periodRole), of.arm, of.movement, of.direction, *vehicles, coverage}
			tallies = append(tallies, tally{count, r, classes})
		}
	}
	for _, columns := range r.block.groups {
		var classes []string
		for _, column := range columns {
			classes = append(classes, column.class)
		}
		add(columns[0].group, r.vehicles(columns), classes...)
	}
	if r.text(countRole) != "" {
		var vehicles analysis.Flow
		*ofClass(&vehicles, r.class()) = r.count(r.block.column(countRole))
		add(group{}, &vehicles, r.class())
	}
	return tallies
}

// shortestStep is the length of an interval in a table that gives only starts, or 0 if its steps do not show it.
// Rows left blank count too, or their neighbours would seem to last longer.
func (r *reader) shortestStep() time.Duration {
	shortest := day
	for _, calendar := range r.calendars {
		starts := slices.SortedFunc(slices.Values(calendar.starts), time.Time.Compare)
		for i := 1; i < len(starts); i++ {
			shortest = min(shortest, cmp.Or(starts[i].Sub(starts[i-1]), day))
		}
	}
	if shortest > time.Hour {
		return 0
	}
	return shortest
}

// settle gives each tally its end, joins the rows that hold one interval's classes, and refuses any other overlap.
func settle(run []tally, step time.Duration) ([]tally, error) {
	var settled []tally
	for _, next := range run {
		if next.End.IsZero() {
			next.End = next.Start.Add(step)
		}
		length := next.End.Sub(next.Start)
		switch last := len(settled) - 1; {
		case length == 0:
			return nil, next.errorf("the interval's length is not known; add a column end, write it as 06.30-06.45, or set the table's interval")
		case next.from.block.perHour && length != time.Hour:
			return nil, next.errorf("the headings give vehicles per hour, but the interval lasts %v minutes; "+
				"give the vehicles counted in each interval", length.Minutes())
		case last < 0 || !next.Start.Before(settled[last].End):
			settled = append(settled, next)
		case !next.Start.Equal(settled[last].Start) || !next.End.Equal(settled[last].End):
			return nil, next.errorf("%s to %s overlaps the interval in %s; correct the times, or mark a row of sums with the word Total",
				clock(next.Start), clock(next.End), settled[last].place())
		case slices.ContainsFunc(next.classes, func(class string) bool { return slices.Contains(settled[last].classes, class) }):
			return nil, next.errorf("%s is a duplicate: %s has that interval in %s too; remove one, or tell them apart by date, arm, "+
				"movement or sheet", clock(next.Start), next.series(), settled[last].place())
		default:
			settled[last].Vehicles = settled[last].Vehicles.Add(next.Vehicles)
			settled[last].classes = append(settled[last].classes, next.classes...)
		}
	}
	return settled, nil
}

func (t tally) place() string { return place("", t.from.block.sheet, t.from.number)[len(": "):] }

func (t tally) errorf(format string, args ...any) error {
	return t.from.reader.errorAt(t.from.block.sheet, t.from.number, format, args...)
}

// warnOfGaps takes a long pause, or a change of period, for the planned break between two peaks.
func warnOfGaps(run []tally) {
	const shortestBreak = time.Hour
	for i, next := range run {
		if next.Coverage < wholeCoverage {
			next.from.warn("partial_interval", "only {percent}% of the interval was observed", analysis.Values{"percent": 100 * next.Coverage})
		}
		if i == 0 || next.Period != run[i-1].Period {
			continue
		}
		if gap := next.Start.Sub(run[i-1].End); gap > 0 && (gap < shortestBreak || gap <= next.End.Sub(next.Start)) {
			next.from.warn("missing_interval", "{series} has no count from {from} to {to}",
				analysis.Values{"series": next.series().String(), "from": clock(run[i-1].End), "to": clock(next.Start)})
		}
	}
}

// warnOfShortRuns finds what gaps cannot show: a series that starts late, ends early or misses a whole period.
func (r *reader) warnOfShortRuns(runs [][]tally) {
	minutes := make([]float64, len(runs))
	for i, run := range runs {
		for _, tally := range run {
			minutes[i] += tally.End.Sub(tally.Start).Minutes()
		}
	}
	longest := slices.Max(minutes)
	for i, run := range runs {
		if longest-minutes[i] > 0.01 {
			r.warn("short_series", "", 0, "{series} is counted for {minutes} minutes, but others for {longest}",
				analysis.Values{"series": run[0].series().String(), "minutes": minutes[i], "longest": longest})
		}
	}
}

// warnOfFlows looks for a sum that stands where one interval's count should.
func warnOfFlows(run []tally) {
	const (
		mostSmpPerHour = 12_000 // six full lanes
		outlier        = 5      // times the next busiest interval
		fewVehicles    = 200    // below this, chance makes outliers
	)
	rates := make([]float64, len(run))
	for i, tally := range run {
		rates[i] = tally.Vehicles.Smp(analysis.Emp{MC: 0.2, LV: 1, HV: 1.3}) / tally.End.Sub(tally.Start).Hours()
	}
	runnerUp := math.Inf(1)
	if len(rates) > 2 {
		runnerUp = slices.Sorted(slices.Values(rates))[len(rates)-2]
	}
	for i, tally := range run {
		vehicles := tally.Vehicles.Motorised()
		if vehicles > fewVehicles && (rates[i] > mostSmpPerHour || rates[i] > outlier*runnerUp) {
			tally.from.warn("implausible_flow", "{vehicles} vehicles in {minutes} minutes is far more than a road or the other rows carry; "+
				"check that it is not the total of a day or a period",
				analysis.Values{"vehicles": vehicles, "minutes": tally.End.Sub(tally.Start).Minutes()})
		}
		if v := tally.Vehicles; slices.ContainsFunc([]float64{v.MC, v.LV, v.HV, v.UM}, func(n float64) bool { return n != math.Trunc(n) }) {
			tally.from.warn("fractional_count", "a count is not a whole number; check that the table is in vehicles, not smp", nil)
		}
	}
}

// warnOfRunningTotals looks for the readings of a hand counter that was not reset: through a whole spell of counting
// no class ever falls, and the last of n intervals has nearly n times the vehicles of the first.
func warnOfRunningTotals(run []tally) {
	const fewest, fewVehicles, nearly = 4, 10, 0.7
	from, rising := 0, true
	for i, now := range run {
		if i > from {
			before := run[i-1].Vehicles
			rising = rising && now.Vehicles.MC >= before.MC && now.Vehicles.LV >= before.LV && now.Vehicles.HV >= before.HV && now.Vehicles.UM >= before.UM
		}
		if i+1 < len(run) && run[i+1].Start.Equal(now.End) {
			continue
		}
		n, first := float64(i+1-from), run[from].Vehicles.Motorised()
		if rising && n >= fewest && first >= fewVehicles && now.Vehicles.Motorised() >= nearly*n*first {
			run[from].from.warn("running_total", "the counts of {series} only rise from here, as running totals do; "+
				"check that each row has the vehicles of its own interval", analysis.Values{"series": now.series().String()})
		}
		from, rising = i+1, true
	}
}

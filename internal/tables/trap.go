package tables

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/analysis/stream"
)

const fastestKmh = 200

var trapTable = kind{
	fits: func(l *layout) bool {
		return listsVehicles(l) || countSheet.fits(l) && slices.ContainsFunc([]role{speedRole, speedMSRole, travelRole}, l.has)
	},
	needs: "the time, the classes and speed_kmh of each interval, or the class, entry_s and exit_s of each vehicle",
}

func listsVehicles(l *layout) bool {
	timed := l.has(exitRole) || l.has(travelRole) && slices.ContainsFunc([]role{entryRole, startRole, startSRole}, l.has)
	return timed && l.has(classRole) && !l.has(countRole)
}

// ReadTrap reads the survey of a trap that is trapM metres long, or 45 if that is 0. The table has a row for each
// interval or for each vehicle. Times of day become seconds from the first midnight.
func ReadTrap(source Source, trapM float64) ([]stream.Interval, analysis.Warnings, error) {
	r, err := open(source, trapTable)
	if err != nil {
		return nil, nil, err
	}
	intervals, err := r.trap(cmp.Or(trapM, 45))
	return intervals, r.warnings, err
}

func (r *reader) trap(trapM float64) ([]stream.Interval, error) {
	byVehicle := listsVehicles(r.blocks[0].layout)
	for _, block := range r.blocks {
		if listsVehicles(block.layout) != byVehicle {
			return nil, r.errorAt(block.sheet, block.header[0].number, "one table lists vehicles and another intervals; keep one, or name its sheet")
		}
	}
	if byVehicle {
		return r.trapVehicles(trapM)
	}
	return r.trapIntervals(trapM)
}

var errTwoTraps = errors.New("the table holds more than one trap, arm or direction; give each a file or a sheet of its own")

func (r *reader) trapIntervals(trapM float64) ([]stream.Interval, error) {
	runs, err := r.runs()
	if err != nil {
		return nil, err
	}
	if len(runs) > 1 {
		return nil, runs[1][0].errorf("%w", errTwoTraps)
	}
	var intervals []stream.Interval
	origin := startOfDay(runs[0][0].Start)
	for _, tally := range runs[0] {
		if tally.Coverage < wholeCoverage {
			continue
		}
		row := tally.from
		intervals = append(intervals, stream.Interval{
			Start: tally.Start.Sub(origin).Seconds(), End: tally.End.Sub(origin).Seconds(), Count: tally.Vehicles,
			Timed: int(row.figure(timedRole, 1e6).Or(0)), Speed: row.speed(trapM),
		})
		if row.block.has(classRole) && len(tally.classes) > 1 && len(row.block.groups) == 0 {
			row.fail(-1, errors.New("a speed is given for each class; give one row for each interval, with the speed of all classes"))
		}
		if row.err != nil {
			return nil, row.err
		}
	}
	return intervals, nil
}

func startOfDay(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, t.Location())
}

// speed is an interval's space-mean speed. Sheets write 0 where nothing was timed.
func (r *record) speed(trapM float64) analysis.Value {
	speed := cmp.Or(
		r.figure(speedRole, fastestKmh).Or(0),
		3.6*r.figure(speedMSRole, fastestKmh/3.6).Or(0),
		3.6*trapM/cmp.Or(r.seconds(travelRole).Or(0), math.Inf(1)))
	if speed == 0 {
		return analysis.Value{}
	}
	return analysis.Defined(speed)
}

func (r *reader) trapVehicles(trapM float64) ([]stream.Interval, error) {
	var passages []stream.Passage
	var trap series
	var origin time.Time
	length := r.Interval
	err := r.each(func(row *record) {
		of := row.series(group{}).key()
		when := row.span(of)
		if len(passages) == 0 {
			trap, origin = of, startOfDay(when.start)
			length = cmp.Or(length, max(0, when.end.Sub(when.start)), 30*time.Second)
		}
		if of != trap {
			row.fail(-1, errTwoTraps)
		}
		passages = append(passages, row.passage(trapM, when.start, origin))
	})
	if err != nil {
		return nil, err
	}
	byExit := func(a, b stream.Passage) int { return cmp.Compare(a.Exit, b.Exit) }
	step := length.Seconds()
	first, last := math.Floor(slices.MinFunc(passages, byExit).Exit/step), math.Floor(slices.MaxFunc(passages, byExit).Exit/step)
	intervals, err := stream.Bin(passages, trapM, first*step, (last+1)*step, step)
	if err != nil {
		return nil, r.errorAt("", 0, "%w", err)
	}
	return r.dropPauses(intervals), nil
}

// passage reads one vehicle. One with only a travel time leaves at the start of its row's interval.
func (r *record) passage(trapM float64, start, origin time.Time) stream.Passage {
	unknown := math.NaN()
	entry, exit, travel := r.seconds(entryRole).Or(unknown), r.seconds(exitRole).Or(unknown), r.seconds(travelRole).Or(unknown)
	if !r.block.has(exitRole) {
		exit = entry + travel
	}
	switch {
	case !r.block.has(exitRole) && !r.block.has(entryRole) && !start.IsZero():
		exit = 0
	case r.block.has(dateRole):
		start = startOfDay(start)
	default:
		start = origin
	}
	if math.IsNaN(exit) {
		r.fail(-1, errors.New("the vehicle has no time of exit; give it, or remove the row"))
	}
	travel = analysis.Defined(exit - entry).Or(travel)
	if travel < 3.6*trapM/fastestKmh {
		r.warn("implausible_time", "{seconds} s is too short for {trap_m} m, so the vehicle is counted but not timed",
			analysis.Values{"seconds": travel, "trap_m": trapM})
		travel = unknown
	}
	exit += start.Sub(origin).Seconds()
	return stream.Passage{Class: r.class(), Entry: analysis.Defined(exit - travel), Exit: exit}
}

// dropPauses takes a long time without any vehicle for a pause in the survey, not for an empty road.
func (r *reader) dropPauses(intervals []stream.Interval) (kept []stream.Interval) {
	const shortestPause = 600
	from := 0
	for i, interval := range intervals {
		if interval.Count == (analysis.Flow{}) {
			continue
		}
		if pause := interval.Start - intervals[from].Start; pause >= shortestPause {
			r.warn("survey_pause", "", 0, "no vehicle is listed for {minutes} minutes from {from_s} s, which are left out as not surveyed",
				analysis.Values{"minutes": pause / 60, "from_s": intervals[from].Start})
			from = i
		}
		kept, from = append(kept, intervals[from:i+1]...), i+1
	}
	return kept
}

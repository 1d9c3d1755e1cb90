package study

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/spelling"
	"cacah/internal/tables"
)

// series is one stream of traffic as it was counted. An interval that it lacks was not observed.
type series struct {
	arm        string
	source     string // the camera or table
	elapsed    bool   // its times run from a first frame whose time of day is unknown
	byMovement bool   // otherwise all of it stands under straight on
	onRed      bool   // it has a movement that turns on red
	tallies    []tally
}

// tally is the vehicles of one interval.
type tally struct {
	period
	vehicles analysis.Turns
	coverage float64
}

func (t tally) complete() bool { return counter.Bin{Coverage: t.coverage}.Complete() }

// table names a table to read, and remembers it so that no result is written over it.
func (s *study) table(path config.Path, sheet string, interval time.Duration) tables.Source {
	s.tables = append(s.tables, string(path))
	return tables.Source{Path: string(path), Sheet: sheet, Interval: interval, DateOrder: s.DateOrder}
}

func (s *study) readCounts(from sheets) ([]tables.Count, error) {
	var rows []tables.Count
	for _, path := range from.Counts {
		source := s.table(path, from.Sheet, from.Interval)
		source.Date = from.Date
		read, warnings, err := tables.ReadCounts(source)
		if err != nil {
			return nil, err
		}
		rows, s.results.Warnings = append(rows, read...), append(s.results.Warnings, warnings...)
	}
	return rows, nil
}

func armOf(c tables.Count) string       { return c.Arm }
func directionOf(c tables.Count) string { return c.Direction }

// labels lists the distinct values of a column.
func labels(rows []tables.Count, column func(tables.Count) string) []string {
	return slices.Compact(slices.Sorted(slices.Values(names(rows, column))))
}

// rowsWith keeps the rows that have the name in a column, as Utara has the name N.
func rowsWith(rows []tables.Count, column func(tables.Count) string, name string) []tables.Count {
	return slices.DeleteFunc(slices.Clone(rows), func(c tables.Count) bool { return !tables.SameArm(column(c), name) })
}

// narrow is rowsWith for a name that must be there.
func (s *study) narrow(key, what string, rows []tables.Count, column func(tables.Count) string, name string) ([]tables.Count, error) {
	kept, listed := rowsWith(rows, column, name), labels(rows, column)
	switch {
	case len(kept) > 0:
		return kept, nil
	case slices.Equal(listed, []string{""}):
		return nil, s.origin.Errorf(key, "the counts have no column for the %s, so none is of %q; add the column, or give each %s its own counts", what, name, what)
	case what != "direction":
		return nil, s.origin.Errorf(key, "the counts have no %s %q, so give its name there as listed_as; %s", what, name, spelling.Suggest(name, listed))
	default:
		return nil, s.origin.Errorf(key, "the counts have no %s %q; %s", what, name, spelling.Suggest(name, listed))
	}
}

// tableSeries makes a series of each movement and direction, so that a row missing from one is a gap.
func (s *study) tableSeries(key string, rows []tables.Count) ([]series, error) {
	var all []series
	index := map[[3]string]int{}
	rows = slices.SortedStableFunc(slices.Values(rows), func(a, b tables.Count) int { return wallClock(a.Start).Compare(wallClock(b.Start)) })
	for _, row := range rows {
		stream := [3]string{row.Arm, row.Direction, row.Movement}
		if _, seen := index[stream]; !seen {
			index[stream] = len(all)
			all = append(all, series{arm: cmp.Or(row.Direction, row.Arm), source: words(stream[:]...), byMovement: row.Movement != ""})
		}
		one := tally{period: period{wallClock(row.Start), wallClock(row.End), row.Period}, coverage: row.Coverage}
		*one.vehicles.Movement(cmp.Or(strings.TrimSuffix(row.Movement, "OR"), "ST")) = row.Vehicles
		into := &all[index[stream]]
		into.onRed = into.onRed || row.Movement == "LTOR" && row.Vehicles.Motorised() > 0
		if last := len(into.tallies) - 1; last >= 0 && into.tallies[last].end.After(one.start) {
			return nil, s.origin.Errorf(key, "the counts have %q twice at %s; remove one, or give each table its dates", into.source, one.label())
		}
		if one.coverage > 0 {
			into.tallies = append(into.tallies, one)
		}
	}
	return all, nil
}

// armSeries gathers an arm's traffic from its camera, its own table or the junction's. It is nil if none applies.
func (s *study) armSeries(key, at string, a arm, w *watch, shared []tables.Count) (all []series, err error) {
	switch {
	case w != nil:
		all = []series{w.counted}
	case len(a.Counts) > 0 || len(shared) > 0:
		if all, err = s.armTableSeries(key, a, shared); err != nil {
			return nil, err
		}
	default:
		return nil, nil
	}
	for i := range all {
		all[i].arm = a.Name
		if err := s.applyTurns(key, a, &all[i]); err != nil {
			return nil, err
		}
	}
	if !all[0].byMovement && a.Turning == nil && len(a.Movements) != 1 {
		s.results.Warnings.Add("turns_not_counted", at, "The counts have no movements, so all traffic is taken to go straight on; give the shares under turning if it does not.", nil)
	}
	return all, nil
}

func (s *study) armTableSeries(key string, a arm, rows []tables.Count) (_ []series, err error) {
	if len(a.Counts) > 0 {
		if rows, err = s.readCounts(a.sheets); err != nil {
			return nil, err
		}
	}
	if len(a.Counts) == 0 || a.ListedAs != "" || len(labels(rows, armOf)) > 1 {
		if rows, err = s.narrow(key, "arm", rows, armOf, cmp.Or(a.ListedAs, a.Name)); err != nil {
			return nil, err
		}
	}
	if a.Direction != "" || len(labels(rows, directionOf)) > 1 {
		if rows, err = s.narrow(key+".direction", "direction", rows, directionOf, cmp.Or(a.Direction, string(counter.Forward))); err != nil {
			return nil, err
		}
	}
	return s.tableSeries(key, rows)
}

// applyTurns splits a plain count by the arm's turning shares, and keeps only the arm's own movements.
func (s *study) applyTurns(key string, a arm, counted *series) error {
	for i, movement := range a.Movements {
		if err := s.known(item(key+".movements", i), "movement", strings.ToUpper(movement), []string{"LT", "ST", "RT", "UT"}); err != nil {
			return err
		}
	}
	if a.Turning != nil && counted.byMovement {
		return s.origin.Errorf(key+".turning", "the movements were counted; remove these shares")
	}
	for i := range counted.tallies {
		turns := &counted.tallies[i].vehicles
		if all := turns.ST; a.Turning != nil {
			*turns = turned(all, a.Turning.LT, a.Turning.RT)
		} else if !counted.byMovement && len(a.Movements) == 1 {
			*turns = analysis.Turns{}
			*turns.Movement(strings.ToUpper(a.Movements[0])) = all
		}
		if len(a.Movements) > 0 {
			var own analysis.Turns
			for _, movement := range names(a.Movements, strings.ToUpper) {
				*own.Movement(movement) = *turns.Movement(movement)
			}
			*turns = own
		}
	}
	return nil
}

// warnOfUnused names the arms in a junction's table that no arm of the study takes.
func (s *study) warnOfUnused(j junction, rows []tables.Count) {
	for _, listed := range labels(rows, armOf) {
		if !slices.ContainsFunc(j.Arms, func(a arm) bool { return tables.SameArm(listed, cmp.Or(a.ListedAs, a.Name)) }) {
			s.results.Warnings.Add("counts_unused", j.Name, "The counts have an arm {arm} that the junction lacks, so its traffic is left out.", values{"arm": listed})
		}
	}
}

package corrections

import (
	"math"
	"path/filepath"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/tables"
)

// Series is what a manual count holds of one arm and direction. Its checks have no line yet.
type Series struct {
	Arm       string  `json:"arm"`       // as written
	Direction string  `json:"direction"` // as written
	Checks    []Check `json:"checks"`    // the intervals that were filmed, with the arm's movements summed
	Unfilmed  int     `json:"unfilmed"`  // how many others there are
}

// ReadSheet reads a manual count. Times without a date or zone take the survey's.
func (b *Book) ReadSheet(path string, covered []counter.Span) ([]Series, analysis.Warnings, error) {
	start := b.timeline.Start
	day := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
	counts, warnings, err := tables.ReadCounts(tables.Source{Path: path, Date: day, Zone: start.Location()})
	if err != nil {
		return nil, nil, err
	}
	var all []Series
	for _, count := range counts { // by time
		if count.Coverage < 1 {
			continue
		}
		i := slices.IndexFunc(all, func(s Series) bool { return tables.SameArm(s.Arm, count.Arm) && s.Direction == count.Direction })
		if i < 0 {
			i, all = len(all), append(all, Series{Arm: count.Arm, Direction: count.Direction})
		}
		span := counter.Span{Start: count.Start.Sub(start).Seconds(), End: count.End.Sub(start).Seconds()}
		all[i].add(Check{Span: span, Sheet: filepath.Base(path), Clock: count.Start}, count.Vehicles)
	}
	for i := range all {
		intervals := len(all[i].Checks)
		all[i].Checks = slices.DeleteFunc(all[i].Checks, func(c Check) bool { return !c.filmed(covered) })
		all[i].Unfilmed = intervals - len(all[i].Checks)
	}
	return all, warnings, nil
}

func (s *Series) add(check Check, vehicles analysis.Flow) {
	if last := len(s.Checks) - 1; last < 0 || s.Checks[last].Span != check.Span {
		s.Checks = append(s.Checks, check)
	}
	sum := &s.Checks[len(s.Checks)-1].Vehicles
	sum.MC += int(math.Round(vehicles.MC))
	sum.LV += int(math.Round(vehicles.LV))
	sum.HV += int(math.Round(vehicles.HV))
	sum.UM += int(math.Round(vehicles.UM))
}

package corrections

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/fault"
	"cacah/internal/spelling"
	"cacah/internal/tables"
)

// Series is what a manual count holds of one arm and direction. Its checks have no line yet.
type Series struct {
	Arm       string  `json:"arm"`       // as written
	Direction string  `json:"direction"` // as written
	Checks    []Check `json:"checks"`    // the intervals that were filmed and fully counted, with the arm's movements summed
	Intervals int     `json:"intervals"` // how many the sheet has

	movements []string             // all that the sheet names
	counted   map[counter.Span]int // how many of them each interval has in full
}

// ReadSheet reads a manual count that the user knows by name. Times without a date or zone take the survey's,
// and a date such as 03/04/2026 is read in the order that meets the video.
func (b *Book) ReadSheet(path, name string, covered []counter.Span) ([]Series, analysis.Warnings, error) {
	all, warnings, err := b.readSheet(path, name, covered, spelling.DayFirst)
	if !slices.ContainsFunc(all, Series.filmed) {
		if other, warnings, _ := b.readSheet(path, name, covered, spelling.MonthFirst); slices.ContainsFunc(other, Series.filmed) {
			return other, warnings, nil
		}
	}
	return all, warnings, err
}

func (s Series) filmed() bool { return len(s.Checks) > 0 }

func (b *Book) readSheet(path, name string, covered []counter.Span, order spelling.DateOrder) ([]Series, analysis.Warnings, error) {
	start := b.timeline.Start
	day := time.Date(start.Year(), start.Month(), start.Day(), 0, 0, 0, 0, time.UTC)
	counts, warnings, err := tables.ReadCounts(tables.Source{Path: path, Date: day, DateOrder: order, Zone: start.Location()})
	if err != nil {
		return nil, nil, fault.Input("%s", strings.Replace(err.Error(), path, name, 1))
	}
	for i, warning := range warnings {
		warnings[i].At = strings.Replace(warning.At, filepath.Base(path), name, 1)
	}
	var all []Series
	for _, count := range counts { // by time
		i := slices.IndexFunc(all, func(s Series) bool { return tables.SameArm(s.Arm, count.Arm) && s.Direction == count.Direction })
		if i < 0 {
			i, all = len(all), append(all, Series{Arm: count.Arm, Direction: count.Direction, counted: map[counter.Span]int{}})
		}
		span := counter.Span{Start: count.Start.Sub(start).Seconds(), End: count.End.Sub(start).Seconds()}
		all[i].add(Check{Span: span, Sheet: name, Clock: count.Start}, count)
	}
	for i, s := range all {
		// An interval that lacks a movement would make cacah seem to count too many.
		all[i].Intervals = len(s.Checks)
		all[i].Checks = slices.DeleteFunc(s.Checks, func(c Check) bool { return !c.filmed(covered) || s.counted[c.Span] < len(s.movements) })
	}
	return all, warnings, nil
}

func (s *Series) add(check Check, count tables.Count) {
	if !slices.Contains(s.movements, count.Movement) {
		s.movements = append(s.movements, count.Movement)
	}
	if count.Coverage >= 1 {
		s.counted[check.Span]++
	}
	if last := len(s.Checks) - 1; last < 0 || s.Checks[last].Span != check.Span {
		s.Checks = append(s.Checks, check)
	}
	sum, vehicles := &s.Checks[len(s.Checks)-1].Vehicles, count.Vehicles
	sum.MC += int(math.Round(vehicles.MC))
	sum.LV += int(math.Round(vehicles.LV))
	sum.HV += int(math.Round(vehicles.HV))
	sum.UM += int(math.Round(vehicles.UM))
}

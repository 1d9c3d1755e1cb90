package study

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/internal/tables"
)

// readQueues sorts the rows of a junction's queue table by arm.
func (s *study) readQueues(j surveyedJunction) (map[string][]tables.Queue, error) {
	if j.Queues == "" {
		return nil, nil
	}
	source := s.table(j.Queues, "", 0)
	source.Date = j.Date
	rows, warnings, err := tables.ReadQueues(source)
	s.results.Warnings = append(s.results.Warnings, warnings...)
	byArm := map[string][]tables.Queue{}
	for _, row := range rows {
		at := slices.IndexFunc(j.Arms, func(a arm) bool { return tables.SameArm(row.Arm, a.Name) })
		if at < 0 {
			at = slices.IndexFunc(j.Arms, func(a arm) bool {
				return row.Arm == "" && len(j.Arms) == 1 || row.Arm != "" && tables.SameArm(row.Arm, a.ListedAs)
			})
		}
		switch {
		case at >= 0:
			byArm[j.Arms[at].Name] = append(byArm[j.Arms[at].Name], row)
		case row.Arm == "":
			return nil, s.origin.Errorf(j.key+".queues", "the table does not say on which arm the queues stood; add a column headed arm")
		default:
			return nil, s.known(j.key+".queues", "arm", row.Arm, j.armNames())
		}
	}
	return byArm, err
}

// isTimed reports whether a row has a time of day.
func isTimed(row tables.Queue) bool { return !row.Start.IsZero() && clockOf(wallClock(row.Start)) != 0 }

// belongs matches a row to a sample by what the row has: its date, and its time or else its period.
func belongs(row tables.Queue, at sample) bool {
	start := wallClock(row.Start)
	if date := dateOf(start); date != "" && at.Date != "" && date != at.Date {
		return false
	}
	if isTimed(row) && !at.start.IsZero() {
		return at.contains(at.start.Truncate(day).Add(time.Duration(clockOf(start))))
	}
	return row.Period == "" || at.Period == "" || strings.EqualFold(row.Period, at.Period)
}

func (s *study) compareRecorded(j surveyedJunction, a arm, rows []tables.Queue) error {
	c := Comparison{Element: j.Name, Arm: a.Name, Source: filepath.Base(string(j.Queues)), Timing: j.timingMode()}
	var samples []sample
	byCycle := isTimed(rows[0]) && !rows[0].NQ.IsDefined() || isTimed(rows[0]) && len(rows) > len(j.peaks)
	c.Per, samples = s.samples(j.traffic, byCycle)
	unused := 0
	for _, row := range rows {
		switch matches := slices.DeleteFunc(slices.Clone(samples), func(at sample) bool { return !belongs(row, at) }); {
		case len(matches) == 0:
			unused++
		case len(matches) > 1:
			return s.origin.Errorf(j.key+".queues", "a row fits both %q and %q; give each row its date, and its time or period", matches[0].Label, matches[1].Label)
		}
	}
	if unused > 0 {
		c.Warnings.Add("queue_rows_unused", "", "{unused} of {rows} rows of the queue table fall in no {per} with flows, and are left out.",
			values{"unused": unused, "rows": len(rows), "per": c.Per})
	}
	_, err := s.compareArm(&c, j, samples, func(at sample, emp analysis.Emp) (field, error) {
		return s.recorded(&c, slices.DeleteFunc(slices.Clone(rows), func(row tables.Queue) bool { return !belongs(row, at) }), at, emp)
	})
	s.results.Comparisons = append(s.results.Comparisons, c)
	return err
}

// recorded averages the rows of one sample. A column of NQ holds the queue that the study names, and by default
// that at the start of green.
func (s *study) recorded(c *Comparison, rows []tables.Queue, at sample, emp analysis.Emp) (field, error) {
	if len(rows) == 0 {
		return nil, nil
	}
	var cycles []compare.Cycle
	var queue, leftOver mean
	for _, row := range rows {
		cycles = append(cycles, compare.Cycle{
			LeftOver: row.Leftover, StartOfGreen: row.Standing, Stopped: row.Stopped, Crossed: row.Crossed, Length: row.LengthM, BeyondView: row.BeyondView,
		})
		queue.add(row.NQ, 1)
		leftOver.add(row.NQ1, 1)
	}
	averaged, err := compare.AverageCycles(cycles, emp)
	for _, w := range averaged.Warnings {
		c.Warnings = append(c.Warnings, placed(at.Label, w))
	}
	measured := field{}
	for _, measure := range queueMeasures {
		measured[measure] = averaged.Field(measure)
	}
	if len(rows) == 1 {
		delete(measured, compare.QueueLengthP95)
	}
	inSmp := compare.QueueStartOfGreen
	if s.Compare.Queue.Symbol() == "NQ" {
		inSmp = s.Compare.Queue
	}
	measured[inSmp] = cmp.Or(queue.value(), measured[inSmp])
	measured[compare.QueueLeftOver] = cmp.Or(leftOver.value(), measured[compare.QueueLeftOver])
	return measured, err
}

// mean is a weighted mean of the values that are defined.
type mean struct{ sum, weight float64 }

func (m *mean) add(value analysis.Value, weight float64) {
	if number, defined := value.Get(); defined {
		m.sum, m.weight = m.sum+weight*number, m.weight+weight
	}
}

func (m mean) value() analysis.Value { return analysis.Defined(m.sum / m.weight) }

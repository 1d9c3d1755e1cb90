package tables

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/internal/spelling"
)

// record reads the cells of one row. It keeps the first error, so that its callers can read on and ask once.
type record struct {
	reader *reader
	block  *block
	entry
	err error
}

func (r *record) fail(column int, err error) {
	if err == nil || r.err != nil {
		return
	}
	if column >= 0 {
		err = fmt.Errorf("%s: %w", r.block.name(column), err)
	}
	r.err = r.reader.errorAt(r.block.sheet, r.number, "%w", err)
}

func (r *record) warn(code, template string, values analysis.Values) {
	r.reader.warn(code, r.block.sheet, r.number, template, values)
}

func (r *record) text(role role) string { return r.cell(r.block.column(role)) }

func (r *record) label(role role) string { return *r.labels.at(role) }

// series joins the row's labels with the headings of a group of columns.
func (r *record) series(group group) series {
	movement, direction := r.label(movementRole), r.label(directionRole)
	if movements.find(direction) != "" && movement == "" { // "arah" serves for both
		movement, direction = direction, ""
	}
	if movement != "" && movements.find(movement) == "" {
		r.fail(r.block.column(movementRole), notMovement(movement))
	}
	return series{cmp.Or(group.arm, r.label(armRole)), cmp.Or(group.movement, movements.find(movement)), direction}
}

// span is the row's time within its series.
func (r *record) span(of series) span {
	when, err := r.reader.readSpan(r.block, r.entry)
	r.fail(-1, err)
	if !r.block.has(startRole) && r.text(startSRole) != "" {
		origin := cmp.Or(when.start, spelling.Moment{Date: cmp.Or(r.reader.Date, Undated)}.In(r.reader.Zone))
		when = span{start: origin.Add(seconds(r.seconds(startSRole).Or(0))), ownDate: true}
		if end, given := r.seconds(endSRole).Get(); given {
			if when.end = origin.Add(seconds(end)); !when.end.After(when.start) {
				r.fail(-1, errBackwards)
			}
		}
	}
	if r.block.has(classRole) && r.block.has(countRole) { // each class may have a run of rows to itself
		of.movement += classes.find(r.text(classRole))
	}
	key := of.key()
	if r.reader.calendars[key] == nil {
		r.reader.calendars[key] = new(calendar)
	}
	calendar := r.reader.calendars[key]
	when = calendar.advance(when)
	calendar.starts = append(calendar.starts, when.start)
	return when
}

func seconds(count float64) time.Duration {
	return time.Duration(math.Round(count * float64(time.Second)))
}

func isDash(cell string) bool { return cell != "" && strings.Trim(cell, "-–—") == "" }

// figure reads a number from 0 to most. A blank or a dash is undefined. A mark in it is the decimal one.
func (r *record) figure(role role, most float64) analysis.Value {
	if cell := r.text(role); cell != "" && !isDash(cell) {
		return analysis.Defined(r.within(r.block.column(role), cell, most))
	}
	return analysis.Value{}
}

func (r *record) within(column int, cell string, most float64) float64 {
	number, err := spelling.Number(cell)
	if err == nil && (number < 0 || number > most) {
		err = fmt.Errorf("%s is out of range; give a value from 0 to %.0f", spelling.Clip(cell), most)
	}
	r.fail(column, err)
	return number
}

// seconds reads a number of seconds, or a stopwatch's mm:ss or h:mm:ss.
func (r *record) seconds(role role) analysis.Value {
	const most = 1e8
	column, cell := r.block.column(role), r.text(role)
	if strings.Count(cell, ":") == 1 {
		minutes, rest, _ := strings.Cut(cell, ":")
		return analysis.Defined(60*r.within(column, minutes, most/60) + r.within(column, rest, 60))
	}
	if strings.Contains(cell, ":") || strings.Count(cell, ".") > 1 {
		clock, err := spelling.Clock(cell)
		r.fail(column, err)
		return analysis.Defined(clock.Seconds())
	}
	if spelling.MayBeThousands(cell) && r.block.timeMark == groupsThousands {
		r.fail(column, spelling.Ambiguous(cell))
	}
	return r.figure(role, most)
}

var spacedThousands = regexp.MustCompile(`^[1-9]\d{0,2}\p{Zs}\d{3}$`)

// count reads a number of vehicles. A dash is none.
func (r *record) count(column int) float64 {
	const most = 1e6
	cell := r.cell(column)
	switch {
	case cell == "" || isDash(cell):
		return 0
	case strings.HasPrefix(cell, "-"): // refused below, sign and all
	case spelling.MayBeThousands(cell) && r.block.countMark == groupsThousands, spacedThousands.MatchString(cell):
		cell = strings.Join(plain(cell), "")
	case spelling.MayBeThousands(cell):
		r.fail(column, spelling.Ambiguous(cell))
	}
	return r.within(column, cell, most)
}

// vehicles reads a group of class columns, or gives nil if they were not counted.
func (r *record) vehicles(columns []classColumn) *analysis.Flow {
	if !slices.ContainsFunc(columns, func(column classColumn) bool { return r.cell(column.index) != "" }) {
		return nil
	}
	var flow analysis.Flow
	for _, column := range columns {
		if r.cell(column.index) == "" {
			values := analysis.Values{"column": r.block.name(column.index)}
			if r.block.blankIsUnknown[column.index] {
				r.warn("unknown_count", "{column} is blank, and the other rows give no reason to take that for 0, so the count is left out", values)
				return nil
			}
			r.warn("blank_count", "{column} is blank and is taken as 0", values)
		}
		*ofClass(&flow, column.class) += r.count(column.index)
	}
	return &flow
}

func ofClass(flow *analysis.Flow, class string) *float64 {
	switch class {
	case "MC":
		return &flow.MC
	case "LV":
		return &flow.LV
	case "HV":
		return &flow.HV
	default:
		return &flow.UM
	}
}

// flag reads yes or no. A blank is no.
func (r *record) flag(role role) bool {
	set, err := spelling.Bool(cmp.Or(r.text(role), "no"))
	r.fail(r.block.column(role), err)
	return set
}

func (r *record) class() string {
	class := classes.find(r.text(classRole))
	if class == "" {
		r.fail(r.block.column(classRole),
			fmt.Errorf("%q is not a class; use MC, LV, HV or UM, or SM, KR, KB or KTB", spelling.Clip(r.text(classRole))))
	}
	return class
}

package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"cacah/internal/spelling"
)

// layout is the meaning of a table's columns.
type layout struct {
	header   []row
	headings []string // of each column: the lowest one
	columns  map[role]int
	groups   [][]classColumn // the columns that share a group
	figures  []int           // the columns of classes and of figureRoles
	unknown  []int
	perHour  bool
}

func (l *layout) has(role role) bool { return l.column(role) >= 0 }

func (l *layout) column(role role) int {
	if index, found := l.columns[role]; found {
		return index
	}
	return -1
}

// name calls a column by its letter and heading.
func (l *layout) name(index int) string {
	letter, _ := excelize.ColumnNumberToName(index + 1)
	if index >= len(l.headings) || l.headings[index] == "" {
		return "column " + letter
	}
	return fmt.Sprintf("column %s (%s)", letter, spelling.Clip(strings.Join(strings.Fields(l.headings[index]), " ")))
}

// newLayout reads the rows of a header. The first rows below it settle headings that can mean two things.
func newLayout(header []row, anchor int, below []row) (*layout, error) {
	l := &layout{header: header, columns: map[role]int{}}
	width := 0
	for _, row := range slices.Concat(header, below) {
		width = max(width, len(row.cells))
	}
	var vehicles []classColumn
	var times []int
	for index := range width {
		heading := l.lowestHeading(index, anchor)
		l.headings = append(l.headings, heading)
		role := roles.find(heading)
		column, own := l.readClass(index, anchor, vehicles)
		if column.class != "" && own {
			vehicles = append(vehicles, column)
			continue
		}
		if column.class != "" && role == "" && column.form == counted && strings.ContainsFunc(heading, unicode.IsLetter) &&
			slices.ContainsFunc(below, func(r row) bool { return isNumber(r.cell(index)) }) {
			return nil, fmt.Errorf("%s is one of several under %s; add them up into one column", l.name(index), column.class)
		}
		mayBeTime := slices.Contains(timeOrOther, role) || heading == "" && len(times) == 1
		if role == timeRole || mayBeTime && slices.ContainsFunc(below, func(r row) bool { return isTime(r.cell(index)) }) {
			times = append(times, index)
		} else if err := l.assign(cmp.Or(withoutTimes[role], role), index); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(l.assignTimes(times), l.assignClasses(vehicles)); err != nil {
		return nil, err
	}
	for _, role := range figureRoles {
		if l.has(role) {
			l.figures = append(l.figures, l.column(role))
		}
	}
	return l, nil
}

var (
	timeOrOther  = []role{intervalRole, periodRole, fromRole, toRole}
	withoutTimes = map[role]role{intervalRole: noteRole, fromRole: armRole, toRole: directionRole}
)

// lowestHeading passes over units, in brackets or below the anchor, and over titles above a column that has its own heading.
func (l *layout) lowestHeading(index, anchor int) (lowest string) {
	own := false
	for y, row := range slices.Backward(l.header) {
		cell := row.cell(index)
		if y < anchor && own {
			break
		}
		own = y <= anchor && aside.ReplaceAllString(cell, "") != ""
		if withUnit := cell + " (" + strings.Trim(lowest, "()") + ")"; roles.find(withUnit) == speedMSRole {
			return withUnit
		}
		if knownHeadings([]string{cell}) > 0 {
			return cell
		}
		lowest = cmp.Or(cell, lowest)
	}
	return lowest
}

func (l *layout) assign(role role, index int) error {
	switch first := l.column(role); {
	case role == "":
		l.unknown = append(l.unknown, index)
	case first < 0:
		l.columns[role] = index
	case role == countRole:
		l.unknown = append(l.unknown, index)
	case role != noteRole && role != startSRole: // queues.csv has the start of green and that of the cycle
		return fmt.Errorf("%s and %s both give the %s; remove or rename one", l.name(first), l.name(index), role)
	}
	return nil
}

// assignTimes takes loosely headed columns of times as the start and then the end, unless a start is headed as such.
func (l *layout) assignTimes(times []int) error {
	if l.has(startRole) || l.has(startSRole) {
		return nil
	}
	for i, index := range times {
		role := startRole
		if i > 0 && index-times[0] <= 2 { // next to it, or past a column of dashes
			role = endRole
		}
		if err := l.assign(role, index); err != nil {
			return err
		}
	}
	return nil
}

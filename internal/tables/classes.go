package tables

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"cacah/internal/spelling"
)

// group is what the headings above a class say of it.
type group struct{ arm, movement, measure string }

// take notes a heading that it knows.
func (g *group) take(heading string) bool {
	switch {
	case movements.find(heading) != "":
		g.movement = movements.find(heading)
	case measures.find(heading) != "":
		g.measure = measures.find(heading)
	case compass.find(heading) != "":
		g.arm = heading
	default:
		return false
	}
	return true
}

// A sheet often repeats its counts in other forms. Only the plainest form present is read.
type form int

const (
	counted form = iota
	totalled
	perHour
	inSmp
)

var (
	smpWords   = regexp.MustCompile(`\b(smp|skr|pcu|pce)\b`)
	hourWords  = regexp.MustCompile(`\b(veh|vehicles|kend|kendaraan|per) (h|hr|hour|j|jam)\b|\bvph\b`)
	totalWords = regexp.MustCompile(`^(grand |sub ?)?(total|totals|jumlah|jml|sum|rekap\w*)\b`)
)

func derivation(heading string) form {
	switch words := strings.Join(plain(heading), " "); {
	case smpWords.MatchString(words):
		return inSmp
	case hourWords.MatchString(words):
		return perHour
	case totalWords.MatchString(words):
		return totalled
	default:
		return counted
	}
}

// classColumn holds the vehicles of one class.
type classColumn struct {
	group
	index   int
	class   string
	part    string // of the class, if it has several columns
	form    form
	unknown []string // headings above it, which may name an arm
}

// readClass gathers the headings over a column. A merged heading is stored in its first cell, and reaches to the next
// heading in its own row or a higher one. The column is not its class's own if that only reaches it from the left.
func (l *layout) readClass(index, anchor int, earlier []classColumn) (column classColumn, own bool) {
	column.index = index
	from := index
	if len(earlier) > 0 {
		from = earlier[0].index
	}
	for y, row := range l.header {
		at := index
		for at > from && row.cell(at) == "" {
			at--
		}
		heading := row.cell(at)
		if heading == "" {
			continue
		}
		from = at
		class, rest := splitClass(heading)
		column.form = max(column.form, derivation(heading))
		known := column.take(cmp.Or(rest, heading))
		own = own || at == index && y >= anchor && (class != "" || known)
		if class != "" {
			column.class, column.part = class, ""
		} else if part := heavyParts.find(heading); part != "" && at == index && y >= anchor && !l.hasClassBelow(index, y) {
			column.class, column.part, own = "HV", part, true
		} else if !known && derivation(heading) == counted {
			column.unknown = append(column.unknown, heading)
		}
	}
	return column, own
}

// hasClassBelow tells a direction such as T-B, which stands over its classes, from the class TB.
func (l *layout) hasClassBelow(index, y int) bool {
	return slices.ContainsFunc(l.header[y+1:], func(r row) bool { return knownHeadings([]string{r.cell(index)}) > 0 })
}

func (l *layout) assignClasses(columns []classColumn) error {
	if len(columns) == 0 {
		return nil
	}
	delete(l.columns, countRole) // beside the classes it is their total
	plainest := slices.MinFunc(columns, func(a, b classColumn) int { return cmp.Compare(a.form, b.form) })
	if plainest.form == inSmp {
		return fmt.Errorf("%s is in smp; give the numbers of vehicles", l.name(plainest.index))
	}
	l.perHour = plainest.form == perHour
	columns = slices.DeleteFunc(columns, func(column classColumn) bool { return column.form != plainest.form })
	if err := l.nameArms(columns); err != nil {
		return err
	}
	if at := slices.IndexFunc(columns, func(column classColumn) bool { return column.part == "TB" }); at >= 0 &&
		!slices.ContainsFunc(columns, func(column classColumn) bool { return column.part == "BB" || column.class == "UM" }) {
		return fmt.Errorf("%s may mean truk besar or tak bermotor; add a column KTB, or give it that heading", l.name(columns[at].index))
	}
	if a, b, found := twins(columns); found {
		return fmt.Errorf("%s and %s both count %s; add them up, or put a movement or an arm above each",
			l.name(a.index), l.name(b.index), a.class)
	}
	for _, column := range columns {
		at := slices.IndexFunc(l.groups, func(others []classColumn) bool { return others[0].group == column.group })
		if at < 0 {
			at, l.groups = len(l.groups), append(l.groups, nil)
		}
		l.groups[at] = append(l.groups[at], column)
		l.figures = append(l.figures, column.index)
	}
	return nil
}

// nameArms tells groups of columns apart by the headings that are not known words, such as the names of streets.
func (l *layout) nameArms(columns []classColumn) error {
	_, _, alike := twins(columns)
	grouped := slices.ContainsFunc(columns, func(column classColumn) bool { return column.group != group{} })
	for i, column := range columns {
		if needsName := alike || grouped && column.group == (group{}); !needsName {
			continue
		}
		own := slices.DeleteFunc(slices.Clone(column.unknown), func(heading string) bool {
			return !slices.ContainsFunc(columns, func(other classColumn) bool { return !slices.Contains(other.unknown, heading) })
		})
		if len(own) == 0 {
			continue
		}
		if column.movement == "" && slices.ContainsFunc(columns, func(other classColumn) bool { return other.movement != "" }) {
			return fmt.Errorf("above %s, %w", l.name(column.index), notMovement(own[len(own)-1]))
		}
		columns[i].arm = cmp.Or(column.arm, own[0])
	}
	return nil
}

func notMovement(text string) error {
	return fmt.Errorf("%q is not a movement; use LT, ST, RT, UT or LTOR, or BKi, LRS, BKa or BKiJT", spelling.Clip(text))
}

// twins finds two columns that hold the same thing.
func twins(columns []classColumn) (a, b classColumn, found bool) {
	for i, b := range columns {
		for _, a := range columns[:i] {
			if a.class == b.class && a.part == b.part && a.group == b.group {
				return a, b, true
			}
		}
	}
	return a, b, false
}

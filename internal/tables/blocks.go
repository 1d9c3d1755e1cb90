package tables

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"cacah/internal/spelling"
)

// block is a header and the rows of data below it. A sheet may hold several, such as one for each arm.
type block struct {
	*layout
	sheet string
	rows  []entry
	habits
}

// entry is a row of data with its labels: its own, else those of the row above, as under a merged cell,
// else those that the titles give.
type entry struct {
	row
	labels facts
}

// facts holds the text of each of labelRoles that is known.
type facts [len(labelRoles)]string

var labelRoles = [...]role{dateRole, startRole, endRole, periodRole, armRole, movementRole, directionRole}

func (f *facts) at(role role) *string { return &f[slices.Index(labelRoles[:], role)] }

// split finds the blocks of a sheet. Whatever is neither header nor data is a title, a total or a note.
func (r *reader) split(sheet grid) error {
	const mostAbove, mostBelow, sample = 3, 2, 5
	var current *block
	var titles, above facts
	titles.takeLone(sheet.sheet)
	loose := 0 // how many rows before this one may be the top of a header
	for y := 0; y < len(sheet.rows); y++ {
		row := sheet.rows[y]
		switch {
		case isHeader(row):
			top, anchor := y-min(loose, mostAbove), y
			for y+1 < len(sheet.rows) && y < anchor+mostBelow && continuesHeader(sheet.rows[y+1]) {
				y++
			}
			layout, err := newLayout(sheet.rows[top:y+1], anchor-top, sheet.rows[y+1:min(y+1+sample, len(sheet.rows))])
			if err != nil {
				return r.errorAt(sheet.sheet, row.number, "%w", err)
			}
			current, above, loose = &block{layout: layout, sheet: sheet.sheet}, facts{}, 0
			r.blocks = append(r.blocks, current)
		case current != nil && (current.isSummary(row) || numbersColumns(row)):
			loose = 0
		case current != nil && current.isData(row):
			current.rows = append(current.rows, entry{row, current.label(row, &above, titles)})
			loose = 0
		default:
			titles.takeTitle(row)
			if loose++; hasColon(row) {
				loose = 0
			}
		}
	}
	return nil
}

func isHeader(row row) bool {
	return !hasFigures(row) && knownHeadings(row.cells) >= 2 &&
		slices.ContainsFunc(row.cells, func(cell string) bool {
			class, _ := splitClass(cell)
			return class != "" || slices.Contains(figureRoles, roles.find(cell))
		})
}

func continuesHeader(row row) bool {
	return !hasFigures(row) && len(row.filled()) >= 2 && !hasColon(row)
}

// hasColon is the mark of a title such as "Lokasi: Jl. Solo", which no heading has.
func hasColon(row row) bool { return strings.Contains(strings.Join(row.cells, ""), ":") }

// hasFigures looks for numbers before times, which are slower to tell.
func hasFigures(row row) bool {
	return slices.ContainsFunc(row.cells, isNumber) || slices.ContainsFunc(row.cells, isTime)
}

func isDatum(cell string) bool { return isNumber(cell) || isTime(cell) }

func hasDigit(cell string) bool { return strings.ContainsAny(cell, "0123456789") }

func isNumber(cell string) bool {
	if !hasDigit(cell) || strings.Contains(cell, ":") {
		return false
	}
	_, err := spelling.Number(cell)
	return err == nil
}

// numbersColumns spots the row (1) (2) (3) … that the manuals' forms have below their headings.
func numbersColumns(row row) bool {
	for i, cell := range row.cells {
		if strings.Trim(cell, "()[]-") != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(row.cells) > 3
}

var (
	summaryWords = regexp.MustCompile(`^(grand |sub ?)?(totals?|jumlah|jml|sum|rata|rerata|average|mean|max\w*|maks\w*|min|minimum|emp|ekr|persen\w*|percent\w*)\b`)
	onlyTotal    = regexp.MustCompile(`^(grand |sub ?)?(total|jumlah|jml)$`)
)

// isSummary spots a row of totals or means. One with a time of its own must say "total" and no more,
// or an arm called Jalan Minimum would vanish.
func (l *layout) isSummary(row row) bool {
	if l.isOwn() || len(l.figures) == 0 {
		return false
	}
	isTimed := func() bool { return isTime(row.cell(l.column(startRole))) || isNumber(row.cell(l.column(startSRole))) }
	return slices.ContainsFunc(row.cells[:min(len(row.cells), max(1, slices.Min(l.figures)))], func(cell string) bool {
		words := strings.Join(plain(cell), " ")
		return cell == "Σ" || summaryWords.MatchString(words) && (onlyTotal.MatchString(words) || !isTimed())
	})
}

// isOwn reports whether cacah wrote the table, so that it has no totals and its other columns are no mistake.
func (l *layout) isOwn() bool { return l.has(coverageRole) || l.has(beyondRole) }

func (l *layout) isData(row row) bool {
	switch first := row.filled()[0]; {
	case isTime(row.cell(l.column(startRole))) && roles.find(first) != dateRole, classes.find(row.cell(l.column(classRole))) != "":
		return true
	case !l.isOwn() && (slices.Contains(labelRoles[:], roles.find(first)) || strings.HasSuffix(first, ":")):
		return false // the title of the next block
	default:
		return slices.ContainsFunc(l.figures, func(index int) bool { return isDatum(row.cell(index)) })
	}
}

func (l *layout) label(row row, above *facts, titles facts) (labels facts) {
	if row.cell(l.column(startRole)) != "" {
		*above.at(endRole) = ""
	}
	for i, role := range labelRoles {
		if cell := row.cell(l.column(role)); !dittos[strings.ToLower(cell)] {
			above[i] = Unguard(cell)
		}
		labels[i] = cmp.Or(above[i], titles[i])
	}
	return labels
}

var dittos = map[string]bool{"": true, `"`: true, "〃": true, "sda": true, "idem": true}

// takeTitle reads "Lengan: Utara", in one cell or spread over several, wherever in the row it stands.
func (f *facts) takeTitle(row row) {
	var parts []string
	for _, cell := range row.filled() {
		label, value, _ := strings.Cut(cell, ":")
		if hasDigit(label) { // the colon of a time
			label, value = cell, ""
		}
		parts = append(parts, strings.TrimSpace(label), strings.TrimSpace(value))
	}
	parts = slices.DeleteFunc(parts, func(part string) bool { return strings.Trim(part, "._… ") == "" })
	if len(parts) == 1 {
		f.takeLone(parts[0])
	}
	for i := 1; i < len(parts); i++ {
		f.take(roles.find(parts[i-1]), parts[i])
	}
}

// takeLone reads a title or a sheet's name that is no more than "Utara", "Lengan Utara", "BKi" or a date.
func (f *facts) takeLone(title string) {
	label, value, _ := strings.Cut(title, " ")
	switch {
	case compass.find(title) != "":
		f.take(armRole, title)
	case roles.find(label) != "" && compass.find(value) != "":
		f.take(roles.find(label), value)
	default:
		f.take(movementRole, title)
		if !isNumber(title) && (readsAsDate(title, spelling.DayFirst) || readsAsDate(title, spelling.MonthFirst)) {
			f.take(dateRole, title)
		}
	}
}

func (f *facts) take(role role, value string) {
	switch role {
	case dateRole:
		if hasDigit(value) {
			*f.at(role) = value
		}
	case movementRole:
		if movements.find(value) != "" {
			*f.at(role) = value
		}
	case armRole, directionRole, periodRole:
		if roles.find(value) == "" || compass.find(value) != "" {
			*f.at(role) = value
		}
	}
}

// classes lists those that the layout has columns for.
func (l *layout) classes() []string {
	present := map[string]bool{}
	for _, column := range slices.Concat(l.groups...) {
		present[column.class] = true
	}
	return slices.Sorted(maps.Keys(present))
}

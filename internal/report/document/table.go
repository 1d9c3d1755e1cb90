package document

import (
	"image/color"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/internal/lang"
)

// mostRows is the most that a table keeps, which bounds the time and memory that a long survey's report takes.
const mostRows = 5000

// Table is a list of rows under some facts. Each cell names its column, so that a heading stands beside its value
// in the code, and a row leaves out the columns that it has nothing for.
type Table struct {
	Title string
	Form  string // the manual's name for it, if it is a form
	Sheet string // tables that name the same sheet stand on it one below another
	Facts Cells
	Rows  []Row
	Notes []string

	Keys         int  // so many leading columns group the rows; the page plays down their repeats
	WorkbookOnly bool // too long or too minor for the page
	Chart        *Chart

	dropped int
}

// Chart asks the workbook for stacked columns of a table's plain rows, along its first column.
type Chart struct {
	Axis   string
	Series []Series
}

// Series is a column of a table, by name, in a Chart.
type Series struct {
	Column string
	Colour color.NRGBA
}

// Row is one line of a table.
type Row struct {
	Cells Cells
	Kind  RowKind
}

// RowKind sets a row off from the rest.
type RowKind string

// The kinds of row.
const (
	Plain     RowKind = ""
	Total     RowKind = "total"
	Highlight RowKind = "highlight"
)

// Add appends a row.
func (t *Table) Add(kind RowKind, cells ...Cells) {
	if len(t.Rows) == mostRows {
		t.dropped++
		return
	}
	t.Rows = append(t.Rows, Row{slices.Concat(cells...), kind})
}

// Column is a heading.
type Column struct {
	Group   string // spans neighbouring columns
	Name    string
	Unit    string
	Meaning string // of a Name that is a symbol
	Numeric bool
}

// label is a heading in full, on one line.
func (c Column) label() string {
	label := c.Name
	if c.Meaning != "" {
		label = Capital(c.Meaning) + ", " + label
	}
	if c.Unit != "" {
		label += " (" + c.Unit + ")"
	}
	return label
}

// Cell is a number, which may be undefined, or else text.
type Cell struct {
	Column
	Number   analysis.Value
	Decimals int
	Text     string
	Marks    Mark
}

// Cells is any number of neighbouring cells.
type Cells []Cell

// Under puts cells in a group of columns.
func Under(group string, cells ...Cells) Cells {
	all := slices.Concat(cells...)
	for i := range all {
		all[i].Group = group
	}
	return all
}

// Marked gives the marks to every cell that has a value.
func (c Cells) Marked(marks Mark) Cells {
	for i := range c {
		if !c[i].undefined() {
			c[i].Marks |= marks
		}
	}
	return c
}

// If leaves the cells out unless the condition holds.
func (c Cells) If(condition bool) Cells {
	if !condition {
		return nil
	}
	return c
}

const undefinedSign = "–"

func (c Cell) undefined() bool { return c.Numeric && !c.Number.IsDefined() }

// show is the cell's value as it is read, without its marks.
func (c Cell) show(language lang.Language) string {
	if number, defined := c.Number.Get(); defined {
		return Spell(language, number, c.Decimals)
	} else if c.Numeric {
		return undefinedSign
	}
	return c.Text
}

// Mark is a set of reasons not to take a value as it stands.
type Mark uint8

// The marks.
const (
	Partial Mark = 1 << iota
	AtLeast
	Scaled
	Fitted
	Overridden
	OverLimit
)

// If is the mark if the condition holds, and otherwise none.
func (m Mark) If(condition bool) Mark {
	if !condition {
		return 0
	}
	return m
}

// Signs and not colours tell the marks apart, so that they survive a photocopier.
var marks = []struct {
	Mark
	sign, english, indonesian string
}{
	{Partial, "*", "only part of this time was observed", "hanya sebagian waktu ini yang teramati"},
	{AtLeast, "+", "at least: the queue ran out of view", "paling sedikit: antrean melewati batas pandang"},
	{Scaled, "†", "scaled up from part of an hour", "diskalakan dari pengamatan kurang dari satu jam"},
	{Fitted, "≈", "fitted, not measured or read from the manual", "hasil pendekatan, bukan hasil ukur atau bacaan pedoman"},
	{Overridden, "‡", "given by the user, not by the method", "ditetapkan pengguna, bukan hasil metode"},
	{OverLimit, "▲", "at or over the limit", "mencapai atau melampaui batas"},
}

func (m Mark) signs() (signs string) {
	for _, mark := range marks {
		if m&mark.Mark != 0 {
			signs += mark.sign
		}
	}
	return signs
}

// grid lines the rows up under the columns, which come in the order in which the rows have them.
// A cell that a row lacks is zero.
func (t *Table) grid() (columns []Column, rows []Cells) {
	for _, row := range t.Rows {
		before := len(columns)
		for _, cell := range slices.Backward(row.Cells) {
			if at := slices.Index(columns, cell.Column); at >= 0 {
				before = at
			} else {
				columns = slices.Insert(columns, before, cell.Column)
			}
		}
	}
	for _, row := range t.Rows {
		cells := make(Cells, len(columns))
		for _, cell := range row.Cells {
			cells[slices.Index(columns, cell.Column)] = cell
		}
		rows = append(rows, cells)
	}
	return columns, rows
}

// span is the number of columns in the group that starts at a column, or 0 if none starts there.
func span(columns []Column, at int) (n int) {
	if at > 0 && columns[at-1].Group == columns[at].Group {
		return 0
	}
	for at+n < len(columns) && columns[at+n].Group == columns[at].Group && columns[at].Group != "" {
		n++
	}
	return n
}

func (t *Table) cells(yield func(Cell) bool) {
	for _, row := range append([]Row{{Cells: t.Facts}}, t.Rows...) {
		for _, cell := range row.Cells {
			if !yield(cell) {
				return
			}
		}
	}
}

// footnotes are the table's notes, and what the signs in it mean.
func (t *Table) footnotes(language lang.Language) []string {
	var used Mark
	var undefined bool
	for cell := range t.cells {
		used, undefined = used|cell.Marks, undefined || cell.undefined()
	}
	var key []string
	for _, mark := range marks {
		if used&mark.Mark != 0 {
			key = append(key, mark.sign+"\u00a0"+language.Pick(mark.english, mark.indonesian))
		}
	}
	if undefined {
		key = append(key, undefinedSign+"\u00a0"+language.Pick("no value, which is not zero", "tidak ada nilai, bukan berarti nol"))
	}
	notes := slices.Clone(t.Notes)
	if t.dropped > 0 {
		more := Spell(language, float64(t.dropped), 0)
		notes = append(notes, language.Pick(more+" more rows are left out; the CSV and JSON files have them all.",
			more+" baris berikutnya tidak dimuat; semuanya ada di berkas CSV dan JSON."))
	}
	if key != nil {
		notes = append(notes, strings.Join(key, "; ")+".")
	}
	return notes
}

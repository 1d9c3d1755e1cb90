package document

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// sheet is filled from the top down.
type sheet struct {
	*workbook
	name   string
	row    int       // the next one, from 1
	widths []float64 // of the columns, in letters
}

const lineHeight = 13.5 // points

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row)
	return name
}

func (s *sheet) summarise(d *Document) {
	s.setUp([]float64{32, 100})
	s.paragraph(d.Title, title)
	s.paragraph(d.Subtitle, footnote)
	s.row++
	s.paragraph(s.language.Pick("Findings", "Temuan"), title)
	for _, finding := range d.Findings {
		s.paragraph("• "+finding, prose)
	}
	if s.row++; len(d.Warnings) > 0 {
		s.paragraph(s.language.Pick("Warnings", "Peringatan"), title)
		for i, warning := range d.Warnings {
			s.paragraph(strings.TrimSuffix(fmt.Sprintf("%d. %s (%s)", i+1, warning.Text, warning.Places), " ()"), prose)
		}
		s.row++
	}
	if notes := d.notes(); notes != nil {
		s.paragraph(s.language.Pick("The author's notes", "Catatan penyusun"), title)
		for _, n := range notes {
			if n.Item {
				n.Text = "• " + n.Text
			}
			s.paragraph(n.Text, prose)
		}
		s.row++
	}
	s.paragraph(s.language.Pick("Sheets", "Daftar lembar"), title)
}

func (s *sheet) link(target string, tables []*Table) {
	about := tables[0].Title
	if more := len(tables) - 1; more > 0 {
		about += fmt.Sprintf(s.language.Pick(" (and %d more)", " (dan %d lainnya)"), more)
	}
	s.put(0, 1, look{role: hyperlink}, target)
	s.check(s.file.SetCellHyperLink(s.name, cellName(0, s.row), "'"+target+"'!A1", "Location"))
	s.endRow(s.put(1, 1, look{role: prose}, about))
}

func (s *sheet) fill(tables []*Table) {
	s.setUp(s.columnWidths(tables))
	for _, t := range tables {
		columns, rows := t.grid()
		s.paragraph(strings.TrimPrefix(t.Form+": "+t.Title, ": "), title)
		s.facts(t.Facts)
		s.headings(columns)
		first := s.row
		for i, cells := range rows {
			s.line(t.Rows[i].Kind, cells)
		}
		for _, text := range t.footnotes(s.language) {
			s.paragraph(text, footnote)
		}
		if t.Chart != nil {
			s.chart(t, columns, first)
		}
		if len(tables) == 1 && len(t.Facts) == 0 {
			s.check(s.file.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: first - 1, TopLeftCell: cellName(0, first), ActivePane: "bottomLeft"}))
		}
		s.row += 2
	}
}

// columnWidths gives each column room for its values, and for the longest word of its heading.
func (s *sheet) columnWidths(tables []*Table) []float64 {
	const narrowest, widest, fewest = 8, 36, factColumns + 3
	widths := slices.Repeat([]float64{narrowest}, fewest)
	for _, t := range tables {
		columns, rows := t.grid()
		for i, column := range columns {
			if i == len(widths) {
				widths = append(widths, narrowest)
			}
			texts := strings.Fields(column.label())
			for _, cells := range rows {
				texts = append(texts, cells[i].show(s.language))
			}
			for _, text := range texts {
				widths[i] = max(widths[i], min(widest, float64(utf8.RuneCountInString(text))*1.12+2))
			}
		}
	}
	return widths
}

// setUp sizes the columns, and fits the sheet to the width of A4.
func (s *sheet) setUp(widths []float64) {
	const a4, margin = 9, 0.45 // a paper's number, and inches
	s.widths = widths
	for i, width := range widths {
		column, _ := excelize.ColumnNumberToName(i + 1)
		s.check(s.file.SetColWidth(s.name, column, column, width))
	}
	s.check(s.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	s.check(s.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	s.check(s.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{Left: new(margin), Right: new(margin), Top: new(margin), Bottom: new(margin)}))
	s.check(s.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
}

// put writes a number or text across some columns, and returns how many lines it needs.
// Text is stored as a string, so that it never runs as a formula.
func (s *sheet) put(column, across int, l look, value any) (lines int) {
	from, to := cellName(column, s.row), cellName(column+across-1, s.row)
	s.check(s.file.SetCellValue(s.name, from, value))
	s.check(s.file.SetCellStyle(s.name, from, to, s.style(l)))
	if across > 1 {
		s.check(s.file.MergeCell(s.name, from, to))
	}
	var room float64
	for _, width := range s.widths[column : column+across] {
		room += width
	}
	if l.role == title {
		room *= 0.8
	}
	text, _ := value.(string)
	return wrapped(text, room)
}

// wrapped is the number of lines that text takes. Spreadsheets do not fit a row to merged cells by themselves.
func wrapped(text string, room float64) (lines int) {
	for line := range strings.SplitSeq(text, "\n") {
		used := 0.0
		for word := range strings.FieldsSeq(line) {
			length := float64(utf8.RuneCountInString(word))
			if used > 0 && used+length > room {
				lines, used = lines+1, 0
			}
			lines, used = lines+int(length/room), used+math.Mod(length, room)+1
		}
		lines++
	}
	return lines
}

func (s *sheet) endRow(lines int) {
	if lines > 1 {
		s.check(s.file.SetRowHeight(s.name, s.row, min(excelize.MaxRowHeight, 3+lineHeight*float64(lines))))
	}
	s.row++
}

func (s *sheet) paragraph(text string, r role) {
	lines := s.put(0, len(s.widths), look{role: r}, text)
	if r == title {
		lines++
	}
	s.endRow(lines)
}

func (s *sheet) cell(column, across int, kind RowKind, c Cell) (lines int) {
	l := look{kind: kind, numeric: c.Numeric, decimals: c.Decimals, marks: c.Marks}
	if number, defined := c.Number.Get(); defined {
		return s.put(column, across, l, number)
	} else if c == (Cell{}) {
		return s.put(column, across, l, nil)
	}
	return s.put(column, across, l, c.show(s.language)+c.Marks.signs())
}

func (s *sheet) line(kind RowKind, cells Cells) {
	lines := 1
	for i, c := range cells {
		lines = max(lines, s.cell(i, 1, kind, c))
	}
	s.endRow(lines)
}

const factColumns = 5 // taken by a fact's name

func (s *sheet) facts(facts Cells) {
	for _, fact := range facts {
		s.endRow(max(s.put(0, factColumns, look{}, fact.label()), s.cell(factColumns, 3, Plain, fact)))
	}
	if len(facts) > 0 {
		s.row++
	}
}

func (s *sheet) headings(columns []Column) {
	if slices.ContainsFunc(columns, func(c Column) bool { return c.Group != "" }) {
		lines := 1
		for i, column := range columns {
			if across := span(columns, i); across > 0 {
				lines = max(lines, s.put(i, across, look{role: heading}, column.Group))
			}
		}
		s.endRow(lines)
	}
	lines := 1
	for i, column := range columns {
		lines = max(lines, s.put(i, 1, look{role: heading}, column.label()))
	}
	s.endRow(lines)
}

// chart stands beside its table, whose rows start at first, and follows its cells.
func (s *sheet) chart(t *Table, columns []Column, first int) {
	last := first + len(t.Rows) - 1
	for last > first && t.Rows[last-first].Kind == Total {
		last--
	}
	cells := func(column, from, to int) string {
		letter, _ := excelize.ColumnNumberToName(column + 1)
		return fmt.Sprintf("'%s'!$%s$%d:$%[2]s$%[4]d", s.name, letter, from, to)
	}
	caption := func(text string, size float64) excelize.ChartTitle {
		return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: &excelize.Font{Size: size, Color: "1E232A"}}}}
	}
	across := columns[0].Name
	if slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cells[0].Marks&Partial != 0 }) { // a chart cannot tell no bar from a bar of 0
		across += " (" + Partial.signs() + s.language.Pick(" not fully observed)", " tidak teramati penuh)")
	}
	ink := excelize.Font{Color: "1E232A", Size: 9}
	chart := &excelize.Chart{
		Type: excelize.ColStacked, Title: caption(t.Title, 11), GapWidth: new(uint(30)), VaryColors: new(false),
		Dimension: excelize.ChartDimension{Width: 720, Height: 380}, Legend: excelize.ChartLegend{Position: "bottom"},
		XAxis: excelize.ChartAxis{Title: caption(across, 9), Font: ink},
		YAxis: excelize.ChartAxis{Title: caption(t.Chart.Axis, 9), Font: ink, MajorGridLines: true, NumFmt: excelize.ChartNumFmt{CustomNumFmt: "0"}},
	}
	for _, series := range t.Chart.Series {
		if at := slices.IndexFunc(columns, func(c Column) bool { return c.Name == series.Column }); at >= 0 {
			colour := fmt.Sprintf("%02X%02X%02X", series.Colour.R, series.Colour.G, series.Colour.B)
			chart.Series = append(chart.Series, excelize.ChartSeries{
				Name: cells(at, first-1, first-1), Categories: cells(0, first, last), Values: cells(at, first, last),
				Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}},
			})
		}
	}
	s.check(s.file.AddChart(s.name, cellName(len(s.widths)+1, first), chart))
}

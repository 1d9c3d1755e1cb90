package document

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
)

// page is the state of one pass over a document, which numbers its tables and figures.
type page struct {
	*Document
	tables, figures int
	explained       map[Column]bool
}

func (d *Document) writePage(w io.Writer) error {
	p := &page{Document: d, explained: map[Column]bool{}}
	t, err := template.New("page").Funcs(template.FuncMap{
		"say":    d.Language.Pick,
		"style":  func() template.CSS { return template.CSS(pageStyle) },
		"notes":  d.notes,
		"supple": strings.NewReplacer("/", "/\u200b").Replace, // lets a unit break where room is short
		"label":  Column.label,
		"table":  p.table,
		"figure": func() int { p.figures++; return p.figures },
		"svg":    func(f *Figure) template.HTML { return template.HTML(f.svg) }, // which escapes its labels
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, d)
}

type pageTable struct {
	*Table
	Number    int
	Class     string
	Facts     []pageCell
	Heads     [][]pageHead
	Body      []pageRow
	Symbols   []Column // those that no earlier table explained
	Footnotes []string
}

type pageHead struct {
	Column
	Across, Down int
}

type pageRow struct {
	Class string
	Cells []pageCell
}

type pageCell struct {
	Column
	Class, Value, Signs string
}

func (p *page) table(t *Table) pageTable {
	const manyColumns, manyRows = 13, 12
	p.tables++
	columns, rows := t.grid()
	shown := pageTable{Table: t, Number: p.tables, Heads: heads(columns), Footnotes: t.footnotes(p.Language)}
	shown.Class = classes(map[string]bool{"dense": len(columns) > manyColumns, "long": len(rows) > manyRows && t.Form == "", "form": t.Form != ""})
	for _, fact := range t.Facts {
		shown.Facts = append(shown.Facts, p.cell(fact))
	}
	for i, cells := range rows {
		repeated := 0
		for i > 0 && repeated < t.Keys && cells[repeated] == rows[i-1][repeated] {
			repeated++
		}
		row := pageRow{Class: classes(map[string]bool{string(t.Rows[i].Kind): true, "first": t.Keys > 0 && repeated == 0})}
		for j, cell := range cells {
			if row.Cells = append(row.Cells, p.cell(cell)); j < repeated {
				row.Cells[j].Class += " again"
			}
		}
		shown.Body = append(shown.Body, row)
	}
	for _, column := range columns {
		if symbol := (Column{Name: column.Name, Meaning: column.Meaning}); symbol.Meaning != "" && !p.explained[symbol] {
			p.explained[symbol], shown.Symbols = true, append(shown.Symbols, symbol)
		}
	}
	return shown
}

func (p *page) cell(c Cell) pageCell {
	const shortText = 16 // letters, such as a span of time, which read badly if broken
	class := classes(map[string]bool{
		"n": c.Numeric, "short": !c.Numeric && c.Text != "" && len([]rune(c.Text)) <= shortText,
		"over": c.Marks&OverLimit != 0, "marked": c.Marks&^OverLimit != 0,
	})
	return pageCell{c.Column, class, c.show(p.Language), c.Marks.signs()}
}

// heads gives one row of headings, or two if some columns are grouped.
func heads(columns []Column) [][]pageHead {
	var upper, lower []pageHead
	for i, column := range columns {
		if column.Group == "" {
			upper = append(upper, pageHead{column, 1, 2})
			continue
		}
		if across := span(columns, i); across > 0 {
			upper = append(upper, pageHead{Column{Name: column.Group}, across, 1})
		}
		lower = append(lower, pageHead{column, 1, 1})
	}
	return [][]pageHead{upper, lower}
}

func classes(wanted map[string]bool) string {
	var names []string
	for name, on := range wanted {
		if on && name != "" {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

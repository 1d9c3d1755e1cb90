package report

import (
	"fmt"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/internal/lang"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
)

type (
	table = document.Table
	cells = document.Cells
)

const (
	plain     = document.Plain
	total     = document.Total
	highlight = document.Highlight
)

// writer adds to a document in its language, and in the terms of an edition of the manual.
type writer struct {
	lang.Language
	doc     *document.Document
	edition analysis.Edition
	marks   map[string]document.Mark // that symbols carry on the form being written
}

func newWriter(language lang.Language) writer {
	return writer{Language: language, doc: &document.Document{Language: language}}
}

func (w writer) under(edition analysis.Edition) writer {
	w.edition = edition
	return w
}

// say fills in the sentence of the writer's language. Both take the same arguments.
func (w writer) say(english, indonesian string, args ...any) string {
	return fmt.Sprintf(w.Pick(english, indonesian), args...)
}

func (w writer) section(title string) {
	w.doc.Sections = append(w.doc.Sections, document.Section{Title: title})
}

func (w writer) add(block document.Block) {
	last := &w.doc.Sections[len(w.doc.Sections)-1]
	last.Blocks = append(last.Blocks, block)
}

func (w writer) heading(text string)   { w.add(document.Block{Heading: text}) }
func (w writer) paragraph(text string) { w.add(document.Block{Text: text}) }

// table adds a table unless it is empty. One that would run over many pages is left to the workbook.
func (w writer) table(t *table) { w.tableUpTo(100, t) }

func (w writer) tableUpTo(mostOnPage int, t *table) {
	if len(t.Rows)+len(t.Facts) == 0 {
		return
	}
	if len(t.Rows) > mostOnPage && !t.WorkbookOnly {
		t.WorkbookOnly = true
		w.paragraph(w.say("The table “%s” is too long for these pages, and is in %s.",
			"Tabel “%s” terlalu panjang untuk halaman ini dan dimuat di %s.", t.Title, document.WorkbookName))
	}
	w.add(document.Block{Table: t})
}

func (w writer) figure(name, caption string, f figure.Figure) {
	w.add(document.Block{Figure: &document.Figure{Figure: f, Name: name, Caption: caption}})
}

func (w writer) chart(name, caption string, charts ...figure.Chart) {
	w.figure(name, caption, figure.Charts(w.spell, charts...))
}

func (w writer) find(sentences ...string) {
	w.doc.Findings = append(w.doc.Findings, join(" ", sentences...))
}

func (w writer) spell(number float64, decimals int) string {
	return document.Spell(w.Language, number, decimals)
}

// n spells an int, a float64 or an analysis.Value within a sentence.
func (w writer) n(value any, decimals int) string {
	if number, defined := valueOf(value).Get(); defined {
		return w.spell(number, decimals)
	}
	return "–"
}

// amount is n with a unit.
func (w writer) amount(value any, decimals int, unit string) string {
	return w.n(value, decimals) + "\u00a0" + w.unit(unit)
}

func valueOf(value any) analysis.Value {
	switch v := value.(type) {
	case int:
		return analysis.Defined(float64(v))
	case float64:
		return analysis.Defined(v)
	case *float64:
		if v != nil {
			return analysis.Defined(*v)
		}
	case analysis.Value:
		return v
	}
	return analysis.Value{}
}

// number is a cell under a heading in words.
func (w writer) number(name, unit string, decimals int, value any) cells {
	return cells{{Column: document.Column{Name: name, Unit: w.unit(unit), Numeric: true}, Number: valueOf(value), Decimals: decimals}}
}

func text(name, value string) cells { return cells{{Column: document.Column{Name: name}, Text: value}} }

func (w writer) yesNo(name string, yes bool) cells {
	if yes {
		return text(name, w.Pick("yes", "ya"))
	}
	return text(name, w.Pick("no", "tidak"))
}

// byClass is a cell for each class, in the order of the manual's forms.
func (w writer) byClass(unit string, decimals int, f analysis.Flow) (row cells) {
	for _, class := range classes {
		row = append(row, w.class(class.name, unit, decimals, class.of(f))...)
	}
	return row
}

func (w writer) class(name, unit string, decimals int, value any) cells {
	cell := w.number(w.term(name), unit, decimals, value)
	cell[0].Meaning = w.meaning(name)
	return cell
}

// unit translates one such as smp/h.
func (w writer) unit(unit string) string {
	parts := strings.Split(unit, "/")
	for i, part := range parts {
		parts[i] = w.Pick(part, map[string]string{"h": "jam", "s": "det", "veh": "kend", "stops": "henti", "min": "menit", "years": "tahun", "million": "juta"}[part])
		if parts[i] == "" || part == "smp" {
			parts[i] = w.term(part)
		}
	}
	return strings.Join(parts, "/")
}

func (w writer) axis(name, unit string) figure.Axis {
	return figure.Axis{Label: name + " (" + w.unit(unit) + ")"}
}

func (w writer) term(symbol string) string { return w.edition.Term(symbol) }

// list joins items as a sentence does.
func (w writer) list(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + w.Pick(" and ", " dan ") + items[last]
	}
	return strings.Join(items, "")
}

// join leaves out the parts that are empty.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

func each[T, U any](items []T, change func(T) U) []U {
	changed := make([]U, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

var capital = document.Capital

func percent(share analysis.Value) analysis.Value { return analysis.Defined(100 * orNaN(share)) }

// Package document holds a report as sections of text, tables and figures, and writes that one description
// as a page, a workbook and a folder of plots. It knows nothing of traffic.
package document

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"cacah/internal/atomicfile"
	"cacah/internal/lang"
	"cacah/internal/report/figure"
)

// What Write leaves in a folder.
const (
	PageName     = "report.html"
	WorkbookName = "report.xlsx"
	PlotsName    = "plots"
)

// Document is a whole report. Every string in it is plain text.
type Document struct {
	Language lang.Language
	Title    string
	Subtitle string
	Findings []string
	Warnings []Warning
	Notes    string // the author's, with blank lines between paragraphs and "- " before the items of a list
	Sections []Section
}

// Warning is one caution, with all the places that it applies to.
type Warning struct{ Places, Text string }

// Section is a numbered part of a report.
type Section struct {
	Title  string
	Blocks []Block
}

// Block is one of a heading, a paragraph, a table and a figure.
type Block struct {
	Heading string
	Text    string
	Table   *Table
	Figure  *Figure
}

// Figure is a drawing with its caption.
type Figure struct {
	figure.Figure
	Name    string // of its files
	Caption string

	svg []byte
}

// Write replaces the report in a folder. The page comes last, since it names the plots.
func (d *Document) Write(folder string) error {
	if err := d.writePlots(folder); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(folder, WorkbookName), d.writeWorkbook); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(folder, PageName), d.writePage)
}

func (d *Document) blocks(yield func(Block) bool) {
	for _, section := range d.Sections {
		for _, block := range section.Blocks {
			if !yield(block) {
				return
			}
		}
	}
}

// note is a paragraph of the author's notes, or an item of a list in them.
type note struct {
	Text string
	Item bool
}

// notes joins the lines that were broken only to fit the study file.
func (d *Document) notes() (all []note) {
	open := false
	for line := range strings.Lines(d.Notes) {
		text, item := strings.CutPrefix(strings.TrimSpace(line), "- ")
		if open && !item && text != "" {
			all[len(all)-1].Text += " " + text
		} else if open = text != ""; open {
			all = append(all, note{text, item})
		}
	}
	return all
}

// Capital begins a text with a capital letter.
func Capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

// Spell writes a number with the language's decimal sign. Thousands are parted by a narrow space,
// since the point and the comma each mean the opposite in the other language.
func Spell(language lang.Language, number float64, decimals int) string {
	scale := math.Pow10(decimals)
	number = math.Round(number*scale) / scale // halves go up, as they do in the workbook
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(number), 'f', decimals, 64), ".")
	if len(whole) > 4 {
		for at := len(whole) - 3; at > 0; at -= 3 {
			whole = whole[:at] + "\u202f" + whole[at:]
		}
	}
	if number < 0 {
		whole = "−" + whole
	}
	if fraction == "" {
		return whole
	}
	return whole + language.Pick(".", ",") + fraction
}

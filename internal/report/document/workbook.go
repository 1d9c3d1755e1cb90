package document

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"cacah/internal/lang"
)

// workbook keeps the first error, so that the layout reads without a check at each cell.
type workbook struct {
	file     *excelize.File
	language lang.Language
	styles   map[look]int
	names    map[string]bool // of the sheets, in lower case
	err      error
}

func (d *Document) writeWorkbook(w io.Writer) error {
	book := &workbook{file: excelize.NewFile(), language: d.Language, styles: map[look]int{}, names: map[string]bool{}}
	defer book.file.Close()
	summary := &sheet{workbook: book, name: book.sheetName(d.Language.Pick("Summary", "Ringkasan")), row: 1}
	book.check(book.file.SetSheetName("Sheet1", summary.name))
	book.check(book.file.SetDocProps(&excelize.DocProperties{Title: d.Title, Creator: "cacah", Language: d.Language.String()}))

	var wanted []string
	tables := map[string][]*Table{}
	for block := range d.blocks {
		if t := block.Table; t != nil {
			if tables[t.Sheet] == nil {
				wanted = append(wanted, t.Sheet)
			}
			tables[t.Sheet] = append(tables[t.Sheet], t)
		}
	}
	summary.summarise(d)
	for _, name := range wanted {
		s := &sheet{workbook: book, name: book.sheetName(name), row: 1}
		_, err := book.file.NewSheet(s.name)
		book.check(err)
		s.fill(tables[name])
		summary.link(s.name, tables[name])
	}
	if book.err != nil {
		return book.err
	}
	return book.file.Write(w)
}

func (b *workbook) check(err error) { b.err = cmp.Or(b.err, err) }

// sheetName makes a name that is unique, short enough for Excel, and safe within a chart's formula.
func (b *workbook) sheetName(wanted string) string {
	const longest = 27 // of 31, to leave room for a number
	letters := []rune(strings.Join(strings.FieldsFunc(wanted, func(r rune) bool {
		return r > 0xffff || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-'
	}), " "))
	base := strings.TrimSpace(string(letters[:min(len(letters), longest)]))
	name := base
	for n := 2; b.names[strings.ToLower(name)]; n++ {
		name = fmt.Sprintf("%s %d", base, n)
	}
	b.names[strings.ToLower(name)] = true
	return name
}

// look is all that tells one cell's style from another's.
type look struct {
	role     role
	kind     RowKind
	numeric  bool
	decimals int
	marks    Mark
}

type role int

const (
	body role = iota
	title
	heading
	prose
	footnote
	hyperlink
)

const accent, wash = "0B4F7C", "EEF3F7"

func (b *workbook) style(l look) int {
	id, known := b.styles[l]
	if !known {
		var err error
		id, err = b.file.NewStyle(l.style())
		b.check(err)
		b.styles[l] = id
	}
	return id
}

func (l look) style() *excelize.Style {
	s := &excelize.Style{Font: &excelize.Font{Family: "Arial", Size: 10}, Alignment: &excelize.Alignment{Vertical: "top", WrapText: !l.numeric}}
	if l.role == body || l.role == heading {
		for _, side := range []string{"left", "right", "top", "bottom"} {
			s.Border = append(s.Border, excelize.Border{Type: side, Color: "C9CFD6", Style: 1})
		}
	}
	fill := map[RowKind]string{Total: wash, Highlight: "FBF6C8"}[l.kind]
	s.Font.Bold = l.kind != Plain
	switch l.role {
	case body:
		s.Alignment.Horizontal, s.Alignment.Indent = "left", 1
	case title:
		s.Font.Bold, s.Font.Size, s.Font.Color = true, 12, accent
	case heading:
		s.Font.Bold, s.Font.Size, fill, s.Alignment.Horizontal, s.Alignment.Vertical = true, 9, wash, "center", "center"
	case footnote:
		s.Font.Size, s.Font.Color = 9, "5B6570"
	case hyperlink:
		s.Font.Color, s.Font.Underline = accent, "single"
	}
	if fill != "" {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}
	}
	if l.marks&OverLimit != 0 {
		s.Font.Bold, s.Font.Color = true, "B3261E"
	} else if l.marks != 0 {
		s.Font.Italic, s.Font.Color = true, "7A4B00"
	}
	if l.numeric {
		// The signs are part of the format, so that a marked number is still a number.
		format := strings.TrimSuffix("0."+strings.Repeat("0", l.decimals), ".")
		if l.marks != 0 {
			format += `"` + l.marks.signs() + `"`
		}
		s.CustomNumFmt, s.Alignment.Horizontal, s.Alignment.Indent = &format, "right", 0
	}
	return s
}

package tables

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"cacah/internal/spelling"
)

// Limits. A year of one junction's 15-minute counts by movement is 420,000 rows.
const (
	maxBytes   = 50 << 20
	maxRows    = 500_000
	maxColumns = 1000
	maxCells   = 10_000_000
)

var errTooLarge = fmt.Errorf("the table is past the limit of %d rows, %d columns or %d cells; split it", maxRows, maxColumns, maxCells)

// grid is a CSV file or one sheet of a workbook, as trimmed text without its blank rows.
type grid struct {
	sheet string // empty for CSV
	rows  []row
	cells int
}

type row struct {
	number int // as an editor or a spreadsheet shows it
	cells  []string
	width  int // with the blank cells at its end
}

func (r row) cell(column int) string {
	if column < 0 || column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

func (g *grid) add(number int, cells []string) error {
	last := 0
	for i, cell := range cells {
		if cells[i] = strings.TrimSpace(strings.ReplaceAll(cell, "\u200b", "")); cells[i] != "" {
			last = i + 1
		}
	}
	if last > 0 {
		g.rows = append(g.rows, row{number, cells[:last], len(cells)})
	}
	if g.cells += len(cells); len(g.rows) > maxRows || last > maxColumns || g.cells > maxCells {
		return errTooLarge
	}
	return nil
}

// readGrids tells the format by the content, since files are often renamed.
func readGrids(data []byte, sheet string) ([]grid, error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, sheet)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		return nil, errors.New("this is an old .xls workbook or one with a password; save it as .xlsx without one, or as CSV")
	}
	text, err := spelling.Decode(data)
	if err != nil {
		return nil, err
	}
	table, err := readCSV(text, separator(text))
	return []grid{table}, err
}

// separator picks the one that sets the most known headings apart. Counting marks would mistake decimal commas.
func separator(text string) rune {
	const head = 16 << 10
	best, most := ',', 0
	for _, mark := range ",;\t|" {
		known := 0
		for line := range strings.Lines(text[:min(len(text), head)]) {
			known = max(known, knownHeadings(strings.Split(line, string(mark))))
		}
		if known > most {
			best, most = mark, known
		}
	}
	return best
}

func readCSV(text string, separator rune) (grid, error) {
	if strings.Count(text, string(separator)) > maxCells {
		return grid{}, errTooLarge
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	var table grid
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return table, nil
		}
		// Lazy quotes would let one stray mark swallow the rows after it.
		if broken, ok := errors.AsType[*csv.ParseError](err); ok {
			return table, fmt.Errorf(`row %d: a quotation mark (") is not closed, or stands inside a cell; remove it`, broken.StartLine)
		}
		line, _ := reader.FieldPos(0)
		if err := table.add(line, cells); err != nil {
			return table, err
		}
	}
}

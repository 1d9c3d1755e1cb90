package tables

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/internal/atomicfile"
)

// CSV writes rows in which text stays text when a spreadsheet opens them.
type CSV struct{ writer *csv.Writer }

// NewCSV starts a table. Call Flush after the last row.
func NewCSV(w io.Writer) *CSV { return &CSV{csv.NewWriter(w)} }

// Row writes one row. Numbers are written in full and times in RFC 3339. A cell is left empty for nil, NaN, the zero
// time and an undefined analysis.Value. Anything else is text, and gets an apostrophe if it could start a formula.
func (c *CSV) Row(cells ...any) {
	record := make([]string, len(cells))
	for i, cell := range cells {
		record[i] = format(cell)
	}
	_ = c.writer.Write(record) // the writer keeps its first error for Flush
}

// Flush ends the table and reports the first error of any row.
func (c *CSV) Flush() error {
	c.writer.Flush()
	return c.writer.Error()
}

// WriteCSV replaces the file at path with a whole table, atomically.
func WriteCSV(path string, header []string, rows [][]any) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		table := NewCSV(w)
		headings := make([]any, len(header))
		for i, heading := range header {
			headings[i] = heading
		}
		table.Row(headings...)
		for _, row := range rows {
			table.Row(row...)
		}
		return table.Flush()
	})
}

type fixed struct {
	number   float64
	decimals int
}

// Fixed is a cell that shows a number to so many decimals.
func Fixed(number float64, decimals int) any { return fixed{number, decimals} }

func format(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case int, int64, bool:
		return fmt.Sprint(cell)
	case float64:
		return format(fixed{cell, -1})
	case *float64:
		if cell == nil {
			return ""
		}
		return format(*cell)
	case analysis.Value:
		return format(cell.Or(math.NaN()))
	case fixed:
		if !analysis.Defined(cell.number).IsDefined() {
			return ""
		}
		text := strconv.FormatFloat(cell.number, 'f', cell.decimals, 64)
		if strings.Trim(text, "-0.") == "" {
			return strings.TrimPrefix(text, "-")
		}
		return text
	case time.Time:
		if cell.IsZero() {
			return ""
		}
		return cell.Format(time.RFC3339Nano)
	default:
		return guard(fmt.Sprint(cell))
	}
}

func guard(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

// Unguard gives back the text of a cell that CSV wrote.
func Unguard(cell string) string {
	if text, marked := strings.CutPrefix(cell, "'"); marked && startsFormula(text) {
		return text
	}
	return cell
}

// startsFormula looks past apostrophes, so that a name with one of its own before a formula survives Unguard.
func startsFormula(text string) bool {
	return strings.IndexAny(strings.TrimLeft(text, "' \t\r\n"), "=+-@") == 0
}

package tables

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"cacah/internal/spelling"
)

const maxUnzipped = 100 << 20

// readWorkbook gives the named sheet, or else every visible one.
func readWorkbook(data []byte, only string) (grids []grid, err error) {
	defer func() {
		if failure := recover(); failure != nil { // the library trusts the indices in a damaged file
			err = unreadable(failure)
		}
	}()
	if err := checkExtent(data); err != nil {
		return nil, err
	}
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnzipped, UnzipXMLSizeLimit: maxUnzipped})
	if err != nil {
		return nil, unreadable(err)
	}
	defer file.Close()
	properties, err := file.GetWorkbookProps()
	names := file.GetSheetList()
	if err != nil || len(names) == 0 {
		return nil, unreadable("it has no sheets")
	}
	book := workbook{file, properties.Date1904 != nil && *properties.Date1904, map[int]bool{}}
	for _, name := range names {
		if visible, _ := file.GetSheetVisible(name); only == "" && visible || strings.EqualFold(strings.TrimSpace(name), only) {
			sheet, err := book.read(name)
			if err != nil {
				return nil, err
			}
			grids = append(grids, sheet)
		}
	}
	if only != "" && len(grids) == 0 {
		return nil, fmt.Errorf("no sheet is named %q; %s", only, spelling.Suggest(only, names))
	}
	return grids, nil
}

func unreadable(cause any) error {
	return fmt.Errorf("this cannot be read as a workbook (%v); open it in a spreadsheet and save it as .xlsx or CSV", cause)
}

var cellReference = regexp.MustCompile(`^ r="([A-Z]+\d+)"`)

// checkExtent adds up the rows' widths before the library allocates them: a tiny file can name a very far cell.
func checkExtent(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return unreadable(err)
	}
	unzipped, cells := uint64(0), 0
	for _, part := range archive.File {
		if unzipped += min(part.UncompressedSize64, maxUnzipped+1); unzipped > maxUnzipped {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MB; save the table alone, or as CSV", maxUnzipped>>20)
		}
		reader, err := part.Open()
		if err != nil {
			return unreadable(err)
		}
		content, err := io.ReadAll(reader)
		if err != nil {
			return unreadable(err)
		}
		for row := range bytes.SplitSeq(content, []byte("row>")) {
			if last := cellReference.FindSubmatch(row[max(0, bytes.LastIndex(row, []byte(` r="`))):]); last != nil {
				width, _, _ := excelize.CellNameToCoordinates(string(last[1]))
				cells += max(width, 0)
			}
		}
		if cells > maxCells {
			return errTooLarge
		}
	}
	return nil
}

type workbook struct {
	file       *excelize.File
	from1904   bool
	timeStyles map[int]bool
}

func (w workbook) read(name string) (grid, error) {
	sheet := grid{sheet: name}
	rows, err := w.file.GetRows(name)
	if err != nil {
		return sheet, unreadable(err)
	}
	for y, cells := range rows {
		for x, raw := range cells {
			at, _ := excelize.CoordinatesToCellName(x+1, y+1)
			cells[x] = w.text(name, at, raw)
		}
		if err := sheet.add(y+1, cells); err != nil {
			return sheet, err
		}
	}
	return sheet, nil
}

// text spells a cell's stored value in one plain way, whatever the language and format that it is shown in.
func (w workbook) text(sheet, at, raw string) string {
	if raw == "" { // a formula that was never worked out must not pass for a blank
		if formula, _ := w.file.GetCellFormula(sheet, at); formula != "" {
			if kind, _ := w.file.GetCellType(sheet, at); kind != excelize.CellTypeFormula {
				return "=" + formula
			}
		}
	}
	number, err := strconv.ParseFloat(raw, 64)
	if err != nil {
		return raw
	}
	kind, _ := w.file.GetCellType(sheet, at)
	text := strconv.FormatFloat(number, 'g', 15, 64)
	switch {
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return raw
	case w.showsTime(sheet, at):
		return w.timeText(number)
	case spelling.MayBeThousands(text):
		return text + "0" // a stored number is never in doubt
	default:
		return text
	}
}

var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (w workbook) showsTime(sheet, at string) bool {
	id, _ := w.file.GetCellStyle(sheet, at)
	if _, known := w.timeStyles[id]; !known {
		style, err := w.file.GetStyle(id)
		switch {
		case err != nil:
			w.timeStyles[id] = false
		case style.CustomNumFmt != nil:
			w.timeStyles[id] = strings.ContainsAny(formatLiterals.ReplaceAllString(*style.CustomNumFmt, ""), "dmyhsDMYHS")
		default: // the built-in formats of dates and times
			w.timeStyles[id] = slices.Contains([]int{14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47}, style.NumFmt)
		}
	}
	return w.timeStyles[id]
}

// timeText spells a number of days. Times filled down past midnight go on from 1.
func (w workbook) timeText(days float64) string {
	const clock = "15:04:05.999"
	whole, fraction := math.Modf(days)
	sinceMidnight := time.Duration(fraction * float64(24*time.Hour)).Round(time.Millisecond)
	date, err := excelize.ExcelDateToTime(whole, w.from1904)
	switch {
	case err != nil:
		return strconv.FormatFloat(days, 'g', -1, 64)
	case days < 3:
		return Undated.Add(sinceMidnight).Format(clock)
	default:
		return date.Add(sinceMidnight).Format(time.DateOnly + " " + clock)
	}
}

package tables

import (
	"cmp"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"cacah/internal/atomicfile"
)

// WriteTemplate writes a blank count sheet for two hours at a junction of four arms: a workbook with a sheet for
// each arm if path ends in .xlsx, and otherwise CSV with a row for each arm, movement and interval.
func WriteTemplate(path string) error {
	if strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return atomicfile.Write(path, writeBlankWorkbook)
	}
	var rows [][]any
	for _, arm := range templateArms {
		for _, movement := range templateMovements {
			for _, interval := range templateIntervals() {
				rows = append(rows, []any{nil, interval[0], interval[1], arm, movement, nil, nil, nil, nil})
			}
		}
	}
	return WriteCSV(path, append([]string{"date", "start", "end", "arm", "movement"}, templateClasses...), rows)
}

var (
	templateArms      = []string{"North", "East", "South", "West"}
	templateMovements = []string{"LT", "ST", "RT"}
	templateClasses   = []string{"MC", "LV", "HV", "UM"}
)

func templateIntervals() (intervals [][2]string) {
	const step = 15 * time.Minute
	for start := Undated.Add(6*time.Hour + 2*step); len(intervals) < 8; start = start.Add(step) {
		intervals = append(intervals, [2]string{clock(start), clock(start.Add(step))})
	}
	return intervals
}

func writeBlankWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	err := book.SetSheetName(book.GetSheetName(0), templateArms[0])
	for _, arm := range templateArms {
		_, made := book.NewSheet(arm)
		err = cmp.Or(err, made, fillBlankSheet(book, arm), styleBlankSheet(book, arm))
	}
	return cmp.Or(err, book.Write(w))
}

func fillBlankSheet(book *excelize.File, arm string) (err error) {
	rows := [][]any{
		{"Traffic count / Pencacahan lalu lintas"},
		{"Location (lokasi):"},
		{"Date (tanggal):"},
		{"Arm (lengan):", arm},
		{"Vehicles in each interval. Write 0 for none; leave blank what was not counted. / Kendaraan per interval. Tulis 0 jika tidak ada; kosongkan jika tidak dicacah."},
		{"Time (waktu)", "LT (BKi)", nil, nil, nil, "ST (LRS)", nil, nil, nil, "RT (BKa)"},
		{nil},
	}
	for range templateMovements {
		rows[6] = append(rows[6], "MC (SM)", "LV (KR)", "HV (KB)", "UM (KTB)")
	}
	for _, interval := range templateIntervals() {
		rows = append(rows, []any{interval[0] + "-" + interval[1]})
	}
	for y, cells := range rows {
		at, _ := excelize.CoordinatesToCellName(1, y+1)
		err = cmp.Or(err, book.SetSheetRow(arm, at, &cells), book.SetRowHeight(arm, y+1, 24))
	}
	return err
}

func styleBlankSheet(book *excelize.File, sheet string) (err error) {
	var box []excelize.Border
	for _, side := range []string{"left", "right", "top", "bottom"} {
		box = append(box, excelize.Border{Type: side, Color: "808080", Style: 1})
	}
	bold, centred := &excelize.Font{Bold: true, Family: "Calibri"}, &excelize.Alignment{Horizontal: "center", Vertical: "center"}
	grey := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8E8E8"}}
	for _, area := range []struct {
		from, to string
		style    excelize.Style
	}{
		{"A1", "A4", excelize.Style{Font: bold}},
		{"A6", "M7", excelize.Style{Font: bold, Border: box, Alignment: centred, Fill: grey}},
		{"A8", "M15", excelize.Style{Border: box, Alignment: centred}},
	} {
		id, made := book.NewStyle(&area.style)
		err = cmp.Or(err, made, book.SetCellStyle(sheet, area.from, area.to, id))
	}
	for _, merged := range [][2]string{{"B2", "E2"}, {"B3", "E3"}, {"A6", "A7"}, {"B6", "E6"}, {"F6", "I6"}, {"J6", "M6"}} {
		err = cmp.Or(err, book.MergeCell(sheet, merged[0], merged[1]))
	}
	return cmp.Or(err, book.SetColWidth(sheet, "A", "A", 20), book.SetColWidth(sheet, "B", "M", 11),
		book.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		book.SetPageLayout(sheet, &excelize.PageLayoutOptions{Size: new(9), Orientation: new("landscape")})) // 9 is A4
}

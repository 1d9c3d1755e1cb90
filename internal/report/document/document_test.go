package document

import (
	"archive/zip"
	"image/png"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"cacah/analysis"
	"cacah/internal/lang"
	"cacah/internal/report/figure"
)

func number(name, unit string, value float64) Cells {
	return Cells{{Column: Column{Name: name, Unit: unit, Numeric: true}, Number: analysis.Defined(value), Decimals: 1}}
}

func label(text string) Cells { return Cells{{Column: Column{Name: "Time"}, Text: text}} }

func plot(name string) Block {
	chart := figure.Chart{Layers: []figure.Layer{{Points: []figure.Point{{}, {X: 1, Y: 2}}}}}
	return Block{Figure: &Figure{Name: name, Figure: figure.Charts(func(float64, int) string { return "0" }, chart)}}
}

func write(t *testing.T, folder string, blocks ...Block) (page string, book *excelize.File) {
	t.Helper()
	d := &Document{Language: lang.Indonesian, Title: "Judul", Sections: []Section{{Title: "Satu", Blocks: blocks}}}
	if err := d.Write(folder); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(filepath.Join(folder, PageName))
	if err != nil {
		t.Fatal(err)
	}
	if book, err = excelize.OpenFile(filepath.Join(folder, WorkbookName)); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = book.Close() })
	return string(content), book
}

func TestOneTableReachesThePageAndTheWorkbook(t *testing.T) {
	counts := &Table{Title: "Cacah", Sheet: "Cacah", Chart: &Chart{Series: []Series{{Column: "MC"}}}}
	counts.Add(Plain, label("07:00"), number("MC", "kend", 12.3456))
	counts.Add(Plain, label("=1+1"), number("MC", "kend", 7).Marked(Partial|Fitted))
	counts.Add(Plain, label("<b>"), Cells{{Column: Column{Name: "MC", Unit: "kend", Numeric: true}}})
	counts.Add(Total, label("Total"), number("MC", "kend", 19.3456))
	folder := t.TempDir()
	page, book := write(t, folder, Block{Table: counts})

	for _, want := range []string{">12,3<", `7,0<span class="sign">*≈</span>`, ">–<", "&lt;b&gt;", "<small>kend</small>", "hanya sebagian", "bukan berarti nol"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	for cell, want := range map[string][2]string{ // as stored, and as shown
		"B2": {"MC (kend)", "MC (kend)"}, "B3": {"12.3456", "12.3"}, "A4": {"=1+1", "=1+1"}, "B5": {"–", "–"},
	} {
		stored, _ := book.GetCellValue("Cacah", cell, excelize.Options{RawCellValue: true})
		shown, _ := book.GetCellValue("Cacah", cell)
		formula, _ := book.GetCellFormula("Cacah", cell)
		if [2]string{stored, shown} != want || formula != "" {
			t.Errorf("%s holds %q, shows %q and computes %q; want %q", cell, stored, shown, formula, want)
		}
	}
	id, _ := book.GetCellStyle("Cacah", "B4")
	if style, err := book.GetStyle(id); err != nil || *style.CustomNumFmt != `0.0"*≈"` {
		t.Errorf("the marks are not in the number's format: %+v, %v", style, err)
	}
	if kind, _ := book.GetCellType("Cacah", "B4"); kind == excelize.CellTypeSharedString {
		t.Error("a marked number became text")
	}
	archive, err := zip.OpenReader(filepath.Join(folder, WorkbookName))
	if err != nil {
		t.Fatal(err)
	}
	defer archive.Close()
	if chart, err := fs.ReadFile(archive, "xl/charts/chart1.xml"); err != nil || !strings.Contains(string(chart), "!$B$3:$B$5<") {
		t.Errorf("the chart does not follow the rows above the total: %v", err)
	}
}

func TestColumnsKeepTheOrderOfTheRows(t *testing.T) {
	var table Table
	table.Add(Plain, number("a", "", 1), number("b", "", 2), number("e", "", 3))
	table.Add(Plain, number("a", "", 4), number("c", "", 5), number("d", "", 6), number("e", "", 7), number("f", "", 8))
	columns, rows := table.grid()
	names := ""
	for _, column := range columns {
		names += column.Name
	}
	if names != "abcdef" || rows[0][2] != (Cell{}) || rows[1][4].Number != analysis.Defined(7) {
		t.Errorf("got %s with %v", names, rows)
	}
}

func TestAVeryLongTableSaysWhatItLeavesOut(t *testing.T) {
	var table Table
	for range mostRows + 3 {
		table.Add(Plain, label("x"))
	}
	if notes := table.footnotes(lang.English); len(table.Rows) != mostRows || len(notes) != 1 || !strings.HasPrefix(notes[0], "3 more rows") {
		t.Errorf("got %d rows and %q", len(table.Rows), notes)
	}
}

func TestSheetNamesAreOnesThatExcelTakes(t *testing.T) {
	var blocks []Block
	long := strings.Repeat("é", 40)
	for _, name := range []string{"A 'b' [c]/d", "a b c d", long + "1", long + "2", "Ringkasan", "same", "same"} {
		blocks = append(blocks, Block{Table: &Table{Sheet: name, Facts: label("x")}})
	}
	_, book := write(t, t.TempDir(), blocks...)
	cut := strings.Repeat("é", 27)
	if got, want := book.GetSheetList(), []string{"Ringkasan", "A b c d", "a b c d 2", cut, cut + " 2", "Ringkasan 2", "same"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestANewReportRemovesOnlyItsOwnOldPlots(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, plot("Queue west"), plot("speeds"))
	if err := os.WriteFile(filepath.Join(folder, PlotsName, "mine.png"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	write(t, folder, plot("speeds"), plot("../Speeds"))
	got, _ := fs.Glob(os.DirFS(filepath.Join(folder, PlotsName)), "*")
	if want := []string{"mine.png", "speeds-2.png", "speeds-2.svg", "speeds.png", "speeds.svg"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	file, err := os.Open(filepath.Join(folder, PlotsName, "speeds.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if picture, err := png.Decode(file); err != nil || picture.Bounds().Dx() < 1200 {
		t.Errorf("the PNG is not fit for print: %v", err)
	}
}

func TestNotesAreReflowed(t *testing.T) {
	d := Document{Notes: "One\ntwo.\n\nList:\n- a\n  b\n- c\n"}
	if got, want := d.notes(), []note{{"One two.", false}, {"List:", false}, {"a b", true}, {"c", true}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpell(t *testing.T) {
	for _, c := range []struct {
		number              float64
		decimals            int
		english, indonesian string
	}{
		{1234.5, 0, "1235", "1235"}, {0.125, 2, "0.13", "0,13"}, {-0.004, 2, "0.00", "0,00"},
		{-1234567.25, 1, "−1\u202f234\u202f567.3", "−1\u202f234\u202f567,3"},
	} {
		if en, id := Spell(lang.English, c.number, c.decimals), Spell(lang.Indonesian, c.number, c.decimals); en != c.english || id != c.indonesian {
			t.Errorf("%v: got %s and %s", c.number, en, id)
		}
	}
}

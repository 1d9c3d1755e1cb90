package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/lang"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/internal/survey"
	"cacah/tracker"
)

// road is a straight road seen from above at 10 pixels a metre, with a trap of 45 m, a queue zone and one exit.
func road(t testing.TB, stop string) counter.Site {
	point := func(x, y float64) calibrate.Point { return calibrate.Point{X: x, Y: y} }
	across := func(name string, x float64) calibrate.Line {
		return calibrate.Line{Name: name, From: point(x, 100), To: point(x, 300), Towards: point(x+20, 200)}
	}
	lines := []calibrate.Line{across(stop, 650), across("far", 200), across("beyond", 800)}
	ground, err := calibrate.GroundFromLines(lines[0], lines[1], 45, 20)
	if err != nil {
		t.Fatal(err)
	}
	return counter.Site{
		Start: time.Date(2026, 3, 2, 7, 0, 0, 0, time.FixedZone("", 7*3600)), Picture: calibrate.Size{Width: 1000, Height: 400}, Lines: lines, Ground: ground,
		Traps:     []counter.Trap{{Name: stop, Entry: "far", Exit: stop}},
		Movements: []counter.Movement{{Entry: stop, Exit: "beyond", Turn: counter.Straight}},
		Queues: []counter.Queue{{Name: stop, StopLine: stop, Signal: counter.Signal{Cycle: 90, Green: 45},
			Zone: calibrate.Zone{point(650, 100), point(650, 300), point(50, 300), point(50, 100)}}},
	}
}

// filmed counts a vehicle that passes at 36 km/h every 30 s, 30 in a bin, of which each third is a car.
func filmed(t testing.TB, site counter.Site, covered ...counter.Span) *survey.Survey {
	frames := func(yield func(counter.Frame, error) bool) {
		for _, span := range covered {
			for at := span.Start; at < span.End; at += 0.5 {
				frame := tracker.Frame{Time: at}
				if n, x := int(at/30), 30+100*math.Mod(at, 30); x < 980 {
					class := []tracker.Class{tracker.MC, tracker.MC, tracker.LV}[n%3]
					frame.Detections = []tracker.Detection{{Box: tracker.Box{Left: x - 20, Top: 160, Right: x + 20, Bottom: 200}, Score: 0.9, Class: class, Track: n + 1}}
				}
				if !yield(counter.Frame{Frame: frame}, nil) {
					return
				}
			}
		}
	}
	duration := covered[len(covered)-1].End
	result, err := counter.Count(site, counter.Input{Frames: frames, Covered: covered, Duration: duration})
	if err != nil {
		t.Fatal(err)
	}
	return &survey.Survey{Folder: t.TempDir(), Result: result,
		Run: survey.Run{SiteFile: "site.yaml", Start: site.Start, StartSource: survey.StartFromSite, Duration: duration, Warnings: result.Warnings}}
}

// withGap has five whole bins, one with a third filmed, one with no video, and a last whole one.
var withGap = []counter.Span{{End: 4800}, {Start: 6300, End: 7200}}

func tablesOf(doc *document.Document) (all []*table) {
	for _, section := range doc.Sections {
		for _, block := range section.Blocks {
			if block.Table != nil {
				all = append(all, block.Table)
			}
		}
	}
	return all
}

// findTable gives the first table whose form or title starts so.
func findTable(t *testing.T, doc *document.Document, start string) *table {
	t.Helper()
	all := tablesOf(doc)
	at := slices.IndexFunc(all, func(t *table) bool { return t.Form == start || strings.HasPrefix(t.Title, start) })
	if at < 0 {
		t.Fatalf("no table is %q", start)
	}
	return all[at]
}

func findCell(t *testing.T, row cells, name string) document.Cell {
	t.Helper()
	at := slices.IndexFunc(row, func(c document.Cell) bool { return c.Name == name })
	if at < 0 {
		t.Fatalf("no cell is under %q in %v", name, row)
	}
	return row[at]
}

func wantFindings(t *testing.T, doc *document.Document, phrases ...string) {
	t.Helper()
	findings := strings.ReplaceAll(strings.Join(doc.Findings, "\n"), "\u00a0", " ")
	for _, phrase := range phrases {
		if !strings.Contains(findings, phrase) {
			t.Errorf("%q is not among the findings:\n%s", phrase, findings)
		}
	}
}

func titles(doc *document.Document) []string {
	return each(doc.Sections, func(s document.Section) string { return s.Title })
}

func TestFindingsOfASurvey(t *testing.T) {
	s := filmed(t, road(t, "stop"), withGap...)
	wantFindings(t, describeSurvey(s, lang.English), "1 h 35 min of usable footage, Monday 2 March 2026, 07:00–09:00", "Another 25 min",
		"“stop” (forward) is 190 vehicles, of which 66.8% motorcycles", "peak hour was 07:00–08:00, with 56 smp/h", "was 36.0 km/h", "includes the wait", "100% went straight on", "no spot check")
	wantFindings(t, describeSurvey(s, lang.Indonesian), "1 jam 35 menit", "Senin, 2 Maret 2026", "66,8% sepeda motor", "56 smp/jam", "36,0 km/jam", "Tidak ada uji petik")
}

func TestMissingVideoIsNeverZeroTraffic(t *testing.T) {
	rows := findTable(t, describeSurvey(filmed(t, road(t, "stop"), withGap...), lang.English), "Counts at “stop”").Rows
	for i, want := range []struct {
		motorcycles analysis.Value
		marks       document.Mark
		kind        document.RowKind
	}{
		{valueOf(20), 0, highlight}, {valueOf(20), 0, highlight}, {valueOf(20), 0, highlight}, {valueOf(20), 0, highlight}, {valueOf(20), 0, plain},
		{valueOf(7), document.Partial, plain}, {analysis.Value{}, 0, plain}, {valueOf(20), 0, plain}, {valueOf(127), document.Partial, total},
	} {
		if got := findCell(t, rows[i].Cells, "MC"); got.Number != want.motorcycles || got.Marks != want.marks || rows[i].Kind != want.kind {
			t.Errorf("row %d: got %+v, %q; want %+v", i, got, rows[i].Kind, want)
		}
	}
	if label := rows[6].Cells[0]; label.Marks != document.Partial {
		t.Errorf("the workbook's chart would show %+v as an empty road", label)
	}
}

func TestPlotsShadeTheTimeWithoutVideo(t *testing.T) {
	c := newCamera(newWriter(lang.English), filmed(t, road(t, "stop"), counter.Span{End: 60}, counter.Span{Start: 61, End: 100}, counter.Span{Start: 200, End: 300}), "")
	if got, want := c.unobserved().Boxes, []figure.Box{{Left: 100, Right: 200}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlySectionsWithDataAppear(t *testing.T) {
	site := road(t, "stop")
	site = counter.Site{Lines: site.Lines[:1]} // nor a start, nor a picture's size
	s := filmed(t, site, counter.Span{End: 100})
	doc := describeSurvey(s, lang.English)
	if got, want := titles(doc), []string{"The site", "Counts", "Settings"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	wantFindings(t, doc, "there is no peak hour")
	findCell(t, findTable(t, doc, "Counts at").Rows[0].Cells, "Elapsed time")
	if err := doc.Write(s.Folder); err != nil {
		t.Error(err)
	}
}

func TestCorrectionsAndSpotCheck(t *testing.T) {
	s := filmed(t, road(t, "stop"), counter.Span{End: 100})
	s.Run.Review = corrections.Summary{Corrections: 6, Reclassed: 3, Deleted: 2, Added: 1, SpotCheck: &corrections.SpotCheck{Periods: 1, Seconds: 60, Sources: []string{""},
		Classes: []corrections.Accuracy{
			{Class: "MC", Manual: 40, Counted: 38, Machine: 36, Error: valueOf(-0.05), Accuracy: valueOf(0.95), MachineAccuracy: valueOf(0.9)},
			{Class: "HV", Counted: 1}, {Class: counter.AllClasses, Manual: 40, Counted: 39, Accuracy: valueOf(0.975)}}}}
	doc := describeSurvey(s, lang.English)
	wantFindings(t, doc, "6 (3 reclassed, 2 deleted, 1 added)", "counted 40 vehicles and cacah 39, an accuracy of 97.5%")
	rows := findTable(t, doc, "Accuracy by class").Rows
	if motorcycles, unseen := findCell(t, rows[0].Cells, "Accuracy"), findCell(t, rows[1].Cells, "Accuracy"); motorcycles.Number != valueOf(95) || unseen.Number.IsDefined() {
		t.Errorf("got accuracies of %v and %v", motorcycles.Number, unseen.Number)
	}
}

// wantInert checks that a written report holds a name as text, and nowhere as markup or a formula.
func wantInert(t *testing.T, folder, name string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(folder, Page))
	if err != nil || bytes.Contains(page, []byte("<script")) || bytes.Contains(page, []byte("<img")) {
		t.Errorf("the page has markup from a name, or %v", err)
	}
	plots, _ := filepath.Glob(filepath.Join(folder, document.PlotsName, "*.svg"))
	var labels strings.Builder
	for _, plot := range plots {
		content, _ := os.ReadFile(plot)
		for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%s: %v", plot, err)
			}
			if start, ok := token.(xml.StartElement); ok && !slices.Contains([]string{"svg", "g", "path", "text"}, start.Name.Local) {
				t.Errorf("%s has the element %s", plot, start.Name.Local)
			} else if text, ok := token.(xml.CharData); ok {
				labels.Write(text)
			}
		}
	}
	if !strings.Contains(labels.String(), name) {
		t.Errorf("no plot shows %q", name)
	}
	book, err := excelize.OpenFile(filepath.Join(folder, document.WorkbookName))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	shown := false
	for _, sheet := range book.GetSheetList() {
		rows, _ := book.GetRows(sheet)
		for y, row := range rows {
			for x, value := range row {
				cell, _ := excelize.CoordinatesToCellName(x+1, y+1)
				if !strings.Contains(value, name) {
					continue
				}
				if formula, _ := book.GetCellFormula(sheet, cell); formula != "" {
					t.Errorf("%s!%s is the formula %s", sheet, cell, formula)
				}
				shown = shown || strings.HasPrefix(value, name)
			}
		}
	}
	if !shown {
		t.Errorf("no cell shows %q", name)
	}
}

func TestNamesStayText(t *testing.T) {
	for _, c := range []struct{ name, shown string }{{`<script>'&"`, `<script>'&"`}, {"=1+1", "=1+1"}, {"../a]:*?\x01\n" + strings.Repeat("long ", 60), "../a]:*?"}} {
		s := filmed(t, road(t, c.name), counter.Span{End: 200})
		if err := Survey(s, lang.English); err != nil {
			t.Fatal(err)
		}
		wantInert(t, s.Folder, c.shown)
		if entries, _ := os.ReadDir(s.Folder); len(entries) != 3 {
			t.Errorf("the folder holds %v", entries)
		}
	}
}

func TestADayOfFootageMakesASmallReport(t *testing.T) {
	s := filmed(t, road(t, "stop"), counter.Span{End: 24 * 3600})
	if err := Survey(s, lang.Indonesian); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{Page, document.WorkbookName} {
		if info, err := os.Stat(filepath.Join(s.Folder, name)); err != nil || info.Size() > 600_000 {
			t.Errorf("%s: %+v, %v", name, info, err)
		}
	}
}

func BenchmarkSurvey(b *testing.B) {
	for _, minutes := range []float64{1, 60, 24 * 60} {
		b.Run(fmt.Sprint(minutes, "min"), func(b *testing.B) {
			s := filmed(b, road(b, "stop"), counter.Span{End: 60 * minutes})
			for b.Loop() {
				if err := Survey(s, lang.English); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

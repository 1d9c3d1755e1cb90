package report

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/lang"
	"cacah/internal/report/document"
	"cacah/internal/study"
)

func run(t *testing.T, file string) *study.Results {
	t.Helper()
	results, err := study.Run(t.Context(), study.Job{File: file, Output: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// runFiles runs study.yaml among the files given by name and content.
func runFiles(t *testing.T, files map[string]string) *study.Results {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return run(t, filepath.Join(folder, "study.yaml"))
}

func runTemplate(t *testing.T, kind string) *study.Results {
	t.Helper()
	content, err := study.Template(kind)
	if err != nil {
		t.Fatal(err)
	}
	return runFiles(t, map[string]string{"study.yaml": string(content)})
}

func runExample(t *testing.T, name string) *study.Results {
	return run(t, filepath.Join("../../configs", name, "study.yaml"))
}

// wantSound checks what must hold of any report: no cell hides another, and no sentence is broken.
func wantSound(t *testing.T, doc *document.Document) {
	t.Helper()
	texts := slices.Concat(doc.Findings, each(doc.Warnings, func(w document.Warning) string { return w.Text }))
	for _, table := range tablesOf(doc) {
		texts = append(append(texts, table.Title), table.Notes...)
		for _, row := range table.Rows {
			filled := map[document.Column]bool{}
			for _, cell := range row.Cells {
				if filled[cell.Column] || cell.Name == "" {
					t.Fatalf("%s: the column %+v is nameless or filled twice", table.Title, cell.Column)
				}
				filled[cell.Column], texts = true, append(texts, cell.Text)
			}
		}
	}
	for _, text := range texts {
		if strings.Contains(text, "%!") || strings.Contains(text, "NaN") || placeholder.MatchString(text) {
			t.Errorf("a text is broken: %s", text)
		}
	}
}

func numbers(doc *document.Document) (all []analysis.Value) {
	for _, table := range tablesOf(doc) {
		for _, row := range table.Rows {
			all = append(all, each(row.Cells, func(c document.Cell) analysis.Value { return c.Number })...)
		}
	}
	return all
}

func TestEachMethodHasItsFormsInBothLanguages(t *testing.T) {
	for name, c := range map[string]struct {
		run   func(*testing.T, string) *study.Results
		forms string
	}{
		"unsignalised": {runTemplate, "SIG-I SIG-II SIG-IV SIG-V USIG-I USIG-II"},
		"roundabout":   {runTemplate, "RWEAV-I RWEAV-II"},
		"weaving":      {runTemplate, "SWEAV-I SWEAV-II"},
		"segment":      {runTemplate, "UR-1 UR-2 UR-3"},
		"condongcatur": {runExample, "RWEAV-I RWEAV-II SIG-I SIG-II SIG-IV SIG-V"},
		"surabaya":     {runExample, "SIS-I SIS-II SIS-IV SIS-V UR-1 UR-2 UR-3"},
		"serang":       {runExample, "SIG-I SIG-II SIG-IV SIG-V"},
		"simatupang":   {runExample, ""},
	} {
		t.Run(name, func(t *testing.T) {
			results := c.run(t, name)
			english, indonesian := describeStudy(results, lang.English), describeStudy(results, lang.Indonesian)
			wantSound(t, english)
			wantSound(t, indonesian)
			forms := map[string]bool{}
			for _, table := range tablesOf(english) {
				forms[table.Form] = true
			}
			if got := join(" ", slices.Sorted(maps.Keys(forms))...); got != c.forms {
				t.Errorf("the forms are %q, want %q", got, c.forms)
			}
			if !slices.Equal(numbers(english), numbers(indonesian)) {
				t.Error("the languages differ in their numbers")
			}
		})
	}
}

func TestYogyakartaFromFindingsToCalibration(t *testing.T) {
	doc := describeStudy(runExample(t, "yogyakarta"), lang.English)
	wantSound(t, doc)
	wantFindings(t, doc, "degree of saturation (DS) of 0.92", "about 228 m", "newly designed timing", "k = 654 in place of 600")
	if k := findCell(t, findTable(t, doc, "The constant k").Rows[0].Cells, "k"); k.Number != valueOf(654) || k.Marks != document.Fitted {
		t.Errorf("got %+v", k)
	}
	onPage, all := 0, 0
	for _, table := range tablesOf(doc) {
		if table.Form == "SIG-IV" {
			if all++; !table.WorkbookOnly {
				onPage++
			}
		}
	}
	if onPage != 3 || all != 18 {
		t.Errorf("SIG-IV is on the page %d times of %d; want each period once, and all 18 peaks in the workbook", onPage, all)
	}
}

func TestAKAtTheEndOfTheScanIsNotCalledFitted(t *testing.T) {
	results := runExample(t, "yogyakarta")
	scan := results.Comparisons[0].Scan
	scan.Trials = slices.DeleteFunc(scan.Trials, func(trial compare.Trial) bool { return trial.K > 654 })
	doc := describeStudy(results, lang.English)
	wantFindings(t, doc, "to 654 brings the two together, so none is fitted")
	if k := findCell(t, findTable(t, doc, "The constant k").Rows[0].Cells, "k"); k.Number.IsDefined() {
		t.Errorf("got %+v", k)
	}
	if rows := findTable(t, doc, "Agreement at").Rows; len(rows) != len(results.Comparisons[0].Measures) {
		t.Errorf("the agreement is also given at that k: %v", rows[len(rows)-1])
	}
}

// An engineer checks form SIG-V by adding up its columns.
func TestTheRowsOfSIGVMakeUpItsTotal(t *testing.T) {
	for _, form := range tablesOf(describeStudy(runExample(t, "serang"), lang.English)) {
		for _, column := range []string{"Q", "Nsv", "D×Q"} {
			var rest float64
			for _, row := range form.Rows {
				if at := slices.IndexFunc(row.Cells, func(c document.Cell) bool { return c.Name == column }); at >= 0 && form.Form == "SIG-V" {
					rest += map[document.RowKind]float64{plain: -1, total: 1}[row.Kind] * orNaN(row.Cells[at].Number)
				}
			}
			if math.Abs(rest) > 1e-6 {
				t.Errorf("%s: %s leaves %v", form.Title, column, rest)
			}
		}
	}
}

func TestAScenarioListsItsStepsAfterThoseItBuildsOn(t *testing.T) {
	var got []string
	for _, row := range findTable(t, describeStudy(runExample(t, "surabaya"), lang.English), "What each scenario changes").Rows {
		if row.Cells[0].Text == "Tram" {
			got = append(got, strings.ReplaceAll(row.Cells[1].Text+" @ "+row.Cells[2].Text, "\u00a0", " "))
		}
	}
	want := []string{
		"A lane of 3.35 m is reserved @ Jembatan Merah 1, Veteran 2",
		"A lane of 3.95 m is reserved @ Pahlawan south 2",
		"A lane of 3.35 m is reserved on N @ Veteran-Kebonrojo",
		"The signal timing is designed afresh, with a cycle of 76 s @ wherever it applies",
		"Traffic is taken off the road: SM 20%; KR 20% @ wherever it applies",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestALoadIsToldFromItsLimit(t *testing.T) {
	for saturation, want := range map[float64]string{0.912: "0.91", 0.852: "0.852", 0.84981: "0.8498"} {
		if got := newWriter(lang.English).load(valueOf(saturation), 0.85); got != want {
			t.Errorf("%v is spelt %s, want %s", saturation, got, want)
		}
	}
}

// halfHour is a junction, with an overridden factor and a jammed arm, that was counted for 30 minutes.
func halfHour(t *testing.T, name string) *study.Results {
	counts := "start,end,arm,movement,MC,LV,HV,UM\n"
	for _, quarter := range []string{"07:00,07:15", "07:15,07:30"} {
		counts += quarter + ",N,ST,200,100,0,0\n" + quarter + ",N,LT,50,10,0,0\n" + quarter + ",E,ST,0,900,0,0\n"
	}
	return runFiles(t, map[string]string{"counts.csv": counts, "study.yaml": fmt.Sprintf(`
title: %[1]q
notes: %[1]q
city_millions: 1.2
scale_part_hour: yes
junctions:
  - name: %[1]q
    control: signalised
    counts: counts.csv
    environment: commercial
    side_friction: low
    signal: {phases: [N, E], green_s: [30, 20], cycle_s: 60}
    arms:
      - {name: N, width_m: 6, exit_width_m: 6, override: {Fsf: 0.9}}
      - {name: E, width_m: 4, exit_width_m: 4}
scenarios:
  - name: %[1]q
    steps: [{growth: {rate: 0.05, years: 1}}]
`, name)})
}

func TestFormsMarkWhatIsNotPlainlyWorkedOut(t *testing.T) {
	doc := describeStudy(halfHour(t, "Tugu"), lang.English)
	wantFindings(t, doc, "scaled up from 30 min", "most loaded approach is E")
	for _, c := range []struct {
		form, symbol string
		row          int
		value        float64 // NaN for none
		marks        document.Mark
	}{
		{"SIG-IV", "So", 0, 3600, 0},
		{"SIG-IV", "Fsf", 0, 0.9, document.Overridden},
		{"SIG-IV", "Fsf", 1, 0.95, 0},
		{"SIG-IV", "Q", 0, 4 * (250*0.2 + 110), document.Scaled},
		{"SIG-IV", "DS", 1, 3600 / (2400 * 0.95 / 3), document.Scaled | document.OverLimit},
		{"SIG-V", "D", 1, math.NaN(), 0},
	} {
		got := findCell(t, findTable(t, doc, c.form).Rows[c.row].Cells, c.symbol)
		if got.Number.IsDefined() == math.IsNaN(c.value) || math.Abs(orNaN(got.Number)-c.value) > 1e-9 || got.Marks != c.marks {
			t.Errorf("%+v: got %v with marks %b", c, got.Number, got.Marks)
		}
	}
	if length := findCell(t, findTable(t, doc, "SIG-V").Rows[0].Cells, "QL"); length.Marks != document.Fitted {
		t.Errorf("QL has marks %b", length.Marks)
	}
}

func TestNamesInAStudyStayText(t *testing.T) {
	const name = "=1+1 <script>"
	folder := t.TempDir()
	if err := Study(halfHour(t, name), folder, lang.Indonesian); err != nil {
		t.Fatal(err)
	}
	wantInert(t, folder, name)
}

func TestAStudyTakesInItsCamerasAndKeepsTheirReportsCurrent(t *testing.T) {
	folder, counted := t.TempDir(), filmed(t, road(t, "stop"), counter.Span{End: 100})
	counted.Folder = filepath.Join(folder, "west")
	if err := atomicfile.WriteBytes(filepath.Join(counted.Folder, Page), []byte("stale")); err != nil {
		t.Fatal(err)
	}
	results := &study.Results{Title: "Cameras alone", Cameras: []study.Camera{{Name: "west", Folder: "west", Survey: counted}}}
	if err := Study(results, folder, lang.English); err != nil {
		t.Fatal(err)
	}
	for within, want := range map[string]string{folder: "Camera west: The count at the line", counted.Folder: "<li>The count at the line"} {
		if page, _ := os.ReadFile(filepath.Join(within, Page)); !strings.Contains(string(page), want) {
			t.Errorf("the page in %s lacks %q", within, want)
		}
	}
}

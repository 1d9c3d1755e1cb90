package main

import (
	"encoding/csv"
	"maps"
	"math"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"cacah/internal/config"
	"cacah/internal/videotest"
)

// Names that a page or a spreadsheet might take for code.
const markupName, formulaName = "<script>", "=1+1"

// The stop line and the trap's entry in the sample video.
var (
	stopFrom, stopTo, pastStop = config.Point{262, 256}, config.Point{412, 256}, config.Point{336, 300}
	trapFrom, trapTo           = config.Point{292, 57}, config.Point{364, 57}
)

func TestMarkCountAndReviewInABrowser(t *testing.T) {
	folder := t.TempDir()
	videotest.Convert(t, "../../samples/north.mp4", folder, "$green.mp4", "-ss 43 -t 7")
	b := newBrowser(t)

	finish := b.visit(folder, "mark $green.mp4 -o site.yaml --lang en")
	knockAsAStranger(b, "site")
	markFromNothing(b)
	if printed := finish(); !strings.Contains(printed, "cacah count site.yaml '$green.mp4' -o out") {
		t.Errorf("mark does not say how to go on:\n%s", printed)
	}
	checkMarks(t, filepath.Join(folder, "site.yaml"))

	count := func(line string) {
		if status, stdout, stderr := runProgram(t, folder, line); status != 0 {
			t.Fatalf("cacah %s: exit status %d\n%s%s", line, status, stdout, stderr)
		}
	}
	count("count site.yaml $green.mp4 -o out --lang en")
	want := stopLineCounts(t, folder)

	finish = b.visit(folder, "review out --lang en")
	knockAsAStranger(b, "survey")
	correct(b, want)
	tallyAMinute(b)
	finish()
	checkCorrected(t, folder, want)
	count("count site.yaml -o out --lang en")
	checkCorrected(t, folder, want)
	checkNamesStayText(t, filepath.Join(folder, "out"))

	finish = b.visit(folder, "review out --lang id")
	b.wait(".card.delete")
	if text := b.text("header"); !strings.Contains(text, "Koreksi: 3") {
		t.Errorf("the reopened page, in Indonesian, says %q", text)
	}
	finish()
}

// knockAsAStranger asks the open page's server for a route in ways that are not the page's own.
func knockAsAStranger(b browser, route string) {
	origin, address := read[string](b, "location.origin"), read[string](b, "location.href")+route
	for _, k := range []struct {
		address, host, origin string
		status                int
	}{
		{address, "", origin, http.StatusOK},
		{origin + "/" + route, "", origin, http.StatusForbidden},
		{address, "example.test", "", http.StatusForbidden},
		{address, "", "http://example.test", http.StatusForbidden},
	} {
		request, _ := http.NewRequestWithContext(b.ctx, http.MethodGet, k.address, nil)
		request.Host = k.host
		request.Header.Set("Origin", k.origin)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			b.t.Fatal(err)
		}
		if response.Body.Close(); response.StatusCode != k.status {
			b.t.Errorf("%+v: status %d", k, response.StatusCode)
		}
	}
}

func markFromNothing(b browser) {
	b.click("#draw-line")
	b.drag(stopFrom, config.Point{380, 240})
	b.point(pastStop)
	b.drag(config.Point{380, 240}, stopTo)
	b.drag(stopFrom, config.Point{100, 100}) // a slip
	b.click("#undo", "#step-traps", "#draw-trap")
	b.point(trapFrom, trapTo)
	b.fill("[name=trap-length]", "44,5")

	b.click("#step-ground", "#draw-ground")
	b.point(config.Point{270, 256}, config.Point{400, 256}, config.Point{358, 57}, config.Point{296, 57})
	b.click("#step-lines", "#save") // without the rectangle's size, which the page then asks for
	b.fill("[name=width]", "6,5")
	b.fill("[name=length]", "45")
	b.wait(".grid polyline")

	b.click("#step-queues", "#draw-zone")
	b.point(stopFrom, stopTo, config.Point{357, 30}, config.Point{296, 30}, stopFrom)
	b.choose("[name=signal]", "head")
	b.drag(config.Point{429, 158}, config.Point{440, 192})
	b.click("#step-movements", "#draw-exit")
	b.point(config.Point{238, 415}, config.Point{450, 415})
	b.click("#confirm-turns", "#step-start")
	b.choose("#zone", "+08:00")
	b.choose("#start", "2026-03-02T07:00:43")

	b.click("#step-lines")
	b.fill(".item:nth-of-type(1) .name", formulaName)
	b.fill(".item:nth-of-type(2) .name", markupName)
	if text := b.text(".marks"); !strings.Contains(text, markupName) || b.has("body script") {
		b.t.Errorf("a line's name did not stay text: %q", text)
	}
	b.click("#step-trial", "#try")
	b.wait("#tried tbody tr")
	b.click("#scrub")
	b.wait(".vehicles polygon")
	b.click("#save")
	b.wait("#status.current")
}

func checkMarks(t *testing.T, path string) {
	site, err := config.LoadSite(path)
	if err != nil {
		t.Fatal(err)
	}
	near := func(a, b config.Point) bool { return math.Hypot(a[0]-b[0], a[1]-b[1]) < 1.5 }
	stop, queue := site.Lines[0], site.Queues[0]
	for what, right := range map[string]bool{
		"stop line": stop.Name == formulaName && near(stop.From, stopFrom) && near(stop.To, stopTo) && stop.Towards[1] > stop.From[1],
		"trap":      site.Traps[0] == config.Trap{Name: "main", Entry: markupName, Exit: formulaName, LengthM: 44.5} && near(site.Lines[1].To, trapTo),
		"ground":    site.Ground.Points[2].Metres == config.Point{6.5, 45},
		"queue":     queue.StopLine == formulaName && len(queue.Zone) == 4 && near(config.Point(queue.Signal.Head[2:]), config.Point{440, 192}),
		"movement":  site.Movements[0] == config.Movement{Entry: formulaName, Exit: "exit", Turn: "straight"},
		"start":     site.Start.Format("15:04:05Z07") == "07:00:43+08",
	} {
		if !right {
			t.Errorf("the %s is not as marked:\n%s", what, contentOf(t, path))
		}
	}
}

// correct changes the class of one crossing, deletes one and adds one, and does the same to counts.
func correct(b browser, counts map[string]int) {
	b.wait(".card:nth-child(3) img")
	first, second := b.text(".card:nth-child(1) .chip"), b.text(".card:nth-child(2) .chip")
	class, key := "HV", "3"
	if first == class {
		class, key = "LV", "2"
	}
	b.press(key + kb.Delete + kb.ArrowRight + kb.ArrowLeft + kb.Delete)
	b.wait(".card.delete + .card.delete")
	b.do(chromedp.KeyEvent("z", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.wait(".card:nth-child(3).chosen:not(.delete)")
	b.click("#add")
	b.wait(".stage.drawing")
	b.point(config.Point{300, 250})
	b.click("#class-UM")
	b.wait(".card.add")
	counts[first]--
	counts[class]++
	counts[second]--
	counts["UM"]++
	if !strings.Contains(b.text("#flow"), markupName) || b.has("body script") {
		b.t.Errorf("a line's name did not stay text: %q", b.text("#flow"))
	}
}

func tallyAMinute(b browser) {
	b.click("#tab-spot", "#tally")
	b.wait("#save-tally:disabled")
	b.choose("#speed", "4")
	b.press(" 1123" + kb.Backspace)
	b.click("#save-tally")
	b.wait("#accuracy:not(.stale)")
	b.click("#tab-crossings")
}

func checkCorrected(t *testing.T, folder string, want map[string]int) {
	t.Helper()
	if got := stopLineCounts(t, folder); !maps.Equal(got, want) {
		t.Errorf("counts.csv has %v, want %v", got, want)
	}
	page := contentOf(t, filepath.Join(folder, "out", "report.html"))
	for _, phrase := range []string{"1 reclassed, 1 deleted, 1 added", "a person counted 3 vehicles", "&lt;script&gt;"} {
		if !strings.Contains(page, phrase) {
			t.Errorf("report.html lacks %q", phrase)
		}
	}
}

// checkNamesStayText looks through all that a count wrote.
func checkNamesStayText(t *testing.T, out string) {
	for pattern, code := range map[string]string{"*.html": markupName, "plots/*.svg": markupName, "*.csv": "," + formulaName} {
		paths, _ := filepath.Glob(filepath.Join(out, pattern))
		if len(paths) == 0 || slices.ContainsFunc(paths, func(path string) bool { return strings.Contains(contentOf(t, path), code) }) {
			t.Errorf("%s is missing, or has %s as code: %v", pattern, code, paths)
		}
	}
	workbook, err := excelize.OpenFile(filepath.Join(out, "report.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	found := 0
	for _, sheet := range workbook.GetSheetList() {
		cells, _ := workbook.SearchSheet(sheet, formulaName)
		for _, cell := range cells {
			found++
			if formula, _ := workbook.GetCellFormula(sheet, cell); formula != "" {
				t.Errorf("%s!%s is the formula %s", sheet, cell, formula)
			}
		}
	}
	if found == 0 {
		t.Errorf("no cell of the workbook reads %s", formulaName)
	}
}

func stopLineCounts(t *testing.T, folder string) map[string]int {
	rows, err := csv.NewReader(strings.NewReader(contentOf(t, filepath.Join(folder, "out", "counts.csv")))).ReadAll()
	if err != nil || rows[1][2] != "'"+formulaName || rows[1][3] != "forward" {
		t.Fatalf("counts.csv does not begin with the stop line as text: %v, %v", rows, err)
	}
	counts := map[string]int{}
	for column := 4; column < 8; column++ {
		counts[rows[0][column]], _ = strconv.Atoi(rows[1][column])
	}
	return counts
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestPagesRefuseBadInputBeforeServing(t *testing.T) {
	folder := t.TempDir()
	if err := videotest.Film(filepath.Join(folder, "a.mp4"), 1, nil); err != nil {
		t.Fatal(err)
	}
	videotest.Convert(t, filepath.Join(folder, "a.mp4"), folder, "raw.h264", "")
	if err := os.CopyFS(folder, fstest.MapFS{"notes.yaml": {Data: []byte("title: no site")}, "study/cameras/north/run.json": {}, "study/cameras/south/run.json": {}}); err != nil {
		t.Fatal(err)
	}
	for line, said := range map[string]string{
		"mark b.mp4":               "b.mp4: there is no such file",
		"mark a.mp4 -o a.mp4":      "no name for a site file",
		"mark a.mp4 -o notes.yaml": "notes.yaml:1",
		"mark a.mp4 --lang fr":     "use en or id",
		"mark a.mp4 --port 70000":  "--port 70000",
		"mark raw.h264":            "--fps 25",
		"review .":                 "nothing has been counted here",
		"review study":             "study/cameras/north, study/cameras/south",
	} {
		if status, _, stderr := runProgram(t, folder, line+" --no-browser"); status != 2 || !strings.Contains(stderr, said) {
			t.Errorf("cacah %s: exit status %d, want 2 and %q:\n%s", line, status, said, stderr)
		}
	}
}

package config

import (
	"encoding/json"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/fault"
	"cacah/tracker"
)

const fixture = "testdata/site-v1.yaml"

func parseSite(t *testing.T, text string) Site {
	t.Helper()
	site, err := ParseSite("site.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func asJSON(t *testing.T, value any) string {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSiteIsRescaledForTheCounter(t *testing.T) {
	written := parseSite(t, content(t, fixture))
	site, err := written.Counter(640, 360)
	if err != nil {
		t.Fatal(err)
	}
	west := counter.Queue{
		Name: "west", StopLine: "stop", StandingKmh: 4, Gap: 8, FreeKmh: 40, Emp: analysis.Emp{MC: 0.4, LV: 1, HV: 1.3},
		Zone:   calibrate.Zone{{X: 237, Y: 279}, {X: 485.5, Y: 251.5}, {X: 253.5, Y: 14}, {X: 204, Y: 15}},
		Signal: counter.Signal{Cycle: 90, Green: 42, Amber: 3},
	}
	metres, _ := site.Ground.Distance(calibrate.Point{X: 267, Y: 275.5}, calibrate.Point{X: 218.5, Y: 55.5})
	got := []any{site.Start, written.FPS, site.Bin, site.Interval, site.Lines[0].Towards, math.Round(metres * 1000),
		site.Traps[0], site.Queues[0], site.Queues[1].Signal.Head, site.Movements[0]}
	want := []any{"2026-03-02T07:00:00+08:00", 12.5, 5 * time.Minute, 60, calibrate.Point{X: 384.5, Y: 297}, 45000,
		counter.Trap{Name: "main", Entry: "upstream", Exit: "stop", Length: 45}, west,
		tracker.Box{Left: 500, Top: 50, Right: 510, Bottom: 80}, counter.Movement{Entry: "stop", Exit: "café", Turn: counter.Left}}
	if asJSON(t, got) != asJSON(t, want) {
		t.Errorf("got  %s\nwant %s", asJSON(t, got), asJSON(t, want))
	}
	if _, err := written.Counter(640, 480); err == nil || !strings.Contains(err.Error(), "site.yaml:5: frame:") {
		t.Errorf("a picture of another shape gave %v", err)
	}
}

var groundPoints = regexp.MustCompile(`ground:\n(  - .*\n)+`)

func TestGroundFromTwoLines(t *testing.T) {
	text := groundPoints.ReplaceAllString(content(t, fixture), "ground: {lines: [stop, upstream], distance_m: 45, width_m: 9}\n")
	site, _ := parseSite(t, text).Counter(1920, 1080)
	width, _ := site.Ground.Distance(site.Lines[1].From, site.Lines[1].To)
	length, _ := site.Ground.Distance(site.Lines[0].To, site.Lines[1].To)
	if math.Abs(width-9) > 1e-6 || math.Abs(length-45) > 1e-6 {
		t.Errorf("the road is %v by %v m", width, length)
	}
}

func TestSiteSavedInOtherWays(t *testing.T) {
	text := content(t, fixture)
	want := asJSON(t, parseSite(t, text))
	variants := []string{want, strings.ReplaceAll(text, "  ", "\u00a0\u00a0"), strings.ReplaceAll(text, "\n", " \t\n\t\n"), "---\n" + text + "---\n"}
	for _, saved := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		encoded, _ := saved.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		variants = append(variants, encoded)
	}
	for i, variant := range variants {
		if got := asJSON(t, parseSite(t, variant)); got != want {
			t.Errorf("variant %d gave %s", i, got)
		}
	}
}

func TestSiteErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"entry: upstream", "entry: upstrem", `site.yaml:21: traps[0].entry: no line is named "upstrem"; did you mean "upstream"?`},
		{", towards: [769, 594]", "", `:12: lines[0]: the key "towards" is missing`},
		{"from: [474, 558]", "from: [474,5, 558]", "lines[0].from: 2 values are needed, not 3"},
		{"to: [971, 503]", "to: [474, 558]", ":12: lines[0]"},
		{"length_m: 45.0", "length_m: 0", "traps[0].length_m: 0 is out of range"},
		{", green_starts_s: 0", "", ":26: queues[0].signal: a typed timing needs green_starts_s"},
		{", LV: 1,", ",", `queues[0].emp: the key "LV" is missing`},
		{"  - {pixel: [565, 107], metres: [7, 45]}\n", "", ":15: ground: 3 points"},
		{"traffic: left", "traffic: kiri", ":9: traffic:"},
		{"WITA", "WIBA", ":4: time_zone:"},
		{"2026-03-02 07.00", "07:00", "has no date"},
	} {
		_, err := ParseSite("site.yaml", []byte(strings.Replace(content(t, fixture), c[0], c[1], 1)))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got: %v\nwant: %s", err, c[2])
		}
	}
}

// save edits a file that holds text, checks that it then means the edited site, and gives its new text.
func save(t *testing.T, text string, edit func(*Site)) string {
	t.Helper()
	path, site := filepath.Join(t.TempDir(), "site.yaml"), parseSite(t, text)
	write(t, path, text)
	edit(&site)
	if err := SaveSite(path, site); err != nil {
		t.Fatal(err)
	}
	if saved := parseSite(t, content(t, path)); asJSON(t, saved) != asJSON(t, site) {
		t.Errorf("the file no longer means the site:\n%s", content(t, path))
	}
	return content(t, path)
}

func TestSaveChangesOnlyWhatWasEdited(t *testing.T) {
	text := content(t, fixture)
	got := save(t, text, func(site *Site) {
		site.Lines[1].Name, site.Traps[0].Entry = "hulu", "hulu"
		site.Lines[0].From[0] = 480.5
		site.Lines = append(site.Lines, Line{"007", Point{1, 2}, Point{300, 2}, Point{5, 60}})
		site.Movements = nil
	})
	want := strings.NewReplacer("upstream", "hulu", "from: [474,", "from: [480.5,",
		"ground:", "  - {name: \"007\", from: [1, 2], to: [300, 2], towards: [5, 60]}\nground:",
		"movements:\n  - {entry: stop, exit: café, turn: left}\n", "").Replace(text)
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestSaveKeepsCommentsWithTheirEntries(t *testing.T) {
	text := strings.Replace(content(t, fixture), "version: 1\n", "", 1)
	got := save(t, text, func(site *Site) {
		slices.Reverse(site.Lines)
		site.Lines[2].To[0]++
		site.Start = time.Time{}
		site.Ground = &Ground{Lines: [2]string{"stop", "upstream"}, DistanceM: 45, WidthM: 7}
	})
	for _, want := range []string{"# Jalan Sudirman", "# The painted stop line\n  - {name: stop", "229]} # at the lamp post"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is lost from:\n%s", want, got)
		}
	}
}

func TestSaveEditsOneUseOfAnAlias(t *testing.T) {
	save(t, "lines:\n- &a {name: a, from: [0, 9], to: [9, 9], towards: [0, 0]}\n- {<<: *a, name: b}\n",
		func(site *Site) { site.Lines[0].To[0] = 20 })
}

func TestSaveMakesANewFileAndSparesABrokenOne(t *testing.T) {
	path, site := filepath.Join(t.TempDir(), "site.yaml"), parseSite(t, content(t, fixture))
	for _, name := range []string{"=1+1", "<b>: #x", "null", "“a”", "a, b"} {
		site.Lines = append(site.Lines, Line{name, Point{1, 20}, Point{300, 20}, Point{5, 60}})
	}
	if err := SaveSite(path, site); err != nil {
		t.Fatal(err)
	}
	if text := content(t, path); !strings.HasPrefix(text, "version: 1\nstart:") || asJSON(t, parseSite(t, text)) != asJSON(t, site) {
		t.Errorf("saved:\n%s", text)
	}
	write(t, path, "my: notes")
	if err := SaveSite(path, site); !fault.IsInput(err) || content(t, path) != "my: notes" {
		t.Errorf("%v, and the file holds %q", err, content(t, path))
	}
}

func TestTheManualsExampleLoads(t *testing.T) {
	_, example, _ := strings.Cut(content(t, "../../docs/site.md"), "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	if site := parseSite(t, example); len(site.Queues) != 1 {
		t.Errorf("%+v", site)
	}
}

func TestSharedSitesLoad(t *testing.T) {
	paths, _ := filepath.Glob("../../../shared/*/*/site.yaml")
	if len(paths) == 0 {
		t.Skip("../shared is absent")
	}
	for _, path := range paths {
		if _, err := LoadSite(path); err != nil {
			t.Error(err)
		}
	}
}

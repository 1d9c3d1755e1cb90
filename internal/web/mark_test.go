package web

import (
	"context"
	"encoding/json"
	"image"
	"image/jpeg"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/lang"
	"cacah/internal/survey"
	"cacah/internal/videotest"
	"cacah/tracker"
)

var motorcycle = videotest.Vehicle{Class: tracker.MC, X: 160, Speed: 80}

func startMarking(t *testing.T, language lang.Language, existing string) (c client, sitePath string) {
	folder := t.TempDir()
	job := survey.Job{Site: filepath.Join(folder, "site.yaml"), Videos: []string{folder}}
	must(t, videotest.Film(filepath.Join(folder, "20260302_070000.mp4"), 2, []videotest.Vehicle{motorcycle}))
	write(t, job.Site, existing)
	return start(t, language, func(ctx context.Context, options Options) error {
		_, err := Mark(ctx, job, 0, options)
		return err
	}), job.Site
}

type opened struct {
	Site     json.RawMessage
	Digest   string
	Conflict bool
}

func TestReopeningKeepsWhatThePageDoesNotEdit(t *testing.T) {
	const site = `# Surveyed in the rain.
interval_s: 20
lines:
  - {name: stop, from: [60, 70], to: [260, 70], towards: [160, 40]} # by the lamp post
queues:
  - name: south
    stop_line: stop
    zone: [[60, 70], [260, 70], [260, 190], [60, 190]]
    gap_m: 7.50
    emp: {MC: 0.25, LV: 1, HV: 1.2}
`
	c, path := startMarking(t, lang.English, site)
	page := ask[opened](c, "GET site", "")
	draft := strings.Replace(string(page.Site), "[60,70]", "[50,72]", 1)
	saved := ask[opened](c, "PUT site?digest="+page.Digest, draft)
	want := strings.Replace(site, "[60, 70]", "[50, 72]", 1)
	if got := contentOf(t, path); got != want {
		t.Errorf("the file is now\n%s", got)
	}

	if status, _ := c.call("PUT site?digest="+saved.Digest, `{"lines": []}`); status != 400 || contentOf(t, path) != want {
		t.Errorf("a site without lines gives status %d and\n%s", status, contentOf(t, path))
	}
	write(t, path, want+"bin_minutes: 5\n")
	if reply := ask[opened](c, "PUT site?digest="+saved.Digest, draft); !reply.Conflict || !strings.Contains(contentOf(t, path), "bin_minutes") {
		t.Errorf("an edit made meanwhile was overwritten: %+v", reply)
	}
}

type checked struct {
	Problem  remark
	Warnings []remark
	Grid     []gridLine
	Widths   []float64 `json:"widths_m"`
}

// The ground is seen from straight above, at 10 pixels to the metre.
const (
	twoLines = `{"frame": [320, 192], "lines": [{"name": "stop", "from": [100, 100], "to": [170, 100], "towards": [140, 60]},
		{"name": "far", "from": [100, 186], "to": [170, 186], "towards": [140, 60]}]`
	fromAbove = `, "ground": {"lines": ["stop", "far"], "distance_m": 8.6, "width_m": 7}`
)

func TestCheckRulesTheRoadAndExplainsMistakes(t *testing.T) {
	c, _ := startMarking(t, lang.Indonesian, "")
	sound := ask[checked](c, "POST check", twoLines+fromAbove+"}")
	if len(sound.Grid) != 10+12 || math.Abs(sound.Widths[1]-7) > 1e-6 || len(sound.Warnings) != 1 || !strings.Contains(sound.Warnings[0].Text, "tepi") {
		t.Errorf("got %+v", sound)
	}
	for _, line := range sound.Grid {
		axis := map[bool]int{false: 0, true: 1}[line.Rung]
		if want := 100 + 10*float64(line.Metres); math.Abs(line.From[axis]-want)+math.Abs(line.To[axis]-want) > 1e-4 {
			t.Errorf("%+v should lie at %v px", line, want)
		}
	}

	zone := func(corners string) string {
		return twoLines + fromAbove + `, "queues": [{"name": "q", "stop_line": "stop", "zone": ` + corners + `}]}`
	}
	ground := func(third, more string) string {
		return twoLines + `, "ground": [{"pixel": [100, 100], "metres": [0, 0]}, {"pixel": [170, 100], "metres": [7, 0]},
			{"pixel": ` + third + `, "metres": [7, 9]}` + more + `]}`
	}
	const fourth = `, {"pixel": [130, 90], "metres": [0, 9]}`
	drafts := []string{ // one for each piece of advice
		strings.Replace(twoLines, "[170, 100]", "[100, 100]", 1) + "}",
		strings.ReplaceAll(twoLines, "186", "400") + "}",
		twoLines + `, "traps": [{"name": "t", "entry": "stop", "exit": "stop"}]}`,
		strings.Replace(ground("[140, 110]", `, {"pixel": [130, 110], "metres": [0, 9]}`), `"ground"`,
			`"traps": [{"name": "t", "entry": "far", "exit": "stop"}], "ground"`, 1),
		zone("[[100, 90], [170, 90], [170, 10]]"),
		zone("[[100, 100], [170, 180], [170, 100], [100, 190]]"),
		zone("[[100, 110], [100, 120], [100, 130]]"),
		ground("[140, 90]", ""),
		ground("[120, 100]", fourth),
		ground("[110, 90]", fourth),
		twoLines + `, "movements": [{"entry": "far", "exit": "stop"}, {"entry": "far", "exit": "stop"}]}`,
	}
	for i, known := range advice {
		reply := ask[checked](c, "POST check", drafts[i])
		if reply.Problem.Text != known[2] || reply.Problem.At == "" {
			t.Errorf("%q is explained as %+v", known[0], reply.Problem)
		}
		if strings.HasPrefix(reply.Problem.At, "queues") && len(reply.Grid) == 0 {
			t.Errorf("a mistake in a zone hides the grid")
		}
	}
}

func TestFramesShowTheTimeAndPartAskedFor(t *testing.T) {
	c, _ := startMarking(t, lang.English, "")
	for _, k := range []struct {
		query string
		size  image.Point
		at    image.Point // where the motorcycle is
	}{
		{"t=1.5", image.Pt(320, 192), image.Pt(160, 83)},
		{"t=0.5&pixels=150", image.Pt(160, 96), image.Pt(80, 81)},
		{"t=0.5&x=0.25&y=0.5&w=0.5&h=9", image.Pt(160, 96), image.Pt(80, 67)},
		{"t=99&x=7&w=NaN", image.Pt(320, 192), image.Pt(160, 46)},
	} {
		_, content := c.call("GET frame?"+k.query, "")
		picture, err := jpeg.Decode(strings.NewReader(content))
		must(t, err)
		if red, green, _, _ := picture.At(k.at.X, k.at.Y).RGBA(); picture.Bounds().Size() != k.size || red < 3*green {
			t.Errorf("%s: a picture of %v with %v at %v", k.query, picture.Bounds(), picture.At(k.at.X, k.at.Y), k.at)
		}
	}
}

func TestATrialInWhichNothingCrossesSaysSo(t *testing.T) {
	c, _ := startMarking(t, lang.English, "")
	tried := ask[struct {
		Crossings json.RawMessage
		Warnings  []remark
	}](c, "POST trial", `{"lines": [{"name": "kerb", "from": [20, 100], "to": [50, 100], "towards": [30, 60]}]}`)
	if string(tried.Crossings) != "[]" || len(tried.Warnings) == 0 {
		t.Errorf("the crossings are %s, and the warnings %v", tried.Crossings, tried.Warnings)
	}
}

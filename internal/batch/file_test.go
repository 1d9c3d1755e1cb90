package batch

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"cacah/internal/config"
	"cacah/internal/fault"
)

func TestTheExampleNamesTheSample(t *testing.T) {
	f, err := load("../../configs/nightly/batch.yaml")
	must(t, err)
	found, err := f.find(f.Cameras[0], alone.Log)
	must(t, err)
	cameras, tables, err := f.needsOf(f.Studies[0])
	must(t, err)
	if len(found.finished)+len(found.growing) != 1 || len(cameras) != 1 || filepath.Base(tables[0]) != "other-arms.csv" {
		t.Errorf("it has %+v, and its study needs %v and %v", found, cameras, tables)
	}
}

func TestBatchFileOfVersion1(t *testing.T) {
	f, err := load("testdata/batch-v1.yaml")
	must(t, err)
	model, _ := filepath.Abs("testdata/batch-v1.yaml")
	want := &file{
		Output: "/srv/results", Language: "id", language: "id", Model: config.Path(model), Classes: []string{"angkot=LV"},
		Settle: 2 * time.Minute, WatchEvery: 10 * time.Minute, Attempts: 3, RetryAfter: 20 * time.Second,
		Cameras: []camera{{"north", "/srv/north.yaml", []config.Path{"/srv/a", "/srv/b"}, "ch01_*", time.Date(2026, 3, 1, 0, 0, 0, 0, time.Local)}},
		Studies: []dailyStudy{{"main", "/srv/study.yaml"}},
	}
	if !reflect.DeepEqual(f, want) {
		t.Errorf("got %+v", f)
	}
	for name, taken := range map[string]bool{"CH01_20260302070000.mp4": true, "ch02_20260302070000.mp4": false, "ch01_20260228235900.mp4": true, "ch01_20260227070000.mp4": false} {
		if f.Cameras[0].films(name, time.UTC) != taken {
			t.Errorf("%s: taken is %v", name, !taken)
		}
	}
}

func TestQueueOfVersion1(t *testing.T) {
	f := newFolder(t)
	f.put(t, "out/"+queueName, "")
	dump, err := os.ReadFile("testdata/jobs-v1.sql")
	must(t, err)
	db, err := openSQLite(f.path("out/" + queueName))
	must(t, err)
	defer db.close()
	_, err = db.Exec(string(dump))
	must(t, err)
	must(t, db.prepare(t.Context()))

	var written strings.Builder
	must(t, f.status(t, alone).WriteJSON(&written))
	var got struct {
		Version int `json:"format_version"`
		Total   map[string]int
		Days    []map[string]any
		Notes   []map[string]string
	}
	must(t, json.Unmarshal([]byte(written.String()), &got))
	if got.Version != 1 || got.Total["done"] != 5 || got.Total["failed"] != 1 || !strings.Contains(got.Notes[0]["reason"], "no index") ||
		got.Days[1]["date"] != nextDay || got.Days[1]["usable_s"] != 6.0 || got.Days[1]["partial"] != true {
		t.Errorf("the status is %s", &written)
	}

	_, err = db.Exec("UPDATE cacah_queue SET format = 2")
	must(t, err)
	if _, err := Run(t.Context(), f.batch(), alone); !fault.IsInput(err) || !strings.Contains(err.Error(), "newer cacah") {
		t.Errorf("with a later format: %v", err)
	}
}

func TestMistakesInTheFileAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		oneCamera + "version: 2":                                                "version: this cacah reads format 1",
		oneCamera + "atempts: 2":                                                `did you mean "attempts"`,
		oneCamera + "output: site.yaml":                                         ":4: output:",
		oneCamera + "model: none.onnx":                                          ":4: model:",
		oneCamera + "watch_every: 0s":                                           ":4: watch_every:",
		"cameras: [{name: ../up, site: s, video: v}]":                           "cameras[0].name: \"../up\" cannot name a folder",
		"cameras: [{name: a, site: s}]":                                         "video",
		`cameras: [{name: a, site: s, video: v, match: "["}]`:                   "cameras[0].match",
		"cameras: [{name: a, site: s, video: v}, {name: A, site: s, video: v}]": "used twice",
	} {
		f := newFolder(t)
		f.put(t, "batch.yaml", content)
		if _, err := load(f.batch()); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %q", content, err, want)
		}
	}
}

func TestOnlyPlainFilesAreFound(t *testing.T) {
	f := newFolder(t, morning[0])
	f.put(t, "batch.yaml", strings.Replace(oneCamera, "north", "Cande\u0301 (utara)", 1)) // the accent as macOS stores it
	f.put(t, "video/$RECYCLE.BIN/"+morning[1], "deleted")
	must(t, syscall.Mkfifo(f.path("video/live.ts"), 0o666))
	loaded, err := load(f.batch())
	must(t, err)
	found, err := loaded.find(loaded.Cameras[0], alone.Log)
	must(t, err)
	if got := slices.Collect(maps.Keys(found.finished)); !slices.Equal(got, []string{f.path("video/" + morning[0])}) {
		t.Errorf("found %v", got)
	}
}

func TestRecordingsAreSortedIntoDays(t *testing.T) {
	hour := func(path string) recording { return recording{path: path, outcome: outcome{Seconds: 3600.4}} }
	stamped := hour("a.mp4")
	stamped.Created = time.Date(2026, 3, 2, 20, 0, 0, 0, time.UTC)
	zoned, started := config.Site{TimeZone: "WIB"}, config.Site{Start: time.Date(2026, 1, 5, 7, 0, 0, 0, time.UTC)}
	for _, c := range []struct {
		site       config.Site
		recordings []recording
		want       map[string]int
	}{
		{zoned, []recording{hour("20260302_230000.mp4")}, map[string]int{day: 1}},
		{zoned, []recording{hour("20260302_233000.mp4")}, map[string]int{day: 1, nextDay: 1}},
		{zoned, []recording{hour("20260302_230000.mp4"), hour("20260303_000000.mp4"), hour("20260303_010000.mp4")}, map[string]int{day: 2, nextDay: 3}},
		{started, []recording{hour("20260302_070000.mp4"), stamped}, map[string]int{day: 1, undated: 1}},
		{started, []recording{stamped, hour("b.mp4")}, map[string]int{"2026-01-05": 2}},
		{zoned, []recording{stamped, hour("b.mp4")}, map[string]int{nextDay: 1, undated: 1}},
	} {
		got := map[string]int{}
		for day, recordings := range sortIntoDays(c.recordings, nil, clockOf(c.recordings, c.site)) {
			got[day] = len(recordings)
		}
		if !maps.Equal(got, c.want) {
			t.Errorf("%v gives %v, want %v", c.recordings, got, c.want)
		}
	}
	if got := (days{day: nil, nextDay: nil}).since(time.Date(2026, 3, 3, 0, 0, 0, 0, time.UTC)); !slices.Equal(got, []string{nextDay}) {
		t.Errorf("from the second day on: %v", got)
	}
}

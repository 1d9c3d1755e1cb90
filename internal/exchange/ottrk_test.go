package exchange

import (
	"bytes"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"cacah/internal/fault"
	"cacah/tracker"
)

const plainOTTRK = "testdata/plain-1.1.ottrk"

func contentOf(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func fileWith(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func otcJunction(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("../../../shared/formats/otc-junction", name)
	if _, err := os.Stat(path); err != nil {
		t.Skip("OpenTrafficCam's example files are not in ../shared")
	}
	return path
}

func boxAt(left, top, width, height float64) tracker.Box {
	return tracker.Box{Left: left, Top: top, Right: left + width, Bottom: top + height}
}

func TestOTTRKKeepsVehiclesWithTheirOwnTimes(t *testing.T) {
	got, err := ReadOTTRK(plainOTTRK)
	if err != nil {
		t.Fatal(err)
	}
	for i := range got.Frames {
		got.Frames[i].Time = math.Round(got.Frames[i].Time*1e6) / 1e6
	}
	want := &OTTRK{
		Start: time.Date(2026, 3, 2, 7, 0, 0, 0, time.UTC), Width: 800, Height: 600, FPS: 10, Run: "a#0",
		Frames: []tracker.Frame{
			{Time: 0},
			{Time: 0.1, Detections: []tracker.Detection{{Box: boxAt(100, 200, 20, 40), Score: 0.9, Class: tracker.UM, Track: 7}}},
			{Time: 0.3},
			{Time: 0.5, Detections: []tracker.Detection{
				{Box: boxAt(110, 200, 20, 40), Score: 0.4, Track: 7},
				{Box: boxAt(5, 6, 90, 50), Score: 0.7, Class: tracker.HV, Track: 9},
			}},
			{Time: 0.6},
			{Time: 0.7},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestOTTRKVariants(t *testing.T) {
	for name, c := range map[string]struct {
		edits []string
		want  tracker.Box
	}{
		"byte order mark": {[]string{`{"metadata"`, "\ufeff{\"metadata\""}, boxAt(100, 200, 20, 40)},
		"centres and dates in words": {[]string{
			`"1.3"`, `"1.0"`, "1772434800.0", `"2026-03-02 07:00:00.000000"`, "1772434800.1", `"2026-03-02 07:00:00.100000"`,
		}, boxAt(90, 180, 20, 40)},
		"shares of the picture": {[]string{
			"false", "true", `"x": 100, "y": 200, "w": 20, "h": 40`, `"x": 0.25, "y": 0.5, "w": 0.125, "h": 0.25`,
		}, boxAt(200, 300, 100, 150)},
	} {
		got, err := readOTTRK(strings.NewReader(strings.NewReplacer(c.edits...).Replace(contentOf(t, plainOTTRK))))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if frame := got.Frames[1]; frame.Time != 0.1 || frame.Detections[0].Box != c.want {
			t.Errorf("%s: got %+v, want %+v at 0.1 s", name, frame, c.want)
		}
	}
}

func TestBadOTTRKIsExplained(t *testing.T) {
	good := contentOf(t, plainOTTRK)
	edit := func(from, to string) string { return strings.Replace(good, from, to, 1) }
	for want, content := range map[string]string{
		"cut short":                      good[:len(good)/2],
		"not JSON":                       "frame,id\n",
		"bzip2":                          "BZh9 and then nonsense",
		`"data.detections" is missing`:   edit(`"detections"`, `"boxes"`),
		"box 1: the track-id is missing": edit(`"track-id"`, `"id"`),
		`box 2: "x" cannot be`:           edit("300", `"far"`),
		"box 1: the frame 0":             edit(`"frame": 2`, `"frame": 0`),
		"frame 4: its occurrence":        edit("1772434800.5", "1772434800.05"),
		"is not a time":                  edit("1772434800.5", `"noon"`),
		"limit of 3000000":               edit(`"number_of_frames": 6`, `"number_of_frames": 1e12`),
		"size of a picture":              edit("800,", "0,"),
		"more follows":                   good + good,
	} {
		path := fileWith(t, "bad.ottrk", content)
		if _, err := ReadOTTRK(path); !fault.IsInput(err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want an input error with the path and %q", err, want)
		}
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte{byte(e)}, len(p))), nil
}

func TestEndlessOTTRKIsRefused(t *testing.T) {
	for _, opening := range []string{"", "{", `{"metadata":"`, `{"data":{"detections":[`} {
		_, err := readOTTRK(io.MultiReader(strings.NewReader(opening), endless(' ')))
		if err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("after %q: got %v, want the limit", opening, err)
		}
	}
}

func movingTrack() tracker.Track {
	return tracker.Track{ID: 3, Class: tracker.MC, Samples: []tracker.Sample{
		{Time: 0.6, Box: boxAt(0, 0, 10, 20), Score: 0.5}, {Time: 1.2, Box: boxAt(30, 0, 10, 20), Score: 0.75},
	}}
}

func TestATrackGoesOnFromOneOTTRKIntoTheNext(t *testing.T) {
	start := time.Date(2026, 3, 2, 7, 0, 0, 0, time.FixedZone("WIB", 7*3600))
	var lefts []float64
	for second := range 3 {
		path := filepath.Join(t.TempDir(), "a.ottrk")
		clip := Clip{
			Name: "a.mp4", Start: start.Add(time.Duration(second) * time.Second), Offset: float64(second),
			Seconds: 1, FPS: 5, Width: 64, Height: 48, Run: "r",
		}
		if err := WriteOTTRK(path, clip, []tracker.Track{movingTrack()}); err != nil {
			t.Fatal(err)
		}
		got, err := ReadOTTRK(path)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.HasPrefix(contentOf(t, path), "BZh") || len(got.Frames) != 5 || got.Start.Hour() != 7 || got.Start.Second() != second {
			t.Errorf("file %d: got %+v, want 5 packed frames from 07:00:0%d", second, got, second)
		}
		for _, frame := range got.Frames {
			for _, d := range frame.Detections {
				if lefts = append(lefts, d.Box.Left); d.Track != 3 || d.Class != tracker.MC {
					t.Errorf("got %+v, want motorcycle 3", d)
				}
			}
		}
	}
	if want := []float64{0, 10, 20, 30}; !reflect.DeepEqual(lefts, want) {
		t.Errorf("got boxes at %v, want %v", lefts, want)
	}
}

func TestSightingsMarkTheEndsOfATrack(t *testing.T) {
	var got [][2]bool
	for _, seen := range sightings([]tracker.Track{movingTrack()}, 0, 5, 10) {
		for _, s := range seen {
			got = append(got, [2]bool{s.first, s.last})
		}
	}
	if want := [][2]bool{{true, false}, {}, {}, {false, true}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got first and last %v, want %v", got, want)
	}
}

func TestOTVisionsOwnFile(t *testing.T) {
	got, err := ReadOTTRK(otcJunction(t, "Testvideo_von_OTAnalytics_FR20_2020-02-20_13-11-00.ottrk"))
	if err != nil {
		t.Fatal(err)
	}
	if len(got.Frames) != 200 || got.Start.Format(time.DateTime) != "2020-02-20 13:11:00" {
		t.Fatalf("got %d frames from %v", len(got.Frames), got.Start)
	}
	last := got.Frames[199]
	car := last.Detections[len(last.Detections)-1]
	if last.Time != 9.95 || car.Class != tracker.LV || car.Box.IoU(boxAt(188, 188, 220, 110)) < 0.98 {
		t.Errorf("got %+v at %v s, want the dark car in the middle of the junction", car, last.Time)
	}
}

func FuzzOTTRK(f *testing.F) {
	f.Add([]byte(contentOf(f, plainOTTRK)))
	packed := filepath.Join(f.TempDir(), "a.ottrk")
	if err := WriteOTTRK(packed, Clip{Seconds: 2, FPS: 5, Width: 64, Height: 48}, []tracker.Track{movingTrack()}); err != nil {
		f.Fatal(err)
	}
	f.Add([]byte(contentOf(f, packed)))
	f.Fuzz(func(t *testing.T, content []byte) {
		tracks, err := readOTTRK(bytes.NewReader(content))
		if err != nil {
			return
		}
		before := -1.0
		for _, frame := range tracks.Frames {
			if !(frame.Time > before) || math.IsInf(frame.Time, 0) {
				t.Fatalf("a frame at %v s follows one at %v s", frame.Time, before)
			}
			before = frame.Time
			for _, d := range frame.Detections {
				if !(d.Box.Area() >= 0) || d.Track < 1 || d.Score < 0 || d.Score > 1 {
					t.Fatalf("accepted %+v", d)
				}
			}
		}
	})
}

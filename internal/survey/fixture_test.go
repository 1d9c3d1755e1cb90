package survey

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gocv.io/x/gocv"

	"cacah/counter"
	"cacah/internal/detect"
	"cacah/internal/scan"
	"cacah/internal/videotest"
	"cacah/tracker"
)

// The film that most tests convert: 24 s with 12 vehicles, which cross the trap's 45 m in 2 s, at 81 km/h.
const (
	filmSeconds = 24
	stopY       = 70
	trapKmh     = 81
	morning     = "start: 2026-03-02T07:00:00+07:00\n"
	marks       = `
lines:
  - {name: stop, from: [60, 70], to: [260, 70], towards: [160, 40]}
  - {name: upstream, from: [60, 150], to: [260, 150], towards: [160, 120]}
traps:
  - {name: main, entry: upstream, exit: stop}
`
)

var (
	film    string
	traffic = videotest.Stream(filmSeconds)
	looks   atomic.Int64 // by the detector
)

// countVariable makes the test program count its arguments and do nothing else, so that a test can kill it.
const countVariable = "SURVEY_TEST_COUNT"

func TestMain(m *testing.M) {
	loadModel = drawnVehicles
	if os.Getenv(countVariable) != "" {
		if _, err := Count(context.Background(), Job{Site: os.Args[1], Output: os.Args[2], Videos: os.Args[3:]}); err != nil {
			fmt.Println(err)
			os.Exit(1)
		}
		fmt.Println(peakKilobytes())
		return
	}
	folder, err := os.MkdirTemp("", "survey")
	if film = filepath.Join(folder, "film.mp4"); err == nil {
		err = videotest.Film(film, filmSeconds, traffic)
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	defer os.RemoveAll(folder)
	m.Run()
}

// peakKilobytes is this process's peak memory. Getrusage would count in the memory of the one that started it.
func peakKilobytes() string {
	status, _ := os.ReadFile("/proc/self/status")
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	return strings.Fields(peak)[0]
}

// drawnVehicles is a model that finds videotest's vehicles, and claims to look within 70 pixels of the lines.
func drawnVehicles(options detect.Options) (*model, error) {
	return &model{
		name: "drawn" + options.Path, id: "drawn" + options.Path, close: func() {},
		plan: func(samples []gocv.Mat, marks detect.Marks) (detect.View, error) {
			view := detect.View{Picture: image.Pt(samples[0].Cols(), samples[0].Rows())}
			for _, line := range marks.Lines {
				view.Area = view.Area.Union(image.Rectangle{line[0], line[1].Add(image.Pt(1, 1))}.Inset(-70))
			}
			view.Area = view.Area.Intersect(image.Rectangle{Max: view.Picture})
			view.Size = view.Area.Size().Mul(2)
			return view, nil
		},
		detector: func(detect.View) (scan.Detector, func()) {
			return func(picture gocv.Mat) ([]tracker.Detection, error) {
				looks.Add(1)
				return videotest.Detect(picture)
			}, func() {}
		},
	}, nil
}

func put(t *testing.T, path string, content []byte) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

func get(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func newJob(t *testing.T, site string, videos ...string) Job {
	t.Helper()
	folder := t.TempDir()
	return Job{Site: put(t, filepath.Join(folder, "site.yaml"), []byte(site)), Videos: videos, Output: filepath.Join(folder, "out")}
}

func mustCount(t *testing.T, job Job) *Survey {
	t.Helper()
	s, err := Count(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// cut copies whole seconds of the film.
func cut(t *testing.T, folder, name string, from, to int, options ...string) string {
	t.Helper()
	trim := fmt.Sprintf("-vf trim=%d:%d,setpts=PTS-STARTPTS -c:v libx264 -crf 18 -g 25 ", from, to)
	return videotest.Convert(t, film, folder, name, trim+strings.Join(options, " "))
}

// checkCrossings wants each vehicle at the stop line, in its class and within 0.1 s, and nothing else there.
func checkCrossings(t *testing.T, s *Survey, vehicles []videotest.Vehicle) {
	t.Helper()
	crossings := slices.DeleteFunc(slices.Clone(s.Result.Crossings), func(c counter.Crossing) bool { return c.Line != "stop" })
	if len(crossings) != len(vehicles) {
		t.Fatalf("%d crossings, want %d: %+v", len(crossings), len(vehicles), crossings)
	}
	for i, c := range crossings {
		if v := vehicles[i]; c.Class != v.Class || c.Direction != counter.Forward || math.Abs(c.Time-v.Passes(stopY)) > 0.1 {
			t.Errorf("%v %v at %.2f s, want %v forward at %.2f s", c.Class, c.Direction, c.Time, v.Class, v.Passes(stopY))
		}
	}
}

// checkWhole wants the result of the uncut film.
func checkWhole(t *testing.T, s *Survey) {
	t.Helper()
	checkCrossings(t, s, traffic)
	if speed := s.Result.Traps[0].Speeds[0]; speed.N != len(traffic) || math.Abs(speed.SpaceMean.Or(0)/trapKmh-1) > 0.02 {
		t.Errorf("%d timed at %v km/h, want %d at %d", speed.N, speed.SpaceMean, len(traffic), trapKmh)
	}
	checkCovered(t, s, 0.05, 0, filmSeconds)
	if s.Run.Partial {
		t.Errorf("called partial: %v", s.Run.Warnings)
	}
}

// checkCovered takes the starts and ends of the spans in turn.
func checkCovered(t *testing.T, s *Survey, tolerance float64, want ...float64) {
	t.Helper()
	var got []float64
	for _, span := range s.Result.Covered {
		got = append(got, span.Start, span.End)
	}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("covered %v, want %v", got, want)
	}
}

// checkWarnings wants exactly these codes about the footage.
func checkWarnings(t *testing.T, s *Survey, want ...string) {
	t.Helper()
	var got []string
	for _, warning := range s.Run.Warnings[:s.Run.FootageWarnings] {
		got = append(got, warning.Code)
	}
	if !slices.Equal(got, want) {
		t.Errorf("warned %v, want %v", s.Run.Warnings[:s.Run.FootageWarnings], want)
	}
}

func rows(t *testing.T, folder, name string) (found []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(string(get(t, filepath.Join(folder, name))))).ReadAll()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		found = append(found, row)
	}
	return found
}

// allCSVs is the text of every table in a folder.
func allCSVs(t *testing.T, folder string) (text string) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(folder, "*.csv"))
	for _, path := range paths {
		text += filepath.Base(path) + "\n" + string(get(t, path))
	}
	return text
}

package scan

import (
	"errors"
	"image"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"gocv.io/x/gocv"

	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/internal/videotest"
	"cacah/tracker"
)

func film(t *testing.T, seconds float64, vehicles ...videotest.Vehicle) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "film.mp4")
	if err := videotest.Film(path, seconds, vehicles); err != nil {
		t.Fatal(err)
	}
	return path
}

// scanAfter scans what follows some chunks.
func scanAfter(t *testing.T, path string, earlier []store.Chunk, detectors ...Detector) ([]store.Chunk, error) {
	t.Helper()
	recording, err := video.Probe(t.Context(), path, 0)
	if err != nil {
		t.Fatal(err)
	}
	reader, err := video.Open(t.Context(), recording, Loans(len(detectors)))
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	var notes store.Notes
	for _, chunk := range earlier {
		if notes.Progress = chunk.Progress; chunk.Scene != nil {
			notes.Scene = chunk.Scene
		}
		if err := reader.Resume(notes.Last); err != nil {
			t.Fatal(err)
		}
	}
	chunks := slices.Clone(earlier)
	task := Task{Recording: recording, Detectors: detectors, Crop: image.Rectangle{Max: recording.Size()}, Spent: &Spent{}}
	for chunk, err := range Chunks(reader, task, notes) {
		if err != nil {
			return nil, err
		}
		chunks = append(chunks, chunk)
	}
	return chunks, nil
}

func scanAll(t *testing.T, path string) []store.Chunk {
	t.Helper()
	chunks, err := scanAfter(t, path, nil, videotest.Detect)
	if err != nil {
		t.Fatal(err)
	}
	return chunks
}

func TestNeitherThreadsNorResumingChangeAnything(t *testing.T) {
	t.Parallel()
	vehicles := append(videotest.Stream(14), videotest.Vehicle{Class: tracker.MC, X: 30, Enter: 19.5, Speed: 150})
	path := film(t, 26, vehicles...)
	want := scanAll(t, path)
	if len(want) != 3 {
		t.Fatalf("%d chunks", len(want))
	}
	erratic := func(picture gocv.Mat) ([]tracker.Detection, error) {
		time.Sleep(rand.N(5 * time.Millisecond))
		return videotest.Detect(picture)
	}
	for done := range want {
		got, err := scanAfter(t, path, want[:done], slices.Repeat([]Detector{erratic}, 6-2*done)...)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("resumed after %d chunks, the result differs, %v", done, err)
		}
	}
}

func TestPaceFollowsTheVehicles(t *testing.T) {
	t.Parallel()
	rate := func(speed float64) float64 {
		var vehicles []videotest.Vehicle
		for i := range 30 {
			vehicles = append(vehicles, videotest.Vehicle{Class: tracker.MC, X: 40 + 50*float64(i%6), Enter: float64(i) * 0.7, Speed: speed})
		}
		return float64(scanAll(t, film(t, 20, vehicles...))[1].Detected) / 10
	}
	if slow, fast := rate(25), rate(200); slow < 5 || slow > 7 || fast < 12 {
		t.Errorf("%.1f detections a second of slow traffic and %.1f of fast, want about 6 and 12.5", slow, fast)
	}
}

func TestAStandingVehicleStaysKnownForFree(t *testing.T) {
	t.Parallel()
	car := videotest.Vehicle{Class: tracker.LV, X: 160, Speed: 40, Stop: [2]float64{3, 22}}
	noisy := videotest.Convert(t, film(t, 26, car), t.TempDir(), "noisy.mp4", "-vf noise=alls=5:allf=t -crf 25")
	chunks := scanAll(t, noisy)
	if standing := chunks[1]; standing.Detected > 2 || len(standing.Spells) > 0 {
		t.Errorf("%d detections in ten still seconds, and the spells %v", standing.Detected, standing.Spells)
	}
	stated := 0.2
	for _, chunk := range chunks {
		for _, frame := range chunk.Frames {
			if frame.LampsOnly || frame.Time < 1 || frame.Time > 23.5 {
				continue
			}
			if len(frame.Detections) != 1 || frame.Detections[0].Box.IoU(car.Box(frame.Time)) < 0.8 || frame.Time-stated > 1 {
				t.Fatalf("at %v s, after %v s: %+v", frame.Time, stated, frame.Detections)
			}
			stated = frame.Time
		}
	}
}

func TestADetectorsErrorEndsTheScan(t *testing.T) {
	t.Parallel()
	failing := func(gocv.Mat) ([]tracker.Detection, error) { return nil, os.ErrInvalid }
	if _, err := scanAfter(t, film(t, 3, videotest.Stream(9)...), nil, failing, failing); !errors.Is(err, os.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

func TestRealCameras(t *testing.T) {
	t.Parallel()
	for clip, moves := range map[string]bool{
		"footage/hanoi-cuanam": false, "footage/detrac-junction": false, "footage/vn-signal-a": false, "formats/moving-camera": true,
	} {
		path := filepath.Join("../../../shared", clip, "clip.mp4")
		if _, err := os.Stat(path); err != nil {
			t.Skip("the real clips are not beside the checkout")
		}
		var spells []store.Spell
		for _, chunk := range scanAll(t, path) {
			spells = append(spells, slices.DeleteFunc(chunk.Spells, func(s store.Spell) bool { return s.To-s.From < shortestSpell })...)
		}
		if moves != (len(spells) > 0) || moves && spells[0].Condition != store.Shifted {
			t.Errorf("%s has the spells %v", clip, spells)
		}
	}
}

package overlay

import (
	"image"
	"image/color"
	"path/filepath"
	"testing"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/video"
	"cacah/internal/videotest"
	"cacah/tracker"
)

func near(a, b color.RGBA) bool {
	off := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(off(a.R, b.R), off(a.G, b.G), off(a.B, b.B)) < 40
}

func TestFilmShowsMarksAndTracksInTime(t *testing.T) {
	folder := t.TempDir()
	path, annotated := filepath.Join(folder, "a.mp4"), filepath.Join(folder, "b: %d.mp4")
	if err := videotest.Film(path, 1, nil); err != nil {
		t.Fatal(err)
	}
	recording, err := video.Probe(t.Context(), path, 0)
	if err != nil {
		t.Fatal(err)
	}
	line := calibrate.Line{Name: "Jl. Ĝ", From: calibrate.Point{X: 40, Y: 160}, To: calibrate.Point{X: 280, Y: 160}}
	box := tracker.Box{Left: 200, Top: 80, Right: 240, Bottom: 120}
	film := Film{
		Parts:  []Part{{Recording: recording}, {Recording: recording, Offset: 600}},
		Result: &counter.Result{Site: counter.Site{Picture: calibrate.Size{Width: videotest.Width, Height: videotest.Height}, Lines: []calibrate.Line{line}}},
		Tracks: []tracker.Track{{ID: 1, Class: tracker.LV, Samples: []tracker.Sample{{Time: 600, Box: box}, {Time: 601, Box: box}}}},

		Progress: func(float64) {},
	}
	if err := film.Write(t.Context(), annotated); err != nil {
		t.Fatal(err)
	}
	if recording, err = video.Probe(t.Context(), annotated, 0); err != nil || recording.Duration != 2 || recording.Size() != image.Pt(1200, 720) {
		t.Fatalf("with its gap cut out, the film is %+v, %v", recording, err)
	}
	viewer, err := video.NewViewer(t.Context(), recording)
	if err != nil {
		t.Fatal(err)
	}
	defer viewer.Close()
	for time, boxed := range map[float64]bool{0.5: false, 1.5: true} {
		picture, _, err := viewer.At(time)
		if err != nil {
			t.Fatal(err)
		}
		if onLine, onBox := picture.RGBAAt(900, 600), picture.RGBAAt(900, 375); !near(onLine, lineColour) || near(onBox, classColours[tracker.LV]) != boxed {
			t.Errorf("at %v s the line is %v and the box's edge %v", time, onLine, onBox)
		}
	}
}

func TestRunningCountsNeverRunAhead(t *testing.T) {
	crossing := func(time float64) counter.Crossing {
		return counter.Crossing{Time: time, Line: "stop", Direction: counter.Reverse, Class: tracker.MC}
	}
	s := newScene(&counter.Result{Site: counter.Site{Lines: []calibrate.Line{{Name: "stop"}}}, Crossings: []counter.Crossing{crossing(1), crossing(2)}}, nil)
	for want, time := range []float64{0.9, 1, 5} {
		if s.advance(time); s.counts[heading{"stop", counter.Reverse}][tracker.MC] != want {
			t.Errorf("at %v s the counts are %v, want %d", time, s.counts, want)
		}
	}
}

package store

import (
	"errors"
	"iter"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"cacah/counter"
	"cacah/internal/fault"
	"cacah/internal/video"
	"cacah/tracker"
)

var (
	header = Header{Recording: video.Recording{Path: "/card/1.mp4", Width: 640, Height: 480, FPS: 25}, Method: "model/1"}
	boxes  = []tracker.Detection{
		{Box: tracker.Box{Left: -3.5, Top: 20.1, Right: 40, Bottom: 90.7}, Score: 0.875, Class: tracker.MC},
		{Box: tracker.Box{Left: 300, Top: 200, Right: 420.2, Bottom: 310}, Score: 1, Class: tracker.UM},
	}
	chunks = []Chunk{
		{
			Notes: Notes{Progress: Progress{Last: 0.4, Reached: 0.44, Speed: 2.5}, Detected: 1, Scene: []byte{1}, Opening: []byte{2}},
			Frames: []counter.Frame{
				{Frame: tracker.Frame{Detections: boxes}, Lamps: []counter.Lamps{{Red: 0.25}, {Green: 0.5}}},
				{Frame: tracker.Frame{Time: 0.200001}, LampsOnly: true},
				{Frame: tracker.Frame{Time: 0.4, Detections: boxes}},
			},
		},
		{
			Notes: Notes{
				Progress: Progress{Last: 86400, Reached: 86400.04, Final: true}, Detected: 1, Tracks: 7, Scene: []byte{3},
				Losses: []video.Loss{{From: 1, To: 2, Damaged: true}}, Spells: []Spell{{Blank, 3, 4}},
			},
			Frames: []counter.Frame{{Frame: tracker.Frame{Time: 86400, Detections: []tracker.Detection{{Box: boxes[0].Box, Track: 7}}}}},
		},
	}
)

func sequence(chunks []Chunk, last error) iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		for _, chunk := range chunks {
			if !yield(chunk, nil) {
				return
			}
		}
		if last != nil {
			yield(Chunk{}, last)
		}
	}
}

func checkWhole(t *testing.T, file File) {
	t.Helper()
	var got []Chunk
	for chunk, err := range file.Chunks() {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, chunk)
	}
	if !reflect.DeepEqual(got, chunks) {
		t.Fatalf("read\n%+v, want\n%+v", got, chunks)
	}
	c, err := file.Contents()
	if err != nil || !reflect.DeepEqual(c.Header, header) || !c.Final || c.Frames != 4 || c.Detected != 2 || c.FirstScene[0] != 1 || c.Scene[0] != 3 {
		t.Fatalf("the contents are %+v, %v", c, err)
	}
}

func written(t *testing.T) (File, []byte) {
	t.Helper()
	file := At(t.TempDir(), "recording")
	if err := file.Replace(header, sequence(chunks, nil)); err != nil {
		t.Fatal(err)
	}
	content, _ := os.ReadFile(string(file))
	return file, content
}

func TestVersion1StaysReadable(t *testing.T) { checkWhole(t, At("testdata", "version1")) }

func TestAFileCutOrSpoiltAnywhereGoesOn(t *testing.T) {
	file, whole := written(t)
	checkWhole(t, file)
	for at := 0; at < len(whole); at += 3 {
		spoilt := append([]byte{}, whole...)
		spoilt[at] ^= 0x10
		for _, content := range [][]byte{whole[:at], spoilt} {
			if err := os.WriteFile(string(file), content, 0o666); err != nil {
				t.Fatal(err)
			}
			contents, err := file.Contents()
			if err != nil || contents != nil && contents.Final {
				t.Fatalf("damaged at byte %d, the contents are %+v, %v", at, contents, err)
			}
			if contents == nil {
				continue
			}
			if err := file.Append(contents, sequence(chunks[contents.Detected:], nil)); err != nil {
				t.Fatal(err)
			}
			checkWhole(t, file)
		}
	}
}

func TestAFailedReplacementKeepsTheFile(t *testing.T) {
	file, _ := written(t)
	if err := file.Replace(Header{}, sequence(chunks[:1], os.ErrClosed)); !errors.Is(err, os.ErrClosed) {
		t.Fatal(err)
	}
	checkWhole(t, file)
}

func TestANewerFormatIsRefused(t *testing.T) {
	file, content := written(t)
	content[len(signature)]++
	if err := os.WriteFile(string(file), content, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := file.Contents(); !fault.IsInput(err) {
		t.Errorf("got %v", err)
	}
}

func TestIdentityFollowsContent(t *testing.T) {
	identity := func(name string, content []byte, whole bool) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, content, 0o666); err != nil {
			t.Fatal(err)
		}
		id, err := Identity(path, whole)
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	plain, edited := make([]byte, 1<<20), make([]byte, 1<<20)
	edited[sampleBytes+1] = 1
	if identity("a", plain, false) != identity("b", plain, false) {
		t.Error("a new name changes the identity")
	}
	if identity("a", plain, false) == identity("a", plain[1:], false) || identity("a", plain, true) == identity("a", edited, true) {
		t.Error("new content keeps the identity")
	}
}

func TestOneWriterAtATime(t *testing.T) {
	file, _ := written(t)
	unlock, err := file.Lock()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := file.Lock(); !errors.Is(err, ErrBusy) {
		t.Errorf("a second lock: %v", err)
	}
	unlock()
	if unlock, err = file.Lock(); err != nil {
		t.Fatal(err)
	}
	unlock()
}

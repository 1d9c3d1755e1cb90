package exchange

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/fault"
)

func motFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "boxes.txt")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// describeMOT gives each frame's time at 10 frames/s, then track, class, score and right edge of each box.
func describeMOT(path string) (string, error) {
	var frames []string
	for frame, err := range ReadMOT(path, 10) {
		if err != nil {
			return "", err
		}
		text := fmt.Sprint(frame.Time)
		for _, d := range frame.Detections {
			text += fmt.Sprintf(" %d/%v/%v/%v", d.Track, d.Class, d.Score, d.Box.Right)
		}
		frames = append(frames, text)
	}
	return strings.Join(frames, "; "), nil
}

func gzipped(text string) string {
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return zipped.String()
}

func TestReadMOT(t *testing.T) {
	const untracked, asRead = "2,-1,10,20,5.5,8,0.5,1,-1,-1\n2,-1,1,1,1,1,0.9,3\n4,-1,1,1,2,2,1,-1\n", "0; 0.1 0/MC/0.5/15.5 0/HV/0.9/2; 0.2; 0.3 0/unknown/1/3"
	for name, c := range map[string]struct{ content, want string }{
		"untracked":    {untracked, asRead},
		"gzipped":      {gzipped(untracked), asRead},
		"from Windows": {"\ufeffframe,id,left\r\n" + strings.NewReplacer("\n", "\r\n\r\n", ",", ", ").Replace(untracked), asRead},
		"by track":     {"1,5,0,0,1,1\n2,5,0,0,2,1\n1,6,0,0,3,1", "0 5/unknown/1/1 6/unknown/1/3; 0.1 5/unknown/1/2"},
		"from zero":    {"0 0 0 0 1 1 -1 2\n1 1 0 0 1 1 -1 2", "0 1/LV/1/1; 0.1 2/LV/1/1"},
	} {
		if got, err := describeMOT(motFile(t, c.content)); err != nil || got != c.want {
			t.Errorf("%s: %q, %v; want %q", name, got, err, c.want)
		}
	}
}

func TestMOTOfEveryFifthFrameHasNoEmptyOnesBetween(t *testing.T) {
	var content string
	for frame := 1; frame < 100; frame += 5 {
		content += fmt.Sprintf("%d,-1,0,0,1,1\n", frame)
	}
	if got, err := describeMOT(motFile(t, content)); err != nil || strings.Count(got, ";") != 19 {
		t.Errorf("%q, %v", got, err)
	}
}

func TestBadMOTNamesItsPlace(t *testing.T) {
	const good = "1,-1,0,0,1,1\n"
	zipped := gzipped(strings.Repeat(good, 100))
	for content, want := range map[string]string{
		"":                             "no rows",
		good + "2,-1,0,0":              "line 2: there are 4 columns",
		good + "2,-1,x,0,1,1":          `line 2: column 3, "x", is not a number`,
		good + "2,-1,NaN,0,1,1":        "line 2: column 3",
		good + "2,-1,0,0,-1,1":         "line 2: the box",
		good + "2,-1,0,0,1,1,1,7":      "line 2: the class 7",
		good + "99999999999,1,0,0,1,1": "line 2: the frame",
		strings.Repeat("1", 5000):      "line 1 is longer",
		strings.Repeat(good, 2001):     "limit of 2000 boxes",
		zipped[:len(zipped)-6]:         "cannot be read to its end",
	} {
		if _, err := describeMOT(motFile(t, content)); !fault.IsInput(err) || !strings.Contains(err.Error(), "boxes.txt: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v; want %q", content, err, want)
		}
	}
}

func TestMOTSurvivesWriting(t *testing.T) {
	source := motFile(t, "1,3,10,20,5.5,8,0.5,1\n3,3,11,20,5.5,8,0.25,-1\n3,-1,0,0,1,1,1,4\n")
	want, _ := describeMOT(source)
	for _, name := range []string{"copy.txt", "copy.txt.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if err := WriteMOT(path, 10, ReadMOT(source, 10)); err != nil {
			t.Fatal(err)
		}
		if got, err := describeMOT(path); err != nil || got != want {
			t.Errorf("%s: %q, %v; want %q", name, got, err, want)
		}
	}
}

func FuzzReadMOT(f *testing.F) {
	f.Add("1,-1,10,20,5.5,8,0.5,1,-1,-1\n3,-1,1,1,1,1")
	f.Add("frame;id\r\n2 0 1 1 1 1\n0 1 1e2 1 1 1 -1 4")
	f.Add(gzipped("1,1,0,0,1,1"))
	f.Fuzz(func(t *testing.T, content string) {
		latest := -1.0
		for frame, err := range ReadMOT(motFile(t, content), 10) {
			if err != nil && !fault.IsInput(err) || err == nil && frame.Time <= latest {
				t.Fatalf("%v s after %v s, %v", frame.Time, latest, err)
			}
			for _, d := range frame.Detections {
				if !(d.Box.Area() > 0 && d.Score >= 0 && d.Score <= 1) || d.Track < 0 {
					t.Fatalf("read %+v", d)
				}
			}
			if latest = frame.Time; latest > 1000 {
				return
			}
		}
	})
}

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/fault"
	"cacah/internal/survey"
	"cacah/tracker"
)

// countedJunction counts a minute in which a motorcycle and then a car drive down over two lines.
func countedJunction(t *testing.T) (site, out string) {
	t.Helper()
	folder := t.TempDir()
	var boxes strings.Builder
	for i := range 60 {
		fmt.Fprintf(&boxes, "%d,-1,300,%d,40,50,0.9,%d\n", 50+i+100*(i/30), 20+12*(i%30), 1+i/30)
	}
	boxes.WriteString("300,-1,0,0,20,20,0.1,1\n")
	files := map[string]string{"boxes.txt": boxes.String(), "site.yaml": `
start: 2026-03-02T07:00:00+07:00
frame: [640, 480]
fps: 5
bin_minutes: 1
lines:
  - {name: stop, from: [200, 150], to: [440, 150], towards: [320, 200]}
  - {name: south, from: [200, 350], to: [440, 350], towards: [320, 400]}
movements:
  - {entry: stop, exit: south}
`}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	site, out = filepath.Join(folder, "site.yaml"), filepath.Join(folder, "out")
	job := survey.Job{Site: site, Detections: []string{filepath.Join(folder, "boxes.txt")}, Output: out}
	if _, err := survey.Count(t.Context(), job); err != nil {
		t.Fatal(err)
	}
	return site, out
}

func TestExportedTracksCountTheSameAndAreNotOverwritten(t *testing.T) {
	site, out := countedJunction(t)
	for format, name := range map[string]string{"mot": "tracks.txt", "ottrk": "boxes.ottrk"} {
		folder := t.TempDir()
		if status := execute([]string{"export", format, out, "-o", folder}); status != 0 {
			t.Fatalf("%s: exit status %d", format, status)
		}
		again, err := survey.Count(t.Context(), survey.Job{Site: site, Detections: []string{filepath.Join(folder, name)}, Output: t.TempDir()})
		if err != nil {
			t.Fatal(err)
		}
		if c := again.Result.Crossings; len(c) != 4 || c[0].Class != tracker.MC || c[3].Class != tracker.LV {
			t.Errorf("%s: got %+v, want a motorcycle and a car over both lines", format, c)
		}
		write := map[string]exporter{"mot": exportMOT, "ottrk": exportOTTRK}[format]
		if _, err := write(t.Context(), again, folder); !fault.IsInput(err) {
			t.Errorf("%s: exporting over the survey's own input gave %v, want a refusal", format, err)
		}
	}
}

func TestExportedCounts(t *testing.T) {
	_, out := countedJunction(t)
	for _, c := range []struct{ command, file, want string }{
		{"sumo --from-edge stop=E0", "turn-counts.xml", `from="E0" to="south" count="2" MC="1" LV="1"`},
		{"otanalytics", "otanalytics-counts.csv", "07:01:00,car,stop --> south,stop,south,1,"},
	} {
		status := execute(append(strings.Fields("export "+c.command), out))
		if got, err := os.ReadFile(filepath.Join(out, "export", c.file)); status != 0 || !strings.Contains(string(got), c.want) {
			t.Errorf("%s: exit status %d, %v; %q is missing from\n%s", c.command, status, err, c.want, got)
		}
	}
}

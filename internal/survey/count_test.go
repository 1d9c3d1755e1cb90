package survey

import (
	"errors"
	"fmt"
	"image/jpeg"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/exchange"
	"cacah/internal/fault"
	"cacah/internal/video"
	"cacah/internal/videotest"
	"cacah/tracker"
)

const queueAt = `
ground: {lines: [stop, upstream], distance_m: 45, width_m: 10}
queues:
  - {name: "=1+1", stop_line: stop, zone: [[60, 70], [260, 70], [260, 180], [60, 180]], signal: %s}
`

func TestFolderKeepsItsContract(t *testing.T) {
	t.Parallel()
	job := newJob(t, morning+marks+fmt.Sprintf(queueAt, "{cycle_s: 10, green_s: 6, amber_s: 1, green_starts_s: 4}")+
		"movements: [{entry: upstream, exit: stop}]", film)
	job.Annotate = true
	s := mustCount(t, job)
	for name, columns := range map[string]string{
		"crossings.csv": "time_s,time,line,direction,class,track,x,y",
		"counts.csv":    "start,end,line,direction,MC,LV,HV,UM,coverage",
		"speeds.csv":    "start,end,trap,class,n,space_mean_kmh,time_mean_kmh",
		"queues.csv":    "queue,green_start_s,max_length_m,MC,LV,HV,UM,beyond_view",
	} {
		if !strings.HasPrefix(string(get(t, filepath.Join(s.Folder, name))), columns) {
			t.Errorf("%s does not start with %s", name, columns)
		}
	}
	for _, table := range allTables {
		if table.wanted(s) && len(rows(t, s.Folder, table.name)) == 0 { // rows also wants one cell for each column
			t.Errorf("%s is empty", table.name)
		}
	}
	if row := rows(t, s.Folder, "counts.csv")[0]; row["MC"] != "8" || row["LV"] != "4" || row["end"] != "2026-03-02T07:15:00+07:00" {
		t.Errorf("the first count is %v", row)
	}
	if name := rows(t, s.Folder, "queues.csv")[0]["queue"]; name != "'=1+1" {
		t.Errorf("the queue's name is written as %s", name)
	}
	if picture, err := jpeg.Decode(strings.NewReader(string(get(t, s.Picture())))); err != nil || picture.Bounds().Dx() != videotest.Width {
		t.Errorf("the site's picture: %v", err)
	}
	if annotated, err := video.Probe(t.Context(), filepath.Join(s.Folder, video.AnnotatedName), 0); err != nil || annotated.Duration != filmSeconds {
		t.Errorf("the annotated video lasts %v s, %v", annotated.Duration, err)
	}
	var summary strings.Builder
	if err := s.Summarise(&summary); err != nil || !strings.Contains(strings.Join(strings.Fields(summary.String()), " "), "stop forward 8 4 0 0 12") {
		t.Errorf("%v, the summary is\n%s", err, &summary)
	}
	loaded, err := Load(s.Folder)
	if err != nil || !reflect.DeepEqual(loaded.Result.Crossings, s.Result.Crossings) || loaded.Run.Timing.Detect == 0 {
		t.Errorf("loaded %+v, %v", loaded, err)
	}
	if _, err := Load(t.TempDir()); !errors.Is(err, fs.ErrNotExist) || !fault.IsInput(err) {
		t.Errorf("an empty folder: %v", err)
	}
}

func TestOnlyNewGroundOrANewModelDetectsAgain(t *testing.T) {
	const line = "lines: [{name: stop, from: [60, %d], to: [260, %[1]d], towards: [160, 0]}]"
	path := put(t, filepath.Join(t.TempDir(), "a.mp4"), get(t, film))
	job := newJob(t, fmt.Sprintf(line, 60), path)
	mustCount(t, job)
	moved := filepath.Join(t.TempDir(), "b.mp4")
	for _, step := range []struct {
		name    string
		change  func()
		detects bool
	}{
		{"a moved line", func() { put(t, job.Site, fmt.Appendf(nil, line, stopY)) }, false},
		{"another bin", func() { job.Bin = time.Minute }, false},
		{"a renamed file", func() { job.Videos, _ = []string{moved}, os.Rename(path, moved) }, false},
		{"another model", func() { job.Model = "other" }, true},
		{"marks beyond the view", func() { put(t, job.Site, []byte(marks)) }, true},
		{"no recording at hand", func() { job.Videos, job.Model, _ = nil, "", os.Remove(moved) }, false},
	} {
		before := looks.Load()
		step.change()
		s := mustCount(t, job)
		if detected := looks.Load() > before; detected != step.detects || s.Picture() == "" {
			t.Errorf("%s: detected again: %v; picture %q", step.name, detected, s.Picture())
		}
		checkCrossings(t, s, traffic)
	}
	before := allCSVs(t, job.Output)
	s, err := Recount(t.Context(), job.Output)
	if err != nil || allCSVs(t, job.Output) != before {
		t.Fatalf("a recount changed the tables, %v", err)
	}
	tracks := 0
	if err := s.Tracks(t.Context(), func(tracker.Track) { tracks++ }); err != nil || tracks != len(traffic) {
		t.Errorf("%d tracks, %v", tracks, err)
	}
}

func TestSignalHeadIsReadWithoutDetectingAgain(t *testing.T) {
	const lamp = "drawbox=280:10:12:12:t=fill:c="
	path := videotest.Convert(t, film, t.TempDir(), "a.mp4", "-vf "+lamp+"0xff5050,"+lamp+`0x00ffa0:enable=between(t\,7\,17)`)
	job := newJob(t, morning+marks+fmt.Sprintf(queueAt, "{none: true}"), path)
	mustCount(t, job)
	before := looks.Load()
	put(t, job.Site, []byte(morning+marks+fmt.Sprintf(queueAt, "{head: [278, 8, 294, 24]}")))
	phases := mustCount(t, job).Result.Queues[0].Phases
	green := slices.IndexFunc(phases, func(p counter.Phase) bool { return p.Colour == counter.Green })
	if looks.Load() != before || green < 0 || !(counter.Span{Start: 6.7, End: 7.3}).Contains(phases[green].Start) {
		t.Errorf("after %d detections, the phases are %+v", looks.Load()-before, phases)
	}
}

func TestWorkersFillTheStoreApart(t *testing.T) {
	folder := t.TempDir()
	parts := []string{cut(t, folder, "1.mp4", 0, 11), cut(t, folder, "2.mp4", 11, 24)}
	together := newJob(t, morning+marks, parts...)
	together.Workers = 1
	mustCount(t, together)

	apart := newJob(t, morning+marks)
	apart.Store, apart.Workers = t.TempDir(), 5
	for _, part := range slices.Backward(parts) {
		apart.Videos = []string{part}
		if _, err := Detect(t.Context(), apart); err != nil {
			t.Fatal(err)
		}
	}
	before := looks.Load()
	apart.Videos = parts
	if mustCount(t, apart); looks.Load() != before || allCSVs(t, apart.Output) != allCSVs(t, together.Output) {
		t.Errorf("after %d more detections, the tables are\n%s", looks.Load()-before, allCSVs(t, apart.Output))
	}
}

func TestTryCountsOnlyItsSpan(t *testing.T) {
	t.Parallel()
	draft, err := config.ParseSite("draft", []byte(marks))
	if err != nil {
		t.Fatal(err)
	}
	s, tracks, err := Try(t.Context(), draft, Job{Videos: []string{film}}, 9, 5.5)
	if err != nil || len(tracks) == 0 {
		t.Fatalf("%d tracks, %v", len(tracks), err)
	}
	checkCrossings(t, s, traffic[4:8])
	if _, _, err := Try(t.Context(), draft, Job{Videos: []string{film}}, 99, 5); !fault.IsInput(err) {
		t.Errorf("past the end: %v", err)
	}
}

func TestOtherToolsDetections(t *testing.T) {
	t.Parallel()
	job := newJob(t, morning+marks)
	for part, name := range []string{"1.txt", "2.txt.gz"} {
		path := filepath.Join(t.TempDir(), name)
		err := exchange.WriteMOT(path, 10, func(yield func(tracker.Frame, error) bool) {
			for i := range 120 {
				frame := tracker.Frame{Time: float64(i) / 10}
				for _, v := range traffic {
					if box := v.Box(frame.Time + 12*float64(part)); box.Top > 0 && box.Bottom < videotest.Height {
						frame.Detections = append(frame.Detections, tracker.Detection{Box: box, Score: 0.9, Class: v.Class})
					}
				}
				yield(frame, nil)
			}
		})
		if job.Detections = append(job.Detections, path); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := Count(t.Context(), job); !fault.IsInput(err) || !strings.Contains(err.Error(), "fps:") {
		t.Fatalf("without fps: %v", err)
	}
	put(t, job.Site, []byte(morning+"fps: 10"+marks))
	checkCrossings(t, mustCount(t, job), traffic)
	put(t, job.Site, []byte(morning+"fps: 5"+marks))
	if speed := mustCount(t, job).Result.Traps[0].Speeds[0].SpaceMean.Or(0); speed < 40 || speed > 41 {
		t.Errorf("at half the rate the speed is %v km/h, want half of %d", speed, trapKmh)
	}
}

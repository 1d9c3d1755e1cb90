package batch

import (
	"context"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"cacah/internal/survey"
)

// countTogether counts all the folder's recordings as "cacah count" would, from the batch's stored detections.
func (f folder) countTogether(t *testing.T) *survey.Survey {
	t.Helper()
	s, err := survey.Count(t.Context(), survey.Job{
		Site: f.path("site.yaml"), Videos: []string{f.path("video")}, Output: t.TempDir(), Store: f.day("detections"),
	})
	must(t, err)
	if len(s.Result.Crossings) < 3 {
		t.Fatalf("only %d crossings in the film", len(s.Result.Crossings))
	}
	return s
}

func TestOnlyChangesAreWorkedOn(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[0], "", morning[2])
	f.put(t, "video/20260227_070000.mp4", string(parts[0]))
	says(t, text(f.run(t, 0, 5)), "3 done", "2026-02-27", "there is no video")
	summary, err := os.ReadFile(f.path("out/summaries/" + time.Now().Format(time.DateOnly) + ".txt"))
	must(t, err)
	says(t, string(summary), day)
	says(t, stamps(t, f.day(day), "report.*"), "report.html", "report.xlsx")

	before := stamps(t, f.path("out"), "*")
	says(t, text(f.run(t, 0, 0)), "nothing to do")
	same(t, "after a second run", stamps(t, f.path("out"), "*"), before)

	otherDay := stamps(t, f.day("2026-02-27"), "*")
	f.put(t, "video/late/"+morning[1], string(parts[1]))
	f.run(t, 0, 2)
	same(t, "another day after a late file", stamps(t, f.day("2026-02-27"), "*"), otherDay)

	// The recorder makes room, and a file is moved.
	must(t, os.Remove(f.path("video/20260227_070000.mp4")))
	must(t, os.Rename(f.path("video/late/"+morning[1]), f.path("video/"+morning[1])))
	same(t, "the day with its late file", tables(t, f.day(day)), tables(t, f.countTogether(t).Folder))

	detections := stamps(t, f.day("detections"), "*.det")
	f.put(t, "site.yaml", site+"  - {name: half, from: [262, 256], to: [337, 256], towards: [300, 276]}\n")
	want := tables(t, f.countTogether(t).Folder)
	must(t, os.Remove(f.path("video/"+morning[0])))
	f.run(t, 0, 4)
	same(t, "the day by the changed site", tables(t, f.day(day)), want)
	says(t, tables(t, f.day("2026-02-27")), ",half,")
	same(t, "the stored detections", stamps(t, f.day("detections"), "*.det"), detections)
}

func TestTracksRunOnAcrossFilesAndMidnight(t *testing.T) {
	t.Parallel()
	f := newFolder(t, night...)
	f.run(t, 0, 5)
	var times []time.Time
	for _, date := range []string{day, nextDay} {
		s, err := survey.Load(f.day(date))
		must(t, err)
		for _, c := range s.Result.Crossings {
			at := s.Run.Start.Add(time.Duration(c.Time * float64(time.Second)))
			if times = append(times, at); at.Format(time.DateOnly) != date {
				t.Errorf("%s has a crossing at %v", date, at)
			}
		}
	}
	whole := f.countTogether(t)
	if len(times) != len(whole.Result.Crossings) {
		t.Fatalf("the days have %d crossings, and one survey %d", len(times), len(whole.Result.Crossings))
	}
	for i, c := range whole.Result.Crossings {
		if got := times[i].Sub(whole.Run.Start).Seconds(); math.Abs(got-c.Time) > 0.01 {
			t.Errorf("a crossing at %.2f s, want %.2f s", got, c.Time)
		}
	}
}

func TestBadInputCostsOnlyItself(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[0], "", morning[2])
	f.put(t, "video/"+morning[1], "no video")
	summary := f.run(t, 3, 3)
	if d := summary.Days[0]; !d.Partial || d.Seconds != 2*partSeconds || d.Vehicles["stop"] == 0 {
		t.Errorf("the day is %+v", d)
	}
	says(t, text(f.run(t, 0, 0)), "Failures of earlier runs: 1")
	says(t, text(f.status(t, alone)), "2 done, 1 failed", morning[1]+": the file")

	f.put(t, "video/"+morning[1], string(parts[1]))
	f.put(t, "batch.yaml", `
settle: 0s
cameras:
  - {name: north, site: site.yaml, video: video}
  - {name: south, site: site.yaml, video: unmounted}
  - {name: west, site: study.yaml, video: video}`)
	summary = f.run(t, 3, 2)
	says(t, text(summary), "south: the recordings cannot be listed", "west: "+f.path("study.yaml"))
	if d := summary.Days[0]; d.Partial || d.Seconds != 3*partSeconds {
		t.Errorf("with a sound copy the day is %+v", d)
	}
}

func TestAFileBeingWrittenWaits(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[0])
	f.put(t, "batch.yaml", "settle: 1h\ncameras: [{name: north, site: site.yaml, video: video}]")
	finish := func(name string) {
		must(t, os.Chtimes(f.path("video/"+name), time.Time{}, time.Now().Add(-2*time.Hour)))
	}
	finish(morning[0])
	f.put(t, "video/"+morning[1], string(parts[1][:len(parts[1])/2]))
	says(t, text(f.run(t, 0, 2)), "1 done, 1 waiting", morning[1]+": it may still be being written")

	f.put(t, "video/"+morning[1], string(parts[1]))
	finish(morning[1])
	if d := f.run(t, 0, 2).Days[0]; d.Partial || d.Seconds != 2*partSeconds {
		t.Errorf("the day is %+v", d)
	}
}

func TestWatchTakesUpWhatArrives(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.put(t, "batch.yaml", "settle: 2s\nwatch_every: 1s\ncameras: [{name: north, site: site.yaml, video: video}]")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var shown []Tally
	must(t, Watch(ctx, f.batch(), alone, func(summary *Summary) error {
		if shown = append(shown, summary.Total); len(shown) == 1 {
			f.put(t, "video/"+morning[0], string(parts[0]))
		} else {
			stop()
		}
		return nil
	}))
	if !slices.Equal(shown, []Tally{{}, {Done: 2}}) {
		t.Errorf("it showed %v", shown)
	}
}

func TestAStudyRunsForEachDayThatIsOver(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[:2]...)
	f.put(t, "video/20990302_070000.mp4", string(parts[0]))
	f.put(t, "site.yaml", site+"bin_minutes: 0.1")
	f.put(t, "batch.yaml", oneCamera+"studies: [{name: main, file: study.yaml}]")
	study := `
city_millions: 1.2
scale_part_hour: yes
cameras: [{name: north}]
segments: [{name: Main, camera: north, road_type: one_way, lanes: 2, edge: kerb, edge_m: 1, side_friction: L, width_m: `
	f.put(t, "study.yaml", study+"7}]")
	f.run(t, 0, 6)
	results := f.path("out/studies/main/" + day)
	says(t, stamps(t, results, "re*"), "results.json", "report.html")
	narrow := tables(t, results)
	f.run(t, 0, 0)

	f.put(t, "study.yaml", study+"7.5}]")
	if f.run(t, 0, 1); tables(t, results) == narrow {
		t.Error("a wider road changed nothing")
	}
	f.put(t, "batch.yaml", "cameras: [{name: south, site: site.yaml, video: out}]\nstudies: [{name: main, file: study.yaml}]")
	says(t, text(f.run(t, 2, 0)), `the batch has no camera named "north"`)
}

package survey

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/fault"
	"cacah/internal/videotest"
	"cacah/tracker"
)

const typedQueue = `
queues:
  - {name: north, stop_line: stop, zone: [[60, 70], [260, 70], [260, 150], [60, 150]],
     signal: {cycle_s: 70, green_s: 30, amber_s: 3, green_starts_s: 5}}
`

// overMidnight cuts the film in three, with midnight after 12 s, and gives a job for each of its two days.
func overMidnight(t *testing.T, site string) (before, after Job) {
	t.Helper()
	folder := t.TempDir()
	before = newJob(t, "time_zone: WIB"+site,
		cut(t, folder, "20260302_235948.mp4", 0, 11), cut(t, folder, "20260302_235959.mp4", 11, 16), cut(t, folder, "20260303_000004.mp4", 16, 24))
	midnight := time.Date(2026, 3, 3, 0, 0, 0, 0, time.FixedZone("", 7*3600))
	before.Store = filepath.Join(filepath.Dir(before.Output), "store")
	after = before
	after.Output += "-after"
	before.Period, after.Period = Period{midnight.AddDate(0, 0, -1), midnight}, Period{midnight, midnight.AddDate(0, 0, 1)}
	return before, after
}

func TestDaysShareOutTheVehiclesAtMidnight(t *testing.T) {
	t.Parallel()
	before, after := overMidnight(t, marks+typedQueue+"start: 2026-03-02T23:00:00")
	var early, late []videotest.Vehicle
	for _, v := range traffic {
		if v.Passes(stopY) < 12 {
			early = append(early, v)
		} else {
			v.Enter -= 12
			late = append(late, v)
		}
	}
	first, second := mustCount(t, before), mustCount(t, after)
	for s, vehicles := range map[*Survey][]videotest.Vehicle{first: early, second: late} {
		checkCrossings(t, s, vehicles)
		checkCovered(t, s, 0.05, 0, 12)
		checkWarnings(t, s)
		// The first of the second day entered the trap on the first.
		if timed := s.Result.Traps[0].Speeds[0].N; timed != len(vehicles) || len(s.Result.Bins) != 1 {
			t.Errorf("%d of %d timed, in %d bins", timed, len(vehicles), len(s.Result.Bins))
		}
	}
	// Greens start at 23:00:05 and every 70 s: the last of the day 25 s before midnight.
	if phase := second.Result.Queues[0].Phases[0]; phase.Colour != counter.Green || math.Abs(phase.End-5) > 0.01 {
		t.Errorf("the second day begins with %+v", phase)
	}
	err := second.Tracks(t.Context(), func(track tracker.Track) {
		if track.Start() < 0 {
			t.Errorf("a track of the second day starts at %.1f s", track.Start())
		}
	})
	want := allCSVs(t, after.Output)
	if _, failed := Recount(t.Context(), after.Output); err != nil || failed != nil || allCSVs(t, after.Output) != want {
		t.Errorf("a recount differs: %v, %v", err, failed)
	}
}

func TestAPeriodKeepsDeletedAndMovedRecordings(t *testing.T) {
	t.Parallel()
	_, job := overMidnight(t, marks)
	want := allCSVs(t, mustCount(t, job).Folder)
	moved := put(t, filepath.Join(t.TempDir(), filepath.Base(job.Videos[2])), get(t, job.Videos[2]))
	for _, path := range job.Videos {
		_ = os.Remove(path)
	}
	for _, job.Videos = range [][]string{{moved}, nil} {
		s := mustCount(t, job)
		if checkWarnings(t, s); allCSVs(t, s.Folder) != want {
			t.Errorf("from %v the tables differ", job.Videos)
		}
	}
}

func TestAPeriodIgnoresFaultsOutsideIt(t *testing.T) {
	t.Parallel()
	before, after := overMidnight(t, marks)
	before.Videos = slices.Clone(before.Videos)
	before.Videos[2] = put(t, filepath.Join(t.TempDir(), "20260303_000030.mp4"), get(t, before.Videos[2]))
	after.Videos = before.Videos
	checkWarnings(t, mustCount(t, before))
	checkWarnings(t, mustCount(t, after), "footage_gap")
}

func TestAPeriodRefusesSettingsOfOneRecording(t *testing.T) {
	t.Parallel()
	_, job := overMidnight(t, marks)
	for setting, key := range map[string]string{typedQueue: "green_starts_s", "bin_minutes: 7": "bin_minutes"} {
		put(t, job.Site, []byte(marks+setting))
		if _, err := Count(t.Context(), job); !fault.IsInput(err) || !strings.Contains(err.Error(), key) {
			t.Errorf("%s: %v", key, err)
		}
	}
}

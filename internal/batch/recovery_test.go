package batch

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"cacah/internal/store"
)

func TestKilledRunsEndLikeAnUndisturbedOne(t *testing.T) {
	t.Parallel()
	f, began := newFolder(t, morning[:2]...), time.Now()
	if p := start(t, "batch", f.batch()); p.status() != 0 {
		t.Fatal(&p.said)
	}
	want, length := tables(t, f.path("out")), time.Since(began)

	random := rand.New(rand.NewPCG(7, 9))
	for i := range 20 {
		wait := time.Duration((float64(i) + random.Float64()) / 20 * float64(length))
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			var f folder
			for status := 0; status == 0; wait = wait * 3 / 4 { // a run that was quicker than the first is no test
				f = newFolder(t, morning[:2]...)
				p := start(t, "batch", f.batch())
				select {
				case <-p.ended:
				case <-time.After(wait):
				}
				if status = p.end(syscall.SIGKILL); status > 0 {
					t.Fatal(&p.said)
				}
			}
			summary, err := Run(t.Context(), f.batch(), alone)
			must(t, err)
			must(t, summary.Err())
			same(t, "the tables", tables(t, f.path("out")), want)
			says(t, stamps(t, f.day(day), "report.*"), "report.html", "report.xlsx")
		})
	}
}

func TestASecondRunIsRefusedAndSIGTERMPutsJobsBack(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[0])
	first, await := startStuck(t, "batch", f.batch())
	await()
	if _, err := Run(t.Context(), f.batch(), alone); !errors.Is(err, store.ErrBusy) {
		t.Errorf("beside another run: %v", err)
	}
	if total := f.status(t, alone).Total; total != (Tally{Running: 1}) {
		t.Errorf("during the run: %v", total)
	}
	first.end(syscall.SIGTERM)
	if summary := f.status(t, alone); summary.Total != (Tally{Waiting: 1}) || len(summary.Notes) > 0 {
		t.Errorf("after SIGTERM:\n%s%s", text(summary), &first.said)
	}
	f.run(t, 0, 2)
}

func TestAttemptsAreLimitedAndAFullDiskSpoilsNothing(t *testing.T) {
	t.Parallel()
	f := newFolder(t, morning[0])
	f.put(t, "batch.yaml", oneCamera+"attempts: 2\nretry_after: 1s")
	if p := start(t, "batch", f.batch(), "PATH="+t.TempDir()); p.status() != 1 {
		t.Fatalf("without ffprobe: %s", &p.said)
	}
	says(t, text(f.status(t, alone)), "ffprobe is needed", "given up after attempt 2")
	f.run(t, 0, 2)

	// A limit on the size of files stands in for a full disk.
	want := tables(t, f.path("out"))
	f.put(t, "site.yaml", site+"bin_minutes: 5")
	p := startCommand(t, exec.Command("prlimit", "--fsize=6000", os.Args[0], f.batch()), []string{roleVariable + "=batch"})
	if p.status() != 1 {
		t.Errorf("on a full disk the exit status is %d", p.status())
	}
	says(t, p.said.String(), "disk is full")
	same(t, "the earlier tables", tables(t, f.path("out")), want)
	f.run(t, 0, 2)
	says(t, tables(t, f.path("out")), "07:05:00")
}

func TestBackOff(t *testing.T) {
	for attempt, want := range map[int]time.Duration{1: 10 * time.Second, 2: 30 * time.Second, 3: 90 * time.Second, 20: time.Hour} {
		if got := backOff(10*time.Second, attempt); got != want {
			t.Errorf("after attempt %d: %v, want %v", attempt, got, want)
		}
	}
}

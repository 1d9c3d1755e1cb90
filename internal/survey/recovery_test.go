package survey

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"cacah/internal/fault"
	"cacah/internal/store"
	"cacah/internal/videotest"
)

func countApart(job Job) *exec.Cmd {
	command := exec.Command(os.Args[0], append([]string{job.Site, job.Output}, job.Videos...)...)
	command.Env = append(os.Environ(), countVariable+"=1")
	return command
}

func TestKilledRunsEndLikeAnUndisturbedOne(t *testing.T) {
	t.Parallel()
	job := newJob(t, morning+marks, film)
	began := time.Now()
	want := allCSVs(t, mustCount(t, job).Folder)
	length := time.Since(began)

	random := rand.New(rand.NewPCG(7, 9))
	for range 20 {
		job.Output = filepath.Join(t.TempDir(), "out")
		command := countApart(job)
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		// Before the folder exists there is nothing to spoil.
		for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
			if _, err := os.Stat(job.Output); err == nil {
				break
			}
		}
		wait := time.Duration(random.Float64() * float64(length))
		time.Sleep(wait)
		_, _ = command.Process.Kill(), command.Wait()
		if got := allCSVs(t, mustCount(t, job).Folder); got != want {
			t.Fatalf("killed after %v, the tables are\n%s\nwant\n%s", wait, got, want)
		}
	}
}

func TestDamagedStoreIsMended(t *testing.T) {
	job := newJob(t, morning+marks, film)
	s := mustCount(t, job)
	want, path := allCSVs(t, s.Folder), string(store.At(s.storeFolder(), s.Run.Inputs[0].Identity))
	whole := get(t, path)
	spoilt := append([]byte{}, whole...)
	spoilt[len(spoilt)*2/3] ^= 1
	put(t, path, spoilt)
	if _, err := Recount(t.Context(), job.Output); !fault.IsInput(err) {
		t.Errorf("a recount without video: %v", err)
	}
	before := looks.Load()
	if mustCount(t, job); allCSVs(t, s.Folder) != want || string(get(t, path)) != string(whole) {
		t.Error("the mended store differs from the first")
	}
	if again := int(looks.Load() - before); again == 0 || again >= s.Run.Inputs[0].Detected {
		t.Errorf("%d of %d frames were detected again", again, s.Run.Inputs[0].Detected)
	}
}

func TestEarlierResultsSurvive(t *testing.T) {
	t.Parallel()
	job := newJob(t, morning+marks, film)
	want := allCSVs(t, mustCount(t, job).Folder)
	put(t, job.Site, []byte(morning+"bin_minutes: 1"+marks))

	unlock, err := store.LockFolder(job.Output)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Count(t.Context(), job); !errors.Is(err, store.ErrBusy) || allCSVs(t, job.Output) != want {
		t.Errorf("beside another run: %v", err)
	}
	unlock()

	// A limit on the size of files stands in for a disk that fills after the first few tables.
	unlimited := countApart(job)
	limited := exec.Command("prlimit", append([]string{"--fsize=6000"}, unlimited.Args...)...)
	limited.Env = unlimited.Env
	said, err := limited.CombinedOutput()
	if err == nil || !strings.Contains(string(said), "cannot be written") || allCSVs(t, job.Output) != want {
		t.Errorf("on a full disk: %v, %s", err, said)
	}
	if s, err := Load(job.Output); err != nil || s.Result.Bins[0].Seconds() != 900 {
		t.Errorf("the earlier result: %v", err)
	}
}

func TestMemoryIsFlat(t *testing.T) {
	t.Parallel()
	peak := func(repeats int) int64 {
		list := put(t, filepath.Join(t.TempDir(), "list.ffconcat"), []byte("ffconcat version 1.0\n"+strings.Repeat("file a.mp4\n", repeats)))
		put(t, filepath.Join(filepath.Dir(list), "a.mp4"), get(t, film))
		job := newJob(t, morning+marks, videotest.Convert(t, list, t.TempDir(), "long.mp4", "-c copy"))
		command := countApart(job)
		command.Env = append(command.Env, "GOMAXPROCS=2")
		said, err := command.CombinedOutput()
		kilobytes, _ := strconv.ParseInt(strings.TrimSpace(string(said)), 10, 64)
		if crossings := len(rows(t, job.Output, "crossings.csv")); err != nil || kilobytes == 0 || crossings != 2*repeats*len(traffic) {
			t.Fatalf("%d crossings, %v: %s", crossings, err, said)
		}
		return kilobytes
	}
	if short, long := peak(1), peak(10); long > short*12/10 {
		t.Errorf("ten times the video takes %d kB, against %d kB", long, short)
	}
}

func TestARecordingThatVanishesIsNotStoredAsEnded(t *testing.T) {
	t.Parallel()
	path := put(t, filepath.Join(t.TempDir(), "a.mp4"), get(t, film))
	job := newJob(t, morning+marks, path)
	job.Progress = func(p Progress) {
		if p.Done > 0 {
			_ = os.Remove(path)
		}
	}
	if _, err := Count(t.Context(), job); err == nil || !strings.Contains(err.Error(), "went missing") {
		t.Fatalf("got %v", err)
	}
	job.Progress = nil
	put(t, path, get(t, film))
	checkWhole(t, mustCount(t, job))
}

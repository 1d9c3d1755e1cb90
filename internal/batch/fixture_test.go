package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/zap"

	"cacah/internal/fault"
)

// The film is 9 s of the sample's queue moving off, at half size, in three parts.
const (
	partSeconds = 3
	site        = `
time_zone: WIB
frame: [640, 480]
lines:
  - {name: stop, from: [262, 256], to: [412, 256], towards: [336, 276]}
`
	oneCamera = `
settle: 0s
cameras: [{name: north, site: site.yaml, video: video}]
`
	day, nextDay = "2026-03-02", "2026-03-03"
)

var (
	parts   [3][]byte
	morning = []string{"20260302_070000.mp4", "20260302_070003.mp4", "20260302_070006.mp4"}
	night   = []string{"20260302_235956.mp4", "20260302_235959.mp4", "20260303_000002.mp4"}
	alone   = Options{Jobs: 1, Log: zap.NewNop()}
)

// roleVariable makes the test program a batch or a worker, so that a test can kill it.
const roleVariable = "BATCH_TEST_ROLE"

func TestMain(m *testing.M) {
	if role := os.Getenv(roleVariable); role != "" {
		err := play(role, os.Args[1])
		fmt.Println(err)
		os.Exit(fault.ExitStatus(err))
	}
	for i := range parts {
		var err error
		parts[i], err = exec.Command("ffmpeg", "-v", "error", "-ss", fmt.Sprint(115+i*partSeconds), "-t", fmt.Sprint(partSeconds),
			"-i", "../../samples/north.mp4", "-vf", "scale=320:240", "-preset", "ultrafast", "-crf", "18", "-threads", "1",
			"-f", "mp4", "-movflags", "frag_keyframe+empty_moov", "pipe:1").Output()
		if err != nil {
			fmt.Println("ffmpeg:", err)
			os.Exit(1)
		}
	}
	m.Run()
}

func play(role, argument string) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	options := Options{Jobs: 1, Log: zap.NewExample()}
	if role == "worker" {
		options.Database, lease = argument, 6*time.Second
		return Work(ctx, options)
	}
	summary, err := Run(ctx, argument, options)
	if err != nil {
		return err
	}
	return summary.Err()
}

// process is a batch or a worker in a process of its own.
type process struct {
	*exec.Cmd
	said  strings.Builder // may be read once it has ended
	ended chan struct{}
}

func start(t *testing.T, role, argument string, environment ...string) *process {
	t.Helper()
	return startCommand(t, exec.Command(os.Args[0], argument), append(environment, roleVariable+"="+role))
}

func startCommand(t *testing.T, command *exec.Cmd, environment []string) *process {
	t.Helper()
	p := &process{Cmd: command, ended: make(chan struct{})}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), environment...), &p.said, &p.said
	must(t, p.Start())
	go func() { _ = p.Wait(); close(p.ended) }()
	t.Cleanup(func() { p.end(syscall.SIGKILL) })
	return p
}

// status waits for the process to end. It is -1 if a signal ended it.
func (p *process) status() int {
	<-p.ended
	return p.ProcessState.ExitCode()
}

func (p *process) end(signal syscall.Signal) int {
	_ = p.Process.Signal(signal)
	return p.status()
}

// startStuck starts a process whose ffprobe never answers. await returns once it is in the middle of a job.
func startStuck(t *testing.T, role, argument string) (p *process, await func()) {
	t.Helper()
	tools := folder(t.TempDir())
	tools.put(t, "ffprobe", "#!/bin/sh\ntouch \"$0.called\"\nwhile kill -0 $PPID; do sleep 0.2; done\n")
	p = start(t, role, argument, "PATH="+string(tools)+":"+os.Getenv("PATH"))
	return p, func() {
		t.Helper()
		for stampOfFile(tools.path("ffprobe.called")) == "" {
			select {
			case <-p.ended:
				t.Fatalf("it took no job: %s", &p.said)
			case <-time.After(20 * time.Millisecond):
			}
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folder holds a batch file and all that it names.
type folder string

// newFolder saves the film's parts under the names given, but for empty ones.
func newFolder(t *testing.T, names ...string) folder {
	t.Helper()
	f := folder(t.TempDir())
	f.put(t, "batch.yaml", oneCamera)
	f.put(t, "site.yaml", site)
	f.put(t, "video/Thumbs.db", "clutter")
	for i, name := range names {
		if name != "" {
			f.put(t, "video/"+name, string(parts[i]))
		}
	}
	return f
}

func (f folder) path(name string) string { return filepath.Join(string(f), name) }
func (f folder) batch() string           { return f.path("batch.yaml") }
func (f folder) day(date string) string  { return f.path("out/cameras/north/" + date) }

func (f folder) put(t *testing.T, name, content string) {
	t.Helper()
	must(t, errors.Join(os.MkdirAll(filepath.Dir(f.path(name)), 0o777), os.WriteFile(f.path(name), []byte(content), 0o777)))
}

// run wants the batch to end with an exit status, after so many jobs were done.
func (f folder) run(t *testing.T, status, done int) *Summary {
	t.Helper()
	summary, err := Run(t.Context(), f.batch(), alone)
	must(t, err)
	if fault.ExitStatus(summary.Err()) != status || summary.Total.Done != done {
		t.Fatalf("ended with %v, want exit status %d and %d jobs done:\n%s", summary.Err(), status, done, text(summary))
	}
	return summary
}

func (f folder) status(t *testing.T, options Options) *Summary {
	t.Helper()
	summary, err := Status(t.Context(), f.batch(), options)
	must(t, err)
	return summary
}

func text(summary *Summary) string {
	var text strings.Builder
	_ = summary.WriteText(&text)
	return text.String()
}

// list describes each file in a folder and those within whose name matches.
func list(t *testing.T, root, pattern string, describe func(path string) string) (all string) {
	t.Helper()
	must(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if matched, _ := filepath.Match(pattern, filepath.Base(path)); matched && err == nil && !entry.IsDir() {
			all += strings.TrimPrefix(path, root) + "\n" + describe(path) + "\n"
		}
		return err
	}))
	if all == "" {
		t.Fatalf("%s holds no %s", root, pattern)
	}
	return all
}

func tables(t *testing.T, root string) string {
	t.Helper()
	return list(t, root, "*.csv", func(path string) string { content, _ := os.ReadFile(path); return string(content) })
}

func stamps(t *testing.T, root, pattern string) string {
	t.Helper()
	return list(t, root, pattern, stampOfFile)
}

func same(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Fatalf("%s:\n%s\nwant\n%s", what, got, want)
	}
}

func says(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

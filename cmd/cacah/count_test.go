package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/videotest"
)

// programVariable makes the test program act as cacah, so that each command line starts with fresh flags.
const programVariable = "CACAH_TEST_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(programVariable) != "" {
		main()
	}
	m.Run()
}

func runProgram(t *testing.T, folder, line string) (status int, stdout, stderr string) {
	t.Helper()
	program, _ := os.Executable()
	command := exec.Command(program, strings.Fields(line)...)
	var out, errs strings.Builder
	command.Dir, command.Env, command.Stdout, command.Stderr = folder, append(os.Environ(), programVariable+"=1"), &out, &errs
	if err := command.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return command.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestCountsExitStatuses(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"site.yaml":  "fps: 5\nlines: [{name: stop, from: [60, 70], to: [260, 70], towards: [160, 40]}]",
		"wide.yaml":  "lines: [{name: stop, from: [600, 700], to: [900, 700], towards: [160, 40]}]",
		"1.txt":      "1,-1,0,0,9,9\n",
		"2.txt":      "2,-1,0,0,9,9\n",
		"broken.mp4": "no video",
		"half.onnx":  "\x08\x07\x3a\xff\xff\x01",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if err := videotest.Film(filepath.Join(folder, "a.mp4"), 1, nil); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		line   string
		status int
		said   string
	}{
		{"count site.yaml a.mp4", 2, `"output" not set`},
		{"count a.mp4 site.yaml -o out", 2, "the site file comes first"},
		{"count site.yaml -o out", 2, "nothing has been counted here"},
		{"count site.yaml b.mp4 -o out", 2, "b.mp4: there is no such file"},
		{"count site.yaml broken.mp4 -o out", 2, "broken.mp4: the file"},
		{"count wide.yaml a.mp4 -o out", 2, "wide.yaml"},
		{"count site.yaml a.mp4 -o out --model half.onnx", 2, "half.onnx"},
		{"count site.yaml a.mp4 --detections 1.txt -o out", 2, "not both"},
		{"count site.yaml a.mp4 -o site.yaml", 2, "is not a folder"},
		{"count site.yaml --detections 1.txt 2.txt -o imported", 0, "from 2 files"},
		{"count site.yaml a.mp4 broken.mp4 -o partial", 3, "broken.mp4: Nothing of it was counted"},
		{"doctor", 0, "ready to count"},
		{"version", 0, "cacah "},
	} {
		if status, stdout, stderr := runProgram(t, folder, c.line); status != c.status || !strings.Contains(stdout+stderr, c.said) {
			t.Errorf("cacah %s: exit status %d, want %d and %q:\n%s%s", c.line, status, c.status, c.said, stdout, stderr)
		}
	}
	if _, err := os.Stat(filepath.Join(folder, "out")); err == nil {
		t.Error("bad input left a folder behind")
	}
}

func TestDoctorNamesWhatIsMissing(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if status, stdout, _ := runProgram(t, t.TempDir(), "doctor"); status != 1 || !strings.Contains(stdout, installFFmpeg) {
		t.Errorf("exit status %d:\n%s", status, stdout)
	}
}

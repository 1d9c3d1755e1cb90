package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestANewStudyRunsAndIsNeverReplaced(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new survey")
	path, out := filepath.Join(folder, "study.yaml"), filepath.Join(folder, "out")
	var printed strings.Builder
	root.SetOut(&printed)
	t.Cleanup(func() { root.SetOut(nil) })
	for _, c := range []struct {
		args   []string
		status int
	}{
		{[]string{"init", "Signalized", "-o", folder}, 0},
		{[]string{"init", "segment", "-o", path}, 2},
		{[]string{"init", "segmnet", "-o", filepath.Join(folder, "other.yaml")}, 2},
		{[]string{"init", "counts", "-o", folder}, 0},
		{[]string{"init", "counts", "-o", filepath.Join(folder, "counts.yaml")}, 2},
		{[]string{"init", "stream", "-o", filepath.Join(folder, "stream.yaml")}, 0},
		{[]string{"run", filepath.Join(folder, "stream.yaml"), "-o", out}, 0},
		{[]string{"run", path, "-o", out}, 0},
		{[]string{"run", filepath.Join(folder, "absent.yaml"), "-o", out}, 2},
	} {
		if status := execute(c.args); status != c.status {
			t.Errorf("%v: exit status %d, want %d", c.args, status, c.status)
		}
	}
	for _, file := range []string{"counts.xlsx", "out/results.json", "out/signalised.csv"} {
		if _, err := os.Stat(filepath.Join(folder, file)); err != nil {
			t.Error(err)
		}
	}
	if !strings.Contains(printed.String(), "Pasar: given timing, cycle 83 s") {
		t.Errorf("the summary is:\n%s", &printed)
	}
}

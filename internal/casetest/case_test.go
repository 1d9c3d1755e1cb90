package casetest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/analysis"
)

func TestEveryWrongResultFails(t *testing.T) {
	results := Results{"N.DS": 0.8, "N.D": analysis.Value{}, "LOS": "C"}
	for file, want := range map[string]string{
		`{"kind": "k", "checks": [{"at": "N", "name": "DS", "expected": 0.81, "tol": 0.02}]}`:   "",
		`{"cases": [{"op": "k", "expected": {"N.D": {"value": null}, "LOS": {"value": "C"}}}]}`: "",
		`{"kind": "k", "checks": [{"at": "N", "name": "DS", "expected": 0.81, "tol": 0.005}]}`:  "got 0.8, want 0.81",
		`{"kind": "k", "checks": [{"at": "N", "name": "DS", "expected": null}]}`:                "got 0.8, want null",
		`{"kind": "k", "checks": [{"at": "N", "name": "D", "expected": 0, "tol": 1}]}`:          "got null, want 0",
		`{"method": "k", "checks": [{"key": "LOS", "expected": "D"}]}`:                          `got "C"`,
		`{"kind": "k", "checks": [{"at": "N", "name": "DJ", "expected": null}]}`:                "unknown check",
		`{"kind": "k", "checks": [{"at": "N", "name": "DS", "printed": 0.8}]}`:                  "no expected value",
		`{"kind": "k"}`: "checks nothing",
	} {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "case.JSON"), []byte("\uFEFF"+file), 0o600); err != nil {
			t.Fatal(err)
		}
		cases, err := load(dir)
		if err != nil {
			t.Fatal(err)
		}
		failures := cases[0].verify(results)
		if (want == "") != (failures == nil) || want != "" && !strings.Contains(failures[0].Error(), want) {
			t.Errorf("%s: got %v, want %q", file, failures, want)
		}
	}
}

func TestAnEmptyFolderOfOwnCasesFails(t *testing.T) {
	t.Setenv("CACAH_CASES", t.TempDir())
	dir := Dir(t, "signalised")
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	if _, err := load(dir); err == nil {
		t.Errorf("%s passed without cases", dir)
	}
}

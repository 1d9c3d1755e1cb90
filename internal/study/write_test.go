package study

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/fault"
	"cacah/internal/store"
)

func TestResultsAreReadBack(t *testing.T) {
	for _, name := range []string{"condongcatur", "yogyakarta", "surabaya", "simatupang"} {
		folder := t.TempDir()
		if err := example(t, name).write(folder, nil); err != nil {
			t.Fatal(err)
		}
		want, _ := json.Marshal(example(t, name))
		again, err := Load(folder)
		if got, _ := json.Marshal(again); err != nil || string(got) != string(want) {
			t.Errorf("%s changes on the way: %v", name, err)
		}
	}
}

func TestResultsOfFormat1Open(t *testing.T) {
	r, err := Load("testdata/format1")
	if err != nil {
		t.Fatal(err)
	}
	near(t, "DS", outcome(t, r, "Bus lane", "Jalan Merdeka, northbound", "").DS, 0.75, 0.005)
	if _, err := Load(files{resultsFile: `{"format_version": 2}`}.save(t)); !fault.IsInput(err) {
		t.Errorf("a later format gives %v", err)
	}
}

func TestTablesKeepTextAsTextAndTheUndefinedEmpty(t *testing.T) {
	folder := files{"study.yaml": strings.Replace(street, "name: R", `name: "=1+1\e[2J"`, 1) + "    flow_pcu_h: 4000"}.save(t)
	r := runIn(t, filepath.Join(folder, "study.yaml"), folder)
	mentions(t, read(t, folder, "scenarios.csv"), "scenario,element,peak,scaled,kind,DS,ds_limit,at_limit,D,LOS,c,NQ,QL,NS,V,", "base,'=1+1", ",true,,F,,,,,,")
	if strings.Contains(summary(t, r), "\x1b") {
		t.Error("a name steers the terminal")
	}
}

func TestEveryTableIsRectangular(t *testing.T) {
	filled := map[string]bool{}
	for _, name := range []string{"condongcatur", "yogyakarta", "surabaya", "simatupang"} {
		for file, one := range example(t, name).tables() {
			for _, row := range one.rows {
				if filled[file] = true; len(row) != len(one.header) {
					t.Fatalf("%s has a row of %d cells under %d headings", file, len(row), len(one.header))
				}
			}
		}
	}
	for file := range new(Results).tables() {
		mentions(t, read(t, "../../docs/study.md"), "`"+file+"`")
	}
	if len(filled) < 15 {
		t.Errorf("the examples fill only %v", filled)
	}
}

func TestARerunLeavesNoStaleTableAndAFailedOneChangesNothing(t *testing.T) {
	folder := files{"signal.yaml": typedArms, "road.yaml": street, "bad.yaml": twoArms}.save(t)
	output := filepath.Join(folder, "out")
	runIn(t, filepath.Join(folder, "signal.yaml"), output)
	before := read(t, output, "signalised.csv") + read(t, output, resultsFile)
	if _, err := Run(t.Context(), Job{File: filepath.Join(folder, "bad.yaml"), Output: output}); err == nil ||
		read(t, output, "signalised.csv")+read(t, output, resultsFile) != before {
		t.Errorf("a failed run (%v) changed the results", err)
	}
	runIn(t, filepath.Join(folder, "road.yaml"), output)
	if _, err := os.Stat(filepath.Join(output, "signalised.csv")); err == nil {
		t.Error("the earlier study's forms are still there")
	}
}

func TestAnInputIsNeverWrittenOver(t *testing.T) {
	counts := classes + rows("", seven, 60, 100)
	folder := files{"study.yaml": street + "    counts: flows.csv", "flows.csv": counts}.save(t)
	if _, err := Run(t.Context(), Job{File: filepath.Join(folder, "study.yaml"), Output: folder}); !fault.IsInput(err) || read(t, folder, "flows.csv") != counts {
		t.Errorf("got %v", err)
	}
}

func TestTwoRunsDoNotShareAFolder(t *testing.T) {
	folder := files{"study.yaml": street}.save(t)
	unlock, err := store.LockFolder(folder)
	if err != nil {
		t.Fatal(err)
	}
	defer unlock()
	if _, err := Run(t.Context(), Job{File: filepath.Join(folder, "study.yaml"), Output: folder}); !errors.Is(err, store.ErrBusy) {
		t.Errorf("got %v", err)
	}
}

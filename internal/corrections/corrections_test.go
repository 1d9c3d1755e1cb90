package corrections

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/fault"
	"cacah/tracker"
)

var seven = time.Date(2026, time.March, 2, 7, 0, 0, 0, time.FixedZone("", 7*3600))

// filmed lays recordings of two minutes end to end.
func filmed(start time.Time, identities ...string) Timeline {
	timeline := Timeline{Start: start}
	for i, identity := range identities {
		timeline.Recordings = append(timeline.Recordings, Recording{identity, span(120*float64(i), 120*float64(i+1))})
	}
	return timeline
}

func span(start, end float64) counter.Span { return counter.Span{Start: start, End: end} }

func open(t *testing.T, folder string, timeline Timeline) *Book {
	t.Helper()
	book, err := Open(folder, timeline)
	must(t, err)
	return book
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func atStop(period counter.Span, vehicles counter.Tally) Check {
	return Check{Span: period, Line: "stop", Direction: counter.Forward, Vehicles: vehicles}
}

func TestEntriesStayWithTheirRecordings(t *testing.T) {
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/format-1")))
	original := open(t, folder, filmed(seven, "a", "b"))
	if c := original.Corrections(); len(c) != 3 || c[0].Class != tracker.HV || c[1].Action != counter.Delete || c[2].At.X != 15 {
		t.Fatalf("format 1 reads as %+v", c)
	}

	// Two earlier recordings turn up, and "a" is left out.
	moved := open(t, folder, filmed(seven.Add(-2*time.Minute), "x", "y", "b"))
	if c := moved.Corrections(); len(c) != 2 || !strings.HasPrefix(c[0].Key, "250.000_10.0") || c[1].Time != 260 || c[1].Key != "added-1" {
		t.Errorf("the corrections of b should be 120 s later, and the only ones: %+v", c)
	}
	if tally, row := moved.Checks[0].Span, moved.Checks[1].Span; tally != span(240, 300) || row != span(120, 180) {
		t.Errorf("the tally should follow its video and the sheet its clock: %v, %v", tally, row)
	}
	empty := &counter.Result{}
	if _, warnings := moved.Summarise(empty, empty); !warnings.Has("corrections_other_footage") || !warnings.Has("spot_checks_unusable") {
		t.Errorf("warnings: %v", warnings)
	}

	must(t, moved.Save())
	if back := open(t, folder, filmed(seven, "a", "b")); !reflect.DeepEqual(back.Entries, original.Entries) || !reflect.DeepEqual(back.Checks, original.Checks) {
		t.Errorf("back on the first recordings the book is\n%+v, not\n%+v", back, original)
	}
	if pruned := moved.Prune(func(e Entry) bool { return e.Action != counter.Add }); pruned != 2 || len(moved.Corrections()) != 1 {
		t.Errorf("pruning took %d, and left %+v", pruned, moved.Entries)
	}
}

func TestEntriesStayWithTheirLines(t *testing.T) {
	line := func(name string, y, towards float64) calibrate.Line {
		return calibrate.Line{Name: name, From: calibrate.Point{Y: y}, To: calibrate.Point{X: 90, Y: y}, Towards: calibrate.Point{X: 45, Y: towards}}
	}
	for want, lines := range map[string][]calibrate.Line{
		"forward_stop":  {line("twin", 30, 60), line("stop", 30, 60)},
		"forward_Utara": {line("Utara", 30, 60), line("stop", 80, 99)},
		"reverse_stop":  {line("stop", 35, 0)},
		"reverse_Utara": {line("Utara", 30, 0)},
	} {
		folder, timeline := t.TempDir(), filmed(seven, "a", "b")
		must(t, os.CopyFS(folder, os.DirFS("testdata/format-1")))
		must(t, open(t, folder, timeline).Save()) // by a count that lacks the line
		timeline.Lines = lines
		for range 2 { // as it was, and as saved with these lines
			book := open(t, folder, timeline)
			c, tally := book.Corrections(), book.Checks[0]
			if !strings.HasSuffix(c[0].Key, "30.0_"+want) || string(c[2].Direction)+"_"+c[2].Line != want || string(tally.Direction)+"_"+tally.Line != want {
				t.Errorf("want %s in %+v and %+v", want, c, tally)
			}
			must(t, book.Save())
		}
	}
}

func TestACrossingHasOneVerdict(t *testing.T) {
	book := open(t, t.TempDir(), filmed(seven, "a"))
	verdict := func(action counter.Action, class tracker.Class, time float64) error {
		return book.Set(Entry{Correction: counter.Correction{Action: action, Key: "k", Class: class, Time: time}})
	}
	must(t, verdict(Confirm, tracker.Unknown, 5))
	if book.Revision != 0 || len(book.Corrections()) != 0 {
		t.Errorf("confirming should leave the tables alone: %+v", book)
	}
	must(t, verdict(counter.Delete, tracker.Unknown, 5))
	must(t, verdict(counter.Reclass, tracker.HV, 5))
	for _, err := range []error{verdict(counter.Reclass, tracker.Unknown, 5), verdict("paint", tracker.MC, 5), verdict(counter.Add, tracker.MC, 500)} {
		if !fault.IsInput(err) {
			t.Errorf("a bad verdict gives %v", err)
		}
	}
	if c := book.Corrections(); len(c) != 1 || c[0].Class != tracker.HV {
		t.Errorf("got %+v", c)
	}
	before := book.Revision
	if book.Clear("k"); len(book.Entries) != 0 || book.Revision == before {
		t.Errorf("after withdrawing: %+v", book)
	}
}

func TestUnreadableBooksAreRefused(t *testing.T) {
	for content, said := range map[string]string{
		``:                                     "damaged",
		`{"corrections": [{"key": "k"`:         "damaged",
		`{"corrections": [{"action": "add"}]}`: "lacks its key",
		`{"spot_checks": [{"end_s": 60, "vehicles": {"MC": -1}}]}`: "a spot check",
		"{\n\n\"revision\": 1,}":                                   "corrections.json:3:",
		"{\n\"revision\": \"one\"}":                                "corrections.json:2: the file is damaged (revision cannot be this string)",
		`{"format_version": 2, "corrections": {}}`:                 "a newer cacah",
	} {
		folder := t.TempDir()
		must(t, os.WriteFile(filepath.Join(folder, FileName), []byte(content), 0o666))
		if _, err := Open(folder, Timeline{}); !fault.IsInput(err) || !strings.Contains(err.Error(), said) {
			t.Errorf("%s gives %v", content, err)
		}
	}
}

func resultWith(motorcycles ...int) *counter.Result {
	result := &counter.Result{Site: counter.Site{Lines: []calibrate.Line{{Name: "stop"}}}, Covered: []counter.Span{span(0, 150)}}
	for minute, number := range motorcycles {
		for i := range number {
			c := counter.Crossing{Time: float64(60*minute + i), Line: "stop", Direction: counter.Forward, Class: tracker.MC}
			oncoming, elsewhere := c, c
			oncoming.Direction, elsewhere.Line = counter.Reverse, "exit"
			result.Crossings = append(result.Crossings, c, oncoming, elsewhere)
		}
	}
	return result
}

func TestErrorsOfDifferentMinutesDoNotCancel(t *testing.T) {
	book := open(t, t.TempDir(), filmed(seven, "a", "b"))
	must(t, book.AddCheck(atStop(span(30, 90), counter.Tally{MC: 99}))) // replaced by the next
	must(t, book.AddCheck(atStop(span(60, 120), counter.Tally{MC: 30})))
	must(t, book.AddCheck(atStop(span(0, 60), counter.Tally{MC: 20, LV: 2})))
	must(t, book.AddCheck(atStop(span(120, 180), counter.Tally{MC: 9}))) // half filmed
	summary, warnings := book.Summarise(resultWith(22, 28), resultWith(25, 20))
	spot := summary.SpotCheck
	if spot.Periods != 2 || spot.Seconds != 120 || spot.Details[0].Start != 0 || !warnings.Has("spot_checks_unusable") {
		t.Fatalf("got %+v, %v", spot, warnings)
	}
	undefined := -9.0
	for i, want := range [][3]float64{
		{0, 1 - 4.0/50, 1 - 15.0/50}, {-1, 0, 0}, {undefined, undefined, undefined}, {undefined, undefined, undefined},
		{-2.0 / 52, 1 - 2.0/52, 1 - 13.0/52},
	} {
		a := spot.Classes[i]
		for n, got := range []float64{a.Error.Or(undefined), a.Accuracy.Or(undefined), a.MachineAccuracy.Or(undefined)} {
			if math.Abs(got-want[n]) > 1e-12 {
				t.Errorf("%+v: want error, accuracy and machine's accuracy %v", a, want)
			}
		}
	}
}

func TestDrawGivesEachWholeMinuteOnce(t *testing.T) {
	book := open(t, t.TempDir(), filmed(seven, "a", "b"))
	if check, _ := book.Draw([]counter.Span{span(0, 5), span(10, 30)}, "stop", counter.Forward); check.Span != span(10, 30) {
		t.Errorf("a short survey gives %v", check.Span)
	}
	covered, first, starts := []counter.Span{span(0, 130), span(135, 150), span(170, 240)}, map[float64]bool{}, map[float64]bool{}
	for range 200 {
		check, _ := book.Draw(covered, "stop", counter.Forward)
		first[check.Start] = true
	}
	for range 5 {
		if check, found := book.Draw(covered, "stop", counter.Forward); found {
			must(t, book.AddCheck(check))
			starts[check.Start] = true
		}
	}
	if want := (map[float64]bool{0: true, 60: true, 170: true}); !reflect.DeepEqual(starts, want) || !reflect.DeepEqual(first, want) || book.Revision != 3 {
		t.Errorf("drawn first: %v; drawn in all: %v", first, starts)
	}
}

func TestReadSheet(t *testing.T) {
	book, path := open(t, t.TempDir(), filmed(seven, "a", "b")), filepath.Join(t.TempDir(), "upload")
	read := func(content string) ([]Series, error) {
		must(t, os.WriteFile(path, []byte(content), 0o666))
		series, _, err := book.ReadSheet(path, "hand.csv", []counter.Span{span(0, 150)})
		return series, err
	}
	for _, date := range []string{"", "2026-03-02", "02/03/2026", "03/02/2026"} {
		sheet := "tanggal;waktu;lengan;gerakan;SM;KR;KB;KTB\n" + strings.ReplaceAll(
			"@;07.01-07.02;U;LRS;20;8;1;0\n@;07.01-07.02;U;BKi;5;1;0;1\n@;07.02-07.03;U;LRS;9;9;9;9\n@;07.01-07.02;T;LRS;1;1;1;1\n", "@", date)
		series, err := read(sheet)
		must(t, err)
		north := series[0]
		if len(series) != 2 || north.Intervals != 2 || len(north.Checks) != 1 || north.Checks[0].Span != span(60, 120) ||
			north.Checks[0].Vehicles != (counter.Tally{MC: 25, LV: 9, HV: 1, UM: 1}) || north.Checks[0].Sheet != "hand.csv" {
			t.Errorf("dated %q: %+v", date, series)
		}
	}
	for _, turning := range []string{"", "07.01-07.02;BKi;;\n"} {
		series, err := read("waktu;gerakan;SM;KR\n07.00-07.01;LRS;20;8\n07.00-07.01;BKi;5;1\n07.01-07.02;LRS;20;8\n" + turning)
		if must(t, err); len(series[0].Checks) != 1 || series[0].Checks[0].Vehicles.MC != 25 {
			t.Errorf("with the left turn of the second minute as %q: %+v", turning, series)
		}
	}
	if _, err := read("no;table\n1;2\n"); !fault.IsInput(err) || !strings.HasPrefix(err.Error(), "hand.csv") {
		t.Errorf("a file without counts gives %v", err)
	}
}

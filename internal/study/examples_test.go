package study

import (
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"cacah/analysis/compare"
	"cacah/analysis/scenario"
	"cacah/analysis/stream"
)

const base = scenario.BaseName

// examples keeps the results of each example, so that it runs once.
var examples = map[string]*Results{}

func example(t *testing.T, name string) *Results {
	t.Helper()
	if examples[name] == nil {
		examples[name] = runIn(t, filepath.Join("../../configs", name, "study.yaml"), t.TempDir())
	}
	mentions(t, examples[name].Notes, "Where we differ")
	return examples[name]
}

// exampleFiles is an example's folder, to be changed.
func exampleFiles(t *testing.T, name string) files {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("../../configs", name, "*"))
	all := files{}
	for _, path := range paths {
		all[filepath.Base(path)] = read(t, path)
	}
	return all
}

func TestYogyakartaGivesThePublishedK(t *testing.T) {
	r := example(t, "yogyakarta")
	c := r.Comparisons[0]
	if c.Arm != "W" || c.Per != perPeriod || c.Measures[0].Measure != compare.QueueFlowPerCycle || c.Measures[0].N != 18 {
		t.Fatalf("compared %+v", c)
	}
	near(t, "mean NQ at k = 600", c.Measures[0].MeanModel, 43.64, 0.01)
	near(t, "k", c.Scan.ByMean, 654, 0)
	near(t, "chi-square at that k", c.Scan.Fitted.ChiSquare.X2, 9.92, 0.005)
	curve := c.Scan.Fitted.Quadratic
	near(t, "a", curve.A, 30.170, 0.001)
	near(t, "b", curve.B, -0.1901, 0.0001)
	near(t, "c", curve.C, 0.00782, 0.00001)
	mentions(t, summary(t, r), "Fitted k = 654", "30.170 - 0.1901 x + 0.0078 x²")
	if len(r.Advice) != 3 {
		t.Errorf("there is advice for %d peaks, want one for each of the 3 periods", len(r.Advice))
	}
}

func TestYogyakartaAsItsCommentsVaryIt(t *testing.T) {
	f := exampleFiles(t, "yogyakarta")
	f["study.yaml"] = regexp.MustCompile(`(?s)    by_period:.*?\n\n`).ReplaceAllString(f["study.yaml"], "\n")
	near(t, "k without the overrides", f.run(t).Comparisons[0].Scan.ByMean, 653, 0)

	street := regexp.MustCompile(`#(   signal: .*)`).FindStringSubmatch(f["study.yaml"])[1]
	f["study.yaml"] = regexp.MustCompile(`(?s)    signal:\n.*?flt_with_ltor: yes`).ReplaceAllString(f["study.yaml"], " "+street)
	near(t, "k with the street's timing", f.run(t).Comparisons[0].Scan.ByMean, 630, 0)

	f["study.yaml"] = strings.Replace(f["study.yaml"], "k_to: 800", "k_to: 800\n  set_aside: [2003-04-09]", 1)
	if scan := f.run(t).Comparisons[0].Scan; scan.Fitted.N != 15 || scan.HeldOut.N != 3 {
		t.Errorf("fitted to %d and judged on %d, want 15 and 3", scan.Fitted.N, scan.HeldOut.N)
	}
}

func TestCondongcaturRoundaboutMissesItsLimit(t *testing.T) {
	r := example(t, "condongcatur")
	if peak := r.Peak("Condongcatur", "morning"); peak.Span != (Span{"2011-04-18", "06:45", "07:45"}) {
		t.Errorf("the peak is %v", peak.Span)
	}
	ring := outcome(t, r, "Roundabout", "Condongcatur", "morning").Detail.Roundabout
	for i, want := range []float64{0.7454, 0.6822, 0.8559, 0.7084} {
		near(t, ring.Sections[i].Name, ring.Sections[i].DS, want, 0.0001)
	}
	near(t, "delay", ring.DR, 13.286, 0.001)
	later := outcome(t, r, "Roundabout 2016", "Condongcatur", "morning").Element.Roundabout.Arms[0].Flow.ST
	near(t, "LV at its compound rate", later.LV, 239*math.Pow(594.0/475, 5.0/6), 1e-9)
	near(t, "MC at the typed rate", later.MC, 2464.94, 0.01)
	if len(r.Roundabouts) != 6 || r.Roundabouts[0].Sized.DSR > 0.75 || r.Roundabouts[0].Rotary.DS == 0 {
		t.Errorf("beside the roundabout: %+v", r.Roundabouts)
	}
}

func TestSurabayaClimbsThePublishedLadder(t *testing.T) {
	r := example(t, "surabaya")
	for variant, want := range map[string]float64{base: 1.1285, "Tram": 1.3901, "Three-in-one": 1.2545, "Diversion": 0.7527} {
		near(t, variant, outcome(t, r, variant, "Veteran 2", "midday").DS, want, 0.0001)
	}
	near(t, "the side street", outcome(t, r, "Diversion", "Kepanjen", "midday").DS, 0.491, 0.001)
	near(t, "today's cycle", outcome(t, r, base, "Veteran-Kebonrojo", "morning").Cycle, 37, 0)
	near(t, "the signal with the tram", outcome(t, r, "Tram", "Veteran-Kebonrojo", "midday").DS, 0.8893, 0.0001)
	if last := r.Scenarios[len(r.Scenarios)-1]; !last.WithinLimit {
		t.Errorf("%s is not within the limit", last.Name)
	}
}

func TestSerangNeedsWidening(t *testing.T) {
	r := example(t, "serang")
	for variant, want := range map[string][2]float64{base: {0.888, 68.59}, "Amber of 5 s": {0.896, 92.10}, "Widening": {0.736, 33.23}} {
		o := outcome(t, r, variant, "As published", "")
		near(t, variant+": DS", o.DS, want[0], 0.0005)
		near(t, variant+": delay", o.Delay, want[1], 0.005)
	}
	near(t, "IFR of the counts", outcome(t, r, base, "As counted", "afternoon").Detail.Signalised.IFR, 1.1094, 0.0001)
	if kind := outcome(t, r, "Three phases", "As counted", "morning").Detail.Signalised.Approaches[0].Type; kind != "O" {
		t.Errorf("a merged phase is of type %s", kind)
	}
	for _, o := range r.Scenarios[len(r.Scenarios)-1].Outcomes {
		if o.AtLimit || o.Warnings.Has("exit_limited") {
			t.Errorf("the least widening leaves %s at DS %v, with %v", placeOf(o), o.DS, o.Warnings)
		}
	}
	for _, advice := range r.Advice {
		if advice.Widened == nil || advice.Widened.Result.DS.Or(1) >= 0.85 {
			t.Errorf("%s %s is not relieved", advice.Element, advice.Peak)
		}
	}
}

func TestSimatupangFits(t *testing.T) {
	r := example(t, "simatupang")
	want := map[stream.Model]float64{stream.Greenshields: 9985, stream.Greenberg: 5896, stream.Underwood: 6404}
	for _, fit := range r.Streams[0].Fits {
		near(t, string(fit.Model), fit.Capacity, want[fit.Model], 0.5)
	}
	near(t, "the highest flow", r.Streams[0].HighestFlow, 4232, 0.5)
	near(t, "the highest flow by the manual's emp", r.Streams[1].HighestFlow, 3304, 0.5)
	if r.Streams[0].Best != stream.Greenberg || len(r.Streams) != 3 {
		t.Errorf("%d streams, and the best model is %s", len(r.Streams), r.Streams[0].Best)
	}
}

func TestEveryTemplateRuns(t *testing.T) {
	for _, kind := range Kinds() {
		t.Run(kind, func(t *testing.T) {
			template, err := Template(kind)
			if err != nil {
				t.Fatal(err)
			}
			name, table := ExampleTable(kind)
			f := files{"study.yaml": string(template), name: string(table)}
			if kind == "video" { // it needs a recording, so only its keys and geometry are tried
				if _, err := load(filepath.Join(f.save(t), "study.yaml")); err != nil {
					t.Fatal(err)
				}
				return
			}
			r := f.run(t)
			if len(r.Streams) == 0 && string(r.base()[0].Kind) != kind {
				t.Errorf("it analyses a %s", r.base()[0].Kind)
			}
		})
	}
}

func TestAStudySavedOnWindowsGivesTheSameResults(t *testing.T) {
	f := exampleFiles(t, "condongcatur")
	want := summary(t, example(t, "condongcatur"))
	text := strings.NewReplacer("\n", "\r\n", "counts: counts.csv", `Counts: .\counts.csv`, "commercial", "COM", "3.5346 ", "3,5346 ").Replace(f["study.yaml"])
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	f["counts.csv"] = strings.NewReplacer(",N,", ";Utara;", ",E,", ";T;", ",W,", ";barat;", ",", ";").Replace(f["counts.csv"])
	for name, saved := range map[string]string{"UTF-8 with a mark": "\ufeff" + text, "UTF-16": string(wide)} {
		if f["study.yaml"] = saved; summary(t, f.run(t)) != want {
			t.Errorf("%s gives other results", name)
		}
	}
}

func TestTheFirstExampleOfTheDocsRuns(t *testing.T) {
	first := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindStringSubmatch(read(t, "../../docs/study.md"))[1]
	r := files{"study.yaml": first, "counts.csv": read(t, "../../configs/serang/counts.csv")}.run(t)
	if len(r.Scenarios) < 2 || len(r.base()) != 3 {
		t.Errorf("got:\n%s", summary(t, r))
	}
}

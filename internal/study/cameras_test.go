package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/tracker"
)

const fork = `start: 2026-03-02T06:55:00+07:00
fps: 2
lines:
  - {name: stop, from: [200, 400], to: [440, 400], towards: [320, 300]}
  - {name: ahead, from: [200, 150], to: [440, 150], towards: [320, 100]}
  - {name: side, from: [150, 200], to: [150, 380], towards: [100, 300]}
movements:
  - {entry: stop, exit: ahead, turn: straight}
  - {entry: stop, exit: side, turn: left}
`

// forkTraffic is 70 minutes of tracks: a car straight on every minute, and a motorcycle to the left every other.
// The five minutes before 07:00 are four times as busy.
func forkTraffic() string {
	var text strings.Builder
	id := 0
	drive := func(second, class int, left bool) {
		id++
		for step := range 20 {
			x, y := 320, 470-20*step
			if left && y < 290 {
				x, y = 320-(290-y), 290
			}
			fmt.Fprintf(&text, "%d,%d,%d,%d,40,40,0.9,%d\n", 2*second+step+1, id, x-20, y-40, class)
		}
	}
	for second := 0; second < 70*60; second += 15 {
		if second%60 == 0 || second < 5*60 {
			drive(second, 2, false)
		} else if second%120 == 30 {
			drive(second, 1, true)
		}
	}
	return text.String()
}

func forkSurvey() files {
	return files{
		"site.yaml": fork, "tracks.txt": forkTraffic(),
		"east.csv": classes + rows("", seven-15, 15, 10, 10, 10, 10, 10, 10),
		"study.yaml": strings.NewReplacer("name: N,", "name: N, camera: ../north,", "name: E,", "name: E, counts: east.csv,").Replace(twoArms) +
			"cameras: [{name: ../north, site: site.yaml, detections: tracks.txt}]",
	}
}

func TestACameraFeedsItsTurnsAndKeepsPartialBinsOut(t *testing.T) {
	r := forkSurvey().run(t)
	peak := r.Peak("J", "morning")
	if want := (analysis.Turns{LT: analysis.Flow{MC: 30}, ST: analysis.Flow{LV: 60}}); peak.From != "07:00" || peak.Flows[0].Vehicles != want {
		t.Errorf("the peak is %+v", peak)
	}
	near(t, "pLT on SIG-II", outcome(t, r, base, "J", "morning").Detail.Signalised.Approaches[0].PLT, 6.0/66, 1e-9)
	if intervals := r.Elements[0].Intervals; intervals[0].Whole || intervals[0].Peak || !intervals[1].Peak {
		t.Errorf("the intervals are %+v", intervals)
	}
	if folder := r.Cameras[0].Folder; folder != "cameras/___north" {
		t.Errorf("the camera's results are in %s", folder)
	}
}

func TestRightHandTrafficIsMirrored(t *testing.T) {
	f := forkSurvey()
	f["site.yaml"] += "traffic: right"
	near(t, "right turns", f.run(t).Peak("J", "morning").Flows[0].Vehicles.RT.MC, 30, 0)
}

func TestACameraWithoutAClockIsNotJoinedToATable(t *testing.T) {
	f := forkSurvey()
	_, f["site.yaml"], _ = strings.Cut(fork, "\n")
	if _, err := f.try(t); err == nil || !strings.Contains(err.Error(), "give it a start") {
		t.Errorf("got %v", err)
	}
}

func TestACameraSetUpAnewEachDayGivesPairsPerPeriod(t *testing.T) {
	days := func(starts ...string) files {
		f := files{"tracks.txt": forkTraffic(), "site.yaml": fork + `queues:
  - {name: N, stop_line: stop, zone: [[200, 400], [440, 400], [440, 480], [200, 480]], signal: {cycle_s: 60, green_s: 40, amber_s: 3, green_starts_s: 0}}`}
		f["study.yaml"] = "city_millions: 1\ncameras:\n"
		var cameras []string
		for i, start := range starts {
			cameras = append(cameras, fmt.Sprint("day", i))
			f["study.yaml"] += fmt.Sprintf("  - {name: day%d, site: site.yaml, detections: tracks.txt, start: %s WIB}\n", i, start)
		}
		f["study.yaml"] += "junctions: [{name: J, control: signalised, environment: RA, arms: [{name: N, width_m: 4, exit_width_m: 4, camera: [" +
			strings.Join(cameras, ", ") + "]}]}]"
		return f
	}
	r := days("2026-03-03 06:55", "2026-03-02 06:55", "2026-03-02 15:55", "2026-03-04 06:55").run(t)
	near(t, "the measured cycle on the last day", outcome(t, r, base, "J", "2026-03-04 morning").Cycle, 60, 0.01)
	near(t, "its cars", r.Peak("J", "2026-03-04 morning").Flows[0].Vehicles.ST.LV, 60, 0)
	if c := r.Comparisons[0]; c.Per != perPeriod || c.Measures[0].N != 4 || c.Measures[0].Pairs[1].Label != "2026-03-02 afternoon" {
		t.Errorf("got %+v", c)
	}
	if _, err := days("2026-03-02 06:55", "2026-03-02 07:55").try(t); err == nil || !strings.Contains(err.Error(), "would count twice") {
		t.Errorf("overlapping cameras give %v", err)
	}
}

func TestACountedFolderStandsInForACamera(t *testing.T) {
	folder := forkSurvey().save(t)
	job := Job{File: filepath.Join(folder, "study.yaml"), Output: filepath.Join(folder, "second")}
	first := runIn(t, job.File, filepath.Join(folder, "first"))
	job.Counted = map[string]string{"../north": first.Cameras[0].Survey.Folder}
	if err := os.Remove(filepath.Join(folder, "tracks.txt")); err != nil {
		t.Fatal(err)
	}
	if second, err := Run(t.Context(), job); err != nil || !reflect.DeepEqual(second.Scenarios, first.Scenarios) {
		t.Errorf("the results differ: %v", err)
	}
}

func TestAReviewersCorrectionReachesTheForms(t *testing.T) {
	folder := forkSurvey().save(t)
	counted := runIn(t, filepath.Join(folder, "study.yaml"), folder).Cameras[0].Survey
	car := counted.Result.Crossings[slices.IndexFunc(counted.Result.Crossings, func(c counter.Crossing) bool { return c.Time > 600 && c.Class == tracker.LV })]
	book, err := counted.Book()
	if err != nil {
		t.Fatal(err)
	}
	truck := counter.Correction{Action: counter.Reclass, Key: car.Key, Time: car.Time, Line: car.Line, Direction: car.Direction, Class: tracker.HV}
	if err := errors.Join(book.Set(corrections.Entry{Correction: truck, Was: car.Class}), book.Save()); err != nil {
		t.Fatal(err)
	}
	forms := outcome(t, runIn(t, filepath.Join(folder, "study.yaml"), folder), base, "J", "morning").Detail.Signalised
	if got := forms.Approaches[0].Vehicles.ST; got != (analysis.Flow{LV: 59, HV: 1}) {
		t.Errorf("straight on go %+v", got)
	}
}

func TestVehiclesWithoutAnExitAreSharedByClass(t *testing.T) {
	shared := shareOut(analysis.Flow{MC: 8, HV: 10}, analysis.Turns{LT: analysis.Flow{MC: 10}, ST: analysis.Flow{MC: 30, LV: 60}})
	if want := (analysis.Turns{LT: analysis.Flow{MC: 2, HV: 1}, ST: analysis.Flow{MC: 6, HV: 9}}); shared != want {
		t.Errorf("got %+v", shared)
	}
}

// runShared runs a study whose recordings are not part of the project.
func runShared(t *testing.T, name string) *Results {
	t.Helper()
	if _, err := os.Stat("../../../shared"); err != nil {
		t.Skip("../shared is absent")
	}
	return runIn(t, filepath.Join("testdata", name), t.TempDir())
}

func TestSimulatedApproachReachesTheComparison(t *testing.T) {
	r := runShared(t, "simulated.yaml")
	if len(r.Scenarios) > 0 {
		t.Error("half an hour was taken for a peak hour")
	}
	warns(t, r, "no_whole_hour", "timing_measured", "trap_near_queue")
	c := r.Comparisons[0]
	if c.Per != perBin || c.Timing != measured || c.Scan == nil || c.MeasuredK == nil {
		t.Fatalf("got %+v", c)
	}
	for _, m := range []compare.Measure{compare.QueueStopped, compare.SaturationFlow, compare.Stops, compare.Delay} {
		if n := measure(t, c, m).N; n != 6 {
			t.Errorf("%s has %d pairs, want 6", m, n)
		}
	}
	// The simulation's truth, with the accuracy that is asked of the measures.
	near(t, "queue at the start of green", measure(t, c, compare.QueueStartOfGreen).MeanField, 11.28, 1.128)
	near(t, "queue length", measure(t, c, compare.QueueLengthMean).MeanField, 39.1, 2)
	near(t, "measured k", c.MeasuredK.K, c.MeasuredK.SaturationFlow/7, 1e-9)
	if speeds := measure(t, r.Comparisons[1], compare.Speed); speeds.N != 6 || r.Streams[0].Best == "" {
		t.Errorf("%d speeds; the best model is %q", speeds.N, r.Streams[0].Best)
	}
}

func TestRealVideoReachesTheForms(t *testing.T) {
	r := runShared(t, "hanoi.yaml")
	counted, peak := r.Cameras[0].Survey.Result, r.Peak("J", "afternoon")
	crossed := 0.0
	for _, crossing := range counted.Crossings {
		if crossing.Direction == counter.Forward {
			crossed++
		}
	}
	near(t, "minutes of video", peak.ScaledFromMinutes, 1.08, 0.02)
	forms := outcome(t, r, base, "J", "afternoon").Detail.Signalised.Approaches[0]
	near(t, "vehicles per hour on SIG-II", forms.Vehicles.ST.Motorised()+forms.Vehicles.ST.UM, crossed*60/peak.ScaledFromMinutes, 0.01)
	if crossed < 40 || !forms.QL.IsDefined() || counted.Queues[0].Cycles[0].Stopped.Motorised() == 0 {
		t.Errorf("%v crossed; the cycles are %+v; the forms are %+v", crossed, counted.Queues[0].Cycles, forms)
	}
	warns(t, r, "part_hour_scaled")
	mentions(t, summary(t, r), "Camera south: 1.1 minutes usable", "Queue S: no whole cycle", "SCALED from 1.1 min")
}

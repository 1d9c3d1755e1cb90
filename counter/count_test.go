package counter_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/tracktest"
	"cacah/tracker"
)

func forwardCounts(result *counter.Result) string {
	var rows []string
	for _, c := range result.Counts {
		if c.Direction == counter.Forward {
			rows = append(rows, fmt.Sprintf("%s %.2f %v", c.StartTime.Format("02 15:04"), c.Coverage, c.Vehicles))
		}
	}
	return strings.Join(rows, "; ")
}

func TestBinsFollowTheLocalClockAndTellMissingVideoFromNoTraffic(t *testing.T) {
	site := stopLineSite()
	site.Bin, site.Start = time.Minute, time.Date(2026, 3, 2, 23, 58, 30, 0, time.FixedZone("WITA", 8*3600))
	input := inputOf(tracktest.Film(5, 225, passes(tracker.MC, 300, 29.9), passes(tracker.LV, 600, 30), passes(tracker.HV, 400, 220)))
	input.Covered = []counter.Span{{Start: 210, End: 225}, {Start: 0, End: 100}, {Start: 99, End: 150}}
	input.Duration = 280
	result := mustCount(t, site, input)
	want := "02 23:58 0.50 &{1 0 0 0 0}; 02 23:59 1.00 &{0 1 0 0 0}; 03 00:00 1.00 &{0 0 0 0 0}; " +
		"03 00:01 0.00 <nil>; 03 00:02 0.25 &{0 0 1 0 0}; 03 00:03 0.00 <nil>"
	if got := forwardCounts(result); got != want || !result.Warnings.Has("bins_incomplete") {
		t.Errorf("got  %s\nwant %s\nwarnings %v", got, want, result.Warnings)
	}
}

func TestHourBinsFollowAZoneOfHalfHours(t *testing.T) {
	site := stopLineSite()
	site.Bin, site.Start = time.Hour, time.Date(2026, 3, 2, 7, 10, 0, 0, time.FixedZone("", 5*3600+1800))
	if bin := countFilm(t, site, 1).Bins[0]; bin.Start != -600 || bin.StartTime.Minute() != 0 {
		t.Errorf("got %+v", bin)
	}
}

func TestCoverageComesFromTheFramesWhenNoneIsGiven(t *testing.T) {
	frames := tracktest.Film(5, 900)
	whole := mustCount(t, stopLineSite(), inputOf(frames))
	if len(whole.Bins) != 1 || whole.Bins[0].Coverage != 1 || whole.Warnings.Has("bins_incomplete") {
		t.Errorf("15 minutes of frames gave %+v", whole.Bins)
	}
	holed := mustCount(t, stopLineSite(), inputOf(append(frames[:1500], frames[1950:]...)))
	if got := holed.Bins[0].Coverage; math.Abs(got-0.9) > 1e-6 {
		t.Errorf("without 90 s, coverage is %v", got)
	}
	if none := mustCount(t, stopLineSite(), inputOf(nil)); len(none.Counts) != 0 {
		t.Errorf("no frames gave counts %+v", none.Counts)
	}
}

func TestAnErrorInTheFramesEndsTheCount(t *testing.T) {
	broken := errors.New("broken")
	input := counter.Input{Frames: func(yield func(counter.Frame, error) bool) { yield(counter.Frame{}, broken) }}
	if _, err := counter.Count(stopLineSite(), input); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestUnusableSitesAreRefusedByName(t *testing.T) {
	for want, change := range map[string]func(*counter.Site){
		"lines: there is nothing":     func(s *counter.Site) { s.Lines = nil },
		"lines[1].name: two lines":    func(s *counter.Site) { s.Lines = append(s.Lines, s.Lines[0]) },
		"lines[0]: towards lies on":   func(s *counter.Site) { s.Lines[0].Towards = s.Lines[0].To },
		"lines[0]: line \"stop\" lie": func(s *counter.Site) { s.Lines[0] = across("stop", 200, 800, 730) },
		"bin: -1m0s":                  func(s *counter.Site) { s.Bin = -time.Minute },
		"movements[0].exit: no line":  func(s *counter.Site) { s.Movements = []counter.Movement{{Entry: "stop", Exit: "east"}} },
		"movements[0].turn: \"right_on_red\"": func(s *counter.Site) {
			s.Movements = []counter.Movement{{Entry: "stop", Exit: "stop", Turn: counter.RightOnRed}}
		},
		"movements[1]: the movement": func(s *counter.Site) {
			s.Movements = []counter.Movement{{Entry: "stop", Exit: "stop"}, {Entry: "stop", Exit: "stop"}}
		},
	} {
		site := stopLineSite()
		change(&site)
		if _, err := counter.Count(site, inputOf(nil)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func TestDoubtfulSitesAreWarnedOfBeforeTheRun(t *testing.T) {
	camera := tracktest.Camera{Height: 8, Tilt: 0.3}
	withGround := func(y float64, places ...[3]float64) counter.Site { // x, y, and the error in y
		var points []calibrate.GroundPoint
		for _, p := range places {
			points = append(points, calibrate.GroundPoint{Pixel: camera.Pixel(p[0], p[1], 0), Metres: pixel(p[0], p[1]+p[2])})
		}
		site := siteOf(across("stop", 500, 800, y))
		var err error
		if site.Ground, err = calibrate.FitGround(points); err != nil {
			t.Fatal(err)
		}
		return site
	}
	good := [][3]float64{{-4, 20}, {4, 20}, {4, 60}, {-4, 60}}
	for want, site := range map[string]counter.Site{
		"":                    withGround(400, good...),
		"line_near_edge":      siteOf(across("stop", 200, 800, 710)),
		"line_partly_outside": siteOf(across("stop", 200, 1500, 400)),
		"line_above_horizon":  withGround(40, good...),
		"ground_misfit":       withGround(400, append(good, [3]float64{0, 30, 5})...),
		"ground_sensitive":    withGround(400, [3]float64{0, 50}, [3]float64{2, 50}, [3]float64{2, 54}, [3]float64{0, 54}),
	} {
		warnings, err := site.Check()
		if err != nil || want == "" && len(warnings) > 0 || want != "" && !warnings.Has(want) {
			t.Errorf("got %v, %v; want the warning %q", warnings, err, want)
		}
	}
}

func TestPoorFootageIsWarnedOf(t *testing.T) {
	six := func(class tracker.Class, change func(float64, *tracker.Detection)) (vehicles []vehicle) {
		for i := range 6 {
			vehicles = append(vehicles, passes(class, 300+50*float64(i), 3+6*float64(i)).Changed(change))
		}
		return vehicles
	}
	same := func(float64, *tracker.Detection) {}
	for want, vehicles := range map[string][]vehicle{
		"":              six(tracker.MC, same),
		"no_crossings":  nil,
		"class_unknown": six(tracker.Unknown, same),
		"vehicles_small": six(tracker.MC, func(_ float64, d *tracker.Detection) {
			d.Box.Left, d.Box.Top, d.Box.Right = d.Box.Left+9, d.Box.Top+40, d.Box.Right-9
		}),
		"vehicles_hidden": six(tracker.MC, func(_ float64, d *tracker.Detection) {
			if d.Box.Bottom > 360 {
				*d = tracker.Detection{}
			}
		}),
		"vehicles_glimpsed": six(tracker.MC, func(time float64, d *tracker.Detection) {
			if int(math.Round(10*time))%4 != 0 {
				*d = tracker.Detection{}
			}
		}),
	} {
		site := stopLineSite()
		site.Bin = 40 * time.Second
		warnings := countFilm(t, site, 40, vehicles...).Warnings
		if want == "" && len(warnings) > 0 || want != "" && !warnings.Has(want) {
			t.Errorf("got %v, want the warning %q", warnings, want)
		}
	}
}

func TestGroundPointsOfTheWrongScaleAreWarnedOf(t *testing.T) {
	camera := tracktest.Camera{Height: 8, Tilt: 0.3}
	var cars []vehicle
	for time := 0.0; time < 36; time += 6 {
		body := tracktest.Body{Class: tracker.LV, Length: 4.4, Width: 1.75, Height: 1.6}
		cars = append(cars, camera.Drive(body, at{time, 0, 60}, at{time + 5, 0, 15}))
	}
	for scale, want := range map[float64]bool{1: false, 3.28: true, 0.5: true} {
		site := stopLineSite()
		site.Ground, _ = camera.Ground(scale)
		if got := countFilm(t, site, 36, cars...).Warnings; got.Has("ground_scale") != want {
			t.Errorf("with metres times %v: %v", scale, got)
		}
	}
}

// busyRoad is a minute of two-way traffic that repeats without a seam: 7,200 vehicles an hour, about 30 in view.
func busyRoad(rate float64) []tracker.Frame {
	var vehicles []vehicle
	for i := -30; i < 120; i++ {
		n := (i + 120) % 120
		class, start, x := tracker.MC, float64(i)/2, 100+float64(n%10)*120
		if n%4 == 0 {
			class = tracker.LV
		}
		from, to := 80.0, 710.0
		if n%10 >= 5 {
			from, to = to, from
		}
		v := drive(class, at{start, x, from}, at{start + 15, x, to})
		vehicles = append(vehicles, v.Hidden(start+float64(n%13), start+float64(n%13)+0.3*float64(n%6)).Shaken(2, uint64(n)))
	}
	return tracktest.Film(rate, 60, vehicles...)
}

func repeated(minute []tracker.Frame, minutes int) counter.Input {
	return counter.Input{Frames: func(yield func(counter.Frame, error) bool) {
		for i := range minutes * len(minute) {
			frame := minute[i%len(minute)]
			frame.Time += 60 * float64(i/len(minute))
			if !yield(counter.Frame{Frame: frame}, nil) {
				return
			}
		}
	}}
}

func TestABusyRoadIsCountedExactlyAndItsResultSurvivesJSON(t *testing.T) {
	result := mustCount(t, siteOf(across("stop", 20, 1260, 400)), repeated(busyRoad(5), 15))
	for _, c := range result.Counts {
		if c.Vehicles.Total() != 900 {
			t.Errorf("%s: %+v, want 900 in all", c.Direction, *c.Vehicles)
		}
	}
	if n := len(result.Paths); n < 200 || n > 400 || result.Paths[n-1].Track < 1700 {
		t.Errorf("%d paths do not sample the whole survey", n)
	}
	data, err := json.Marshal(result)
	var back counter.Result
	if err = errors.Join(err, json.Unmarshal(data, &back)); err != nil || !reflect.DeepEqual(*result, back) {
		t.Errorf("the result changed in JSON: %v", err)
	}
}

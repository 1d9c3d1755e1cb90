package counter_test

import (
	"fmt"
	"math"
	"testing"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/tracktest"
	"cacah/tracker"
)

type (
	at      = tracktest.Waypoint
	vehicle = tracktest.Vehicle
)

var drive = tracktest.Drive

func pixel(x, y float64) calibrate.Point { return calibrate.Point{X: x, Y: y} }

// across is a level line, with forward down the picture.
func across(name string, left, right, y float64) calibrate.Line {
	return calibrate.Line{Name: name, From: pixel(left, y), To: pixel(right, y), Towards: pixel(left, y+50)}
}

func siteOf(lines ...calibrate.Line) counter.Site {
	return counter.Site{Picture: calibrate.Size{Width: 1280, Height: 720}, Lines: lines}
}

func stopLineSite() counter.Site { return siteOf(across("stop", 200, 800, 400)) }

// passes is a vehicle that drives down the picture at 100 px a second, over y = 400 at the given time.
func passes(class tracker.Class, x, time float64) vehicle {
	return drive(class, at{time - 2, x, 200}, at{time + 3, x, 700})
}

func inputOf(frames []tracker.Frame) counter.Input {
	return counter.Input{Frames: func(yield func(counter.Frame, error) bool) {
		for _, frame := range frames {
			if !yield(counter.Frame{Frame: frame}, nil) {
				return
			}
		}
	}}
}

func mustCount(t testing.TB, site counter.Site, input counter.Input) *counter.Result {
	t.Helper()
	result, err := counter.Count(site, input)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func countFilm(t *testing.T, site counter.Site, seconds float64, vehicles ...vehicle) *counter.Result {
	t.Helper()
	return mustCount(t, site, inputOf(tracktest.Film(10, seconds, vehicles...)))
}

func listed(crossings []counter.Crossing) string {
	var list []string
	for _, c := range crossings {
		list = append(list, fmt.Sprintf("%s %s %s", c.Class, c.Line, c.Direction))
	}
	return fmt.Sprint(list)
}

func blinking(time float64, d *tracker.Detection) {
	if math.Mod(time, 5) >= 4.5 {
		*d = tracker.Detection{}
	}
}

func cutAtTheBottom(_ float64, d *tracker.Detection) {
	if d.Box.Bottom = min(d.Box.Bottom, 720); d.Box.Height() < 15 {
		*d = tracker.Detection{}
	}
}

func TestWhatCountsAsACrossing(t *testing.T) {
	const once, never = "[LV stop forward]", "[]"
	parked := drive(tracker.LV, at{0, 500, 400}, at{70, 500, 400})
	var trucks []vehicle
	for time := 10.0; time < 60; time += 10 {
		trucks = append(trucks, drive(tracker.HV, at{time - 3, 100, 440}, at{time + 3, 900, 440}))
		parked = parked.Hidden(time-0.8, time+0.8)
	}
	before := drive(tracker.LV, at{0, 500, 200}, at{2, 500, 390}, at{20, 500, 390})
	hop := 10.0

	for name, c := range map[string]struct {
		vehicles []vehicle
		want     string
	}{
		"arrives, rests on the line for a minute and leaves": {[]vehicle{
			drive(tracker.LV, at{0, 500, 200}, at{3, 500, 400}, at{63, 500, 400}, at{66, 500, 700}).Changed(blinking),
		}, once},
		"rests on the line from the start and leaves": {[]vehicle{
			drive(tracker.LV, at{0, 500, 400}, at{60, 500, 400}, at{63, 500, 700}).Changed(blinking),
		}, once},
		"rests on the line and is hidden for longer than any track is kept": {[]vehicle{
			drive(tracker.LV, at{0, 500, 200}, at{3, 500, 400}, at{160, 500, 400}, at{163, 500, 700}).Hidden(20, 150),
		}, once},
		"hops over the line for one frame": {[]vehicle{before.Changed(func(time float64, d *tracker.Detection) {
			if time == hop {
				d.Box.Top, d.Box.Bottom = d.Box.Top+35, d.Box.Bottom+35
			}
		})}, never},
		"parked on the line and hidden by five trucks": {append(trucks, parked), never},
		"stands beyond the line while its wheels are hidden": {[]vehicle{
			drive(tracker.LV, at{0, 500, 415}, at{20, 500, 415}).Changed(func(time float64, d *tracker.Detection) {
				if time > 10 {
					d.Box.Bottom -= 35
				}
			}),
		}, never},
		"stops short of the line":      {[]vehicle{before}, never},
		"passes beyond the line's end": {[]vehicle{passes(tracker.LV, 810, 3)}, never},
		"drives up the picture":        {[]vehicle{drive(tracker.LV, at{0, 500, 700}, at{5, 500, 200})}, "[LV stop reverse]"},
		"crosses and turns back": {[]vehicle{
			drive(tracker.LV, at{0, 400, 200}, at{3, 400, 500}, at{4, 450, 550}, at{5, 550, 550}, at{6, 600, 500}, at{9, 600, 200}),
		}, "[LV stop forward LV stop reverse]"},
		"three motorcycles abreast": {[]vehicle{
			passes(tracker.MC, 500, 3), passes(tracker.MC, 521, 3), passes(tracker.MC, 542, 3),
		}, "[MC stop forward MC stop forward MC stop forward]"},
		"hidden at the line":             {[]vehicle{passes(tracker.LV, 500, 3).Hidden(2.3, 3.9)}, once},
		"hidden for good just before it": {[]vehicle{passes(tracker.LV, 500, 3).Hidden(2.6, 9)}, once},
		"first seen just beyond it":      {[]vehicle{passes(tracker.LV, 500, 3).Hidden(0, 3.4)}, once},
		"first seen as it leaves the picture": {[]vehicle{
			drive(tracker.LV, at{0, 500, 100}, at{5, 500, 1100}).Hidden(0, 2.65).Changed(cutAtTheBottom),
		}, once},
		"beyond it when the recording began": {[]vehicle{passes(tracker.LV, 500, -0.3)}, never},
	} {
		for i, rate := range []float64{5, 10, 30} {
			var shaken []vehicle
			for j, v := range c.vehicles {
				shaken = append(shaken, v.Shaken(3, uint64(10*j+i)))
			}
			result := mustCount(t, stopLineSite(), inputOf(tracktest.Film(rate, 165, shaken...)))
			if got := listed(result.Crossings); got != c.want {
				t.Errorf("%s, at %v frames a second: got %s, want %s", name, rate, got, c.want)
			}
		}
	}
}

func TestAMotorcycleHiddenByABusInTheTrapHasOneCrossingAndOneSpeed(t *testing.T) {
	site := siteOf(across("entry", 200, 800, 250), across("exit", 200, 800, 600))
	site.Traps = []counter.Trap{{Name: "main", Entry: "entry", Exit: "exit", Length: 35}}
	bus := drive(tracker.HV, at{2, 80, 480}, at{6, 900, 480})
	motorcycle := passes(tracker.MC, 500, 3.75).Hidden(3.5, 4.5).Shaken(1, 1)
	for _, rate := range []float64{5, 10, 30} {
		result := mustCount(t, site, inputOf(tracktest.Film(rate, 8, motorcycle, bus)))
		if got := listed(result.Crossings); got != "[MC entry forward MC exit forward]" {
			t.Fatalf("at %v frames a second: got %s", rate, got)
		}
		if got := result.Traps[0].Passages; len(got) != 1 || math.Abs(got[0].Speed.Or(0)-36) > 0.5 {
			t.Errorf("at %v frames a second: got %+v, want one passage at 36 km/h", rate, got)
		}
	}
}

func TestATallTruckCountsInItsOwnLane(t *testing.T) {
	site := siteOf(across("near", 300, 500, 400), across("far", 500, 700, 400))
	if got := listed(countFilm(t, site, 7, passes(tracker.HV, 480, 3)).Crossings); got != "[HV near forward]" {
		t.Errorf("got %s", got)
	}
}

func TestSwappingALinesEndsChangesNothing(t *testing.T) {
	vehicles := []vehicle{passes(tracker.MC, 300, 3), drive(tracker.LV, at{2, 600, 700}, at{7, 600, 200})}
	for _, line := range []calibrate.Line{across("stop", 200, 800, 400), across("stop", 800, 200, 400)} {
		if got := listed(countFilm(t, siteOf(line), 8, vehicles...).Crossings); got != "[MC stop forward LV stop reverse]" {
			t.Errorf("%v: got %s", line, got)
		}
	}
}

func TestACrossingIsInterpolatedBetweenFrames(t *testing.T) {
	c := mustCount(t, stopLineSite(), inputOf(tracktest.Film(5, 7, passes(tracker.MC, 350, 3.13)))).Crossings[0]
	box := tracker.Box{Left: 335, Top: 340, Right: 365, Bottom: 400}
	if math.Abs(c.Time-3.13) > 1e-9 || c.At.Distance(pixel(350, 400)) > 1e-9 || c.Box.IoU(box) < 0.999 || c.Estimated {
		t.Errorf("got %+v", c)
	}
}

func TestAVehicleThatWaitsOnTheLineCrossesAsItLeaves(t *testing.T) {
	waits := drive(tracker.LV, at{0, 500, 200}, at{3, 500, 400}, at{40, 500, 400}, at{43, 500, 700}).Shaken(3, 1)
	if c := countFilm(t, stopLineSite(), 44, waits).Crossings[0]; math.Abs(c.Time-40) > 1 {
		t.Errorf("it crossed at %.1f s, want 40", c.Time)
	}
}

func TestAnEstimateGivesWayToASighting(t *testing.T) {
	// The box changes so much behind an obstacle that the track breaks.
	car := passes(tracker.LV, 500, 5).Hidden(4.2, 4.6).Changed(func(time float64, d *tracker.Detection) {
		if time < 4.2 {
			d.Box.Left, d.Box.Top, d.Box.Right = d.Box.Left+25, d.Box.Top+50, d.Box.Right-25
		}
	})
	tracks := 0
	input := inputOf(tracktest.Film(10, 9, car))
	input.OnTrack = func(tracker.Track) { tracks++ }
	if got := mustCount(t, stopLineSite(), input).Crossings; tracks != 2 || len(got) != 1 || got[0].Estimated {
		t.Errorf("%d tracks gave %+v; want two to give one crossing that was seen", tracks, got)
	}
}

func TestAVehicleThatComesOutFromBehindAnotherIsCounted(t *testing.T) {
	for name, class := range map[string]tracker.Class{"of its kind": tracker.MC, "of another kind": tracker.HV} {
		hider := passes(class, 500, 4).Hidden(5.6, 9)
		hidden := passes(tracker.MC, 505, 5.2).Hidden(0, 5.7)
		if got := countFilm(t, stopLineSite(), 9, hider, hidden).Crossings; len(got) != 2 || !got[1].Estimated {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestAVehicleLostInAWaitingQueueIsNotCarriedOverTheLine(t *testing.T) {
	waits := drive(tracker.LV, at{0, 400, 200}, at{2, 400, 390}, at{30, 400, 390}, at{33, 400, 700})
	joins := drive(tracker.MC, at{5, 600, 100}, at{7.5, 600, 350}, at{8.5, 600, 390}, at{31, 600, 390}, at{34, 600, 700})
	got := countFilm(t, stopLineSite(), 35, waits, joins.Hidden(7.3, 30)).Crossings
	if listed(got) != "[LV stop forward MC stop forward]" {
		t.Errorf("got %+v", got)
	}
}

func TestTwoTracksInOnePlaceAreOneVehicle(t *testing.T) {
	named := func(v vehicle, id int, score float64) vehicle {
		return v.Changed(func(_ float64, d *tracker.Detection) { d.Track, d.Score = id, score })
	}
	input := inputOf(tracktest.Film(10, 7, named(passes(tracker.MC, 500, 3), 1, 0.4), named(passes(tracker.MC, 503, 3.1), 2, 0.9)))
	got := mustCount(t, stopLineSite(), input).Crossings
	if len(got) != 1 || got[0].Track != 2 {
		t.Fatalf("got %+v, want the surer track alone", got)
	}
	input.Corrections = []counter.Correction{{Key: got[0].Key, Action: counter.Delete}}
	if r := mustCount(t, stopLineSite(), input); len(r.Crossings) != 0 || len(r.Deleted) != 1 {
		t.Errorf("deleting it left %+v, and deleted %+v", r.Crossings, r.Deleted)
	}
}

func TestDoubtRanksThePlainCrossingLast(t *testing.T) {
	for name, doubtful := range map[string]vehicle{
		"faint": passes(tracker.LV, 500, 9).Changed(func(time float64, d *tracker.Detection) {
			if time > 7.5 {
				d.Score = 0.4
			}
		}),
		"hidden":     passes(tracker.LV, 500, 9).Hidden(8.4, 9.6),
		"estimated":  passes(tracker.LV, 500, 9).Hidden(8.6, 20),
		"at the end": passes(tracker.LV, 795, 9),
		"of two classes": passes(tracker.LV, 500, 9).Changed(func(time float64, d *tracker.Detection) {
			d.Class += tracker.Class(int(time) % 2)
		}),
	} {
		got := countFilm(t, stopLineSite(), 13, passes(tracker.LV, 500, 3), doubtful).Crossings
		if len(got) != 2 || got[0].Doubt != 0 || got[1].Doubt < 0.3 || got[1].Doubt > 1 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

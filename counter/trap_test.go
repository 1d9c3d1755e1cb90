package counter

import (
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/tracker"
)

func TestTrapSpeeds(t *testing.T) {
	for name, change := range map[string]func(*street){
		"with ground points":     func(*street) {},
		"from two lines alone":   func(s *street) { s.Ground = nil },
		"whichever way it faces": func(s *street) { s.Lines[1].Towards = s.pixel(3, 60) },
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(false)
			change(s)
			s.pass(tracker.MC, 40, 15)  // 3 s in the trap
			s.pass(tracker.MC, 45, 9)   // 5 s
			s.pass(tracker.LV, 55, 4.5) // 10 s
			trap, _, _ := s.measure(t, Span{0, 900})

			all, motorcycles, heavy := trap.Speeds[0], trap.Speeds[1], trap.Speeds[3]
			wantNear(t, "space-mean speed", all.SpaceMean, 3.6*45*3/18, 0.01)
			wantNear(t, "time-mean speed", all.TimeMean, 3.6*(15+9+4.5)/3, 0.01)
			wantNear(t, "85th percentile", all.P85, 3.6*(9+0.7*6), 0.01)
			wantNear(t, "motorcycles' speed", motorcycles.SpaceMean, 3.6*45/4, 0.01)
			if all.N != 3 || heavy.N != 0 || heavy.SpaceMean.IsDefined() {
				t.Errorf("all: %+v\nHV: %+v", all, heavy)
			}

			// All three pass within one interval, so Edie's measures equal those of the trap.
			interval := trap.Stream[1]
			wantNear(t, "flow", interval.Flow, 360, 0.5)
			wantNear(t, "density", interval.Density, 1000*18/(45*30.0), 0.02)
			wantNear(t, "motorcycle share", interval.MotorcycleShare, 2.0/3, 1e-9)
			wantNear(t, "headway", interval.Headway, 7.5, 0.01)
		})
	}
}

func TestSlowVehiclesThatAreLostStillSlowTheMean(t *testing.T) {
	s := newStreet(false)
	s.waitGently(tracker.HV, 1, 20, 50)
	s.lose(s.waitGently(tracker.MC, 11.25, 24, 51), 22, 53) // 1.375 + 4 + 27 + 3 s in the trap
	s.pass(tracker.MC, 70, 10)
	trap, _, _ := s.measure(t, Span{0, 900})

	motorcycles := trap.Speeds[1]
	wantNear(t, "speed of those timed", motorcycles.TimedMean, 36, 0.01)
	wantNear(t, "share timed", motorcycles.ShareTimed, 0.5, 0)
	wantNear(t, "space-mean speed", motorcycles.SpaceMean, 3.6*45*2/(4.5+35.375), 0.1)
	if lost := trap.Passages[1]; lost.Timing != Untimed || lost.Speed.IsDefined() {
		t.Errorf("the lost motorcycle's row claims a speed: %+v", lost)
	}
}

func TestVehicleFoundLateOnAFreeRoadKeepsItsOwnSpeed(t *testing.T) {
	s := newStreet(false)
	s.waitGently(tracker.LV, 30, 20, 200) // a minibus at the kerb
	for crosses := 60.0; crosses < 180; crosses += 10 {
		s.pass(tracker.MC, crosses, 12)
	}
	s.lose(s.pass(tracker.LV, 125, 9), 0, 122.5)
	s.lose(s.pass(tracker.UM, 300, 3), 0, 295)
	trap, _, _ := s.measure(t, Span{0, 900})

	wantNear(t, "seconds of a car that passed the minibus unseen", trap.Passages[7].Seconds, 5, 3.5)
	wantNear(t, "seconds of a bicycle", trap.Passages[len(trap.Passages)-1].Seconds, 15, 0.2)
}

func TestEstimatedExitCountsInTheMeanButIsNotTimed(t *testing.T) {
	s := newStreet(false)
	s.pass(tracker.LV, 30, 9)
	m, _ := newMeasurer(s.completed())
	m.addTrack(s.tracks[0], crossingsOf(s.tracks[0], s.Lines[1:], s.view()))
	exit := Crossing{Time: 31, Line: "stop", Direction: Forward, Class: tracker.LV, Track: 1, Estimated: true}
	passage := m.traps[0].passages([]Crossing{exit}, footage{{0, 60}})[0]
	if wantNear(t, "seconds", passage.Seconds, 6, 0.01); passage.Timing != Untimed {
		t.Errorf("%+v", passage)
	}
}

func TestImplausiblePassageIsLeftOutAndReported(t *testing.T) {
	s := newStreet(false)
	s.pass(tracker.LV, 30, 10)
	s.drive(tracker.LV, fix{47, 76}, fix{50, 46}, fix{50.1, -1}, fix{53, -30})
	trap, _, warnings := s.measure(t, Span{0, 900})

	wantNear(t, "space-mean speed", trap.Speeds[0].SpaceMean, 36, 0.01)
	wantNear(t, "time-mean speed", trap.Speeds[0].TimeMean, 36, 0.01)
	if p := trap.Passages[1]; p.Timing != Implausible || p.Speed.IsDefined() || !warnings.Has("implausible_passages") {
		t.Errorf("passage %+v, warnings %v", p, warnings)
	}
}

func TestStandstillHasDensityAndMissingVideoHasNone(t *testing.T) {
	s := newStreet(false)
	s.wait(tracker.LV, 10, 20, 70)
	s.pass(tracker.LV, 200, 10)
	trap, _, _ := s.measure(t, Span{0, 120}, Span{180, 240})

	standstill, empty, missing := trap.Stream[1], trap.Stream[3], trap.Stream[4]
	wantNear(t, "density at a standstill", standstill.Density, 1000.0/45, 0.01)
	wantNear(t, "speed at a standstill", standstill.Speed, 0, 0.01)
	wantNear(t, "density of an empty road", empty.Density, 0, 0)
	if empty.Speed.IsDefined() || missing.Flow.IsDefined() || missing.Density.IsDefined() || missing.Coverage != 0 {
		t.Errorf("empty: %+v\nmissing: %+v", empty, missing)
	}
	if headway := trap.Passages[1].Headway; headway.IsDefined() {
		t.Errorf("a headway of %v spans missing video", headway)
	}
}

func TestTrapLengthIsCheckedAgainstTheGround(t *testing.T) {
	for length, doubted := range map[float64]bool{44: false, 40: true} {
		s := newStreet(false)
		s.Traps[0].Length = length
		trap, _, warnings := s.measure(t, Span{0, 60})
		wantNear(t, "length on the ground", trap.GroundLength, 45, 0.01)
		if warnings.Has("trap_length_disagrees") != doubted {
			t.Errorf("a trap of %v m: %v", length, warnings)
		}
	}
}

func TestTrajectoryKeepsOnlyItsCorners(t *testing.T) {
	s := newStreet(false)
	s.wait(tracker.LV, 15, 20, 50)
	trap, _, _ := s.measure(t, Span{0, 60})
	points := trap.Trajectories[0].Points
	if ticks := ticksIn(points[len(points)-1][0] - points[0][0]); len(points) > ticks/4 {
		t.Errorf("%d points: %v", len(points), points)
	}
	wantNear(t, "metres from the entry in mid-wait", analysis.Defined(points[len(points)/2][1]), 30, 1)
}

func TestBadMeasureSettingsAreNamed(t *testing.T) {
	for want, change := range map[string]func(*street){
		"traps[0].entry":           func(s *street) { s.Traps[0].Entry = "fra" },
		"traps[0].exit":            func(s *street) { s.Traps[0].Exit = "far" },
		"traps[0].length_m":        func(s *street) { s.Traps[0].Length = -45 },
		"traps[1].name":            func(s *street) { s.Traps = append(s.Traps, s.Traps[0]) },
		"interval_s":               func(s *street) { s.Interval = 0.001 },
		"queues[0].stop_line":      func(s *street) { s.Queues[0].StopLine = "" },
		"queues[0].zone: a zone":   func(s *street) { s.Queues[0].Zone = nil },
		"queues[0].zone: it lies":  func(s *street) { s.Lines[0].Towards = s.pixel(3, 5) },
		"queues[0].signal.green_s": func(s *street) { s.Queues[0].Signal.Green = 70 },
		"queues[0].signal.none":    func(s *street) { s.Queues[0].Signal.None = true },
		"queues[0].signal.head":    func(s *street) { s.Queues[0].Signal = Signal{Head: tracker.Box{Left: 9, Top: 9}} },
	} {
		s := newStreet(false)
		change(s)
		if _, err := s.Check(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got error %v, want one about %s", err, want)
		}
	}
}

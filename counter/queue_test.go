package counter

import (
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

func TestQueueByEveryDefinition(t *testing.T) {
	for name, away := range map[string]bool{"facing": false, "following": true} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(away)
			s.platoon(30, 3)
			s.wait(tracker.MC, 25, 22, 36)   // 7.7 m behind the third car
			s.wait(tracker.HV, 28, 30.5, 90) // joins during the green and misses it
			s.wait(tracker.LV, 60, 20, 36)   // too far back to be in the queue
			s.pass(tracker.MC, 50, 10)
			_, queue, _ := s.measure(t, Span{0, 120})

			c := queue.Cycles[0]
			wantNear(t, "length", c.MaxLength, 37, 0.3)
			got := [4]analysis.Flow{c.Standing, c.Stopped, c.Leftover, c.Crossed}
			want := [4]analysis.Flow{{LV: 3, MC: 1}, {LV: 4, MC: 1, HV: 1}, {HV: 1}, {LV: 4, MC: 2}}
			if got != want || c.Partial || c.BeyondView {
				t.Errorf("standing, stopped, left over and crossed are %v, want %v, in %+v", got, want, c)
			}
			wantNear(t, "length at 25 s", queue.Series[5].Length, 27, 0.3)
		})
	}
}

func TestHiddenVehiclesAreInTheQueue(t *testing.T) {
	s := newStreet(false)
	s.waitGently(tracker.HV, 1, 11, 30.5)
	s.lose(s.waitGently(tracker.MC, 11, 14, 31), 12, 33)  // seen arriving and leaving
	s.lose(s.waitGently(tracker.MC, 23, 19, 32.5), 0, 35) // seen leaving only
	s.waitGently(tracker.LV, 17, 18, 32)
	_, queue, _ := s.measure(t, Span{0, 60})

	if got := queue.Cycles[0].Standing; got != (analysis.Flow{MC: 2, LV: 1, HV: 1}) {
		t.Errorf("standing: %+v", got)
	}
	if hidden := queue.Delays[1]; hidden.Followed || hidden.Stops != 1 {
		t.Errorf("the hidden motorcycle: %+v", hidden)
	}
	wantNear(t, "its delay", queue.Delays[1].Delay, 17+3.6, 1)
}

func TestParkedOncomingAndImaginedVehiclesAreNoQueue(t *testing.T) {
	s := newStreet(false)
	s.drive(tracker.LV, fix{0, 5}, fix{600, 5})
	s.drive(tracker.LV, fix{10, -20}, fix{13, 8}, fix{40, 8}, fix{50, 100})
	bush := s.tracks[s.drive(tracker.LV, fix{100, 3}, fix{200, 3})]
	for i := range bush.Samples {
		bush.Samples[i].Score = 0.15
	}
	_, queue, _ := s.measure(t, Span{0, 600})
	wantNear(t, "longest queue", queue.Summary(0, 540, queue.Emp).MaxLength.Max, 0, 0)
}

func TestBoxHeldAtThePictureEdgeIsNoStop(t *testing.T) {
	s := newStreet(true)
	s.Picture = calibrate.Size{Width: 300, Height: 1000}
	bus := s.tracks[s.pass(tracker.HV, 45, 3)]
	for i := range bus.Samples {
		box := &bus.Samples[i].Box
		box.Top, box.Bottom = min(box.Top, 990), min(box.Bottom, 998)
	}
	if _, queue, _ := s.measure(t, Span{0, 60}); queue.Delays[0].Stops != 0 {
		t.Errorf("%+v", queue.Delays[0])
	}
}

func TestSaturationFlowStopsAndDelay(t *testing.T) {
	s := newStreet(false)
	for _, green := range []float64{30, 90, 150} {
		s.platoon(green, 9)
		s.pass(tracker.LV, green+25, 10) // after the queue has cleared
	}
	_, queue, _ := s.measure(t, Span{0, 180})

	// Six cars cross in the 11.5 s from the end of the start-up to the last of them.
	wantNear(t, "saturation flow", queue.Overall.Saturation.Mean, 3600*6/11.5, 5)
	wantNear(t, "stops", queue.Overall.Stops, 0.9, 1e-9)
	wantNear(t, "free speed", queue.FreeKmh, 36, 0.1)
	wantNear(t, "delay", queue.Overall.Delay.Mean, 0.9*(15+0.4*4), 0.1)
	doubled := queue.Summary(0, 120, analysis.Emp{LV: 2})
	wantNear(t, "standing smp, with other equivalents", doubled.Standing.Smp.Mean, 18, 0)
	if doubled.Cycles != 2 {
		t.Errorf("%d cycles in the first two minutes", doubled.Cycles)
	}
}

func TestSummaryOfUnequalCycles(t *testing.T) {
	s := newStreet(false)
	for i, cars := range []int{7, 9, 8, 11} {
		s.platoon(30+60*float64(i), cars)
	}
	_, queue, _ := s.measure(t, Span{0, 240})

	all := queue.Overall
	wantNear(t, "mean queue", all.Standing.Vehicles.Mean, 8.75, 1e-9)
	wantNear(t, "its 95th percentile", all.Standing.Vehicles.P95, 9+0.85*2, 1e-9)
	wantNear(t, "95th percentile of the length", all.MaxLength.P95, 6*(9+0.85*2)-0.7, 0.3)
	// n - 3 cars cross in 2n - 6.5 s, which gives 1800 smp/h and 0.25 smp more in each cycle.
	wantNear(t, "saturation flow", all.Saturation.Mean, 3600*23/44.0, 5)
	if flow := all.Saturation; flow.N != 4 || !(flow.Low.Or(0) > 1800 && flow.High.Or(0) > flow.Mean.Or(0)) {
		t.Errorf("its interval: %+v", flow)
	}
}

func TestCreepingUpIsNoNewStop(t *testing.T) {
	for speed, stops := range map[float64]int{2: 1, 5: 2} { // m/s between two stands
		s := newStreet(false)
		s.drive(tracker.LV, fix{0, 100}, fix{8, 21}, fix{14, 21}, fix{14 + 20/speed, 1}, fix{30, 1}, fix{32, -20})
		if _, queue, _ := s.measure(t, Span{0, 60}); queue.Delays[0].Stops != stops {
			t.Errorf("at %v m/s: %+v, want %d stops", speed, queue.Delays[0], stops)
		}
	}
}

func TestDelayIsMeasuredAgainstAGivenFreeSpeed(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].FreeKmh = 36
	s.pass(tracker.LV, 45, 5)  // 16 s in the zone, against 8
	s.pass(tracker.MC, 55, 20) // faster than free
	_, queue, _ := s.measure(t, Span{0, 60})
	wantNear(t, "delay of the slow", queue.Delays[0].Delay, 8, 0.1)
	wantNear(t, "delay of the fast", queue.Delays[1].Delay, 0, 0)
	wantNear(t, "delay of one smp", queue.Overall.DelayPerSmp, 8/1.2, 0.1)
}

func TestTrafficThatTurnsOnRedIsLeftOut(t *testing.T) {
	s := newStreet(false)
	s.turns = map[tracker.Class]Turn{tracker.MC: LeftOnRed}
	s.platoon(30, 6)
	s.pass(tracker.MC, 20, 8)
	s.pass(tracker.MC, 38, 8)
	_, queue, _ := s.measure(t, Span{0, 60})
	if c := queue.Cycles[0]; c.Crossed != (analysis.Flow{LV: 6}) || c.Discharged != (analysis.Flow{LV: 3}) || len(queue.Delays) != 6 {
		t.Errorf("%+v with %d delays", c, len(queue.Delays))
	}
}

func TestQueueThatFillsTheZoneIsFlagged(t *testing.T) {
	s := newStreet(false)
	s.platoon(30, 15)
	s.platoon(90, 5)
	_, queue, warnings := s.measure(t, Span{0, 120})
	if !queue.Cycles[0].BeyondView || queue.Cycles[1].BeyondView || !warnings.Has("queue_beyond_view") {
		t.Errorf("cycles %+v, warnings %v", queue.Cycles, warnings)
	}
}

func TestMissingVideoMakesNoCycle(t *testing.T) {
	s := newStreet(false)
	for green := 30.0; green < 300; green += 60 {
		s.platoon(green, 4)
	}
	_, queue, _ := s.measure(t, Span{0, 100}, Span{200, 300})

	var greens []float64
	for _, c := range queue.Cycles {
		greens = append(greens, c.GreenStart.Or(0))
		if cut := c.Start == 60 || c.Start == 180; c.Partial != cut {
			t.Errorf("the cycle from %v s has Partial %v", c.Start, c.Partial)
		}
	}
	if len(greens) != 4 || queue.Overall.Cycles != 2 || len(queue.Series) != 40 {
		t.Errorf("greens %v, %d whole cycles, %d samples", greens, queue.Overall.Cycles, len(queue.Series))
	}
	wantNear(t, "mean queue", queue.Overall.Standing.Vehicles.Mean, 4, 0)
}

func TestVehiclesStillWaitingWhenTheVideoEndsAreCounted(t *testing.T) {
	s := newStreet(false)
	s.platoon(30, 4)
	_, queue, _ := s.measure(t, Span{0, 30})
	if c := queue.Cycles[0]; c.Standing.LV != 4 || c.Stopped.LV != 4 || !c.Partial {
		t.Errorf("cut at the start of green: %+v", c)
	}

	s.wait(tracker.HV, 25, 20, 90)
	_, queue, _ = s.measure(t, Span{0, 70})
	if c := queue.Cycles[0]; c.Leftover != (analysis.Flow{HV: 1}) || c.Partial {
		t.Errorf("cut in the next red: %+v", c)
	}
}

func TestQueueByBinWithoutASignal(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].Signal = Signal{None: true}
	s.wait(tracker.LV, 1, 100, 190)
	_, queue, _ := s.measure(t, Span{0, 1800})

	if len(queue.Cycles) != 2 || queue.Cycles[0].GreenStart.IsDefined() || queue.Overall.Saturation.Mean.IsDefined() {
		t.Fatalf("%+v", queue.Cycles)
	}
	wantNear(t, "longest queue", queue.Bins[0].MaxLength.Max, 5.3, 0.3)
	wantNear(t, "mean queue", queue.Bins[0].Standing.Vehicles.Mean, 0.1, 0.005)
}

func TestWithoutGroundPointsThereAreVehiclesButNoMetres(t *testing.T) {
	s := newStreet(false)
	s.Ground = nil
	s.platoon(30, 5)
	_, queue, warnings := s.measure(t, Span{0, 60})
	c := queue.Cycles[0]
	if c.Standing.LV != 5 || c.MaxLength.IsDefined() || queue.Overall.Delay.Mean.IsDefined() || !warnings.Has("queue_without_ground") {
		t.Errorf("cycle %+v, warnings %v", c, warnings)
	}
}

func TestBlocksLeaveNoSeamAndNoTracesBehind(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].Signal.GreenStarts = 5 // so that a queue stands across the end of each block
	for green := 65.0; green < 3*blockSeconds; green += 60 {
		s.platoon(green, 3)
	}
	_, queue, _ := s.measure(t, Span{0, 3 * blockSeconds})
	for _, c := range queue.Cycles[1:] {
		if c.Standing.LV != 3 || c.Stopped.LV != 3 {
			t.Errorf("%+v", c)
		}
	}

	m, _ := newMeasurer(s.completed())
	for _, track := range s.tracks {
		m.addTrack(track, crossingsOf(track, s.Lines, s.view()))
		if held := len(m.queues[0].road.pending); held > 3*(blockSeconds+2*longestWait+trackLag+60)/60 {
			t.Fatalf("%d traces are held at %v s", held, track.End())
		}
	}
}

func TestMeasuresStayConsistentOnAnyTraffic(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		s := newStreet(rapid.Bool().Draw(r, "away"))
		if rapid.Bool().Draw(r, "no ground") {
			s.Ground = nil
		}
		if rapid.Bool().Draw(r, "inferred") {
			s.Queues[0].Signal = Signal{}
		}
		for range rapid.IntRange(0, 25).Draw(r, "vehicles") {
			fixes := []fix{{rapid.Float64Range(0, 280).Draw(r, "start"), rapid.Float64Range(-10, 100).Draw(r, "place")}}
			for range rapid.IntRange(1, 4).Draw(r, "legs") {
				last := fixes[len(fixes)-1]
				fixes = append(fixes, fix{last.time + rapid.Float64Range(0.3, 30).Draw(r, "seconds"), last.left - rapid.Float64Range(-5, 60).Draw(r, "metres")})
			}
			track := s.drive(tracker.Class(rapid.IntRange(0, 4).Draw(r, "class")), fixes...)
			lost := fixes[0].time + rapid.Float64Range(0, 40).Draw(r, "lost")
			s.lose(track, lost, lost+rapid.Float64Range(0, 10).Draw(r, "hidden"))
		}
		cut := rapid.Float64Range(1, 200).Draw(r, "cut")
		trap, queue, _ := s.measure(t, Span{0, cut}, Span{cut + rapid.Float64Range(0.1, 50).Draw(r, "gap"), 300})

		for _, row := range trap.Speeds {
			if row.SpaceMean.Or(0) > row.TimeMean.Or(0)+1e-9 || row.Low.Or(0) > row.SpaceMean.Or(0) || row.N > row.Vehicles {
				r.Errorf("speed: %+v", row)
			}
		}
		for _, in := range trap.Stream {
			if off := in.Flow.Or(0) - in.Density.Or(0)*in.Speed.Or(0); off*off > 1e-9 || in.Flow.Or(0) < 0 {
				r.Errorf("flow is not density times speed: %+v", in)
			}
		}
		for _, c := range queue.Cycles {
			if vehiclesIn(c.Leftover) > vehiclesIn(c.Stopped) || vehiclesIn(c.Discharged) > vehiclesIn(c.Crossed) {
				r.Errorf("cycle: %+v", c)
			}
		}
	})
}

func TestRatioInterval(t *testing.T) {
	// With equal bases it is Student's interval of a mean: 4 ± 4.303 × 1 / √3.
	estimate := ratioOf([]float64{3, 4, 0, 5}, []float64{1, 1, 0, 1})
	wantNear(t, "low", estimate.Low, 4-2.484, 0.001)
	wantNear(t, "high", estimate.High, 4+2.484, 0.001)
	if one := ratioOf([]float64{3}, []float64{1}); one.Low.IsDefined() || ratioOf(nil, nil).Mean.IsDefined() {
		t.Errorf("an interval from one observation, or a mean from none: %+v", one)
	}
}

// BenchmarkMeasuresOfABusyHour measures a trap and a queue with 3,600 vehicles, half of them lost on the way.
func BenchmarkMeasuresOfABusyHour(b *testing.B) {
	s := newStreet(false)
	for green := 30.0; green < 3600; green += 60 {
		for range 5 {
			s.platoon(green, 12)
		}
	}
	for i := 0; i < 3600; i += 2 {
		s.lose(i, s.tracks[i].Start()+8, s.tracks[i].End()-4)
	}
	for b.Loop() {
		s.measure(b, Span{0, 3600})
	}
}

package detect

import (
	"testing"

	"cacah/tracker"
)

func seen(class tracker.Class, score, left, top, width, height float64) tracker.Detection {
	return tracker.Detection{Class: class, Score: score, Box: tracker.Box{Left: left, Top: top, Right: left + width, Bottom: top + height}}
}

func TestMergeGivesOneDetectionForEachVehicle(t *testing.T) {
	for name, c := range map[string]struct {
		candidates []tracker.Detection
		want       int
	}{
		"a car that is also a truck": {[]tracker.Detection{seen(tracker.HV, 0.5, 2, 0, 100, 80), seen(tracker.LV, 0.9, 0, 0, 100, 80)}, 1},
		"three motorcycles abreast": {[]tracker.Detection{
			seen(tracker.MC, 0.9, 0, 0, 30, 60), seen(tracker.MC, 0.8, 21, 0, 30, 60), seen(tracker.MC, 0.7, 42, 0, 30, 60),
		}, 3},
		"a motorcycle before a car": {[]tracker.Detection{seen(tracker.LV, 0.9, 0, 0, 60, 60), seen(tracker.MC, 0.8, 10, 0, 38, 60)}, 2},
	} {
		if got := merge(c.candidates); len(got) != c.want || got[0].Score != 0.9 {
			t.Errorf("%s: got %v, want %d with the best first", name, got, c.want)
		}
	}
}

func TestTwoRidersAndTheirMotorcycleAreOne(t *testing.T) {
	machine := seen(tracker.MC, 0.5, 0, 40, 90, 60)
	got := joinRiders([]tracker.Detection{machine}, []tracker.Detection{seen(tracker.MC, 0.8, 40, 0, 30, 80), seen(tracker.MC, 0.7, 15, 5, 30, 75)})
	if want := (tracker.Box{Right: 90, Bottom: 100}); len(got) != 1 || got[0].Box != want || got[0].Score <= 0.8 {
		t.Errorf("got %v, want one box %v, surer than its parts", got, want)
	}
}

func TestPeopleWithoutAMachineAreDoubtful(t *testing.T) {
	walker, driver := seen(tracker.MC, 0.9, 300, 0, 30, 80), seen(tracker.MC, 0.9, 40, 20, 25, 30)
	got := joinRiders([]tracker.Detection{seen(tracker.LV, 0.9, 0, 0, 150, 120)}, []tracker.Detection{walker, driver})
	if len(got) != 2 || got[1].Box.Left != 300 || got[1].Score >= 0.5 {
		t.Errorf("got %v, want the car, and the walker at under 0.5", got)
	}
}

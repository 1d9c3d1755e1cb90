package calibrate_test

import (
	"math"
	"testing"

	"cacah/calibrate"
)

func TestForwardDoesNotDependOnTheOrderOfTheEnds(t *testing.T) {
	for _, line := range []calibrate.Line{
		{From: at(0, 0), To: at(80, 60), Towards: at(0, 50)},
		{From: at(80, 60), To: at(0, 0), Towards: at(0, 50)},
	} {
		if got := line.Offset(at(0, 50)); math.Abs(got-40) > 1e-9 {
			t.Errorf("%v: the forward side has offset %v, want 40", line, got)
		}
		if got := line.Offset(at(50, 0)); math.Abs(got+30) > 1e-9 {
			t.Errorf("%v: the other side has offset %v, want -30", line, got)
		}
	}
}

func TestLinesWithoutLengthOrSideAreInvalid(t *testing.T) {
	for _, line := range []calibrate.Line{
		{From: at(5, 5), To: at(5, 5), Towards: at(9, 9)},
		{From: at(0, 5), To: at(50, 5), Towards: at(90, 5)},
		{From: at(0, 5), To: at(math.Inf(1), 5), Towards: at(9, 9)},
	} {
		if line.Validate() == nil {
			t.Errorf("%v is valid", line)
		}
	}
}

func TestRoomIsMeasuredAcrossTheLine(t *testing.T) {
	for name, c := range map[string]struct {
		from, to point
		want     float64
	}{
		"from edge to edge": {at(0, 200), at(640, 200), 200},
		"along the bottom":  {at(100, 470), at(500, 470), 10},
		"along the right":   {at(630, 100), at(630, 400), 10},
		"below the picture": {at(100, 500), at(500, 500), -20},
	} {
		line := calibrate.Line{From: c.from, To: c.to, Towards: at(1, 1)}
		if got := line.Room(calibrate.Size{Width: 640, Height: 480}); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestZone(t *testing.T) {
	bent := calibrate.Zone{at(0, 0), at(10, 0), at(10, 4), at(4, 4), at(4, 10), at(0, 10)}
	if err := bent.Validate(); err != nil {
		t.Error(err)
	}
	for p, want := range map[point]bool{at(2, 8): true, at(8, 2): true, at(2, 4): true, at(8, 8): false, at(-1, 4): false} {
		if bent.Contains(p) != want {
			t.Errorf("Contains(%v) is %v", p, !want)
		}
	}
	for name, zone := range map[string]calibrate.Zone{
		"two corners": {at(0, 0), at(9, 9)},
		"flat":        {at(0, 0), at(5, 5), at(9, 9)},
		"bow tie":     {at(0, 0), at(20, 0), at(0, 9), at(9, 9)},
	} {
		if zone.Validate() == nil {
			t.Errorf("%s is valid", name)
		}
	}
}

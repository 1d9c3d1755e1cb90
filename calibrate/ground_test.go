package calibrate_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"cacah/calibrate"
)

type point = calibrate.Point

func at(x, y float64) point { return point{X: x, Y: y} }

// camera is a pinhole that stands at x = 3 m, y = -15 m and looks along y, tilted down.
type camera struct{ height, tilt, focal float64 }

var onPole = camera{height: 8, tilt: 0.3, focal: 1000}

func (c camera) pixel(metres point) point {
	sin, cos := math.Sincos(c.tilt)
	ahead := metres.Y + 15
	depth := ahead*cos + c.height*sin
	return at(640+c.focal*(metres.X-3)/depth, 360+c.focal*(c.height*cos-ahead*sin)/depth)
}

func (c camera) mark(places ...point) (points []calibrate.GroundPoint) {
	for _, p := range places {
		points = append(points, calibrate.GroundPoint{Pixel: c.pixel(p), Metres: p})
	}
	return points
}

func corners() []point { return []point{at(0, 0), at(7, 0), at(7, 45), at(0, 45)} }

func fit(t *testing.T, points []calibrate.GroundPoint) *calibrate.Ground {
	t.Helper()
	ground, err := calibrate.FitGround(points)
	if err != nil {
		t.Fatal(err)
	}
	return ground
}

func TestGroundMatchesAnyPinholeCameraBothWays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := camera{
			height: rapid.Float64Range(3, 40).Draw(t, "height"),
			tilt:   rapid.Float64Range(0.05, 1.4).Draw(t, "tilt"),
			focal:  rapid.Float64Range(400, 4000).Draw(t, "focal"),
		}
		ground, err := calibrate.FitGround(c.mark(rapid.Permutation(corners()).Draw(t, "order")...))
		if err != nil {
			t.Fatal(err)
		}
		place := at(rapid.Float64Range(-10, 20).Draw(t, "x"), rapid.Float64Range(-5, 100).Draw(t, "y"))
		if got, ok := ground.ToGround(c.pixel(place)); !ok || got.Distance(place) > 1e-6 {
			t.Errorf("ToGround = %v, %v; want %v", got, ok, place)
		}
		if got, ok := ground.ToPicture(place); !ok || got.Distance(c.pixel(place)) > 1e-6 {
			t.Errorf("ToPicture = %v, %v; want %v", got, ok, c.pixel(place))
		}
	})
}

func TestGroundEndsAtTheHorizonAndTheCamera(t *testing.T) {
	ground := fit(t, onPole.mark(corners()...))
	if p, ok := ground.ToGround(at(640, 40)); ok { // the horizon is at y = 51
		t.Errorf("the sky maps to %v", p)
	}
	if p, ok := ground.ToPicture(at(3, -40)); ok {
		t.Errorf("a place behind the camera maps to %v", p)
	}
}

func TestGroundTakesMapCoordinates(t *testing.T) {
	points := onPole.mark(corners()...)
	for i := range points {
		points[i].Metres = points[i].Metres.Sub(at(-432_000, -9_141_000))
	}
	if got, _ := fit(t, points).ToGround(onPole.pixel(at(2, 20))); got.Distance(at(432_002, 9_141_020)) > 1e-4 {
		t.Errorf("got %v", got)
	}
}

func TestUnusablePointsAreRefused(t *testing.T) {
	swapped := onPole.mark(corners()...)
	swapped[2].Metres, swapped[3].Metres = swapped[3].Metres, swapped[2].Metres
	notNumber := onPole.mark(corners()...)
	notNumber[1].Pixel.X = math.NaN()
	for name, c := range map[string]struct {
		points []calibrate.GroundPoint
		want   string
	}{
		"three":          {onPole.mark(corners()[:3]...), "four or more"},
		"three in a row": {onPole.mark(at(0, 0), at(0, 20), at(0, 45), at(7, 0)), "one line"},
		"repeated":       {onPole.mark(at(0, 0), at(0, 0), at(0, 45), at(7, 0)), "repeat"},
		"all the same":   {make([]calibrate.GroundPoint, 4), "repeat"},
		"not a number":   {notNumber, "choose four"},
		"swapped":        {swapped, "order"},
	} {
		if _, err := calibrate.FitGround(c.points); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, c.want)
		}
	}
}

func TestGroundFromLinesDrawnEitherWay(t *testing.T) {
	stop := calibrate.Line{From: onPole.pixel(at(0, 0)), To: onPole.pixel(at(7, 0))}
	left, right := onPole.pixel(at(0, 45)), onPole.pixel(at(7, 45))
	for _, upstream := range []calibrate.Line{{From: left, To: right}, {From: right, To: left}} {
		ground, err := calibrate.GroundFromLines(stop, upstream, 45, 7)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := ground.ToGround(onPole.pixel(at(2, 30))); got.Distance(at(2, 30)) > 1e-6 {
			t.Errorf("got %v, want (2, 30)", got)
		}
	}
	if _, err := calibrate.GroundFromLines(stop, stop, 45, 7); err == nil {
		t.Error("one line twice was accepted")
	}
	if _, err := calibrate.GroundFromLines(stop, calibrate.Line{From: left, To: right}, 45, 0); err == nil {
		t.Error("a road of no width was accepted")
	}
}

func TestMisfitNamesTheWrongPoint(t *testing.T) {
	points := onPole.mark(append(corners(), at(3.5, 10), at(0, 20), at(7, 20))...)
	if _, pixels := fit(t, points).Misfit(); pixels > 1e-6 {
		t.Errorf("exact points are off by %v px", pixels)
	}
	points[4].Metres.Y += 3
	if index, pixels := fit(t, points).Misfit(); index != 4 || pixels < 10 {
		t.Errorf("Misfit = %d, %.1f px; want point 4, by more than 10 px", index, pixels)
	}
}

func TestBunchedPointsAreSensitive(t *testing.T) {
	near, far := onPole.pixel(at(3, 0)), onPole.pixel(at(3, 45))
	spread := fit(t, onPole.mark(corners()...)).Sensitivity(near, far)
	bunched := fit(t, onPole.mark(at(0, 0), at(2, 0), at(2, 2), at(0, 2))).Sensitivity(near, far)
	if spread > 0.02 || bunched < 0.1 {
		t.Errorf("sensitivity is %.3f for spread points and %.3f for bunched ones", spread, bunched)
	}
}

func TestGroundSurvivesJSON(t *testing.T) {
	data, err := json.Marshal(fit(t, onPole.mark(corners()...)))
	var back calibrate.Ground
	if err != nil || json.Unmarshal(data, &back) != nil {
		t.Fatalf("%s: %v", data, err)
	}
	if got, _ := back.ToGround(onPole.pixel(at(1, 9))); got.Distance(at(1, 9)) > 1e-6 {
		t.Errorf("got %v, want (1, 9)", got)
	}
}

func ExampleGroundFromLines() {
	stop := calibrate.Line{From: at(534, 551), To: at(920, 509)}
	upstream := calibrate.Line{From: at(437, 112), To: at(565, 107)}
	ground, _ := calibrate.GroundFromLines(stop, upstream, 45, 7)
	metres, _ := ground.Distance(stop.From, upstream.To)
	fmt.Printf("the diagonal is %.1f m\n", metres)
	// Output: the diagonal is 45.5 m
}

package tracker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/internal/tracktest"
	"cacah/tracker"
)

type (
	at      = tracktest.Waypoint
	vehicle = tracktest.Vehicle
)

var (
	drive      = tracktest.Drive
	onPole     = tracktest.Camera{Height: 8, Tilt: 0.3}
	motorcycle = tracktest.Body{Class: tracker.MC, Length: 2, Width: 0.75, Height: 1.6}
)

func track(scene tracker.Scene, frames []tracker.Frame) (tracks []tracker.Track) {
	t := tracker.New(scene)
	for _, frame := range frames {
		tracks = append(tracks, t.Add(frame)...)
	}
	return append(tracks, t.Flush()...)
}

// atEveryRate films the vehicles at the slowest, a usual and the fastest rate, and checks the tracks of each film.
func atEveryRate(t *testing.T, seconds float64, vehicles []vehicle, check func(*testing.T, []tracker.Track)) {
	t.Helper()
	for _, rate := range []float64{5, 12, 30} {
		t.Run(fmt.Sprintf("%v frames a second", rate), func(t *testing.T) {
			check(t, track(tracker.Scene{Area: tracktest.Picture()}, tracktest.Film(rate, seconds, vehicles...)))
		})
	}
}

// oneEach checks that each vehicle has one track, which keeps to it.
func oneEach(vehicles ...vehicle) func(*testing.T, []tracker.Track) {
	return func(t *testing.T, tracks []tracker.Track) {
		t.Helper()
		if len(tracks) != len(vehicles) {
			t.Fatalf("%d tracks for %d vehicles", len(tracks), len(vehicles))
		}
		for i, v := range vehicles {
			if !slices.ContainsFunc(tracks, func(track tracker.Track) bool {
				return !slices.ContainsFunc(track.Samples, func(s tracker.Sample) bool { return s.Box.IoU(v(s.Time).Box) < 0.9 })
			}) {
				t.Errorf("no track keeps to vehicle %d", i)
			}
		}
	}
}

func TestVehiclesKeepTheirIdentities(t *testing.T) {
	down := drive(tracker.MC, at{0, 300, 100}, at{6, 300, 700})
	waits := drive(tracker.LV, at{0, 600, 100}, at{3, 600, 380}, at{4, 600, 400}, at{90, 600, 400}, at{91, 600, 420}, at{94, 600, 700})
	for name, vehicles := range map[string][]vehicle{
		"one leaves where another appears, going the other way": {
			drive(tracker.LV, at{0, 300, 400}, at{4, 900, 400}), drive(tracker.LV, at{4.2, 900, 400}, at{8.2, 300, 400}),
		},
		"three abreast, overlapping by 30%": {
			down.Shaken(1, 1),
			drive(tracker.MC, at{0, 321, 100}, at{6, 321, 700}).Shaken(1, 2),
			drive(tracker.MC, at{0, 342, 100}, at{6, 342, 700}).Shaken(1, 3),
		},
		"paths that cross":          {down, drive(tracker.MC, at{0, 20, 420}, at{6, 620, 420})},
		"hidden for two seconds":    {down.Hidden(2, 4), drive(tracker.MC, at{0, 360, 100}, at{6, 360, 700}).Hidden(2.2, 3.8)},
		"hidden for a minute's red": {waits.Hidden(20, 80).Shaken(2, 4)},
		"a motorcycle before a bus": {down, drive(tracker.HV, at{0, 300, 110}, at{6, 300, 710})},
		"fast towards the camera, hidden on the way": {
			onPole.Drive(motorcycle, at{0, 2, 80}, at{4.5, 2, 8}).Hidden(2, 3),
			onPole.Drive(motorcycle, at{0.7, 2.3, 80}, at{5.2, 2.3, 8}),
		},
		"away from under the camera": {
			onPole.Drive(motorcycle, at{0, 0, 8}, at{5, 0, 60}), onPole.Drive(motorcycle, at{0.8, 0.2, 8}, at{5.8, 0.2, 60}),
		},
	} {
		t.Run(name, func(t *testing.T) { atEveryRate(t, 95, vehicles, oneEach(vehicles...)) })
	}
}

func TestFramesMayComeAtUnevenSteps(t *testing.T) {
	var vehicles []vehicle
	for i := range 8 {
		start, x := 0.6*float64(i), float64(i%3)
		vehicles = append(vehicles, onPole.Drive(motorcycle, at{start, x, 45}, at{start + 4, x, 12}))
	}
	random := rand.New(rand.NewPCG(1, 1))
	all := tracktest.Film(30, 10, vehicles...)
	var frames []tracker.Frame
	for i := 0; i < len(all); i += 1 + random.IntN(7) {
		frames = append(frames, all[i])
	}
	oneEach(vehicles...)(t, track(tracker.Scene{Area: tracktest.Picture()}, frames))
}

func TestFaintBoxesCarryAVehicleButMakeNone(t *testing.T) {
	faintFrom := func(start float64) func(float64, *tracker.Detection) {
		return func(time float64, d *tracker.Detection) {
			if time >= start {
				d.Score = 0.15
			}
		}
	}
	fading := drive(tracker.MC, at{0, 300, 100}, at{6, 300, 700}).Changed(faintFrom(1))
	shadow := drive(tracker.MC, at{0, 800, 100}, at{6, 800, 700}).Changed(faintFrom(0))
	atEveryRate(t, 6, []vehicle{fading, shadow}, func(t *testing.T, tracks []tracker.Track) {
		if oneEach(fading)(t, tracks); tracks[0].End() < 5.7 {
			t.Errorf("the track ends at %.1f s", tracks[0].End())
		}
	})
}

func TestAMotorcycleWithTwoRidersIsOneVehicle(t *testing.T) {
	whole := drive(tracker.MC, at{0, 300, 100}, at{6, 300, 700})
	rider := whole.Changed(func(_ float64, d *tracker.Detection) { d.Box.Bottom, d.Score = d.Box.Bottom-20, 0.6 })
	pillion := whole.Changed(func(time float64, d *tracker.Detection) {
		d.Box.Top, d.Box.Bottom, d.Score = d.Box.Top+18, d.Box.Bottom+3, 0.75+0.2*math.Sin(3*time)
	})
	atEveryRate(t, 6, []vehicle{whole, rider, pillion}, func(t *testing.T, tracks []tracker.Track) {
		if len(tracks) != 1 {
			t.Errorf("%d tracks", len(tracks))
		}
	})
}

func TestThePrevailingClassWins(t *testing.T) {
	for _, wrong := range []tracker.Class{tracker.HV, tracker.MC} {
		car := drive(tracker.LV, at{0, 300, 100}, at{6, 300, 700}).Changed(func(time float64, d *tracker.Detection) {
			if time < 0.1 || 3 < time && time < 3.8 {
				d.Class = wrong
			}
		})
		atEveryRate(t, 6, []vehicle{car}, func(t *testing.T, tracks []tracker.Track) {
			if oneEach(car)(t, tracks); tracks[0].Class != tracker.LV || math.Abs(tracks[0].Agreement-0.85) > 0.05 {
				t.Errorf("class %v, agreement %.2f; want LV and about 0.85", tracks[0].Class, tracks[0].Agreement)
			}
		})
	}
}

func TestSizeOnTheGroundDecidesBetweenLightAndHeavy(t *testing.T) {
	var vehicles []vehicle
	for i := range 23 {
		body := tracktest.Body{Class: tracker.LV, Length: 4.4, Width: 1.75, Height: 1.6}
		if i >= 20 {
			body = []tracktest.Body{
				{Class: tracker.HV, Length: 4.3, Width: 1.7, Height: 1.9}, // a pickup
				{Class: tracker.LV, Length: 11, Width: 2.5, Height: 3.3},  // a bus
				{Class: tracker.HV, Length: 6.2, Width: 2, Height: 2.8},   // a small lorry
			}[i-20]
		}
		start := 6 * float64(i)
		vehicles = append(vehicles, onPole.Drive(body, at{start, 2, 70}, at{start + 5, 2, 15}))
	}
	for scale, want := range map[float64]string{1: "[LV LV HV HV]", 2: "[LV HV LV HV]", 0.5: "[LV HV LV HV]"} {
		ground, err := onPole.Ground(scale)
		if err != nil {
			t.Fatal(err)
		}
		var classes []tracker.Class
		for _, track := range track(tracker.Scene{Area: tracktest.Picture(), Ground: ground}, tracktest.Film(10, 140, vehicles...)) {
			if classes = append(classes, track.Class); track.ID == 1 && math.Abs(track.Size/scale-1) > 0.1 {
				t.Errorf("with metres times %v, a car measures %.2f", scale, track.Size)
			}
		}
		if got := fmt.Sprint(classes[19:]); got != want {
			t.Errorf("with metres times %v, car, pickup, bus and lorry are %s, want %s", scale, got, want)
		}
	}
}

func TestGivenIdentitiesAreKept(t *testing.T) {
	named := func(id int) func(float64, *tracker.Detection) {
		return func(_ float64, d *tracker.Detection) { d.Track = id }
	}
	leaps := drive(tracker.MC, at{0, 100, 100}, at{1, 900, 600}, at{1.2, 100, 100}, at{50, 200, 100}).Hidden(2, 45).Changed(named(7))
	twin := leaps.Changed(named(41))
	tracks := track(tracker.Scene{}, tracktest.Film(5, 50, leaps, twin))
	if len(tracks) != 2 || tracks[0].ID != 7 || tracks[1].ID != 41 || len(tracks[0].Samples) != 35 {
		t.Errorf("got %+v; want tracks 7 and 41 with 35 samples each", tracks)
	}
}

func TestTracksComeOutWhileFramesGoIn(t *testing.T) {
	vehicles := tracker.New(tracker.Scene{})
	for _, frame := range tracktest.Film(5, 60, drive(tracker.MC, at{30, 300, 100}, at{36, 300, 700})) {
		if len(vehicles.Add(frame)) > 0 {
			return
		}
	}
	t.Error("a track was still held 24 s after its vehicle left")
}

func TestAParkedCarKeepsFewSamples(t *testing.T) {
	const hours = 2
	parked := drive(tracker.LV, at{0, 300, 400}, at{hours * 3600, 300, 400}, at{hours*3600 + 4, 300, 700}).Shaken(3, 1)
	tracks := track(tracker.Scene{}, tracktest.Film(10, hours*3600+4, parked))
	if oneEach(parked)(t, tracks); len(tracks[0].Samples) > 4000 {
		t.Errorf("%d samples", len(tracks[0].Samples))
	}
	if box, _ := tracks[0].At(hours*3600 + 2); math.Abs(box.Bottom-550) > 5 {
		t.Errorf("half way out, the car is at y = %.0f, want 550", box.Bottom)
	}
}

func TestAnyInputGivesOrderlyAndRepeatableTracks(t *testing.T) {
	number := rapid.OneOf(rapid.Float64Range(0, 60), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), -1, 1e300}))
	box := rapid.Custom(func(t *rapid.T) tracker.Detection {
		x, y := number.Draw(t, "x"), number.Draw(t, "y")
		return tracker.Detection{
			Box:   tracker.Box{Left: x, Top: y, Right: x + 40, Bottom: y + number.Draw(t, "height")},
			Score: number.Draw(t, "score") / 60,
			Class: tracker.Class(rapid.IntRange(-1, 6).Draw(t, "class")),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		frames, time := make([]tracker.Frame, 60), 0.0
		for i := range frames {
			time += rapid.SampledFrom([]float64{0.1, 0.2, 0.04, 0, -0.1, 1, 9}).Draw(t, "step")
			frames[i] = tracker.Frame{Time: time, Detections: rapid.SliceOfN(box, 0, 5).Draw(t, "boxes")}
		}
		tracks := track(tracker.Scene{Area: tracktest.Picture()}, frames)
		for i, track := range tracks {
			for j, s := range track.Samples {
				if track.ID != i+1 || !(s.Box.Area() > 0) || j > 0 && s.Time <= track.Samples[j-1].Time {
					t.Fatalf("track %d is %+v", i+1, track)
				}
			}
		}
		if again := track(tracker.Scene{Area: tracktest.Picture()}, frames); !reflect.DeepEqual(tracks, again) {
			t.Error("a second run gave other tracks")
		}
	})
}

func Example() {
	vehicles := tracker.New(tracker.Scene{})
	var tracks []tracker.Track
	for i := range 20 {
		frame := tracker.Frame{Time: float64(i) / 5}
		if x := 20 * float64(i); i < 6 || i > 13 { // a bus hides the motorcycle in between
			box := tracker.Box{Left: x, Top: 100, Right: x + 50, Bottom: 150}
			frame.Detections = []tracker.Detection{{Box: box, Score: 0.8, Class: tracker.MC}}
		}
		tracks = append(tracks, vehicles.Add(frame)...)
	}
	for _, track := range append(tracks, vehicles.Flush()...) {
		fmt.Printf("%v %d, from %.1f s to %.1f s\n", track.Class, track.ID, track.Start(), track.End())
	}
	// Output: MC 1, from 0.0 s to 3.8 s
}

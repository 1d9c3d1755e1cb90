package counter

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"testing"

	"cacah/analysis"
	"cacah/tracker"
)

func wantGreens(t *testing.T, queue QueueResult, source SignalSource, tolerance float64, greens ...float64) {
	t.Helper()
	if queue.Source != source || len(queue.Cycles) != len(greens) {
		t.Fatalf("%s timing %v, want %s with greens from %v", queue.Source, queue.Phases, source, greens)
	}
	for i, c := range queue.Cycles {
		wantNear(t, "start of green", c.GreenStart, greens[i], tolerance)
	}
}

func TestFixedTimingIsInferredThroughEmptyCyclesAndRedRunners(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].Signal = Signal{}
	greens := []float64{40, 110, 180, 250, 320, 390, 460}
	for i, green := range greens {
		if i != 3 {
			s.platoon(green, 6)
			s.pass(tracker.MC, green-8, 6)
		}
	}
	_, queue, _ := s.measure(t, Span{0, 490})
	wantGreens(t, queue, SignalInferred, 1, greens...)
}

func TestVaryingTimingIsInferred(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].Signal = Signal{}
	greens := []float64{40, 100, 185, 250, 340, 410}
	for _, green := range greens {
		s.platoon(green, 6)
	}
	_, queue, _ := s.measure(t, Span{0, 450})
	wantGreens(t, queue, SignalInferred, 1, greens...)
}

func TestNoSignalIsInferredFromIrregularStops(t *testing.T) {
	s := newStreet(false)
	s.Queues[0].Signal = Signal{}
	for _, leaves := range []float64{40, 75, 260, 310, 590, 700, 735} {
		s.platoon(leaves, 2)
	}
	if _, queue, warnings := s.measure(t, Span{0, 900}); queue.Source != SignalNone || !warnings.Has("no_signal_found") {
		t.Errorf("%s timing %v, warnings %v", queue.Source, queue.Phases, warnings)
	}
}

func TestTypedTimingIsCheckedAgainstTheTraffic(t *testing.T) {
	for cycle, doubted := range map[float64]bool{60: false, 63: true} {
		s := newStreet(false)
		for green := 30.0; green < 580; green += cycle {
			s.platoon(green, 4)
		}
		if _, _, warnings := s.measure(t, Span{0, 600}); warnings.Has("signal_disagrees") != doubted {
			t.Errorf("typed 60 s, true %v s: %v", cycle, warnings)
		}
	}
}

// watchHead reads a drawn signal head four times a second. A lamp's colour is what shows gives for the time.
func (s *street) watchHead(seconds float64, shows func(time float64) color.RGBA) {
	s.Queues[0].Signal = Signal{Head: tracker.Box{Right: 8, Bottom: 20}}
	random := rand.New(rand.NewPCG(1, 1))
	head := image.NewRGBA(image.Rect(0, 0, 8, 20))
	for time := 0.0; time < seconds; time += 0.25 {
		for i := range head.Pix {
			head.Pix[i] = uint8(40 + random.IntN(12))
		}
		draw.Draw(head, image.Rect(2, 2, 6, 6), image.NewUniform(shows(time)), image.Point{}, draw.Src)
		s.lamps.add(time, ReadLamps(head))
	}
}

func TestSignalHeadIsRead(t *testing.T) {
	red, amber, green := color.RGBA{250, 30, 40, 255}, color.RGBA{250, 170, 20, 255}, color.RGBA{20, 230, 180, 255}
	dark := color.RGBA{45, 45, 45, 255}
	plan := func(time float64) color.RGBA {
		switch at := math.Mod(time, 60); {
		case at < 30:
			return red
		case at < 56:
			return green
		default:
			return amber
		}
	}
	instead := func(colour color.RGBA, when func(time float64) bool) func(float64) color.RGBA {
		return func(time float64) color.RGBA {
			if when(time) {
				return colour
			}
			return plan(time)
		}
	}
	for name, shows := range map[string]func(float64) color.RGBA{
		"clear":            plan,
		"red as orange":    instead(color.RGBA{250, 60, 20, 255}, func(t float64) bool { return plan(t) == red }),
		"dead amber lamp":  instead(dark, func(t float64) bool { return plan(t) == amber }),
		"flashing green":   instead(dark, func(t float64) bool { at := math.Mod(t, 60); return at > 52 && at < 56 && math.Mod(t, 1) < 0.5 }),
		"a red bus passes": instead(red, func(t float64) bool { return t > 100 && t < 103 }),
	} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(false)
			s.watchHead(200, shows)
			_, queue, _ := s.measure(t, Span{0, 200})
			wantGreens(t, queue, SignalHead, 0.25, 30, 90, 150)
			wantNear(t, "green", queue.Overall.Green, 26, 0.5)
			wantNear(t, "start of red", analysis.Defined(queue.Cycles[1].End), 120, 1)
		})
	}

	for name, seconds := range map[string]float64{"a minor arm's brief green": 8, "a main road's brief red": 135} {
		t.Run(name, func(t *testing.T) {
			s := newStreet(false)
			s.watchHead(500, func(time float64) color.RGBA {
				if at := math.Mod(time, 160) - 10; at >= 0 && at < seconds {
					return green
				}
				return red
			})
			_, queue, _ := s.measure(t, Span{0, 480})
			wantGreens(t, queue, SignalHead, 0.25, 10, 170, 330)
			wantNear(t, "green", queue.Overall.Green, seconds, 0.5)
		})
	}
	t.Run("hidden over a change", func(t *testing.T) {
		s := newStreet(false)
		s.watchHead(200, instead(dark, func(t float64) bool { return t > 80 && t < 100 }))
		_, queue, _ := s.measure(t, Span{0, 200})
		wantGreens(t, queue, SignalHead, 0.25, 30, 150)
	})
	t.Run("no lamp in the box", func(t *testing.T) {
		s := newStreet(false)
		s.watchHead(200, func(float64) color.RGBA { return dark })
		if _, queue, warnings := s.measure(t, Span{0, 200}); queue.Source != SignalNone || !warnings.Has("signal_head_unread") {
			t.Errorf("%s timing %v, warnings %v", queue.Source, queue.Phases, warnings)
		}
	})
}

// The times are those of the first frames that show each colour, model-labelled from the picture.
func TestSignalHeadOnRealFootage(t *testing.T) {
	changes := []Phase{{Span{Start: 17.16}, Amber}, {Span{Start: 19.16}, Red}, {Span{Start: 45.16}, Green}}
	frames := framesOf(t, "hanoi-cuanam")
	for name, box := range map[string]image.Rectangle{
		"tight":                 image.Rect(530, 146, 548, 204),
		"loose, with countdown": image.Rect(518, 120, 560, 215),
		"far, of a few pixels":  image.Rect(380, 12, 395, 36),
	} {
		var lamps lampLog
		for i, frame := range frames {
			lamps.add(float64(i)/6, ReadLamps(frame.SubImage(box)))
		}
		phases := lamps.phases(usualAmber)
		if t.Log(name, phases); len(phases) != 4 {
			t.Errorf("%s: %v", name, phases)
			continue
		}
		for i, want := range changes {
			if got := phases[i+1]; got.Colour != want.Colour || math.Abs(got.Start-want.Start) > 1 {
				t.Errorf("%s: %s at %.2f s, want %s at %.2f s", name, got.Colour, got.Start, want.Colour, want.Start)
			}
		}
	}

	// This signal stays red from 4 s on, while blue vehicles pass behind it.
	var lamps lampLog
	for i, frame := range framesOf(t, "hanoi-giangvo") {
		lamps.add(float64(i)/6, ReadLamps(frame.SubImage(image.Rect(612, 172, 636, 228))))
	}
	for _, phase := range lamps.phases(usualAmber) {
		if phase.Colour == Green && phase.End > 4 {
			t.Errorf("hanoi-giangvo: a false green: %v", phase)
		}
	}
}

// framesOf decodes the upper right part of a shared clip, at six frames a second.
func framesOf(t *testing.T, clip string) (frames []*image.RGBA) {
	t.Helper()
	path := "../../shared/footage/" + clip + "/clip.mp4"
	if _, err := os.Stat(path); err != nil {
		t.Skip("the shared footage is absent")
	}
	part := image.Rect(376, 0, 640, 230)
	filter := fmt.Sprintf("fps=6,crop=%d:%d:%d:%d", part.Dx(), part.Dy(), part.Min.X, part.Min.Y)
	var pixels bytes.Buffer
	ffmpeg := exec.CommandContext(t.Context(), "ffmpeg", "-i", path, "-vf", filter, "-pix_fmt", "rgba", "-f", "rawvideo", "-")
	ffmpeg.Stdout = &pixels
	if err := ffmpeg.Run(); err != nil {
		t.Fatal(err)
	}
	for pixels.Len() > 0 {
		frames = append(frames, &image.RGBA{Pix: pixels.Next(4 * part.Dx() * part.Dy()), Stride: 4 * part.Dx(), Rect: part})
	}
	return frames
}

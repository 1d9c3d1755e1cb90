package counter_test

import (
	"fmt"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/tracker"
)

func ExampleCount() {
	site := counter.Site{Lines: []calibrate.Line{{
		Name: "stop", From: calibrate.Point{X: 100, Y: 400}, To: calibrate.Point{X: 900, Y: 400}, Towards: calibrate.Point{X: 500, Y: 450},
	}}}
	// A motorcycle drives down the picture, seen ten times a second.
	frames := func(yield func(counter.Frame, error) bool) {
		for i := range 40 {
			top := 135 + 10*float64(i)
			seen := tracker.Detection{Box: tracker.Box{Left: 485, Top: top, Right: 515, Bottom: top + 60}, Score: 0.8, Class: tracker.MC}
			if !yield(counter.Frame{Frame: tracker.Frame{Time: float64(i) / 10, Detections: []tracker.Detection{seen}}}, nil) {
				return
			}
		}
	}
	result, err := counter.Count(site, counter.Input{Frames: frames})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, c := range result.Crossings {
		fmt.Printf("%s crossed %s %s at %.2f s\n", c.Class, c.Line, c.Direction, c.Time)
	}
	// Output: MC crossed stop forward at 2.05 s
}

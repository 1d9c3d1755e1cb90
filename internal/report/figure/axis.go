package figure

import (
	"image/color"
	"math"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// Axis is one scale of a chart. Unless told otherwise, it runs from 0 to a round number beyond the data.
type Axis struct {
	Label    string
	From, To float64    // the range, if To is the greater
	Clock    *time.Time // makes the values seconds from this time
	Names    []string   // of the places 0, −1, −2 and so on, for bars that lie down
	Ticks    []Tick     // in place of numbers
}

// Tick is a label on an axis.
type Tick struct {
	At    float64
	Label string
}

func (a Axis) apply(axis *plot.Axis, number func(float64, int) string, mostTicks int) {
	face := lettering(text.XCenter, text.YCenter).Font
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Tick.Label.Font = fit(a.Label, pageWidth), face, face
	axis.Label.TextStyle.Color, axis.Tick.Label.Color = Ink, Ink
	axis.Padding, axis.Tick.Length = 0, 3
	if a.From < a.To {
		axis.Min, axis.Max = a.From, a.To
	} else if axis.Min = min(axis.Min, 0); axis.Max <= axis.Min {
		axis.Max = axis.Min + 1
	}
	var ticks plot.ConstantTicks
	switch {
	case a.Names != nil:
		axis.Tick.Color = color.White
		axis.Min, axis.Max = 0.5-float64(len(a.Names)), 0.5
		for i, name := range a.Names {
			ticks = append(ticks, plot.Tick{Value: -float64(i), Label: fit(name, 55*vg.Millimeter)})
		}
	case a.Ticks != nil:
		for _, tick := range a.Ticks {
			ticks = append(ticks, plot.Tick{Value: tick.At, Label: tick.Label})
		}
	case a.Clock != nil:
		ticks = clockTicks(*a.Clock, axis.Min, axis.Max, mostTicks)
	default:
		step := roundStep((axis.Max - axis.Min) / float64(mostTicks))
		if a.From >= a.To {
			axis.Min, axis.Max = step*math.Floor(axis.Min/step), step*math.Ceil(axis.Max/step+0.01)
		}
		for i := math.Ceil(axis.Min/step - 1e-9); i <= axis.Max/step+1e-9; i++ {
			ticks = append(ticks, plot.Tick{Value: i * step, Label: number(i*step, int(max(0, math.Ceil(-math.Log10(step)-1e-9))))})
		}
	}
	axis.Tick.Marker = ticks
}

// roundStep is the least of 1, 2 or 5 times a power of ten that is no less than rough.
func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, times := range []float64{1, 2, 5} {
		if times*power >= rough {
			return times * power
		}
	}
	return 10 * power
}

// clockTicks fall on round times of day.
func clockTicks(origin time.Time, from, to float64, most int) (ticks []plot.Tick) {
	const minute, hour, day = 60, 3600, 86400
	rough := (to - from) / float64(most)
	step := day * math.Ceil(rough/day)
	for _, round := range []float64{12 * hour, 6 * hour, 3 * hour, 2 * hour, hour, 30 * minute, 15 * minute, 10 * minute, 5 * minute, 2 * minute, minute, 30, 15, 10, 5, 2, 1} {
		if round >= rough {
			step = round
		}
	}
	layout := "15:04"
	switch {
	case step < minute:
		layout = time.TimeOnly
	case to-from > day:
		layout = "02/01\n15:04"
	}
	h, m, s := origin.Clock()
	sinceMidnight := float64(h*hour+m*minute+s) + float64(origin.Nanosecond())/1e9
	for at := step*math.Ceil((from+sinceMidnight)/step-1e-9) - sinceMidnight; at <= to+1e-6; at += step {
		label := origin.Add(time.Duration(at * float64(time.Second))).Round(time.Second).Format(layout)
		ticks = append(ticks, plot.Tick{Value: at, Label: label})
	}
	return ticks
}

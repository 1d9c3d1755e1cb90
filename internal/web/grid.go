package web

import (
	"math"

	"cacah/calibrate"
)

// gridLine is a straight line on the road, in pixels.
type gridLine struct {
	From   [2]float64 `json:"from"`
	To     [2]float64 `json:"to"`
	Metres int        `json:"metres"` // from the first ground point
	Rung   bool       `json:"rung"`   // it runs the short way, across the road
}

// metreGrid rules the road in metres around the ground points and the marks, which are pixels.
func metreGrid(ground *calibrate.Ground, marks []calibrate.Point, picture calibrate.Size) (grid []gridLine) {
	const reach = 200 // metres; near the horizon a pixel is kilometres long
	origin := ground.Points()[0].Metres
	for _, point := range ground.Points() {
		marks = append(marks, point.Pixel)
	}
	var low, high [2]int
	for _, mark := range marks {
		if p, ok := ground.ToGround(mark); ok {
			for axis, metres := range [2]float64{p.X - origin.X, p.Y - origin.Y} {
				whole := int(math.Round(max(-reach, min(metres, reach))))
				low[axis], high[axis] = min(low[axis], whole-1), max(high[axis], whole+1)
			}
		}
	}
	for axis, other := range [2]int{1, 0} {
		for metres := low[axis]; metres <= high[axis]; metres++ {
			var seen [][2]float64
			for along := low[other]; along <= high[other]; along++ {
				var at [2]float64
				at[axis], at[other] = float64(metres), float64(along)
				p, ok := ground.ToPicture(calibrate.Point{X: origin.X + at[0], Y: origin.Y + at[1]})
				if ok && picture.Margin(p) > -float64(picture.Width) {
					seen = append(seen, [2]float64{p.X, p.Y})
				}
			}
			if len(seen) > 1 {
				long := high[axis]-low[axis]+axis > high[other]-low[other]
				grid = append(grid, gridLine{seen[0], seen[len(seen)-1], metres, long})
			}
		}
	}
	return grid
}

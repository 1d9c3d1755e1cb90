package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Arm is the traffic that enters a junction by one road.
type Arm struct {
	Name string
	// Side is where the arm lies: 1 for north, and on clockwise to 4 for west. It is 0 if that is not known.
	Side                         int
	Left, Straight, Right, UTurn float64
}

const arrowLength = 36

// Turning draws an arrow for each movement, as wide as its flow. If each arm has a side of its own they are set
// round a crossing, north up. Otherwise they stand in rows, as a driver who enters by each would see it.
func Turning(number func(value float64, decimals int) string, arms []Arm, keepRight bool) Figure {
	const perRow, rowHeight, reach, roadWidth = 3, 84, 104, 116
	d := turning{number: number, keepRight: keepRight, heaviest: 1}
	sides := map[int]bool{}
	for _, a := range arms {
		d.heaviest, sides[a.Side] = max(d.heaviest, a.Left, a.Straight, a.Right, a.UTurn), true
	}
	if len(arms) < 2 || len(sides) < len(arms) || sides[0] {
		return Figure{width: pageWidth, height: vg.Length((len(arms) + perRow - 1) / perRow * rowHeight), draw: func(c draw.Canvas) {
			across := c.Size().X / vg.Length(min(perRow, len(arms)))
			for i, a := range arms {
				tail := vg.Point{X: across * (vg.Length(i%perRow) + 0.5), Y: c.Max.Y - vg.Length(i/perRow*rowHeight) - arrowLength - 14}
				d.arm(c, a, tail, vg.Point{Y: 1}, 132)
			}
		}}
	}
	d.sides = sides
	room := map[bool]vg.Length{true: reach + 32, false: roadWidth/2 + 4} // above or below the middle, with an arm there or without
	return Figure{width: pageWidth, height: room[sides[1]] + room[sides[3]], draw: func(c draw.Canvas) {
		middle := vg.Point{X: c.Center().X, Y: room[sides[3]]}
		headings := []vg.Point{{Y: -1}, {X: -1}, {Y: 1}, {X: 1}}
		for _, a := range arms {
			on := headings[a.Side-1]
			far, near, side := middle.Sub(on.Scale(reach)), middle.Add(on.Scale(roadWidth/2)), vg.Point{X: on.Y, Y: -on.X}.Scale(roadWidth/2)
			c.FillPolygon(color.Gray{238}, []vg.Point{far.Add(side), near.Add(side), near.Sub(side), far.Sub(side)})
		}
		for _, a := range arms {
			on := headings[a.Side-1]
			d.arm(c, a, middle.Sub(on.Scale(reach)), on, roadWidth-18)
		}
	}}
}

type turning struct {
	number    func(float64, int) string
	keepRight bool
	heaviest  float64
	sides     map[int]bool // that have an arm, if the arms stand round a crossing
}

// arm draws the arrows of an arm from tail onwards, with their flows and the arm's name behind them.
func (d turning) arm(c draw.Canvas, a Arm, tail, on vg.Point, width vg.Length) {
	type movement struct{ flow, bend float64 } // bend is in radians, clockwise
	movements := []movement{{a.Left, -math.Pi / 2}, {a.Straight, 0}, {a.Right, math.Pi / 2}}
	if a.UTurn > 0 && d.keepRight {
		movements = append([]movement{{a.UTurn, -math.Pi}}, movements...)
	} else if a.UTurn > 0 {
		movements = append(movements, movement{a.UTurn, math.Pi})
	}
	if a.Left+a.Straight+a.Right+a.UTurn == 0 {
		movements = nil
	}
	spacing := width / vg.Length(max(1, len(movements)))
	right := vg.Point{X: on.Y, Y: -on.X}
	behind := lettering(text.XAlignment(-0.5-on.X/2), text.YAlignment(-0.5-on.Y/2))
	for i, m := range movements {
		start := tail.Add(right.Scale(spacing * (vg.Length(i) - vg.Length(len(movements)-1)/2)))
		if exit := 1 + (a.Side+1+int(math.Round(m.bend/(math.Pi/2))))%4; m.flow == 0 && d.sides != nil && !d.sides[exit] {
			continue
		}
		colour := Blue
		if m.flow == 0 {
			colour = Pale(Grey)
		}
		arrow(c, colour, vg.Length(1+6*m.flow/d.heaviest), bent(start, on, right, m.bend)...)
		c.FillText(behind, start.Sub(on.Scale(3)), d.number(m.flow, 0))
	}
	away, room := vg.Length(17), pageWidth/3-8
	if on.Y == 0 {
		away, room = 36, 95
	}
	total := " (" + d.number(a.Left+a.Straight+a.Right+a.UTurn, 0) + ")"
	c.FillText(behind, tail.Sub(on.Scale(away)), fit(a.Name, room-behind.Width(total))+total)
}

// bent is a path that runs on from start and then turns through an angle.
func bent(start, on, right vg.Point, angle float64) []vg.Point {
	const steps = 12
	if angle == 0 {
		return []vg.Point{start, start.Add(on.Scale(arrowLength))}
	}
	radius, shaft := math.Copysign(9, angle), 21.0
	if math.Abs(angle) == math.Pi {
		radius, shaft = radius*0.6, 12
	}
	path := []vg.Point{start}
	for i := range steps + 1 {
		sin, cos := math.Sincos(angle * float64(i) / steps)
		path = append(path, start.Add(on.Scale(vg.Length(shaft+radius*sin))).Add(right.Scale(vg.Length(radius*(1-cos)))))
	}
	sin, cos := math.Sincos(angle)
	return append(path, path[len(path)-1].Add(on.Scale(vg.Length(cos))).Add(right.Scale(vg.Length(sin))))
}

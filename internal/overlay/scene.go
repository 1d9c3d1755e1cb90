package overlay

import (
	"cmp"
	"fmt"
	"image"
	"slices"
	"strconv"
	"time"

	"gocv.io/x/gocv"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/tracker"
)

// In seconds: how long a vehicle's trail is, and how long its box stays bold once it is counted.
const trail, flash = 1.0, 0.6

// heading is a line and a direction.
type heading struct {
	line      string
	direction counter.Direction
}

// scene plays a result forward in time.
type scene struct {
	site      counter.Site
	coming    []tracker.Track // by start
	present   []tracker.Track
	crossings []counter.Crossing // still to come
	headings  []heading          // those that any vehicle takes
	counts    map[heading]map[tracker.Class]int
	counted   map[int]float64 // when each track last crossed a line
}

func newScene(result *counter.Result, tracks []tracker.Track) *scene {
	s := &scene{site: result.Site, crossings: result.Crossings, counts: map[heading]map[tracker.Class]int{}, counted: map[int]float64{}}
	s.coming = slices.SortedFunc(slices.Values(tracks), func(a, b tracker.Track) int { return cmp.Compare(a.Start(), b.Start()) })
	for _, line := range s.site.Lines {
		for _, h := range []heading{{line.Name, counter.Forward}, {line.Name, counter.Reverse}} {
			taken := slices.ContainsFunc(s.crossings, func(c counter.Crossing) bool { return h == heading{c.Line, c.Direction} })
			if taken || h.direction == counter.Forward {
				s.headings, s.counts[h] = append(s.headings, h), map[tracker.Class]int{}
			}
		}
	}
	return s
}

func (s *scene) advance(now float64) {
	for ; len(s.coming) > 0 && s.coming[0].Start() <= now; s.coming = s.coming[1:] {
		s.present = append(s.present, s.coming[0])
	}
	s.present = slices.DeleteFunc(s.present, func(t tracker.Track) bool { return t.End() < now })
	for ; len(s.crossings) > 0 && s.crossings[0].Time <= now; s.crossings = s.crossings[1:] {
		c := s.crossings[0]
		s.counts[heading{c.Line, c.Direction}][c.Class]++
		s.counted[c.Track] = c.Time
	}
}

// draw shows the scene at a time, which may not be earlier than the last.
func (s *scene) draw(c canvas, now float64) {
	s.advance(now)
	c.marks(s.site)
	for _, track := range s.present {
		s.drawVehicle(c, track, now)
	}
	s.drawCounts(c, c.label(s.clock(now), image.Point{}, 15, white, dark).Max.Y)
}

// drawCounts is a table, kept small because it hides the road.
func (s *scene) drawCounts(c canvas, top int) {
	const text = 11
	cell, classes := image.Pt(c.size(48), c.size(19)), tracker.Classes()
	gocv.Rectangle(c.picture, image.Rect(0, top, len(classes)*cell.X, top+(1+len(s.headings))*cell.Y), dark, -1)
	at := func(column, row int) image.Point { return image.Pt(column*cell.X, top+(row+1)*cell.Y) }
	for column, class := range classes {
		c.label(class.String(), at(column, 0), text, dark, classColours[class])
		for row, h := range s.headings {
			c.label(strconv.Itoa(s.counts[h][class]), at(column, row+1), text, classColours[class], dark)
		}
	}
	for row, h := range s.headings {
		name := h.line
		if h.direction == counter.Reverse {
			name += ", reverse"
		}
		c.label(name, at(len(classes), row+1), text, white, dark)
	}
}

func (s *scene) drawVehicle(c canvas, track tracker.Track, now float64) {
	box, _ := track.At(now)
	colour, width := classColours[track.Class], 2.0
	if at, found := s.counted[track.ID]; found && now-at < flash {
		width = 5
	}
	var positions []calibrate.Point
	for back := 0.0; back <= trail; back += trail / 8 {
		if then, seen := track.At(now - back); seen {
			positions = append(positions, calibrate.Point{X: (then.Left + then.Right) / 2, Y: then.Bottom})
		}
	}
	c.path(positions, colour, 2)
	// Labels on distant vehicles would hide them.
	if area := c.box(box, colour, width); area.Dy() > c.size(40) {
		c.label(fmt.Sprintf("%s %d", track.Class, track.ID), area.Min, 9, dark, colour)
	}
}

func (s *scene) clock(now float64) string {
	at := s.site.Start.Add(time.Duration(now * float64(time.Second)))
	if s.site.Start.IsZero() {
		return at.Format(time.TimeOnly)
	}
	return at.Format(time.DateTime)
}

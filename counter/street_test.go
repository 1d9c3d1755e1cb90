package counter

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

// street is an approach seen from above at 10 px to the metre, with scripted vehicles and a perfect tracker.
// It has a trap of 45 m and a zone of 80 m, which both end at the stop line.
type street struct {
	Site
	away   bool // traffic drives up the picture, so the camera sees its rear
	tracks []tracker.Track
	lamps  lampLog
	turns  map[tracker.Class]Turn // where the vehicles of a class go
}

func newStreet(away bool) *street {
	s := &street{away: away}
	line := func(name string, left float64) calibrate.Line {
		return calibrate.Line{Name: name, From: s.pixel(0, left), To: s.pixel(7, left), Towards: s.pixel(3, left-5)}
	}
	s.Lines = []calibrate.Line{line("stop", 0), line("far", 45)}
	s.Ground, _ = calibrate.GroundFromLines(s.Lines[0], s.Lines[1], 45, 7)
	s.Traps = []Trap{{Name: "trap", Entry: "far", Exit: "stop"}}
	s.Queues = []Queue{{
		Name: "west", StopLine: "stop", Zone: calibrate.Zone{s.pixel(0, 0), s.pixel(7, 0), s.pixel(7, 80), s.pixel(0, 80)},
		Signal: Signal{Cycle: 60, Green: 27, Amber: 3, GreenStarts: 30},
	}}
	return s
}

func (s *street) pixel(across, left float64) calibrate.Point {
	if s.away {
		return calibrate.Point{X: 100 + 10*across, Y: 300 + 10*left}
	}
	return calibrate.Point{X: 100 + 10*across, Y: 1100 - 10*left}
}

// drive adds a vehicle whose front passes through the fixes. It returns the track's index.
func (s *street) drive(class tracker.Class, fixes ...fix) int {
	length, width := footprint(class)
	track := tracker.Track{ID: len(s.tracks) + 1, Class: class}
	for i, to := range fixes[1:] {
		from := fixes[i]
		for frame := math.Ceil(from.time * 5); frame/5 < to.time; frame++ {
			left := from.left + (to.left-from.left)*(frame/5-from.time)/(to.time-from.time)
			front, rear := s.pixel(3-width/2, left), s.pixel(3+width/2, left+length)
			box := tracker.Box{Left: front.X, Top: min(front.Y, rear.Y), Right: rear.X, Bottom: max(front.Y, rear.Y)}
			track.Samples = append(track.Samples, tracker.Sample{Time: frame / 5, Box: box, Score: 0.9})
		}
	}
	s.tracks = append(s.tracks, track)
	return len(s.tracks) - 1
}

// pass adds a vehicle that crosses the stop line at a steady speed, in m/s.
func (s *street) pass(class tracker.Class, crosses, speed float64) int {
	return s.drive(class, fix{crosses - 100/speed, 100}, fix{crosses + 20/speed, -20})
}

// wait adds a vehicle that drives at 10 m/s, but for standing left metres from the line.
func (s *street) wait(class tracker.Class, left, from, until float64) int {
	return s.drive(class, fix{from - (100-left)/10, 100}, fix{from, left}, fix{until, left}, fix{until + (left+20)/10, -20})
}

// waitGently is wait for a vehicle that brakes and speeds up at 2.5 m/s², which costs it 4 s more.
func (s *street) waitGently(class tracker.Class, left, from, until float64) int {
	fixes := []fix{{from - 4 - (80-left)/10, 100}}
	for t := -4.0; t <= 0; t += 0.25 {
		fixes = append(fixes, fix{from + t, left + 1.25*t*t})
	}
	for t := 0.0; t <= 4; t += 0.25 {
		fixes = append(fixes, fix{until + t, left - 1.25*t*t})
	}
	return s.drive(class, append(fixes, fix{until + 4 + left/10, -20})...)
}

// platoon adds n cars that queue 6 m apart and cross every 2 s from the start of green. The last has its rear at
// 6n - 0.7 m, and the i-th waits 15 + 0.4i seconds.
func (s *street) platoon(green float64, n int) {
	for i := range n {
		s.wait(tracker.LV, 1+6*float64(i), green-14.6+float64(i), green+0.4+1.4*float64(i))
	}
}

// lose breaks a track in two, with nothing seen in between.
func (s *street) lose(index int, from, until float64) {
	whole := s.tracks[index]
	part := func(start, end float64) []tracker.Sample {
		return between(whole.Samples, start, end, func(s tracker.Sample) float64 { return s.Time })
	}
	s.tracks[index].Samples = part(until, math.Inf(1))
	if before := part(math.Inf(-1), from); len(before) > 0 {
		s.tracks = append(s.tracks, tracker.Track{ID: len(s.tracks) + 1, Class: whole.Class, Samples: before})
	}
}

// measure films the street during the spans.
func (s *street) measure(t testing.TB, covered ...Span) (TrapResult, QueueResult, analysis.Warnings) {
	t.Helper()
	site := s.completed()
	m, err := newMeasurer(site)
	if err != nil {
		t.Fatal(err)
	}
	var tracks []tracker.Track
	for _, track := range s.tracks {
		for _, span := range covered {
			part := tracker.Track{ID: len(tracks) + 1, Class: track.Class}
			if part.Samples = between(track.Samples, span.Start, span.End, func(s tracker.Sample) float64 { return s.Time }); len(part.Samples) > 0 {
				tracks = append(tracks, part)
			}
		}
	}
	slices.SortStableFunc(tracks, func(a, b tracker.Track) int { return cmp.Compare(a.End(), b.End()) })
	var crossings []Crossing
	for _, track := range tracks {
		own := crossingsOf(track, site.Lines, site.view())
		for i := range own {
			own[i].Turn = s.turns[track.Class]
		}
		m.addTrack(track, own)
		crossings = append(crossings, own...)
	}
	for _, reading := range s.lamps {
		m.addLamps(reading.time, []Lamps{reading.Lamps})
	}
	bins, err := site.bins(covered, 0)
	if err != nil {
		t.Fatal(err)
	}
	measures, warnings := m.finish(inOrder(crossings, bins), bins, covered)
	if _, err := json.Marshal(measures); err != nil {
		t.Fatalf("a result is not a number: %v", err)
	}
	return measures.Traps[0], measures.Queues[0], append(m.doubts(), warnings...)
}

func wantNear(t testing.TB, name string, got analysis.Value, want, tolerance float64) {
	t.Helper()
	if value, ok := got.Get(); !ok || math.Abs(value-want) > tolerance {
		t.Errorf("%s is %v, want %v ± %v", name, got, want, tolerance)
	}
}

package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/spelling"
	"cacah/tracker"
)

// Limits of a site.
const (
	maxMarks   = 200 // in each list
	maxPixels  = 100_000
	shapeSlack = 0.015 // encoders round a picture's size, as 1080 to 1088
)

// Counter gives the site as the counter takes it, for a picture of width by height pixels: points are rescaled from
// the size in frame. Pass zeros if the picture's size is unknown.
func (s Site) Counter(width, height int) (counter.Site, error) {
	site, err := s.convert(calibrate.Size{Width: width, Height: height})
	if err == nil {
		_, err = site.Check()
	}
	if err != nil {
		return counter.Site{}, cmp.Or(s.file, &File{path: "site"}).Locate(err)
	}
	return site, nil
}

func (s Site) convert(picture calibrate.Size) (counter.Site, error) {
	traffic := cmp.Or(strings.ToLower(s.Traffic), "left")
	site := counter.Site{
		Start:     s.Start,
		Bin:       time.Duration(s.BinMinutes * float64(time.Minute)).Round(time.Second),
		Interval:  s.IntervalS,
		Picture:   cmp.Or(picture, calibrate.Size{Width: s.Frame[0], Height: s.Frame[1]}),
		KeepRight: traffic == "right",
	}
	scale, err := s.scaleTo(site.Picture)
	if err := cmp.Or(err, s.checkLengths(), analysis.OneOf("traffic", traffic, "left", "right")); err != nil {
		return site, err
	}
	for _, line := range s.Lines {
		site.Lines = append(site.Lines, calibrate.Line{
			Name: line.Name, From: scale.point(line.From), To: scale.point(line.To), Towards: scale.point(line.Towards),
		})
	}
	for _, trap := range s.Traps {
		site.Traps = append(site.Traps, counter.Trap{Name: trap.Name, Entry: trap.Entry, Exit: trap.Exit, Length: trap.LengthM})
	}
	for i, queue := range s.Queues {
		if queue.Signal.CycleS > 0 && queue.Signal.GreenStartsS == nil {
			return site, fmt.Errorf("queues[%d].signal: a typed timing needs green_starts_s, "+
				"the seconds from the first frame to the start of any green", i)
		}
		site.Queues = append(site.Queues, queue.convert(scale))
	}
	for _, movement := range s.Movements {
		movement.Turn = counter.Turn(strings.ToLower(string(movement.Turn)))
		site.Movements = append(site.Movements, counter.Movement(movement))
	}
	if s.Ground != nil {
		site.Ground, err = s.Ground.fit(site.Lines, scale)
	}
	return site, cmp.Or(s.checkReferences(), err)
}

// scale is the factor in x and y from the site's frame to the picture.
type scale Point

func (s scale) point(p Point) calibrate.Point { return calibrate.Point{X: p[0] * s[0], Y: p[1] * s[1]} }

func (s Site) scaleTo(picture calibrate.Size) (scale, error) {
	if s.Frame == [2]int{} {
		return scale{1, 1}, nil
	}
	if min(s.Frame[0], s.Frame[1]) < 16 || max(s.Frame[0], s.Frame[1]) > maxPixels {
		return scale{}, errors.New("frame: give the picture's width and height in pixels, as in [1280, 720]")
	}
	x, y := float64(picture.Width)/float64(s.Frame[0]), float64(picture.Height)/float64(s.Frame[1])
	if math.Abs(x/y-1) > shapeSlack {
		return scale{}, fmt.Errorf("frame: the site was marked on a picture of %dx%d, but this one is %dx%d, which is "+
			"another shape; mark the site again on this recording", s.Frame[0], s.Frame[1], picture.Width, picture.Height)
	}
	return scale{x, y}, nil
}

func (s Site) checkLengths() error {
	longest := max(len(s.Lines), len(s.Traps), len(s.Queues), len(s.Movements))
	for _, queue := range s.Queues {
		longest = max(longest, len(queue.Zone))
	}
	if longest > maxMarks {
		return fmt.Errorf("a list has %d entries, past the limit of %d; split the site", longest, maxMarks)
	}
	return nil
}

// checkReferences finds the first use of a line that does not exist.
func (s Site) checkReferences() error {
	var names []string
	for _, line := range s.Lines {
		names = append(names, line.Name)
	}
	var err error
	check := func(name, key string, index int) {
		if err == nil && !slices.Contains(names, name) {
			err = fmt.Errorf("%s: no line is named %q; %s", fmt.Sprintf(key, index), name, spelling.Suggest(name, names))
		}
	}
	if s.Ground != nil && s.Ground.Lines != [2]string{} {
		for i, name := range s.Ground.Lines {
			check(name, "ground.lines[%d]", i)
		}
	}
	for i, trap := range s.Traps {
		check(trap.Entry, "traps[%d].entry", i)
		check(trap.Exit, "traps[%d].exit", i)
	}
	for i, queue := range s.Queues {
		check(queue.StopLine, "queues[%d].stop_line", i)
	}
	for i, movement := range s.Movements {
		check(movement.Entry, "movements[%d].entry", i)
		check(movement.Exit, "movements[%d].exit", i)
	}
	return err
}

func (q Queue) convert(scale scale) counter.Queue {
	head := q.Signal.Head
	topLeft, bottomRight := scale.point(Point(head[:2])), scale.point(Point(head[2:]))
	queue := counter.Queue{
		Name: q.Name, StopLine: q.StopLine,
		StandingKmh: q.StandingKmh, Gap: q.GapM, FreeKmh: q.FreeKmh, Emp: analysis.Emp(q.Emp),
		Signal: counter.Signal{
			Cycle: q.Signal.CycleS, Green: q.Signal.GreenS, Amber: q.Signal.AmberS, None: q.Signal.None,
			GreenStarts: *cmp.Or(q.Signal.GreenStartsS, new(0.0)),
			Head:        tracker.Box{Left: topLeft.X, Top: topLeft.Y, Right: bottomRight.X, Bottom: bottomRight.Y},
		},
	}
	for _, corner := range q.Zone {
		queue.Zone = append(queue.Zone, scale.point(corner))
	}
	return queue
}

func (g Ground) fit(lines []calibrate.Line, scale scale) (ground *calibrate.Ground, err error) {
	first := slices.IndexFunc(lines, func(line calibrate.Line) bool { return line.Name == g.Lines[0] })
	second := slices.IndexFunc(lines, func(line calibrate.Line) bool { return line.Name == g.Lines[1] })
	switch {
	case len(g.Points) > maxMarks:
		err = fmt.Errorf("%d points are past the limit of %d; keep the best measured", len(g.Points), maxMarks)
	case g.Lines == [2]string{} && g.DistanceM == 0 && g.WidthM == 0:
		points := make([]calibrate.GroundPoint, len(g.Points))
		for i, point := range g.Points {
			points[i] = calibrate.GroundPoint{Pixel: scale.point(point.Pixel), Metres: calibrate.Point{X: point.Metres[0], Y: point.Metres[1]}}
		}
		if len(points) > 0 {
			ground, err = calibrate.FitGround(points)
		}
	case len(g.Points) > 0 || min(first, second) < 0 || g.DistanceM == 0 || g.WidthM == 0:
		err = errors.New("give either a list of four or more points, or all of lines, distance_m and width_m")
	default:
		ground, err = calibrate.GroundFromLines(lines[first], lines[second], g.DistanceM, g.WidthM)
	}
	if err != nil {
		return nil, fmt.Errorf("ground: %w", err)
	}
	return ground, nil
}

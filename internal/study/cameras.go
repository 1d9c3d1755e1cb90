package study

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"go.uber.org/zap"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/survey"
	"cacah/internal/tables"
)

// countCameras brings every camera's results up to date. Video that was detected before is not read again.
func (s *study) countCameras(ctx context.Context, job Job) error {
	for i, c := range s.Cameras {
		c.Counted = cmp.Or(config.Path(job.Counted[c.Name]), c.Counted)
		counted, err := s.countCamera(ctx, job, c, item("cameras", i))
		if err != nil {
			return err
		}
		folder, _ := filepath.Abs(counted.Folder)
		output, _ := filepath.Abs(job.Output)
		if inside, err := filepath.Rel(output, folder); err == nil && filepath.IsLocal(inside) {
			folder = inside
		}
		s.results.Cameras = append(s.results.Cameras, Camera{Name: c.Name, Folder: folder, Partial: counted.Run.Partial, Survey: counted})
		if slices.ContainsFunc(counted.Result.Counts, func(c counter.LineCount) bool { return c.Vehicles != nil && c.Vehicles.Unknown > 0 }) {
			s.results.Warnings.Add("unknown_class_as_light", c.Name, "Vehicles without a class are taken for light vehicles.", nil)
		}
		for _, w := range counted.Run.Warnings {
			s.results.Warnings = append(s.results.Warnings, placed(c.Name, w))
		}
	}
	return nil
}

func (s *study) countCamera(ctx context.Context, job Job, c camera, key string) (*survey.Survey, error) {
	switch hasVideo, hasDetections := len(c.Video) > 0, len(c.Detections) > 0; {
	case c.Counted != "":
		counted, err := survey.Load(string(c.Counted))
		if errors.Is(err, fs.ErrNotExist) {
			err = s.origin.Errorf(key+".counted", `nothing was counted in %s; give the output folder of "cacah count"`, c.Counted)
		}
		return counted, err
	case c.Site == "" || hasVideo == hasDetections:
		return nil, s.origin.Errorf(key, "give site and either video or detections, or else a folder that is counted")
	case c.Bin != 0 && (c.Bin < time.Minute || hour%c.Bin != 0):
		return nil, s.origin.Errorf(key+".bin", "an hour is not a whole number of bins of %v; give one such as 5m or 15m", c.Bin)
	}
	text := func(p config.Path) string { return string(p) }
	count := survey.Job{
		Site: text(c.Site), Videos: names(c.Video, text), Detections: names(c.Detections, text),
		Output: filepath.Join(job.Output, "cameras", folderName(c.Name)),
		Model:  cmp.Or(text(c.Model), job.Model), Start: c.Start, Bin: c.Bin, Annotate: c.Annotate,
		Workers: job.Workers, Log: cmp.Or(job.Log, zap.NewNop()).With(zap.String("camera", c.Name)),
	}
	if job.Progress != nil {
		count.Progress = func(p survey.Progress) { job.Progress(c.Name, p) }
	}
	return survey.Count(ctx, count)
}

// folderName keeps a camera's name from reaching outside its folder, on any system.
func folderName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, name)
}

// view is what a camera measured.
type view struct {
	name string
	*counter.Result
}

func (s *study) view(camera string) view {
	at := slices.IndexFunc(s.results.Cameras, func(c Camera) bool { return c.Name == camera })
	return view{camera, s.results.Cameras[at].Survey.Result}
}

// clockAt turns seconds from the first frame into the time at the site. Without a start, that is midnight.
func (v view) clockAt(seconds float64) time.Time {
	start := tables.Undated
	if !v.Site.Start.IsZero() {
		start = wallClock(v.Site.Start)
	}
	return start.Add(time.Duration(seconds * float64(time.Second))).Round(time.Millisecond)
}

// span is the inverse of clockAt.
func (v view) span(p period) counter.Span {
	return counter.Span{Start: p.start.Sub(v.clockAt(0)).Seconds(), End: p.end.Sub(v.clockAt(0)).Seconds()}
}

// choose finds the one that the study names, or the only one there is. It gives nil if there is none to choose.
func choose[T any](s *study, key, what, name string, among []T, nameOf func(T) string) (*T, error) {
	choices := names(among, nameOf)
	switch at := slices.Index(choices, name); {
	case at >= 0:
		return &among[at], nil
	case name != "":
		return nil, s.known(key+"."+what, what, name, choices)
	case len(among) > 1:
		return nil, s.origin.Errorf(key, "the camera has more than one %s; add the key %q with one of %q", what, what, choices)
	case len(among) == 1:
		return &among[0], nil
	default:
		return nil, nil
	}
}

func (s *study) chooseLine(key, name string, v view) (string, error) {
	var lines []string
	for _, line := range v.Site.Lines {
		// Traffic is counted where it leaves a trap, and where it enters a junction.
		entersTrap := slices.ContainsFunc(v.Site.Traps, func(t counter.Trap) bool { return t.Entry == line.Name })
		isEntry := slices.ContainsFunc(v.Site.Movements, func(m counter.Movement) bool { return m.Entry == line.Name })
		if name != "" || isEntry || !entersTrap && len(v.Site.Movements) == 0 {
			lines = append(lines, line.Name)
		}
	}
	line, err := choose(s, key, "line", name, lines, func(line string) string { return line })
	if line == nil {
		return "", cmp.Or(err, s.origin.Errorf(key, `add the key "line" with the name of the line to count at`))
	}
	return *line, nil
}

// watch is a camera on an arm: the line at which it counts, and the queue behind it, if the site has one.
type watch struct {
	view
	line  string
	queue *counter.QueueResult
}

func (s *study) watchArm(key string, a arm) (watch, error) {
	w := watch{view: s.view(a.Camera), line: a.Line}
	behind := slices.DeleteFunc(slices.Clone(w.Site.Queues), func(q counter.Queue) bool {
		return a.Queue == "" && a.Line != "" && q.StopLine != a.Line
	})
	queue, err := choose(s, key, "queue", a.Queue, behind, func(q counter.Queue) string { return q.Name })
	if err != nil {
		return w, err
	}
	if queue != nil {
		w.line = cmp.Or(w.line, queue.StopLine)
		w.queue = &w.Queues[slices.IndexFunc(w.Queues, func(q counter.QueueResult) bool { return q.Name == queue.Name })]
	}
	w.line, err = s.chooseLine(key, w.line, w.view)
	return w, err
}

// lineSeries is the traffic over a line in one direction, with no movements.
func (v view) lineSeries(line string, direction counter.Direction) series {
	counted := series{source: v.name, elapsed: v.Site.Start.IsZero()}
	for _, count := range v.Counts {
		if count.Line == line && count.Direction == direction && count.Vehicles != nil {
			counted.tallies = append(counted.tallies, v.tally(count.Bin, analysis.Turns{ST: flowOf(count.Vehicles)}))
		}
	}
	return counted
}

func (v view) tally(bin counter.Bin, vehicles analysis.Turns) tally {
	return tally{period: period{start: v.clockAt(bin.Start), end: v.clockAt(bin.End)}, vehicles: vehicles, coverage: bin.Coverage}
}

// flowOf takes a vehicle of unknown class for a light one.
func flowOf(t *counter.Tally) analysis.Flow {
	return analysis.Flow{MC: float64(t.MC), LV: float64(t.LV + t.Unknown), HV: float64(t.HV), UM: float64(t.UM)}
}

var movementOf = map[counter.Turn]string{
	counter.Left: "LT", counter.LeftOnRed: "LT", counter.Straight: "ST",
	counter.Right: "RT", counter.RightOnRed: "RT", counter.UTurn: "UT",
}

// turningSeries is the traffic that enters by a line, by movement. A vehicle whose exit is unknown is shared
// between the movements as the others of its class are. It reports false if no movement is known.
func (v view) turningSeries(line string) (series, bool) {
	var bins []counter.Bin
	var known analysis.Turns
	turned, unknown := map[counter.Span]analysis.Turns{}, map[counter.Span]analysis.Flow{}
	for _, count := range v.Movements {
		if count.Entry != line || count.Vehicles == nil {
			continue
		}
		if count.Turn == counter.Unassigned {
			bins, unknown[count.Span] = append(bins, count.Bin), flowOf(count.Vehicles)
			continue
		}
		turn, one := count.Turn, analysis.Turns{}
		if v.Site.KeepRight {
			turn = turn.Mirror()
		}
		*one.Movement(movementOf[turn]) = flowOf(count.Vehicles)
		turned[count.Span], known = turned[count.Span].Add(one), known.Add(one)
	}
	counted := series{source: v.name, elapsed: v.Site.Start.IsZero(), byMovement: true}
	for _, bin := range bins {
		counted.tallies = append(counted.tallies, v.tally(bin, turned[bin.Span].Add(shareOut(unknown[bin.Span], known))))
	}
	return counted, known.Total().Motorised() > 0
}

// shareOut spreads each class over the movements as in like, or as all motor vehicles if like has none of it.
func shareOut(vehicles analysis.Flow, like analysis.Turns) analysis.Turns {
	all := like.Total()
	return like.Map(func(movement analysis.Flow) analysis.Flow {
		share := func(part, whole float64) float64 {
			if whole == 0 {
				return movement.Motorised() / all.Motorised()
			}
			return part / whole
		}
		return analysis.Flow{
			MC: vehicles.MC * share(movement.MC, all.MC), LV: vehicles.LV * share(movement.LV, all.LV),
			HV: vehicles.HV * share(movement.HV, all.HV), UM: vehicles.UM * share(movement.UM, all.UM),
		}
	})
}

// cameraSeries is the traffic of a watched arm, by movement where the site marks them.
func (s *study) cameraSeries(at string, w watch, direction counter.Direction) series {
	counted, turns := w.turningSeries(w.line)
	if !turns || direction != counter.Forward {
		return w.lineSeries(w.line, direction)
	}
	for _, entry := range w.Entries {
		if entry.Line == w.line && entry.Unassigned > 0 {
			s.results.Warnings.Add("turns_shared_out", at, "{percent}% of the vehicles were not followed to an exit, and are shared between the movements like the rest.",
				values{"percent": 100 * entry.UnassignedShare})
		}
	}
	if w.Site.KeepRight {
		s.results.Warnings.Add("turns_mirrored", at, "Traffic keeps right at this site, so left and right turns are swapped to fit the manual.", nil)
	}
	return counted
}

func (s *study) direction(key, written string) (counter.Direction, error) {
	direction := cmp.Or(strings.ToLower(written), string(counter.Forward))
	return counter.Direction(direction), s.known(key+".direction", "direction", direction, []string{string(counter.Forward), string(counter.Reverse)})
}

package study

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"go.uber.org/zap"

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
			if w.At != c.Name { // a camera and its queue often share a name
				w = placed(c.Name, w)
			}
			s.results.Warnings = append(s.results.Warnings, w)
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
	if _, err := os.Stat(string(c.Site)); errors.Is(err, fs.ErrNotExist) {
		return nil, s.origin.Errorf(key+".site", `there is no file %s; correct the path, or draw the site with "cacah mark VIDEO -o %[1]s"`, c.Site)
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

// views puts the cameras of one arm or segment in order of time.
func (s *study) views(key string, cameras []string) ([]view, error) {
	var views []view
	for _, camera := range cameras {
		views = append(views, s.view(camera))
	}
	slices.SortStableFunc(views, func(a, b view) int { return a.clockAt(0).Compare(b.clockAt(0)) })
	for i, later := range views[1:] {
		switch earlier := views[i]; {
		case earlier.Site.Start.IsZero():
			return nil, s.origin.Errorf(key+".camera", "%q has no time of day, so it cannot be joined with the others; give it a start", earlier.name)
		case slices.ContainsFunc(earlier.Covered, func(c counter.Span) bool { return earlier.clockAt(c.End).After(later.clockAt(1)) }):
			return nil, s.origin.Errorf(key+".camera", "%q and %q filmed at the same time, so vehicles would count twice; keep one", earlier.name, later.name)
		}
	}
	return views, nil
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

func (s *study) direction(key, written string) (counter.Direction, error) {
	direction := cmp.Or(strings.ToLower(written), string(counter.Forward))
	return counter.Direction(direction), s.known(key+".direction", "direction", direction, []string{string(counter.Forward), string(counter.Reverse)})
}

package survey

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/video"
	"cacah/tracker"
)

// Lead is how far beyond each end of a Period vehicles are followed, which covers a wait at a signal.
const Lead = 2 * time.Minute

// Period is the stretch of the clock to which a survey is confined, such as one day of a camera that never stops.
// Its recordings must tell their own times. Those that begin before it have a negative Offset.
type Period struct {
	From time.Time `json:"from"`
	To   time.Time `json:"to"`
}

// IsZero tells whether the survey is all of its recordings.
func (p Period) IsZero() bool { return p.From.IsZero() }

// checkDaily refuses a site whose settings only make sense for one run of recordings, and not for each day.
func checkDaily(site config.Site) error {
	if bin := time.Duration(site.BinMinutes * float64(time.Minute)).Round(time.Second); bin > 0 && 24*time.Hour%bin != 0 {
		return errors.New("bin_minutes: a day is not a whole number of these bins; give one such as 5 or 15")
	}
	if site.Start.IsZero() && slices.ContainsFunc(site.Queues, func(q config.Queue) bool { return q.Signal.CycleS > 0 }) {
		return errors.New("green_starts_s counts from a first frame, and each day has another; " +
			"add the start that it counts from, mark the signal's head, or remove the timing to have it inferred")
	}
	return nil
}

// layOut puts the sources on one timeline, and gives the site that timeline's start.
func (w *work) layOut(sources []*source, site *counter.Site) (timeline, error) {
	if w.Period.IsZero() {
		line, err := arrange(sources, w.site.Start, w.site.Location())
		site.Start = line.start
		return line, err
	}
	zone := w.site.Location()
	if zone == time.Local { // this machine's may not be that of the one that chose the period
		zone = w.Period.From.Location()
	}
	if err := checkDaily(w.site); err != nil {
		return timeline{}, fault.Input("%s: %w", w.Site, err)
	}
	line, err := arrange(sources, time.Time{}, zone)
	if err != nil {
		return line, err
	}
	if line.start.IsZero() {
		return line, fault.Input("%s: the recordings do not tell their time; put it in their names", line.sources[0].Path)
	}
	line.confine(w.Period)
	site.Start, site.Queues = line.start, slices.Clone(site.Queues)
	for i, queue := range site.Queues {
		if cycle := seconds(queue.Signal.Cycle); cycle > 0 {
			site.Queues[i].Signal.GreenStarts += (w.site.Start.Sub(line.start) % cycle).Seconds()
		}
	}
	return line, nil
}

// confine moves time 0 to the period's start if the recordings begin earlier, and ends the timeline with the period.
func (t *timeline) confine(p Period) {
	early := max(0, p.From.Sub(t.start).Seconds())
	for _, src := range t.sources {
		src.Offset -= early
	}
	t.start = t.start.Add(seconds(early))
	t.duration, t.confined = min(t.duration-early, p.To.Sub(t.start).Seconds()), true
}

// elsewhere tells whether a warning is about a stretch outside the period.
func (t timeline) elsewhere(warning analysis.Warning) bool {
	from, _ := warning.Values["from_s"].(float64)
	to, _ := warning.Values["to_s"].(float64)
	return t.confined && (to < 0 || from > t.duration)
}

// within gives the parts of spans that lie in the run's period, or within a margin of it.
func (r Run) within(spans []counter.Span, margin time.Duration) []counter.Span {
	if r.Period.IsZero() {
		return spans
	}
	parts := []counter.Span{}
	for _, span := range spans {
		if span.Start, span.End = max(span.Start, (-margin).Seconds()), min(span.End, r.Duration+margin.Seconds()); span.Seconds() > 0 {
			parts = append(parts, span)
		}
	}
	return parts
}

// showWithin passes on the part of each track that lies in the run's period.
func (r Run) showWithin(show func(tracker.Track)) func(tracker.Track) {
	return func(track tracker.Track) {
		if !r.Period.IsZero() {
			track.Samples = slices.DeleteFunc(slices.Clone(track.Samples), func(s tracker.Sample) bool { return s.Time < 0 || s.Time >= r.Duration })
		}
		if len(track.Samples) > 0 {
			show(track)
		}
	}
}

// goneInputs lists what the folder was last counted from and has been deleted since, as a recorder does to make room.
func (w *work) goneInputs() (gone []Input) {
	earlier, err := loadRun(w.Output)
	if err != nil {
		return nil
	}
	for _, in := range earlier.Run.Inputs {
		if _, err := os.Stat(in.Path); errors.Is(err, fs.ErrNotExist) && in.Problem == "" {
			gone = append(gone, Input{Recording: video.Recording{Path: in.Path}, Bytes: in.Bytes, Identity: in.Identity})
		}
	}
	return gone
}

// withoutMoved drops each file that is gone if its content is there under another path.
func withoutMoved(sources []*source) []*source {
	present := map[string]bool{}
	for _, src := range sources {
		present[src.Identity] = present[src.Identity] || !src.modified.IsZero()
	}
	return slices.DeleteFunc(sources, func(src *source) bool { return src.Problem == "" && src.modified.IsZero() && present[src.Identity] })
}

// CreatedIn gives the time in a recording's metadata on the clocks of a zone.
func CreatedIn(recording video.Recording, zone *time.Location) time.Time {
	return (&source{Input: Input{Recording: recording}}).created(zone)
}

package survey

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/internal/fault"
	"cacah/internal/scan"
	"cacah/internal/video"
)

const (
	longestSurvey = 92 * 24 * time.Hour
	// clockStep is the resolution of times in names and metadata, in seconds: a smaller gap or overlap is rounding.
	clockStep = 1.0
	// clockSlack is how far those times may be from the truth without being useless.
	clockSlack = 5.0
)

// timeline is the sources laid end to end, or where their clocks say.
type timeline struct {
	sources     []*source // by time, with Offset and Skipped set
	start       time.Time // zero if unknown
	startSource StartSource
	duration    float64
	confined    bool // to a Period
	warnings    analysis.Warnings
}

// stamps holds when each source says that it starts. One that does not say is missing.
type stamps map[*source]time.Time

// arrange lays out the sources. start is that of the first, if the user gave it.
func arrange(sources []*source, start time.Time, zone *time.Location) (timeline, error) {
	t := timeline{sources: slices.Clone(sources)}
	clock, origin := stampsInNames(sources, zone), StartFromName
	if len(clock) == 0 {
		clock, origin = t.stampsInMetadata(zone), StartFromMetadata
	}
	t.dropCopies(clock)
	t.sources = clock.sorted(t.sources)
	stated := t.place(clock)
	t.chooseStart(start, stated, origin)
	if t.duration > longestSurvey.Seconds() {
		first, last := t.sources[0], t.sources[len(t.sources)-1]
		return t, fault.Input("%s and %s lie %.0f days apart, past the limit of %.0f for one survey; count them apart, or mend a wrong date",
			first.Path, last.Path, t.duration/86400, longestSurvey.Hours()/24)
	}
	return t, nil
}

func stampsInNames(sources []*source, zone *time.Location) stamps {
	clock := stamps{}
	for _, src := range sources {
		if stamp, found := video.StartInName(src.Path, zone); found {
			clock[src] = stamp
		}
	}
	return clock
}

// stampsInMetadata keeps only the first stamp if the recordings would overlap: those are the times of an export.
func (t *timeline) stampsInMetadata(zone *time.Location) stamps {
	clock := stamps{}
	var stamped []*source
	for _, src := range t.sources {
		if src.Created.IsZero() {
			continue
		}
		clock[src], stamped = src.created(zone), append(stamped, src)
	}
	inOrder := clock.sorted(stamped)
	for i := 1; i < len(inOrder); i++ {
		apart, before := clock[inOrder[i]].Sub(clock[inOrder[i-1]]).Seconds(), inOrder[i-1].length()
		if apart > 0 && apart < max(before-clockSlack, before/2) {
			t.warnings.Add("clock_ignored", "", "By their metadata the recordings overlap, so they were joined end to end in the order of their names.", nil)
			return stamps{stamped[0]: clock[stamped[0]]}
		}
	}
	return clock
}

// created gives the time in a file's metadata on the survey's clocks.
func (s *source) created(zone *time.Location) time.Time {
	t := s.Created
	if s.WallClock {
		return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone)
	}
	if _, ownZone := t.Zone(); ownZone != 0 && zone == time.Local {
		return t
	}
	return t.In(zone)
}

// sorted orders sources by their stamps. One without a stamp stays behind the one before it.
func (clock stamps) sorted(sources []*source) []*source {
	keys := stamps{}
	var latest time.Time
	for _, src := range sources {
		if stamp, found := clock[src]; found {
			latest = stamp
		}
		keys[src] = latest
	}
	return slices.SortedStableFunc(slices.Values(sources), func(a, b *source) int { return keys[a].Compare(keys[b]) })
}

// dropCopies leaves out a file that has the content of another and claims no other time.
func (t *timeline) dropCopies(clock stamps) {
	originals := map[string]*source{}
	t.sources = slices.DeleteFunc(t.sources, func(src *source) bool {
		key := fmt.Sprint(src.Identity, clock[src].Unix())
		original, copied := originals[key]
		if copied && src.Problem == "" {
			t.warnings.Add("duplicate_file", src.name(), "It is a copy of {file} and was left out.", analysis.Values{"file": original.name()})
			return true
		}
		originals[key] = src
		return false
	})
}

// place sets each source's Offset and Skipped, and returns when the first one starts by the clock, if any says.
func (t *timeline) place(clock stamps) (start time.Time) {
	var previous *source
	var next, filmed float64 // where a file without a clock goes; the end of the footage so far
	for _, src := range t.sources {
		stamp, stamped := clock[src]
		if stamped && previous != nil && stamp.Equal(clock[previous]) { // the parts of one recording
			if stamped = false; src.Created.IsZero() || !stamp.Equal(src.created(stamp.Location())) {
				t.warnings.Add("same_start", src.name(), "Its name has the time of {file}, so it was taken to follow that. Are both from one camera?",
					analysis.Values{"file": previous.name()})
			}
		} else if stamped && start.IsZero() {
			start = stamp.Add(-seconds(next))
		}
		src.Offset = next
		if byClock := stamp.Sub(start).Seconds(); stamped && math.Abs(byClock-next) >= clockStep {
			src.Offset = byClock
		}
		if previous != nil && previous.Problem == "" && math.Abs(src.Offset-next) < clockSlack {
			if repeated, found := scan.Repeats(previous.stored.Closing, src.stored.Opening); found {
				src.Offset = previous.Offset + repeated
			}
		}
		src.Skipped = min(max(0, filmed-src.Offset), src.Seconds)
		next = max(filmed, src.Offset+src.length())
		if src.Problem == "" {
			filmed = max(filmed, src.Offset+src.Seconds)
		} else {
			next += t.guessLength(src)
		}
		if !stamped && previous != nil && previous.Problem != "" {
			t.warnings.Add("time_estimated", src.name(), "Its time rests on a guess, from the file's size, at the length of the unreadable {file}.",
				analysis.Values{"file": previous.name()})
		}
		previous = src
	}
	t.duration = next
	return start
}

// guessLength supposes that an unreadable file has as many bytes to the second as the others.
func (t *timeline) guessLength(unreadable *source) float64 {
	var bytes, length float64
	for _, src := range readable(t.sources) {
		bytes, length = bytes+float64(src.Bytes), length+src.length()
	}
	return float64(unreadable.Bytes) * length / max(bytes, 1)
}

func (t *timeline) chooseStart(given, stated time.Time, origin StartSource) {
	switch {
	case !given.IsZero():
		t.start, t.startSource = given, StartFromSite
		if origin == StartFromName && stated.Sub(given).Abs() > time.Minute {
			t.warnings.Add("start_differs", "", "The start time {start} was used, but the file names say {named}.",
				analysis.Values{"start": given.Format(time.RFC3339), "named": stated.Format(time.RFC3339)})
		}
	case stated.IsZero():
		t.startSource = StartUnknown
		t.warnings.Add("start_unknown", "", "The time of day is unknown, so times count from the first frame. Add start to the site file.", nil)
	default:
		t.start, t.startSource = stated, origin
		if origin == StartFromMetadata {
			t.warnings.Add("start_from_metadata", "", "The start time {start} is from the file's metadata, which is often in the wrong "+
				"time zone or the time of a copy. Check it, and if it is wrong add start to the site file.",
				analysis.Values{"start": stated.Format(time.RFC3339)})
		}
	}
}

func (s *source) name() string { return filepath.Base(s.Path) }

// length is how long the camera ran for this file, a lost end included. It is 0 for an unreadable file.
func (s *source) length() float64 {
	if s.Problem != "" {
		return 0
	}
	// Only an index states the length for sure; elsewhere a short reading needs signs of damage too.
	lostEnd := s.Duration-s.Seconds > 1.5 && (s.Container == "mov" || s.damagedNear(s.Seconds))
	if lostEnd {
		return s.Duration
	}
	return s.Seconds
}

func seconds(s float64) time.Duration { return time.Duration(math.Round(s*1000)) * time.Millisecond }

// elapsed writes seconds as h:mm:ss.
func elapsed(s float64) string {
	return fmt.Sprintf("%d:%02d:%02d", int(s)/3600, int(s)/60%60, int(s)%60)
}

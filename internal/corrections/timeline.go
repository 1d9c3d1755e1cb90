package corrections

import (
	"math"
	"strconv"
	"strings"
	"time"

	"cacah/calibrate"
	"cacah/counter"
)

// Timeline is how one count laid out its recordings and its lines.
type Timeline struct {
	Start      time.Time // the clock at the first frame
	Recordings []Recording
	Lines      []calibrate.Line
}

// Recording is one file of a survey.
type Recording struct {
	Identity     string // of its content
	counter.Span        // in the survey
}

// Anchor ties an entry's times to a recording.
type Anchor struct {
	Recording string  `json:"recording,omitempty"`         // its identity
	Offset    float64 `json:"recording_offset_s,omitzero"` // when it starts, in the entry's times
	astray    bool    // the recording is not in this count; the entry is kept, and not used
}

func (t Timeline) anchor(time float64) (Anchor, bool) {
	const slack = 1 // second: a vehicle may cross in the joint between two files
	for _, r := range t.Recordings {
		if r.Start <= time && time < r.End+slack {
			return Anchor{Recording: r.Identity, Offset: toMillisecond(r.Start)}, true
		}
	}
	return Anchor{}, false
}

// move finds the anchor's recording in a timeline, and returns how much later it lies there.
func (a *Anchor) move(t Timeline) (later float64) {
	a.astray = true
	for _, r := range t.Recordings {
		// Of several copies, the nearest is taken.
		if by := toMillisecond(r.Start) - a.Offset; r.Identity == a.Recording && (a.astray || math.Abs(by) < math.Abs(later)) {
			later, a.astray = by, false
		}
	}
	a.Offset = toMillisecond(a.Offset + later)
	return later
}

func (e *Entry) follow(t Timeline) {
	later := e.move(t)
	if later == 0 {
		return
	}
	e.Time += later
	// The key of a crossing that the counter found begins with its time.
	first, rest, _ := strings.Cut(e.Key, "_")
	if time, err := strconv.ParseFloat(first, 64); err == nil && e.Action != counter.Add {
		e.Key = strconv.FormatFloat(time+later, 'f', 3, 64) + "_" + rest
	}
}

// follow keeps a tally with its video, and a row of a sheet with its time of day.
func (c *Check) follow(t Timeline) {
	later := c.Clock.Sub(t.Start).Seconds() - c.Start
	if c.Sheet == "" {
		later = c.move(t)
	}
	c.Span = counter.Span{Start: toMillisecond(c.Start + later), End: toMillisecond(c.End + later)}
}

func toMillisecond(seconds float64) float64 { return math.Round(seconds*1000) / 1000 }

package counter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"cacah/calibrate"
	"cacah/tracker"
)

// DefaultBin is the length of a bin when the site gives none.
const DefaultBin = 15 * time.Minute

// Site describes what one camera sees and what to measure there. Only Lines is required.
type Site struct {
	Start     time.Time         `json:"start,omitzero"`      // of the first frame; when zero, bins follow elapsed time
	Bin       time.Duration     `json:"bin_ns,omitzero"`     // DefaultBin when zero
	Interval  float64           `json:"interval_s,omitzero"` // of the traffic stream measures
	Picture   calibrate.Size    `json:"picture,omitzero"`    // the size that all pixels refer to
	Lines     []calibrate.Line  `json:"lines"`
	Ground    *calibrate.Ground `json:"ground,omitempty"`
	Traps     []Trap            `json:"traps,omitempty"`
	Queues    []Queue           `json:"queues,omitempty"`
	Movements []Movement        `json:"movements,omitempty"`
	KeepRight bool              `json:"keep_right,omitzero"` // traffic keeps right, unlike Indonesia's
}

// completed fills in what the site leaves to defaults.
func (s Site) completed() Site {
	s.Bin = cmp.Or(s.Bin, DefaultBin)
	movements := slices.Clone(s.Movements)
	for i, m := range movements {
		if m.Turn == "" {
			movements[i].Turn = s.turnOf(m)
		}
	}
	s.Movements = movements
	return s
}

// view is the whole picture, or empty if its size is unknown.
func (s Site) view() tracker.Box {
	return tracker.Box{Right: float64(s.Picture.Width), Bottom: float64(s.Picture.Height)}
}

// line finds a line by its name.
func (s Site) line(name string) (calibrate.Line, error) {
	var names []string
	for _, line := range s.Lines {
		if line.Name == name {
			return line, nil
		}
		names = append(names, fmt.Sprintf("%q", line.Name))
	}
	return calibrate.Line{}, fmt.Errorf("no line is named %q; use one of %s", name, strings.Join(names, ", "))
}

package counter

import (
	"cacah/analysis"
	"cacah/tracker"
)

// Measures holds what was measured beyond the counts, in the order of the site's traps and queues.
type Measures struct {
	Traps  []TrapResult  `json:"traps"`
	Queues []QueueResult `json:"queues"`
}

type measurer struct{}

func newMeasurer(Site) (*measurer, error) { return &measurer{}, nil }

func (m *measurer) addTrack(tracker.Track, []Crossing) {}

func (m *measurer) addLamps(float64, []Lamps) {}

func (m *measurer) finish([]Crossing, []Bin, []Span) (Measures, analysis.Warnings) {
	return Measures{}, nil
}

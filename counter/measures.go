package counter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

// Measures holds what was measured beyond the counts, in the order of the site's traps and queues.
type Measures struct {
	Traps  []TrapResult  `json:"traps"`
	Queues []QueueResult `json:"queues"`
}

// measurer hands each finished track to the meters of the site's traps and queues.
type measurer struct {
	traps  []*trapMeter
	queues []*queueMeter
}

func newMeasurer(site Site) (*measurer, error) {
	if err := analysis.Within("interval_s", cmp.Or(site.Interval, defaultInterval), 1, 24*3600); err != nil {
		return nil, err
	}
	m := &measurer{}
	for i, trap := range site.Traps {
		meter, err := newTrapMeter(trap, site)
		if err == nil {
			err = named(trap.Name, slices.ContainsFunc(site.Traps[:i], func(t Trap) bool { return t.Name == trap.Name }))
		}
		if err != nil {
			return nil, fmt.Errorf("traps[%d].%w", i, err)
		}
		m.traps = append(m.traps, meter)
	}
	for i, queue := range site.Queues {
		meter, err := newQueueMeter(queue, site)
		if err == nil {
			err = named(queue.Name, slices.ContainsFunc(site.Queues[:i], func(q Queue) bool { return q.Name == queue.Name }))
		}
		if err != nil {
			return nil, fmt.Errorf("queues[%d].%w", i, err)
		}
		m.queues = append(m.queues, meter)
	}
	return m, nil
}

func named(name string, taken bool) error {
	if name == "" || taken {
		return fmt.Errorf("name: %q does not tell it from the others; give each a name of its own", name)
	}
	return nil
}

// doubts returns what can be said against the settings before any vehicle is seen.
func (m *measurer) doubts() analysis.Warnings {
	var warnings analysis.Warnings
	for _, meter := range m.traps {
		meter.checkLength(&warnings)
	}
	for _, meter := range m.queues {
		if !meter.calibrated {
			warnings.Add("queue_without_ground", meter.Name, "there are no ground points, so lengths and delay are "+
				"not given, and what counts as standing is judged roughly from the vehicles' sizes; add ground to the site", nil)
		}
	}
	return warnings
}

func (m *measurer) addTrack(track tracker.Track, crossings []Crossing) {
	for _, meter := range m.traps {
		meter.add(track, crossings)
	}
	for _, meter := range m.queues {
		meter.add(track, crossings)
	}
}

func (m *measurer) addLamps(time float64, lamps []Lamps) {
	for i, meter := range m.queues[:min(len(lamps), len(m.queues))] {
		if meter.Signal.hasHead() {
			meter.lamps.add(time, lamps[i])
		}
	}
}

// finish takes the final crossings by time, and the spans with usable video in order.
func (m *measurer) finish(crossings []Crossing, bins []Bin, covered []Span) (Measures, analysis.Warnings) {
	var measures Measures
	var warnings analysis.Warnings
	for _, meter := range m.traps {
		measures.Traps = append(measures.Traps, meter.finish(crossings, bins, covered, &warnings))
	}
	for _, meter := range m.queues {
		measures.Queues = append(measures.Queues, meter.finish(crossings, bins, covered, &warnings))
	}
	return measures, warnings
}

// gate is a line with the direction in which a road's traffic crosses it.
type gate struct {
	calibrate.Line // its Towards lies downstream
	direction      Direction
}

func (g gate) passedBy(c Crossing) bool { return c.Line == g.Name && c.Direction == g.direction }

// lastPassed is the time of the last passing before the given time, or NaN.
func (g gate) lastPassed(crossings []Crossing, before float64) float64 {
	last := math.NaN()
	for _, c := range crossings {
		if g.passedBy(c) && c.Time <= before && !(c.Time < last) {
			last = c.Time
		}
	}
	return last
}

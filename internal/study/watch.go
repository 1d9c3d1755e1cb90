package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/counter"
)

// watch is what the cameras of one arm saw, on the clock of the first.
type watch struct {
	view
	counted series
	queue   *counter.QueueResult // nil if no site has one
}

func (s *study) watchArm(key, at string, a arm) (*watch, error) {
	views, err := s.views(key, a.Cameras)
	if err != nil {
		return nil, err
	}
	w := &watch{view: views[0]}
	w.name = strings.Join(a.Cameras, ", ")
	for i, v := range views {
		queue, line, err := s.chooseQueue(key, a, v)
		direction, wrongWay := s.direction(key, a.Direction)
		if err = cmp.Or(err, wrongWay); err != nil {
			return nil, err
		}
		counted := s.cameraSeries(at, v, line, direction)
		if i > 0 && counted.byMovement != w.counted.byMovement {
			return nil, s.origin.Errorf(key+".camera", "only one of %q and %q has movements; mark them in both site files, or in neither", views[0].name, v.name)
		}
		counted.tallies = append(w.counted.tallies, counted.tallies...)
		if w.counted = counted; queue != nil {
			w.addQueue(*queue, v.clockAt(0).Sub(w.clockAt(0)).Seconds())
		}
	}
	return w, nil
}

// chooseQueue finds the line at which an arm is counted, and the queue behind it if the site has one.
func (s *study) chooseQueue(key string, a arm, v view) (measured *counter.QueueResult, line string, err error) {
	behind := slices.DeleteFunc(slices.Clone(v.Site.Queues), func(q counter.Queue) bool {
		return a.Queue == "" && a.Line != "" && q.StopLine != a.Line
	})
	queue, err := choose(s, key, "queue", a.Queue, behind, func(q counter.Queue) string { return q.Name })
	if err != nil {
		return nil, "", err
	}
	if line = a.Line; queue != nil {
		line = cmp.Or(line, queue.StopLine)
		measured = &v.Queues[slices.IndexFunc(v.Queues, func(q counter.QueueResult) bool { return q.Name == queue.Name })]
	}
	line, err = s.chooseLine(key, line, v)
	return measured, line, err
}

// addQueue appends the cycles and delays of a camera that started so many seconds after the first.
func (w *watch) addQueue(queue counter.QueueResult, later float64) {
	w.queue = cmp.Or(w.queue, &counter.QueueResult{Source: queue.Source})
	for _, c := range queue.Cycles {
		c.Start, c.End, c.GreenStart = c.Start+later, c.End+later, analysis.Defined(c.GreenStart.Or(math.NaN())+later)
		w.queue.Cycles = append(w.queue.Cycles, c)
	}
	for _, d := range queue.Delays {
		d.Time += later
		w.queue.Delays = append(w.queue.Delays, d)
	}
}

// summary is the queue in a sample, or in the whole survey if the flows were typed. It is empty without a queue.
func (w *watch) summary(at sample, emp analysis.Emp) counter.QueueSummary {
	if w == nil || w.queue == nil {
		return counter.QueueSummary{}
	}
	span := w.spanOf(at)
	return w.queue.Summary(span.Start, span.End, emp)
}

func (w *watch) spanOf(at sample) counter.Span {
	if at.start.IsZero() {
		return counter.Span{End: math.Inf(1)}
	}
	return w.span(at.period)
}

// queuePersists reports whether most greens left vehicles behind.
func (w *watch) queuePersists(at sample) bool {
	if w == nil || w.queue == nil {
		return false
	}
	cycles, uncleared := 0, 0
	for _, cycle := range w.queue.Cycles {
		if green, known := cycle.GreenStart.Get(); known && !cycle.Partial && w.spanOf(at).Contains(green) {
			if cycles++; cycle.Leftover.Motorised() >= 1 {
				uncleared++
			}
		}
	}
	return 2*uncleared > cycles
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
	counted.onRed = slices.ContainsFunc(v.Site.Movements, func(m counter.Movement) bool {
		return m.Entry == line && (m.Turn == counter.LeftOnRed || m.Turn == counter.RightOnRed)
	})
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

// cameraSeries is the traffic that enters by a line, by movement where the site marks them.
func (s *study) cameraSeries(at string, v view, line string, direction counter.Direction) series {
	counted, turns := v.turningSeries(line)
	if !turns || direction != counter.Forward {
		return v.lineSeries(line, direction)
	}
	for _, entry := range v.Entries {
		if entry.Line == line && entry.Unassigned > 0 {
			s.results.Warnings.Add("turns_shared_out", at, "{percent}% of the vehicles were not followed to an exit, and are shared between the movements like the rest.",
				values{"percent": 100 * entry.UnassignedShare})
		}
	}
	if v.Site.KeepRight {
		s.results.Warnings.Add("turns_mirrored", at, "Traffic keeps right at this site, so left and right turns are swapped to fit the manual.", nil)
	}
	return counted
}

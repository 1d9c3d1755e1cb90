package counter

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

// queueMeter watches one approach. It reduces the traffic to the queue at each tick and one journey for each vehicle,
// and cuts these into cycles at the end, when the signal's timing is known.
type queueMeter struct {
	Queue
	stop       gate
	calibrated bool
	road       road
	unscaled   []leavingTrack // without ground points, the first tracks wait here until they can give a scale
	lamps      lampLog

	snapshots []snapshot      // of the ticks with traffic
	journeys  map[int]journey // by track
	elsewhere map[int]bool    // tracks that crossed the stop line from outside the zone
}

type leavingTrack struct {
	tracker.Track
	exit float64
}

// snapshot is the queue at one tick.
type snapshot struct {
	tick     int32
	length   float32
	standing [tracker.UM + 1]uint16 // by class
	held     int8                   // just behind the line: 1 if most vehicles stand, -1 if most move
}

func (s snapshot) time() float64 { return timeOf(int(s.tick)) }

func (s snapshot) vehicles() (flow analysis.Flow) {
	for class, n := range s.standing {
		tally(&flow, tracker.Class(class), float64(n))
	}
	return flow
}

func newQueueMeter(queue Queue, site Site) (*queueMeter, error) {
	queue.StandingKmh, queue.Gap = cmp.Or(queue.StandingKmh, 5), cmp.Or(queue.Gap, 10)
	queue.Emp = cmp.Or(queue.Emp, analysis.Emp{MC: 0.2, LV: 1, HV: 1.3})
	stop, err := site.line(queue.StopLine)
	if err != nil {
		return nil, fmt.Errorf("stop_line: %w", err)
	}
	if err := queue.validate(stop, site); err != nil {
		return nil, err
	}
	m := &queueMeter{
		Queue: queue, stop: gate{stop, Forward}, calibrated: site.Ground != nil,
		journeys: map[int]journey{}, elsewhere: map[int]bool{},
	}
	m.road = road{area: queue.Zone, view: site.view(), observe: m.observe}
	if m.calibrated {
		m.road.ruler, m.road.length = groundRuler(stop, queue.Zone, site.Ground)
	}
	return m, nil
}

func (q Queue) validate(stop calibrate.Line, site Site) error {
	if err := q.Zone.Validate(); err != nil {
		return fmt.Errorf("zone: %w", err)
	}
	ahead := 0.0
	for _, corner := range q.Zone {
		ahead += stop.Offset(corner)
	}
	if ahead >= 0 {
		return fmt.Errorf("zone: it lies past the stop line; draw it where vehicles wait, "+
			"or move towards of line %q to the side that they drive to", stop.Name)
	}
	if site.Ground != nil && slices.ContainsFunc(append(calibrate.Zone{stop.From, stop.To}, q.Zone...), func(p calibrate.Point) bool {
		_, ok := site.Ground.ToGround(p)
		return !ok
	}) {
		return errors.New("zone: by the ground points it reaches the horizon; shorten it, or check the points")
	}
	if err := q.Signal.validate(site.Picture); err != nil {
		return fmt.Errorf("signal.%w", err)
	}
	return cmp.Or(
		analysis.Within("standing_kmh", q.StandingKmh, 1, 20), analysis.Within("gap_m", q.Gap, 1, 100),
		analysis.Within("free_kmh", cmp.Or(q.FreeKmh, 50), 5, 150),
		analysis.Within("emp.MC", q.Emp.MC, 0, 10), analysis.Within("emp.LV", q.Emp.LV, 0.1, 10),
		analysis.Within("emp.HV", q.Emp.HV, 0, 10), analysis.Within("emp.UM", q.Emp.UM, 0, 10))
}

func (m *queueMeter) add(track tracker.Track, crossings []Crossing) {
	const enoughForScale = 200
	leaving := leavingTrack{track, m.stop.lastPassed(crossings, math.Inf(1))}
	if m.road.ruler != nil {
		m.follow(leaving)
		return
	}
	if !math.IsNaN(leaving.exit) || slices.ContainsFunc(track.Samples, m.showsWhole) {
		m.unscaled = append(m.unscaled, leaving)
	}
	if len(m.unscaled) == enoughForScale {
		m.scaleRoughly()
	}
}

// showsWhole reports whether a sample is of a whole vehicle in the zone.
func (m *queueMeter) showsWhole(sample tracker.Sample) bool {
	return m.Zone.Contains(sample.Box.Foot()) && !cutOff(sample.Box, m.road.view)
}

func (m *queueMeter) follow(t leavingTrack) {
	if !m.road.add(t.Track, t.exit) && !math.IsNaN(t.exit) {
		m.elsewhere[t.ID] = true
	}
}

func (m *queueMeter) scaleRoughly() {
	var tracks []tracker.Track
	for _, t := range m.unscaled {
		if !math.IsNaN(t.exit) {
			t.Samples = slices.DeleteFunc(slices.Clone(t.Samples), func(s tracker.Sample) bool { return !m.showsWhole(s) })
			tracks = append(tracks, t.Track)
		}
	}
	m.road.ruler, m.road.length = roughRuler(m.stop.Line, m.Zone, tracks)
	for _, t := range m.unscaled {
		m.follow(t)
	}
	m.unscaled = nil
}

func (m *queueMeter) observe(b block) {
	for _, t := range b.leaving {
		m.journeys[t.track] = m.journeyOf(t)
	}
	for i, places := range b.places {
		if len(places) > 0 {
			m.snapshots = append(m.snapshots, m.snapshotOf(ticksIn(b.Start)+i, places))
		}
	}
}

// snapshotOf follows the chain of vehicles back from the stop line, until a gap ends it. Far from the camera two
// passing vehicles can look like one that halts, so a brief or hidden stand counts only close behind slow traffic.
func (m *queueMeter) snapshotOf(tick int, places []place) snapshot {
	const (
		front       = 8 // m; the vehicles that answer a signal at once
		closeBehind = 4 // m
	)

	s := snapshot{tick: int32(tick)}
	var standing []place
	chainEnd, slowEnd, held := 0.0, 0.0, 0
	for _, p := range places {
		if p.left > chainEnd+m.Gap {
			break
		}
		length, _ := footprint(p.class)
		rear, speed, blocked := p.left+length, p.speed*kmh, p.left < slowEnd+closeBehind
		chainEnd = max(chainEnd, rear)
		if speed < m.StandingKmh && (blocked || p.settled) {
			standing, s.length = append(standing, p), max(s.length, float32(rear))
		}
		if speed < 2*m.StandingKmh && (blocked || p.seen) {
			slowEnd = max(slowEnd, rear)
		}
		if p.left < front && p.seen {
			held += cmp.Compare(m.StandingKmh, speed)
		}
	}
	for _, p := range census(standing) {
		s.standing[p.class]++
	}
	s.held = int8(cmp.Compare(held, 0))
	return s
}

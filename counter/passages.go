package counter

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

const (
	defaultTrapLength = 45  // m
	defaultInterval   = 30  // s
	kmh               = 3.6 // in one m/s
)

// trapMeter times the vehicles in one trap.
type trapMeter struct {
	Trap
	entry, exit  gate
	groundLength analysis.Value
	interval     float64
	road         road

	entered map[int]entering // by track
	usage   []usage
}

// entering holds when a vehicle entered the trap, as seen and as reconstructed. Either may be NaN.
type entering struct{ seen, estimated float64 }

func newTrapMeter(trap Trap, site Site) (*trapMeter, error) {
	trap.Length = cmp.Or(trap.Length, defaultTrapLength)
	entry, err := site.line(trap.Entry)
	if err != nil {
		return nil, fmt.Errorf("entry: %w", err)
	}
	exit, err := site.line(trap.Exit)
	if err != nil {
		return nil, fmt.Errorf("exit: %w", err)
	}
	if err := analysis.Within("length_m", trap.Length, 1, 1000); err != nil {
		return nil, err
	}
	m := &trapMeter{Trap: trap, interval: cmp.Or(site.Interval, defaultInterval), entered: map[int]entering{}}
	m.entry, m.exit = facing(entry, exit.At(0.5), true), facing(exit, entry.At(0.5), false)
	area := calibrate.Zone{entry.From, entry.To, exit.To, exit.From}
	if area.Validate() != nil {
		area[2], area[3] = area[3], area[2]
	}
	if area.Validate() != nil || m.entry.Offset(exit.At(0.5)) < 1 {
		return nil, errors.New("exit: the two lines do not enclose a stretch of road; draw one across each end of the trap")
	}
	ground := site.Ground
	if ground != nil {
		from, fromOK := onGround(m.entry.Line, ground)
		to, toOK := onGround(m.exit.Line, ground)
		if !fromOK || !toOK {
			return nil, errors.New("entry: by the ground points a line of the trap reaches the horizon; check the points")
		}
		m.groundLength = analysis.Defined((from.Offset(to.At(0.5)) - to.Offset(from.At(0.5))) / 2)
	}
	m.road = road{
		ruler: trapRuler(m.entry.Line, m.exit.Line, trap.Length, ground), length: trap.Length, origin: trap.Length,
		area: area, view: site.view(), observe: m.observe,
	}
	return m, nil
}

// facing makes a gate through which traffic drives towards a point, or away from it.
func facing(line calibrate.Line, point calibrate.Point, towards bool) gate {
	if (line.Offset(point) > 0) == towards {
		return gate{line, Forward}
	}
	line.Towards = line.Towards.Lerp(line.From, 2)
	return gate{line, Reverse}
}

func (m *trapMeter) checkLength(warnings *analysis.Warnings) {
	const tolerance = 0.05
	if measured, ok := m.groundLength.Get(); ok && math.Abs(measured/m.Length-1) > tolerance {
		warnings.Add("trap_length_disagrees", m.Name,
			"the trap is {length_m} m long by its setting, which the speeds use, but {ground_m} m by the ground points; "+
				"measure both again", analysis.Values{"length_m": m.Length, "ground_m": measured})
	}
}

func (m *trapMeter) add(track tracker.Track, crossings []Crossing) {
	exit := m.exit.lastPassed(crossings, math.Inf(1))
	if !math.IsNaN(exit) {
		m.entered[track.ID] = entering{seen: m.entry.lastPassed(crossings, exit), estimated: math.NaN()}
	} else if entry := m.entry.lastPassed(crossings, math.Inf(1)); !math.IsNaN(entry) {
		m.entered[track.ID] = entering{seen: math.NaN(), estimated: entry} // in case its exit is estimated
	}
	m.road.add(track, exit)
}

func (m *trapMeter) observe(b block) {
	for _, t := range b.leaving {
		m.entered[t.track] = entering{m.entered[t.track].seen, t.passing(m.Length)}
	}
	m.usage = append(m.usage, usageOf(b)...)
}

func exitOf(p Passage) float64 { return p.Exit }

func (m *trapMeter) finish(crossings []Crossing, bins []Bin, filmed footage, warnings *analysis.Warnings) TrapResult {
	m.road.settle(math.Inf(1))
	result := TrapResult{Name: m.Name, Length: m.Length, GroundLength: m.groundLength, Trajectories: m.road.diagram}
	passages := m.passages(crossings, filmed)
	result.Passages = passages
	timings := map[Timing]int{}
	for _, p := range passages {
		timings[p.Timing]++
	}
	for _, bin := range bins {
		result.Speeds = append(result.Speeds, m.speeds(bin, between(passages, bin.Start, bin.End, exitOf))...)
	}
	result.Stream = m.stream(passages, bins, filmed)

	if timings[Implausible] > 0 {
		warnings.Add("implausible_passages", m.Name,
			"{implausible} of {vehicles} passages were too fast or too slow to be true and are in no speed; "+
				"if there are many, check the trap's length and the frame rate",
			analysis.Values{"implausible": timings[Implausible], "vehicles": len(passages)})
	}
	if timings[Timed]*3 < len(passages) {
		warnings.Add("few_timed", m.Name,
			"only {timed} of {vehicles} vehicles were followed from line to line, so the speeds are uncertain; "+
				"move the far line nearer to the camera", analysis.Values{"timed": timings[Timed], "vehicles": len(passages)})
	}
	return result
}

// passages makes a passage of every crossing of the exit line.
func (m *trapMeter) passages(crossings []Crossing, filmed footage) []Passage {
	var passages []Passage
	previous := math.NaN()
	for _, c := range crossings {
		if !m.exit.passedBy(c) {
			continue
		}
		p := Passage{Track: c.Track, Class: c.Class, Exit: c.Time, Timing: Untimed}
		if c.Time == previous || c.Time > previous && filmed.shows(Span{previous, c.Time}) {
			p.Headway = analysis.Defined(c.Time - previous)
		}
		previous = c.Time
		entered, known := m.entered[c.Track]
		switch {
		case !known:
		case entered.seen <= c.Time && !m.plausible(c.Time-entered.seen, c.Class):
			p.Entry, p.Timing = analysis.Defined(entered.seen), Implausible
		case entered.seen <= c.Time:
			p.Entry, p.Timing, p.Seconds = analysis.Defined(entered.seen), Timed, analysis.Defined(c.Time-entered.seen)
			p.Speed = analysis.Defined(kmh * m.Length / (c.Time - entered.seen))
		case m.plausible(c.Time-entered.estimated, c.Class) && filmed.shows(Span{entered.estimated, c.Time}):
			p.Seconds = analysis.Defined(c.Time - entered.estimated)
		}
		passages = append(passages, p)
	}
	return passages
}

// plausible refuses a passage that only a mix-up of two vehicles, or parking in the trap, can explain.
func (m *trapMeter) plausible(seconds float64, class tracker.Class) bool {
	fastest := 180.0 // km/h
	if class == tracker.UM {
		fastest = 70
	}
	return seconds > kmh*m.Length/fastest && seconds < 3*longestWait
}

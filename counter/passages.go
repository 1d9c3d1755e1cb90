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
		area: area, picture: site.Picture, observe: m.observe,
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
	}
	m.road.add(track, exit)
}

func (m *trapMeter) observe(b block) {
	for _, t := range b.leaving {
		m.entered[t.track] = entering{m.entered[t.track].seen, t.passing(m.Length)}
	}
	m.usage = append(m.usage, usageOf(b)...)
}

// travel is a passage with the seconds that count for the space-mean speed, or NaN.
type travel struct {
	Passage
	seconds float64
}

func exitOf(t travel) float64 { return t.Exit }

func (m *trapMeter) finish(crossings []Crossing, bins []Bin, filmed footage, warnings *analysis.Warnings) TrapResult {
	m.road.settle(math.Inf(1))
	result := TrapResult{Name: m.Name, Length: m.Length, GroundLength: m.groundLength, Trajectories: m.road.diagram}
	travels := m.travels(crossings, filmed)
	timings := map[Timing]int{}
	for _, t := range travels {
		result.Passages = append(result.Passages, t.Passage)
		timings[t.Timing]++
	}
	for _, bin := range bins {
		result.Speeds = append(result.Speeds, m.speeds(bin, between(travels, bin.Start, bin.End, exitOf))...)
	}
	result.Stream = m.stream(travels, bins, filmed)

	if timings[Implausible] > 0 {
		warnings.Add("implausible_passages", m.Name,
			"{implausible} of {vehicles} passages were too fast or too slow to be true and are in no speed; "+
				"if there are many, check the trap's length and the frame rate",
			analysis.Values{"implausible": timings[Implausible], "vehicles": len(travels)})
	}
	if timings[Timed]*3 < len(travels) {
		warnings.Add("few_timed", m.Name,
			"only {timed} of {vehicles} vehicles were followed from line to line, so the speeds are uncertain; "+
				"move the far line nearer to the camera", analysis.Values{"timed": timings[Timed], "vehicles": len(travels)})
	}
	return result
}

// travels makes a passage of every crossing of the exit line.
func (m *trapMeter) travels(crossings []Crossing, filmed footage) []travel {
	var travels []travel
	previous := math.NaN()
	for _, c := range crossings {
		if !m.exit.passedBy(c) {
			continue
		}
		t := travel{Passage{Track: c.Track, Class: c.Class, Exit: c.Time, Timing: Untimed}, math.NaN()}
		if c.Time == previous || c.Time > previous && filmed.shows(Span{previous, c.Time}) {
			t.Headway = analysis.Defined(c.Time - previous)
		}
		previous = c.Time
		entered, known := m.entered[c.Track]
		switch {
		case !known:
		case entered.seen <= c.Time && !m.plausible(c.Time-entered.seen, c.Class):
			t.Entry, t.Timing = analysis.Defined(entered.seen), Implausible
		case entered.seen <= c.Time:
			t.Entry, t.Timing, t.seconds = analysis.Defined(entered.seen), Timed, c.Time-entered.seen
			t.Speed = analysis.Defined(kmh * m.Length / t.seconds)
		case m.plausible(c.Time-entered.estimated, c.Class) && filmed.shows(Span{entered.estimated, c.Time}):
			t.seconds = c.Time - entered.estimated
		}
		travels = append(travels, t)
	}
	return travels
}

// plausible refuses a passage that only a mix-up of two vehicles, or parking in the trap, can explain.
func (m *trapMeter) plausible(seconds float64, class tracker.Class) bool {
	fastest := 180.0 // km/h
	if class == tracker.UM {
		fastest = 70
	}
	return seconds > kmh*m.Length/fastest && seconds < 3*longestWait
}

package study

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/analysis/unsignalised"
)

// The kinds of control.
const (
	bySignal     = "signalised"
	byPriority   = "unsignalised"
	byRoundabout = "roundabout"
	byWeaving    = "weaving"
)

var controls = []string{bySignal, byPriority, byRoundabout, byWeaving}

// surveyedJunction is a junction with its traffic.
type surveyedJunction struct {
	junction
	traffic
	key     string
	watches map[string]*watch // by arm
}

func (d design) armNames() []string { return names(d.Arms, func(a arm) string { return a.Name }) }

func (a arm) isTyped() bool {
	return a.Flow != nil || a.FlowSmp != nil || len(a.Trips) > 0 || a.isGiven()
}

func (s *study) surveyJunction(key string, j junction) (surveyedJunction, error) {
	surveyed := surveyedJunction{junction: j, key: key, watches: map[string]*watch{}}
	shared, err := s.readCounts(j.sheets)
	if err != nil {
		return surveyed, err
	}
	s.warnOfUnused(j, shared)
	var all []series
	for i, a := range j.Arms {
		armKey, at := item(key+".arms", i), place(j.Name, a.Name)
		if len(a.Cameras) > 0 {
			if surveyed.watches[a.Name], err = s.watchArm(armKey, at, a); err != nil {
				return surveyed, err
			}
		}
		typed := a.isTyped() || j.Planning.isGiven()
		if typed && (len(a.Cameras) > 0 || len(a.Counts) > 0 || len(rowsWith(shared, armOf, cmp.Or(a.ListedAs, a.Name))) > 0) {
			s.results.Warnings.Add("typed_in_place_of_counts", at, "The flow typed in the study file is used, and not the counts; remove it to use them.", nil)
		}
		if typed || a.ExitOnly {
			continue
		}
		if len(j.Arms) == 1 && len(a.Counts) == 0 && slices.Equal(labels(shared, armOf), []string{""}) {
			a.sheets = j.sheets
		}
		own, err := s.armSeries(armKey, at, a, surveyed.watches[a.Name], shared)
		if err != nil {
			return surveyed, err
		}
		if j.control() == bySignal && !a.turnsOnRed() && slices.ContainsFunc(own, func(one series) bool { return one.onRed }) {
			s.results.Warnings.Add("ltor_not_set", at, "The counts have left turns on red, but the arm has no ltor_width_m, so they are taken to wait for green.", nil)
		}
		all = append(all, own...)
	}
	for _, a := range j.Arms {
		if w := surveyed.watches[a.Name]; w != nil && w.queue != nil && j.timingMode() == measured {
			s.results.Warnings.Add("timing_measured", place(j.Name, a.Name), "The green and the cycle are the means over the whole cycles that camera {camera} saw (source: {source}).",
				values{"camera": w.name, "source": string(w.queue.Source)})
		}
	}
	var occasions []occasion
	for _, change := range j.ByPeriod {
		occasions = append(occasions, change.occasion)
	}
	surveyed.traffic, err = s.gather(key, Element{Name: j.Name, Emp: s.peakEmp(j)}, all, occasions)
	return surveyed, err
}

// priorityEmp is that of MKJI 1997 for every junction without signals.
var priorityEmp = analysis.Emp{MC: 0.5, LV: 1, HV: 1.3}

// peakEmp is by default that of the junction's own method.
func (s *study) peakEmp(j junction) analysis.Emp {
	emp := overEmp(priorityEmp, j.Emp)
	if j.control() == bySignal {
		emp = signalised.Junction{Edition: cmp.Or(edition(j.Edition), s.Edition), Options: j.Signal.Options}.Emp(signalised.Protected)
	}
	return overEmp(emp, j.PeakEmp)
}

func overEmp(base, given analysis.Emp) analysis.Emp {
	return analysis.Emp{MC: cmp.Or(given.MC, base.MC), LV: cmp.Or(given.LV, base.LV), HV: cmp.Or(given.HV, base.HV), UM: given.UM}
}

// designAt is the junction as it was in a sample: with that period's settings, its flows and its measured timing.
func (s *study) designAt(j surveyedJunction, at sample) (d design, err error) {
	d = j.design
	for i, change := range j.ByPeriod {
		if change.applies(at) {
			if change.Control != "" {
				return d, s.origin.Errorf(item(j.key+".by_period", i)+".control", "a junction has one control; list it twice, under two names")
			}
			if d, err = s.redesign(d, change.design, item(j.key+".by_period", i)); err != nil {
				return d, err
			}
		}
	}
	d.Arms = slices.Clone(d.Arms)
	assumed, err := d.plan(s.CityMillions)
	if err != nil {
		return d, s.blame(j.key, j.Name, err)
	}
	for _, warning := range assumed {
		warning = placed(j.Name, warning)
		if !slices.ContainsFunc(s.results.Warnings, func(w analysis.Warning) bool { return w.String() == warning.String() }) {
			s.results.Warnings = append(s.results.Warnings, warning)
		}
	}
	for i, a := range d.Arms {
		if flow, counted := at.flow(a.Name); counted && !a.isTyped() {
			d.Arms[i].Flow = &flow
		} else if !a.isTyped() && !a.ExitOnly {
			return d, s.origin.Errorf(item(j.key+".arms", i), "%s has no traffic; give it a camera, counts or flow_veh_h", words("arm", a.Name, inBrackets(at.Label)))
		}
	}
	if d.timingMode() == measured {
		if d.Signal, err = j.measureTiming(d, at); err != nil {
			return d, s.origin.Errorf(j.key+".signal", "%w", err)
		}
	}
	return d, nil
}

// control reads the American spellings too.
func (d design) control() string {
	return strings.Replace(strings.ToLower(d.Control), "ized", "ised", 1)
}

// layout is the input of the design's method.
func (s *study) layout(d design) (l scenario.Layout, err error) {
	common := roundabout.Conditions{
		Edition: cmp.Or(edition(d.Edition), s.Edition), CityMillions: s.CityMillions,
		Environment: environment(d.Environment), Friction: analysis.Friction(strings.ToLower(d.SideFriction)),
		Uncapped: d.Roundabout.Uncapped, Emp: d.Emp, EmpUM: d.EmpUM, Frsu: d.Frsu, Limit: d.Limit,
	}
	switch d.control() {
	case bySignal:
		l.Signalised, err = d.signalised(common)
	case byPriority:
		l.Unsignalised = d.unsignalised(common)
	case byRoundabout:
		l.Roundabout = d.roundabout(common)
	case byWeaving:
		l.Weaving, err = d.weaving(common)
	}
	return l, err
}

// environment reads the words as well as the manual's abbreviations.
func environment(written string) analysis.Environment {
	spelt := map[string]analysis.Environment{
		"commercial": analysis.Commercial, "komersial": analysis.Commercial,
		"residential": analysis.Residential, "permukiman": analysis.Residential,
		"restricted": analysis.RestrictedAccess, "restricted access": analysis.RestrictedAccess, "akses terbatas": analysis.RestrictedAccess,
	}
	return cmp.Or(spelt[strings.ToLower(written)], analysis.Environment(strings.ToUpper(written)))
}

func (a arm) flow() analysis.Turns { return *cmp.Or(a.Flow, new(analysis.Turns)) }

func (d design) unsignalised(c roundabout.Conditions) *unsignalised.Junction {
	const narrowsWithin = 20 // m; parking further off leaves the approach its width
	j := &unsignalised.Junction{
		Edition: c.Edition, Median: d.Median, CityMillions: c.CityMillions, Environment: c.Environment, Friction: c.Friction,
		Emp: c.Emp, EmpUM: c.EmpUM, Frsu: c.Frsu, Limit: c.Limit,
	}
	for _, a := range d.Arms {
		j.Arms = append(j.Arms, unsignalised.Arm{
			Name: a.Name, Major: a.Major, Width: a.Width, Parking: a.Parking > 0 && a.Parking <= narrowsWithin, ExitOnly: a.ExitOnly, Flow: a.flow(),
		})
	}
	return j
}

func (d design) roundabout(c roundabout.Conditions) *roundabout.Roundabout {
	ring := &roundabout.Roundabout{Conditions: c, Type: strings.ToUpper(d.Roundabout.Type)}
	for _, a := range d.Arms {
		ring.Arms = append(ring.Arms, roundabout.Arm{
			Name: a.Name, Section: a.Section, Flow: a.flow(), Trips: a.Trips, SlipLane: a.SlipLane, LaneShares: a.LaneShares,
		})
	}
	return ring
}

// weaving takes the two arms for the two entries. What goes straight on keeps its side, and what turns weaves.
func (d design) weaving(c roundabout.Conditions) (*roundabout.Weaving, error) {
	if len(d.Arms) != 2 {
		return nil, errors.New("arms: a weaving section has two entries; list those, and not its exits")
	}
	crossing := func(t analysis.Turns) analysis.Flow { return t.LT.Add(t.RT).Add(t.UT) }
	first, second := d.Arms[0].flow(), d.Arms[1].flow()
	return &roundabout.Weaving{
		Conditions: c, Section: d.Weaving.Geometry, V0: d.Weaving.V0,
		Stay1: first.ST, Weave1: crossing(first), Weave2: crossing(second), Stay2: second.ST,
	}, nil
}

// junctionAt is the input of a junction's method in a sample.
func (s *study) junctionAt(j surveyedJunction, at sample) (scenario.Layout, error) {
	d, err := s.designAt(j, at)
	if err != nil {
		return scenario.Layout{}, err
	}
	l, err := s.layout(d)
	if err == nil && l.Signalised != nil {
		for i, a := range l.Signalised.Approaches {
			l.Signalised.Approaches[i].QueuePersists = j.watches[a.ID].queuePersists(at)
		}
	}
	if err == nil {
		_, err = l.Analyse()
	}
	return l, s.blame(j.key, words(j.Name, inBrackets(at.Label)), err)
}

func inBrackets(text string) string {
	if text == "" {
		return ""
	}
	return "(" + text + ")"
}

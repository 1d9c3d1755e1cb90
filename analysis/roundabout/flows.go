package roundabout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Load is the traffic on one weaving section, in smp/h.
type Load struct {
	Q  float64 `json:"Q"`  // all of it
	Qw float64 `json:"Qw"` // the part that weaves
	Pw float64 `json:"pw"` // Qw / Q, or 0 without traffic
}

func (l *Load) add(smp float64, weaves bool) {
	l.Q += smp
	if weaves {
		l.Qw += smp
	}
	if l.Q > 0 {
		l.Pw = l.Qw / l.Q
	}
}

// ring is form RWEAV-I. Section i starts at arm i.
type ring struct {
	emp      analysis.Emp
	vehicles analysis.Flow // all that join the ring
	sections []ringSection
}

type ringSection struct {
	name                  string
	load                  Load
	entering, circulating float64 // the two parts of load.Q
}

// ring sends every trip round its sections. A trip weaves on a section if it enters at the start or leaves at the
// end, but not both.
func (r Roundabout) ring(warn *caveat.List) (ring, error) {
	names, n := r.names(), len(r.Arms)
	if n < 3 || n > 5 {
		return ring{}, fmt.Errorf("arms: %d given, but the method covers roundabouts of three to five", n)
	}
	if err := cmp.Or(caveat.ValidNames(names), caveat.ValidEmp(r.Emp)); err != nil {
		return ring{}, err
	}
	flows := ring{emp: warn.Emp(r.Emp, uncontrolled.Emp), sections: make([]ringSection, n)}
	for origin, arm := range r.Arms {
		flows.sections[origin].name = arm.Name + "-" + names[(origin+1)%n]
		exits, err := arm.byExit(origin, names)
		if err != nil {
			return ring{}, fmt.Errorf("arms[%d].%w", origin, err)
		}
		for last, flow := range exits {
			flows.vehicles = flows.vehicles.Add(flow)
			smp := flow.Smp(flows.emp)
			for step := 0; step <= last; step++ {
				section := &flows.sections[(origin+step)%n]
				enters, leaves := step == 0, step == last
				section.load.add(smp, enters != leaves)
				if enters {
					section.entering += smp
				} else {
					section.circulating += smp
				}
			}
		}
	}
	return flows, nil
}

func (r Roundabout) names() []string {
	names := make([]string, len(r.Arms))
	for i, arm := range r.Arms {
		names[i] = arm.Name
	}
	return names
}

// byExit lists the traffic that joins the ring here by the exit that it takes: the next first, the U-turn last.
func (a Arm) byExit(origin int, names []string) ([]analysis.Flow, error) {
	n := len(names)
	exits, err := turnsByExit(a.Flow, n)
	if err != nil {
		return nil, err
	}
	for i, trip := range a.Trips {
		if err := cmp.Or(analysis.OneOf("to", trip.To, names...), caveat.In("flow_veh_h", trip.Flow.Validate())); err != nil {
			return nil, fmt.Errorf("trips[%d].%w", i, err)
		}
		exit := (slices.Index(names, trip.To) - origin - 1 + n) % n
		exits[exit] = exits[exit].Add(trip.Flow)
	}
	if a.SlipLane {
		exits[0] = analysis.Flow{}
	}
	return exits, nil
}

func turnsByExit(t analysis.Turns, arms int) ([]analysis.Flow, error) {
	if err := t.Validate(); err != nil {
		return nil, caveat.In("flow_veh_h", err)
	}
	var none analysis.Flow
	switch {
	case t == analysis.Turns{}:
		return make([]analysis.Flow, arms), nil
	case arms == 4:
		return []analysis.Flow{t.LT, t.ST, t.RT, t.UT}, nil
	// An arm of three lacks one movement, and straight on takes its place.
	case arms == 3 && t.ST == none:
		return []analysis.Flow{t.LT, t.RT, t.UT}, nil
	case arms == 3 && t.LT == none && t.RT != none:
		return []analysis.Flow{t.ST, t.RT, t.UT}, nil
	case arms == 3 && t.RT == none && t.LT != none:
		return []analysis.Flow{t.LT, t.ST, t.UT}, nil
	default:
		return nil, errors.New("flow_veh_h: with three or five arms, these movements do not show which exit is meant; give trips by destination")
	}
}

package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
	"cacah/analysis/roundabout"
)

// Rebuild replaces a junction by one of any type. Describe it without flows: each arm takes over those of its
// namesake. The edition and the city carry over too, unless given. A single weaving section stays one.
type Rebuild struct {
	Layout
	// Join makes one arm of several, such as two approaches with different greens.
	Join []Join `json:"join,omitempty"`
}

// Join sends the traffic of some old arms to a new one.
type Join struct {
	Arms []string `json:"arms"`
	Into string   `json:"into"`
}

func (r *Rebuild) apply(o *Outcome) error {
	old, rebuilt := o.Element.Layout, r.clone()
	if old.Kind() == Weaving && rebuilt.Kind() != Weaving {
		return errors.New("a single weaving section has no arms to hand on; rebuild it as a weaving section")
	}
	if old.Kind() != Weaving && !slices.Contains(junctions, rebuilt.Kind()) {
		return errors.New("give exactly one of signalised, unsignalised and roundabout")
	}
	edition, city := rebuilt.setting()
	oldEdition, oldCity := old.setting()
	*edition, *city = cmp.Or(*edition, *oldEdition), cmp.Or(*city, *oldCity)

	arms := rebuilt.entries()
	if slices.ContainsFunc(arms, func(e entry) bool { return e.smp != nil || e.total() != analysis.Flow{} }) {
		return errors.New("the new junction takes over the flows of the old one; leave its own out")
	}
	for _, join := range r.Join {
		if _, err := old.chooseArms(join.Arms); err != nil {
			return fmt.Errorf("join.%w", err)
		}
	}
	for i, from := range old.entries() {
		to := slices.IndexFunc(arms, func(e entry) bool { return e.name == r.heir(from.name) })
		switch {
		case from.smp != nil:
			return fmt.Errorf("arm %s: its flow is given in smp, which each method counts differently; give it in vehicles", from.name)
		case to < 0 && from.total() == analysis.Flow{}:
			continue
		case to < 0:
			return fmt.Errorf("arm %s: its traffic has nowhere to go; give the new junction an arm named %q, or join it to one", from.name, r.heir(from.name))
		}
		arms[to].take(from)
		if err := r.carryTrips(old, i, rebuilt, to); err != nil {
			return fmt.Errorf("arm %s: %w", from.name, err)
		}
	}
	o.Element.Layout = rebuilt
	return nil
}

// take adds another entry's turns to its own, or the streams of one weaving section to those of another.
func (e entry) take(from entry) {
	if e.turns != nil {
		*e.turns = e.turns.Add(*from.turns)
		return
	}
	for i, stream := range e.vehicles {
		*stream = stream.Add(*from.vehicles[i])
	}
}

func (r *Rebuild) heir(arm string) string {
	for _, join := range r.Join {
		if slices.Contains(join.Arms, arm) {
			return join.Into
		}
	}
	return arm
}

// carryTrips hands on a roundabout's flows by destination. Only four arms show which turn each is.
func (r *Rebuild) carryTrips(old Layout, from int, rebuilt Layout, to int) error {
	if old.Kind() != Roundabout {
		return nil
	}
	arms := old.Roundabout.Arms
	for _, trip := range arms[from].Trips {
		switch exit := slices.IndexFunc(arms, func(a roundabout.Arm) bool { return a.Name == trip.To }); {
		case rebuilt.Kind() == Roundabout:
			trip.To = r.heir(trip.To)
			rebuilt.Roundabout.Arms[to].Trips = append(rebuilt.Roundabout.Arms[to].Trips, trip)
		case len(arms) == 4:
			turn := rebuilt.entries()[to].turns.Movement([]string{"UT", "LT", "ST", "RT"}[(exit-from+4)%4])
			*turn = turn.Add(trip.Flow)
		default:
			return errors.New("trips by destination do not show which turn each is; give the flows by movement")
		}
	}
	return nil
}

package scenario

import (
	"errors"
	"fmt"
	"slices"
)

// Step is exactly one change, and where to make it.
type Step struct {
	On    []string `json:"on,omitempty"`    // names of elements; if empty, every element that the change suits
	Peaks []string `json:"peaks,omitempty"` // if empty, every peak

	Growth           *Growth       `json:"growth,omitempty"`
	ModeShift        *ModeShift    `json:"mode_shift,omitempty"`
	DemandManagement *ModeShift    `json:"demand_management,omitempty"` // the same change, for another reason
	Divert           *Divert       `json:"divert,omitempty"`
	TakeLane         *TakeLane     `json:"take_lane,omitempty"`
	Widen            *Widen        `json:"widen,omitempty"`
	Parking          *Parking      `json:"parking,omitempty"`
	Rebuild          *Rebuild      `json:"rebuild,omitempty"`
	Retime           *Retime       `json:"retime,omitempty"`
	Rephase          *Rephase      `json:"rephase,omitempty"`
	BanRightTurn     *BanRightTurn `json:"ban_right_turn,omitempty"`
	Coordinate       *Coordinate   `json:"coordinate,omitempty"`
	Relieve          *Relieve      `json:"relieve,omitempty"`
}

// change is what a step does, and to which kinds of element.
type change struct {
	key   string
	given bool
	suits []Kind
	make  func(v *Variant, targets []*Outcome) error
}

// junctions are the kinds that have arms.
var junctions = []Kind{Signalised, Unsignalised, Roundabout}

func (s Step) changes() []change {
	all := []Kind{Signalised, Unsignalised, Roundabout, Weaving, Segment}
	signals := []Kind{Signalised}
	resized := all
	if len(s.On) == 0 && (s.Widen != nil && len(s.Widen.Arms) > 0 || s.TakeLane != nil && len(s.TakeLane.Arms) > 0) {
		resized = junctions // whoever names arms does not mean every road of the study too
	}
	return []change{
		{"growth", s.Growth != nil, all, each(s.Growth.apply)},
		{"mode_shift", s.ModeShift != nil, all, each(s.ModeShift.apply)},
		{"demand_management", s.DemandManagement != nil, all, each(s.DemandManagement.apply)},
		{"divert", s.Divert != nil, []Kind{Segment}, s.Divert.apply},
		{"take_lane", s.TakeLane != nil, resized, each(s.TakeLane.apply)},
		{"widen", s.Widen != nil, resized, each(s.Widen.apply)},
		{"parking", s.Parking != nil, s.Parking.suits(), each(s.Parking.apply)},
		{"rebuild", s.Rebuild != nil, append([]Kind{Weaving}, junctions...), each(s.Rebuild.apply)},
		{"retime", s.Retime != nil, signals, each(s.Retime.apply)},
		{"rephase", s.Rephase != nil, signals, each(s.Rephase.apply)},
		{"ban_right_turn", s.BanRightTurn != nil, []Kind{Signalised, Unsignalised}, each(s.BanRightTurn.apply)},
		{"coordinate", s.Coordinate != nil, signals, s.Coordinate.apply},
		{"relieve", s.Relieve != nil, signals, s.Relieve.apply},
	}
}

// each makes a change to one element at a time.
func each(apply func(*Outcome) error) func(*Variant, []*Outcome) error {
	return func(_ *Variant, targets []*Outcome) error {
		for _, o := range targets {
			if err := apply(o); err != nil {
				return o.Element.blame(err)
			}
		}
		return nil
	}
}

func (s Step) take(v *Variant) error {
	var keys []string
	var given []change
	for _, c := range s.changes() {
		if keys = append(keys, c.key); c.given {
			given = append(given, c)
		}
	}
	if len(given) != 1 {
		return fmt.Errorf("change: there are %d; give each step exactly one of %q", len(given), keys)
	}
	targets, err := s.targets(v, given[0].suits)
	if err == nil {
		err = given[0].make(v, targets)
	}
	if err == nil {
		err = each(stillValid)(v, targets)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", given[0].key, err)
	}
	return nil
}

// stillValid lays an input that the method refuses at the door of the step that made it.
func stillValid(o *Outcome) error {
	_, err := o.Element.Analyse()
	return err
}

func (s Step) targets(v *Variant, suits []Kind) ([]*Outcome, error) {
	var all, targets []*Outcome
	for i := range v.Outcomes {
		o := &v.Outcomes[i]
		all = append(all, o)
		named, suited := slices.Contains(s.On, o.Element.Name), slices.Contains(suits, o.Element.Kind())
		switch {
		case len(s.Peaks) > 0 && !slices.Contains(s.Peaks, o.Element.Peak):
		case named && !suited:
			return nil, fmt.Errorf("on: %s is of kind %s, and this change is for %q", o.Element.Name, o.Element.Kind(), suits)
		case named || suited && len(s.On) == 0:
			targets = append(targets, o)
		}
	}
	if err := errors.Join(allKnown("on", s.On, namesOf(all)), allKnown("peaks", s.Peaks, peaksOf(all))); err != nil {
		return nil, err
	}
	if len(targets) == 0 {
		return nil, fmt.Errorf("on: there is nothing to change; this change is for %q", suits)
	}
	return targets, nil
}

func namesOf(outcomes []*Outcome) []string {
	return distinct(outcomes, func(e Element) string { return e.Name })
}

func peaksOf(outcomes []*Outcome) []string {
	return distinct(outcomes, func(e Element) string { return e.Peak })
}

func distinct(outcomes []*Outcome, label func(Element) string) (labels []string) {
	for _, o := range outcomes {
		if one := label(o.Element); !slices.Contains(labels, one) {
			labels = append(labels, one)
		}
	}
	return labels
}

// find picks an element for a change that names its own.
func find(targets []*Outcome, kind Kind, name, peak string) (*Outcome, error) {
	for _, o := range targets {
		if o.Element.Name == name && o.Element.Peak == peak {
			return o, nil
		}
	}
	return nil, Element{Name: name, Peak: peak}.blame(fmt.Errorf("there is no such element of kind %s; use one of %q, in a peak that all share", kind, namesOf(targets)))
}

// among keeps the targets that have one of the names.
func among(targets []*Outcome, names ...string) []*Outcome {
	return slices.DeleteFunc(slices.Clone(targets), func(o *Outcome) bool { return !slices.Contains(names, o.Element.Name) })
}

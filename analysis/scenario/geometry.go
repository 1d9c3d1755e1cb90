package scenario

import (
	"cmp"
	"errors"
	"fmt"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/segment"
	"cacah/analysis/signalised"
)

// TakeLane gives one lane to a tram, a bus, cyclists or roadworks. At a signal the entry and the exit both narrow.
type TakeLane struct {
	Width float64  `json:"width_m"`        // reserved
	Arms  []string `json:"arms,omitempty"` // of a junction, those that lose the lane
	So    float64  `json:"So,omitempty"`   // at the new width, for an approach whose So was given
}

// Widen adds width to a segment, a weaving section, or the entries of a junction. On a roundabout, the weaving
// section after the entry widens with it.
type Widen struct {
	Width float64  `json:"width_m"`          // added; negative to narrow
	Arms  []string `json:"arms,omitempty"`   // all if empty
	Lanes int      `json:"lanes,omitempty"`  // added to a segment
	Exit  *float64 `json:"exit_m,omitempty"` // added to the exits of a signal; as much as Width if nil
	So    float64  `json:"So,omitempty"`     // at the new width, for an approach whose So was given
}

// Parking changes the parking on a segment, by what it leaves for traffic, or near a junction.
type Parking struct {
	Lanes    int              `json:"lanes,omitempty"`   // of the segment afterwards
	Width    float64          `json:"width_m,omitempty"` // of those lanes
	Friction segment.Friction `json:"side_friction,omitempty"`

	Arms     []string `json:"arms,omitempty"`       // all if empty
	Distance *float64 `json:"distance_m,omitempty"` // from the junction to the first parked car
	Banned   bool     `json:"banned,omitempty"`
}

func (t *TakeLane) apply(o *Outcome) error {
	if kind := o.Element.Kind(); len(t.Arms) == 0 && kind != Segment && kind != Weaving {
		return errors.New("arms: missing; name the arms that lose the lane")
	}
	if err := analysis.Within("width_m", t.Width, 0, 50); err != nil {
		return err
	}
	return (&Widen{Width: -t.Width, Arms: t.Arms, Lanes: -1, So: t.So}).resize(o.Element.Layout)
}

func (w *Widen) apply(o *Outcome) error {
	if kind := o.Element.Kind(); w.Width == 0 && (kind != Segment || w.Lanes == 0) && (kind != Signalised || w.Exit == nil) {
		return errors.New("width_m: missing; give the metres to add, since lanes serves only a segment and exit_m only a signal")
	}
	return cmp.Or(analysis.Within("width_m", w.Width, -50, 50), w.resize(o.Element.Layout))
}

func (w *Widen) resize(l Layout) error {
	switch l.Kind() {
	case Segment:
		return cmp.Or(setLanes(l.Segment, lanesOf(l.Segment)+w.Lanes), w.add(&l.Segment.Width))
	case Weaving:
		if len(w.Arms) > 0 {
			return errors.New("arms: a single weaving section changes as a whole, in its weaving width; leave them out")
		}
		return w.add(&l.Weaving.Section.Ww)
	}
	chosen, err := l.chooseArms(w.Arms)
	if err != nil {
		return err
	}
	for _, i := range chosen {
		switch l.Kind() {
		case Signalised:
			err = w.resizeApproach(&l.Signalised.Approaches[i])
		case Unsignalised:
			err = w.add(&l.Unsignalised.Arms[i].Width)
		default:
			err = w.resizeRoundabout(l.Roundabout, i)
		}
		if err != nil {
			return fmt.Errorf("arm %s: %w", l.entries()[i].name, err)
		}
	}
	return nil
}

func (w *Widen) add(widths ...*float64) error {
	for _, width := range widths {
		if *width+w.Width < 1e-9 {
			return fmt.Errorf("width_m: taking %v m from %v m leaves no width", -w.Width, *width)
		}
		*width += w.Width
	}
	return nil
}

// undividedLanes gives the lanes of each undivided road that the manual covers.
var undividedLanes = map[segment.Type]int{segment.TwoLaneUndivided: 2, segment.FourLaneUndivided: 4}

func lanesOf(road *segment.Road) int { return cmp.Or(undividedLanes[road.Type], road.Lanes) }

func setLanes(road *segment.Road, lanes int) error {
	if lanes < 1 {
		return errors.New("lanes: no lane is left")
	}
	road.Lanes = lanes
	if _, undivided := undividedLanes[road.Type]; !undivided {
		return nil
	}
	for kind, count := range undividedLanes {
		if count == lanes {
			road.Type = kind
			return nil
		}
	}
	return fmt.Errorf("lanes: the manual's undivided roads have 2 or 4, not %d; change only the width, with widen", lanes)
}

func (w *Widen) resizeApproach(a *signalised.Approach) error {
	if a.HasFixedSo() && w.Width != 0 {
		if w.So == 0 {
			return errors.New("the approach's So was given for its old width; give So for the new one")
		}
		if a.Override.So != 0 {
			a.Override.So = w.So
		} else {
			a.Chart.Reading = w.So
		}
	}
	a.WEntry = a.EntryWidth()
	exit := Widen{Width: *cmp.Or(w.Exit, &w.Width)}
	return cmp.Or(w.add(&a.WA, &a.WEntry), exit.add(&a.WExit))
}

// resizeRoundabout starts from the dimensions in use, which a standard type may have supplied.
func (w *Widen) resizeRoundabout(r *roundabout.Roundabout, arm int) error {
	result, err := roundabout.Analyse(*r)
	if err != nil {
		return err
	}
	section := &r.Arms[arm].Section
	*section = result.Sections[arm].Geometry
	return w.add(&section.W1, &section.Ww)
}

func (p *Parking) suits() []Kind {
	if p != nil && (p.Distance != nil || p.Banned) {
		return []Kind{Signalised, Unsignalised}
	}
	return []Kind{Segment}
}

func (p *Parking) apply(o *Outcome) error {
	const nearPriorityJunction = 20 // m; parking further off does not narrow an unsignalised approach
	l := o.Element.Layout
	onSegment := p.Lanes != 0 || p.Width != 0 || p.Friction != ""
	if onSegment != (l.Kind() == Segment) || p.Banned && p.Distance != nil {
		return errors.New("give lanes, width_m or side_friction for a segment, or one of distance_m and banned for a junction")
	}
	if road := l.Segment; onSegment {
		if road.Width = cmp.Or(p.Width, road.Width); p.Friction != "" {
			road.Friction, road.Events = p.Friction, nil
		}
		return setLanes(road, cmp.Or(p.Lanes, lanesOf(road)))
	}
	chosen, err := l.chooseArms(p.Arms)
	for _, i := range chosen {
		if l.Kind() == Signalised {
			a := &l.Signalised.Approaches[i]
			a.ParkingDistance, a.Override.Fp = copyOf(p.Distance), 0
		} else {
			l.Unsignalised.Arms[i].Parking = !p.Banned && *p.Distance <= nearPriorityJunction
		}
	}
	return cmp.Or(err, analysis.Within("distance_m", *cmp.Or(p.Distance, new(0.0)), 0, 10000))
}

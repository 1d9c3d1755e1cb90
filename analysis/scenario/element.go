package scenario

import (
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/segment"
	"cacah/analysis/signalised"
	"cacah/analysis/unsignalised"
)

// Element is one road or junction in one peak hour. Its other peaks are further elements of the same Name.
type Element struct {
	Name string `json:"name"`
	Peak string `json:"peak,omitempty"`
	Layout
}

// Layout holds the input of exactly one method.
type Layout struct {
	Signalised   *signalised.Junction   `json:"signalised,omitempty"`
	Unsignalised *unsignalised.Junction `json:"unsignalised,omitempty"`
	Roundabout   *roundabout.Roundabout `json:"roundabout,omitempty"`
	Weaving      *roundabout.Weaving    `json:"weaving,omitempty"`
	Segment      *segment.Road          `json:"segment,omitempty"`
}

// Kind names a method, by its key in Layout.
type Kind string

// The kinds.
const (
	Signalised   Kind = "signalised"
	Unsignalised Kind = "unsignalised"
	Roundabout   Kind = "roundabout"
	Weaving      Kind = "weaving"
	Segment      Kind = "segment"
)

// Performance is the row of a Table, and the full result behind it. What a method does not give is undefined.
type Performance struct {
	Kind    Kind           `json:"kind"`
	DS      analysis.Value `json:"DS"` // the highest in the element
	Limit   float64        `json:"ds_limit"`
	AtLimit bool           `json:"at_limit"` // DS is at the limit or over it, or no signal cycle exists
	Delay   analysis.Value `json:"D"`        // s/smp
	Speed   analysis.Value `json:"V"`        // km/h
	Cycle   analysis.Value `json:"c"`
	NQ      analysis.Value `json:"NQ"` // the longest mean queue, smp
	QL      analysis.Value `json:"QL"` // the longest queue, m
	NS      analysis.Value `json:"NS"`
	LOS     string         `json:"LOS,omitempty"`

	Detail   Detail            `json:"detail"`
	Warnings analysis.Warnings `json:"warnings"` // of the steps, and then of the method

	emp analysis.Emp // where the method chooses it by the flow
}

// Detail holds the result of the element's method.
type Detail struct {
	Signalised   *signalised.Result        `json:"signalised,omitempty"`
	Unsignalised *unsignalised.Result      `json:"unsignalised,omitempty"`
	Roundabout   *roundabout.Result        `json:"roundabout,omitempty"`
	Weaving      *roundabout.WeavingResult `json:"weaving,omitempty"`
	Segment      *segment.Result           `json:"segment,omitempty"`
}

// Kind is empty unless exactly one method has input.
func (l Layout) Kind() (kind Kind) {
	for one, given := range map[Kind]bool{
		Signalised: l.Signalised != nil, Unsignalised: l.Unsignalised != nil, Roundabout: l.Roundabout != nil,
		Weaving: l.Weaving != nil, Segment: l.Segment != nil,
	} {
		if given && kind != "" {
			return ""
		} else if given {
			kind = one
		}
	}
	return kind
}

// Analyse runs the layout's method.
func (l Layout) Analyse() (Performance, error) {
	p, err := l.analyse()
	if err != nil {
		return Performance{}, err
	}
	p.Kind, p.AtLimit = l.Kind(), p.AtLimit || p.DS.Or(0) >= p.Limit
	return p, nil
}

func (l Layout) analyse() (Performance, error) {
	switch l.Kind() {
	case Signalised:
		r, err := signalised.Analyse(*l.Signalised)
		return summariseSignals(r), err
	case Unsignalised:
		r, err := unsignalised.Analyse(*l.Unsignalised)
		return Performance{DS: analysis.Defined(r.DS), Limit: r.Limit, Delay: r.D, LOS: r.LOS,
			Detail: Detail{Unsignalised: &r}, Warnings: r.Warnings, emp: r.Emp}, err
	case Roundabout:
		r, err := roundabout.Analyse(*l.Roundabout)
		return Performance{DS: analysis.Defined(r.DSR), Limit: r.Limit, Delay: r.DR, Detail: Detail{Roundabout: &r}, Warnings: r.Warnings}, err
	case Weaving:
		r, err := roundabout.AnalyseWeaving(*l.Weaving)
		return Performance{DS: analysis.Defined(r.DS), Limit: r.Limit, Speed: r.V, Detail: Detail{Weaving: &r}, Warnings: r.Warnings}, err
	case Segment:
		r, err := segment.Analyse(*l.Segment)
		return Performance{DS: r.DS, Limit: r.Limit, Speed: r.V, LOS: r.SpeedLOS, Detail: Detail{Segment: &r}, Warnings: r.Warnings, emp: r.Emp}, err
	default:
		return Performance{}, errors.New("give exactly one of signalised, unsignalised, roundabout, weaving and segment")
	}
}

func summariseSignals(r signalised.Result) Performance {
	p := Performance{
		DS: r.DS, Limit: signalised.Limit, AtLimit: r.Status == signalised.NoCycle, Delay: r.D, Cycle: r.Cycle, NS: r.NS, LOS: r.LOS,
		Detail: Detail{Signalised: &r}, Warnings: r.Warnings,
	}
	if r.Status == signalised.OK {
		for _, a := range r.Approaches {
			p.NQ, p.QL = analysis.Defined(max(p.NQ.Or(0), a.NQ.Or(0))), analysis.Defined(max(p.QL.Or(0), a.QL.Or(0)))
		}
	}
	return p
}

// blame puts the element's name and peak before an error.
func (e Element) blame(err error) error {
	switch {
	case err == nil:
		return nil
	case e.Peak == "":
		return fmt.Errorf("%s: %w", e.Name, err)
	default:
		return fmt.Errorf("%s (%s): %w", e.Name, e.Peak, err)
	}
}

func (e Element) clone() Element {
	e.Layout = e.Layout.clone()
	return e
}

// clone copies all that a step may change.
func (l Layout) clone() Layout {
	l = Layout{copyOf(l.Signalised), copyOf(l.Unsignalised), copyOf(l.Roundabout), copyOf(l.Weaving), copyOf(l.Segment)}
	switch l.Kind() {
	case Signalised:
		*l.Signalised = l.Signalised.Clone()
	case Unsignalised:
		l.Unsignalised.Arms = slices.Clone(l.Unsignalised.Arms)
	case Roundabout:
		l.Roundabout.Arms = slices.Clone(l.Roundabout.Arms)
		for i, arm := range l.Roundabout.Arms {
			l.Roundabout.Arms[i].Trips = slices.Clone(arm.Trips)
		}
	case Segment:
		l.Segment.Flow, l.Segment.Smp = copyOf(l.Segment.Flow), copyOf(l.Segment.Smp)
	}
	return l
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

// entry points at the traffic that enters an element by one arm, whatever the method.
type entry struct {
	name     string
	turns    *analysis.Turns  // nil where there are no turns
	vehicles []*analysis.Flow // all of it, turns included
	smp, pUM *float64         // in place of vehicles
}

func turning(name string, t *analysis.Turns) entry {
	return entry{name: name, turns: t, vehicles: []*analysis.Flow{&t.LT, &t.ST, &t.RT, &t.UT}}
}

func (e entry) total() (total analysis.Flow) {
	for _, flow := range e.vehicles {
		total = total.Add(*flow)
	}
	return total
}

func (l Layout) entries() (entries []entry) {
	switch l.Kind() {
	case Signalised:
		for i, a := range l.Signalised.Approaches {
			one := turning(a.ID, &l.Signalised.Approaches[i].Flows)
			if a.FlowSmp != nil {
				one.smp, one.pUM = &a.FlowSmp.Total, &a.FlowSmp.PUM
			}
			entries = append(entries, one)
		}
	case Unsignalised:
		for i, arm := range l.Unsignalised.Arms {
			entries = append(entries, turning(arm.Name, &l.Unsignalised.Arms[i].Flow))
		}
	case Roundabout:
		for i, arm := range l.Roundabout.Arms {
			one := turning(arm.Name, &l.Roundabout.Arms[i].Flow)
			for trip := range arm.Trips {
				one.vehicles = append(one.vehicles, &arm.Trips[trip].Flow)
			}
			entries = append(entries, one)
		}
	case Weaving:
		w := l.Weaving
		entries = []entry{{vehicles: []*analysis.Flow{&w.Stay1, &w.Weave1, &w.Weave2, &w.Stay2}}}
	case Segment:
		entries = []entry{{smp: l.Segment.Smp}}
		if l.Segment.Flow != nil {
			entries[0].vehicles = []*analysis.Flow{l.Segment.Flow}
		}
	}
	return entries
}

// setting points at what every method asks for.
func (l Layout) setting() (edition *analysis.Edition, cityMillions *float64) {
	switch l.Kind() {
	case Signalised:
		return &l.Signalised.Edition, &l.Signalised.CityMillions
	case Unsignalised:
		return &l.Unsignalised.Edition, &l.Unsignalised.CityMillions
	case Roundabout:
		return &l.Roundabout.Edition, &l.Roundabout.CityMillions
	case Weaving:
		return &l.Weaving.Edition, &l.Weaving.CityMillions
	default:
		return &l.Segment.Edition, &l.Segment.CityMillions
	}
}

// chooseArms gives the indices of the named arms, or of all if none is named.
func (l Layout) chooseArms(names []string) ([]int, error) {
	var known []string
	var chosen []int
	for i, one := range l.entries() {
		known = append(known, one.name)
		if len(names) == 0 || slices.Contains(names, one.name) {
			chosen = append(chosen, i)
		}
	}
	return chosen, allKnown("arms", names, known)
}

func allKnown(field string, names, known []string) error {
	for _, name := range names {
		if err := analysis.OneOf(field, name, known...); err != nil {
			return err
		}
	}
	return nil
}

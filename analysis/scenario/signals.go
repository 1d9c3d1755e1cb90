package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Retime gives a signal a new plan: the greens given, or without them a design. The lost time stays as it is
// unless LTI or Changes is given.
type Retime struct {
	signalised.Timing
}

// Rephase gives a signal new phases. Two-way approaches that come to share a green become opposed if any of them
// turns right, and an approach alone in its phase becomes protected.
type Rephase struct {
	Phases [][]string `json:"phases"` // the approaches that have green in each
	// Timing is as in Retime. Without a lost time, each phase loses what one did before.
	Timing signalised.Timing `json:"timing,omitzero"`
	// Protected lists approaches that share a green but meet no oncoming traffic.
	Protected []string `json:"protected,omitempty"`
	// Charts gives So to the approaches that become opposed. One without an Approach serves all the others.
	Charts []ApproachChart `json:"charts,omitempty"`
}

// ApproachChart is the source of one opposed approach's So.
type ApproachChart struct {
	Approach string `json:"approach,omitempty"`
	signalised.Chart
}

// BanRightTurn sends right turns and U-turns another way. Where none is left in a phase, its approaches become
// protected.
type BanRightTurn struct {
	Arms []string `json:"arms,omitempty"` // all if empty
	To   string   `json:"to,omitempty"`   // the movement that the traffic makes instead: ST (the default) or LT
}

// Relieve follows [signalised.Advise] wherever a signal is over the limit. Each approach gets the most widening
// that any peak needs, and each peak its own timing.
type Relieve struct {
	Limit float64 `json:"ds_limit,omitempty"` // 0.85 if 0
}

func (r *Retime) apply(o *Outcome) error {
	j := o.Element.Signalised
	before, err := signalised.Analyse(*j)
	timing := withMode(r.Timing)
	if timing.LTI == 0 && len(timing.Changes) == 0 {
		timing.LTI, timing.Changes = before.LTI, j.Timing.Changes
	}
	j.Timing = timing
	return err
}

func withMode(t signalised.Timing) signalised.Timing {
	if len(t.Green) > 0 {
		t.Mode = cmp.Or(t.Mode, signalised.Given)
	}
	t.Mode = cmp.Or(t.Mode, signalised.Design)
	return t
}

func (r *Rephase) apply(o *Outcome) error {
	j := o.Element.Signalised
	before, err := signalised.Analyse(*j)
	if err = cmp.Or(err, r.validate(*j)); err != nil {
		return err
	}
	j.Timing = withMode(r.Timing)
	if t := &j.Timing; t.LTI == 0 && len(t.Changes) == 0 && (t.Mode == signalised.Design || t.Cycle == 0) {
		t.LTI = before.LTI / float64(len(before.Phases)) * float64(len(r.Phases))
		o.Warnings.Add("lost_time_scaled", "", "Each new phase is taken to lose what an old one did, {LTI} s in all.", values{"LTI": t.LTI})
	}
	for i := range j.Approaches {
		a := &j.Approaches[i]
		a.Phases = nil
		for phase, green := range r.Phases {
			if slices.Contains(green, a.ID) {
				a.Phases = append(a.Phases, phase+1)
			}
		}
	}
	for i := range j.Approaches {
		a := &j.Approaches[i]
		retype(o, a, slices.Contains(r.Protected, a.ID))
		if chart, given := r.chart(a.ID); given && a.Type == signalised.Opposed {
			a.Chart, a.Override.So = chart, 0
		} else if a.Type == signalised.Opposed && a.Override.So == 0 && a.Chart == (signalised.Chart{}) {
			return fmt.Errorf("charts: approach %s becomes opposed; give its reading of So or ask for the estimate, or list it as protected", a.ID)
		}
	}
	return nil
}

func (r *Rephase) validate(j signalised.Junction) error {
	var known, charted []string
	named := slices.Concat(r.Phases...)
	for _, a := range j.Approaches {
		known = append(known, a.ID)
	}
	for _, chart := range r.Charts {
		if chart.Approach != "" {
			charted = append(charted, chart.Approach)
		}
	}
	if err := cmp.Or(allKnown("phases", named, known), allKnown("protected", r.Protected, known), allKnown("charts", charted, known)); err != nil {
		return err
	}
	for _, id := range known {
		if !slices.Contains(named, id) {
			return fmt.Errorf("phases: approach %s never has green; put it in a phase", id)
		}
	}
	if slices.ContainsFunc(r.Phases, func(green []string) bool { return len(green) == 0 }) {
		return errors.New("phases: one has no approach; count that time in timing.lti")
	}
	return nil
}

func (r *Rephase) chart(id string) (signalised.Chart, bool) {
	for _, name := range []string{id, ""} {
		if i := slices.IndexFunc(r.Charts, func(c ApproachChart) bool { return c.Approach == name }); i >= 0 {
			return r.Charts[i].Chart, true
		}
	}
	return signalised.Chart{}, false
}

// retype makes an approach protected or opposed by the company that it keeps in each phase.
func retype(o *Outcome, a *signalised.Approach, protected bool) {
	kind, unopposed := signalised.Opposed, slices.DeleteFunc(slices.Clone(a.Phases), func(phase int) bool {
		return !protected && !a.OneWay && hasConflict(*o.Element.Signalised, phase)
	})
	if len(unopposed) == len(a.Phases) {
		kind, unopposed = signalised.Protected, nil
	}
	a.ProtectedIn = unopposed
	if kind == a.Type {
		return
	}
	// What was read or measured under one type does not hold under the other.
	a.Type, a.Chart = kind, signalised.Chart{}
	a.Override.So, a.Override.Fsf, a.Override.Frt, a.Override.Flt = 0, 0, 0, 0
	o.Warnings.Add("type_changed", a.ID, "The approach becomes type {type}, so its emp, So, Fsf, Frt and Flt are worked out afresh.", values{"type": string(kind)})
	if a.FlowSmp != nil {
		o.Warnings.Add("smp_not_converted", a.ID, "The flow is given in smp, so it cannot follow the change in the motorcycle emp; give it in vehicles.", nil)
	}
}

// hasConflict reports whether two-way approaches share the phase, and one of them turns right.
func hasConflict(j signalised.Junction, phase int) bool {
	sharing, turns := 0, false
	for _, a := range j.Approaches {
		if !a.OneWay && slices.Contains(a.Phases, phase) {
			sharing++
			turns = turns || a.Flows.RT.Add(a.Flows.UT).Motorised() > 0 || a.FlowSmp != nil && a.FlowSmp.PRT > 0
		}
	}
	return sharing > 1 && turns
}

func (b *BanRightTurn) apply(o *Outcome) error {
	to := cmp.Or(b.To, "ST")
	chosen, err := o.Element.chooseArms(b.Arms)
	if err = cmp.Or(err, analysis.OneOf("to", to, "ST", "LT")); err != nil {
		return err
	}
	for _, i := range chosen {
		arm := o.Element.entries()[i]
		instead := arm.turns.Movement(to)
		*instead = instead.Add(arm.turns.RT).Add(arm.turns.UT)
		arm.turns.RT, arm.turns.UT = analysis.Flow{}, analysis.Flow{}
		if arm.smp != nil {
			smp := o.Element.Signalised.Approaches[i].FlowSmp
			if to == "LT" {
				smp.PLT = min(1, smp.PLT+smp.PRT)
			}
			smp.PRT = 0
		}
	}
	if j := o.Element.Signalised; j != nil {
		for i, a := range j.Approaches {
			if a.Type == signalised.Opposed && !slices.ContainsFunc(a.Phases, func(phase int) bool { return hasConflict(*j, phase) }) {
				retype(o, &j.Approaches[i], true)
			} else if slices.Contains(chosen, i) {
				j.Approaches[i].Override.Frt = 0
			}
		}
	}
	o.Warnings.Add("detour_not_counted", "", "Banned turns must be made somewhere else; that load and delay are not counted.", nil)
	return nil
}

// reviewReadings deals with what the user read from charts for a junction that has since changed.
func (o *Outcome) reviewReadings() {
	for i := range o.Element.Signalised.Approaches {
		a := &o.Element.Signalised.Approaches[i]
		if a.Override.NQmax != 0 {
			a.Override.NQmax = 0
			o.Warnings.Add("nqmax_dropped", a.ID, "The given NQmax belongs to the base case, so the fitted one is used here.", nil)
		}
		if a.Type == signalised.Opposed && a.HasFixedSo() && (o.Years > 0 || o.Removed != analysis.Flow{}) {
			o.Warnings.Add("so_kept", a.ID, "The given So is kept, although the right turns on which it depends have changed.", nil)
		}
	}
}

func (r *Relieve) apply(v *Variant, targets []*Outcome) error {
	limit := cmp.Or(r.Limit, signalised.Limit)
	for _, name := range namesOf(targets) {
		needed := map[string]signalised.Widening{}
		survey := func(o *Outcome) error {
			advice, err := signalised.Advise(*o.Element.Signalised, limit)
			o.Warnings = append(o.Warnings, advice.Warnings...)
			for _, w := range cmp.Or(advice.Widened, new(signalised.Remedy)).Widenings {
				most := needed[w.Approach]
				needed[w.Approach] = signalised.Widening{Approach: w.Approach, Entry: max(most.Entry, w.Entry), Exit: max(most.Exit, w.Exit)}
			}
			return err
		}
		exits := func(o *Outcome) error { return widenExits(*o.Element.Signalised, needed) }
		build := func(o *Outcome) error { return o.widenAndRetime(needed, limit) }
		for _, pass := range []func(*Outcome) error{survey, exits, build} {
			if err := each(pass)(v, among(targets, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// widenExits adds to each widening until its exit keeps up in this peak too. An entry that was widened for another
// peak may outgrow the exit here, and an exit-limited approach drops its turning traffic, which would pass for relief.
func widenExits(j signalised.Junction, widenings map[string]signalised.Widening) error {
	before, err := signalised.Analyse(j)
	for i, a := range j.Approaches {
		for w, needed := widenings[a.ID]; err == nil && needed && !before.Approaches[i].ExitLimited; w.Exit = math.Round(10*w.Exit+1) / 10 {
			wider, after := j.Clone(), signalised.Result{}
			if err = (&Widen{Width: w.Entry, Exit: &w.Exit}).resizeApproach(&wider.Approaches[i]); err == nil {
				after, err = signalised.Analyse(wider)
			}
			widenings[a.ID], needed = w, err == nil && after.Approaches[i].ExitLimited
		}
	}
	return err
}

func (o *Outcome) widenAndRetime(widenings map[string]signalised.Widening, limit float64) error {
	j := o.Element.Signalised
	for i, a := range j.Approaches {
		if w, needed := widenings[a.ID]; needed {
			if err := (&Widen{Width: w.Entry, Exit: &w.Exit}).resizeApproach(&j.Approaches[i]); err != nil {
				return fmt.Errorf("arm %s: %w", a.ID, err)
			}
			o.Widenings = append(o.Widenings, w)
		}
	}
	advice, err := signalised.Advise(*j, limit)
	if advice.Retimed != nil {
		*j = advice.Retimed.Junction
	}
	return err
}

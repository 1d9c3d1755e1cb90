package signalised

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
)

// Limits of size, far above any real junction.
const (
	mostApproaches = 64
	mostPhases     = 12
	widest         = 100  // m
	narrowest      = 0.5  // m
	longestCycle   = 3600 // s
)

func (j Junction) validate() error {
	if len(j.Approaches) == 0 || len(j.Approaches) > mostApproaches {
		return fmt.Errorf("approaches: there are %d; give 1 to %d", len(j.Approaches), mostApproaches)
	}
	if err := cmp.Or(analysis.Within("city_millions", j.CityMillions, 0.001, 100), j.Options.validate()); err != nil {
		return err
	}
	for i, a := range j.Approaches {
		if a.ID == "" || slices.ContainsFunc(j.Approaches[:i], func(other Approach) bool { return other.ID == a.ID }) {
			return fmt.Errorf("approaches[%d].id: %q is empty or used twice; give each approach its own", i, a.ID)
		}
		err := cmp.Or(a.validatePhases(), a.validateSite(), a.validateFlows(), a.Override.validate(),
			j.validateChart(a), j.validateEdition(a))
		if err != nil {
			return fmt.Errorf("approach %s: %w", a.ID, err)
		}
	}
	if err := j.validateTiming(); err != nil {
		return fmt.Errorf("timing.%w", err)
	}
	return nil
}

// optional is analysis.Within for a field that is left out by being 0.
func optional(field string, value, low, high float64) error {
	return analysis.Within(field, cmp.Or(value, low), low, high)
}

func (o Options) validate() error {
	return cmp.Or(
		optional("options.k", o.K, 50, 5000),
		optional("options.emp_mc_p", o.ProtectedMC, 0.01, 2),
		analysis.Within("options.um_ratio_decimals", float64(*cmp.Or(o.UMDecimals, new(0))), 0, 9))
}

func (j Junction) validateTiming() error {
	t, count := j.Timing, j.phaseCount()
	err := cmp.Or(
		analysis.OneOf("mode", t.Mode, Given, Design),
		analysis.OneOf("rounding", cmp.Or(t.Rounding, Nearest), Nearest, Up, Unrounded, CycleUp),
		analysis.Within("lti", t.LTI, 0, longestCycle),
		optional("cycle", t.Cycle, 1, longestCycle))
	switch {
	case err != nil:
		return err
	case t.Mode == Design && len(t.Green) > 0:
		return errors.New("green: a design works out its own greens; leave them out, or use mode given")
	case t.Mode == Given && len(t.Green) < count:
		return fmt.Errorf("green: there are %d for %d phases; give one for each", len(t.Green), count)
	case len(t.Changes) > 0 && len(t.Changes) != count:
		return fmt.Errorf("changes: there are %d for %d phases; give one after each", len(t.Changes), count)
	}
	for i, green := range t.Green {
		if err := analysis.Within(fmt.Sprintf("green[%d]", i), green, 0.1, longestCycle); err != nil {
			return err
		}
	}
	for phase := 1; phase <= max(count, len(t.Green)); phase++ {
		if !slices.ContainsFunc(j.Approaches, func(a Approach) bool { return slices.Contains(a.Phases, phase) }) {
			return fmt.Errorf("green: no approach has phase %d among its phases; add one, or count that time in lti", phase)
		}
	}
	return nil
}

func (a Approach) validatePhases() error {
	if len(a.Phases) == 0 {
		return errors.New("phases: missing; list the phases in which it has green, counted from 1")
	}
	for i, phase := range a.Phases {
		if phase < 1 || phase > mostPhases || slices.Contains(a.Phases[:i], phase) {
			return fmt.Errorf("phases: %d is out of range or listed twice; give numbers from 1 to %d, once each", phase, mostPhases)
		}
	}
	for _, phase := range a.ProtectedIn {
		if a.Type != Opposed || !slices.Contains(a.Phases, phase) || len(a.ProtectedIn) >= len(a.Phases) {
			return errors.New("protected_in: it must list some, but not all, of the phases of a type O approach")
		}
	}
	return analysis.OneOf("type", a.Type, Protected, Opposed)
}

func (a Approach) validateSite() error {
	err := cmp.Or(
		analysis.OneOf("environment", a.Environment, analysis.Commercial, analysis.Residential, analysis.RestrictedAccess),
		analysis.OneOf("side_friction", cmp.Or(a.SideFriction, analysis.HighFriction),
			analysis.HighFriction, analysis.MediumFriction, analysis.LowFriction),
		analysis.Within("w_a", a.WA, narrowest, widest),
		analysis.Within("w_ltor", a.WLTOR, 0, a.WA-narrowest),
		optional("w_rtor", a.WRTOR, freeLaneWidth, widest),
		analysis.Within("w_entry", a.EntryWidth(), narrowest, widest),
		analysis.Within("w_exit", a.WExit, narrowest, widest),
		analysis.Within("gradient", a.Gradient, -50, 50),
		analysis.Within("parking_distance", *cmp.Or(a.ParkingDistance, new(0.0)), 0, 10000),
		optional("k", a.K, 50, 5000))
	switch {
	case err != nil:
		return err
	case a.WRTOR > 0 && (!a.OneWay || a.Type != Protected):
		return errors.New("w_rtor: only a protected approach on a one-way street can turn right freely")
	case a.WRTOR > 0 && a.WA-a.WLTOR-a.WRTOR < narrowest:
		return errors.New("w_rtor: the free-turn lanes take the whole of w_a, which must include them")
	default:
		return nil
	}
}

func (a Approach) validateFlows() error {
	if err := a.Flows.Validate(); err != nil {
		return fmt.Errorf("flows.%w", err)
	}
	smp := a.FlowSmp
	if smp == nil {
		return nil
	}
	if a.Flows != (analysis.Turns{}) {
		return errors.New("flow_smp: flows are given too; keep one of them")
	}
	return cmp.Or(
		analysis.Within("flow_smp.total", smp.Total, 0, 1e7),
		analysis.Within("flow_smp.pLT", smp.PLT, 0, 1),
		analysis.Within("flow_smp.pRT", smp.PRT, 0, 1),
		analysis.Within("flow_smp.pLT + pRT", roundHalfUp((smp.PLT+smp.PRT)*1e6)/1e6, 0, 1),
		analysis.Within("flow_smp.pUM", smp.PUM, 0, 100))
}

type override struct {
	symbol           string
	value, low, high float64
}

func (o Overrides) list() []override {
	return []override{
		{"So", o.So, 10, 1e5}, {"Fcs", o.Fcs, 0.05, 3}, {"Fsf", o.Fsf, 0.05, 3}, {"Fg", o.Fg, 0.05, 3},
		{"Fp", o.Fp, 0.05, 3}, {"Frt", o.Frt, 0.05, 3}, {"Flt", o.Flt, 0.05, 3}, {"NQmax", o.NQmax, 0, 1e5},
	}
}

func (o Overrides) validate() error {
	for _, one := range o.list() {
		if err := optional("override."+one.symbol, one.value, one.low, one.high); err != nil {
			return err
		}
	}
	return nil
}

func (j Junction) validateChart(a Approach) error {
	if a.Type != Opposed || a.Override.So != 0 {
		return nil
	}
	_, faced := j.facing(a)
	switch {
	case a.Chart.Estimate == (a.Chart.Reading != 0):
		return errors.New("override.So: the manual has only charts for So of type O; give one of override.So, chart.reading and chart.estimate")
	case a.Chart.Estimate && a.Chart.RightTurnLane:
		return errors.New("chart.estimate: there is none for a separate right-turn lane; read figure C-3:3 into chart.reading")
	case !faced:
		return errors.New("chart.opposing: name the facing approach, which must have green at the same time")
	default:
		return optional("chart.reading", a.Chart.Reading, 10, 1e5)
	}
}

// validateEdition refuses what the edition does not define, or is not known to.
func (j Junction) validateEdition(a Approach) error {
	edition, title := j.profile(), j.Edition.Title()
	switch {
	case a.estimatesSo() && !edition.opposedCharts:
		return fmt.Errorf("chart.estimate: the opposed saturation flow of %s is not established; give override.So", title)
	case a.Override.NQmax != 0 && edition.meanQueue:
		return fmt.Errorf("override.NQmax: %s takes queue length from the mean queue and has no NQmax; leave it out", title)
	case a.ParkingDistance != nil && a.Override.Fp == 0 && j.Timing.Mode == Design && edition.normalGreen == 0:
		return fmt.Errorf("parking_distance: the green that %s assumes for Fp in a design is not established; give override.Fp or the timing", title)
	default:
		return nil
	}
}

func (a Approach) estimatesSo() bool {
	return a.Type == Opposed && a.Override.So == 0 && a.Chart.Estimate
}

func (p PhaseChange) validate(edition analysis.Edition) error {
	if p.Crossing != 0 && !profiles[edition].crossingTime {
		return fmt.Errorf("crossing: %s has no crossing time; give a conflict of class pedestrian", edition.Title())
	}
	for i, c := range p.Conflicts {
		err := cmp.Or(
			analysis.OneOf("class", cmp.Or(c.Class, "LV"), "LV", "HV", "MC", "UM", "pedestrian"),
			analysis.Within("l_ev", c.Leaving, 0, 500), analysis.Within("l_av", c.Arriving, 0, 500),
			analysis.Within("vehicle_length", c.Length, 0, 100),
			optional("v_ev", c.LeavingSpeed, 0.5, 50), optional("v_av", c.ArrivingSpeed, 0.5, 50))
		if err != nil {
			return fmt.Errorf("conflicts[%d].%w", i, err)
		}
	}
	return cmp.Or(analysis.Within("amber", p.amber(), 0, 60), analysis.Within("crossing", p.Crossing, 0, 500))
}

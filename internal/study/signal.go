package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/signalised"
	"cacah/internal/spelling"
)

// Where a signal's timing comes from.
const (
	given    = string(signalised.Given)
	designed = string(signalised.Design)
	measured = "measured"
)

// timingMode is never a design unless the study says so: a designed plan is not the junction as it runs.
func (d design) timingMode() string {
	switch {
	case d.control() != bySignal:
		return ""
	case d.Signal.Mode != "":
		return strings.ToLower(d.Signal.Mode)
	case len(d.Signal.Green) == 0 && slices.ContainsFunc(d.Arms, func(a arm) bool { return len(a.Cameras) > 0 }):
		return measured
	default:
		return given
	}
}

// keptUnder is what stays of a plan whose timing or phases change: its phases, and the time lost in each.
func (p signalPlan) keptUnder(change signalPlan) signalPlan {
	if p.Lost == 0 && len(p.Intergreens) == 0 && len(p.Green) > 0 && p.Cycle > 0 {
		p.Lost = p.Cycle - floats.Sum(p.Green)
	}
	if len(change.Phases) > 0 && len(p.Phases) > 0 {
		p.Lost, p.Intergreens = p.Lost*float64(len(change.Phases))/float64(len(p.Phases)), nil
	}
	if len(change.Green) > 0 && change.Cycle > 0 || len(change.Intergreens) > 0 {
		p.Lost, p.Intergreens = 0, nil
	}
	if len(change.Green) > 0 {
		p.Mode = ""
	}
	if len(change.Phases) > 0 || strings.EqualFold(change.Mode, designed) {
		p.Green = nil
	}
	if len(p.Green) > 0 || len(change.Green) > 0 || change.Mode != "" {
		p.Cycle = 0
	}
	return p
}

func (t timing) input() signalised.Timing {
	return signalised.Timing{
		Mode: signalised.Mode(strings.ToLower(t.Mode)), Green: t.Green, Cycle: t.Cycle, LTI: t.Lost, Rounding: t.Rounding, Changes: t.Intergreens,
	}
}

func (a arm) turnsOnRed() bool { return *cmp.Or(a.LTOR, new(a.LTORWidth > 0)) }

// phases lists the arms with green in each phase. A lone arm needs no list.
func (d design) phases() [][]string {
	if len(d.Signal.Phases) == 0 && len(d.Arms) == 1 {
		return [][]string{d.armNames()}
	}
	return d.Signal.Phases
}

func (d design) signalised(c roundabout.Conditions) (*signalised.Junction, error) {
	j := &signalised.Junction{Edition: c.Edition, CityMillions: c.CityMillions, Timing: d.Signal.input(), Options: d.Signal.Options}
	j.Timing.Mode = cmp.Or(j.Timing.Mode, signalised.Given)
	if err := d.checkSignal(); err != nil {
		return nil, fmt.Errorf("signal.%w", err)
	}
	for _, a := range d.Arms {
		if a.ExitOnly {
			continue
		}
		approach := signalised.Approach{
			ID:           a.Name,
			Environment:  cmp.Or(environment(a.Environment), c.Environment),
			SideFriction: cmp.Or(analysis.Friction(strings.ToLower(a.SideFriction)), c.Friction),
			Median:       a.Median, OneWay: a.OneWay, Gradient: a.Gradient, LTOR: a.turnsOnRed(),
			WA: a.Width, WEntry: a.EntryWidth, WLTOR: a.LTORWidth, WRTOR: a.RTORWidth, WExit: a.ExitWidth,
			Flows: a.flow(), FlowSmp: a.FlowSmp, K: a.K, Chart: a.Chart, Override: a.Override,
		}
		if a.Parking > 0 {
			approach.ParkingDistance = &a.Parking
		}
		if err := d.phase(a, &approach); err != nil {
			return nil, fmt.Errorf("arm %s: %w", a.Name, err)
		}
		j.Approaches = append(j.Approaches, approach)
	}
	return j, nil
}

func (d design) checkSignal() error {
	switch mode := cmp.Or(strings.ToLower(d.Signal.Mode), given); {
	case len(d.phases()) == 0:
		return errors.New("phases: missing; list the arms that have green in each, as in [N, S, [E, W]]")
	case mode != given && mode != designed:
		return fmt.Errorf("timing: %q cannot be used here; %s", d.Signal.Mode, spelling.Suggest(mode, []string{given, designed, measured}))
	case mode == given && len(d.Signal.Green) == 0:
		return errors.New(`green_s: missing; give the green of each phase, or "timing: design" for a new plan`)
	case mode == given && len(d.phases()) == 1 && d.Signal.Cycle == 0 && d.Signal.Lost == 0:
		return errors.New("cycle_s: missing; give the cycle, most of which belongs to arms that are not listed")
	}
	for _, name := range slices.Concat(d.phases()...) {
		if !slices.Contains(d.armNames(), name) {
			return fmt.Errorf("phases: no arm is named %q; %s", name, spelling.Suggest(name, d.armNames()))
		}
	}
	return nil
}

// phase gives an approach its phases and its type. An opposed approach is protected in a phase that it has alone.
func (d design) phase(a arm, approach *signalised.Approach) error {
	var alone []int
	for i, green := range d.phases() {
		if slices.Contains(green, a.Name) {
			if approach.Phases = append(approach.Phases, i+1); len(green) == 1 {
				alone = append(alone, i+1)
			}
		}
	}
	shares := len(alone) < len(approach.Phases)
	switch kind := strings.ToUpper(a.Type); {
	case len(approach.Phases) == 0:
		return errors.New("it never has green; put it in signal.phases, or mark it exit_only")
	case kind == "" && shares && !a.OneWay:
		return errors.New("type: missing, and it shares a green; give O if its right turn meets oncoming traffic, or else P")
	case kind == "" || kind == "P" || kind == "PROTECTED":
		approach.Type = signalised.Protected
	case kind == "O" || kind == "OPPOSED":
		if approach.Type = signalised.Opposed; shares {
			approach.ProtectedIn = alone
		}
	default:
		return fmt.Errorf("type: %q is not known; give P (protected) or O (opposed)", a.Type)
	}
	return nil
}

// errNoCycle reports a sample without the timing of a whole cycle.
var errNoCycle = errors.New("no camera saw a whole cycle")

// measureTiming takes the cycle and the greens from the cameras. A typed green serves a phase that none of them sees.
func (j surveyedJunction) measureTiming(d design, at sample) (signalPlan, error) {
	p, phases := d.Signal, d.phases()
	greens := make([]float64, len(phases))
	copy(greens, p.Green)
	var cycles []float64
	for i, arms := range phases {
		for _, name := range arms {
			seen := j.watches[name].summary(at, analysis.Emp{})
			elsewhere := slices.Contains(slices.Concat(slices.Concat(phases[:i], phases[i+1:])...), name)
			if green, known := seen.Green.Get(); known && !elsewhere {
				greens[i], cycles = green, append(cycles, seen.Cycle.Or(0))
			}
		}
	}
	if len(cycles) == 0 && len(phases) > 0 {
		return p, fmt.Errorf("%w in the %s; mark the queue and its signal in the site file, or give green_s and cycle_s", errNoCycle, cmp.Or(at.Label, "survey"))
	}
	if missing := slices.Index(greens, 0); missing >= 0 {
		return p, fmt.Errorf("%w of phase %d; give green_s for every phase, and those that are measured replace yours", errNoCycle, missing+1)
	}
	p.timing = timing{Mode: given, Green: greens, Cycle: floats.Sum(cycles) / float64(len(cycles))}
	return p, nil
}

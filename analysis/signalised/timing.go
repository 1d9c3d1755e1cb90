package signalised

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
)

// lostTime settles LTI from the best source that the timing offers.
func (j Junction) lostTime(r *Result) error {
	t := j.Timing
	lost, intergreens, err := LostTime(j.Edition, t.Changes)
	switch {
	case err != nil:
		return fmt.Errorf("timing.%w", err)
	case len(t.Changes) > 0:
		if t.LTI != 0 && math.Abs(t.LTI-lost) > lastBits {
			return fmt.Errorf("timing.lti: %v s is not the %v s that the changes add up to; give only one of them", t.LTI, lost)
		}
		r.LTI, r.Intergreens = lost, intergreens
	case t.LTI > 0:
		r.LTI = t.LTI
	case t.Mode == Given && t.Cycle > 0:
		r.LTI = max(0, t.Cycle-sum(t.Green))
	case t.Mode == Given:
		return errors.New("timing.lti: missing; give the lost time or the cycle")
	default:
		r.LTI = j.plannedIntergreen() * float64(j.phaseCount())
		r.Warnings.Add("planned_lost_time", "", "No lost time was given, so the manual's planning value of {LTI} s is used.",
			analysis.Values{"LTI": r.LTI})
	}
	return nil
}

// givenCycle checks that a given plan adds up.
func (t Timing) givenCycle(lost float64) (float64, error) {
	const slack = 0.5 // s
	cycle := sum(t.Green) + lost
	switch {
	case t.Cycle == 0:
		return cycle, nil
	case math.Abs(cycle-t.Cycle) > slack+lastBits:
		return 0, fmt.Errorf("timing.cycle: %v s is not the sum of the greens and the lost time, %.6g s; correct one of them", t.Cycle, cycle)
	default:
		return t.Cycle, nil
	}
}

// criticalPhases finds each phase's FRcrit and PR, and returns their sum, IFR. An approach with several greens
// needs its FR from them together; what they lack goes to its short phase. greens is nil before a design.
func criticalPhases(count int, rows []ApproachResult, greens []float64) ([]Phase, float64) {
	phases := make([]Phase, count)
	for _, row := range rows {
		if phase := &phases[row.Phases[0]-1]; len(row.Phases) == 1 && (phase.Critical == "" || row.FR > phase.FRCrit) {
			phase.Critical, phase.FRCrit = row.ID, row.FR
		}
	}
	for _, row := range rows {
		if len(row.Phases) == 1 {
			continue
		}
		short, flowRatio := row.shortPhase(phases, greens), row.FR
		if greens == nil && row.Parts != nil {
			flowRatio = combine(row.Parts, row.designWeights(short)).FR
		}
		for _, number := range row.Phases {
			flowRatio -= phases[number-1].FRCrit
		}
		if phase := &phases[short-1]; flowRatio > 0 {
			phase.Critical, phase.FRCrit = row.ID, phase.FRCrit+flowRatio
		}
	}
	var total float64
	for _, phase := range phases {
		total += phase.FRCrit
	}
	for i := range phases {
		phases[i].PR = ratio(phases[i].FRCrit, total)
	}
	return phases, total
}

// shortPhase is the approach's shortest green. Before a design, that is its protected phase or else its lightest.
func (a ApproachResult) shortPhase(phases []Phase, greens []float64) int {
	lengths := make([]float64, len(a.Phases))
	for i, number := range a.Phases {
		switch {
		case greens != nil:
			lengths[i] = greens[number-1]
		case a.Parts != nil && a.Parts[i].Type == Opposed:
			lengths[i] = math.Inf(1)
		default:
			lengths[i] = phases[number-1].FRCrit
		}
	}
	return a.Phases[slices.Index(lengths, slices.Min(lengths))]
}

// designWeights stand in for greens not yet designed: a third for the short phase.
func (a ApproachResult) designWeights(short int) []float64 {
	weights := slices.Repeat([]float64{2 / float64(len(a.Phases)-1)}, len(a.Phases))
	weights[slices.Index(a.Phases, short)] = 1
	return weights
}

// websterCycle is c_ua. There is none once the critical flows need the whole cycle.
func websterCycle(lost, ifr float64) analysis.Value {
	if ifr >= 1-lastBits {
		return analysis.Value{}
	}
	return analysis.Defined((1.5*lost + 5) / (1 - ifr))
}

// designPlan shares Webster's cycle between the phases by PR.
func designPlan(phases []Phase, webster, lost float64, rounding Rounding) (greens []float64, cycle float64) {
	switch rounding {
	case Unrounded:
		return shareOut(webster-lost, phases), roundHalfUp(webster)
	case CycleUp:
		return shareOut(roundUp(webster)-lost, phases), roundUp(webster)
	}
	round := roundHalfUp
	if rounding == Up {
		round = roundUp
	}
	greens = shareOut(webster-lost, phases)
	for i, green := range greens {
		greens[i] = max(shortestGreen, round(green))
	}
	return greens, sum(greens) + lost
}

// fillCycle shares a fixed cycle between the phases by PR.
func fillCycle(phases []Phase, cycle, lost float64, rounding Rounding) ([]float64, error) {
	available, whole := cycle-lost, rounding != Unrounded && rounding != CycleUp
	least := float64(len(phases))
	if whole {
		least *= shortestGreen
	}
	if available < least {
		return nil, fmt.Errorf("timing.cycle: %v s is too short for %d phases and %v s of lost time; give at least %v s",
			cycle, len(phases), lost, least+lost)
	}
	if !whole {
		return shareOut(available, phases), nil
	}
	// Each second above the minimum goes to the most saturated phase, so the greens fill the cycle exactly.
	greens := slices.Repeat([]float64{shortestGreen}, len(phases))
	for spare := available - least; spare > lastBits; spare-- {
		neediest := 0
		for i, phase := range phases {
			if phase.PR/greens[i] > phases[neediest].PR/greens[neediest] {
				neediest = i
			}
		}
		greens[neediest] += min(1, spare)
	}
	return greens, nil
}

func shareOut(seconds float64, phases []Phase) []float64 {
	greens := make([]float64, len(phases))
	for i, phase := range phases {
		greens[i] = seconds * phase.PR
	}
	return greens
}

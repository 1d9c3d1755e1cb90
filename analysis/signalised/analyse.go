package signalised

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
)

// Analyse fills in forms SIG-II to SIG-V. An error names the field at fault. Traffic that the junction cannot
// carry is no error: see [Status].
func Analyse(j Junction) (Result, error) {
	edition, err := j.Edition.Resolve()
	if err = cmp.Or(err, j.validate()); err != nil {
		return Result{}, err
	}
	r := Result{Edition: edition, Mode: j.Timing.Mode, Status: OK}
	if err := j.lostTime(&r); err != nil {
		return Result{}, err
	}
	var greens []float64
	if j.Timing.Mode == Given {
		greens = j.Timing.Green
	}
	for _, a := range j.Approaches {
		row := j.row(a, greens)
		if err := row.validate(); err != nil {
			return Result{}, err
		}
		r.Approaches = append(r.Approaches, row)
	}
	r.Phases, r.IFR = criticalPhases(j.phaseCount(), r.Approaches, greens)
	r.Webster = websterCycle(r.LTI, r.IFR)

	greens, cycle, err := j.Timing.plan(r)
	if err != nil {
		return Result{}, err
	}
	if greens == nil {
		r.Status = NoCycle
	} else {
		j.run(&r, greens, cycle)
	}
	r.summarise()
	j.warn(&r)
	return r, nil
}

// row fills in an approach up to its flow ratio. greens is nil before a design.
func (j Junction) row(a Approach, greens []float64) ApproachResult {
	row := ApproachResult{ID: a.ID, Phases: slices.Clone(a.Phases), Status: NoCycle, Demand: j.demand(a)}
	if a.LTOR {
		row.PLTOR = row.PLT
	}
	parkingGreen := j.profile().normalGreen
	if greens != nil {
		parkingGreen = sum(a.greens(greens))
	}
	row.Saturation = j.saturation(a, row.Demand, a.Type, parkingGreen)
	if len(a.ProtectedIn) > 0 {
		for _, phase := range a.Phases {
			row.Parts = append(row.Parts, j.saturation(a, row.Demand, a.typeIn(phase), parkingGreen))
		}
		if greens != nil {
			row.Saturation = combine(row.Parts, a.greens(greens))
		}
	}
	return row
}

// greens picks the approach's own from those of all the phases.
func (a Approach) greens(all []float64) []float64 {
	own := make([]float64, len(a.Phases))
	for i, phase := range a.Phases {
		own[i] = all[phase-1]
	}
	return own
}

func (a ApproachResult) validate() error {
	switch {
	case a.So < 1:
		return fmt.Errorf("approach %s: chart: the deduction for right turns above %d smp/h leaves no saturation flow; protect the turn with its own phase",
			a.ID, chartTurns)
	case a.Fp < 0.01:
		return fmt.Errorf("approach %s: parking_distance: the parked cars leave no room for traffic; check it and w_a", a.ID)
	default:
		return nil
	}
}

// plan returns the greens and the cycle, or no greens if none can be designed.
func (t Timing) plan(r Result) (greens []float64, cycle float64, err error) {
	webster, possible := r.Webster.Get()
	switch {
	case t.Mode == Given:
		cycle, err = t.givenCycle(r.LTI)
		return t.Green, cycle, err
	case r.IFR < lastBits:
		return nil, 0, errors.New("timing.mode: no traffic waits for green, so there is nothing to design for; give the flows")
	case t.Cycle > 0:
		greens, err = fillCycle(r.Phases, t.Cycle, r.LTI, t.Rounding)
		return greens, t.Cycle, err
	case possible:
		greens, cycle = designPlan(r.Phases, webster, r.LTI, t.Rounding)
	}
	return greens, cycle, nil
}

// run puts every approach through the signal plan.
func (j Junction) run(r *Result, greens []float64, cycle float64) {
	r.Cycle, r.Efficiency = analysis.Defined(cycle), analysis.Defined(r.IFR+r.LTI/cycle)
	for i, green := range greens {
		r.Phases[i].Green = analysis.Defined(green)
	}
	for i, a := range j.Approaches {
		row := &r.Approaches[i]
		if row.Parts != nil {
			row.Saturation = combine(row.Parts, a.greens(greens))
		}
		row.Performance, row.Status = j.performance(a, row.Saturation, sum(a.greens(greens)), cycle), OK
		if !row.D.IsDefined() {
			row.Status, r.Status = FlowExceedsSaturation, FlowExceedsSaturation
		}
	}
}

// summarise fills in the foot of form SIG-V.
func (r *Result) summarise() {
	var saturation, stops, delay float64
	for i := range r.Approaches {
		a := &r.Approaches[i]
		for _, number := range a.Phases {
			a.PR += r.Phases[number-1].PR
			a.Critical = a.Critical || r.Phases[number-1].Critical == a.ID
		}
		r.QLTOR += a.QLTOR
		r.QTotal += a.QEntry + a.QLTOR
		saturation = max(saturation, a.DS.Or(0))
		stops += a.Nsv.Or(0)
		delay += a.Q*a.D.Or(0) + a.QLTOR*turningDelay
	}
	if r.Status == OK {
		r.NS, r.D = analysis.Defined(ratio(stops, r.QTotal)), analysis.Defined(ratio(delay, r.QTotal))
	}
	if r.Status != NoCycle {
		r.DS, r.LOS = analysis.Defined(saturation), analysis.DelayLOS(r.D)
	}
}

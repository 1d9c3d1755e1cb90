package signalised

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"cacah/analysis"
)

type values = analysis.Values

// warn adds all that a reader must know, and marks overridden and fitted values.
func (j Junction) warn(r *Result) {
	r.warnOfTiming()
	for i, a := range j.Approaches {
		row := &r.Approaches[i]
		row.warnOfLoad(&r.Warnings, a)
		row.warnOfSite(&r.Warnings, a)
		row.mark(&r.Warnings, a)
		if a.Type == Opposed {
			j.warnOfOpposition(r, a, *row)
		}
	}
	if slices.ContainsFunc(r.Approaches, func(a ApproachResult) bool { return slices.Contains(a.Fitted, "NQmax") }) {
		r.Warnings.Add("nqmax_fitted", "", "NQmax and QL come from a line fitted to the manual's chart for a 5% probability of overload.", nil)
	}
	j.warnOfOptions(&r.Warnings)
}

func (r *Result) warnOfTiming() {
	w := &r.Warnings
	cycle, timed := r.Cycle.Get()
	if !timed {
		w.Add("no_cycle", "", "IFR is {IFR}: the critical flows need more than the whole cycle, so no timing can carry them.", values{"IFR": r.IFR})
		return
	}
	if !r.Webster.IsDefined() {
		w.Add("no_webster_cycle", "", "IFR is {IFR}, so there is no Webster cycle: no retiming can carry these flows.", values{"IFR": r.IFR})
	}
	if r.Mode == Design {
		w.Add("designed_timing", "", "The timing is a new design, so these results do not describe the signals on the street.", nil)
	}
	if advised, known := advisedCycles[len(r.Phases)]; known && (cycle < advised.shortest || cycle > advised.longest) {
		w.Add("cycle_outside_advice", "", "The cycle of {c} s is outside the {low} to {high} s advised for {phases} phases.",
			values{"c": cycle, "low": advised.shortest, "high": advised.longest, "phases": len(r.Phases)})
	}
	for i, phase := range r.Phases {
		if green := phase.Green.Or(0); green < shortestGreen {
			w.Add("short_green", "", "Phase {phase} has {g} s of green; less than 10 s invites red-light running and strands pedestrians.",
				values{"phase": i + 1, "g": green})
		}
	}
}

func (a ApproachResult) warnOfLoad(w *analysis.Warnings, input Approach) {
	const chartEnd = 50 // smp
	switch saturation := a.DS.Or(0); {
	case a.Status == FlowExceedsSaturation:
		w.Add("flow_exceeds_saturation", a.ID, "The flow of {Q} smp/h is not below the saturation flow of {S}, so queue, stops and delay have no value.",
			values{"Q": a.Q, "S": a.S})
	case saturation >= 1:
		w.Add("oversaturated", a.ID, "The flow of {Q} smp/h is not below the modelled capacity of {C}, so the queue grows through the hour. "+
			"If that flow was counted at the stop line, the model understates capacity.", values{"Q": a.Q, "C": a.C.Or(0)})
	case saturation > Limit:
		w.Add("ds_above_limit", a.ID, "DS is {DS}, above the limit of {limit}.", values{"DS": saturation, "limit": Limit})
	}
	if input.QueuePersists {
		w.Add("demand_understated", a.ID, "The queue did not clear during the count, so the count shows capacity, not demand, and DS is too low.", nil)
	}
	if queue := a.NQ.Or(0); queue > chartEnd && a.NQmax.IsDefined() && input.Override.NQmax == 0 {
		w.Add("nqmax_extrapolated", a.ID, "NQ is {NQ}, past the chart's end at 50, so NQmax and QL are extrapolated.", values{"NQ": queue})
	}
	if a.Protected.Total() == 0 {
		w.Add("no_traffic", a.ID, "There is no motor traffic, so the approach has no weight in the junction's means.", nil)
	}
	if turning := input.Flows.UT.Motorised(); turning > 0 {
		w.Add("u_turns_as_right_turns", a.ID, "The method has no U-turn, so {vehicles} vehicles per hour count as right turns.", values{"vehicles": turning})
	}
}

func (a ApproachResult) warnOfSite(w *analysis.Warnings, input Approach) {
	if a.ExitLimited || slices.ContainsFunc(a.Parts, func(part Saturation) bool { return part.ExitLimited }) {
		w.Add("exit_limited", a.ID, "The exit of {Wexit} m sets the width, so only straight-on traffic is analysed. "+
			"Turning traffic adds no delay, which lowers the junction's mean.", values{"Wexit": input.WExit})
	}
	if a.ExitLimited && a.Q == 0 && a.QEntry > 0 {
		w.Add("nothing_analysed", a.ID, "All the traffic turns and the exit governs, so DS and stops are 0 by the method and say nothing of this approach.", nil)
	}
	if input.LTOR && math.Abs(input.WLTOR-freeLaneWidth) <= 0.1+lastBits {
		w.Add("ltor_near_threshold", a.ID, "The LTOR lane is {Wltor} m wide. Results jump at 2 m, where left turns start to pass the queue; check the width.",
			values{"Wltor": input.WLTOR})
	}
	if input.WRTOR > 0 {
		w.Add("free_right_turn", a.ID, "The free right turn is treated as a free left turn is; the manual has no rule for it.", nil)
	}
	if input.Gradient != 0 && input.Override.Fg == 0 {
		w.Add("gradient_not_applied", a.ID, "The gradient of {gradient}% is not applied; read Fg from figure C-4:1 and give it as an override.",
			values{"gradient": input.Gradient})
	}
	if input.Override.Fsf != 0 {
		return
	}
	if a.PUM > slices.Max(frictionColumns) {
		w.Add("um_ratio_beyond_table", a.ID, "pUM is {pUM}, so Fsf is held at the table's last column, 0.25.", values{"pUM": a.PUM})
	}
	if input.SideFriction == "" && input.Environment != analysis.RestrictedAccess {
		w.Add("side_friction_assumed", a.ID, "No side friction was given, so it is taken as high.", nil)
	}
}

func (a *ApproachResult) mark(w *analysis.Warnings, input Approach) {
	for _, one := range input.Override.list() {
		if one.value != 0 {
			a.Overridden = append(a.Overridden, one.symbol)
		}
	}
	if input.K != 0 {
		a.Overridden = append(a.Overridden, "k")
	}
	if a.Overridden != nil {
		w.Add("overridden", a.ID, "Given by the user, not worked out by the method: {symbols}.", values{"symbols": strings.Join(a.Overridden, ", ")})
	}
	if input.estimatesSo() {
		a.Fitted = append(a.Fitted, "So")
	}
	if a.NQmax.IsDefined() && input.Override.NQmax == 0 {
		a.Fitted = append(a.Fitted, "NQmax", "QL")
	}
}

func (j Junction) warnOfOpposition(r *Result, a Approach, row ApproachResult) {
	w := &r.Warnings
	if row.Opposed.RT > chartTurns {
		w.Add("heavy_opposed_right_turn", a.ID, "The opposed right turn of {QRT} smp/h is above 250, which calls for a protected phase.",
			values{"QRT": row.Opposed.RT})
	}
	if a.estimatesSo() {
		w.Add("so_estimated", a.ID, "So is an estimate from seven chart readings and may be 18% out; read figure C-3:2 for a design.", nil)
		if oncoming := j.oncomingRightTurn(a); row.We < 4.5 || row.We > 7 || oncoming < 25 || oncoming > 195 {
			w.Add("so_estimate_extrapolated", a.ID, "The estimate of So covers We of 4.5 to 7 m and oncoming right turns of 25 to 195 smp/h; here they are {We} and {QRTO}.",
				values{"We": row.We, "QRTO": oncoming})
		}
	}
	if green := row.Green.Or(0); green > 0 && len(a.ProtectedIn) > 0 {
		var share float64
		for _, phase := range a.ProtectedIn {
			share += r.Phases[phase-1].Green.Or(0) / green
		}
		if share < 1.0/4-lastBits || share > 1.0/3+lastBits {
			w.Add("early_green_share", a.ID, "The early or late green is {share} of the approach's green; a quarter to a third is advised.", values{"share": share})
		}
	}
}

func (j Junction) warnOfOptions(w *analysis.Warnings) {
	o := j.Options
	if cmp.Or(o.K, manualK) != manualK {
		w.Add("k_changed", "", "So is {k} × We in place of the manual's 600 × We.", values{"k": o.K})
	}
	switch manual := j.profile().protectedMC; {
	case o.ProtectedMC != 0 && o.ProtectedMC != manual:
		w.Add("motorcycle_emp_changed", "", "A protected motorcycle counts as {emp} smp in place of {manual}.", values{"emp": o.ProtectedMC, "manual": manual})
	case o.ProtectedMC == 0 && j.Edition == analysis.PKJI2014:
		w.Add("motorcycle_emp_uncertain", "", "Sources quote both 0.15 and 0.2 for a protected motorcycle in PKJI 2014; 0.15 is used.", nil)
	}
	if o.UMDecimals != nil {
		w.Add("um_ratio_rounded", "", "pUM is rounded to {decimals} decimals before Fsf is looked up.", values{"decimals": *o.UMDecimals})
	}
	if o.FltWithLTOR {
		w.Add("flt_with_ltor", "", "Flt is applied where left turn on red is allowed, which the manual does not do.", nil)
	}
}

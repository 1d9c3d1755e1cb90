package signalised

import (
	"cmp"

	"cacah/analysis"
)

// Emp returns the passenger car equivalents of an approach type under the junction's edition and options.
// The peak hour is the one with the most protected smp over the whole junction: see [analysis.PeakHour].
func (j Junction) Emp(kind Type) analysis.Emp {
	if kind == Opposed {
		return analysis.Emp{LV: 1, HV: 1.3, MC: 0.4}
	}
	return analysis.Emp{LV: 1, HV: 1.3, MC: cmp.Or(j.Options.ProtectedMC, j.profile().protectedMC)}
}

func (j Junction) profile() profile { return profiles[cmp.Or(j.Edition, analysis.MKJI1997)] }

// demand fills in form SIG-II. The turning ratios are in protected smp for both types.
func (j Junction) demand(a Approach) Demand {
	if given := a.FlowSmp; given != nil {
		straight := max(0, 1-given.PLT-given.PRT)
		smp := Movements{LT: given.Total * given.PLT, ST: given.Total * straight, RT: given.Total * given.PRT}
		return Demand{Protected: smp, Opposed: smp, PLT: given.PLT, PRT: given.PRT, PUM: given.PUM}
	}
	protected, all := movements(a.Flows, j.Emp(Protected)), a.Flows.Total()
	vehicles := all.Motorised()
	if j.profile().umInTotal {
		vehicles += all.UM
	}
	return Demand{
		Vehicles:  a.Flows,
		Protected: protected,
		Opposed:   movements(a.Flows, j.Emp(Opposed)),
		PLT:       ratio(protected.LT, protected.Total()),
		PRT:       ratio(protected.RT, protected.Total()),
		PUM:       ratio(all.UM, vehicles),
	}
}

func movements(flows analysis.Turns, emp analysis.Emp) Movements {
	return Movements{LT: flows.LT.Smp(emp), ST: flows.ST.Smp(emp), RT: flows.RT.Add(flows.UT).Smp(emp)}
}

// ratio is 0 where there is nothing to divide by, as on an approach without traffic.
func ratio(part, whole float64) float64 {
	if whole < lastBits {
		return 0
	}
	return part / whole
}

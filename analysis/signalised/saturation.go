package signalised

import (
	"cmp"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/lookup"
)

// saturation fills in form SIG-IV for an approach running as one type. green is the g of the parking factor.
func (j Junction) saturation(a Approach, demand Demand, kind Type, green float64) Saturation {
	flow := demand.Protected
	if kind == Opposed {
		flow = demand.Opposed
	}
	width, exitNeeded := a.effectiveWidth(demand)
	s := Saturation{Type: kind, Emp: j.Emp(kind), WEntry: a.EntryWidth(), We: width, QEntry: flow.ST}
	if a.turnsLeftFreely() {
		s.QLTOR += demand.Protected.LT
	} else {
		s.QEntry, s.PT = s.QEntry+flow.LT, s.PT+demand.PLT
	}
	if a.WRTOR > 0 {
		s.QLTOR += demand.Protected.RT
	} else {
		s.QEntry, s.PT = s.QEntry+flow.RT, s.PT+demand.PRT
	}
	s.Q = s.QEntry
	if kind == Protected && a.WExit < exitNeeded-lastBits {
		s.ExitLimited, s.We, s.Q = true, a.WExit, flow.ST
	}

	parking, right, left := 1.0, 1.0, 1.0
	if a.ParkingDistance != nil && !s.ExitLimited {
		parking = parkingFactor(*a.ParkingDistance, a.WA, green)
	}
	if kind == Protected && !s.ExitLimited && !a.OneWay && !a.Median {
		right = 1 + 0.26*demand.PRT
	}
	if kind == Protected && !s.ExitLimited && (!a.LTOR || j.Options.FltWithLTOR) {
		left = 1 - 0.16*demand.PLT
	}
	s.So = j.baseFlow(a, demand, kind, s.We)
	s.Fcs = cmp.Or(a.Override.Fcs, cityFactors[lookup.CityClass(j.CityMillions)])
	s.Fsf = cmp.Or(a.Override.Fsf, j.frictionFactor(a, kind, demand.PUM))
	s.Fg = cmp.Or(a.Override.Fg, 1)
	s.Fp = cmp.Or(a.Override.Fp, parking)
	s.Frt = cmp.Or(a.Override.Frt, right)
	s.Flt = cmp.Or(a.Override.Flt, left)
	s.S = s.So * s.Factors()
	s.FR = ratio(s.Q, s.S)
	return s
}

func (a Approach) turnsLeftFreely() bool { return a.LTOR && a.WLTOR >= freeLaneWidth }

// effectiveWidth is We before the exit check, and the width of exit below which the exit governs.
func (a Approach) effectiveWidth(demand Demand) (width, exitNeeded float64) {
	approach, entry, onward := a.WA-a.WRTOR, a.EntryWidth(), 1-demand.PRT
	if a.WRTOR > 0 {
		onward = 1
	}
	switch {
	case !a.LTOR:
		width = min(approach, entry)
	case a.turnsLeftFreely():
		width = min(approach-a.WLTOR, entry)
	default:
		width = min(approach, entry+a.WLTOR, approach*(1+demand.PLT)-a.WLTOR)
		onward -= demand.PLT
	}
	return width, width * onward
}

// baseFlow is So.
func (j Junction) baseFlow(a Approach, demand Demand, kind Type, width float64) float64 {
	switch {
	case a.Override.So > 0 && kind == a.Type:
		return a.Override.So
	case kind == Protected:
		return cmp.Or(a.K, j.Options.K, manualK) * width
	}
	own, oncoming := demand.Opposed.RT, j.oncomingRightTurn(a)
	chart := a.Chart.Reading
	if a.Chart.Estimate {
		chart = width * (545 - 0.609*min(oncoming, chartTurns))
	}
	switch {
	case a.Chart.RightTurnLane || oncoming <= chartTurns:
		return chart
	case own <= chartTurns:
		return chart - 8*(oncoming-chartTurns)
	default:
		return chart - 2*(oncoming+own-2*chartTurns)
	}
}

// oncomingRightTurn is QRTO, in opposed smp/h.
func (j Junction) oncomingRightTurn(a Approach) float64 {
	facing, _ := j.facing(a)
	return j.demand(facing).Opposed.RT
}

// facing finds the approach that opposes a: the one named, or else the only other with green while a is opposed.
func (j Junction) facing(a Approach) (Approach, bool) {
	var found []Approach
	for _, other := range j.Approaches {
		meets := slices.ContainsFunc(other.Phases, func(phase int) bool {
			return slices.Contains(a.Phases, phase) && a.typeIn(phase) == Opposed
		})
		if meets && other.ID != a.ID && cmp.Or(a.Chart.Opposing, other.ID) == other.ID {
			found = append(found, other)
		}
	}
	if len(found) != 1 {
		return Approach{}, false
	}
	return found[0], true
}

// frictionFactor is Fsf.
func (j Junction) frictionFactor(a Approach, kind Type, pUM float64) float64 {
	if decimals := j.Options.UMDecimals; decimals != nil {
		scale := math.Pow10(*decimals)
		pUM = roundHalfUp(pUM*scale) / scale
	}
	row := frictionRow{a.Environment, cmp.Or(a.SideFriction, analysis.HighFriction), kind}
	if a.Environment == analysis.RestrictedAccess {
		row.friction = ""
	}
	return lookup.Interpolate(pUM, frictionColumns, frictionFactors[row])
}

// parkingFactor is Fp. The formula passes 1 once the parked cars are beyond the reach of one green.
func parkingFactor(distance, width, green float64) float64 {
	return min(1, (distance/3-(width-2)*(distance/3-green)/width)/green)
}

// combine weights the S and Q of an approach's phases by their greens. The rest comes from an opposed part, if
// there is one.
func combine(parts []Saturation, greens []float64) Saturation {
	var combined Saturation
	var s, q, entry float64
	total := sum(greens)
	for i, part := range parts[:min(len(parts), len(greens))] {
		if i == 0 || part.Type == Opposed {
			combined = part
		}
		share := ratio(greens[i], total)
		s, q, entry = s+share*part.S, q+share*part.Q, entry+share*part.QEntry
	}
	if total >= lastBits {
		combined.S, combined.Q, combined.QEntry, combined.FR = s, q, entry, ratio(q, s)
	}
	return combined
}

func sum(numbers []float64) (total float64) {
	for _, number := range numbers {
		total += number
	}
	return total
}

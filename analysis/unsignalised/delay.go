package unsignalised

import "cacah/analysis"

// delayCurveEnd lies just short of the pole of the traffic delay curve, beyond which the formula turns negative.
const delayCurveEnd = 1.34

// Delays holds the delays, in s/smp, and the queue probability of form USIG-II.
// All delays but DG are undefined from a DS of 1.34.
type Delays struct {
	DT      analysis.Value `json:"DT"`      // traffic delay of the junction
	DTMajor analysis.Value `json:"DTma"`    // traffic delay on the major road
	DTMinor analysis.Value `json:"DTmi"`    // traffic delay on the minor road; undefined if it has no traffic
	DG      float64        `json:"DG"`      // geometric delay
	D       analysis.Value `json:"D"`       // DT + DG
	QPLow   float64        `json:"QP_low"`  // queue probability, per cent: the lower bound
	QPHigh  float64        `json:"QP_high"` // and the upper
}

// delays needs the degree of saturation, the turning share pT and the minor road's share pMI.
func (e editionRules) delays(ds, pT, pMI float64) Delays {
	d := Delays{
		DG:     geometricDelay(ds, pT),
		QPLow:  min(100, 9.02*ds+20.66*ds*ds+10.49*ds*ds*ds),
		QPHigh: min(100, 47.71*ds-24.68*ds*ds+56.47*ds*ds*ds),
	}
	if ds >= delayCurveEnd {
		return d
	}
	all, major := e.trafficDelay(ds), e.majorDelay(ds)
	d.DT, d.DTMajor, d.D = analysis.Defined(all), analysis.Defined(major), analysis.Defined(all+d.DG)
	// (Q × DT − Qma × DTma) / Qmi, divided through by Q. Only rounding on an empty road could take it below zero.
	d.DTMinor = analysis.Defined(max(0, all-(1-pMI)*major) / pMI)
	return d
}

// trafficDelay is DT.
func (e editionRules) trafficDelay(ds float64) float64 {
	if ds <= 0.6 {
		return 2 + 8.2078*ds - e.relief(1-ds, 2)
	}
	return 1.0504/(0.2742-0.2042*ds) - e.relief(1-ds, 2)
}

// majorDelay is DTma.
func (e editionRules) majorDelay(ds float64) float64 {
	if ds <= 0.6 {
		return 1.8 + 5.8234*ds - e.relief(1-ds, 1.8)
	}
	return 1.05034/(0.346-0.246*ds) - e.relief(1-ds, 1.8)
}

// geometricDelay is DG.
func geometricDelay(ds, pT float64) float64 {
	if ds >= 1 {
		return 4
	}
	return (1-ds)*(6*pT+3*(1-pT)) + 4*ds
}

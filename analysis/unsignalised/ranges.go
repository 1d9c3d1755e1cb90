package unsignalised

import (
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// ranges describes the junctions that MKJI 1997 surveyed. Its ratios are by vehicle, not by smp.
type ranges struct {
	width, left, right, minor caveat.Range
	mix                       uncontrolled.Mix
}

// surveyed is keyed by the number of arms.
var surveyed = map[int]ranges{
	3: {
		width: caveat.Span(3.5, 7.0), left: caveat.Span(0.06, 0.50), right: caveat.Span(0.09, 0.51), minor: caveat.Span(0.15, 0.41),
		mix: uncontrolled.Mix{LV: caveat.Span(34, 78), HV: caveat.Span(1, 10), MC: caveat.Span(15, 54), PUM: caveat.Span(0.01, 0.25)},
	},
	4: {
		width: caveat.Span(3.5, 9.1), left: caveat.Span(0.10, 0.29), right: caveat.Span(0, 0.26), minor: caveat.Span(0.27, 0.50),
		mix: uncontrolled.Mix{LV: caveat.Span(29, 75), HV: caveat.Span(1, 7), MC: caveat.Span(19, 67), PUM: caveat.Span(0.01, 0.22)},
	},
}

func (r ranges) check(arms []Arm, flows traffic, warn *caveat.List) {
	for _, arm := range arms {
		if !arm.ExitOnly {
			warn.Calibrated(arm.Name, "width_m", arm.approachWidth(), r.width)
		}
	}
	vehicles := flows.all().Motorised()
	warn.Calibrated("", "pLT", flows.left.Motorised()/vehicles, r.left)
	warn.Calibrated("", "pRT", flows.right.Motorised()/vehicles, r.right)
	warn.Calibrated("", "pMI", flows.minor.Motorised()/vehicles, r.minor)
	r.mix.Check(flows.all(), warn)
}

package study

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cacah/analysis/compare"
	"cacah/counter"
)

func (c Camera) show(p page) {
	if c.Survey == nil {
		return
	}
	counted, seconds := c.Survey.Result, 0.0
	for _, span := range counted.Covered {
		seconds += span.Seconds()
	}
	p.heading("Camera %s: %.1f minutes usable, %d crossings; see %s", c.Name, seconds/60, len(counted.Crossings), c.Folder)
	for _, queue := range counted.Queues {
		if mean := queue.Overall; mean.Cycles > 0 {
			p.line("  Queue %s: on average %s smp standing and %s m at its longest, over %d cycles.",
				queue.Name, figure(mean.Standing.Smp.Mean, 1), figure(mean.MaxLength.Mean, 0), mean.Cycles)
		} else if len(queue.Cycles) > 0 {
			fullest := slices.MaxFunc(queue.Cycles, func(a, b counter.Cycle) int { return cmp.Compare(a.Stopped.Motorised(), b.Stopped.Motorised()) })
			p.line("  Queue %s: no whole cycle was filmed; in part of one, at least %.0f vehicles stopped.", queue.Name, fullest.Stopped.Motorised())
		}
	}
}

func (c Comparison) show(p page) {
	if len(c.Measures) == 0 {
		return
	}
	about := fmt.Sprintf("%s, a pair per %s", c.Source, c.Per)
	if c.Timing != "" {
		about += ", " + c.Timing + " timing"
	}
	p.heading("Field against model: %s (%s)", place(c.Element, c.Arm), about)
	p.row("  Measure", "Unit", "Pairs", "Field", "Model", "Bias", "RMSE", "r", "Chi-square")
	measure := func(label string, result *compare.Result) {
		if result == nil {
			return
		}
		r, test := "-", "-"
		if result.Linear != nil {
			r = figure(result.Linear.R, 2)
		}
		if chi := result.ChiSquare; chi != nil {
			test = fixed(chi.X2, 2) + map[bool]string{true: ", differs", false: ", no difference shown"}[chi.Differs]
		}
		p.row("  "+label, result.Measure.Unit(), strconv.Itoa(result.N), figure(result.MeanField, 2), figure(result.MeanModel, 2),
			figure(result.Bias, 2), figure(result.RMSE, 2), r, test)
	}
	for _, result := range c.Measures {
		measure(strings.ReplaceAll(string(result.Measure), "_", " "), &result)
	}
	if scan := c.Scan; scan != nil && scan.Fitted != nil {
		name := strings.ReplaceAll(string(scan.Measure), "_", " ") + ", k = " + figure(scan.ByMean, 0)
		measure(name, scan.Fitted)
		measure(name+", set aside", scan.HeldOut)
		p.line("  Fitted k = %s by the mean (%s by chi-square, %s by RMSE), in place of %.0f.",
			figure(scan.ByMean, 0), figure(scan.ByChi2, 0), figure(scan.ByRMSE, 0), c.K)
		if k := int(scan.ByMean.Or(0)); k == scan.Trials[0].K || k == scan.Trials[len(scan.Trials)-1].K {
			p.line("  That is an end of the range tried: no k within it brings the model to the field. Do not use it.")
		} else {
			showCurve(p, scan.Fitted.Linear)
			showCurve(p, scan.Fitted.Quadratic)
		}
	}
	if k := c.MeasuredK; k != nil {
		p.line("  Measured k = %s (95%%: %s to %s), from %.0f smp per hour of green in %d cycles.",
			figure(k.K, 0), figure(k.Low, 0), figure(k.High, 0), k.SaturationFlow, k.Cycles)
	}
	if n := c.Measures[0].N; n < 3 {
		p.line("  Too few pairs for a regression: %d. Survey for longer, or use shorter bins.", n)
	}
}

func showCurve(p page, fit *compare.Fit) {
	if fit == nil {
		return
	}
	curve := fmt.Sprintf("%.3f %+.4f x", fit.A, fit.B)
	if fit.C != 0 {
		curve += fmt.Sprintf(" %+.4f x²", fit.C)
	}
	p.line("  At that k, field = %s (r² %s), for a model value x from %.1f to %.1f.",
		strings.NewReplacer(" +", " + ", " -", " - ").Replace(curve), figure(fit.R2, 3), fit.From, fit.To)
}

func (s Stream) show(p page) {
	about := fmt.Sprintf("%d intervals", len(s.Intervals))
	if flow, known := s.HighestFlow.Get(); known {
		about += fmt.Sprintf("; highest 15-minute flow %.0f smp/h", flow)
	}
	p.heading("Speed and density: %s (%s)", place(s.Name, s.Period), about)
	p.row("  Model", "Free km/h", "Jam smp/km", "Critical km/h", "Critical smp/km", "Capacity smp/h", "r² of speed")
	for _, fit := range s.Fits {
		p.row("  "+string(fit.Model), figure(fit.FreeSpeed, 1), figure(fit.JamDensity, 0), figure(fit.CriticalSpeed, 1),
			figure(fit.CriticalDensity, 0), figure(fit.Capacity, 0), figure(fit.R2Speed, 3))
	}
}

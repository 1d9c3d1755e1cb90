package study

import (
	"cmp"
	"slices"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/roundabout"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
)

// tables lays the results out as CSV files, by name. A file that has no rows is listed too.
func (r *Results) tables() map[string]*table {
	all := map[string]*table{}
	named := func(name string) *table {
		all[name+".csv"] = &table{}
		return all[name+".csv"]
	}
	r.tabulateTraffic(named("intervals"), named("peaks"), named("flows"))
	r.tabulateScenarios(named("scenarios"), named("diversions"), named("offsets"))
	r.tabulateForms(named("signalised"), named("unsignalised"), named("roundabouts"), named("weaving"), named("segments"))
	r.tabulateAdvice(named("advice"))
	r.tabulateComparisons(named("comparison"), named("statistics"), named("k_scan"))
	r.tabulateStreams(named("stream_fits"), named("stream_intervals"))
	warnings := named("warnings")
	for _, n := range r.notes() {
		warnings.add(cell{"", n})
	}
	return all
}

func (r *Results) tabulateTraffic(intervals, peaks, flows *table) {
	byMovement := func(into *table, arms []ArmFlow, where ...cell) {
		for _, arm := range arms {
			for _, movement := range []string{"LT", "ST", "RT", "UT"} {
				if vehicles := *arm.Vehicles.Movement(movement); vehicles != (analysis.Flow{}) || movement == "ST" {
					into.add(slices.Concat(where, []cell{{"arm", arm.Arm}, {"movement", movement}, {"", vehicles}})...)
				}
			}
		}
	}
	for _, e := range r.Elements {
		element := cell{"element", e.Name}
		for _, one := range e.Intervals {
			byMovement(intervals, one.Arms, element, cell{"", one.Span}, cell{"whole", one.Whole}, cell{"in_peak", one.Peak})
		}
		for _, peak := range e.Peaks {
			peaks.add(element, cell{"", peak}, cell{"emp", e.Emp})
			byMovement(flows, peak.Flows, element, cell{"peak", peak.Label}, cell{"scaled", peak.ScaledFromMinutes > 0})
		}
	}
}

// where starts each row about an outcome.
func (r *Results) where(variant scenario.Variant, o scenario.Outcome) cell {
	return cell{"", struct {
		Scenario string `json:"scenario"`
		Element  string `json:"element"`
		Peak     string `json:"peak"`
		Scaled   bool   `json:"scaled"`
	}{variant.Name, o.Element.Name, o.Element.Peak, r.Peak(o.Element.Name, o.Element.Peak).ScaledFromMinutes > 0}}
}

// tabulateScenarios keeps the scenarios of one element and peak together, the base case first.
func (r *Results) tabulateScenarios(outcomes, diversions, offsets *table) {
	for i := range r.base() {
		for _, variant := range r.Scenarios {
			o := variant.Outcomes[i]
			outcomes.add(r.where(variant, o), cell{"kind", o.Kind}, cell{"DS", o.DS}, cell{"ds_limit", o.Limit}, cell{"at_limit", o.AtLimit},
				cell{"D", o.Delay}, cell{"LOS", o.LOS}, cell{"c", o.Cycle}, cell{"NQ", o.NQ}, cell{"QL", o.QL}, cell{"NS", o.NS}, cell{"V", o.Speed},
				cell{"years_to_limit", o.YearsToLimit}, cell{"limit_year", o.LimitYear}, cell{"removed", o.Removed})
		}
	}
	for _, variant := range r.Scenarios {
		for _, diversion := range variant.Diversions {
			for _, route := range diversion.Routes {
				diversions.add(cell{"scenario", variant.Name}, cell{"", diversion}, cell{"route", route})
			}
		}
		for _, corridor := range variant.Corridors {
			for _, offset := range corridor.Offsets {
				offsets.add(cell{"scenario", variant.Name}, cell{"", corridor}, cell{"", offset})
			}
		}
	}
}

func (r *Results) base() []scenario.Outcome {
	if len(r.Scenarios) == 0 {
		return nil
	}
	return r.Scenarios[0].Outcomes
}

func (r *Results) tabulateForms(signals, priority, rings, weaving, roads *table) {
	for _, variant := range r.Scenarios {
		for _, o := range variant.Outcomes {
			switch where, forms := r.where(variant, o), o.Detail; o.Kind {
			case scenario.Signalised:
				for _, a := range forms.Signalised.Approaches {
					signals.add(where, cell{"arm", a.ID}, cell{"c", forms.Signalised.Cycle}, cell{"IFR", forms.Signalised.IFR},
						cell{"pLT", a.PLT}, cell{"pRT", a.PRT}, cell{"pUM", a.PUM}, cell{"", a.Saturation}, cell{"", a.Performance},
						cell{"status", a.Status}, cell{"overridden", a.Overridden}, cell{"fitted", a.Fitted})
				}
			case scenario.Unsignalised:
				priority.add(where, cell{"", forms.Unsignalised})
			case scenario.Roundabout:
				others := r.besideRoundabout(variant, o)
				for i, section := range forms.Roundabout.Sections {
					var sized *roundabout.Geometry
					if others.Sized != nil {
						sized = &others.Sized.Sections[i].Geometry
					}
					rings.add(where, cell{"section", section.Name}, cell{"", forms.Roundabout.Factors}, cell{"", section.Capacity},
						cell{"DT", section.DT}, cell{"QP_low", section.QPLow}, cell{"QP_high", section.QPHigh},
						cell{"rotary_Qp", others.Rotary.Sections[i].Qp}, cell{"rotary_DS", others.Rotary.Sections[i].DS},
						cell{"gap_c", others.Gaps.Entries[i].C}, cell{"gap_delay", others.Gaps.Entries[i].Delay}, cell{"sized", sized})
				}
			case scenario.Weaving:
				weaving.add(where, cell{"", forms.Weaving})
			case scenario.Segment:
				roads.add(where, cell{"", forms.Segment})
			}
		}
	}
}

func (r *Results) besideRoundabout(variant scenario.Variant, o scenario.Outcome) Roundabout {
	return r.Roundabouts[slices.IndexFunc(r.Roundabouts, func(one Roundabout) bool {
		return one.Scenario == variant.Name && one.Element == o.Element.Name && one.Peak == o.Element.Peak
	})]
}

func (a Advice) remedy() *signalised.Remedy {
	return cmp.Or(a.Retimed, a.Widened)
}

func (r *Results) tabulateAdvice(into *table) {
	for _, advice := range r.Advice {
		remedy := advice.remedy()
		if remedy == nil {
			continue
		}
		for _, a := range remedy.Result.Approaches {
			var widening signalised.Widening
			if at := slices.IndexFunc(remedy.Widenings, func(w signalised.Widening) bool { return w.Approach == a.ID }); at >= 0 {
				widening = remedy.Widenings[at]
			}
			into.add(cell{"element", advice.Element}, cell{"peak", advice.Peak}, cell{"arm", a.ID},
				cell{"widen_entry_m", widening.Entry}, cell{"widen_exit_m", widening.Exit}, cell{"c", remedy.Result.Cycle}, cell{"g", a.Green},
				cell{"DS", a.DS}, cell{"D", a.D}, cell{"years_to_limit", advice.YearsToLimit}, cell{"limit_year", advice.LimitYear})
		}
	}
}

func (r *Results) tabulateComparisons(pairs, statistics, scans *table) {
	for _, c := range r.Comparisons {
		where := []cell{{"element", c.Element}, {"arm", c.Arm}, {"source", c.Source}}
		add := func(result *compare.Result, k float64, role string) {
			if result == nil {
				return
			}
			about := slices.Concat(where, []cell{{"measure", result.Measure}, {"unit", result.Measure.Unit()}, {"k", positive(k)}, {"k_is", role}})
			statistics.add(slices.Concat(about, []cell{{"pairs_per", c.Per}, {"timing", c.Timing}, {"", result}})...)
			for _, pair := range result.Pairs {
				pairs.add(slices.Concat(about, []cell{{"", pair}})...)
			}
		}
		for _, result := range c.Measures {
			add(&result, c.K, "given")
		}
		if c.Scan != nil {
			add(c.Scan.Fitted, c.Scan.ByMean.Or(0), "fitted")
			add(c.Scan.HeldOut, c.Scan.ByMean.Or(0), "fitted elsewhere")
			for _, trial := range c.Scan.Trials {
				scans.add(slices.Concat(where, []cell{{"measure", c.Scan.Measure}, {"", trial}, {"mean_field", c.Scan.MeanField}})...)
			}
		}
	}
}

func positive(number float64) analysis.Value {
	if number > 0 {
		return analysis.Defined(number)
	}
	return analysis.Value{}
}

func (r *Results) tabulateStreams(fits, intervals *table) {
	for _, one := range r.Streams {
		name, period := cell{"stream", one.Name}, cell{"period", one.Period}
		for _, fit := range one.Fits {
			fits.add(name, period, cell{"", fit}, cell{"highest_15min_flow_smp_h", one.HighestFlow})
		}
		for _, interval := range one.Intervals {
			intervals.add(name, period, cell{"", interval})
		}
	}
}

package report

import (
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/internal/study"
)

// traffic shows the counts behind each element, and its peak hours.
func (s chapters) traffic() {
	counted := slices.DeleteFunc(slices.Clone(s.Elements), func(e study.Element) bool { return len(e.Intervals) == 0 })
	if len(counted) == 0 {
		return
	}
	s.section(s.Pick("Traffic and peak hours", "Lalu lintas dan jam puncak"))
	for _, e := range counted {
		s.peaks(e)
		if len(e.Intervals) > 1 {
			s.trafficFigure(e)
		}
		s.intervals(e)
	}
}

// allPeak reports whether only peak hours were counted, so that the intervals add little to them.
func allPeak(e study.Element) bool {
	return !slices.ContainsFunc(e.Intervals, func(i study.Interval) bool { return !i.Peak })
}

func allArms(arms []study.ArmFlow) (all analysis.Flow) {
	for _, arm := range arms {
		all = all.Add(arm.Vehicles.Total())
	}
	return all
}

func (s chapters) peaks(e study.Element) {
	t := &table{Title: s.say("Peak hours at %s", "Jam puncak di %s", e.Name), Sheet: s.Pick("Peak hours", "Jam puncak"), Notes: []string{s.term("emp") + ": " + s.emp(e.Emp) + "."}}
	factored := slices.ContainsFunc(e.Peaks, func(p study.Peak) bool { return p.PHF.IsDefined() })
	for _, peak := range e.Peaks {
		flow := allArms(peak.Flows)
		t.Add(plain, text(s.Pick("Period", "Periode"), s.place(peak.Period)), text(s.Pick("Date", "Tanggal"), peak.Date).If(peak.Date != ""), text(s.Pick("Time", "Waktu"), hours(peak.Span)),
			slices.Concat(s.byClass("veh/h", 0, flow), s.symbol("Q", flow.Smp(e.Emp))).Marked(document.Scaled.If(peak.ScaledFromMinutes > 0)), s.symbol("PHF", peak.PHF).If(factored))
	}
	s.table(t)
}

func (s chapters) intervals(e study.Element) {
	const mostOnPage = 48
	sums := &table{Title: s.say("All the traffic counted at %s", "Seluruh lalu lintas tercacah di %s", e.Name), Sheet: s.Pick("Counts ", "Cacah ") + e.Name,
		Chart: s.countChart(), WorkbookOnly: allPeak(e)}
	arms := &table{Title: s.say("Counts at %s by arm and movement", "Hasil cacah di %s menurut lengan dan gerakan", e.Name), Sheet: s.Pick("Arms ", "Lengan ") + e.Name, WorkbookOnly: true}
	oneDay := e.Intervals[0].Date == e.Intervals[len(e.Intervals)-1].Date
	for _, interval := range e.Intervals {
		kind, flow, part, when := plain, allArms(interval.Arms), document.Partial.If(!interval.Whole), hours(interval.Span)
		if interval.Peak {
			kind, sums.Notes = highlight, []string{s.peakNote()}
		}
		if !oneDay {
			when = interval.Date + " " + when
		}
		counts := slices.Concat(s.byClass("veh", 0, flow), s.number("Total", "veh", 0, sum(flow)), s.number("Total", "smp", 1, interval.Smp))
		sums.Add(kind, slices.Concat(text(s.Pick("Time", "Waktu"), when), counts).Marked(part))
		for _, arm := range interval.Arms {
			row := slices.Concat(text(s.Pick("Time", "Waktu"), when), text(s.Pick("Arm", "Lengan"), arm.Arm))
			for _, movement := range movements(arm.Vehicles) {
				row = append(row, document.Under(s.term(movement), s.byClass("veh", 0, *arm.Vehicles.Movement(movement))).Marked(part)...)
			}
			arms.Add(kind, row)
		}
	}
	s.tableUpTo(mostOnPage, sums)
	s.table(arms)
}

// movements names those of the forms, and the U-turn if there is one.
func movements(t analysis.Turns) []string {
	if t.UT == (analysis.Flow{}) {
		return []string{"LT", "ST", "RT"}
	}
	return []string{"LT", "ST", "RT", "UT"}
}

// trafficFigure sets the intervals one after another, with a shaded blank wherever counting stopped.
func (s chapters) trafficFigure(e study.Element) {
	const mostBars, mostLabels = 300, 9
	peak, gaps := s.bands()
	bars, shown := s.classLayers(figure.Bars), thin(e.Intervals, mostBars)
	x := figure.Axis{Label: s.Pick("Start of the interval", "Awal interval")}
	oneDay := shown[0].Date == shown[len(shown)-1].Date
	var starts, others []figure.Tick
	for i, interval := range shown {
		resumes := i == 0 || len(shown) == len(e.Intervals) && (shown[i-1].To != interval.From || shown[i-1].Date != interval.Date)
		if resumes && i > 0 {
			gaps.Boxes = append(gaps.Boxes, figure.Box{Left: x.To, Right: x.To + 1})
			x.To++
		}
		tick := figure.Tick{At: x.To, Label: interval.From}
		if day, err := time.Parse(time.DateOnly, interval.Date); err == nil && !oneDay {
			tick.Label = day.Format("02/01\n") + tick.Label
		}
		if resumes {
			starts = append(starts, tick)
		} else if strings.HasSuffix(interval.From, ":00") || len(shown) <= 2*mostLabels {
			others = append(others, tick)
		}
		box := figure.Box{Left: x.To, Right: x.To + 1}
		if stack(bars, box.Left, box.Right, allArms(interval.Arms), 0); interval.Peak {
			peak.Boxes = append(peak.Boxes, box)
		} else if !interval.Whole {
			gaps.Boxes = append(gaps.Boxes, box)
		}
		x.To++
	}
	for _, tick := range slices.Concat(starts, others) {
		if !slices.ContainsFunc(x.Ticks, func(other figure.Tick) bool { return max(other.At-tick.At, tick.At-other.At) < x.To/mostLabels/1.5 }) {
			x.Ticks = append(x.Ticks, tick)
		}
	}
	if allPeak(e) {
		peak.Boxes = nil
	}
	caption := s.say("All the traffic at %s, by class.", "Seluruh lalu lintas di %s menurut kelas.", e.Name)
	if len(shown) < len(e.Intervals) {
		caption += s.Pick(" An even sample of the intervals is drawn.", " Hanya sebagian interval yang digambar.")
	}
	s.chart("traffic "+e.Name, caption, figure.Chart{X: x, Y: figure.Axis{Label: s.Pick("Vehicles per interval", "Kendaraan per interval")}, Layers: append([]figure.Layer{peak, gaps}, bars...)})
}

// armFlows are the flows of a junction's input, in vehicles per hour.
func armFlows(layout scenario.Layout) (arms []study.ArmFlow) {
	switch {
	case layout.Signalised != nil:
		for _, a := range layout.Signalised.Approaches {
			arms = append(arms, study.ArmFlow{Arm: a.ID, Vehicles: a.Flows})
		}
	case layout.Unsignalised != nil:
		for _, a := range layout.Unsignalised.Arms {
			arms = append(arms, study.ArmFlow{Arm: a.Name, Vehicles: a.Flow})
		}
	case layout.Roundabout != nil:
		for _, a := range layout.Roundabout.Arms {
			if len(a.Trips) > 0 {
				return nil // which no turn describes
			}
			arms = append(arms, study.ArmFlow{Arm: a.Name, Vehicles: a.Flow})
		}
	}
	return arms
}

// turning draws the movements of a junction, if any traffic turns.
func (f form) turning() {
	layout := f.outcome.Element.Layout
	caption := f.say("Motor vehicles per hour by movement: %s.", "Kendaraan bermotor per jam menurut gerakan: %s.", f.subject)
	arms := each(armFlows(layout), func(a study.ArmFlow) figure.Arm {
		v := a.Vehicles
		return figure.Arm{Name: a.Arm, Side: side(a.Arm), Left: v.LT.Motorised(), Straight: v.ST.Motorised(), Right: v.RT.Motorised(), UTurn: v.UT.Motorised()}
	})
	if j := layout.Signalised; j != nil && slices.ContainsFunc(j.Approaches, func(a signalised.Approach) bool { return a.FlowSmp != nil }) {
		caption = f.say("Flow in %s by movement: %s.", "Arus dalam %s menurut gerakan: %s.", f.unit("smp/h"), f.subject)
		arms = each(f.outcome.Detail.Signalised.Approaches, func(a signalised.ApproachResult) figure.Arm {
			return figure.Arm{Name: a.ID, Side: side(a.ID), Left: a.Protected.LT, Straight: a.Protected.ST, Right: a.Protected.RT}
		})
	}
	if slices.ContainsFunc(arms, func(a figure.Arm) bool { return a.Left+a.Right+a.UTurn > 0 }) {
		f.figure("turns "+f.subject, join(" ", caption, f.scaling()), figure.Turning(f.spell, arms, false))
	}
}

package study

import (
	"cmp"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/internal/tables"
)

// sample is the hourly traffic of an element in a peak hour or, for the comparison, in one bin.
type sample struct {
	Peak
	period // zero if the flows were typed
}

func (at sample) flow(arm string) (analysis.Turns, bool) {
	for _, one := range at.Flows {
		if one.Arm == arm {
			return one.Vehicles, true
		}
	}
	return analysis.Turns{}, false
}

// traffic is the samples of one element.
type traffic struct{ peaks, bins []sample }

// slot is the shortest stretch of time that cuts through no interval of any series.
type slot struct {
	period
	tallies [][]tally // of each series
}

func slotsOf(all []series) []slot {
	type owned struct {
		tally
		series int
	}
	var pooled []owned
	for i, one := range all {
		for _, t := range one.tallies {
			pooled = append(pooled, owned{t, i})
		}
	}
	slices.SortStableFunc(pooled, func(a, b owned) int { return a.start.Compare(b.start) })
	var slots []slot
	for _, t := range pooled {
		if len(slots) == 0 || !t.start.Before(slots[len(slots)-1].end) {
			slots = append(slots, slot{t.period, make([][]tally, len(all))})
		}
		last := &slots[len(slots)-1]
		last.tallies[t.series], last.name = append(last.tallies[t.series], t.tally), cmp.Or(last.name, t.name)
		if t.end.After(last.end) {
			last.end = t.end
		}
	}
	return slots
}

// whole reports whether every series observed all of the slot.
func (s slot) whole() bool {
	for _, tallies := range s.tallies {
		var observed time.Duration
		for _, t := range tallies {
			if t.complete() {
				observed += t.length()
			}
		}
		if observed < s.length() {
			return false
		}
	}
	return true
}

// flows sums the slots by arm. scale is told how long each series was observed, and gives its factor.
func flows(all []series, slots []slot, scale func(observed time.Duration) float64) (arms []ArmFlow) {
	for i, one := range all {
		var vehicles analysis.Turns
		var observed time.Duration
		for _, s := range slots {
			for _, t := range s.tallies[i] {
				if vehicles = vehicles.Add(t.vehicles); t.complete() {
					observed += t.length()
				} else {
					observed += time.Duration(t.coverage * float64(t.length()))
				}
			}
		}
		if factor := scale(observed); observed > 0 {
			at := slices.IndexFunc(arms, func(a ArmFlow) bool { return a.Arm == one.arm })
			if at < 0 {
				at, arms = len(arms), append(arms, ArmFlow{Arm: one.arm})
			}
			arms[at].Vehicles = arms[at].Vehicles.Add(vehicles.Map(func(f analysis.Flow) analysis.Flow { return f.Scale(factor) }))
		}
	}
	return arms
}

func asCounted(time.Duration) float64        { return 1 }
func perHour(observed time.Duration) float64 { return 1 / observed.Hours() }

// findPeaks joins the series of an element, and finds the busiest whole hour of each period. It fills in the
// element's intervals.
func (s *study) findPeaks(key string, e *Element, all []series) (found traffic, err error) {
	if err := s.lendDate(key, all); err != nil {
		return found, err
	}
	slots := slotsOf(all)
	stretches := make([]period, len(slots))
	for i, one := range slots {
		interval := Interval{Span: one.span(), Arms: flows(all, slots[i:i+1], asCounted), Whole: one.whole()}
		for _, arm := range interval.Arms {
			interval.Smp += arm.Vehicles.Total().Smp(e.Emp)
		}
		stretches[i], e.Intervals = one.period, append(e.Intervals, interval)
	}
	parts := s.divide(stretches)
	for _, p := range parts {
		var whole []analysis.Interval
		var members []slot
		for _, i := range p.members {
			if members = append(members, slots[i]); e.Intervals[i].Whole {
				whole = append(whole, analysis.Interval{Start: slots[i].start, End: slots[i].end, Smp: e.Intervals[i].Smp})
				bin := Peak{Label: slots[i].label(), Period: p.name, Span: slots[i].span(), Flows: flows(all, slots[i:i+1], perHour)}
				found.bins = append(found.bins, sample{bin, slots[i].period})
			}
		}
		peak, exists := busiestHour(all, members, whole)
		peak.Label, peak.Period = p.label(parts), p.name
		if at := place(e.Name, peak.Label); !exists && !s.scalePartHour(&peak, at, all, members) {
			continue
		} else if exists && len(whole) < len(members) {
			s.results.Warnings.Add("intervals_left_out", at, "{left} of {all} intervals were not fully observed on every arm, and were kept out of the search for the peak hour.",
				values{"left": len(members) - len(whole), "all": len(members)})
		}
		for _, i := range p.members {
			e.Intervals[i].Peak = exists && peak.contains(slots[i].start)
		}
		peak.Span = peak.span()
		peak.Date = p.date
		found.peaks = append(found.peaks, peak)
	}
	for _, w := range s.Periods {
		if !slices.ContainsFunc(parts, func(p part) bool { return p.name == w.Name }) {
			s.results.Warnings.Add("period_not_counted", e.Name, "Nothing was counted in the period {period}.", values{"period": w.Name})
		}
	}
	return found, nil
}

func busiestHour(all []series, slots []slot, whole []analysis.Interval) (peak sample, exists bool) {
	busiest, exists := analysis.PeakHour(whole)
	peak.period, peak.PHF = period{start: busiest.Start, end: busiest.End}, busiest.PHF
	peak.Flows = flows(all, slices.DeleteFunc(slices.Clone(slots), func(s slot) bool { return !peak.contains(s.start) }), asCounted)
	return peak, exists
}

// scalePartHour makes a peak of all that was observed in a period without a whole hour, if the study asks for that.
func (s *study) scalePartHour(peak *sample, at string, all []series, slots []slot) bool {
	least := day
	peak.period = period{start: slots[0].start, end: slots[len(slots)-1].end}
	peak.Flows = flows(all, slots, func(observed time.Duration) float64 {
		least = min(least, observed)
		return perHour(observed)
	})
	for i, one := range all {
		if !slices.ContainsFunc(slots, func(s slot) bool { return len(s.tallies[i]) > 0 }) {
			s.results.Warnings.Add("arm_not_counted", at, "Nothing was counted for {arm} ({source}) in this period, so it is not analysed.",
				values{"arm": one.arm, "source": one.source})
			return false
		}
	}
	if !s.ScalePartHour {
		s.results.Warnings.Add("no_whole_hour", at, "No whole hour was observed on every arm at once, so this period is not analysed. "+
			"Set scale_part_hour to scale what was observed to an hour.", nil)
		return false
	}
	peak.ScaledFromMinutes = least.Minutes()
	s.results.Warnings.Add("part_hour_scaled", at, "The flows are scaled to an hour from {minutes} minutes of counting. They are an estimate, not a peak hour.",
		values{"minutes": peak.ScaledFromMinutes})
	return true
}

// lendDate moves counts without a date to the day of the others.
func (s *study) lendDate(key string, all []series) error {
	var days []time.Time
	var dateless []*tally
	for _, one := range all {
		if one.elapsed && slices.ContainsFunc(all, func(other series) bool { return !other.elapsed }) {
			return s.origin.Errorf(key, "camera %q has no time of day, so its counts cannot be joined with the others; give it a start", one.source)
		}
		for i, t := range one.tallies {
			if midnight := t.start.Truncate(day); undated(t.start) {
				dateless = append(dateless, &one.tallies[i])
			} else if !slices.Contains(days, midnight) {
				days = append(days, midnight)
			}
		}
	}
	if len(dateless) == 0 || len(days) == 0 {
		return nil
	}
	if len(days) > 1 {
		return s.origin.Errorf(key, "some counts have no date, and the others have several; give each table a date and each camera a start")
	}
	for _, t := range dateless {
		shift := days[0].Sub(tables.Undated)
		t.start, t.end = t.start.Add(shift), t.end.Add(shift)
	}
	return nil
}

// typedPeaks are the occasions for which flows are typed, or else one hour with no name.
func typedPeaks(occasions []occasion) []sample {
	var parts []part
	for _, o := range occasions {
		one := part{date: dateOf(o.Date), name: o.Period}
		// Settings for a period of every day make no peak of their own beside those of its single days.
		byDay := slices.ContainsFunc(occasions, func(other occasion) bool { return other.Period == o.Period && !other.Date.IsZero() })
		if byDay == (one.date != "") && !slices.ContainsFunc(parts, func(p part) bool { return p.date == one.date && p.name == one.name }) {
			parts = append(parts, one)
		}
	}
	peaks := make([]sample, max(1, len(parts)))
	for i, p := range parts {
		peaks[i].Peak = Peak{Label: p.label(parts), Period: p.name, Span: Span{Date: p.date}}
	}
	return peaks
}

// gather finds the samples of an element, counted or typed, and adds the element to the results.
func (s *study) gather(key string, e Element, all []series, occasions []occasion) (found traffic, err error) {
	if len(all) == 0 {
		e.Emp, found.peaks = analysis.Emp{}, typedPeaks(occasions)
	} else if found, err = s.findPeaks(key, &e, all); err != nil {
		return found, err
	}
	for _, peak := range found.peaks {
		e.Peaks = append(e.Peaks, peak.Peak)
	}
	for i, o := range occasions {
		if !slices.ContainsFunc(found.peaks, o.applies) && !slices.ContainsFunc(found.bins, o.applies) {
			s.results.Warnings.Add("settings_unused", e.Name, "The settings under {key} are not used, since there is no peak {period}.",
				values{"key": item("by_period", i), "period": words(dateOf(o.Date), o.Period)})
		}
	}
	s.results.Elements = append(s.results.Elements, e)
	return found, nil
}

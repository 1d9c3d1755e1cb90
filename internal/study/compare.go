package study

import (
	"cmp"
	"errors"
	"slices"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/signalised"
)

// What a pair of the comparison stands for.
const (
	perBin    = "bin"
	perPeriod = "period"
)

// queueMeasures are the definitions of a queue, from the closest to what the model computes.
var queueMeasures = []compare.Measure{
	compare.QueueStopped, compare.QueueStartOfGreen, compare.QueueLengthMean, compare.QueueLengthP95,
	compare.QueueFlowPerCycle, compare.QueueLeftOver,
}

// field is what was measured on an arm in one sample.
type field map[compare.Measure]analysis.Value

// observer measures an arm in a sample, with the emp that the model uses there.
type observer func(at sample, emp analysis.Emp) (field, error)

// samples pairs by period where there are enough of them for a curve, and otherwise by bin.
func (s *study) samples(t traffic, binsHaveField bool) (string, []sample) {
	const enoughPeaks = 4
	if per := s.Compare.Per; per == perBin || per == "" && binsHaveField && len(t.peaks) < enoughPeaks && len(t.bins) > len(t.peaks) {
		return perBin, t.bins
	}
	return perPeriod, t.peaks
}

// compareJunction sets the model beside each arm that has a camera with a queue, or rows in a queue table.
func (s *study) compareJunction(j surveyedJunction) error {
	if j.control() != bySignal {
		if j.Queues != "" {
			return s.origin.Errorf(j.key+".queues", "only the signalised method predicts a queue; remove the table")
		}
		return nil
	}
	recorded, err := s.readQueues(j)
	if err != nil {
		return err
	}
	for _, a := range j.Arms {
		if w := j.watches[a.Name]; w != nil && w.queue != nil {
			if err := s.compareWatched(j, a, w); err != nil {
				return err
			}
		}
		if rows := recorded[a.Name]; len(rows) > 0 {
			if err := s.compareRecorded(j, a, rows); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *study) compareWatched(j surveyedJunction, a arm, w *watch) error {
	c := Comparison{Element: j.Name, Arm: a.Name, Source: w.name, Timing: j.timingMode()}
	if c.Timing == designed {
		// The queues formed under the timing on the street, so use that if the cameras saw all of it.
		if _, err := j.measureTiming(j.design, sample{}); err == nil {
			c.Timing, j.Signal.Mode = measured, measured
		}
	}
	var samples []sample
	if c.Per, samples = s.samples(j.traffic, true); len(samples) > 1 && samples[0].start.IsZero() {
		samples = nil // typed periods have no times by which to share out the video
	}
	periods, err := s.compareArm(&c, j, samples, func(at sample, emp analysis.Emp) (field, error) { return s.seen(w, at, emp), nil })
	if err != nil {
		return err
	}
	if len(periods) > 0 {
		c.review(w, periods)
	}
	s.results.Comparisons = append(s.results.Comparisons, c)
	return nil
}

// seen is nothing without a whole cycle, since stops and delay depend on the part of the cycle that was filmed.
func (s *study) seen(w *watch, at sample, emp analysis.Emp) field {
	summary := w.summary(at, emp)
	if !summary.Cycle.IsDefined() {
		return nil
	}
	seen := field{
		compare.QueueStopped: summary.Stopped.Smp.Mean, compare.QueueStartOfGreen: summary.Standing.Smp.Mean,
		compare.QueueLeftOver: summary.Leftover.Smp.Mean, compare.QueueLengthMean: summary.MaxLength.Mean,
		compare.QueueLengthP95: summary.MaxLength.P95, compare.SaturationFlow: summary.Saturation.Mean,
		compare.Stops: summary.StopsPerSmp, compare.Delay: summary.DelayPerSmp,
	}
	if crossed, known := summary.Crossed.Smp.Mean.Get(); known && s.Compare.Queue == compare.QueueFlowPerCycle {
		seen[compare.QueueFlowPerCycle] = analysis.Defined(crossed + summary.Leftover.Smp.Mean.Or(0))
	}
	return seen
}

// modelled is a sample of an arm with the model's result for it.
type modelled struct {
	compare.Period
	approach signalised.ApproachResult
	field    field
}

// compareArm fills in a comparison's measures and its scan for k.
func (s *study) compareArm(c *Comparison, j surveyedJunction, samples []sample, observe observer) ([]modelled, error) {
	periods, err := s.model(j, c.Arm, samples, observe)
	if err != nil {
		return nil, err
	}
	var fitted []compare.Period
	order := slices.Concat([]compare.Measure{s.Compare.Queue}, queueMeasures, []compare.Measure{compare.SaturationFlow, compare.Stops, compare.Delay})
	for i, measure := range order {
		if slices.Index(order, measure) < i || !slices.ContainsFunc(periods, func(p modelled) bool { return p.field[measure].IsDefined() }) {
			continue
		}
		series := compare.Series{Measure: measure, DivideByModel: s.Compare.DivideByModel}
		for _, p := range periods {
			series.Pairs = append(series.Pairs, compare.Pair{Label: p.Label, Model: measure.Model(p.approach), Field: p.field[measure]})
			if p.Field = p.field[measure]; len(c.Measures) == 0 {
				fitted = append(fitted, p.Period)
			}
		}
		result, err := compare.Compare(series)
		if err != nil {
			return nil, s.blame(j.key, c.Source, err)
		}
		c.Measures = append(c.Measures, result)
	}
	if chosen := s.Compare.Queue; chosen != "" && len(c.Measures) > 0 && c.Measures[0].Measure != chosen {
		c.Warnings.Add("queue_not_measured", "", "The field has no {wanted}, so k is fitted to {used}.", values{"wanted": string(chosen), "used": string(c.Measures[0].Measure)})
	}
	if len(c.Measures) == 0 {
		c.Warnings.Add("nothing_to_compare", "", "No bin or peak hour has both flows and a whole cycle of field measures, so there are no pairs to compare.", nil)
		return periods, nil
	}
	return periods, s.scan(c, j.key, periods[0], fitted)
}

// model analyses each sample. One in which no whole cycle was timed is left out.
func (s *study) model(j surveyedJunction, armName string, samples []sample, observe observer) (periods []modelled, err error) {
	for _, at := range samples {
		l, err := s.junctionAt(j, at)
		if errors.Is(err, errNoCycle) || err == nil && l.Signalised == nil {
			continue
		} else if err != nil {
			return nil, err
		}
		result, _ := signalised.Analyse(*l.Signalised) // junctionAt has tried it
		p := modelled{Period: compare.Period{Label: cmp.Or(at.Label, j.Name), Junction: *l.Signalised, Approach: armName}}
		p.approach, _ = result.Approach(armName)
		p.HeldOut = slices.ContainsFunc(s.Compare.SetAside, func(name string) bool { return slices.Contains([]string{at.Label, at.Date, at.Period}, name) })
		if p.field, err = observe(at, p.approach.Emp); err != nil {
			return nil, s.blame(j.key+".queues", at.Label, err)
		}
		periods = append(periods, p)
	}
	return periods, nil
}

// scan searches for the k that fits the first measure, where So follows from k.
func (s *study) scan(c *Comparison, key string, first modelled, periods []compare.Period) error {
	if first.approach.Type != signalised.Protected || slices.Contains(first.approach.Overridden, "So") {
		c.Warnings.Add("k_does_not_apply", "", "So is not k × We on this approach, so k is not fitted.", nil)
		return nil
	}
	if len(s.Compare.SetAside) > 0 && !slices.ContainsFunc(periods, func(p compare.Period) bool { return p.HeldOut }) {
		c.Warnings.Add("nothing_set_aside", "", "No pair has a date, period or label listed under set_aside.", nil)
	}
	scan, err := compare.ScanK(compare.Calibration{
		Measure: c.Measures[0].Measure, Periods: periods, From: s.Compare.KFrom, To: s.Compare.KTo, DivideByModel: s.Compare.DivideByModel,
	})
	c.K, c.Scan = first.approach.So/first.approach.We, &scan
	return s.blame("compare", words(c.Element, c.Arm), err)
}

// review adds what only a camera knows: the k of the discharge, and how far its measures can be trusted.
func (c *Comparison) review(w *watch, periods []modelled) {
	const timingSlack = 3 // s
	first := periods[0].approach
	overall := w.summary(sample{}, first.Emp)
	kOf := func(flow analysis.Value) analysis.Value {
		var sum float64
		for _, p := range periods {
			k, defined := compare.MeasuredK(flow.Or(0), p.approach).Get()
			if sum += k; !defined {
				return analysis.Value{}
			}
		}
		return analysis.Defined(sum / float64(len(periods)))
	}
	if discharge := overall.Saturation; kOf(discharge.Mean).IsDefined() {
		c.MeasuredK = &MeasuredK{SaturationFlow: discharge.Mean.Or(0), Cycles: discharge.N, K: kOf(discharge.Mean), Low: kOf(discharge.Low), High: kOf(discharge.High)}
	}
	if overall.BeyondView > 0 {
		c.Warnings.Add("queue_is_lower_bound", "", "The queue ran out of view in {beyond} of {cycles} cycles, so the field values are lower bounds.",
			values{"beyond": overall.BeyondView, "cycles": overall.Cycles})
	}
	if overall.DelayPerSmp.IsDefined() {
		c.Warnings.Add("delay_to_stop_line", "", "Field delay ends at the stop line, so it lacks most of the model's geometric delay, which is at most 6 s.", nil)
	}
	green, timed := overall.Green.Get()
	cycle, modelGreen := overall.Cycle.Or(0), first.Green.Or(0)
	if modelCycle := modelGreen / first.GR.Or(1); timed && c.Timing == given && max(green-modelGreen, modelGreen-green, cycle-modelCycle, modelCycle-cycle) > timingSlack {
		c.Warnings.Add("timing_differs", "", "The study gives {green} s of green in {cycle} s, but the camera has {seen_green} s in {seen_cycle} s.",
			values{"green": modelGreen, "cycle": modelCycle, "seen_green": green, "seen_cycle": cycle})
	}
}

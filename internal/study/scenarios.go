package study

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
)

// analyse runs every element in every peak through the base case and the scenarios.
func (s *study) analyse(junctions []surveyedJunction, roads []surveyedRoad) error {
	whole := scenario.Study{Year: s.year(), Ladder: s.Ladder}
	var err error
	if whole.Elements, err = s.elements(junctions, roads); err != nil || len(whole.Elements) == 0 {
		return err
	}
	var keys [][]string
	if whole.Scenarios, keys, err = s.scenarios(junctions); err != nil {
		return err
	}
	if outlook, err := s.growth("outlook", s.Outlook); err != nil {
		return err
	} else if outlook != nil {
		whole.Outlook = &outlook.Rates
	}
	table, err := scenario.Run(whole)
	if err != nil {
		key, cause := stepOf(err, whole.Scenarios, keys)
		return s.blame(key, "", errors.New(cause))
	}
	s.results.Scenarios, s.results.Warnings = table.Variants, append(s.results.Warnings, table.Warnings...)
	s.results.Plans = whole.Scenarios
	s.warnOfTotals()
	return cmp.Or(s.compareRoundabouts(), s.advise(whole))
}

// year is that of the counts, or 0 if the study does not say and they have no dates.
func (s *study) year() int {
	latest := 0
	for _, e := range s.results.Elements {
		for _, peak := range e.Peaks {
			year, _ := strconv.Atoi(peak.Date[:min(4, len(peak.Date))])
			latest = max(latest, year)
		}
	}
	return cmp.Or(s.Year, latest)
}

func (s *study) elements(junctions []surveyedJunction, roads []surveyedRoad) (elements []scenario.Element, err error) {
	add := func(name string, at sample, l scenario.Layout, failed error) {
		elements, err = append(elements, scenario.Element{Name: name, Peak: at.Label, Layout: l}), cmp.Or(err, failed)
	}
	for _, j := range junctions {
		for _, at := range j.peaks {
			l, failed := s.junctionAt(j, at)
			add(j.Name, at, l, failed)
		}
	}
	for _, r := range roads {
		for _, at := range r.peaks {
			l, failed := s.roadAt(r, at)
			add(r.Name, at, l, failed)
		}
	}
	return elements, err
}

// sharePeaks gives each road without traffic the peaks of those that have some, so that it can take a diversion.
func (s *study) sharePeaks(roads []surveyedRoad) {
	var shared []sample
	for _, r := range roads {
		for _, at := range r.peaks {
			if !r.isEmpty() && !slices.ContainsFunc(shared, func(other sample) bool { return other.Label == at.Label }) {
				shared = append(shared, sample{Peak: Peak{Label: at.Label, Period: at.Period}})
			}
		}
	}
	for i, r := range roads {
		if r.isEmpty() && len(shared) > 0 {
			e := &s.results.Elements[len(s.Junctions)+i]
			roads[i].peaks, e.Peaks = shared, nil
			for _, at := range shared {
				e.Peaks = append(e.Peaks, at.Peak)
			}
		}
	}
}

// scenarios also gives, for each step, its key in the file.
func (s *study) scenarios(junctions []surveyedJunction) (all []scenario.Scenario, keys [][]string, err error) {
	for i, p := range s.Scenarios {
		one, key := scenario.Scenario{Name: p.Name}, item("scenarios", i)
		var own []string
		if earlier := names(all, func(one scenario.Scenario) string { return one.Name }); p.After != "" {
			if err := s.known(key+".after", "earlier scenario", p.After, earlier); err != nil {
				return nil, nil, err
			}
			at := slices.Index(earlier, p.After)
			one.Steps, own = slices.Clone(all[at].Steps), slices.Clone(keys[at])
		}
		for at, written := range p.Steps {
			steps, err := s.translate(item(key+".steps", at), written, junctions)
			if err != nil {
				return nil, nil, err
			}
			if undoes(steps, one.Steps) {
				s.results.Warnings.Add("rebuild_undoes_steps", p.Name, "A rebuilding starts from the surveyed junction, so earlier changes to its widths and signals are lost. "+
					"Put them after it, or within it.", nil)
			}
			one.Steps, own = append(one.Steps, steps...), append(own, slices.Repeat([]string{item(key+".steps", at)}, len(steps))...)
		}
		all, keys = append(all, one), append(keys, own)
	}
	return all, keys, nil
}

// undoes reports whether a step rebuilds a junction of which an earlier step changed more than the traffic.
func undoes(steps, earlier []scenario.Step) bool {
	for _, step := range steps {
		for _, before := range earlier {
			onlyTraffic := before.Growth != nil || before.ModeShift != nil || before.DemandManagement != nil || before.Divert != nil || before.BanRightTurn != nil
			if step.Rebuild != nil && !onlyTraffic && covers(before.On, step.On[0]) && covers(before.Peaks, step.Peaks[0]) {
				return true
			}
		}
	}
	return false
}

// covers reports whether a step's list takes in a name. An empty list takes in all.
func covers(list []string, name string) bool { return len(list) == 0 || slices.Contains(list, name) }

// warnOfTotals catches a day's traffic typed as an hour's.
func (s *study) warnOfTotals() {
	for _, o := range s.results.Scenarios[0].Outcomes {
		overload := o.DS.Or(0)
		if signal := o.Detail.Signalised; signal != nil {
			overload = signal.IFR // a poor timing must not pass for too much traffic
		}
		if overload > 2 {
			s.results.Warnings.Add("flow_beyond_belief", placeOf(o), "The flows are {times} times what the road could carry; check that they are per hour, and not the total of a longer count.",
				values{"times": math.Round(overload)})
		}
	}
}

func (s *study) compareRoundabouts() error {
	for _, variant := range s.results.Scenarios {
		for _, o := range variant.Outcomes {
			ring := o.Element.Roundabout
			if ring == nil {
				continue
			}
			one := Roundabout{Scenario: variant.Name, Element: o.Element.Name, Peak: o.Element.Peak}
			var rotaryErr, gapsErr error
			one.Rotary, rotaryErr = roundabout.AnalyseRotary(*ring)
			one.Gaps, gapsErr = roundabout.AnalyseGaps(*ring, s.gaps(o.Element.Name, variant.Name))
			if err := cmp.Or(rotaryErr, gapsErr); err != nil {
				return s.blame("", o.Element.Name, err)
			}
			if o.AtLimit {
				if sized, err := roundabout.Size(*ring); err == nil {
					one.Sized = &sized
				}
			}
			s.results.Roundabouts = append(s.results.Roundabouts, one)
		}
	}
	return nil
}

// gaps are the junction's settings of gap acceptance, unless a rebuilding in the scenario has its own.
func (s *study) gaps(element, scenarioName string) roundabout.Gaps {
	at := slices.IndexFunc(s.Scenarios, func(p plan) bool { return p.Name == scenarioName })
	if at < 0 {
		return s.Junctions[slices.IndexFunc(s.Junctions, func(j junction) bool { return j.Name == element })].Roundabout.Gaps
	}
	gaps := s.gaps(element, s.Scenarios[at].After)
	for _, one := range s.Scenarios[at].Steps {
		if one.Rebuild != nil && covers(one.On, element) {
			gaps = cmp.Or(one.Rebuild.Roundabout.Gaps, gaps)
		}
	}
	return gaps
}

// advise searches for relief of each existing signal that is over its limit, on the worst day of each period.
func (s *study) advise(whole scenario.Study) error {
	outcomes := s.results.Scenarios[0].Outcomes
	periodOf := func(o scenario.Outcome) [2]string {
		return [2]string{o.Element.Name, s.results.Peak(o.Element.Name, o.Element.Peak).Period}
	}
	worst := map[[2]string]int{}
	for i, o := range outcomes {
		if at, seen := worst[periodOf(o)]; o.Detail.Signalised != nil && o.AtLimit && (!seen || o.DS.Or(math.Inf(1)) > outcomes[at].DS.Or(math.Inf(1))) {
			worst[periodOf(o)] = i
		}
	}
	for i, o := range outcomes {
		if at, needed := worst[periodOf(o)]; !needed || at != i {
			continue
		}
		found, err := signalised.Advise(*o.Element.Signalised, signalised.Limit)
		advice := Advice{Element: o.Element.Name, Peak: o.Element.Peak, Advice: found}
		if remedy := advice.remedy(); remedy != nil && whole.Outlook != nil {
			// A horizon that cannot be followed stays undefined, as it does for the outcome itself.
			advice.YearsToLimit, _ = scenario.Layout{Signalised: &remedy.Junction}.YearsToLimit(*whole.Outlook)
			if years, reached := advice.YearsToLimit.Get(); reached && whole.Year != 0 {
				advice.LimitYear = analysis.Defined(float64(whole.Year) + math.Ceil(years))
			}
		}
		if err != nil {
			return s.blame("", placeOf(o), err)
		}
		s.results.Advice = append(s.results.Advice, advice)
	}
	return nil
}

// fileWords has the study file's key for each field that the methods name otherwise.
var fileWords = map[string]string{
	"w_a": "width_m", "w_entry": "entry_width_m", "w_exit": "exit_width_m", "w_ltor": "ltor_width_m", "w_rtor": "rtor_width_m",
	"parking_distance": "parking_m", "gradient:": "gradient_pct:", "flows.": "flow_veh_h.", "share.": "", "options.": "",
	"timing.": "", "mode:": "timing:", "green:": "green_s:", "green[": "green_s[", "cycle:": "cycle_s:", "lti": "lost_s",
	"changes:": "intergreens:", "changes[": "intergreens[", "peaks:": "periods:",
}

var methodWords = regexp.MustCompile(`\b(?:w_[a-z]+\b|parking_distance|lti\b|(?:flows|share|options|timing)\.\b|(?:gradient|mode|green|cycle|changes|peaks)[:\[])`)

// blame turns a method's refusal into an error about the study file, in the file's words.
func (s *study) blame(key, what string, err error) error {
	if err == nil {
		return nil
	}
	cause := methodWords.ReplaceAllStringFunc(err.Error(), func(word string) string {
		if own, differs := fileWords[word]; differs {
			return own
		}
		return word
	})
	if what != "" {
		cause = what + ": " + cause
	}
	return s.origin.Errorf(key, "%s", cause)
}

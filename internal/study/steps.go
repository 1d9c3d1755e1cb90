package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
)

// plan is a scenario as the study file gives it.
type plan struct {
	Name  string `json:"name" config:"required"`
	After string `json:"after"` // an earlier scenario, whose steps come first
	Steps []step `json:"steps" config:"required"`
}

// step is a scenario.Step in the study file's own words.
type step struct {
	On      []string `json:"on"`
	Periods []string `json:"periods"`

	Growth           *growth                `json:"growth"`
	ModeShift        *analysis.Flow         `json:"mode_shift"`
	DemandManagement *analysis.Flow         `json:"demand_management"`
	Divert           *scenario.Divert       `json:"divert"`
	TakeLane         *scenario.TakeLane     `json:"take_lane"`
	Widen            *scenario.Widen        `json:"widen"`
	Parking          *scenario.Parking      `json:"parking"`
	Rebuild          *rebuilding            `json:"rebuild"`
	Retime           *timing                `json:"retime"`
	Rephase          *rephasing             `json:"rephase"`
	BanRightTurn     *scenario.BanRightTurn `json:"ban_right_turn"`
	Coordinate       *coordination          `json:"coordinate"`
	Relieve          *scenario.Relieve      `json:"relieve"`
}

type growth struct {
	scenario.Growth
	History []struct {
		Year int `json:"year" config:"required"`
		analysis.Flow
		Population float64 `json:"population"`
	} `json:"history"`
	MeanOfRates bool `json:"mean_of_rates"`
}

type rebuilding struct {
	design
	Join []scenario.Join `json:"join"`
}

type rephasing struct {
	Phases [][]string `json:"phases" config:"required"`
	timing
	Protected []string `json:"protected"`
	Charts    []struct {
		Approach string `json:"arm"`
		signalised.Chart
	} `json:"charts"`
}

type coordination struct {
	Signals []struct {
		Element  string  `json:"junction" config:"required"`
		Approach string  `json:"arm" config:"required"`
		LengthKm float64 `json:"length_km"`
		SpeedKmh float64 `json:"speed_kmh"`
	} `json:"signals" config:"required"`
	Cycle    float64             `json:"cycle_s"`
	Rounding signalised.Rounding `json:"rounding"`
}

// translate gives the scenario package's steps for one of the file's.
func (s *study) translate(key string, written step, junctions []surveyedJunction) ([]scenario.Step, error) {
	one := scenario.Step{
		On: written.On, Divert: written.Divert, TakeLane: written.TakeLane, Widen: written.Widen, Parking: written.Parking,
		BanRightTurn: written.BanRightTurn, Relieve: written.Relieve,
	}
	if share := written.ModeShift; share != nil {
		one.ModeShift = &scenario.ModeShift{Share: *share}
	}
	if share := written.DemandManagement; share != nil {
		one.DemandManagement = &scenario.ModeShift{Share: *share}
	}
	if t := written.Retime; t != nil {
		one.Retime = &scenario.Retime{Timing: t.input()}
	}
	if r := written.Rephase; r != nil {
		one.Rephase = &scenario.Rephase{Phases: r.Phases, Timing: r.input(), Protected: r.Protected}
		for _, chart := range r.Charts {
			one.Rephase.Charts = append(one.Rephase.Charts, scenario.ApproachChart(chart))
		}
	}
	if c := written.Coordinate; c != nil {
		one.Coordinate = &scenario.Coordinate{Cycle: c.Cycle, Rounding: c.Rounding}
		for _, signal := range c.Signals {
			one.Coordinate.Signals = append(one.Coordinate.Signals, scenario.Signal(signal))
		}
	}
	var err error
	if one.Growth, err = s.growth(key+".growth", written.Growth); err != nil {
		return nil, err
	}
	if one.Peaks, err = s.peakLabels(key, written); err != nil || written.Rebuild == nil {
		return []scenario.Step{one}, err
	}
	return s.rebuildSteps(key, *written.Rebuild, one, junctions)
}

// peakLabels lists the peaks of a step's periods on every day. It checks the step's elements too.
func (s *study) peakLabels(key string, written step) (labels []string, err error) {
	for i, name := range written.On {
		err = cmp.Or(err, s.known(item(key+".on", i), "junction or segment", name, names(s.results.Elements, func(e Element) string { return e.Name })))
	}
	for i, name := range written.Periods {
		var periods []string
		for _, e := range s.results.Elements {
			for _, peak := range e.Peaks {
				if periods = append(periods, peak.Period, peak.Label); name == peak.Period || name == peak.Label {
					labels = append(labels, peak.Label)
				}
			}
		}
		err = cmp.Or(err, s.known(item(key+".periods", i), "period", name, slices.Compact(slices.Sorted(slices.Values(periods)))))
	}
	return labels, err
}

// growth takes each rate that is not typed from the counts of earlier years.
func (s *study) growth(key string, g *growth) (*scenario.Growth, error) {
	if g == nil {
		return nil, nil
	}
	trends := map[string]analysis.Trend{}
	for _, past := range g.History {
		for name, count := range map[string]float64{"MC": past.MC, "LV": past.LV, "HV": past.HV, "UM": past.UM, "population": past.Population} {
			if count != 0 && trends[name] == nil {
				trends[name] = analysis.Trend{}
			}
			if count != 0 {
				trends[name][past.Year] = count
			}
		}
	}
	grown, rateOf := g.Growth, analysis.Trend.CompoundRate
	if g.MeanOfRates {
		rateOf = analysis.Trend.MeanRate
	}
	var population *float64
	for i, rate := range []**float64{&grown.MC, &grown.LV, &grown.HV, &grown.UM, &population} {
		if name := []string{"MC", "LV", "HV", "UM", "population"}[i]; *rate == nil && trends[name] != nil {
			yearly, err := rateOf(trends[name])
			if err != nil {
				return nil, s.origin.Errorf(key+".history", "%s: %w", name, err)
			}
			*rate = &yearly
			s.results.Warnings.Add("rate_from_history", "", "From {years} years of counts, {series} is taken to grow by {percent}% a year.",
				values{"years": len(trends[name]), "series": name, "percent": 100 * yearly})
		}
	}
	if population != nil {
		grown.Population = cmp.Or(grown.Population, *population)
	}
	return &grown, nil
}

// rebuildSteps makes a step for each peak of each junction, since a design may differ between periods.
func (s *study) rebuildSteps(key string, r rebuilding, like scenario.Step, junctions []surveyedJunction) (steps []scenario.Step, err error) {
	if len(like.On) == 0 && len(junctions) != 1 {
		return nil, s.origin.Errorf(key, `add the key "on" with the junction to rebuild`)
	}
	for i, name := range like.On {
		err = cmp.Or(err, s.known(item(key+".on", i), "junction", name, names(junctions, func(j surveyedJunction) string { return j.Name })))
	}
	for _, j := range junctions {
		for _, at := range j.peaks {
			if err == nil && covers(like.On, j.Name) && covers(like.Peaks, at.Label) {
				one := like
				one.On, one.Peaks, one.Rebuild = []string{j.Name}, []string{at.Label}, &scenario.Rebuild{Join: r.Join}
				one.Rebuild.Layout, err = s.rebuilt(key+".rebuild", j, at, r)
				steps = append(steps, one)
			}
		}
	}
	return steps, err
}

// rebuilt is the junction with the rebuilding's keys laid over it, and without traffic.
func (s *study) rebuilt(key string, j surveyedJunction, at sample, r rebuilding) (scenario.Layout, error) {
	d, err := s.designAt(j, at)
	if err != nil {
		return scenario.Layout{}, err
	}
	if r.Planning != (planning{}) || slices.ContainsFunc(r.Arms, arm.isTyped) {
		return scenario.Layout{}, s.origin.Errorf(key, "a rebuilt junction keeps its traffic; remove the flows, and change them with growth or mode_shift")
	}
	for i, join := range r.Join {
		if d.Arms, err = s.joinArms(item(key+".join", i), d, join); err != nil {
			return scenario.Layout{}, err
		}
	}
	for i := range d.Arms {
		d.Arms[i].Flow, d.Arms[i].FlowSmp, d.Arms[i].Trips = nil, nil, nil
	}
	for i, a := range r.Arms {
		if !a.ExitOnly {
			err = cmp.Or(err, s.known(item(key+".arms", i)+".name", "arm", a.Name, d.armNames()))
		}
	}
	if err == nil {
		d, err = s.redesign(d, r.design, key)
	}
	if err != nil {
		return scenario.Layout{}, err
	}
	l, err := s.layout(d)
	return l, s.blame(key, j.Name, err)
}

// joinArms puts one arm in the place of several, so that the order round the junction holds. A new name starts blank.
func (s *study) joinArms(key string, d design, join scenario.Join) ([]arm, error) {
	if len(join.Arms) == 0 || join.Into == "" {
		return nil, s.origin.Errorf(key, "give the arms and the name that they take, as in {arms: [N1, N2], into: N}")
	}
	for i, name := range join.Arms {
		if err := s.known(item(key+".arms", i), "arm", name, d.armNames()); err != nil {
			return nil, err
		}
	}
	if !slices.Contains(d.armNames(), join.Into) {
		d.Arms[slices.Index(d.armNames(), join.Arms[0])] = arm{Name: join.Into}
	}
	return slices.DeleteFunc(d.Arms, func(a arm) bool { return a.Name != join.Into && slices.Contains(join.Arms, a.Name) }), nil
}

// stepOf finds the step that an error of scenario.Run is about, and what it says of it.
func stepOf(err error, scenarios []scenario.Scenario, keys [][]string) (key, cause string) {
	for i, one := range scenarios {
		for at := range one.Steps {
			if _, rest, found := strings.Cut(err.Error(), "scenario "+strconv.Quote(one.Name)+": "+item("steps", at)+"."); found {
				return keys[i][at], rest
			}
		}
	}
	return "", err.Error()
}

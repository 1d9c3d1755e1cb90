package study

import (
	"cmp"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/segment"
	"cacah/counter"
)

// surveyedRoad is a segment with its traffic, which is by direction.
type surveyedRoad struct {
	road
	traffic
	key string
}

func undivided(r segment.Road) bool {
	return r.Type == segment.TwoLaneUndivided || r.Type == segment.FourLaneUndivided
}

// tidy spells a road's words as the method does, and fills in what the study says of every element.
func (s *study) tidy(r segment.Road) segment.Road {
	if r.Type = segment.Type(strings.ToUpper(strings.ReplaceAll(string(r.Type), " ", ""))); !undivided(r) {
		r.Type = segment.Type(strings.ToLower(string(r.Type)))
	}
	r.Edge, r.Friction = segment.Edge(strings.ToLower(string(r.Edge))), segment.Friction(strings.ToUpper(string(r.Friction)))
	r.Edition, r.CityMillions = cmp.Or(edition(r.Edition), s.Edition), cmp.Or(r.CityMillions, s.CityMillions)
	return r
}

func (s *study) surveyRoad(key string, r road) (surveyedRoad, error) {
	r.Road = s.tidy(r.Road)
	typed := r.Flow != nil || r.Smp != nil
	var all []series
	var err error
	switch {
	case (typed || r.Daily != nil) && (len(r.Cameras) > 0 || len(r.Counts) > 0) || typed && r.Daily != nil:
		err = s.origin.Errorf(key, "its traffic is given twice; keep one of camera, counts, daily and the typed flow")
	case r.Daily != nil:
		var flow analysis.Flow
		flow, err = segment.DesignHour(r.Edition, r.Daily.Vehicles, r.Daily.K, r.Daily.PHF)
		r.Flow, err = &flow, s.blame(key+".daily", r.Name, err)
	case len(r.Cameras) > 0:
		all, err = s.roadCameraSeries(key, r)
	case len(r.Counts) > 0:
		all, err = s.roadTableSeries(key, r)
	}
	if err != nil {
		return surveyedRoad{}, err
	}
	var occasions []occasion
	for _, change := range r.ByPeriod {
		occasions = append(occasions, change.occasion)
	}
	busy := analysis.Emp{MC: 0.25, LV: 1, HV: 1.2} // the method's pair for high flows
	found, err := s.gather(key, Element{Name: r.Name, Emp: overEmp(busy, r.Emp)}, all, occasions)
	return surveyedRoad{r, found, key}, err
}

func (s *study) roadCameraSeries(key string, r road) ([]series, error) {
	direction, wrongWay := s.direction(key, r.Direction)
	directions := []counter.Direction{direction}
	if undivided(r.Road) {
		directions = []counter.Direction{counter.Forward, counter.Reverse}
	}
	views, err := s.views(key, r.Cameras)
	all := make([]series, len(directions))
	for _, v := range views {
		line, err := s.chooseLine(key, r.Line, v)
		if err != nil {
			return nil, err
		}
		for i, direction := range directions {
			one := v.lineSeries(line, direction)
			one.arm, one.tallies = string(direction), append(all[i].tallies, one.tallies...)
			all[i] = one
		}
	}
	return all, cmp.Or(wrongWay, err)
}

func (s *study) roadTableSeries(key string, r road) ([]series, error) {
	rows, err := s.readCounts(r.sheets)
	if err == nil && (r.ListedAs != "" || len(rowsWith(rows, armOf, r.Name)) > 0) {
		rows, err = s.narrow(key, "road", rows, armOf, cmp.Or(r.ListedAs, r.Name))
	}
	if err == nil && r.Direction != "" {
		rows, err = s.narrow(key+".direction", "direction", rows, directionOf, r.Direction)
	}
	if err != nil {
		return nil, err
	}
	arms, directions := labels(rows, armOf), labels(rows, directionOf)
	if streams := len(arms) * len(directions); streams > 2 || streams == 2 && !undivided(r.Road) {
		return nil, s.origin.Errorf(key, "the counts are of more than this carriageway; pick its rows with listed_as or direction, among %q",
			slices.DeleteFunc(slices.Concat(arms, directions), func(label string) bool { return label == "" }))
	}
	return s.tableSeries(key, rows)
}

// roadAt is the input of the segment method in a sample.
func (s *study) roadAt(r surveyedRoad, at sample) (scenario.Layout, error) {
	road := r.Road
	if len(at.Flows) > 0 {
		one, other := at.Flows[0].Vehicles.Total(), analysis.Flow{}
		if len(at.Flows) > 1 {
			other = at.Flows[1].Vehicles.Total()
			road.SplitPct = cmp.Or(road.SplitPct, segment.Split(one, other))
		}
		road.Flow, road.Smp = new(one.Add(other)), nil
	}
	for i, change := range r.ByPeriod {
		if change.applies(at) {
			if change.Flow != nil || change.Smp != nil {
				road.Flow, road.Smp = nil, nil
			}
			if change.Friction != "" || change.Events != nil {
				road.Friction, road.Events = "", nil
			}
			road = s.tidy(overlaid(s, road, change.Road, item(r.key+".by_period", i)))
		}
	}
	l := scenario.Layout{Segment: &road}
	_, err := l.Analyse()
	return l, s.blame(r.key, words(r.Name, inBrackets(at.Label)), err)
}

// isEmpty reports whether the study gives the road no traffic, as for a side street that may take a diversion.
func (r surveyedRoad) isEmpty() bool {
	return r.Flow == nil && r.Smp == nil && len(r.Cameras) == 0 && len(r.Counts) == 0 && len(r.ByPeriod) == 0
}

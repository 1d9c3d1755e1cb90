package study

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/scenario"
	"cacah/internal/config"
	"cacah/internal/spelling"
)

// study is a study file on its way to results.
type study struct {
	file
	origin  *config.File
	results Results
	tables  []string // the paths of those that were read
}

func load(path string) (*study, error) {
	s := &study{}
	var err error
	if s.origin, err = config.Load(path, &s.file); err != nil {
		return nil, err
	}
	s.Title = cmp.Or(s.Title, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if s.Edition, err = edition(s.Edition).Resolve(); err != nil {
		return nil, s.origin.Errorf("edition", "%s", strings.TrimPrefix(err.Error(), "edition: "))
	}
	if err := cmp.Or(s.checkContents(), s.checkNames(), s.checkPeriods(), s.checkSources(), s.checkChoices()); err != nil {
		return nil, err
	}
	return s, s.rehearse()
}

// edition lets "PKJI 2023" stand for pkji2023.
func edition(written analysis.Edition) analysis.Edition {
	return analysis.Edition(strings.ToLower(strings.ReplaceAll(string(written), " ", "")))
}

func (s *study) checkContents() error {
	elements := len(s.Junctions) + len(s.Segments)
	switch {
	case elements+len(s.Streams) == 0:
		return s.origin.Errorf("", `there is nothing to study; add junctions, segments or streams, or start from "cacah init"`)
	case elements == 0 && len(s.Scenarios) > 0:
		return s.origin.Errorf("scenarios", "there is no junction or segment to change; add one")
	case s.CityMillions == 0 && (len(s.Junctions) > 0 || slices.ContainsFunc(s.Segments, func(r road) bool { return r.CityMillions == 0 })):
		return s.origin.Errorf("", `the key "city_millions" is missing; give the city's population in millions, such as 0.5`)
	default:
		return nil
	}
}

func (s *study) checkNames() error {
	junctions := names(s.Junctions, func(j junction) string { return j.Name })
	err := cmp.Or(
		s.unique("periods", names(s.Periods, func(w window) string { return w.Name })),
		s.unique("cameras", names(s.Cameras, func(c camera) string { return folderName(c.Name) })),
		s.unique("junctions", junctions),
		s.unique("segments", names(s.Segments, func(r road) string { return r.Name }), junctions...),
		s.unique("streams", names(s.Streams, func(t trap) string { return t.Name })),
		s.unique("scenarios", names(s.Scenarios, func(p plan) string { return p.Name }), scenario.BaseName))
	for i, j := range s.Junctions {
		key := item("junctions", i)
		if len(j.Arms) == 0 {
			return s.origin.Errorf(key, `the key "arms" is missing; list the junction's arms`)
		}
		err = cmp.Or(err, s.unique(key+".arms", j.armNames()), s.checkControl(key, j.control(), len(j.Arms)))
		for p, change := range j.ByPeriod {
			for a, one := range change.Arms {
				err = cmp.Or(err, s.known(item(item(key+".by_period", p)+".arms", a)+".name", "arm", one.Name, j.armNames()))
			}
		}
	}
	return err
}

func (s *study) checkPeriods() error {
	for i, w := range s.Periods {
		if w.length() < hour {
			return s.origin.Errorf(item("periods", i), "it is shorter than the peak hour to be found in it; give an hour or more")
		}
		for _, other := range s.Periods[:i] {
			if w.holds(other.From) || other.holds(w.From) {
				return s.origin.Errorf(item("periods", i), "it overlaps %q; let one end where the next starts", other.Name)
			}
		}
	}
	return nil
}

// checkSources finds a mistaken camera before any video is read.
func (s *study) checkSources() (err error) {
	cameras := names(s.Cameras, func(c camera) string { return c.Name })
	check := func(key string, hasTable bool, named ...string) {
		if len(named) > 0 && hasTable {
			err = cmp.Or(err, s.origin.Errorf(key, "both a camera and a table are given; keep one"))
		}
		for _, camera := range named {
			err = cmp.Or(err, s.known(key+".camera", "camera", camera, cameras))
		}
	}
	for i, j := range s.Junctions {
		for a, one := range j.Arms {
			key := item(item("junctions", i)+".arms", a)
			check(key, len(one.Counts) > 0, one.Cameras...)
			err = cmp.Or(err, s.checkTurning(key+".turning", one))
		}
	}
	for i, r := range s.Segments {
		check(item("segments", i), len(r.Counts) > 0, r.Cameras...)
		if key := item("segments", i); !s.origin.Has(key + ".edge_m") {
			err = cmp.Or(err, s.origin.Errorf(key, `the key "edge_m" is missing; give the width of the shoulder or the distance from kerb to obstacle, even if it is 0`))
		}
	}
	for i, t := range s.Streams {
		if t.Camera != "" {
			check(item("streams", i), t.Table != "", t.Camera)
		} else if t.Table == "" {
			err = cmp.Or(err, s.origin.Errorf(item("streams", i), "it has no data; give a table or a camera"))
		}
	}
	return err
}

func (s *study) checkTurning(key string, a arm) error {
	switch {
	case a.Turning == nil:
		return nil
	case a.Flow != nil || a.FlowSmp != nil || len(a.Trips) > 0:
		return s.origin.Errorf(key, "the typed flow has its own movements; remove these shares")
	case a.Turning.LT+a.Turning.RT > 1:
		return s.origin.Errorf(key, "LT and RT add up to more than 1; give shares such as 0.15")
	default:
		return nil
	}
}

func (s *study) checkChoices() error {
	queues := names(queueMeasures, func(m compare.Measure) string { return string(m) })
	return cmp.Or(
		s.known("date_order", "order", cmp.Or(string(s.DateOrder), "dmy"), []string{"dmy", "mdy"}),
		s.known("compare.pairs_per", "choice", cmp.Or(s.Compare.Per, perBin), []string{perBin, perPeriod}),
		s.known("compare.queue", "queue", cmp.Or(string(s.Compare.Queue), queues[0]), queues))
}

// rehearse finds a mistake in the geometry before hours of video are read, by trying it with a token flow.
func (s *study) rehearse() error {
	for i, j := range s.Junctions {
		if !slices.ContainsFunc(j.Arms, func(a arm) bool { return len(a.Cameras) > 0 }) || len(j.ByPeriod) > 0 {
			continue
		}
		var at sample
		for _, a := range j.Arms {
			if !a.ExitOnly {
				at.Flows = append(at.Flows, ArmFlow{a.Name, analysis.Turns{LT: analysis.Flow{LV: 100}}})
			}
		}
		if phases := len(j.phases()); j.timingMode() == measured {
			j.Signal.timing = timing{Mode: given, Green: slices.Repeat([]float64{30}, max(1, phases)), Lost: 10}
		}
		if _, err := s.junctionAt(surveyedJunction{junction: j, key: item("junctions", i)}, at); err != nil {
			return err
		}
	}
	for i, r := range s.Segments {
		if r.Road = s.tidy(r.Road); len(r.ByPeriod) == 0 {
			if _, err := s.roadAt(surveyedRoad{road: r, key: item("segments", i)}, sample{}); err != nil {
				return err
			}
		}
	}
	return nil
}

// unique refuses a name that an earlier entry of the list has, or that is taken elsewhere.
func (s *study) unique(list string, names []string, taken ...string) error {
	for i, name := range names {
		if slices.ContainsFunc(slices.Concat(taken, names[:i]), func(other string) bool { return strings.EqualFold(other, name) }) {
			return s.origin.Errorf(item(list, i)+".name", "%q is in use already; choose another name", name)
		}
	}
	return nil
}

// known refuses a name that is not among the choices.
func (s *study) known(key, what, name string, choices []string) error {
	switch {
	case slices.Contains(choices, name):
		return nil
	case len(choices) == 0:
		return s.origin.Errorf(key, "no %s is named %q, and there is none to choose from; add one", what, name)
	default:
		return s.origin.Errorf(key, "no %s is named %q; %s", what, name, spelling.Suggest(name, choices))
	}
}

func item(list string, index int) string { return fmt.Sprintf("%s[%d]", list, index) }

func names[T any](items []T, name func(T) string) []string {
	all := make([]string, len(items))
	for i, one := range items {
		all[i] = name(one)
	}
	return all
}

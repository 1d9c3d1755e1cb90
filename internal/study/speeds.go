package study

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/segment"
	"cacah/analysis/stream"
	"cacah/counter"
	"cacah/internal/tables"
)

func (s *study) chooseTrap(key, name string, v view) (*counter.TrapResult, error) {
	return choose(s, key, "trap", name, v.Traps, func(t counter.TrapResult) string { return t.Name })
}

// compareRoad sets the model's travel speed beside that of a camera's trap, and of a trap table.
func (s *study) compareRoad(r surveyedRoad) error {
	if r.Speeds != "" {
		if err := s.compareTimedRoad(r); err != nil {
			return err
		}
	}
	per, samples := s.samples(r.traffic, true)
	paces := make([]mean, len(samples)) // hours per km, since a space-mean speed is a harmonic mean
	timed, queued := false, false
	for _, camera := range r.Cameras {
		v := s.view(camera)
		trap, err := s.chooseTrap(r.key, r.Trap, v)
		if err != nil {
			return err
		}
		timed, queued = timed || trap != nil, queued || trap != nil && len(v.Queues) > 0
		for _, speed := range cmp.Or(trap, new(counter.TrapResult)).Speeds {
			middle := v.clockAt((speed.Start + speed.End) / 2)
			if at := slices.IndexFunc(samples, func(at sample) bool { return at.contains(middle) }); at >= 0 && speed.Class == "LV" {
				paces[at].add(analysis.Defined(1/speed.SpaceMean.Or(0)), float64(speed.Vehicles))
			}
		}
	}
	if !timed {
		return nil
	}
	c := Comparison{Element: r.Name, Source: strings.Join(r.Cameras, ", "), Per: per}
	if queued {
		c.Warnings.Add("trap_near_queue", "", "The camera also watches a queue. The model's speed leaves out delay at junctions, so a trap that the queue reaches reads much lower.", nil)
	}
	return s.compareSpeeds(c, r, samples, func(i int) analysis.Value { return analysis.Defined(1 / paces[i].value().Or(0)) })
}

// compareTimedRoad pairs each quarter of an hour of a trap table, whose own counts give the model its flow.
func (s *study) compareTimedRoad(r surveyedRoad) error {
	if undivided(r.Road) {
		return s.origin.Errorf(r.key+".speeds", "a trap table has one direction, and an undivided road needs the flows of both; remove it")
	}
	fitted, err := s.fitTable(r.key+".speeds", trap{Table: r.Speeds, Settings: stream.Settings{TrapM: r.TrapM}})
	if err != nil {
		return err
	}
	var samples []sample
	for _, quarter := range fitted.Quarters {
		label := tables.Undated.Add(time.Duration(quarter.Start * float64(time.Second))).Format("15:04")
		perHour := analysis.Turns{ST: quarter.Count.Scale(hour.Seconds() / (quarter.End - quarter.Start))}
		samples = append(samples, sample{Peak: Peak{Label: label, Flows: []ArmFlow{{Vehicles: perHour}}}})
	}
	c := Comparison{Element: r.Name, Source: filepath.Base(string(r.Speeds)), Per: perBin}
	c.Warnings.Add("speed_of_all_classes", "", "The table's speed is that of all classes together, while the model's is that of light vehicles.", nil)
	return s.compareSpeeds(c, r, samples, func(i int) analysis.Value { return fitted.Quarters[i].Speed })
}

func (s *study) compareSpeeds(c Comparison, r surveyedRoad, samples []sample, fieldSpeed func(sample int) analysis.Value) error {
	series, overCapacity := compare.Series{Measure: compare.Speed, DivideByModel: s.Compare.DivideByModel}, 0
	for i, at := range samples {
		l, err := s.roadAt(r, at)
		if err != nil {
			return err
		}
		model, _ := segment.Analyse(*l.Segment) // roadAt has tried it
		if model.DS.Or(0) > 1 {
			overCapacity++
		}
		series.Pairs = append(series.Pairs, compare.Pair{Label: at.Label, Model: model.V, Field: fieldSpeed(i)})
	}
	if overCapacity > 0 {
		c.Warnings.Add("pairs_over_capacity", "", "In {over} of {all} pairs more traffic passed than the manual's capacity allows, so the model has no speed there; its capacity is too low for this site.",
			values{"over": overCapacity, "all": len(samples)})
	}
	result, err := compare.Compare(series)
	c.Measures = []compare.Result{result}
	s.results.Comparisons = append(s.results.Comparisons, c)
	return s.blame(r.key, c.Source, err)
}

func (s *study) fitTable(key string, t trap) (stream.Result, error) {
	intervals, warnings, err := tables.ReadTrap(s.table(t.Table, t.Sheet, t.Interval), t.TrapM)
	if err != nil {
		return stream.Result{}, err
	}
	s.results.Warnings = append(s.results.Warnings, warnings...)
	fitted, err := stream.Analyse(intervals, t.Settings)
	return fitted, s.blame(key, t.Name, err)
}

// fitStream fits the speed-density models to a table, or to each period that a camera filmed.
func (s *study) fitStream(key string, t trap) error {
	if t.Table != "" {
		fitted, err := s.fitTable(key, t)
		s.results.Streams = append(s.results.Streams, Stream{Name: t.Name, Source: filepath.Base(string(t.Table)), Result: fitted})
		return err
	}
	v := s.view(t.Camera)
	trap, err := s.chooseTrap(key, t.Trap, v)
	if trap == nil {
		return cmp.Or(err, s.origin.Errorf(key+".camera", "its site has no trap; mark one"))
	}
	if t.TrapM != 0 && math.Abs(t.TrapM-trap.Length) > 0.01 {
		return s.origin.Errorf(key+".trap_m", "the site file gives %v m; change the length there", trap.Length)
	}
	t.TrapM = trap.Length
	filmed := slices.DeleteFunc(slices.Clone(trap.Stream), func(one counter.StreamInterval) bool { return !tally{coverage: one.Coverage}.complete() })
	stretches := make([]period, len(filmed))
	for i, one := range filmed {
		stretches[i] = period{start: v.clockAt(one.Start), end: v.clockAt(one.End)}
	}
	parts := s.divide(stretches)
	for _, p := range parts {
		var intervals []stream.Interval
		for _, i := range p.members {
			intervals = append(intervals, stream.Interval{Start: filmed[i].Start, End: filmed[i].End, Count: filmed[i].Count, Timed: filmed[i].N, Speed: filmed[i].SpaceMean})
		}
		fitted, err := stream.Analyse(intervals, t.Settings)
		if err != nil {
			return s.blame(key, t.Name, err)
		}
		s.results.Streams = append(s.results.Streams, Stream{Name: t.Name, Period: p.label(parts), Source: t.Camera, Result: fitted})
	}
	if len(parts) == 0 {
		s.results.Warnings.Add("stream_not_filmed", t.Name, "No whole interval was filmed in the study's periods, so nothing is fitted.", nil)
	}
	return nil
}

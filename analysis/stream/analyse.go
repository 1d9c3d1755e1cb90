package stream

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
)

const quarterS = 900

// Settings are fixed for a whole analysis, and stated with its result.
type Settings struct {
	Emp      analysis.Emp `json:"emp"`        // zero means Waluyo's: MC 0.4, LV 1, HV 1.3, UM 1
	TrapM    float64      `json:"trap_m"`     // 0 means 45
	MergeToS float64      `json:"merge_to_s"` // merge the intervals to this length before fitting; 0 leaves them
}

// Result describes one period at one trap. Flows and densities in fits and trends are in smp.
type Result struct {
	Settings    Settings       `json:"settings"`
	Count       analysis.Flow  `json:"count"`
	Percent     analysis.Flow  `json:"percent"`   // of all vehicles; zeros if there are none
	Intervals   []Measures     `json:"intervals"` // the points of the fits
	Quarters    []Measures     `json:"quarters"`  // each whole 15 minutes from the start
	HighestFlow analysis.Value `json:"highest_15min_flow_smp_h"`

	Fits       []Fit   `json:"fits"`   // best first, by R2Speed
	Best       Model   `json:"best"`   // empty if no model fits
	Trends     []Trend `json:"trends"` // the best for speed on density, flow on density and speed on flow
	ShareTrend Trend   `json:"speed_on_motorcycle_share"`

	Warnings analysis.Warnings `json:"warnings"`
}

// Analyse measures the intervals of one period, which come in order of time, and fits and ranks the three models.
func Analyse(intervals []Interval, settings Settings) (Result, error) {
	settings.Emp = cmp.Or(settings.Emp, analysis.Emp{MC: 0.4, LV: 1, HV: 1.3, UM: 1})
	settings.TrapM = cmp.Or(settings.TrapM, 45)
	if err := cmp.Or(settings.validate(), validateIntervals(intervals)); err != nil {
		return Result{}, err
	}
	result := Result{Settings: settings}
	result.summarise(intervals)
	if settings.MergeToS > 0 && len(intervals) > 0 {
		merged, dropped := regroup(intervals, settings.MergeToS)
		if len(merged) == 0 {
			return Result{}, fmt.Errorf("merge_to_s: no run of intervals lasts exactly %v s; give a multiple of %v s "+
				"within the survey's length", settings.MergeToS, intervals[0].End-intervals[0].Start)
		}
		if dropped > 0 {
			result.Warnings.Add("intervals_left_over", "", "{count} intervals do not make up a whole {length_s} s and are left out of the fits",
				analysis.Values{"count": dropped, "length_s": settings.MergeToS})
		}
		intervals = merged
	}
	result.Intervals = settings.measure(intervals)
	if err := result.fitModels(); err != nil {
		return Result{}, err
	}
	result.Trends = []Trend{
		bestTrend(result.Intervals, Density, Speed),
		bestTrend(result.Intervals, Density, Flow),
		bestTrend(result.Intervals, Flow, Speed),
	}
	result.ShareTrend = Linear.fit(result.Intervals, MCShare, Speed)
	result.warn()
	return result, nil
}

func (s Settings) validate() error {
	return cmp.Or(
		analysis.Within("emp.MC", s.Emp.MC, 0, 10), analysis.Within("emp.LV", s.Emp.LV, 0.01, 10),
		analysis.Within("emp.HV", s.Emp.HV, 0, 10), analysis.Within("emp.UM", s.Emp.UM, 0, 10),
		validateTrap(s.TrapM), analysis.Within("merge_to_s", s.MergeToS, 0, 86400))
}

func (s Settings) measure(intervals []Interval) []Measures {
	measures := make([]Measures, len(intervals))
	for i, interval := range intervals {
		measures[i] = interval.Measure(s.Emp, s.TrapM)
	}
	return measures
}

func (r *Result) summarise(intervals []Interval) {
	for _, interval := range intervals {
		r.Count = r.Count.Add(interval.Count)
	}
	r.Percent = r.Count.Scale(analysis.Defined(100 / total(r.Count)).Or(0))
	quarters, _ := regroup(intervals, quarterS)
	r.Quarters = r.Settings.measure(quarters)
	for _, quarter := range r.Quarters {
		r.HighestFlow = analysis.Defined(max(r.HighestFlow.Or(0), quarter.FlowSmp))
	}
}

func (r *Result) fitModels() error {
	points := make([]Point, len(r.Intervals))
	for i, interval := range r.Intervals {
		points[i] = Point{interval.DensitySmp, interval.Speed}
	}
	for _, model := range []Model{Greenshields, Greenberg, Underwood} {
		fit, err := model.Fit(points)
		if err != nil {
			return err
		}
		r.Fits = append(r.Fits, fit)
	}
	slices.SortStableFunc(r.Fits, func(a, b Fit) int {
		return cmp.Compare(b.R2Speed.Or(math.Inf(-1)), a.R2Speed.Or(math.Inf(-1)))
	})
	if r.Fits[0].Status == OK {
		r.Best = r.Fits[0].Model
	}
	return nil
}

func (r *Result) warn() {
	slow := 0
	for _, interval := range r.Intervals {
		if interval.SlowTraversal {
			slow++
		}
	}
	if slow > 0 {
		r.Warnings.Add("slow_traversal", "", "in {count} of {intervals} intervals the trap took longer to pass than the interval "+
			"lasted, so their densities are unreliable; use longer intervals", analysis.Values{"count": slow, "intervals": len(r.Intervals)})
	}
	if fit := r.Fits[0]; fit.Status == TooFewPoints || fit.Status == NoDensitySpread { // then so are the others
		r.Warnings.Add(string(fit.Status), "", "no model is fitted: it takes three or more intervals with a speed, "+
			"not all of one density, and {count} have a speed", analysis.Values{"count": fit.N})
		return
	}
	for _, fit := range r.Fits {
		at := string(fit.Model)
		if fit.Status == NonDecreasing {
			r.Warnings.Add(string(NonDecreasing), at, "speed does not fall as density rises, so the model gives no capacity", nil)
		}
		if fit.Weak {
			r.Warnings.Add("weak_fit", at, "the model explains little of the variation in speed (r2 {r2_speed})",
				analysis.Values{"r2_speed": fit.R2Speed})
		}
		if fit.Extrapolated {
			r.Warnings.Add("capacity_extrapolated", at, "the capacity lies at a density of {critical_density} smp/km, "+
				"which the survey never reached", analysis.Values{"critical_density": fit.CriticalDensity})
		}
	}
}

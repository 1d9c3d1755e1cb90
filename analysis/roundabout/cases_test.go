package roundabout

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/internal/casetest"
)

func TestCasesRoundabout(t *testing.T) {
	casetest.Run(t, "roundabout", casetest.Kinds{
		"section-flows": flowsCase, "mkji-roundabout": roundaboutCase, "mkji-weaving-curves": curvesCase,
		"mkji-single-weaving": weavingCase, "trrl": rotaryCase,
		"hcm-capacity": gapCapacityCase, "hcm-lane-performance": gapLanesCase,
		"peak-hour": peakHourCase, "growth": growthCase,
	})
}

// caseConditions is Conditions as the case files write it.
type caseConditions struct {
	Conditions
	Population   float64 `json:"city_population"`
	FrsuOverride float64 `json:"Frsu_override"`
	Cap          *bool   `json:"cap_entry_widths"`
}

func (c caseConditions) conditions() Conditions {
	c.CityMillions, c.Frsu = cmp.Or(c.CityMillions, c.Population/1e6), cmp.Or(c.Frsu, c.FrsuOverride)
	c.Uncapped = c.Uncapped || c.Cap != nil && !*c.Cap
	if c.Friction == "any" {
		c.Friction = ""
	}
	return c.Conditions
}

// caseRoundabout is Roundabout as the case files write it.
type caseRoundabout struct {
	caseConditions
	Type     string
	Arms     []string                                    `json:"arms_clockwise"`
	Vehicles map[string]analysis.Turns                   `json:"flows_veh"`
	Smp      map[string]struct{ LT, ST, RT, UT float64 } `json:"flows_pcu"`
	Trips    map[string]map[string]analysis.Flow         `json:"od_veh"`
	Sections map[string]struct{ W1, W2, Ww, Lw, E1, E2, W, L float64 }
}

func (c caseRoundabout) roundabout() Roundabout {
	r := Roundabout{Conditions: c.conditions(), Type: c.Type}
	for i, name := range c.Arms {
		g, smp := c.Sections[name+"-"+c.Arms[(i+1)%len(c.Arms)]], c.Smp[name]
		asCars := analysis.Turns{
			LT: analysis.Flow{LV: smp.LT}, ST: analysis.Flow{LV: smp.ST}, RT: analysis.Flow{LV: smp.RT}, UT: analysis.Flow{LV: smp.UT},
		}
		arm := Arm{
			Name: name, Flow: c.Vehicles[name].Add(asCars),
			Section: Geometry{W1: cmp.Or(g.W1, g.E1), W2: cmp.Or(g.W2, g.E2), Ww: cmp.Or(g.Ww, g.W), Lw: cmp.Or(g.Lw, g.L)},
		}
		for _, to := range slices.Sorted(maps.Keys(c.Trips[name])) {
			arm.Trips = append(arm.Trips, Trip{To: to, Flow: c.Trips[name][to]})
		}
		r.Arms = append(r.Arms, arm)
	}
	return r
}

func flowsCase(t *testing.T, c casetest.Case) casetest.Results {
	var in caseRoundabout
	c.Decode(t, &in)
	flows, err := in.roundabout().ring(&caveat.List{})
	must(t, err)
	results := casetest.Results{"Qin": flows.vehicles.Smp(flows.emp)}
	for _, section := range flows.sections {
		casetest.Report(t, results, section.name+".", section.load, nil)
	}
	return results
}

func roundaboutCase(t *testing.T, c casetest.Case) casetest.Results {
	var in caseRoundabout
	c.Decode(t, &in)
	result := analyse(t, in.roundabout())
	results := casetest.Results{}
	casetest.Report(t, results, "", result, nil)
	for _, section := range result.Sections {
		casetest.Report(t, results, section.Name+".", section, nil)
		results[section.Name+".out_of_range"] = casetest.Named(result.Warnings, "outside_range", section.Name)
	}
	for _, limit := range []float64{0.75, 0.85, result.Limit} {
		in.Limit = limit
		results[fmt.Sprint("meets_DS_", limit)] = analyse(t, in.roundabout()).MeetsLimit
	}
	return results
}

// spellings gives a number as the case wrote it and in its shortest form, either of which a check may use.
func spellings(t *testing.T, written json.Number) (float64, []string) {
	number, err := written.Float64()
	must(t, err)
	return number, []string{written.String(), fmt.Sprint(number)}
}

func curvesCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct{ DS []json.Number }
	c.Decode(t, &in)
	results := casetest.Results{}
	for _, written := range in.DS {
		ds, names := spellings(t, written)
		for _, name := range names {
			results["DS="+name+".DT"] = trafficDelay(ds)
			results["DS="+name+".QP_low"], results["DS="+name+".QP_high"] = queueProbability(ds)
		}
	}
	return results
}

func weavingCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		caseConditions
		Flows   Weaving `json:"flows_veh"`
		Section Geometry
		V0      float64 `json:"V0_override"`
	}
	c.Decode(t, &in)
	weaving := in.Flows
	weaving.Conditions, weaving.Section, weaving.V0 = in.conditions(), in.Section, in.V0
	result, err := AnalyseWeaving(weaving)
	must(t, err)
	results := casetest.Results{}
	casetest.Report(t, results, "", result, nil)
	return results
}

func rotaryCase(t *testing.T, c casetest.Case) casetest.Results {
	var in caseRoundabout
	c.Decode(t, &in)
	result, err := AnalyseRotary(in.roundabout())
	must(t, err)
	results := casetest.Results{"DS": result.DS}
	for _, section := range result.Sections {
		casetest.Report(t, results, section.Name+".", section, map[string]string{"P": "pw"})
		results[section.Name+".out_of_range"] = casetest.Named(result.Warnings, "outside_range", section.Name)
	}
	return results
}

func gapCapacityCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		caseRoundabout
		Examples []struct {
			Gaps
			Vc json.Number
		} `json:"single_lane_examples"`
	}
	c.Decode(t, &in)
	results := casetest.Results{}
	if roundabout := in.roundabout(); len(roundabout.Arms) > 0 {
		for i := range roundabout.Arms {
			roundabout.Arms[i].LaneShares = []float64{1, 1}
		}
		result, err := AnalyseGaps(roundabout, Gaps{})
		must(t, err)
		for _, entry := range result.Entries {
			results[entry.Name+".vc"], results[entry.Name+".c_critical_lane"] = entry.Vc, entry.C
		}
	}
	for _, example := range in.Examples {
		gaps, err := example.resolve(&caveat.List{})
		must(t, err)
		vc, names := spellings(t, example.Vc)
		for _, name := range names {
			results["single_lane.vc="+name+".c"] = gaps.singleLaneCapacity(vc)
		}
	}
	return results
}

func gapLanesCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Gaps
		Arms map[string]struct {
			Capacity float64   `json:"lane_capacity"`
			Flows    []float64 `json:"lane_flows"`
		}
	}
	c.Decode(t, &in)
	gaps, err := in.resolve(&caveat.List{})
	must(t, err)
	results := casetest.Results{}
	var all []Lane
	for name, arm := range in.Arms {
		var lanes []Lane
		for i, flow := range arm.Flows {
			lane, at := gaps.lane(flow, arm.Capacity), fmt.Sprintf("%s.lane%d.", name, i+1)
			casetest.Report(t, results, at, lane, map[string]string{"LOS": "los"})
			results[at+"Q95_rounded_up"] = analysis.Defined(math.Ceil(lane.Q95.Or(math.NaN())))
			lanes = append(lanes, lane)
		}
		results[name+".delay"], results[name+".LOS"] = meanDelay(lanes)
		all = append(all, lanes...)
	}
	results["junction.delay"], results["junction.LOS"] = meanDelay(all)
	return results
}

func peakHourCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		CSV     string                  `json:"counts_csv"`
		EmpSets map[string]analysis.Emp `json:"emp_sets"`
	}
	c.Decode(t, &in)
	counts := completeIntervals(t, c.Table(t, in.CSV))
	results := casetest.Results{}
	for set, emp := range in.EmpSets {
		var intervals []analysis.Interval
		for interval, count := range counts {
			interval.Smp = count.Smp(emp)
			intervals = append(intervals, interval)
		}
		hours := analysis.RollingHours(intervals)
		results[set+".window_count"] = len(hours)
		for _, hour := range hours {
			results[set+".window."+hour.Start.Format("15:04")+".pcu"] = hour.Smp
		}
		peak, found := analysis.PeakHour(intervals)
		if !found {
			results[set+".peak.start"], results[set+".peak.pcu"] = nil, nil
			continue
		}
		var flow analysis.Flow
		for interval, count := range counts {
			if !interval.Start.Before(peak.Start) && !interval.End.After(peak.End) {
				flow = flow.Add(count)
			}
		}
		casetest.Report(t, results, set+".peak.", map[string]any{
			"date": peak.Start.Format("2006-01-02"), "start": peak.Start.Format("15:04"), "end": peak.End.Format("15:04"),
			"pcu": peak.Smp, "PHF": peak.PHF, "motor_vehicles": flow.Motorised(), "UM": flow.UM,
		}, nil)
	}
	return results
}

// completeIntervals sums the junction's vehicles in each interval that was counted on every arm.
func completeIntervals(t *testing.T, rows []casetest.Row) map[analysis.Interval]analysis.Flow {
	counts := map[analysis.Interval]analysis.Flow{}
	countedOn := map[string][]analysis.Interval{}
	for _, row := range rows {
		interval := casetest.Interval(t, row["date"], row)
		counts[interval] = counts[interval].Add(row.Flow(t))
		countedOn[row["arm"]] = append(countedOn[row["arm"]], interval)
	}
	for _, counted := range countedOn {
		maps.DeleteFunc(counts, func(interval analysis.Interval, _ analysis.Flow) bool { return !slices.Contains(counted, interval) })
	}
	return counts
}

func growthCase(t *testing.T, c casetest.Case) casetest.Results {
	in := struct {
		Year       int `json:"target_year"`
		Series     map[string]analysis.Trend
		Population analysis.Trend
	}{Series: map[string]analysis.Trend{}}
	c.Decode(t, &in)
	if in.Population != nil {
		in.Series["population"] = in.Population
	}
	orNull := func(number float64, err error) float64 {
		if err != nil {
			return math.NaN()
		}
		return number
	}
	results := casetest.Results{}
	for name, trend := range in.Series {
		rate := orNull(trend.MeanRate())
		results[name+".rate_pct"] = analysis.Defined(100 * rate)
		results[name+".cagr_pct"] = analysis.Defined(100 * orNull(trend.CompoundRate()))
		results[name+".forecast"] = analysis.Defined(orNull(trend.Forecast(rate, in.Year)))
		results[name+".forecast_round_up_yearly"] = analysis.Defined(orNull(trend.ForecastRoundedUp(rate, in.Year)))
	}
	return results
}

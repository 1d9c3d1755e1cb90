package stream_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"testing"

	"cacah/analysis"
	"cacah/analysis/stream"
	"cacah/internal/casetest"
)

func TestCasesStreamModels(t *testing.T) {
	kinds := casetest.Kinds{}
	for op, compute := range map[string]func(inputs) casetest.Results{
		"interval": inputs.interval, "composition": inputs.merge, "merge": inputs.merge,
		"trap_speeds": inputs.trapSpeeds, "trap_intervals": inputs.trapIntervals,
		"headway": inputs.headway, "edie": inputs.edie,
		"fit": inputs.fit, "fit_points": inputs.fitPoints, "ols_sums": inputs.olsSums,
		"rank": inputs.rank, "trend": inputs.trend,
	} {
		kinds[op] = func(t *testing.T, c casetest.Case) casetest.Results {
			in := inputs{t: t, c: c}
			c.Decode(t, &in)
			return compute(in)
		}
	}
	casetest.Run(t, "stream-models", kinds)
}

// inputs holds the keys of every op.
type inputs struct {
	t *testing.T
	c casetest.Case

	stream.Settings
	stream.Sums
	CSV         string
	Intervals   [2]int
	IntervalS   float64 `json:"interval_s"`
	DurationS   float64 `json:"duration_s"`
	Counts      analysis.Flow
	Speed       json.RawMessage `json:"speed_kmh"` // one, or a list
	Density     []analysis.Value
	TravelTimes []float64  `json:"travel_times_s"`
	FlowVeh     float64    `json:"flow_veh_h"`
	MeanLength  float64    `json:"mean_length_m"`
	Metres      [2]float64 `json:"x_m"`
	Seconds     [2]float64 `json:"t_s"`
	Model       stream.Model
	Form        stream.Form
	X, Y        stream.Variable
	Vehicles    []struct {
		Class string
		Entry analysis.Value `json:"t_in"`
		Exit  float64        `json:"t_out"`
	}
	Trajectories []struct {
		Class  string
		Points [][2]float64 `json:"points_t_x"`
	}
}

func (in inputs) check(err error) {
	in.t.Helper()
	if err != nil {
		in.t.Fatal(err)
	}
}

// byJSON gives the fields of values whose JSON names are those of the checks.
func (in inputs) byJSON(values ...any) casetest.Results {
	results := casetest.Results{}
	for _, value := range values {
		data, err := json.Marshal(value)
		in.check(cmp.Or(err, json.Unmarshal(data, &results)))
	}
	return results
}

func (in inputs) speed() (speed analysis.Value) {
	in.check(json.Unmarshal(in.Speed, &speed))
	return speed
}

func (in inputs) table() (intervals []stream.Interval) {
	rows := in.c.Table(in.t, in.CSV)
	for _, row := range rows[cmp.Or(in.Intervals[0], 1)-1 : cmp.Or(in.Intervals[1], len(rows))] {
		number := func(column string) float64 { return row.Number(in.t, column) }
		interval := stream.Interval{
			Start: number("start_s"), End: number("end_s"),
			Count: analysis.Flow{MC: number("MC"), LV: number("LV"), HV: number("HV"), UM: number("UM")},
		}
		if in.IntervalS != 0 && interval.End-interval.Start != in.IntervalS {
			in.t.Fatalf("row %v does not last %v s", row, in.IntervalS)
		}
		if row["speed_kmh"] != "" {
			interval.Speed = analysis.Defined(number("speed_kmh"))
		}
		intervals = append(intervals, interval)
	}
	return intervals
}

func (in inputs) analyse(intervals ...stream.Interval) stream.Result {
	result, err := stream.Analyse(intervals, in.Settings)
	in.check(err)
	return result
}

// measures gives every figure of one interval.
func (in inputs) measures(interval stream.Interval) casetest.Results {
	result := in.analyse(interval)
	m := result.Intervals[0]
	results := in.byJSON(m)
	vehicles := m.Count.Motorised() + m.Count.UM
	maps.Copy(results, casetest.Results{
		"count": vehicles, "count_all": vehicles, "flow_pcu_h": m.FlowSmp, "density_pcu_km": m.DensitySmp, "mc_share": m.MCShare,
	})
	counts, percents, emp := in.byJSON(m.Count), in.byJSON(result.Percent), result.Settings.Emp
	for class, only := range map[string]analysis.Emp{"MC": {MC: emp.MC}, "LV": {LV: emp.LV}, "HV": {HV: emp.HV}, "UM": {UM: emp.UM}} {
		results["count_"+class], results["percent_"+class] = counts[class], percents[class]
		results["flow_pcu_h_"+class] = interval.Measure(only, result.Settings.TrapM).FlowSmp
	}
	return results
}

func (in inputs) interval() casetest.Results {
	return in.measures(stream.Interval{End: in.IntervalS, Count: in.Counts, Speed: in.speed()})
}

func (in inputs) merge() casetest.Results { return in.measures(stream.Merge(in.table())) }

func (in inputs) trapSpeeds() casetest.Results {
	speeds := stream.TrapSpeeds(in.TrapM, in.TravelTimes)
	return in.byJSON(speeds, casetest.Results{
		"var_space": speeds.SpaceVariance, "var_time": speeds.TimeVariance, "space_mean_approx_kmh": speeds.ApproximateSpaceMean(),
	})
}

func (in inputs) trapIntervals() casetest.Results {
	var passages []stream.Passage
	for _, vehicle := range in.Vehicles {
		passages = append(passages, stream.Passage(vehicle))
	}
	intervals, err := stream.Bin(passages, in.TrapM, 0, in.DurationS, in.IntervalS)
	in.check(err)
	results := casetest.Results{}
	for i, interval := range intervals {
		for name, value := range in.measures(interval) {
			results[fmt.Sprintf("i%d_%s", i+1, name)] = value
		}
	}
	return results
}

func (in inputs) headway() casetest.Results {
	return in.byJSON(stream.MeanSpacing(in.FlowVeh, in.speed().Or(0), in.MeanLength))
}

func (in inputs) edie() casetest.Results {
	var trajectories []stream.Trajectory
	for _, trajectory := range in.Trajectories {
		trajectories = append(trajectories, stream.Trajectory(trajectory))
	}
	travel, err := stream.Edie(stream.Region{From: in.Metres[0], To: in.Metres[1], Start: in.Seconds[0], End: in.Seconds[1]}, trajectories)
	in.check(err)
	vehicles, smp := travel.Vehicles(), travel.Smp(in.Emp)
	return casetest.Results{
		"distance_m": travel.Distance.Motorised() + travel.Distance.UM, "time_s": travel.Time.Motorised() + travel.Time.UM,
		"flow_veh_h": vehicles.Flow, "density_veh_km": vehicles.Density, "speed_kmh": vehicles.Speed,
		"flow_pcu_h": smp.Flow, "density_pcu_km": smp.Density, "speed_pcu_kmh": smp.Speed,
	}
}

func (in inputs) fit() casetest.Results {
	for _, fit := range in.analyse(in.table()...).Fits {
		if fit.Model == in.Model {
			return in.byJSON(fit, fit.Regression)
		}
	}
	in.t.Fatalf("unknown model %q", in.Model)
	return nil
}

func (in inputs) fitPoints() casetest.Results {
	var speeds []analysis.Value
	in.check(json.Unmarshal(in.Speed, &speeds))
	points := make([]stream.Point, len(speeds))
	for i := range points {
		points[i] = stream.Point{Density: in.Density[i], Speed: speeds[i]}
	}
	fit, err := in.Model.Fit(points)
	in.check(err)
	return in.byJSON(fit, fit.Regression)
}

func (in inputs) olsSums() casetest.Results { return in.byJSON(in.Regression()) }

func (in inputs) rank() casetest.Results {
	result := in.analyse(in.table()...)
	results := casetest.Results{"best": result.Best}
	for _, fit := range result.Fits {
		results["r2_speed_"+string(fit.Model)] = fit.R2Speed
	}
	return results
}

func (in inputs) trend() casetest.Results {
	trend, err := in.Form.Fit(in.analyse(in.table()...).Intervals, in.X, in.Y)
	in.check(err)
	return in.byJSON(trend)
}

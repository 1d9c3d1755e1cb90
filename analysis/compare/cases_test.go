package compare_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/signalised"
	"cacah/internal/casetest"
)

func TestCasesFieldComparison(t *testing.T) {
	casetest.Run(t, "field-comparison", casetest.Kinds{
		"statistics": statisticsCase, "calibration": calibrationCase, "per_cycle": perCycleCase, "field_average": fieldAverageCase,
	})
}

func statisticsCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Model, Field []float64
		Earlier      []float64 `json:"model_k600"`
	}
	c.Decode(t, &in)
	results := statistics(t, "", pairsOf(t, in.Model, in.Field))
	if in.Earlier != nil {
		results["chi2.as_printed"] = statistics(t, "", pairsOf(t, in.Earlier, in.Model))["chi2.field_denominator"]
	}
	return results
}

// statistics names every statistic of the pairs. Those that the pairs cannot support are null.
func statistics(t *testing.T, prefix string, pairs []compare.Pair) casetest.Results {
	series := compare.Series{Measure: compare.QueueStopped, Pairs: pairs}
	result := mustCompare(t, series)
	series.DivideByModel = true
	results := casetest.Results{}
	results.Add(t, prefix+"errors", result)
	addOrNull(t, results, prefix+"linear", result.Linear)
	addOrNull(t, results, prefix+"quadratic", result.Quadratic)
	addOrNull(t, results, prefix+"chi2", mustCompare(t, series).ChiSquare)
	results[prefix+"chi2.model_denominator"] = results[prefix+"chi2.x2"]
	addOrNull(t, results, prefix+"chi2", result.ChiSquare)
	results[prefix+"chi2.field_denominator"] = results[prefix+"chi2.x2"]
	return results
}

func addOrNull[T any](t *testing.T, results casetest.Results, at string, fields *T) {
	named := casetest.Results{}
	named.Add(t, at, cmp.Or(fields, new(T)))
	for name, value := range named {
		if results[name] = value; fields == nil {
			results[name] = nil
		}
	}
}

type calibration struct {
	Flows, Field, Approach string
	Periods                selection
	From                   int `json:"k_min"`
	To                     int `json:"k_max"`
	Step                   int `json:"k_step"`
	Junction               casetest.Signalised
	Overrides              []struct {
		Date, Period, Approach string
		Fsf                    float64
	} `json:"fsf_overrides"`
}

// selection is "all", or one or more of a date, a period ("am") and both ("2003-03-27 am").
type selection []string

func (s *selection) UnmarshalJSON(data []byte) error {
	if *s = []string{""}; json.Unmarshal(data, &(*s)[0]) == nil {
		return nil
	}
	return json.Unmarshal(data, (*[]string)(s))
}

func (s selection) includes(row casetest.Row) bool {
	return s == nil || slices.ContainsFunc(s, func(name string) bool {
		return slices.Contains([]string{"all", row["date"], row["period"], label(row)}, name)
	})
}

func label(row casetest.Row) string { return row["date"] + " " + row["period"] }

func calibrationCase(t *testing.T, c casetest.Case) casetest.Results {
	var in calibration
	c.Decode(t, &in)
	var periods []compare.Period
	flows := c.Table(t, in.Flows)
	for _, row := range c.Table(t, in.Field) {
		if in.Periods.includes(row) && cmp.Or(row["approach"], in.Approach) == in.Approach {
			periods = append(periods, compare.Period{
				Label: label(row), Junction: in.junction(t, flows, label(row)), Approach: in.Approach,
				Field: analysis.Defined(row.Number(t, "field_NQ")),
			})
		}
	}
	scan, err := compare.ScanK(compare.Calibration{Measure: compare.QueueFlowPerCycle, Periods: periods, From: in.From, To: in.To, Step: in.Step})
	if err != nil {
		t.Fatal(err)
	}
	results := casetest.Results{"field.mean": scan.MeanField, "best_k.mean": scan.ByMean, "best_k.chi2": scan.ByChi2, "best_k.rmse": scan.ByRMSE}
	for _, name := range c.Checked() {
		var k int
		if _, err := fmt.Sscanf(name, "k=%d", &k); err == nil {
			addAtK(t, results, periods, float64(k))
		}
	}
	for _, trial := range scan.Trials {
		results.Add(t, fmt.Sprint("k=", trial.K), map[string]any{"mean_NQ": trial.MeanModel, "chi2": trial.X2, "rmse": trial.RMSE})
	}
	for _, k := range scan.Skipped {
		results.Add(t, fmt.Sprint("k=", k), map[string]any{"mean_NQ": nil, "chi2": nil, "rmse": nil})
	}
	return results
}

func addAtK(t *testing.T, results casetest.Results, periods []compare.Period, k float64) {
	pairs, err := compare.Pairs(compare.QueueFlowPerCycle, periods, float64(k))
	if err != nil {
		t.Fatal(err)
	}
	at := fmt.Sprint("k=", k)
	for _, pair := range pairs {
		results[at+" "+pair.Label+".NQ"] = pair.Model
	}
	maps.Copy(results, statistics(t, at+" ", pairs))
	results[at+".mean_NQ"], results[at+".chi2"] = results[at+" errors.mean_model"], results[at+" chi2.x2"]
}

// junction fills the template with one period's flows and overrides.
func (in calibration) junction(t *testing.T, flows []casetest.Row, period string) signalised.Junction {
	junction := in.Junction.Input()
	for i := range junction.Approaches {
		a := &junction.Approaches[i]
		for _, row := range flows {
			if label(row) != period || row["approach"] != a.ID {
				continue
			}
			movement := a.Flows.Movement(row["movement"])
			if movement == nil {
				t.Fatalf("unknown movement in row %v", row)
			}
			*movement = movement.Add(row.Flow(t))
		}
		for _, override := range in.Overrides {
			if override.Date+" "+override.Period == period && override.Approach == a.ID {
				a.Override.Fsf = override.Fsf
			}
		}
	}
	return junction
}

func perCycleCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Emp    analysis.Emp
		Cycles []compare.Cycle
	}
	c.Decode(t, &in)
	results := casetest.Results{}
	results.Add(t, "period", average(t, in.Cycles, in.Emp))
	return results
}

// fieldAverageCase averages an hour's flow over its cycles. Only the total is known, so it all goes in the first.
func fieldAverageCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct{ Field, Formula string }
	if c.Decode(t, &in); in.Formula != "Q_smp / cycles" {
		t.Fatalf("unknown formula %q", in.Formula)
	}
	results := casetest.Results{}
	for _, row := range c.Table(t, in.Field) {
		none := new(analysis.Flow)
		cycles := slices.Repeat([]compare.Cycle{{LeftOver: none, Crossed: none}}, int(row.Number(t, "cycles")))
		cycles[0].Crossed = &analysis.Flow{LV: row.Number(t, "Q_smp")}
		results[label(row)+".field_NQ2"] = average(t, cycles, analysis.Emp{LV: 1}).FlowPerCycle
	}
	return results
}

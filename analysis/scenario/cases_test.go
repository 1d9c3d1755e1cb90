package scenario_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"testing"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/segment"
	"cacah/internal/casetest"
)

func TestCasesScenarios(t *testing.T) {
	casetest.Run(t, "scenarios", casetest.Kinds{
		"scenario": scenarioCase, "smock": smockCase, "growth": growthCase, "years_to_limit": yearsCase, "run_time": runTimeCase,
	})
}

func scenarioCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Base  segment.Road
		Steps []map[string]any
	}
	c.Decode(t, &in)
	var steps []map[string]any
	for _, fields := range in.Steps {
		kind := fmt.Sprint(fields["type"])
		delete(fields, "type")
		if byClass, is := fields["rate"].(map[string]any); is {
			fields["rate"] = 0 // for the classes left out
			maps.Copy(fields, byClass)
		}
		steps = append(steps, map[string]any{kind: fields})
	}
	written, err := json.Marshal(steps)
	if err != nil {
		t.Fatal(err)
	}
	o := after(t, string(written), scenario.Element{Name: "road", Layout: scenario.Layout{Segment: &in.Base}}).Outcomes[0]
	r := o.Detail.Segment
	results := casetest.Results{
		"TT_s": r.TT, "emp_HV": r.Emp.HV, "emp_MC": r.Emp.MC, "FC_width": r.FCw, "FC_friction": r.FCsf, "FC_split": r.FCsp, "FC_city": r.FCcs,
		"emp_changed": o.Warnings.Has("emp_changed"),
	}
	results.Add(t, "", o.Element.Segment)
	results.Add(t, "", r)
	results.Add(t, "removed", o.Removed)
	return results
}

// decode reads JSON as strictly as a study file is read.
func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewBufferString(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return value
}

func smockCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Q          float64
		Increments int
		Routes     []scenario.Route
	}
	c.Decode(t, &in)
	assignment, err := scenario.Smock(in.Q, in.Routes, in.Increments)
	if err != nil {
		t.Fatal(err)
	}
	var sequence string
	for _, route := range assignment.Sequence {
		sequence += fmt.Sprint(route)
	}
	results := casetest.Results{"sequence": sequence, "equilibrium_flow_1": assignment.Equilibrium}
	for i, route := range assignment.Routes {
		for name, value := range map[string]any{"flow_": route.Flow, "share_": route.Share, "DS_": route.DS, "time_s_": route.Time} {
			results[fmt.Sprint(name, i+1)] = value
		}
	}
	return results
}

func growthCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct{ Q0, Rate, Years float64 }
	c.Decode(t, &in)
	return casetest.Results{"Qn": scenario.Grow(in.Q0, in.Rate, in.Years)}
}

func yearsCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct{ DS0, Rate, Limit float64 }
	c.Decode(t, &in)
	return casetest.Results{"years": scenario.YearsToLimit(in.DS0, in.Rate, cmp.Or(in.Limit, 0.85))}
}

func runTimeCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Length float64 `json:"length_km"`
		Speed  float64 `json:"speed_kmh"`
	}
	c.Decode(t, &in)
	return casetest.Results{"seconds": analysis.Defined(scenario.RunTime(in.Length, in.Speed))}
}

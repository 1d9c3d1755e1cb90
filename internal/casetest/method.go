package casetest

import (
	"cmp"
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"cacah/analysis"
)

// Report offers each JSON field of a result to a case's checks, under prefix and its own name. A field that the case
// files call otherwise is also offered under that name: aliases maps theirs to ours.
func Report(t testing.TB, results Results, prefix string, result any, aliases map[string]string) {
	t.Helper()
	var fields map[string]any
	decode(t, result, &fields)
	for name, value := range fields {
		results[prefix+name] = value
	}
	for theirs, ours := range aliases {
		if value, present := fields[ours]; present {
			results[prefix+theirs] = value
		}
	}
}

// Clock is the time of day, written 06:45, on the given date. It accepts 24:00.
func Clock(t testing.TB, date, clock string) time.Time {
	t.Helper()
	day, err := time.Parse(time.DateOnly, date)
	sinceMidnight, badClock := time.ParseDuration(strings.Replace(clock, ":", "h", 1) + "m")
	if err := cmp.Or(err, badClock); err != nil {
		t.Fatal(err)
	}
	return day.Add(sinceMidnight)
}

// Interval reads the columns start and end of a row of counts. An end before the start lies on the next day.
func Interval(t testing.TB, date string, row Row) analysis.Interval {
	t.Helper()
	interval := analysis.Interval{Start: Clock(t, date, row["start"]), End: Clock(t, date, row["end"])}
	if interval.End.Before(interval.Start) {
		interval.End = interval.End.AddDate(0, 0, 1)
	}
	return interval
}

// Near fails the test unless got is want, give or take the tolerance.
func Near(t rapid.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > tolerance {
		t.Errorf("%s = %v, want %v ± %v", name, got, want, tolerance)
	}
}

// Refused fails the test unless the error says the given words.
func Refused(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got error %v, want one that says %q", err, words)
	}
}

// Named lists the variables that the warnings with this code name at one place.
func Named(warnings analysis.Warnings, code, at string) []any {
	variables := []any{}
	for _, warning := range warnings {
		if warning.Code == code && warning.At == at {
			variables = append(variables, warning.Values["variable"])
		}
	}
	return variables
}

// Sound fails the test if a result holds NaN, an infinity, a negative number or a warning with a blank left unfilled.
func Sound(t rapid.TB, result any) {
	t.Helper()
	var tree any
	decode(t, result, &tree)
	inspect(t, "result", tree)
}

func inspect(t rapid.TB, path string, node any) {
	switch node := node.(type) {
	case float64:
		if node < 0 {
			t.Fatalf("%s is negative: %v", path, node)
		}
	case string:
		if strings.Contains(node, "{") {
			t.Fatalf("%s is unfinished: %s", path, node)
		}
	case []any:
		for _, item := range node {
			inspect(t, path, item)
		}
	case map[string]any:
		for name, item := range node {
			inspect(t, path+"."+name, item)
		}
	}
}

// decode passes a result through JSON, which refuses NaN and the infinities.
func decode(t rapid.TB, result, target any) {
	t.Helper()
	encoded, err := json.Marshal(result)
	if err == nil {
		err = json.Unmarshal(encoded, target)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Flow draws a valid flow: none, that of a street, or anything that is allowed.
func Flow(t *rapid.T) analysis.Flow {
	most := rapid.SampledFrom([]float64{0, 300, 300, 300, 3000, 1e7}).Draw(t, "most")
	class := rapid.Float64Range(0, most)
	return analysis.Flow{LV: class.Draw(t, "LV"), HV: class.Draw(t, "HV"), MC: class.Draw(t, "MC"), UM: class.Draw(t, "UM")}
}

// Optional draws zero, for "not given", or a number from low to high.
func Optional(t *rapid.T, name string, low, high float64) float64 {
	return rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(low, high)).Draw(t, name)
}

// Emp draws valid equivalents in place of the manual's, or none.
func Emp(t *rapid.T) analysis.Emp {
	return analysis.Emp{HV: Optional(t, "emp HV", 0.01, 10), MC: Optional(t, "emp MC", 0.01, 10)}
}

// Pick draws one of the choices.
func Pick[T any](t *rapid.T, name string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, name)
}

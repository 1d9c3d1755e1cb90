package analysis_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"
	"time"

	"cacah/analysis"
	"cacah/analysis/internal/lookup"
)

// counted lays intervals end to end from 07:00. A negative count stands for a gap.
func counted(length time.Duration, smp ...float64) (intervals []analysis.Interval) {
	for i, count := range smp {
		start := time.Date(2026, 3, 2, 7, 0, 0, 0, time.UTC).Add(time.Duration(i) * length)
		if count >= 0 {
			intervals = append(intervals, analysis.Interval{Start: start, End: start.Add(length), Smp: count})
		}
	}
	return intervals
}

func TestPeakHour(t *testing.T) {
	const quarter = 15 * time.Minute
	for name, c := range map[string]struct {
		intervals []analysis.Interval
		want      string
	}{
		"rolls":                  {counted(quarter, 1, 2, 4, 2, 2, 1), "07:15 10 0.625"},
		"earliest of a tie":      {counted(quarter, 0.3, 0.2, 0.1, 0.4, 0.3), "07:00 1 0.625"},
		"never spans a gap":      {counted(quarter, 9, 9, -1, 9, 1, 1, 1), "07:45 12 0.333"},
		"no quarters, so no PHF": {counted(20*time.Minute, 1, 2, 3), "07:00 6 undefined"},
		"no traffic, so no PHF":  {counted(quarter, 0, 0, 0, 0), "07:00 0 undefined"},
		"less than an hour":      {counted(quarter, 1, 1, 1), "none"},
		"intervals that overrun": {counted(25*time.Minute, 1, 1, 1), "none"},
	} {
		got := "none"
		if hour, found := analysis.PeakHour(c.intervals); found {
			got = fmt.Sprint(hour.Start.Format("15:04 "), analysis.Defined(hour.Smp), hour.PHF)
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestUndefinedIsNullAndNotZero(t *testing.T) {
	values := [3]analysis.Value{analysis.Defined(0), analysis.Defined(math.NaN()), analysis.Defined(math.Inf(1))}
	encoded, err := json.Marshal(values)
	if err != nil || string(encoded) != "[0,null,null]" {
		t.Fatalf("got %s (%v)", encoded, err)
	}
	var decoded [3]analysis.Value
	if err := json.Unmarshal(encoded, &decoded); err != nil || decoded != values {
		t.Errorf("read back %v (%v)", decoded, err)
	}
}

func TestClassBoundaries(t *testing.T) {
	for delay, want := range map[float64]string{4.99: "A", 5: "B", 15: "B", 15.01: "C", 25: "C", 40: "D", 60: "E", 60.01: "F", math.Inf(1): "F"} {
		if got := analysis.DelayLOS(analysis.Defined(delay)); got != want {
			t.Errorf("a delay of %v s grades %s, want %s", delay, got, want)
		}
	}
	for millions, want := range map[float64]int{0.09: 0, 0.1: 1, 0.5: 2, 1: 3, 3: 3, 3.01: 4} {
		if got := lookup.CityClass(millions); got != want {
			t.Errorf("%v million is in class %d, want %d", millions, got, want)
		}
	}
}

func ExampleEdition_Term() {
	fmt.Println(analysis.MKJI1997.Term("So"), analysis.PKJI2014.Term("So"), analysis.PKJI2023.Term("So"))
	// Output: So S0 J0
}

func ExampleWarning_Say() {
	warning := analysis.Warn("ds_above_limit", "north", "DS is {DS}.", analysis.Values{"DS": 0.92349})
	fmt.Println(warning)
	fmt.Println(warning.Say("DJ sebesar {DS}."))
	// Output:
	// north: DS is 0.923.
	// DJ sebesar 0.923.
}

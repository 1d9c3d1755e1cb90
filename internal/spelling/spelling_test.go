package spelling

import (
	"strings"
	"testing"
	"time"
)

func TestMoments(t *testing.T) {
	for text, want := range map[string]string{
		"2026-03-02T07:00:00+07:00":     "2026-03-02T07:00:00+07:00",
		"2026-03-02T07:00:00.25-0330":   "2026-03-02T07:00:00.25-03:30",
		"2026-03-02 07.00 WITA":         "2026-03-02T07:00:00+08:00",
		"2026/3/2 7:00:05 PM wit":       "2026-03-02T19:00:05+09:00",
		"27.03.2026 12:15 am":           "2026-03-27T00:15:00Z",
		"3/27/26 24:00":                 "2026-03-28T00:00:00Z",
		"Jum'at, 7 Agustus 2026, 06.30": "2026-08-07T06:30:00Z",
		"March 2, 2026 06:30":           "2026-03-02T06:30:00Z",
		"2-Mei-26 06:30":                "2026-05-02T06:30:00Z",
		"03/04/2026 06:30":              "day or the month first",
		"2026-02-30 06:30":              "not a date",
		"2026-03-02 06:60":              "not a time of day",
		"2026-03-02 06:30+25":           "not a time zone",
		"soon":                          "not a time",
	} {
		moment, err := ReadMoment(text, "")
		got := moment.In(time.UTC).Format(time.RFC3339Nano)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gave %s, want %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{"3,5": 3.5, " 010 ": 10, "−2.5": -2.5, "1e3": 1000, ",5": 0.5} {
		if got, err := Number(text); err != nil || got != want {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "NaN", "inf", "0x10", "1_000", "1.234,5", "1 250", "45 m", "1e999"} {
		if got, err := Number(text); err == nil {
			t.Errorf("%q passed as %v", text, got)
		}
	}
}

func TestDecodeDoesNotGarbleOtherEncodings(t *testing.T) {
	for _, text := range []string{"a\n\xcf\xe5\xf1\xe8", "\xff a\ncafé"} {
		if got, err := Decode([]byte(text)); err == nil || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("%q gave %q, %v", text, got, err)
		}
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"LENGHT_M": `"length_m"?`, "length": `"length_m"?`, "x": "use one of: entry, exit, length_m"} {
		if got := Suggest(word, []string{"entry", "exit", "length_m"}); !strings.HasSuffix(got, want) {
			t.Errorf("%q gave %s", word, got)
		}
	}
}

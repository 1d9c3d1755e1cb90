package config

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"cacah/analysis"
	"cacah/internal/fault"
)

type Common struct {
	Name string `json:"name"`
}

type sample struct {
	Common
	Width  float64                  `json:"width_m" range:"1,50"`
	Lanes  int                      `json:"lanes"`
	OneWay bool                     `json:"one_way"`
	Greens []float64                `json:"greens"`
	Flows  map[string]analysis.Flow `json:"flows"`
	Videos []Path                   `json:"videos"`
	Settle time.Duration            `json:"settle"`
	K      analysis.Value           `json:"k"`
	Advice *struct{}                `json:"advice"`
}

func TestLoadReadsValuesAsWritten(t *testing.T) {
	got := sample{Lanes: 2, Greens: []float64{1, 2, 3}}
	file, err := Parse("survey/study.yaml", []byte(`
Name: 1.10
width_m: 3,5
one_way: Ya
greens: [010, 20]
flows:
  Jl. Utara: &flow {lv: 1250, MC: 3}
  T: {<<: *flow, MC: 4}
videos: day 1\new.mp4
settle: 2 min
k: 654
advice: {}
`), &got)
	want := sample{
		Common: Common{"1.10"}, Width: 3.5, Lanes: 2, OneWay: true, Greens: []float64{10, 20},
		Flows:  map[string]analysis.Flow{"Jl. Utara": {LV: 1250, MC: 3}, "T": {LV: 1250, MC: 4}},
		Videos: []Path{"survey/day 1/new.mp4"}, Settle: 2 * time.Minute, K: analysis.Defined(654), Advice: &struct{}{},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %#v, %v\nwant %#v", got, err, want)
	}
	if !file.Has("flows.T.LV") || file.Has("lanes") {
		t.Error("Has does not tell given keys from defaults")
	}
}

func TestLoadNamesPlaceAndCause(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	for text, want := range map[string]string{
		"name: a\nwidht_m: 3":             `f.yaml:2: unknown key "widht_m"; did you mean "width_m"?`,
		"flows:\n  U:\n    LW: 3":         `f.yaml:3: flows.U: unknown key "LW"; did you mean "LV"?`,
		"lanes: 2\nLanes: 3":              `:2: "Lanes" is given twice, first on line 1`,
		"new_key: 1\nversion: 2":          ":2: version: this cacah reads format 1",
		"flows:\n\tU: {LV: 1}":            ":2: the line is indented with a tab",
		"name: a\nvideos: \"D:\\survey\"": ":2: a backslash between double quotes",
		`videos: "day\new.mp4"`:           "videos[0]: a backslash between double quotes",
		`videos: Q:\survey`:               "no Windows drive Q:",
		"name: a\nlanes:2\nk: 3":          `:2: write a setting as "key: value"`,
		"flows: {U: {LV:3}}":              "put a space after the colon",
		"flows: {U: {LV: 3,5}}":           "write decimals with a point",
		"greens: [20,5, 30]":              "write decimals with a point",
		"flows: {U: {LV: 1.250}}":         "write 1250 for the large number or 1.2500",
		"k: 1,250":                        "two ways",
		"lanes: 2.5":                      "not a whole number",
		"lanes:":                          "the value is missing",
		"width_m: 7 m":                    "no unit",
		"width_m: .nan":                   "not a number",
		"width_m: 0":                      "from 1 to 50",
		"one_way: maybe":                  "neither yes nor no",
		"settle: 15":                      "give its unit",
		"name: “a”":                       "curly quotes",
		"name: [a]":                       "one value belongs here",
		"greens: 20":                      "a list belongs here",
		"name: a\n---\nlanes: 2":          "second document",
		"```yaml\nname: a\n```":           ":1: the backquotes",
		"# nothing":                       "no settings",
		"name: [a":                        "not valid YAML",
		"\x00\x00\x00\x18ftyp":            "not text",
		"extra: &a [*a]":                  "passes the limit",
		bomb:                              "passes the limit",
	} {
		_, err := Parse("f.yaml", []byte(text), new(sample))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50q gave: %v\nwant: %s", text, err, want)
		}
	}
}

func TestLoadRefusesAHugeOrMissingFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "site.yaml")
	if _, err := LoadSite(path); !fault.IsInput(err) || !strings.Contains(err.Error(), "no such file") {
		t.Error(err)
	}
	write(t, path, strings.Repeat("#", maxBytes+1))
	if _, err := LoadSite(path); !fault.IsInput(err) || !strings.Contains(err.Error(), "limit of 1 MB") {
		t.Error(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func content(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func FuzzLoad(f *testing.F) {
	f.Add(content(f, fixture))
	f.Add("lines: [&a {name: a, from: [0, 9], to: [9, 9], towards: [0, 0]}, {<<: *a, name: b}]\nground: {lines: [a, b], distance_m: 9, width_m: 7}")
	f.Add("flows: {U: {LV: 1}}\nvideos: a\\b\nsettle: 1m\nk: 3,5")
	f.Fuzz(func(t *testing.T, text string) {
		_, siteErr := ParseSite("f.yaml", []byte(text))
		_, sampleErr := Parse("f.yaml", []byte(text), new(sample))
		for _, err := range []error{siteErr, sampleErr} {
			if err != nil && (!fault.IsInput(err) || !strings.HasPrefix(err.Error(), "f.yaml")) {
				t.Fatalf("not an input error that names the file: %v", err)
			}
		}
	})
}

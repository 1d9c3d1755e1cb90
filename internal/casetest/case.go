package casetest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// Case is one worked case.
type Case struct {
	ID    string
	Kind  string
	Input json.RawMessage

	file   string
	checks []check
}

type check struct {
	name      string
	expected  json.RawMessage
	tolerance float64
}

// written covers the three layouts of case files: kind, input and checks by at and name; method, inputs and
// checks by key; and a list of cases with op, inputs and expected.
type written struct {
	ID, Kind, Method, Op string
	Input, Inputs        json.RawMessage
	Cases                []written
	Checks               []struct {
		At, Name, Key string
		Expected      json.RawMessage
		Tol           float64
	}
	Expected map[string]struct {
		Value json.RawMessage
		Tol   float64
	}
}

func load(dir string) ([]Case, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var cases []Case
	for _, entry := range entries {
		if !strings.EqualFold(filepath.Ext(entry.Name()), ".json") || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		data, err := readText(path)
		if err != nil {
			return nil, err
		}
		var file written
		if err := json.Unmarshal(data, &file); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if len(file.Cases) == 0 {
			file.Cases = []written{file}
		}
		for _, one := range file.Cases {
			cases = append(cases, one.toCase(path))
		}
	}
	if len(cases) == 0 {
		return nil, fmt.Errorf("%s holds no case files (*.json)", dir)
	}
	return cases, nil
}

func readText(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	return bytes.TrimPrefix(data, []byte("\uFEFF")), err
}

func (w written) toCase(path string) Case {
	c := Case{ID: cmp.Or(w.ID, filepath.Base(path)), Kind: cmp.Or(w.Kind, w.Method, w.Op), Input: w.Input, file: path}
	if c.Input == nil {
		c.Input = w.Inputs
	}
	for _, one := range w.Checks {
		name := cmp.Or(one.Key, one.Name)
		if one.At != "" {
			name = one.At + "." + name
		}
		c.checks = append(c.checks, check{name, one.Expected, one.Tol})
	}
	for _, name := range slices.Sorted(maps.Keys(w.Expected)) {
		c.checks = append(c.checks, check{name, w.Expected[name].Value, w.Expected[name].Tol})
	}
	return c
}

// Checked lists the names that the case checks, for a runner that cannot work out every result beforehand.
func (c Case) Checked() []string {
	names := make([]string, len(c.checks))
	for i, check := range c.checks {
		names[i] = check.name
	}
	return names
}

func (c Case) verify(results Results) []error {
	if len(c.checks) == 0 {
		return []error{fmt.Errorf("case %s checks nothing", c.ID)}
	}
	var failures []error
	for _, check := range c.checks {
		if err := check.verify(results); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", check.name, err))
		}
	}
	return failures
}

func (c check) verify(results Results) error {
	result, known := results[c.name]
	if !known {
		return fmt.Errorf("unknown check: none of the %d results has this name", len(results))
	}
	encoded, err := json.Marshal(result)
	if err != nil {
		return err
	}
	var got, want any
	if err := cmp.Or(json.Unmarshal(encoded, &got), json.Unmarshal(c.expected, &want)); err != nil {
		return fmt.Errorf("no expected value: %w", err)
	}
	if !matches(got, want, c.tolerance) {
		return fmt.Errorf("got %s, want %s ± %v", encoded, c.expected, c.tolerance)
	}
	return nil
}

func matches(got, want any, tolerance float64) bool {
	const lastBits = 1e-12 // 0.1 + 0.2 must match 0.3 at tolerance 0
	switch want := want.(type) {
	case float64:
		number, ok := got.(float64)
		return ok && math.Abs(number-want) <= tolerance+lastBits*math.Abs(want)
	case []any:
		list, ok := got.([]any)
		return ok && slices.EqualFunc(list, want, func(a, b any) bool { return matches(a, b, tolerance) })
	default:
		return reflect.DeepEqual(got, want)
	}
}

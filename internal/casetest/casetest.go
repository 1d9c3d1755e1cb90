// Package casetest runs the worked cases under testdata/cases, or under $CACAH_CASES, as tests, and holds what the
// tests of the methods share.
package casetest

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Results maps each name that a case may check ("N.DS", "sequence") to what the engine gave for it.
// Values are compared in their JSON form, so nil and an undefined analysis.Value match null.
type Results map[string]any

// Add enters each field of a struct under its JSON name, after at and a dot unless at is empty.
func (r Results) Add(t testing.TB, at string, fields any) {
	t.Helper()
	Report(t, r, strings.TrimPrefix(at+".", "."), fields, nil)
}

// Kinds maps a case's kind, op or method to the function that puts it through the engine.
type Kinds map[string]func(t *testing.T, c Case) Results

// Run checks every case in the folder. An empty folder, an unknown kind and an unknown check all fail.
func Run(t *testing.T, folder string, kinds Kinds) {
	t.Helper()
	cases, err := load(Dir(t, folder))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.ID, func(t *testing.T) {
			compute, known := kinds[c.Kind]
			if !known {
				t.Fatalf("%s: unknown kind %q", c.file, c.Kind)
			}
			for _, err := range c.verify(compute(t, c)) {
				t.Errorf("%s: %v", c.file, err)
			}
		})
	}
}

// Dir is the path of a method's folder of cases. A relative $CACAH_CASES starts at the module's root.
func Dir(t testing.TB, folder string) string {
	t.Helper()
	cases := os.Getenv("CACAH_CASES")
	if cases == "" {
		cases = filepath.Join("testdata", "cases")
	}
	if filepath.IsAbs(cases) {
		return filepath.Join(cases, folder)
	}
	root, err := os.Getwd()
	for ; err == nil && root != filepath.Dir(root); root = filepath.Dir(root) {
		if _, missing := os.Stat(filepath.Join(root, "go.mod")); missing == nil {
			return filepath.Join(root, cases, folder)
		}
	}
	t.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}

// Decode reads the case's inputs into target. A key that target lacks fails the test, since ignoring it would
// check another case than the one written.
func (c Case) Decode(t testing.TB, target any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(c.Input))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(target); err != nil {
		t.Fatalf("%s: inputs: %v", c.file, err)
	}
}

// Row is one line of a table, by column heading.
type Row map[string]string

// Number reads a cell that must hold a number.
func (r Row) Number(t testing.TB, column string) float64 {
	t.Helper()
	number, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		t.Fatalf("column %s of row %v: %v", column, r, err)
	}
	return number
}

// Table reads a CSV file that lies beside the case.
func (c Case) Table(t testing.TB, name string) []Row {
	t.Helper()
	return ReadTable(t, filepath.Join(filepath.Dir(c.file), name))
}

// ReadTable reads a CSV file with one row of headings.
func ReadTable(t testing.TB, path string) []Row {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(mustRead(t, path))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: no rows read (%v)", path, err)
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = Row{}
		for column, heading := range records[0] {
			rows[i][heading] = record[column]
		}
	}
	return rows
}

func mustRead(t testing.TB, path string) []byte {
	t.Helper()
	data, err := readText(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

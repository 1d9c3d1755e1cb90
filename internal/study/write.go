package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/internal/atomicfile"
	"cacah/internal/fault"
	"cacah/internal/tables"
)

const resultsFile = "results.json"

// write saves the tables and then results.json. A table that an earlier study left, and this one lacks, is removed.
func (r *Results) write(folder string, inputs []string) error {
	all := r.tables()
	files := slices.Sorted(maps.Keys(all))
	for _, name := range files {
		for _, input := range inputs {
			if sameFile(input, filepath.Join(folder, name)) {
				return fault.Input("%s: the results would replace this table; choose another output folder", input)
			}
		}
	}
	_, noEarlierStudy := os.Stat(filepath.Join(folder, resultsFile))
	for _, name := range files {
		var err error
		if table, path := all[name], filepath.Join(folder, name); len(table.rows) > 0 {
			err = tables.WriteCSV(path, table.header, table.rows)
		} else if noEarlierStudy == nil {
			err = os.Remove(path)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return atomicfile.Write(filepath.Join(folder, resultsFile), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", " ")
		return encoder.Encode(r)
	})
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// Load reads the results that Run left in a folder.
func Load(folder string) (*Results, error) {
	path := filepath.Join(folder, resultsFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var r Results
	if err = json.Unmarshal(data, &r); r.Format != Format {
		err = fmt.Errorf("its format is %d, and this cacah reads %d", r.Format, Format)
	}
	if err != nil {
		return nil, fault.Input("%s: %w; run the study again", path, err)
	}
	return &r, nil
}

// table is a CSV file whose columns have the names of results.json.
type table struct {
	header []string
	rows   [][]any
}

// cell is one named value of a row. A struct spreads over a column for each of its single values, and the name,
// if it has one, goes before theirs.
type cell struct {
	name  string
	value any
}

func (t *table) add(cells ...cell) {
	var row []any
	t.header = nil
	for _, c := range cells {
		spread(c.name, reflect.ValueOf(c.value), func(name string, value any) {
			if !slices.Contains(t.header, name) {
				t.header, row = append(t.header, name), append(row, value)
			}
		})
	}
	t.rows = append(t.rows, row)
}

func spread(name string, value reflect.Value, put func(name string, value any)) {
	switch kind := value.Kind(); {
	case kind == reflect.Pointer && value.IsNil():
		spread(name, reflect.Zero(value.Type().Elem()), func(name string, _ any) { put(name, nil) })
	case kind == reflect.Pointer:
		spread(name, value.Elem(), put)
	case value.Type() == reflect.TypeFor[[]string]():
		put(name, strings.Join(value.Interface().([]string), " "))
	case kind == reflect.Struct && value.Type() != reflect.TypeFor[analysis.Value]():
		for field, inner := range value.Fields() {
			if own, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() {
				spread(strings.Trim(name+"_"+own, "_"), inner, put)
			}
		}
	case kind != reflect.Slice && kind != reflect.Map:
		put(name, value.Interface())
	}
}

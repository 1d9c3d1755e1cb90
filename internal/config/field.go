package config

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"
)

// field is a key that a struct accepts.
type field struct {
	name   string
	kind   reflect.Type
	rule   string // the config tag
	bounds string // the range tag
}

func fieldsOf(section reflect.Type) []field {
	if section.Kind() != reflect.Struct {
		return nil
	}
	var fields []field
	for _, one := range reflect.VisibleFields(section) {
		name, _, _ := strings.Cut(one.Tag.Get("json"), ",")
		if one.IsExported() && !one.Anonymous && name != "-" {
			fields = append(fields, field{cmp.Or(name, one.Name), one.Type, one.Tag.Get("config"), one.Tag.Get("range")})
		}
	}
	return fields
}

// mayBeBlank reports whether a key with no value counts as left out. A blank number must not pass for 0.
func (f field) mayBeBlank() bool {
	return f.kind.Kind() == reflect.String || f.kind.Kind() == reflect.Struct || !isScalar(f.kind)
}

func (f field) checkRange(value any) error {
	if f.bounds == "" {
		return nil
	}
	var low, high float64
	if _, err := fmt.Sscanf(f.bounds, "%g,%g", &low, &high); err != nil {
		return fmt.Errorf("range tag %q: %w", f.bounds, err)
	}
	if number := reflect.ValueOf(value).Convert(reflect.TypeFor[float64]()).Float(); number < low || number > high {
		return fmt.Errorf("%v is out of range; give a value from %v to %v", value, low, high)
	}
	return nil
}

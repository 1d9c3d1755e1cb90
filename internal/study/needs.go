package study

import (
	"reflect"

	"cacah/internal/config"
)

// Needs checks a study file, and lists the names of its cameras and the paths of its tables.
func Needs(path string) (cameras, tables []string, err error) {
	s, err := load(path)
	if err != nil {
		return nil, nil, err
	}
	cameras = names(s.Cameras, func(c camera) string { return c.Name })
	s.Cameras = nil
	return cameras, pathsIn(reflect.ValueOf(s.file)), nil
}

func pathsIn(value reflect.Value) (paths []string) {
	switch {
	case value.Type() == reflect.TypeFor[config.Path]() && value.String() != "":
		return []string{value.String()}
	case value.Kind() == reflect.Struct:
		for _, field := range value.Fields() {
			paths = append(paths, pathsIn(field)...)
		}
	case value.Kind() == reflect.Slice:
		for i := range value.Len() {
			paths = append(paths, pathsIn(value.Index(i))...)
		}
	}
	return paths
}

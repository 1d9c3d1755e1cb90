// Package config reads the YAML files that users write: any of them strictly into a struct, and the site file.
//
// A file is decoded to text, parsed, and checked against the struct while each value still has its line and its
// spelling. Viper then lays the checked settings over the struct's defaults.
package config

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"

	"github.com/go-viper/mapstructure/v2"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"cacah/internal/fault"
	"cacah/internal/spelling"
)

// Version is the format of the files that this program reads. A file may state it under the key "version".
const Version = 1

// Limits, far above what a survey needs.
const (
	maxBytes  = 1 << 20
	maxValues = 200_000 // counted with every alias expanded
	maxDepth  = 40
)

// File is a loaded file, kept so that later checks can name the line of a setting.
type File struct {
	path  string
	lines map[string]int // by key, such as "traps[0].entry"
}

// Load fills the struct that target points to from a YAML file. Values already in it stand as defaults.
//
// Keys are the fields' json names in any letter case, and an unknown key is an error. The tag config:"required"
// makes a key compulsory, and range:"1,60" bounds a number. A struct whose first field is tagged config:"list" may be
// written as that list alone. Besides plain values, lists and maps, a field may be a Path, a time.Time,
// a time.Duration, an analysis.Value or an encoding.TextUnmarshaler. Every error is a fault.Input.
func Load(path string, target any) (*File, error) {
	data, err := read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data, target)
}

func read(path string) ([]byte, error) {
	data, err := spelling.ReadFile(path, maxBytes)
	if err != nil {
		return nil, fault.Input("%s: %w", path, err)
	}
	return data, nil
}

// Parse is Load for content that is already in memory.
func Parse(path string, data []byte, target any) (*File, error) {
	file := &File{path: path, lines: map[string]int{}}
	document, err := file.parse(data)
	if err != nil {
		return nil, err
	}
	root := document.Content[0]
	if err := file.checkVersion(root); err != nil {
		return nil, err
	}
	settings, err := file.section(root, reflect.TypeOf(target).Elem(), "")
	if err != nil {
		return nil, err
	}
	store := viper.New()
	if err := store.MergeConfigMap(settings); err != nil {
		return nil, err
	}
	err = store.Unmarshal(target, func(decoder *mapstructure.DecoderConfig) {
		decoder.TagName, decoder.Squash, decoder.WeaklyTypedInput = "json", true, false
		decoder.DecodeHook = replaceLists
	})
	if err != nil {
		return nil, file.Errorf("", "%w", err)
	}
	return file, nil
}

// replaceLists empties a default list that the file also gives, which would otherwise be merged with it by position.
func replaceLists(from, to reflect.Value) (any, error) {
	if to.Kind() == reflect.Slice && to.CanSet() {
		to.SetZero()
	}
	return from.Interface(), nil
}

// checkVersion comes before all else, since a later format's new keys are not the cause worth naming.
func (f *File) checkVersion(root *yaml.Node) error {
	node := child(root, "version")
	if node == nil {
		return nil
	}
	if version, err := spelling.Number(node.Value); err != nil || version != Version {
		return f.errorAt(node.Line, "version", "this cacah reads format %d, not %q; correct it, or install a newer cacah",
			Version, spelling.Clip(node.Value))
	}
	return nil
}

// Has reports whether the file gives a key, such as "traps[0].length_m".
func (f *File) Has(key string) bool { return f.lines[key] > 0 }

// Errorf is an input error about a key. It names the file and the line of the key, or else of what should hold it.
func (f *File) Errorf(key, format string, args ...any) error {
	holder := key
	for holder != "" && !f.Has(holder) {
		holder = holder[:max(0, strings.LastIndexAny(holder, ".["))]
	}
	return f.errorAt(f.lines[holder], key, format, args...)
}

var keyedError = regexp.MustCompile(`(?s)^([a-z_][\w.\[\]]*): (.*)`)

// Locate makes an input error of err, and adds the line if its text starts with a key, as in "lines[0]: …".
func (f *File) Locate(err error) error {
	if parts := keyedError.FindStringSubmatch(err.Error()); parts != nil {
		return f.Errorf(parts[1], "%s", parts[2])
	}
	return f.Errorf("", "%w", err)
}

func (f *File) errorAt(line int, key, format string, args ...any) error {
	place := f.path
	if line > 0 {
		place += fmt.Sprintf(":%d", line)
	}
	if key != "" {
		place += ": " + key
	}
	return fault.Input("%s: %w", place, fmt.Errorf(format, args...))
}

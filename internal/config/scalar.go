package config

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"time"
	"unicode"

	"go.yaml.in/yaml/v3"

	"cacah/analysis"
	"cacah/internal/spelling"
)

// Path names a file or folder. Load resolves it against the folder of the file that gives it.
type Path string

func isScalar(want reflect.Type) bool {
	switch want.Kind() {
	case reflect.Struct, reflect.Map, reflect.Slice, reflect.Array, reflect.Pointer:
		return want == reflect.TypeFor[analysis.Value]() ||
			reflect.PointerTo(want).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
	default:
		return true
	}
}

var curlyQuoted = regexp.MustCompile(`^[“‘„].*[”’“]$`)

// scalar reads a value from its spelling, not by YAML's rules, under which 010 is eight and the name 1.10 is 1.1.
func (f *File) scalar(node *yaml.Node, want reflect.Type) (any, error) {
	text := node.Value
	switch {
	case node.Kind != yaml.ScalarNode:
		return nil, errors.New("one value belongs here, not a list or more keys; if it is text, put it in quotes")
	case text == "" && isBlank(node):
		return nil, errors.New("the value is missing; give one, or remove the key")
	case node.Style == 0 && curlyQuoted.MatchString(text):
		return nil, fmt.Errorf(`%s has curly quotes, as a word processor types them; use straight ones (")`, spelling.Clip(text))
	}
	result := reflect.New(want)
	switch target := result.Interface().(type) {
	case *Path:
		return f.readPath(text)
	case *time.Time:
		return readTime(text)
	case *time.Duration:
		return readDuration(text)
	case *analysis.Value:
		number, err := readNumber(text)
		return analysis.Defined(number), err
	case encoding.TextUnmarshaler:
		err := target.UnmarshalText([]byte(text))
		return result.Elem().Interface(), err
	}
	switch want.Kind() {
	case reflect.String:
		return text, nil
	case reflect.Bool:
		return spelling.Bool(text)
	case reflect.Float32, reflect.Float64:
		return readNumber(text)
	default:
		return readWhole(text)
	}
}

func readNumber(text string) (float64, error) {
	if strings.Contains(text, ",") && spelling.MayBeThousands(text) {
		return 0, spelling.Ambiguous(text)
	}
	return spelling.Number(text)
}

func readWhole(text string) (int, error) {
	number, err := spelling.Number(text)
	if err == nil && (number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 || spelling.MayBeThousands(text)) {
		err = fmt.Errorf("%q is not a whole number of usable size; write one in plain digits", spelling.Clip(text))
	}
	return int(number), err
}

// readTime takes a time without a zone, or a bare date, to be on this machine's clock.
func readTime(text string) (time.Time, error) {
	if date, err := spelling.Date(text, ""); err == nil {
		return spelling.Moment{Date: date}.In(time.Local), nil
	}
	moment, err := spelling.ReadMoment(text, "")
	if err == nil && moment.Date.IsZero() {
		err = fmt.Errorf("%q has no date; write one such as 2026-03-27T06:30:00+07:00", spelling.Clip(text))
	}
	return moment.In(time.Local), err
}

var durationUnits = strings.NewReplacer(" ", "", ",", ".", "minutes", "m", "minute", "m", "menit", "m", "min", "m",
	"seconds", "s", "second", "s", "detik", "s", "hours", "h", "hour", "h", "jam", "h")

func readDuration(text string) (time.Duration, error) {
	duration, err := time.ParseDuration(durationUnits.Replace(strings.ToLower(text)))
	if err != nil {
		return 0, fmt.Errorf("%q is not a length of time; give its unit, as in 30s, 15m or 1h", spelling.Clip(text))
	}
	return duration, nil
}

var driveLetter = regexp.MustCompile(`^[A-Za-z]:/`)

func (f *File) readPath(text string) (Path, error) {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) { // "a\new" holds a line end
		return "", errors.New(backslashAdvice)
	}
	path := strings.ReplaceAll(text, `\`, "/")
	switch {
	case path == "" || filepath.IsAbs(path):
	case driveLetter.MatchString(path):
		drive := "/mnt/" + strings.ToLower(path[:1]) // where WSL puts it
		if _, err := os.Stat(drive); err != nil {
			return "", fmt.Errorf("this machine has no Windows drive %s; give the path from the folder of this file", path[:2])
		}
		path = drive + path[2:]
	case strings.HasPrefix(path, "~/"):
		home, err := os.UserHomeDir()
		return Path(filepath.Join(home, path[2:])), err
	default:
		path = filepath.Join(filepath.Dir(f.path), path)
	}
	return Path(path), nil
}

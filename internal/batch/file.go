package batch

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"cacah/internal/config"
	"cacah/internal/lang"
)

// file is a batch file.
type file struct {
	Output   config.Path `json:"output"`
	Language string      `json:"language"`
	Model    config.Path `json:"model"`
	Classes  []string    `json:"classes"`

	Settle     time.Duration `json:"settle"` // a recording unchanged for this long is finished
	WatchEvery time.Duration `json:"watch_every"`
	Attempts   int           `json:"attempts" range:"1,20"`
	RetryAfter time.Duration `json:"retry_after"`

	Cameras []camera     `json:"cameras" config:"required"`
	Studies []dailyStudy `json:"studies"`

	language lang.Language
}

type camera struct {
	Name  string        `json:"name" config:"required"`
	Site  config.Path   `json:"site" config:"required"`
	Video []config.Path `json:"video" config:"required"` // folders or files
	Match string        `json:"match"`                   // picks this camera's files in a folder that several share
	From  time.Time     `json:"from"`                    // earlier days are left as they are
}

type dailyStudy struct {
	Name string      `json:"name" config:"required"`
	File config.Path `json:"file" config:"required"`
}

// load reads a batch file. All its paths come out absolute, since other machines will use them.
func load(path string) (*file, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	f := &file{
		Output: config.Path(filepath.Join(filepath.Dir(path), "out")), Language: string(lang.English),
		Settle: 30 * time.Second, WatchEvery: 5 * time.Minute, Attempts: 4, RetryAfter: 10 * time.Second,
	}
	origin, err := config.Load(path, f)
	if err != nil {
		return nil, err
	}
	if err := f.check(); err != nil {
		return nil, origin.Locate(err)
	}
	f.Output = config.Path(filepath.Clean(string(f.Output)))
	return f, nil
}

func (f *file) check() (err error) {
	if f.language, err = lang.Parse(f.Language); err != nil {
		return fmt.Errorf("language: %w", err)
	}
	switch output, err := os.Stat(string(f.Output)); {
	case f.Output == "" || err == nil && !output.IsDir():
		return fmt.Errorf("output: %q is not a folder; name one for the results", f.Output)
	case f.Settle < 0 || f.Settle > 24*time.Hour:
		return fmt.Errorf("settle: %v is not from 0s to 24h", f.Settle)
	case f.WatchEvery < time.Second:
		return fmt.Errorf("watch_every: %v is under 1s", f.WatchEvery)
	case f.RetryAfter < time.Second || f.RetryAfter > longestBackOff:
		return fmt.Errorf("retry_after: %v is not from 1s to %v", f.RetryAfter, longestBackOff)
	case len(f.Cameras) == 0:
		return fmt.Errorf("cameras: there is none; add one with its name, site and video")
	}
	if _, err := os.Stat(string(f.Model)); f.Model != "" && err != nil {
		return fmt.Errorf("model: %w; give an ONNX file, or remove the key for the built-in detector", err)
	}
	cameras, studies := folderNames{}, folderNames{}
	for i, c := range f.Cameras {
		if err := cameras.take(c.Name); err != nil {
			return fmt.Errorf("cameras[%d].name: %w", i, err)
		}
		if len(c.Video) == 0 {
			return fmt.Errorf("cameras[%d].video: name the folder in which the recordings arrive", i)
		}
		if _, err := filepath.Match(c.Match, ""); err != nil || strings.Contains(c.Match, "/") {
			return fmt.Errorf(`cameras[%d].match: %q is no pattern for a file's name; write one such as "ch01_*"`, i, c.Match)
		}
	}
	for i, s := range f.Studies {
		if err := studies.take(s.Name); err != nil {
			return fmt.Errorf("studies[%d].name: %w", i, err)
		}
	}
	return nil
}

// folderNames holds the names in use, in lower case, as a Windows disk sees them.
type folderNames map[string]bool

var plainName = regexp.MustCompile(`^[\pL\pN][\pL\pM\pN ._()-]{0,59}$`)

func (names folderNames) take(name string) error {
	switch {
	case !plainName.MatchString(name):
		return fmt.Errorf("%q cannot name a folder; start with a letter or a digit, and use up to 60 of those, spaces and ._-()", name)
	case names[strings.ToLower(name)]:
		return fmt.Errorf("%q is used twice; give each a name of its own", name)
	}
	names[strings.ToLower(name)] = true
	return nil
}

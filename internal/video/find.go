package video

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"cacah/internal/fault"
)

// AnnotatedName is the name of the video that cacah writes, which it never takes for a recording in a folder.
const AnnotatedName = "annotated.mp4"

var extensions = strings.Fields(`.264 .265 .3gp .asf .avi .dav .dv .flv .h264 .h265 .hevc .m2t .m2ts .m4v .mjpeg .mjpg
	.mkv .mod .mov .mp4 .mpeg .mpg .mts .mxf .ogv .tod .ts .vob .webm .wmv`)

// IsRecording tells by its name whether a file in a folder is a video, rather than clutter such as Thumbs.db or ._x.mp4.
func IsRecording(path string) bool {
	name := filepath.Base(path)
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name))) && !hidden(name) && name != AnnotatedName
}

func hidden(name string) bool { return strings.ContainsAny(name[:1], ".$@") }

// Find turns files and folders into a list of recordings. A folder gives its videos in natural order (2 before 10),
// or if it has none, as on a memory card, those of the folders within. Paths keep the order given, unless
// it is the alphabetical one that a shell gives to *.mp4.
func Find(paths ...string) ([]string, error) {
	if slices.IsSorted(paths) || slices.IsSortedFunc(paths, alphabetical) {
		paths = inNaturalOrder(paths)
	}
	var files []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return nil, fault.Input("%s: there is no such file or folder", path)
		} else if err != nil {
			return nil, fault.Input("%w", err)
		}
		if !info.IsDir() {
			files = append(files, path)
			continue
		}
		within, err := findIn(path)
		if err != nil {
			return nil, fault.Input("%w", err)
		}
		if len(within) == 0 {
			return nil, fault.Input("%s: the folder holds no video; if the files have an unusual ending, name them one by one", path)
		}
		files = append(files, within...)
	}
	return files, nil
}

func findIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var files, folders []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case entry.IsDir() && !hidden(entry.Name()):
			folders = append(folders, path)
		case !entry.IsDir() && IsRecording(path):
			files = append(files, path)
		}
	}
	if len(files) > 0 {
		return inNaturalOrder(files), nil
	}
	for _, inner := range inNaturalOrder(folders) {
		within, err := findIn(inner)
		if err != nil && !errors.Is(err, fs.ErrPermission) {
			return nil, err
		}
		files = append(files, within...)
	}
	return files, nil
}

var digits = regexp.MustCompile(`\d+`)

func inNaturalOrder(paths []string) []string {
	keys := map[string]string{}
	for _, path := range paths {
		keys[path] = digits.ReplaceAllStringFunc(strings.ToLower(path), func(number string) string { return fmt.Sprintf("%020s", number) })
	}
	return slices.SortedStableFunc(slices.Values(paths), func(a, b string) int { return strings.Compare(keys[a], keys[b]) })
}

// alphabetical compares as a shell does outside the C locale, by letters and digits alone.
func alphabetical(a, b string) int {
	plain := func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}
	return strings.Compare(strings.Map(plain, a), strings.Map(plain, b))
}

package document

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"cacah/internal/atomicfile"
)

var (
	unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)
	plotInPage   = regexp.MustCompile(`<figure data-plot="([a-z0-9-]+)"`)
)

// writePlots draws every figure, saves those that are not photographs, and removes what only the last report had.
func (d *Document) writePlots(folder string) error {
	const painters = 4 // each holds a picture in memory
	var figures []*Figure
	taken := map[string]bool{}
	for block := range d.blocks {
		if f := block.Figure; f != nil {
			f.Name = fileName(f.Name, taken)
			figures, taken[f.Name] = append(figures, f), !f.HasPhoto()
		}
	}
	var painting sync.WaitGroup
	errs := make([]error, len(figures))
	for first := range painters {
		painting.Go(func() {
			for i := first; i < len(figures); i += painters {
				errs[i] = figures[i].paint(filepath.Join(folder, PlotsName))
			}
		})
	}
	painting.Wait()
	if err := cmp.Or(errs...); err != nil {
		return err
	}
	return removeStalePlots(folder, taken)
}

func (f *Figure) paint(folder string) error {
	if f.svg = f.SVG(); f.HasPhoto() {
		return nil
	}
	if err := atomicfile.WriteBytes(filepath.Join(folder, f.Name+".svg"), f.svg); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(folder, f.Name+".png"), f.PNG)
}

func fileName(wanted string, taken map[string]bool) string {
	const longest = 60
	base := unsafeInName.ReplaceAllString(strings.ToLower(wanted), "-")
	base = strings.Trim(base[:min(len(base), longest)], "-")
	name := base
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s-%d", base, n)
	}
	return name
}

// removeStalePlots goes by the page that is about to be replaced, so that it never touches a user's own files.
func removeStalePlots(folder string, current map[string]bool) error {
	page, _ := os.ReadFile(filepath.Join(folder, PageName)) // no page, no plots
	for _, match := range plotInPage.FindAllSubmatch(page, -1) {
		if name := string(match[1]); !current[name] {
			for _, extension := range []string{".svg", ".png"} {
				if err := os.Remove(filepath.Join(folder, PlotsName, name+extension)); err != nil && !errors.Is(err, fs.ErrNotExist) {
					return err
				}
			}
		}
	}
	return nil
}

package web

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/fault"
)

// drawMinute gives a random period to tally, or null if all have been.
func (v *reviewing) drawMinute(r *http.Request) (any, error) {
	book, err := v.survey.Book()
	if err != nil {
		return nil, err
	}
	wish := periodIn(r)
	if check, found := book.Draw(v.survey.Result.Covered, wish.Line, wish.Direction); found {
		return check, nil
	}
	return nil, nil
}

// readSheet reads a manual count that the page sends. The page then says which line each series belongs to.
func (v *reviewing) readSheet(r *http.Request) (any, error) {
	content, err := readBody(r)
	if err != nil {
		return nil, err
	}
	book, err := v.survey.Book()
	if err != nil {
		return nil, err
	}
	// Tables are read from files, so the sheet lies in the survey's folder for a moment.
	folder, err := os.MkdirTemp(v.survey.Folder, ".sheet-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "sheet")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		return nil, err
	}
	series, warnings, err := book.ReadSheet(path, r.URL.Query().Get("name"), v.survey.Result.Covered)
	if err != nil {
		return nil, err
	}
	return object{"series": series, "warnings": remarks(warnings, v.language)}, nil
}

func (v *reviewing) addChecks(r *http.Request) (any, error) {
	return v.changeChecks(r, func(book *corrections.Book, check corrections.Check) error {
		if !v.hasLine(check.Line, check.Direction) {
			return fault.Input("the count has no line %q with the direction %q", check.Line, check.Direction)
		}
		return book.AddCheck(check)
	})
}

func (v *reviewing) removeChecks(r *http.Request) (any, error) {
	return v.changeChecks(r, func(book *corrections.Book, check corrections.Check) error {
		book.RemoveCheck(check)
		return nil
	})
}

// changeChecks edits the book with every check in the request, or with none.
func (v *reviewing) changeChecks(r *http.Request, edit func(*corrections.Book, corrections.Check) error) (any, error) {
	var checks []corrections.Check
	if err := readJSON(r, &checks); err != nil {
		return nil, err
	}
	return nil, v.change(func(book *corrections.Book) error {
		for _, check := range checks {
			if err := edit(book, check); err != nil {
				return err
			}
		}
		return nil
	})
}

func (v *reviewing) hasLine(name string, direction counter.Direction) bool {
	return (direction == counter.Forward || direction == counter.Reverse) &&
		slices.ContainsFunc(v.survey.Result.Site.Lines, func(line calibrate.Line) bool { return line.Name == name })
}

package web

import (
	"net/http"
	"slices"

	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/fault"
	"cacah/tracker"
)

// card is a crossing as the page shows it.
type card struct {
	counter.Crossing
	Verdict *corrections.Entry `json:"verdict"`
	Given   tracker.Class      `json:"given"` // the class that it has without its own verdict
}

// crossings lists those of one line and direction between two times, the deleted ones included.
func (v *reviewing) crossings(r *http.Request) (any, error) {
	book, err := v.survey.Book()
	if err != nil {
		return nil, err
	}
	period, entries := periodIn(r), book.Verdicts()
	wanted := func(time float64, line string, direction counter.Direction) bool {
		return period.Contains(time) && line == period.Line && direction == period.Direction
	}
	cards, verdicts, reclassed := []card{}, map[string]*corrections.Entry{}, map[int][]corrections.Entry{}
	for _, e := range entries {
		verdicts[e.Key] = &e
		if c := v.byKey[e.Key]; c != nil && e.Action == counter.Reclass {
			reclassed[c.Track] = append(reclassed[c.Track], e)
		} else if e.Action == counter.Add && wanted(e.Time, e.Line, e.Direction) {
			added := counter.Crossing{Key: e.Key, Time: e.Time, Line: e.Line, Direction: e.Direction, Class: e.Class, At: e.At, Exit: e.Exit}
			cards = append(cards, card{added, &e, e.Class})
		}
	}
	for _, c := range v.found {
		if !wanted(c.Time, c.Line, c.Direction) {
			continue
		}
		shown := card{c, verdicts[c.Key], c.Class}
		for _, e := range reclassed[c.Track] { // a vehicle has one class at every line, and the latest verdict gives it
			if shown.Class = e.Class; e.Key != c.Key {
				shown.Given = e.Class
			}
		}
		cards = append(cards, shown)
	}
	return cards, nil
}

func periodIn(r *http.Request) corrections.Check {
	return corrections.Check{
		Span: counter.Span{Start: number(r, "start_s"), End: number(r, "end_s")},
		Line: r.URL.Query().Get("line"), Direction: counter.Direction(r.URL.Query().Get("direction")),
	}
}

// judge stores a verdict on a crossing. One without an action withdraws the earlier verdict.
func (v *reviewing) judge(r *http.Request) (any, error) {
	var entry corrections.Entry
	if err := readJSON(r, &entry); err != nil {
		return nil, err
	}
	if c := v.byKey[entry.Key]; c != nil {
		entry.Time, entry.Line, entry.Direction, entry.Was = c.Time, c.Line, c.Direction, c.Class
	}
	return nil, v.change(func(book *corrections.Book) error {
		if entry.Action == "" {
			book.Clear(entry.Key)
			return nil
		}
		if !v.fits(entry) {
			return fault.Input("%s", v.language.Pick("Only a line and a time that were counted can be corrected.",
				"Hanya garis dan waktu yang telah dihitung yang dapat dikoreksi."))
		}
		return book.Set(entry)
	})
}

// fits tells whether a verdict is about one of the machine's crossings, or adds one where the machine looked.
func (v *reviewing) fits(entry corrections.Entry) bool {
	if entry.Action != counter.Add {
		return v.byKey[entry.Key] != nil
	}
	return v.byKey[entry.Key] == nil && v.hasLine(entry.Line, entry.Direction) &&
		slices.ContainsFunc(v.survey.Result.Covered, func(span counter.Span) bool { return span.Contains(entry.Time) })
}

func (v *reviewing) dropStrays(*http.Request) (any, error) {
	return nil, v.change(func(book *corrections.Book) error {
		book.Prune(v.fits)
		return nil
	})
}

package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"

	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/fault"
	"cacah/internal/lang"
	"cacah/internal/survey"
	"cacah/tracker"
)

// reviewing is one visit to the page that reviews a count. The page shows the machine's crossings with the
// reviewer's verdicts laid over them, so that it need not wait for the tables.
type reviewing struct {
	survey   *survey.Survey     // as it was at the start
	found    []counter.Crossing // by the machine, with its classes
	language lang.Language
	tables   *recounter
	mutex    sync.Mutex // over the book's file
}

// Review serves the page that reviews a counted folder. After each change it counts the folder again and calls
// publish. It returns the survey with all corrections in it, even if ctx has ended.
func Review(ctx context.Context, folder string, publish func(*survey.Survey) error, options Options) (*survey.Survey, error) {
	counted, err := survey.Load(folder)
	if err != nil {
		return nil, err
	}
	tables := &recounter{counted: counted, publish: publish, wake: make(chan struct{}, 1)}
	if err := tables.catchUp(ctx); err != nil { // an earlier review may have been cut off
		return nil, err
	}
	book, err := tables.counted.Book()
	if err != nil {
		return nil, err
	}
	v := &reviewing{survey: tables.counted, found: uncorrected(tables.counted.Result, book), language: options.Language, tables: tables}
	// Thumbnails jump about, and would make the player's decoder seek for every frame.
	frames, thumbnails := &projector{ctx: ctx, locate: v.survey.Locate}, &projector{ctx: ctx, locate: v.survey.Locate}
	defer frames.close()
	defer thumbnails.close()

	routes := http.NewServeMux()
	routes.Handle("GET /frame", frames)
	routes.Handle("GET /thumbnail", thumbnails)
	routes.Handle("GET /survey", answer(v.open))
	routes.Handle("GET /status", answer(v.status))
	routes.Handle("GET /crossings", answer(v.crossings))
	routes.Handle("POST /verdict", answer(v.judge))
	routes.Handle("GET /minute", answer(v.drawMinute))
	routes.Handle("POST /sheet", answer(v.readSheet))
	routes.Handle("POST /checks", answer(v.addChecks))
	routes.Handle("DELETE /checks", answer(v.removeChecks))
	stop := tables.follow(ctx)
	err = serve(ctx, options, "review", routes)
	stop()
	err = errors.Join(err, tables.catchUp(context.WithoutCancel(ctx)))
	return tables.counted, err
}

// uncorrected takes a result back to the crossings that the machine found.
func uncorrected(result *counter.Result, book *corrections.Book) []counter.Crossing {
	found := slices.DeleteFunc(slices.Concat(result.Crossings, result.Deleted), func(c counter.Crossing) bool { return c.Track == 0 })
	verdicts, classes := byKey(book.Verdicts()), map[int]tracker.Class{}
	for _, c := range found {
		if verdict := verdicts[c.Key]; verdict != nil && verdict.Action == counter.Reclass {
			classes[c.Track] = verdict.Was
		}
	}
	for i, c := range found {
		if class, changed := classes[c.Track]; changed {
			found[i].Class = class
		}
		found[i].Corrected = ""
	}
	return found
}

func byKey(entries []corrections.Entry) map[string]*corrections.Entry {
	index := map[string]*corrections.Entry{}
	for i, entry := range entries {
		index[entry.Key] = &entries[i]
	}
	return index
}

func (v *reviewing) open(*http.Request) (any, error) {
	run, result := v.survey.Run, v.survey.Result
	fps, aspect := 0.0, 1.0
	if i := slices.IndexFunc(run.Inputs, func(in survey.Input) bool { return in.Problem == "" && !in.Imported }); i >= 0 {
		fps, aspect = run.Inputs[i].FPS, run.Inputs[i].PixelAspect
	}
	totals := map[string]map[counter.Direction]int{}
	for _, line := range result.Site.Lines {
		totals[line.Name] = map[counter.Direction]int{counter.Forward: 0, counter.Reverse: 0}
	}
	for _, c := range v.found {
		totals[c.Line][c.Direction]++
	}
	return object{
		"folder": v.survey.Folder, "site": result.Site, "bins": result.Bins, "totals": totals,
		"duration_s": run.Duration, "fps": fps, "pixel_aspect": aspect,
	}, nil
}

// status tells whether the tables have all corrections, and what they make of them.
func (v *reviewing) status(*http.Request) (any, error) {
	book, err := v.survey.Book()
	if err != nil {
		return nil, err
	}
	summary, failure := v.tables.state()
	reply := object{
		"summary": summary, "corrections": len(book.Corrections()), "checks": book.Checks,
		"current": summary.Revision == book.Revision && failure == nil,
	}
	if failure != nil {
		reply["failure"] = failure.Error()
	}
	return reply, nil
}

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
	verdicts, tracks := byKey(entries), map[string]int{}
	for _, c := range v.found {
		if verdicts[c.Key] != nil {
			tracks[c.Key] = c.Track
		}
	}
	cards, reclassed := []card{}, map[int][]corrections.Entry{}
	for _, e := range entries {
		if e.Action == counter.Reclass {
			reclassed[tracks[e.Key]] = append(reclassed[tracks[e.Key]], e)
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
	i := slices.IndexFunc(v.found, func(c counter.Crossing) bool { return c.Key == entry.Key })
	return nil, v.change(func(book *corrections.Book) error {
		switch filmed := slices.ContainsFunc(v.survey.Result.Covered, func(s counter.Span) bool { return s.Contains(entry.Time) }); {
		case entry.Action == "":
			book.Clear(entry.Key)
			return nil
		case (entry.Action == counter.Add) != (i < 0):
			return fault.Input("%s", v.language.Pick("The count has no such crossing; load the page again.",
				"Lintasan itu tidak ada dalam hitungan; muat ulang halaman."))
		case i >= 0:
			c := v.found[i]
			entry.Time, entry.Line, entry.Direction, entry.Was = c.Time, c.Line, c.Direction, c.Class
		case !filmed || !v.hasLine(entry.Line, entry.Direction):
			return fault.Input("%s", v.language.Pick("A vehicle can be added only at a line and a time that were counted.",
				"Kendaraan hanya dapat ditambahkan pada garis dan waktu yang dihitung."))
		}
		return book.Set(entry)
	})
}

// change edits the book as it is on the disk, saves it, and has the tables follow.
func (v *reviewing) change(edit func(*corrections.Book) error) error {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	book, err := v.survey.Book()
	if err != nil {
		return err
	}
	if err := edit(book); err != nil {
		return err
	}
	defer v.tables.nudge()
	return book.Save()
}

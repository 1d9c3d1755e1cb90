package web

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/lang"
	"cacah/internal/survey"
)

// reviewing is one visit to the page that reviews a count. The page shows the machine's crossings with the
// reviewer's verdicts laid over them, so that it need not wait for the tables.
type reviewing struct {
	survey   *survey.Survey     // as it was at the start
	found    []counter.Crossing // by the machine, with its classes
	byKey    map[string]*counter.Crossing
	language lang.Language
	tables   *recounter
	mutex    sync.Mutex // over the book's file
}

// Review serves the page that reviews a counted folder. After each change it writes the tables and the report again.
// It returns the survey with all corrections in it, even if ctx has ended.
func Review(ctx context.Context, folder string, options Options) (*survey.Survey, error) {
	counted, err := survey.Load(folder)
	if err != nil {
		return nil, err
	}
	tables := &recounter{counted: counted, language: options.Language, wake: make(chan struct{}, 1)}
	if err := tables.catchUp(ctx); err != nil { // an earlier review may have been cut off
		return nil, err
	}
	v := &reviewing{survey: tables.counted, language: options.Language, tables: tables, byKey: map[string]*counter.Crossing{}}
	if v.found, err = v.survey.Uncorrected(ctx); err != nil {
		return nil, err
	}
	for i, c := range v.found {
		v.byKey[c.Key] = &v.found[i]
	}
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
	routes.Handle("DELETE /strays", answer(v.dropStrays))
	routes.Handle("GET /minute", answer(v.drawMinute))
	routes.Handle("POST /sheet", answer(v.readSheet))
	routes.Handle("POST /checks", answer(v.addChecks))
	routes.Handle("DELETE /checks", answer(v.removeChecks))
	stop := tables.follow(ctx)
	err = serve(ctx, options, "review", routes)
	stop()
	if failure := tables.catchUp(context.WithoutCancel(ctx)); failure != nil {
		return nil, fmt.Errorf("the corrections are saved, but the tables or the report lack some; count again: %w", failure)
	}
	return tables.counted, err
}

// InStudy tells whether a counted folder is a camera of a study, whose own report follows only when it is run again.
func InStudy(folder string) bool {
	folder, _ = filepath.Abs(folder)
	_, err := os.Stat(filepath.Join(folder, "..", "..", "results.json"))
	return err == nil && filepath.Base(filepath.Dir(folder)) == "cameras"
}

func (v *reviewing) open(*http.Request) (any, error) {
	book, err := v.survey.Book() // and is not saved
	if err != nil {
		return nil, err
	}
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
		"folder": v.survey.Folder, "in_study": InStudy(v.survey.Folder), "site": result.Site, "bins": result.Bins, "totals": totals,
		"strays": book.Prune(v.fits), "duration_s": run.Duration, "fps": fps, "pixel_aspect": aspect,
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
		"summary": summary, "corrections": len(book.Corrections()), "checks": append([]corrections.Check{}, book.Checks...),
		"current": summary.Revision == book.Revision && failure == nil,
	}
	if failure != nil {
		reply["failure"] = failure.Error()
	}
	return reply, nil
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

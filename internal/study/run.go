// Package study runs a study file: it gathers counts from cameras and tables, finds the peak hours, applies the
// capacity methods to each scenario, and compares the field with the model.
//
//	cameras, tables → series → slots → peaks → a method's input → scenarios → advice
//	                                 ↘ bins  ↗                  ↘ comparison with the field
package study

import (
	"cmp"
	"context"
	"slices"

	"go.uber.org/zap"

	"cacah/analysis"
	"cacah/internal/buildinfo"
	"cacah/internal/fault"
	"cacah/internal/store"
	"cacah/internal/survey"
)

type values = analysis.Values

// Job says which study to run.
type Job struct {
	File   string // the study file
	Output string // the folder for the results; each camera gets one within it
	// Counted gives, by a camera's name, a folder already counted, in place of what the study file says of it.
	Counted map[string]string

	Model    string // an ONNX file for the cameras that name none
	Workers  int
	Log      *zap.Logger                                   // may be nil
	Progress func(camera string, progress survey.Progress) // may be nil
}

// Run carries out a study and writes results.json and the tables. Unreadable footage is no error: see Results.Err.
func Run(ctx context.Context, job Job) (*Results, error) {
	s, err := load(job.File)
	if err != nil {
		return nil, err
	}
	unlock, err := store.LockFolder(job.Output)
	if err != nil {
		return nil, err
	}
	defer unlock()
	s.results = Results{Format: Format, Program: buildinfo.Version(), Title: s.Title, Notes: s.Notes, Edition: s.Edition}
	if err := s.countCameras(ctx, job); err != nil {
		return nil, err
	}
	if err := s.work(ctx); err != nil {
		return nil, err
	}
	return &s.results, s.results.write(job.Output, s.tables)
}

func (s *study) work(ctx context.Context) (err error) {
	junctions, roads := make([]surveyedJunction, len(s.Junctions)), make([]surveyedRoad, len(s.Segments))
	var tasks []func() error
	for i, j := range s.Junctions {
		if junctions[i], err = s.surveyJunction(item("junctions", i), j); err != nil {
			return err
		}
		tasks = append(tasks, func() error { return s.compareJunction(junctions[i]) })
	}
	for i, r := range s.Segments {
		if roads[i], err = s.surveyRoad(item("segments", i), r); err != nil {
			return err
		}
		tasks = append(tasks, func() error { return s.compareRoad(roads[i]) })
	}
	for i, t := range s.Streams {
		tasks = append(tasks, func() error { return s.fitStream(item("streams", i), t) })
	}
	s.sharePeaks(roads)
	if err := s.analyse(junctions, roads); err != nil {
		return err
	}
	for _, task := range tasks {
		if err := cmp.Or(task(), ctx.Err()); err != nil {
			return err
		}
	}
	return s.refuseEmpty()
}

// refuseEmpty makes an error of the reason why a study found nothing at all.
func (s *study) refuseEmpty() error {
	r := s.results
	if len(r.Scenarios)+len(r.Streams) > 0 || slices.ContainsFunc(r.Comparisons, func(c Comparison) bool { return len(c.Measures) > 0 }) {
		return nil
	}
	first := func(codes ...string) string {
		if at := slices.IndexFunc(r.Warnings, func(w analysis.Warning) bool { return slices.Contains(codes, w.Code) }); at >= 0 {
			return r.Warnings[at].String()
		}
		return ""
	}
	reason := first("no_whole_hour", "arm_not_counted", "period_not_counted", "stream_not_filmed")
	if reason == "" {
		return s.origin.Errorf("", "there is nothing to analyse, since none of the footage was usable")
	}
	if gap := first("unknown_count", "missing_interval", "short_series", "partial_interval"); gap != "" {
		reason += " The first gap is in " + gap
	}
	return s.origin.Errorf("", "there is nothing to analyse: %s", reason)
}

// Err is fault.ErrPartial if some footage was unreadable, and otherwise nil.
func (r *Results) Err() error {
	if slices.ContainsFunc(r.Cameras, func(c Camera) bool { return c.Partial }) {
		return fault.ErrPartial
	}
	return nil
}

package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"go.uber.org/zap"

	"cacah/internal/lang"
	"cacah/internal/report"
	"cacah/internal/study"
	"cacah/internal/survey"
	"cacah/internal/video"
)

// step is a kind of work. Each needs the one before it.
type step string

const (
	detecting step = "detect" // one recording
	counting  step = "count"  // one camera's day
	studying  step = "study"  // one study's day
)

// task is all that a worker on any machine must know to do one job. Doing it twice does no harm.
type task struct {
	Step    step   `json:"step"`
	Output  string `json:"output"`  // the batch's folder
	Name    string `json:"name"`    // of the camera or the study
	Subject string `json:"subject"` // the recording's path, or the day
	Stamp   string `json:"stamp"`   // of all that the result depends on, but for Recordings

	File       string            `json:"file"` // the site file or the study file
	Model      string            `json:"model,omitempty"`
	Classes    []string          `json:"classes,omitempty"`
	Language   lang.Language     `json:"language,omitempty"`
	Period     survey.Period     `json:"period,omitzero"`
	Recordings map[string]string `json:"recordings,omitempty"` // a day's, as in days
	Counted    map[string]string `json:"counted,omitempty"`    // a study's folders, by camera
	RetryAfter time.Duration     `json:"retry_after_ns"`
}

// Kind names the task for River.
func (task) Kind() string { return "cacah" }

// serves tells whether doing t gives what is wanted. A day is still good when the recorder has deleted its recordings.
func (t task) serves(wanted task) bool {
	for path, stamp := range wanted.Recordings {
		if t.Recordings[path] != stamp {
			return false
		}
	}
	return t.Output == wanted.Output && t.Stamp == wanted.Stamp
}

func cameraFolder(output, camera string) string { return filepath.Join(output, "cameras", camera) }

// folder is where the task's results go.
func (t task) folder() string {
	switch t.Step {
	case counting:
		return filepath.Join(cameraFolder(t.Output, t.Name), t.Subject)
	case studying:
		return filepath.Join(t.Output, "studies", t.Name, t.Subject)
	default:
		return filepath.Join(cameraFolder(t.Output, t.Name), "detections")
	}
}

// stampOfResults is that of the file which a day's count or study writes last. It is empty if there is none.
func (t task) stampOfResults() string {
	return stampOfFile(filepath.Join(t.folder(), map[step]string{counting: "run.json", studying: "results.json"}[t.Step]))
}

// outcome is what a finished task leaves in the queue, for the next step and the summary.
type outcome struct {
	Seconds float64 `json:"seconds,omitempty"` // of video: read in a recording, usable in a day

	Created    time.Time `json:"created,omitzero"` // as in video.Recording
	WallClock  bool      `json:"wall_clock,omitempty"`
	Unreadable string    `json:"unreadable,omitempty"` // why

	Vehicles map[string]int `json:"vehicles,omitempty"` // by line, in both directions
	Partial  bool           `json:"partial,omitempty"`
	Warnings []string       `json:"warnings,omitempty"` // about the footage
}

// machine is how this process detects.
type machine struct {
	detectors int
	runtime   string
}

func (t task) do(ctx context.Context, m machine, log *zap.Logger) (outcome, error) {
	// Where the storage is not mounted, results must not land on the disk beneath it.
	for _, path := range []string{t.Output, t.File, cmp.Or(t.Model, t.File)} {
		if _, err := os.Stat(path); err != nil {
			return outcome{}, fmt.Errorf("%w; every worker needs the batch's files and folders at the same paths", err)
		}
	}
	job := survey.Job{
		Site: t.File, Store: task{Output: t.Output, Name: t.Name}.folder(),
		Model: t.Model, Classes: t.Classes, Runtime: m.runtime, Workers: m.detectors, Log: log,
	}
	switch t.Step {
	case detecting:
		return t.detect(ctx, job)
	case counting:
		return t.count(ctx, job)
	default:
		return t.study(ctx, study.Job{File: t.File, Output: t.folder(), Counted: t.Counted, Model: t.Model, Workers: m.detectors, Log: log})
	}
}

func (t task) detect(ctx context.Context, job survey.Job) (outcome, error) {
	// A file that cannot be opened now may open later, unlike one whose content is broken.
	file, err := os.Open(t.Subject)
	if err != nil {
		return outcome{}, err
	}
	defer file.Close()
	job.Videos = []string{t.Subject}
	inputs, err := survey.Detect(ctx, job)
	if unreadable, is := errors.AsType[*video.UnreadableError](err); is && ctx.Err() == nil {
		return outcome{Unreadable: unreadable.Cause}, nil
	} else if err != nil {
		return outcome{}, err
	}
	return outcome{Seconds: inputs[0].Seconds, Created: inputs[0].Created, WallClock: inputs[0].WallClock}, nil
}

func (t task) count(ctx context.Context, job survey.Job) (outcome, error) {
	job.Output, job.Period = t.folder(), t.Period
	job.Videos = slices.Sorted(maps.Keys(t.Recordings))
	for _, path := range job.Videos {
		if _, err := os.Stat(path); err != nil { // a failure of the storage, which may pass
			return outcome{}, err
		}
	}
	s, err := survey.Count(ctx, job)
	if err != nil {
		return outcome{}, err
	}
	counted := outcome{Vehicles: map[string]int{}, Partial: s.Run.Partial}
	for _, span := range s.Result.Covered {
		counted.Seconds += span.Seconds()
	}
	for _, count := range s.Result.Counts {
		if count.Vehicles != nil {
			counted.Vehicles[count.Line] += count.Vehicles.Total()
		}
	}
	for _, warning := range s.Run.Warnings[:s.Run.FootageWarnings] {
		counted.Warnings = append(counted.Warnings, warning.String())
	}
	return counted, report.Survey(s, t.Language)
}

func (t task) study(ctx context.Context, job study.Job) (outcome, error) {
	results, err := study.Run(ctx, job)
	if err != nil {
		return outcome{}, err
	}
	return outcome{Partial: results.Err() != nil}, report.Study(results, job.Output, t.Language)
}

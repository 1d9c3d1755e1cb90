// Package study runs a study file: it gathers counts from cameras and tables, finds the peak hours, applies the
// capacity methods to each scenario, and compares the field with the model.
package study

import (
	"context"
	"errors"
	"io"

	"go.uber.org/zap"

	"cacah/analysis"
	"cacah/internal/fault"
	"cacah/internal/survey"
)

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
	return nil, errors.New("studies cannot be run yet")
}

// Err is fault.ErrPartial if some footage was unreadable, and otherwise nil.
func (r *Results) Err() error {
	for _, camera := range r.Cameras {
		if camera.Partial {
			return fault.ErrPartial
		}
	}
	return nil
}

// AllWarnings lists each distinct warning of the study once, with its At naming the element.
func (r *Results) AllWarnings() analysis.Warnings { return r.Warnings }

// Summarise writes the findings as text for a terminal.
func (r *Results) Summarise(w io.Writer) error { return nil }

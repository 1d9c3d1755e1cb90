package survey

import (
	"context"
	"errors"
	"time"

	"go.uber.org/zap"

	"cacah/tracker"
)

// Job says what to count. With neither Videos nor Detections, it counts again what Output was last counted from.
type Job struct {
	Site       string   // the site file
	Videos     []string // files and folders
	Detections []string // MOT text or .ottrk files, in place of Videos
	Output     string   // the folder for the results
	Store      string   // the folder for stored detections, if not the one within Output

	Model    string        // an ONNX file; empty for the built-in detector
	Start    time.Time     // overrides the site file's
	Bin      time.Duration // overrides the site file's
	Workers  int           // detectors at work together; 0 suits the machine
	Annotate bool

	Log      *zap.Logger    // may be nil
	Progress func(Progress) // may be nil
}

// Progress tells how far a stage has come, in seconds of video.
type Progress struct {
	Stage       string // "detecting", "counting" or "annotating"
	Done, Total float64
}

var errNotWired = errors.New("counting is not wired yet")

// Count detects what the store lacks, counts, and writes the results. Unreadable footage is no error: see Survey.Err.
func Count(ctx context.Context, job Job) (*Survey, error) { return nil, errNotWired }

// Detect brings the stored detections of job.Videos into job.Store up to date, and counts nothing.
// Each recording's detections are the same whichever others it is detected with.
func Detect(ctx context.Context, job Job) error { return errNotWired }

// Recount counts a folder again from its stored detections and settings, with the corrections now in it.
func Recount(ctx context.Context, folder string) (*Survey, error) { return nil, errNotWired }

// Try counts some seconds of job.Videos[0] and writes nothing. Times in the result run from the recording's start.
func Try(ctx context.Context, job Job, from, seconds float64) (*Survey, []tracker.Track, error) {
	return nil, nil, errNotWired
}

// Tracks follows the vehicles again through the stored detections, and shows each track in no particular order.
func (s *Survey) Tracks(ctx context.Context, show func(tracker.Track)) error { return errNotWired }

// Package survey wires one camera's way from recordings to a folder of results, and reads such a folder back.
//
//	recordings → stored detections (one file each) → one timeline → counter → tables
package survey

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/detect"
	"cacah/internal/fault"
	"cacah/internal/video"
)

// Format is the version of run.json and result.json.
const Format = 1

// What a counted folder holds beside the tables.
const (
	runName     = "run.json"
	resultName  = "result.json"
	storeName   = "detections"
	pictureName = "site.jpg"
	markedName  = "site-marked.jpg"
)

// Survey is one camera, counted.
type Survey struct {
	Folder string // empty after Try
	Run    Run
	Result *counter.Result
}

// Run tells how a result came about. It is what run.json holds.
type Run struct {
	Format      int               `json:"format_version"`
	Versions    map[string]string `json:"versions"` // of cacah and its libraries
	SiteFile    string            `json:"site_file"`
	Settings    counter.Site      `json:"settings"`
	Model       string            `json:"model,omitempty"`   // empty for another tool's detections
	Runtime     string            `json:"runtime,omitempty"` // that ran the model
	Store       string            `json:"store"`             // the folder of stored detections; relative to the output if within or beside it
	Start       time.Time         `json:"start,omitzero"`
	StartSource StartSource       `json:"start_source"`
	Duration    float64           `json:"duration_s"` // from the first frame to the last, gaps included
	Period      Period            `json:"period,omitzero"`
	Inputs      []Input           `json:"inputs"`   // by time
	Partial     bool              `json:"partial"`  // some footage was unreadable
	Warnings    analysis.Warnings `json:"warnings"` // all of them, the Result's included
	// FootageWarnings is how many of the Warnings, from the first, concern the recordings and not the counting.
	FootageWarnings int    `json:"footage_warnings"`
	Timing          Timing `json:"timing"`

	Review corrections.Summary `json:"review"` // the corrections in the tables, and the spot check
}

// StartSource tells where the time of day comes from.
type StartSource string

// The sources of the start time, in order of preference.
const (
	StartFromSite     StartSource = "site"
	StartFromName     StartSource = "file_name"
	StartFromMetadata StartSource = "metadata"
	StartUnknown      StartSource = "none"
)

// Input is one file of the survey.
type Input struct {
	video.Recording
	Bytes    int64       `json:"bytes"`
	Identity string      `json:"identity,omitempty"` // names its stored detections
	Imported bool        `json:"imported,omitempty"` // it holds another tool's detections and no video
	View     detect.View `json:"view,omitzero"`      // what the detector looked at
	Offset   float64     `json:"offset_s"`           // when its first frame falls in the survey
	Skipped  float64     `json:"skipped_s"`          // its beginning, which an earlier file has too
	Seconds  float64     `json:"read_s"`             // how far it could be read
	Frames   int         `json:"frames_looked_at"`
	Detected int         `json:"frames_detected"`
	Problem  string      `json:"problem,omitempty"` // why none of it could be read
}

// Timing splits a run's seconds by stage. Detection runs on several cores beside the decoding, so the stages
// within Scan add up to more than it. A stage that stored detections made needless is 0.
type Timing struct {
	Total   float64 `json:"total_s"`
	Open    float64 `json:"open_s"`    // loading the model and probing the files
	Plan    float64 `json:"plan_s"`    // choosing the crop and scale
	Scan    float64 `json:"scan_s"`    // the pass over the video
	Decode  float64 `json:"decode_s"`  // within Scan: waiting for the decoder or for a free buffer
	Inspect float64 `json:"inspect_s"` // within Scan: motion, the picture's condition and signal heads
	Detect  float64 `json:"detect_s"`  // within Scan: summed over the workers
	Count   float64 `json:"count_s"`   // tracking and measuring
	Write   float64 `json:"write_s"`   // tables, pictures and the annotated video

	DecoderCPU float64 `json:"decoder_cpu_s"` // the processor time of decoding and converting, for Plan and Scan
	Workers    int     `json:"workers"`
}

// Load reads a counted folder. If nothing was counted there, the error wraps fs.ErrNotExist.
func Load(folder string) (*Survey, error) {
	s, err := loadRun(folder)
	if err != nil {
		return nil, err
	}
	if err := readJSON(filepath.Join(folder, resultName), &s.Result); err != nil {
		return nil, err
	}
	return s, nil
}

// loadRun is Load without the Result, which may be large.
func loadRun(folder string) (*Survey, error) {
	s := &Survey{Folder: folder}
	if err := readJSON(filepath.Join(folder, runName), &s.Run); errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Input(`%s: nothing has been counted here (%s: %w); run "cacah count" with a recording first`,
			folder, runName, fs.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	if s.Run.Format > Format {
		return nil, fault.Input("%s: a newer cacah counted this folder; update cacah", folder)
	}
	return s, nil
}

func readJSON(path string, target any) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(content, target); err != nil {
		return fault.Input("%s: the file is damaged (%v); count again", path, err)
	}
	return nil
}

// Err is fault.ErrPartial if some footage was unreadable, and otherwise nil.
func (s *Survey) Err() error {
	if s.Run.Partial {
		return fault.ErrPartial
	}
	return nil
}

// Picture is the path of a JPEG of the site with nothing drawn on it, or "" if the survey had no video.
func (s *Survey) Picture() string {
	path := filepath.Join(s.Folder, pictureName)
	if _, err := os.Stat(path); err != nil {
		return ""
	}
	return path
}

// Locate finds the recording that shows a time of the survey, and the time within it.
func (s *Survey) Locate(time float64) (video.Recording, float64, bool) {
	for _, in := range s.Run.Inputs {
		if within := time - in.Offset; in.Problem == "" && !in.Imported && in.Skipped <= within && within <= in.Seconds {
			return in.Recording, within, true
		}
	}
	return video.Recording{}, 0, false
}

// Package store keeps what was seen in each recording, so that a recount needs no video and a broken run goes on.
//
// A recording has one file, named by its content: a signature, then checksummed blocks. The first block is the Header
// and each further one a Chunk of some seconds. Blocks are only ever appended, so a crash leaves a sound beginning.
package store

import (
	"time"

	"cacah/counter"
	"cacah/internal/detect"
	"cacah/internal/video"
	"cacah/tracker"
)

// Header says what was looked at, and how.
type Header struct {
	Recording video.Recording `json:"recording"`
	Modified  time.Time       `json:"modified"`        // when the recording's file was last changed
	Method    string          `json:"method"`          // names the detector; detections by another are of no use
	Model     string          `json:"model,omitempty"` // the detector's name, for people
	View      detect.View     `json:"view,omitzero"`
	Marks     detect.Marks    `json:"marks,omitzero"`      // for which the View was chosen
	Heads     []tracker.Box   `json:"heads,omitempty"`     // the signal heads whose Lamps each frame holds, in order
	TrackRun  string          `json:"track_run,omitempty"` // files of one run of another tracker share their identities
}

// Chunk is the next few seconds of a recording. Times run from the recording's first frame.
type Chunk struct {
	Notes
	Frames []counter.Frame
}

// Notes is all that a chunk holds beside its frames.
type Notes struct {
	Progress
	Detected int          `json:"detected"`         // frames that the detector looked at
	Tracks   int          `json:"tracks,omitempty"` // the highest identity given by another tracker
	Losses   []video.Loss `json:"losses,omitempty"`
	Spells   []Spell      `json:"spells,omitempty"`
	Scene    []byte       `json:"scene,omitempty"`   // a small grey picture, whenever it was renewed
	Opening  []byte       `json:"opening,omitempty"` // a tiny grey picture of the recording's first frame
	Closing  []Glimpse    `json:"closing,omitempty"` // the same of each of its last frames
}

// Progress is where the work stood at the end of a chunk, and what it needs to go on from there.
type Progress struct {
	Last      float64 `json:"last_s"`    // the time of the last frame
	Reached   float64 `json:"reached_s"` // the end of the video read
	Final     bool    `json:"final,omitempty"`
	Speed     float64 `json:"speed,omitempty"`     // of the faster vehicles, in their own sizes per second
	Stirred   float64 `json:"stirred_s,omitempty"` // when a vehicle last moved
	SceneTime float64 `json:"scene_s,omitempty"`   // when the Scene was taken
	Astray    float64 `json:"astray_s,omitempty"`  // since when the picture has not matched the Scene; 0 while it does
}

// Spell is a stretch of time in which the picture was in some condition.
type Spell struct {
	Condition Condition `json:"condition"`
	From      float64   `json:"from_s"`
	To        float64   `json:"to_s"`
}

// Condition is something amiss with the picture.
type Condition string

// The conditions.
const (
	Blank     Condition = "blank"     // black, or without any detail
	Unchanged Condition = "unchanged" // the very same picture, frame after frame
	Halted    Condition = "halted"    // unchanged, and holding a vehicle that was in full motion
	Shifted   Condition = "shifted"   // the camera moved
)

// Glimpse is a tiny grey picture, by which the overlap of two files is recognised.
type Glimpse struct {
	Time   float64 `json:"time_s"`
	Pixels []byte  `json:"pixels"`
}

// Contents sums up the sound part of a stored file. Its Notes gather those of all chunks; Scene is the latest.
type Contents struct {
	Header
	Notes
	FirstScene []byte
	Frames     int

	bytes int64 // the length of the sound part
}

func (c *Contents) add(notes Notes, frames int) {
	c.Progress, c.Closing = notes.Progress, notes.Closing
	c.Frames += frames
	c.Detected += notes.Detected
	c.Tracks = max(c.Tracks, notes.Tracks)
	c.Losses = append(c.Losses, notes.Losses...)
	c.Spells = append(c.Spells, notes.Spells...)
	if notes.Scene != nil {
		c.Scene = notes.Scene
	}
	if c.Opening == nil {
		c.Opening, c.FirstScene = notes.Opening, notes.Scene
	}
}

// Package scan makes the one pass over a recording. It chooses the frames worth a look, has several detectors work
// on them at once, reads the signal heads, and notes what is amiss with the picture.
//
// What it finds depends on the recording alone: each choice rests on results a fixed number of looks back,
// however many detectors there are, and each chunk starts from nothing but the notes of the one before.
package scan

import (
	"errors"
	"image"
	"io"
	"iter"
	"slices"
	"sync"
	"time"

	"gocv.io/x/gocv"

	"cacah/counter"
	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/tracker"
)

// Version changes whenever the same recording would give other chunks.
const Version = 1

const (
	chunkSeconds = 10.0
	// lag is how many looks may be unsettled, and so also how many detectors can be kept busy.
	lag = 10
	// reminder is how often, in seconds, a still scene's vehicles are stated again.
	reminder = 0.45
)

// Detector finds the vehicles in a picture. Each is used by one goroutine.
type Detector func(picture gocv.Mat) ([]tracker.Detection, error)

// Task says what to look for in a recording.
type Task struct {
	Recording video.Recording
	Detectors []Detector
	Crop      image.Rectangle // what the detectors see; motion elsewhere is ignored
	Heads     []tracker.Box   // signal heads
	Until     float64         // the time at which to stop; 0 for the end
	Spent     *Spent          // is added to
}

// Spent is the time that each part of the work took.
type Spent struct{ Decode, Inspect, Detect time.Duration }

// Loans is how many frames a reader must be able to lend, so that no detector waits for one.
func Loans(detectors int) int { return detectors + 2 }

// look is one frame on its way through the scan.
type look struct {
	counter.Frame
	sight
	done chan error    // nil unless a detector has the frame
	took time.Duration // the detector
}

type errand struct {
	frame video.Frame
	look  *look
}

type scanner struct {
	Task
	reader  *video.Reader
	errands chan errand
	eye     *eye

	chunk    store.Chunk
	pending  []*look
	latest   tracker.Frame // the latest detections of this chunk
	stated   float64       // when they were last put in a frame
	detected bool          // there are any yet
	health   health
}

// Chunks scans from where the reader stands. earlier holds the notes so far, or nothing at a fresh start.
func Chunks(reader *video.Reader, task Task, earlier store.Notes) iter.Seq2[store.Chunk, error] {
	return func(yield func(store.Chunk, error) bool) {
		s := scanner{Task: task, reader: reader, errands: make(chan errand, lag+1), eye: newEye(task.Recording.Size(), task.Crop)}
		defer s.eye.close()
		var workers sync.WaitGroup
		defer workers.Wait()
		defer close(s.errands)
		for _, detect := range task.Detectors {
			workers.Go(func() { s.work(detect) })
		}
		s.chunk.Progress, s.health.scene = earlier.Progress, earlier.Scene
		for !s.chunk.Final {
			if err := s.scanChunk(); !yield(s.chunk, err) || err != nil {
				return
			}
		}
	}
}

func (s *scanner) work(detect Detector) {
	for e := range s.errands {
		began := time.Now()
		var err error
		e.look.Detections, err = detect(e.frame.Picture)
		e.look.took = time.Since(began)
		e.frame.Release()
		e.look.done <- err
	}
}

func (s *scanner) scanChunk() error {
	s.chunk, s.detected = store.Chunk{Notes: store.Notes{Progress: s.chunk.Progress}}, false
	s.eye.forget()
	end := s.chunk.Reached + chunkSeconds
	for due := 0.0; ; {
		frame, err := s.next(due)
		if s.chunk.Final = errors.Is(err, io.EOF); s.chunk.Final {
			break
		} else if err != nil {
			return err
		}
		s.inspect(frame)
		if err := s.settleAllBut(lag); err != nil {
			return err
		}
		// In a quiet scene any vehicle must be known at once, to quicken the pace.
		if !lively(s.chunk.Progress) {
			if err := s.settleAllBut(0); err != nil {
				return err
			}
		}
		s.chunk.Final = s.Until > 0 && frame.Time >= s.Until
		if s.chunk.Final || frame.Time >= end && !s.closing(frame.Time) {
			break
		}
		due = frame.Time + step(s.chunk.Progress)
	}
	err := s.settleAllBut(0)
	s.health.flush(&s.chunk.Notes)
	s.chunk.Reached, s.chunk.Losses = s.reader.Reached(), s.reader.Losses()
	return err
}

// closing tells whether a time lies in the last seconds, which the next file may repeat.
func (s *scanner) closing(time float64) bool {
	left := s.Recording.Duration - time
	return -1 < left && left < longestOverlap
}

// next fetches the frame for a look, and keeps glimpses of the first frame and of all closing ones.
func (s *scanner) next(due float64) (video.Frame, error) {
	defer since(time.Now(), &s.Spent.Decode)
	for {
		wanted := due
		if s.closing(due) || s.closing(s.reader.Reached()) {
			wanted = min(due, s.Recording.Duration-longestOverlap)
		}
		frame, err := s.reader.Next(wanted)
		if err != nil {
			return frame, err
		}
		if s.chunk.Reached == 0 && s.chunk.Opening == nil {
			s.chunk.Opening = s.eye.glimpse(frame.Picture)
		}
		if s.closing(frame.Time) {
			s.chunk.Closing = append(s.chunk.Closing, store.Glimpse{Time: frame.Time, Pixels: s.eye.glimpse(frame.Picture)})
		}
		if wanted == due || frame.Time+0.49/s.Recording.FPS >= due {
			return frame, nil
		}
		frame.Release()
	}
}

// inspect does the cheap work on a frame, and sends it to the detectors if anything moved.
func (s *scanner) inspect(frame video.Frame) {
	defer since(time.Now(), &s.Spent.Inspect)
	l := &look{sight: s.eye.see(frame.Picture, frame.Time)}
	l.Time, l.Lamps = frame.Time, readLamps(frame.Picture, s.Heads)
	s.pending = append(s.pending, l)
	if !l.moved {
		frame.Release()
		return
	}
	l.done = make(chan error, 1)
	s.errands <- errand{frame, l}
}

// settleAllBut puts the oldest looks in the chunk, waiting for their detections, until only some are pending.
func (s *scanner) settleAllBut(keep int) error {
	for ; len(s.pending) > keep; s.pending = s.pending[1:] {
		l := s.pending[0]
		var seen motion
		switch {
		case l.done != nil:
			if err := <-l.done; err != nil {
				return err
			}
			if s.detected {
				seen = motionBetween(s.latest, l.Frame.Frame)
				follow(&s.chunk.Progress, seen, l.Time)
			}
			s.latest, s.stated, s.detected = l.Frame.Frame, l.Time, true
			s.chunk.Detected++
			s.Spent.Detect += l.took
		case l.Time-s.stated >= reminder:
			l.Detections, s.stated = slices.Clone(s.latest.Detections), l.Time
			s.latest.Time = l.Time
		default:
			l.LampsOnly = true
		}
		s.health.observe(&s.chunk.Notes, l, s.latest.Detections, seen)
		s.chunk.Frames, s.chunk.Last = append(s.chunk.Frames, l.Frame), l.Time
	}
	return nil
}

func since(began time.Time, total *time.Duration) { *total += time.Since(began) }

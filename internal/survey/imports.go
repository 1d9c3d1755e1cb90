package survey

import (
	"iter"
	"path/filepath"
	"strings"

	"cacah/counter"
	"cacah/internal/exchange"
	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/tracker"
)

// Other tools' detections go into the store like cacah's own, so that all later steps are the same.
const (
	importMethod = "imported/1"
	importChunk  = 500 // frames
)

func isOTTRK(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ottrk") }

// foreign is another tool's file, opened.
type foreign struct {
	header store.Header
	frames iter.Seq2[tracker.Frame, error]
}

func (w *work) openForeign(path string) (foreign, error) {
	header := store.Header{Method: importMethod, Recording: video.Recording{Path: path, PixelAspect: 1}}
	if !isOTTRK(path) {
		header.Recording.Container, header.Recording.FPS, header.Recording.Untimed = "mot", w.site.FPS, true
		return foreign{header, exchange.ReadMOT(path, w.site.FPS)}, nil
	}
	file, err := exchange.ReadOTTRK(path)
	if err != nil {
		return foreign{}, err
	}
	r := &header.Recording
	r.Container, r.Width, r.Height, r.FPS = "ottrk", file.Width, file.Height, file.FPS
	r.Created, r.WallClock, header.TrackRun = file.Start, true, file.Run
	return foreign{header, func(yield func(tracker.Frame, error) bool) {
		for _, frame := range file.Frames {
			if !yield(frame, nil) {
				return
			}
		}
	}}, nil
}

func (w *work) probeImport(path string) (video.Recording, error) {
	file, err := w.openForeign(path)
	return file.header.Recording, err
}

func (w *work) importFile(src *source) error {
	file, err := w.openForeign(src.Path)
	if err != nil {
		return err
	}
	return src.file.Replace(file.header, func(yield func(store.Chunk, error) bool) {
		var chunk store.Chunk
		for frame, err := range file.frames {
			if err == nil {
				err = w.ctx.Err()
			}
			if err != nil {
				yield(chunk, err)
				return
			}
			if len(chunk.Frames) == importChunk {
				if !yield(chunk, nil) {
					return
				}
				chunk = store.Chunk{Notes: store.Notes{Progress: chunk.Progress}}
			}
			chunk.Frames = append(chunk.Frames, counter.Frame{Frame: frame})
			chunk.Detected++
			// The last frame is taken to last as long as the one before it.
			chunk.Last, chunk.Reached = frame.Time, frame.Time+max(min(frame.Time-chunk.Last, 1), 1/max(src.FPS, 1))
			for _, detection := range frame.Detections {
				chunk.Tracks = max(chunk.Tracks, detection.Track)
			}
		}
		chunk.Final = true
		yield(chunk, nil)
	})
}

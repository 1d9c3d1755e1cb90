package survey

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"go.uber.org/zap"

	"cacah/internal/fault"
	"cacah/internal/overlay"
	"cacah/internal/scan"
	"cacah/internal/store"
	"cacah/internal/video"
)

// update makes the store hold all that the site needs of each source.
func (w *work) update(sources []*source) error {
	stale := slices.DeleteFunc(readable(sources), w.upToDate)
	progress := Progress{Stage: "detecting"}
	for _, src := range stale {
		progress.Total += src.Duration
	}
	for _, src := range stale {
		err := w.updateOne(src, func(seconds float64) {
			w.Progress(Progress{progress.Stage, progress.Done + min(seconds, src.Duration), progress.Total})
		})
		if err := src.fail(err); err != nil {
			return err
		}
		progress.Done += src.Duration
	}
	return anyReadable(sources)
}

func (w *work) upToDate(src *source) bool {
	return src.stored.Final && (src.Imported || w.reusable(src) && !src.headsMoved())
}

// reusable tells whether the stored detections, finished or not, serve this model and these marks.
func (w *work) reusable(src *source) bool {
	stored, marks := src.stored, src.marksOn(src.Size())
	// A new copy of a damaged file may be sound in places that its identity does not sample.
	recopied := !src.modified.IsZero() && !src.modified.Equal(stored.Modified) &&
		slices.ContainsFunc(stored.Losses, func(loss video.Loss) bool { return loss.Damaged })
	return stored.Method != "" && !recopied && stored.Recording.FPS == src.FPS &&
		(stored.Final && w.model == nil || w.model != nil && stored.Method == w.model.method()) &&
		(reflect.DeepEqual(stored.Marks, marks) || stored.View.Covers(marks))
}

func (s *source) headsMoved() bool {
	return s.heads() != nil && !slices.Equal(s.heads(), s.stored.Heads)
}

func (w *work) updateOne(src *source, progress func(seconds float64)) error {
	if src.modified.IsZero() {
		return fault.Input("%s: the file is gone, and its stored detections do not serve these marks; name the recordings", src.Path)
	}
	unlock, err := src.file.Lock()
	if err != nil {
		return err
	}
	defer unlock()
	if src.Imported {
		return errors.Join(w.importFile(src), src.reload())
	}
	// Another file of the same content, or another run, may have done the work meanwhile.
	if err := src.reload(); err != nil || w.upToDate(src) {
		return err
	}
	if err := w.openModelFor(src); err != nil {
		return err
	}
	reader, err := video.Open(w.ctx, src.Recording, scan.Loans(w.Workers))
	if err != nil {
		return err
	}
	defer func() {
		reader.Close()
		w.timing.DecoderCPU += reader.Spent().Seconds()
	}()
	if !w.reusable(src) {
		err = w.startOver(src, reader)
	} else if src.headsMoved() {
		err = w.relight(src, reader, progress)
	}
	if err == nil && !src.stored.Final {
		err = w.scan(src, reader, progress)
	}
	if err == nil && src.portrayed {
		src.snapshot, _ = overlay.Snapshot(reader, src.showing(), src.marks.Picture) // tried again when it is needed
	}
	return err
}

// openModelFor loads the model late, for a recount that turns out to need it. It will not swap models unasked.
func (w *work) openModelFor(src *source) error {
	if w.model != nil || w.reusable(src) {
		return nil
	}
	if err := w.openModel(); err != nil {
		return err
	}
	if src.stored.Model != "" && src.stored.Model != w.model.name {
		return fault.Input("%s must be detected again; name the recordings and the model, which was %s", src.Path, src.stored.Model)
	}
	return nil
}

// startOver chooses the view and leaves a stored file without chunks.
func (w *work) startOver(src *source, reader *video.Reader) error {
	defer timed(time.Now(), &w.timing.Plan)
	if src.stored.Method != "" {
		w.Log.Info("detecting again, since the model or the file changed or the marks left the area that was looked at",
			zap.String("file", filepath.Base(src.Path)))
	}
	view, err := w.model.planView(reader, src)
	if err != nil {
		return err
	}
	w.Log.Debug("chose the view", zap.String("file", filepath.Base(src.Path)), zap.Stringer("area", view.Area), zap.Stringer("size", view.Size))
	err = src.file.Replace(store.Header{
		Recording: src.Recording, Modified: src.modified, Method: w.model.method(), Model: w.model.name,
		View: view, Marks: src.marksOn(src.Size()), Heads: src.heads(),
	}, nil)
	if err != nil {
		return err
	}
	return src.reload()
}

func (w *work) relight(src *source, reader *video.Reader, progress func(float64)) error {
	defer timed(time.Now(), &w.timing.Scan)
	w.Log.Info("reading the signal heads", zap.String("file", filepath.Base(src.Path)))
	header := src.stored.Header
	header.Heads = src.heads()
	if err := src.file.Replace(header, reporting(scan.Relight(reader, header.Heads, src.file.Chunks()), progress)); err != nil {
		return err
	}
	return src.reload()
}

// scan detects from where the stored chunks end.
func (w *work) scan(src *source, reader *video.Reader, progress func(float64)) error {
	defer timed(time.Now(), &w.timing.Scan)
	after := -1.0
	if src.stored.Frames > 0 {
		after = src.stored.Last
		w.Log.Info(fmt.Sprintf("going on from %s", elapsed(after)), zap.String("file", filepath.Base(src.Path)))
	}
	progress(src.stored.Reached)
	if err := reader.Resume(after); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	task, done := w.task(src, src.stored.View)
	defer done()
	chunks := src.unlessRemoved(scan.Chunks(reader, task, src.stored.Notes))
	if err := src.file.Append(&src.stored, reporting(chunks, progress)); err != nil {
		return err
	}
	return src.reload()
}

// unlessRemoved keeps a card that was pulled out from being stored as a recording that ends early.
func (s *source) unlessRemoved(chunks iter.Seq2[store.Chunk, error]) iter.Seq2[store.Chunk, error] {
	return func(yield func(store.Chunk, error) bool) {
		for chunk, err := range chunks {
			if chunk.Final && err == nil {
				if _, err = os.Stat(s.Path); err != nil {
					err = fmt.Errorf("a recording went missing while it was read (%w); put it back and run the same command again", err)
				}
			}
			if !yield(chunk, err) {
				return
			}
		}
	}
}

func reporting(chunks iter.Seq2[store.Chunk, error], progress func(float64)) iter.Seq2[store.Chunk, error] {
	return func(yield func(store.Chunk, error) bool) {
		for chunk, err := range chunks {
			if !yield(chunk, err) {
				return
			}
			progress(chunk.Reached)
		}
	}
}

package survey

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"go.uber.org/zap"

	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/overlay"
	"cacah/internal/video"
	"cacah/tracker"
)

// pendingName is the folder in which new results wait until all are written, so that a full disk spoils none of the old.
const pendingName = ".pending"

func (w *work) write(s *Survey, first *source, tracks []tracker.Track) error {
	began := time.Now()
	pending := filepath.Join(s.Folder, pendingName)
	if err := os.RemoveAll(pending); err != nil {
		return err
	}
	defer os.RemoveAll(pending)
	err := writeTables(pending, s)
	if err == nil {
		err = writeResult(filepath.Join(pending, resultName), s.Result)
	}
	if err == nil {
		err = w.writePictures(pending, s, first)
	}
	if err == nil && w.Annotate {
		err = w.annotate(filepath.Join(pending, video.AnnotatedName), s, tracks)
	}
	if err == nil {
		timed(began, &w.timing.Write)
		s.Run.Timing = w.finalTiming()
		err = writeRun(filepath.Join(pending, runName), s.Run)
	}
	if err != nil {
		return fmt.Errorf("%w; any earlier results in %s are unchanged", err, s.Folder)
	}
	return publish(pending, s.Folder)
}

// publish moves the new files in, run.json last, and removes those of an earlier count that this one lacks.
func publish(pending, folder string) error {
	names := []string{resultName, pictureName, markedName, video.AnnotatedName}
	for _, table := range allTables {
		names = append(names, table.name)
	}
	for _, name := range append(names, runName) {
		err := os.Rename(filepath.Join(pending, name), filepath.Join(folder, name))
		if errors.Is(err, fs.ErrNotExist) && name != video.AnnotatedName { // which took long to make
			err = os.Remove(filepath.Join(folder, name))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s cannot be replaced; if another program has it open, close it and count again: %w", name, err)
		}
	}
	return nil
}

func writeRun(path string, run Run) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(run)
	})
}

// writeResult encodes the crossings one by one. They are most of a long survey, and an encoder keeps
// all that it is given in memory.
func writeResult(path string, result *counter.Result) error {
	rest, err := json.Marshal(struct {
		*counter.Result
		Crossings any `json:"crossings,omitempty"`
	}{Result: result})
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		// The writer is buffered, and keeps its first error for the last write.
		encoder := json.NewEncoder(w)
		fmt.Fprintln(w, `{"crossings":[`)
		for i := range result.Crossings {
			if i > 0 {
				fmt.Fprint(w, ",")
			}
			if err := encoder.Encode(&result.Crossings[i]); err != nil {
				return err
			}
		}
		fmt.Fprint(w, "],")
		_, err := w.Write(rest[len("{"):])
		return err
	})
}

func (w *work) finalTiming() Timing {
	t := w.timing
	t.Total, t.Workers = time.Since(w.began).Seconds(), w.Workers
	t.Decode, t.Inspect, t.Detect = w.spent.Decode.Seconds(), w.spent.Inspect.Seconds(), w.spent.Detect.Seconds()
	for _, stage := range []*float64{&t.Total, &t.Open, &t.Plan, &t.Scan, &t.Decode, &t.Inspect, &t.Detect, &t.Count, &t.Write, &t.DecoderCPU} {
		*stage = math.Round(*stage*1000) / 1000
	}
	return t
}

// writePictures saves a frame of the site, plain and with the marks and a sample of tracks on it.
func (w *work) writePictures(folder string, s *Survey, first *source) error {
	plain, err := w.sitePicture(s, first)
	if err != nil && w.ctx.Err() == nil {
		w.Log.Warn("no picture of the site could be taken", zap.Error(err))
	}
	if plain == nil {
		return w.ctx.Err()
	}
	if err := atomicfile.WriteBytes(filepath.Join(folder, pictureName), plain); err != nil {
		return err
	}
	marked, err := overlay.MarkSite(plain, s.Result)
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(folder, markedName), marked)
}

// sitePicture is a JPEG from early in the first recording, or nil if there is none. A recount keeps the one it has.
func (w *work) sitePicture(s *Survey, first *source) ([]byte, error) {
	if first.snapshot != nil || first.Imported {
		return first.snapshot, nil
	}
	if earlier, err := loadRun(s.Folder); err == nil && earlier.Run.Settings.Picture == s.Run.Settings.Picture &&
		slices.ContainsFunc(earlier.Run.Inputs, func(in Input) bool { return in.Identity == first.Identity }) {
		if kept, err := os.ReadFile(s.Picture()); err == nil && overlay.IsPicture(kept) {
			return kept, nil
		}
	}
	reader, err := video.Open(w.ctx, first.Recording, 1)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return overlay.Snapshot(reader, first.showing(), s.Run.Settings.Picture)
}

// showing is an early time at which the source shows the road.
func (s *source) showing() float64 {
	if spans := s.usable(); len(spans) > 0 {
		return spans[0].Start + min(0.5, spans[0].Seconds()/2)
	}
	return 0
}

func (w *work) annotate(path string, s *Survey, tracks []tracker.Track) error {
	film := overlay.Film{Result: s.Result, Tracks: tracks, Progress: func(time float64) {
		w.Progress(Progress{"annotating", time, s.Run.Duration})
	}}
	for _, in := range s.Run.Inputs {
		if in.Problem == "" && !in.Imported {
			film.Parts = append(film.Parts, overlay.Part{Recording: in.Recording, Offset: in.Offset, Skipped: in.Skipped})
		}
	}
	return film.Write(w.ctx, path)
}

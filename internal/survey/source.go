package survey

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	"go.uber.org/zap"

	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/store"
	"cacah/internal/video"
)

// source is one input file and what the store holds of it.
type source struct {
	Input
	modified time.Time // zero if the file is gone, and only its detections remain
	file     store.File
	stored   store.Contents // zero if nothing is stored
	marks    counter.Site   // the site as it lies in this file's pictures
	failure  error          // behind Problem

	portrayed bool   // it is to give the picture of the site
	snapshot  []byte // that picture, if the decoder was running anyway
}

// fail sets the source aside if err says that its file is unreadable, and returns any other error.
func (s *source) fail(err error) error {
	var unreadable *video.UnreadableError
	if !errors.As(err, &unreadable) {
		return err
	}
	s.Problem, s.failure = unreadable.Cause, err
	return nil
}

// reload reads what the store holds.
func (s *source) reload() error {
	contents, err := s.file.Contents()
	if s.stored = (store.Contents{}); contents != nil {
		s.stored = *contents
		s.View, s.Seconds, s.Frames, s.Detected = contents.View, contents.Reached, contents.Frames, contents.Detected
	}
	return err
}

func readable(sources []*source) []*source {
	return slices.DeleteFunc(slices.Clone(sources), func(s *source) bool { return s.Problem != "" })
}

// anyReadable returns an error unless some source can be counted.
func anyReadable(sources []*source) error {
	switch {
	case len(readable(sources)) > 0:
		return nil
	case len(sources) == 1:
		return sources[0].failure
	default:
		return fmt.Errorf("none of the %d files can be read; the first is %w", len(sources), sources[0].failure)
	}
}

// prepare does all that can fail quickly: it finds and probes the files, and fits the site to them.
func (w *work) prepare(written config.Site) ([]*source, counter.Site, error) {
	defer timed(time.Now(), &w.timing.Open)
	w.site = written
	w.site.Start, w.site.BinMinutes = cmp.Or(w.Start, written.Start), cmp.Or(w.Bin.Minutes(), written.BinMinutes)
	inputs, err := w.inputs()
	if err != nil {
		return nil, counter.Site{}, err
	}
	var sources []*source
	for _, input := range inputs {
		src := &source{Input: input}
		if err := src.fail(w.probe(src)); err != nil {
			return nil, counter.Site{}, err
		}
		sources = append(sources, src)
	}
	sources = withoutMoved(sources)
	if err := anyReadable(sources); err != nil {
		return nil, counter.Site{}, err
	}
	site, err := w.fitSite(readable(sources))
	// Without new recordings and without a choice of model, whatever detected the stored ones will do.
	if err == nil && (len(w.Videos) > 0 || w.Model != "" && !inputs[0].Imported) {
		err = w.openModel()
	}
	return sources, site, err
}

// inputs lists the job's files, or else those that its folder was last counted from.
func (w *work) inputs() (inputs []Input, err error) {
	paths := w.Detections
	switch {
	case len(w.Videos) > 0 && len(w.Detections) > 0:
		return nil, fault.Input("give recordings or --detections, not both")
	case len(w.Videos) > 0:
		if paths, err = video.Find(w.Videos...); err != nil {
			return nil, err
		}
	case len(w.Detections) == 0:
		return w.earlierInputs()
	}
	if !w.Period.IsZero() {
		inputs = w.goneInputs()
	}
	seen := map[string]bool{}
	for _, path := range paths {
		if path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
		if !seen[path] {
			inputs = append(inputs, Input{Recording: video.Recording{Path: path}, Imported: len(w.Detections) > 0})
		}
		seen[path] = true
	}
	return inputs, nil
}

func (w *work) earlierInputs() (inputs []Input, err error) {
	earlier, err := loadRun(w.Output)
	if err != nil {
		return nil, err
	}
	if len(earlier.Run.Inputs) == 0 {
		return nil, fault.Input("%s: %s names no input; name the recordings", w.Output, runName)
	}
	w.Store, w.Period = earlier.storeFolder(), earlier.Run.Period
	for _, in := range earlier.Run.Inputs {
		inputs = append(inputs, Input{Recording: video.Recording{Path: in.Path}, Bytes: in.Bytes, Identity: in.Identity, Imported: in.Imported})
	}
	return inputs, nil
}

// probe learns what a file holds, from the store if it is known there.
func (w *work) probe(src *source) error {
	if err := src.identify(); err != nil {
		return err
	}
	src.file = store.At(w.Store, src.Identity)
	if err := src.reload(); err != nil {
		return err
	}
	known := src.stored.Recording
	if known.Untimed && known.FPS != w.site.FPS {
		src.stored = store.Contents{}
	}
	var err error
	switch {
	case src.stored.Method != "":
		known.Path = src.Path
	case src.Imported:
		known, err = w.probeImport(src.Path)
	default:
		known, err = video.Probe(w.ctx, src.Path, w.site.FPS)
	}
	if err == nil {
		src.Recording = known
	}
	return err
}

// identify names the file by its content. One that is gone keeps the identity that it had.
func (s *source) identify() error {
	info, err := os.Stat(s.Path)
	if err != nil && s.Identity != "" {
		return nil
	}
	if err == nil && !info.Mode().IsRegular() {
		err = &os.PathError{Err: errors.New("it is not a plain file")}
	}
	if err == nil {
		s.Bytes, s.modified = info.Size(), info.ModTime()
		s.Identity, err = store.Identity(s.Path, s.Imported)
	}
	var failure *os.PathError
	if errors.As(err, &failure) {
		if s.Imported {
			return fault.Input("%s: %w", s.Path, failure.Err)
		}
		return fault.Input("%w", &video.UnreadableError{Path: s.Path, Cause: failure.Err.Error()})
	}
	return err
}

// fitSite lays the site on each source's pictures, and returns it as it lies on the first.
func (w *work) fitSite(sources []*source) (counter.Site, error) {
	for i, src := range sources {
		var err error
		src.marks, err = w.site.Counter(src.Width, src.Height)
		// The site may have been marked on a copy with square pixels.
		if err != nil && src.Width > 0 && src.PixelAspect != 1 && w.site.Frame != [2]int{} {
			if square, failed := w.site.Counter(int(math.Round(float64(src.Width)*src.PixelAspect)), src.Height); failed == nil {
				src.marks, err = square, nil
			}
		}
		if err != nil {
			return counter.Site{}, fmt.Errorf("%w (the picture is that of %s)", err, src.Path)
		}
		if i == 0 && w.site.Frame == [2]int{} {
			w.site.Frame = [2]int{src.Width, src.Height}
		}
	}
	site := sources[0].marks
	warnings, _ := site.Check() // Counter has passed it
	for _, warning := range warnings {
		w.Log.Warn(warning.String(), zap.String("code", warning.Code))
	}
	return site, nil
}

func (s *Survey) storeFolder() string {
	if filepath.IsAbs(s.Run.Store) {
		return s.Run.Store
	}
	return filepath.Join(s.Folder, s.Run.Store)
}

// sources joins a counted survey's inputs with their stored detections.
func (s *Survey) sources() ([]*source, error) {
	var sources []*source
	for _, input := range s.Run.Inputs {
		src := &source{Input: input, file: store.At(s.storeFolder(), input.Identity)}
		if src.Problem == "" {
			if err := src.reload(); err != nil {
				return nil, err
			}
			if !src.stored.Final {
				return nil, fault.Input(`%s: the stored detections of %s are missing or damaged; run "cacah count" on the recordings again`,
					s.storeFolder(), filepath.Base(input.Path))
			}
		}
		sources = append(sources, src)
	}
	if len(readable(sources)) == 0 {
		return nil, fault.Input("%s: %s names no readable input; count again", s.Folder, runName)
	}
	return sources, nil
}

package survey

import (
	"context"
	"errors"
	"io"

	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/scan"
	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/tracker"
)

// Try counts some seconds of job.Videos[0] for a draft in place of job.Site, and writes nothing.
// Times in the result run from the recording's start.
func Try(ctx context.Context, draft config.Site, job Job, from, seconds float64) (*Survey, []tracker.Track, error) {
	job.Videos = job.Videos[:1]
	w := begin(ctx, job)
	defer w.end()
	sources, site, err := w.prepare(draft)
	if err != nil {
		return nil, nil, err
	}
	src := sources[0]
	frames, span, err := w.scanSpan(src, max(from, 0), max(from, 0)+seconds)
	if errors.Is(err, io.EOF) || err == nil && len(frames) == 0 {
		return nil, nil, fault.Input("%s: there is no video at %s; try an earlier moment", src.Path, elapsed(from))
	} else if err != nil {
		return nil, nil, err
	}
	var tracks []tracker.Track
	result, err := counter.Count(site, counter.Input{
		Covered: []counter.Span{span},
		Area:    lookedAt(site, src),
		OnTrack: func(track tracker.Track) { tracks = append(tracks, track) },
		Frames: func(yield func(counter.Frame, error) bool) {
			for _, frame := range frames {
				if src.fit(&frame, site, 0); !yield(frame, nil) {
					return
				}
			}
		},
	})
	if err != nil {
		return nil, nil, err
	}
	src.Seconds = span.End
	run := Run{Format: Format, Settings: site, Model: w.model.name, Duration: span.End, Inputs: []Input{src.Input}, Warnings: result.Warnings}
	return &Survey{Run: run, Result: result}, tracks, nil
}

func (w *work) scanSpan(src *source, from, to float64) (frames []counter.Frame, span counter.Span, err error) {
	reader, err := video.Open(w.ctx, src.Recording, scan.Loans(w.Workers))
	if err != nil {
		return nil, span, err
	}
	defer reader.Close()
	if src.View, err = w.model.planView(reader, src); err != nil {
		return nil, span, err
	}
	if err := reader.Jump(from); err != nil {
		return nil, span, err
	}
	task, done := w.task(src, src.View)
	defer done()
	task.Until = to
	for chunk, err := range scan.Chunks(reader, task, store.Notes{Progress: store.Progress{Last: from, Reached: from, Stirred: from}}) {
		if err != nil {
			return nil, span, err
		}
		frames, span = append(frames, chunk.Frames...), counter.Span{Start: from, End: chunk.Reached}
		w.Progress(Progress{"detecting", chunk.Reached - from, to - from})
	}
	return frames, span, nil
}

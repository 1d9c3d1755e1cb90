package scan

import (
	"errors"
	"image"
	"io"
	"iter"

	"gocv.io/x/gocv"

	"cacah/counter"
	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/tracker"
)

// readLamps reads each signal head. A head outside the picture is dark.
func readLamps(picture gocv.Mat, heads []tracker.Box) []counter.Lamps {
	if len(heads) == 0 {
		return nil
	}
	lamps := make([]counter.Lamps, len(heads))
	for i, head := range heads {
		area := image.Rect(int(head.Left), int(head.Top), int(head.Right+0.5), int(head.Bottom+0.5))
		if area = area.Intersect(image.Rect(0, 0, picture.Cols(), picture.Rows())); !area.Empty() {
			region := picture.Region(area)
			lamps[i] = counter.ReadLamps(video.ToImage(region))
			_ = region.Close()
		}
	}
	return lamps
}

// Relight yields the chunks with their lamps read at other heads. It decodes, but detects nothing.
func Relight(reader *video.Reader, heads []tracker.Box, chunks iter.Seq2[store.Chunk, error]) iter.Seq2[store.Chunk, error] {
	return func(yield func(store.Chunk, error) bool) {
		var lamps []counter.Lamps
		read := -1.0
		for chunk, err := range chunks {
			for i := 0; err == nil && i < len(chunk.Frames); i++ {
				if due := chunk.Frames[i].Time; due > read {
					var frame video.Frame
					if frame, err = reader.Next(due); err == nil {
						lamps, read = readLamps(frame.Picture, heads), frame.Time
						frame.Release()
					} else if errors.Is(err, io.EOF) {
						err = nil
					}
				}
				chunk.Frames[i].Lamps = lamps
			}
			if !yield(chunk, err) || err != nil {
				return
			}
		}
	}
}

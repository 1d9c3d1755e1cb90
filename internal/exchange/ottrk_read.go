package exchange

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"cacah/internal/fault"
	"cacah/tracker"
)

// The limits of one .ottrk file. OpenTrafficCam's usual 15 minutes hold 18,000 frames and under a million boxes.
const (
	maxOTTRKBoxes  = 10_000_000
	maxOTTRKFrames = 3_000_000
)

// OTTRK is one file of OpenTrafficCam's tracks.
type OTTRK struct {
	Start         time.Time // what the camera's clock showed, labelled UTC; zero if unknown
	Width, Height int
	FPS           float64
	Run           string          // files with the same Run, if not empty, share their track numbers
	Frames        []tracker.Frame // all of them, empty ones too, with times from 0
}

// ottrkBox is what is kept of a row until the metadata, which may come last, has been read.
type ottrkBox struct {
	tracker.Detection
	frame   int
	time    wallClock
	vehicle bool
}

// ReadOTTRK reads a file of tracks, packed or plain. Pedestrians and trains are left out.
func ReadOTTRK(path string) (*OTTRK, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Input("%s: %w", path, errors.Unwrap(err))
	}
	defer file.Close()
	tracks, err := readOTTRK(file)
	if err != nil {
		return nil, fault.Input("%s: %w", path, err)
	}
	return tracks, nil
}

func readOTTRK(file io.Reader) (*OTTRK, error) {
	meta, boxes, err := decodeOTTRK(unpacked(file))
	if err != nil {
		return nil, fmt.Errorf("%w; give an .ottrk file as OTVision writes it, or copy this one again", err)
	}
	video := meta.Video
	tracks := &OTTRK{Width: int(video.Width), Height: int(video.Height), FPS: cmp.Or(video.ActualFPS, video.RecordedFPS)}
	switch {
	case !wholeWithin(video.Width, 1, maxMOTPixel) || !wholeWithin(video.Height, 1, maxMOTPixel):
		return nil, fmt.Errorf("metadata.video: %v by %v is not the size of a picture", video.Width, video.Height)
	case tracks.FPS < 0.01 || tracks.FPS > 1000:
		return nil, fmt.Errorf("metadata.video: the frame rate %v is not from 0.01 to 1000", tracks.FPS)
	case !wholeWithin(video.Frames, 1, maxOTTRKFrames):
		return nil, fmt.Errorf("metadata.video.number_of_frames: %.0f is not from 1 to the limit of %d", video.Frames, maxOTTRKFrames)
	}
	if video.Start > 0 {
		tracks.Start = time.UnixMicro(int64(math.Round(float64(video.Start) * 1e6))).UTC()
	}
	if meta.Tracking.Run != "" {
		tracks.Run = fmt.Sprintf("%s#%d", meta.Tracking.Run, meta.Tracking.Group)
	}
	slices.SortStableFunc(boxes, func(a, b ottrkBox) int { return cmp.Compare(a.frame, b.frame) })
	if tracks.Frames, err = timedFrames(boxes, int(video.Frames), video.Start, tracks.FPS); err != nil {
		return nil, err
	}
	for _, box := range vehiclesAmong(boxes) {
		frame := &tracks.Frames[box.frame-1]
		if len(frame.Detections) == maxMOTInFrame {
			return nil, fmt.Errorf("frame %d has more than the limit of %d boxes", box.frame, maxMOTInFrame)
		}
		box.Box = meta.inPixels(box.Box)
		frame.Detections = append(frame.Detections, box.Detection)
	}
	return tracks, nil
}

// unpacked reads bzip2 or plain text, without a byte order mark.
func unpacked(file io.Reader) io.Reader {
	buffered := bufio.NewReader(file)
	switch magic, _ := buffered.Peek(3); {
	case bytes.Equal(magic, []byte("BZh")):
		return bzip2.NewReader(buffered)
	case bytes.Equal(magic, []byte("\ufeff")):
		_, _ = buffered.Discard(len(magic)) // they have been peeked at, so they are there
	}
	return buffered
}

// timedFrames gives frames with boxes their own times, and spreads the empty frames evenly between them.
func timedFrames(boxes []ottrkBox, count int, start wallClock, fps float64) ([]tracker.Frame, error) {
	if len(boxes) > 0 {
		count = max(count, boxes[len(boxes)-1].frame) // containers misstate their length by a few frames
	}
	frames := make([]tracker.Frame, count)
	known := 0
	for _, box := range boxes {
		i, seconds := box.frame-1, math.Round(float64(box.time-start)*1e6)/1e6
		if i == known {
			continue
		}
		step := (seconds - frames[known].Time) / float64(i-known)
		if step < 1e-5 || seconds > 2*float64(count)/fps+60 {
			return nil, fmt.Errorf("frame %d: its occurrence, %.3f s from the recorded start, does not fit its place in the video",
				box.frame, seconds)
		}
		for ; known < i; known++ {
			frames[known+1].Time = seconds - step*float64(i-known-1)
		}
	}
	for i := known + 1; i < count; i++ {
		frames[i].Time = frames[known].Time + float64(i-known)/fps
	}
	return frames, nil
}

// vehiclesAmong judges whole tracks, since a cyclist is often taken for a pedestrian in a few frames, and the reverse.
func vehiclesAmong(boxes []ottrkBox) []ottrkBox {
	votes := map[int]float64{}
	for _, box := range boxes {
		if box.vehicle {
			votes[box.Track] += box.Score
		} else {
			votes[box.Track] -= box.Score
		}
	}
	return slices.DeleteFunc(boxes, func(box ottrkBox) bool { return votes[box.Track] < 0 || box.Box.Area() == 0 })
}

func (m *ottrkMetadata) inPixels(b tracker.Box) tracker.Box {
	if m.OtdetVersion == "1.0" { // x and y were the centre then
		dx, dy := b.Width()/2, b.Height()/2
		b = tracker.Box{Left: b.Left - dx, Top: b.Top - dy, Right: b.Right - dx, Bottom: b.Bottom - dy}
	}
	if w, h := m.Video.Width, m.Video.Height; m.Detection.Normalised {
		b = tracker.Box{Left: b.Left * w, Top: b.Top * h, Right: b.Right * w, Bottom: b.Bottom * h}
	}
	return b
}

// decodeOTTRK takes the boxes one by one, since their text is several times their size in memory.
func decodeOTTRK(text io.Reader) (meta *ottrkMetadata, boxes []ottrkBox, err error) {
	stream := newJSONStream(text)
	listed := false
	readBoxes := func() error {
		listed = true
		return stream.array(func() error {
			var row ottrkRow
			if err := cmp.Or(stream.value(&row), row.check()); err != nil {
				return fmt.Errorf("box %d: %w", len(boxes)+1, err)
			}
			if boxes = append(boxes, row.box()); len(boxes) > maxOTTRKBoxes {
				return fmt.Errorf("there are more than the limit of %d boxes", maxOTTRKBoxes)
			}
			return nil
		})
	}
	err = stream.object(map[string]func() error{
		"metadata": func() error { return stream.value(&meta) },
		"data":     func() error { return stream.object(map[string]func() error{"detections": readBoxes}) },
	})
	switch {
	case err != nil:
		return nil, nil, err
	case meta == nil || !listed:
		return nil, nil, errors.New(`"metadata" or "data.detections" is missing`)
	}
	return meta, boxes, stream.end()
}

func (r *ottrkRow) check() error {
	switch {
	case r.Frame < 1 || r.Frame > maxOTTRKFrames:
		return fmt.Errorf("the frame %d is not from 1 to %d", r.Frame, maxOTTRKFrames)
	case r.Track < 1 || r.Track > math.MaxInt32:
		return fmt.Errorf("the track-id is missing or not from 1 to %d", math.MaxInt32)
	case r.W < 0 || r.H < 0 || max(math.Abs(r.X), math.Abs(r.Y), r.W, r.H) > maxMOTPixel:
		return fmt.Errorf("%v,%v,%v,%v is not in pixels of a picture", r.X, r.Y, r.W, r.H)
	}
	return nil
}

func (r *ottrkRow) box() ottrkBox {
	class, vehicle := otcClass(r.Class)
	return ottrkBox{frame: r.Frame, time: r.Occurrence, vehicle: vehicle, Detection: tracker.Detection{
		Box:   tracker.Box{Left: r.X, Top: r.Y, Right: r.X + r.W, Bottom: r.Y + r.H},
		Score: min(max(r.Confidence, 0), 1), Class: class, Track: r.Track,
	}}
}

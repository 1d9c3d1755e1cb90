// Package video finds recordings and reads their frames, upright and each with its true time.
//
// Decoding runs in a child process, so a file that crashes or hangs the decoder costs only its own minutes.
package video

import (
	"context"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/internal/fault"
)

// maxPixels is well above 8K, and keeps a false header from claiming gigabytes.
const maxPixels = 64 << 20

// ErrNeedsRate reports a raw stream, such as a .h264 file, whose frame rate nobody has stated.
var ErrNeedsRate = errors.New("the file has no timestamps")

// UnreadableError reports a file from which no picture can be had.
type UnreadableError struct {
	Path  string
	Cause string
}

func (e *UnreadableError) Error() string { return e.Path + ": " + e.Cause }

func unreadable(path, cause string) error {
	return fault.Input("%w", &UnreadableError{Path: path, Cause: cause})
}

// Recording is what a video file says about itself.
type Recording struct {
	Path        string    `json:"path"`  // absolute
	Width       int       `json:"width"` // of the upright picture, in stored pixels
	Height      int       `json:"height"`
	PixelAspect float64   `json:"pixel_aspect"` // a pixel's width over its height
	Duration    float64   `json:"duration_s"`
	Origin      float64   `json:"origin_s,omitempty"` // the timestamp at which the stream starts
	FPS         float64   `json:"fps"`                // the mean rate
	Container   string    `json:"container"`
	Codec       string    `json:"codec"`
	Turn        int       `json:"turn,omitempty"` // degrees clockwise that set the picture upright
	Interlaced  bool      `json:"interlaced,omitempty"`
	Even        bool      `json:"even,omitempty"`       // its index shows that frames come at one rate throughout
	Untimed     bool      `json:"untimed,omitempty"`    // frames are timed by FPS alone
	CutShort    bool      `json:"cut_short,omitempty"`  // the file ends in the middle of a packet
	Created     time.Time `json:"created,omitzero"`     // from the metadata
	WallClock   bool      `json:"wall_clock,omitempty"` // Created is the camera's own clock, though it is labelled UTC
}

// Size is that of the pictures that a Reader gives.
func (r Recording) Size() image.Point { return image.Pt(r.Width, r.Height) }

// step is the usual time between frames.
func (r Recording) step() float64 { return 1 / r.FPS }

// indexed tells whether a seek lands on a key frame, and so gives the same pictures as reading from the start.
func (r Recording) indexed() bool { return r.Container == "mov" || r.Container == "matroska" }

// Probe describes a recording without decoding it. fps is the frame rate to assume if the file has no
// timestamps; when it is needed and is 0, the error wraps ErrNeedsRate. A broken file gives an UnreadableError.
func Probe(ctx context.Context, path string, fps float64) (Recording, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return Recording{}, err
	}
	info, err := os.Stat(absolute)
	if err != nil || !info.Mode().IsRegular() {
		return Recording{}, unreadable(path, "there is no such file")
	}
	if info.Size() == 0 {
		return Recording{}, unreadable(path, "the file is empty")
	}
	found, err := ffprobe(ctx, absolute, "-show_streams", "-show_format")
	if err != nil {
		return Recording{}, err
	}
	if len(found.Streams) == 0 || !holdsFootage(found.Format.Name) {
		return Recording{}, unreadable(path, "the file holds no video")
	}
	recording := describe(absolute, found, info.Size())
	if recording.Width <= 0 || recording.Height <= 0 {
		return Recording{}, unreadable(path, "the file holds no readable picture")
	}
	if recording.Width*recording.Height > maxPixels {
		return Recording{}, unreadable(path, "its pictures are over the limit of 64 megapixels")
	}
	if recording.Untimed {
		return timeByRate(ctx, recording, fps)
	}
	return recording, nil
}

// holdsFootage rules out what FFmpeg also opens as video: text, still pictures and lists of other files.
func holdsFootage(format string) bool {
	others := []string{"tty", "bin", "image2", "concat", "hls", "dash", "sdp"}
	return !slices.Contains(others, format) && !strings.HasSuffix(format, "_pipe")
}

func describe(path string, found probed, bytes int64) Recording {
	stream := found.Streams[0]
	container, _, _ := strings.Cut(found.Format.Name, ",")
	r := Recording{
		Path: path, Width: stream.Width, Height: stream.Height, Container: container, Codec: stream.Codec,
		PixelAspect: firstPositive(stream.PixelAspect, 1),
		Duration:    firstPositive(stream.Duration, stream.Tags.Duration, found.Format.Duration),
		FPS:         firstPositive(stream.MeanRate, stream.BaseRate, 25),
		Interlaced:  slices.Contains([]string{"tt", "bb", "tb", "bt"}, stream.FieldOrder),
		Even:        container == "mov" && stream.MeanRate > 0 && stream.MeanRate == stream.BaseRate,
		Untimed:     stream.Start == nil,
		// Transport streams come in packets of 188 bytes, or 192 from camcorders.
		CutShort: container == "mpegts" && bytes%188 != 0 && bytes%192 != 0,
	}
	if stream.Start != nil {
		r.Origin = float64(*stream.Start)
	}
	r.Created, r.WallClock = creationTime(found.Format.Tags)
	if container == "dhav" && r.Origin > 1e9 { // Dahua's recorders stamp each frame with the date
		r.Created, r.WallClock = time.Unix(int64(r.Origin), 0).UTC(), true
	}
	for _, side := range stream.SideData {
		r.Turn += int(math.Round(-side.Rotation/90)) * 90
	}
	if r.Turn = (r.Turn%360 + 360) % 360; r.Turn%180 != 0 {
		r.Width, r.Height, r.PixelAspect = r.Height, r.Width, 1/r.PixelAspect
	}
	return r
}

// timeByRate gives a raw stream the stated rate, and the length that follows from it.
func timeByRate(ctx context.Context, r Recording, fps float64) (Recording, error) {
	if fps <= 0 {
		return Recording{}, fault.Input("%s: %w; add the camera's frame rate to the site file, as in \"fps: 25\"",
			r.Path, ErrNeedsRate)
	}
	found, err := ffprobe(ctx, r.Path, "-count_packets", "-show_entries", "stream=nb_read_packets")
	if err != nil {
		return Recording{}, err
	}
	r.FPS = fps
	for _, stream := range found.Streams {
		r.Duration = float64(stream.Packets) / fps
	}
	return r, nil
}

func firstPositive(numbers ...number) float64 {
	for _, n := range numbers {
		if n > 0 {
			return float64(n)
		}
	}
	return 0
}

package overlay

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"os/exec"
	"path/filepath"

	"gocv.io/x/gocv"

	"cacah/counter"
	"cacah/internal/fault"
	"cacah/internal/video"
	"cacah/tracker"
)

// The annotated video is for watching, so its size and rate are kept where text reads well and encoding is quick.
const (
	filmHeight  = 720
	filmFPS     = 30
	longestHold = 2.0 // seconds; a longer gap in the footage is cut out
)

// Film is a survey's recordings with the tracks, marks and running counts drawn in.
type Film struct {
	Parts    []Part
	Result   *counter.Result
	Tracks   []tracker.Track
	Progress func(time float64)
}

// Part is one recording and its place in the survey, in seconds.
type Part struct {
	Recording       video.Recording
	Offset, Skipped float64
}

// Write encodes the film as MP4. FFmpeg does so in its own process, as OpenCV's writer hides a full disk.
func (f Film) Write(ctx context.Context, path string) error {
	if len(f.Parts) == 0 {
		return fault.Input("an annotated video needs recordings, and this survey has only detections")
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	first := f.Parts[0].Recording
	scale := filmHeight / min(float64(first.Height), float64(first.Width)*first.PixelAspect)
	size := image.Pt(int(float64(first.Width)*first.PixelAspect*scale/2+0.5)*2, int(float64(first.Height)*scale/2+0.5)*2)
	fps := min(first.FPS, filmFPS)
	encoder := exec.CommandContext(ctx, "ffmpeg", "-v", "error", "-y", "-f", "rawvideo", "-pixel_format", "bgr24",
		"-video_size", fmt.Sprintf("%dx%d", size.X, size.Y), "-framerate", fmt.Sprintf("%.3f", fps), "-i", "pipe:0",
		"-pix_fmt", "yuv420p", "-preset", "veryfast", "-movflags", "+faststart", "-xerror", "-f", "mp4", "file:"+path)
	var complaints bytes.Buffer
	encoder.Stderr = &complaints
	pipe, err := encoder.StdinPipe()
	if err == nil {
		err = encoder.Start()
	}
	if err != nil {
		return fmt.Errorf("ffmpeg is needed to write the annotated video; install the package ffmpeg: %w", err)
	}
	err = f.render(ctx, pipe, size, fps)
	_ = pipe.Close()
	if failed := encoder.Wait(); complaints.Len() > 0 || err == nil && failed != nil {
		reason, _, _ := bytes.Cut(complaints.Bytes(), []byte("\n"))
		return fmt.Errorf("the annotated video cannot be written: %s", cmp.Or(string(reason), fmt.Sprint(failed)))
	}
	return err
}

// render writes pictures at an even rate, repeating one where the recording's rate falls short.
func (f Film) render(ctx context.Context, w io.Writer, size image.Point, fps float64) error {
	picture := gocv.NewMat()
	defer picture.Close()
	scene := newScene(f.Result, f.Tracks)
	due := 0.0 // the survey's time for the next picture written
	show := func(frame gocv.Mat, time float64) error {
		if time > due+longestHold {
			due = time
		}
		gocv.Resize(frame, &picture, size, 0, 0, gocv.InterpolationLinear)
		scene.draw(newCanvas(&picture, f.Result.Site.Picture), time)
		pixels, err := picture.DataPtrUint8()
		for ; err == nil && due < time+0.5/fps; due += 1 / fps {
			_, err = w.Write(pixels)
		}
		f.Progress(time)
		return err
	}
	for _, part := range f.Parts {
		if err := part.play(ctx, func() float64 { return due }, show); err != nil {
			return err
		}
	}
	return nil
}

// play shows the part's frames, passing over those before the time that is due.
func (p Part) play(ctx context.Context, due func() float64, show func(gocv.Mat, float64) error) error {
	reader, err := video.Open(ctx, p.Recording, 1)
	if err != nil {
		return err
	}
	defer reader.Close()
	for {
		frame, err := reader.Next(math.Max(due()-p.Offset, p.Skipped))
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		err = show(frame.Picture, p.Offset+frame.Time)
		if frame.Release(); err != nil {
			return err
		}
	}
}

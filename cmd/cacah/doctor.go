package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"gocv.io/x/gocv"

	"cacah/internal/detect"
	"cacah/internal/video"
)

const installFFmpeg = `install it with "sudo apt install ffmpeg"`

// check tries one thing that cacah relies on.
type check struct {
	name     string
	try      func(context.Context) (string, error)
	optional bool
	remedy   string // or, if it is optional, what its absence costs
}

var checks = []check{
	{name: "cacah", try: func(context.Context) (string, error) {
		return fmt.Sprintf("%s on %s/%s, cores: %d", root.Version, runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0)), nil
	}},
	{name: "OpenCV", try: func(context.Context) (string, error) { return gocv.OpenCVVersion(), nil }},
	{name: "ffprobe", try: versionOf("ffprobe"), remedy: "no video can be read without it; " + installFFmpeg},
	{name: "ffmpeg", try: versionOf("ffmpeg"), remedy: installFFmpeg},
	{name: "Decoder", try: tryDecoder, remedy: "cacah needs ffmpeg, and an OpenCV that was built with FFmpeg, as Debian's and Ubuntu's are"},
	{name: "ONNX Runtime", try: findRuntime, optional: true, remedy: "until then OpenCV runs the detector, several times more slowly"},
	{name: "Detector", try: tryDetector, remedy: "install cacah again, or count with --model"},
}

func init() {
	root.AddCommand(&cobra.Command{
		Use:   "doctor",
		Short: "Check what is installed, and say what to do about anything missing",
		Args:  cobra.NoArgs,
		RunE:  doctor,
	})
}

func doctor(cmd *cobra.Command, _ []string) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	var failed []string
	for _, c := range checks {
		switch found, err := c.try(cmd.Context()); {
		case err == nil:
			fmt.Fprintf(table, "ok\t%s\t%s\n", c.name, found)
		case c.optional:
			fmt.Fprintf(table, "missing\t%s\t%v\n\t\t%s\n", c.name, err, c.remedy)
		default:
			fmt.Fprintf(table, "FAILED\t%s\t%v\n\t\t%s\n", c.name, err, c.remedy)
			failed = append(failed, c.name)
		}
	}
	if len(failed) > 0 {
		return errors.Join(table.Flush(), fmt.Errorf("not ready to count video: see %s above", strings.Join(failed, ", ")))
	}
	fmt.Fprintln(table, "\ncacah is ready to count.")
	return table.Flush()
}

func versionOf(program string) func(context.Context) (string, error) {
	return func(ctx context.Context) (string, error) {
		banner, err := exec.CommandContext(ctx, program, "-version").Output()
		if err != nil {
			return "", err
		}
		var version string
		_, err = fmt.Sscanf(string(banner), program+" version %s", &version)
		return version, err
	}
}

// tryDecoder makes a short clip and reads it as a count would.
func tryDecoder(ctx context.Context) (string, error) {
	folder, err := os.MkdirTemp("", "cacah-doctor")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "clip.mp4")
	if err := exec.CommandContext(ctx, "ffmpeg", "-f", "lavfi", "-i", "testsrc=duration=1:size=160x120", "-pix_fmt", "yuv420p", path).Run(); err != nil {
		return "", fmt.Errorf("no test clip can be made: %w", err)
	}
	recording, err := video.Probe(ctx, path, 0)
	if err != nil {
		return "", err
	}
	viewer, err := video.NewViewer(ctx, recording)
	if err != nil {
		return "", err
	}
	defer viewer.Close()
	_, _, err = viewer.At(0.5)
	return "read a test clip in " + recording.Codec, err
}

func findRuntime(context.Context) (string, error) {
	library, err := detect.FindONNXRuntime()
	return library.Version + ", " + library.Path, err
}

func tryDetector(context.Context) (string, error) {
	model, err := detect.Open(detect.Options{})
	if err != nil {
		return "", err
	}
	defer model.Close()
	detector := model.NewDetector()
	defer detector.Close()
	size := image.Pt(320, 192)
	picture := gocv.Zeros(size.Y, size.X, gocv.MatTypeCV8UC3)
	defer picture.Close()
	_, err = detector.Detect(picture, detect.View{Picture: size, Area: image.Rectangle{Max: size}, Size: size})
	return fmt.Sprintf("%s, run by %s", model.Name, model.Runtime), err
}

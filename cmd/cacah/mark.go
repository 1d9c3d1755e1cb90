package main

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"cacah/internal/fault"
	"cacah/internal/survey"
	"cacah/internal/video"
	"cacah/internal/web"
)

func init() {
	var job survey.Job
	var fps float64
	mark := &cobra.Command{
		Use:   "mark VIDEO|DIR -o SITE.yaml",
		Short: "Mark the site in a browser",
		Long: "Draw the counting lines, speed traps, ground points and queue zones on a recording, try them, and save the site file.\n\n" +
			"A site file that exists is reopened, and keeps its comments and whatever the page does not edit.\n" +
			"Of a folder, the first recording is shown.",
		Example: "  cacah mark card/00001.MTS -o site.yaml",
		Args:    cobra.ExactArgs(1),
	}
	page := pageFlags(mark)
	mark.RunE = func(cmd *cobra.Command, args []string) error {
		job.Videos = args
		return runMark(cmd, job, fps, page())
	}
	flags := mark.Flags()
	flags.StringVarP(&job.Site, "output", "o", "site.yaml", "the site `file` to write or reopen")
	flags.Float64Var(&fps, "fps", 0, "the frame `rate` of a recording without timestamps, such as a .h264 file")
	detectorFlags(mark, &job)
	root.AddCommand(mark)
}

func runMark(cmd *cobra.Command, job survey.Job, fps float64, options web.Options) error {
	switch {
	case job.Site == "" || video.IsRecording(job.Site):
		return fault.Input("-o: %q is no name for a site file; use one such as site.yaml", job.Site)
	case fps != 0 && !(fps >= 0.1 && fps <= 1000):
		return fault.Input("--fps: %v is not from 0.1 to 1000 frames a second", fps)
	}
	saved, err := web.Mark(cmd.Context(), job, fps, options)
	if errors.Is(err, video.ErrNeedsRate) {
		return fault.Input("%s: %w; give the camera's frame rate, as in --fps 25", job.Videos[0], video.ErrNeedsRate)
	} else if err != nil {
		return err
	}
	text := options.Language.Pick("\nNothing was saved.\n", "\nTidak ada yang disimpan.\n")
	if saved {
		text = fmt.Sprintf(options.Language.Pick("\nThe site is saved. To count it:\n", "\nLokasi tersimpan. Untuk menghitung:\n")+
			"\n  cacah count %s %s -o out\n", shellWord(job.Site), shellWord(job.Videos[0]))
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}

var plainWord = regexp.MustCompile(`^[\w./-]+$`)

// shellWord quotes a path so that it can be pasted into a terminal.
func shellWord(path string) string {
	if plainWord.MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}

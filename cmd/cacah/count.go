package main

import (
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"cacah/internal/fault"
	"cacah/internal/lang"
	"cacah/internal/report"
	"cacah/internal/survey"
	"cacah/internal/video"
)

func init() {
	var job survey.Job
	var language *lang.Language
	count := &cobra.Command{
		Use:   "count SITE.yaml [VIDEO|DIR...] -o OUT",
		Short: "Count one camera: vehicles, speeds and queues",
		Long: "Count the vehicles that cross the site's lines, and measure its traps and queues.\n\n" +
			"Several files or a folder form one survey. Detections are kept in OUT, so a run that was interrupted goes on,\n" +
			"and a changed site file is counted again in seconds. For that, the recordings need not be named again.",
		Example: "  cacah count site.yaml card/ -o out\n" +
			"  cacah count site.yaml -o out --bin 5m\n" +
			"  cacah count site.yaml --detections boxes.txt -o out",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			job.Site, job.Videos = args[0], args[1:]
			// A shell turns "--detections *.ottrk" into one value of the flag and further arguments.
			if len(job.Detections) > 0 && !slices.ContainsFunc(job.Videos, video.IsRecording) {
				job.Detections, job.Videos = append(job.Detections, job.Videos...), nil
			}
			if err := checkCount(job); err != nil {
				return err
			}
			return runCount(cmd, job, *language)
		},
	}
	flags := count.Flags()
	flags.StringVarP(&job.Output, "output", "o", "", "the `folder` for the results")
	flags.StringArrayVar(&job.Detections, "detections", nil, "a MOT text (also .gz) or .ottrk `file`, in place of video")
	flags.BoolVar(&job.Annotate, "annotate", false, "also write a video with boxes, lines and running counts")
	flags.DurationVar(&job.Bin, "bin", 0, "the `length` of a bin, such as 5m or 1h (default: the site file's, else 15m)")
	detectorFlags(count, &job)
	flags.IntVar(&job.Workers, "workers", 0, "how many detectors work at once (default: one for each core, up to 8)")
	language = languageFlag(count)
	_ = count.MarkFlagRequired("output")
	root.AddCommand(count)
}

// detectorFlags gives a command the flags that choose the detector.
func detectorFlags(cmd *cobra.Command, job *survey.Job) {
	flags := cmd.Flags()
	flags.StringVar(&job.Model, "model", "", "an ONNX `file` to detect with, in place of the built-in detector")
	flags.StringSliceVar(&job.Classes, "classes", nil, "what the model's classes mean, as a `list` such as MC,LV,HV or angkot=LV")
	flags.StringVar(&job.Runtime, "runtime", "auto", "the `name` of what runs the model: auto, onnxruntime, cuda or opencv")
}

func checkCount(job survey.Job) error {
	switch output, err := os.Stat(job.Output); {
	case video.IsRecording(job.Site):
		return fault.Input(`%s: the site file comes first, then the recordings; "cacah mark" makes one`, job.Site)
	case job.Output == "" || err == nil && !output.IsDir():
		return fault.Input("-o: %q is not a folder; name one for the results", job.Output)
	case job.Bin != 0 && (job.Bin < time.Second || job.Bin > 24*time.Hour):
		return fault.Input("--bin: %v is not from 1s to 24h", job.Bin)
	case job.Workers < 0:
		return fault.Input("--workers: %d is not a number of detectors", job.Workers)
	}
	return nil
}

func runCount(cmd *cobra.Command, job survey.Job, language lang.Language) error {
	progress := newProgress()
	job.Log, job.Progress = logger, progress.show
	counted, err := survey.Count(cmd.Context(), job)
	progress.clear()
	if err != nil {
		return err
	}
	if err := counted.Summarise(cmd.OutOrStdout()); err != nil {
		return err
	}
	if err := report.Survey(counted, language); err != nil {
		return err
	}
	return counted.Err()
}

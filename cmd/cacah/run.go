package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"cacah/internal/fault"
	"cacah/internal/lang"
	"cacah/internal/report"
	"cacah/internal/study"
	"cacah/internal/survey"
)

func init() {
	var job study.Job
	var language *lang.Language
	run := &cobra.Command{
		Use:   "run STUDY.yaml -o OUT",
		Short: "Run a study: counts, capacity, scenarios, and field against model",
		Long: "Count each camera of the study, read its tables, find the peak hours, and work through the manual's forms\n" +
			"for the base case and every scenario. Video that was detected before is not read again, so a changed study\n" +
			`runs in seconds. "cacah init" writes a study file to start from.`,
		Example: "  cacah run study.yaml -o out",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			job.File = args[0]
			switch {
			case job.Output == "":
				return fault.Input("-o: name a folder for the results")
			case job.Workers < 0:
				return fault.Input("--workers: %d is not a number of detectors", job.Workers)
			}
			return runStudy(cmd, job, *language)
		},
	}
	flags := run.Flags()
	flags.StringVarP(&job.Output, "output", "o", "", "the `folder` for the results")
	flags.StringVar(&job.Model, "model", "", "an ONNX `file` for the cameras that name none, in place of the built-in detector")
	flags.IntVar(&job.Workers, "workers", 0, "how many detectors work at once (default: one for each core, up to 8)")
	language = languageFlag(run)
	_ = run.MarkFlagRequired("output")
	root.AddCommand(run)
}

func runStudy(cmd *cobra.Command, job study.Job, language lang.Language) error {
	progress := newProgress()
	job.Log, job.Progress = logger, func(camera string, now survey.Progress) {
		now.Stage = camera + ": " + now.Stage
		progress.show(now)
	}
	results, err := study.Run(cmd.Context(), job)
	progress.clear()
	if err != nil {
		return err
	}
	if err := results.Summarise(cmd.OutOrStdout()); err != nil {
		return err
	}
	if err := report.Study(results, job.Output, language); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(cmd.OutOrStdout(), "\nResults are in %s; open %s there.\n", job.Output, report.Page); err != nil {
		return err
	}
	return results.Err()
}

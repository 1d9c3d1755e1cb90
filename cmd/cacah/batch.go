package main

import (
	"cmp"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"cacah/internal/batch"
	"cacah/internal/fault"
)

// databaseVariable keeps the password off the command line, where other users can see it.
const databaseVariable = "CACAH_DATABASE"

func init() {
	var options batch.Options
	var watch bool
	command := &cobra.Command{
		Use:   "batch BATCH.yaml",
		Short: "Keep many cameras' daily results up to date as recordings arrive",
		Long: "Find the new recordings of each camera, detect each once, and bring the days and studies that they change\n" +
			"up to date. A run that finds nothing new does nothing, and one that was stopped goes on, so it suits a timer.\n" +
			`With --database, "cacah worker" on other machines shares the jobs. docs/batch.md describes the file.`,
		Example: "  cacah batch batch.yaml\n" +
			"  cacah batch batch.yaml --watch --log-json\n" +
			"  cacah batch batch.yaml --database postgres://cacah@server/cacah",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := completeQueue(&options, args); err != nil {
				return err
			}
			if options.Jobs == 0 && options.Database == "" {
				return fault.Input("--jobs: with 0 the jobs are left to workers, which need --database")
			}
			show := func(summary *batch.Summary) error { return summary.WriteText(cmd.OutOrStdout()) }
			if watch {
				return batch.Watch(cmd.Context(), args[0], options, show)
			}
			summary, err := batch.Run(cmd.Context(), args[0], options)
			if err != nil {
				return err
			}
			return cmp.Or(show(summary), summary.Err())
		},
	}
	workFlags(command, &options)
	command.Flags().BoolVar(&watch, "watch", false, "keep running, and look for new recordings every few minutes")
	command.Flags().BoolVar(&options.Retry, "retry", false, "also try again the recordings and days that failed for bad input")
	root.AddCommand(command)
}

func databaseFlag(cmd *cobra.Command, options *batch.Options) {
	cmd.Flags().StringVar(&options.Database, "database", "", "the `URL` of a PostgreSQL database for the jobs (default: $"+databaseVariable+")")
}

// workFlags are those of a command that does jobs.
func workFlags(cmd *cobra.Command, options *batch.Options) {
	databaseFlag(cmd, options)
	cmd.Flags().IntVar(&options.Jobs, "jobs", runtime.GOMAXPROCS(0), "how many jobs this machine does at once")
	cmd.Flags().StringVar(&options.Runtime, "runtime", "auto", "the `name` of what runs the model: auto, onnxruntime, cuda or opencv")
}

// completeQueue adds what the flags leave open, and checks them.
func completeQueue(options *batch.Options, args []string) error {
	options.Database, options.Log = cmp.Or(options.Database, os.Getenv(databaseVariable)), logger
	switch {
	case len(args) > 0 && strings.Contains(args[0], "://"): // an error about such a file would show the password
		return fault.Input("the database's address goes after --database")
	case options.Jobs < 0 || options.Jobs > 1000:
		return fault.Input("--jobs: %d is not from 0 to 1000", options.Jobs)
	}
	return nil
}

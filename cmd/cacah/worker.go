package main

import (
	"github.com/spf13/cobra"

	"cacah/internal/batch"
	"cacah/internal/fault"
)

func init() {
	var options batch.Options
	worker := &cobra.Command{
		Use:   "worker --database URL",
		Short: "Do the jobs of batches that run on other machines",
		Long: `Do the jobs that "cacah batch --database" queues, until stopped. This machine must see the recordings,` + "\n" +
			"the site files and the output folder at the same paths as the one that runs the batch.",
		Example: "  cacah worker --database postgres://cacah@server/cacah",
		Args:    cobra.ExactArgs(0),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch err := completeQueue(&options, args); {
			case err != nil:
				return err
			case options.Database == "":
				return fault.Input("name the batch's PostgreSQL database with --database or %s; on one machine, batch needs no worker", databaseVariable)
			case options.Jobs == 0:
				return fault.Input("--jobs: a worker needs at least 1")
			}
			return batch.Work(cmd.Context(), options)
		},
	}
	workFlags(worker, &options)
	root.AddCommand(worker)
}

package main

import (
	"github.com/spf13/cobra"

	"cacah/internal/batch"
	"cacah/internal/fault"
)

func init() {
	var options batch.Options
	var asJSON bool
	status := &cobra.Command{
		Use:   "status [BATCH.yaml]",
		Short: "Show what a batch has done, what waits and what failed",
		Long: "Show the jobs of a batch by camera, its latest days, and the reason for each failure.\n" +
			"With --database and no batch file, show those of every batch in the database.",
		Example: "  cacah status batch.yaml\n  cacah status batch.yaml --json",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := completeQueue(&options, args); err != nil {
				return err
			}
			var path string
			if len(args) > 0 {
				path = args[0]
			} else if options.Database == "" {
				return fault.Input("name the batch file, or a database with --database")
			}
			summary, err := batch.Status(cmd.Context(), path, options)
			if err != nil {
				return err
			}
			if asJSON {
				return summary.WriteJSON(cmd.OutOrStdout())
			}
			return summary.WriteText(cmd.OutOrStdout())
		},
	}
	databaseFlag(status, &options)
	status.Flags().BoolVar(&asJSON, "json", false, "write JSON, with every day")
	root.AddCommand(status)
}

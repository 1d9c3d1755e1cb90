package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"cacah/internal/buildinfo"
)

func init() {
	root.Version = buildinfo.Version()
	root.SetVersionTemplate("cacah {{.Version}}\n")
	root.AddCommand(&cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "cacah", root.Version)
			return err
		},
	})
}

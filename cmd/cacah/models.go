package main

import (
	"errors"
	"fmt"
	"io/fs"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"cacah/internal/detect"
	"cacah/internal/fault"
)

func init() {
	models := &cobra.Command{
		Use:   "models",
		Short: "List and download other detectors",
		Long:  "cacah needs no download: its own detector is built in. These COCO models are for comparison, with --model NAME.",
		Args:  cobra.NoArgs,
		RunE:  listModels,
	}
	list := &cobra.Command{Use: "list", Short: "List the detectors", Args: cobra.NoArgs, RunE: listModels}
	get := &cobra.Command{Use: "get NAME...", Short: "Download published models and check them", Args: cobra.MinimumNArgs(1)}
	from := get.Flags().String("from", detect.PublishedAt, "the `address` of a folder that holds the files")
	get.RunE = func(cmd *cobra.Command, names []string) error {
		for _, name := range names {
			if err := getModel(cmd, name, *from); err != nil {
				return err
			}
		}
		return nil
	}
	models.AddCommand(list, get)
	root.AddCommand(models)
}

func listModels(cmd *cobra.Command, _ []string) error {
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tCLASSES\tINPUT\tSIZE\tSTATE")
	fmt.Fprintln(table, "built-in\tMC LV HV UM\tany\t\tthe default")
	for _, model := range detect.Catalogue {
		state, err := model.Path()
		if err != nil {
			return err
		}
		if err := model.Check(); errors.Is(err, fs.ErrNotExist) {
			state = "not downloaded"
		} else if err != nil {
			state = "damaged; get it again"
		}
		fmt.Fprintf(table, "%s\tCOCO\t%d px\t%.1f MB\t%s\n", model.Name, model.Input, float64(model.Bytes)/1e6, state)
	}
	return table.Flush()
}

func getModel(cmd *cobra.Command, name, from string) error {
	model, ok := detect.Lookup(name)
	if !ok {
		return fault.Input(`no published model is named %q; see "cacah models list"`, name)
	}
	if model.Check() != nil {
		if err := model.Download(cmd.Context(), from); err != nil {
			return err
		}
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s is ready; use it with --model %[1]s\n", model.Name)
	return nil
}

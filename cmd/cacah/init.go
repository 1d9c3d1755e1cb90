package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cacah/internal/atomicfile"
	"cacah/internal/fault"
	"cacah/internal/spelling"
	"cacah/internal/study"
	"cacah/internal/tables"
)

// countSheet is the kind that is no study file.
const countSheet = "counts"

func init() {
	var path string
	kinds := append(study.Kinds(), countSheet)
	initialise := &cobra.Command{
		Use:   "init KIND [-o FILE]",
		Short: "Write a commented study file, or a blank count sheet",
		Long: "Write a study file to fill in, or with \"counts\" a blank count sheet. No file is ever replaced.\n\n" +
			"The kinds are: " + strings.Join(kinds, ", ") + ".",
		Example:   "  cacah init signalised\n  cacah init video -o pasar/study.yaml\n  cacah init counts -o counts.csv",
		ValidArgs: kinds,
		Args:      cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fault.Input("say what to write, as in \"cacah init signalised\"; the kinds are %s", strings.Join(kinds, ", "))
			}
			kind := strings.Replace(strings.ToLower(args[0]), "ized", "ised", 1)
			if !slices.Contains(kinds, kind) {
				return fault.Input("%q is not a kind of study; %s", args[0], spelling.Suggest(kind, kinds))
			}
			next, err := writeBlank(kind, path)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), next)
			}
			return err
		},
	}
	initialise.Flags().StringVarP(&path, "output", "o", "", "the `file` to write, or its folder (default: study.yaml, or counts.xlsx)")
	root.AddCommand(initialise)
}

// writeBlank says what to do next.
func writeBlank(kind, path string) (string, error) {
	name, endings := "study.yaml", []string{".yaml", ".yml"}
	if kind == countSheet {
		name, endings = "counts.xlsx", []string{".xlsx", ".csv"}
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() || filepath.Ext(path) == "" {
		path = filepath.Join(cmp.Or(path, "."), name)
	}
	if !slices.Contains(endings, strings.ToLower(filepath.Ext(path))) {
		return "", fault.Input("%s: give a name that ends in %s", path, strings.Join(endings, " or "))
	}
	if _, err := os.Lstat(path); err == nil {
		return "", fault.Input("%s exists already; choose another name with -o", path)
	}
	if kind == countSheet {
		return fmt.Sprintf("Wrote %s. Fill it in, and name it under \"counts\" in the study file.", path), tables.WriteTemplate(path)
	}
	template, err := study.Template(kind)
	if err == nil {
		err = atomicfile.WriteBytes(path, template)
	}
	if name, table := study.ExampleTable(kind); err == nil && table != nil {
		beside := filepath.Join(filepath.Dir(path), name)
		if _, absent := os.Lstat(beside); absent != nil {
			err = atomicfile.WriteBytes(beside, table)
		}
	}
	next := "Put in your own figures"
	if kind == "video" {
		next = `Name your recordings in it, draw the site with "cacah mark VIDEO -o site.yaml"`
	}
	return fmt.Sprintf("Wrote %s. %s, then run: cacah run %s -o out", path, next, path), err
}

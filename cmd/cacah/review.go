package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"cacah/internal/fault"
	"cacah/internal/web"
)

func init() {
	review := &cobra.Command{
		Use:   "review OUT",
		Short: "Check and correct crossings in a browser",
		Long: "Look through a counted folder's crossings, the doubtful ones first, and correct them. Or measure this survey's own\n" +
			"accuracy, by tallying a few random minutes or loading a manual count.\n\n" +
			"Each change is saved at once in OUT/corrections.json, reaches the tables and the report, and survives a recount.",
		Example: "  cacah review out",
		Args:    cobra.ExactArgs(1),
	}
	page := pageFlags(review)
	review.RunE = func(cmd *cobra.Command, args []string) error { return runReview(cmd, args[0], page()) }
	root.AddCommand(review)
}

func runReview(cmd *cobra.Command, folder string, options web.Options) error {
	// A study's folder holds one counted folder for each camera.
	if cameras, _ := fs.Glob(os.DirFS(folder), "cameras/*/run.json"); len(cameras) > 0 {
		return fault.Input(`%s holds a study; review one of its cameras, such as %s, and then run the study again`,
			folder, filepath.Join(folder, filepath.Dir(cameras[0])))
	}
	reviewed, err := web.Review(cmd.Context(), folder, options)
	if err != nil {
		return err
	}
	r := reviewed.Run.Review
	_, err = fmt.Fprintf(cmd.OutOrStdout(), options.Language.Pick(
		"\nCorrections in the tables and the report of %s: %d (%d of class, %d deleted, %d added).\n",
		"\nKoreksi dalam tabel dan laporan di %s: %d (%d kelas, %d dihapus, %d ditambahkan).\n"),
		folder, r.Corrections, r.Reclassed, r.Deleted, r.Added)
	return err
}

package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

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
	folder, err := cameraIn(folder)
	if err != nil {
		return err
	}
	reviewed, err := web.Review(cmd.Context(), folder, options)
	if err != nil {
		return err
	}
	r := reviewed.Run.Review
	text := fmt.Sprintf(options.Language.Pick(
		"\nCorrections in the tables and the report of %s: %d (%d reclassed, %d deleted, %d added).\n",
		"\nKoreksi dalam tabel dan laporan di %s: %d (%d ganti kelas, %d dihapus, %d ditambah).\n"),
		folder, r.Corrections, r.Reclassed, r.Deleted, r.Added)
	if web.InStudy(folder) {
		text += options.Language.Pick(
			"The study's own report has them once you repeat \"cacah run\".\n",
			"Laporan studinya baru memuat koreksi setelah \"cacah run\" diulang.\n")
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}

// cameraIn gives the counted folder of a study's only camera, and any folder that holds no study as it is.
func cameraIn(folder string) (string, error) {
	cameras, _ := fs.Glob(os.DirFS(folder), "cameras/*/run.json")
	for i, run := range cameras {
		cameras[i] = filepath.Join(folder, filepath.Dir(run))
	}
	switch len(cameras) {
	case 0:
		return folder, nil
	case 1:
		return cameras[0], nil
	}
	return "", fault.Input("%s holds a study; review one of its cameras at a time: %s", folder, strings.Join(cameras, ", "))
}

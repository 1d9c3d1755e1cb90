package main

import (
	"github.com/spf13/cobra"

	"cacah/internal/lang"
)

// languageFlag gives a command the flag --lang, and returns where its value will be.
func languageFlag(cmd *cobra.Command) *lang.Language {
	language := lang.FromLocale()
	cmd.Flags().Var(&language, "lang", "the language of pages and reports; by default that of the locale")
	return &language
}

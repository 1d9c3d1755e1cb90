package study

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed templates/*.yaml
var templates embed.FS

// Kinds lists the kinds of study for which there is a template.
func Kinds() []string {
	entries, _ := templates.ReadDir("templates") // embedded, so it is there
	return names(entries, func(entry fs.DirEntry) string { return strings.TrimSuffix(entry.Name(), ".yaml") })
}

// Template is a commented study file of one of the Kinds.
func Template(kind string) ([]byte, error) { return templates.ReadFile("templates/" + kind + ".yaml") }

package study

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed templates
var templates embed.FS

// Kinds lists the kinds of study for which there is a template.
func Kinds() []string {
	paths, _ := fs.Glob(templates, "templates/*.yaml") // the pattern is sound
	return names(paths, func(file string) string { return strings.TrimSuffix(path.Base(file), ".yaml") })
}

// Template is a commented study file of one of the Kinds.
func Template(kind string) ([]byte, error) { return templates.ReadFile("templates/" + kind + ".yaml") }

// ExampleTable is the table that a kind's template reads from beside itself. The content is nil if it reads none.
func ExampleTable(kind string) (name string, content []byte) {
	name = kind + "-example.csv"
	content, _ = templates.ReadFile("templates/" + name)
	return name, content
}

package report

import (
	"cacah/analysis"
	"cacah/internal/lang"
)

// Sentence words a warning, without its place, as a report in that language does.
func Sentence(warning analysis.Warning, language lang.Language) string {
	return newWriter(language).sentence(warning)
}

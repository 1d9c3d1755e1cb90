package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"cacah/analysis"
	"cacah/internal/lang"
	"cacah/internal/report/document"
)

// warn opens the report with the first few warnings of each kind. Where that is not all, the workbook has the rest.
func (w writer) warn(warnings analysis.Warnings) {
	const mostOfAKind, mostPlaces = 3, 4
	all := &table{Title: w.Pick("Every warning", "Semua peringatan"), Sheet: w.Pick("Warnings", "Peringatan"), WorkbookOnly: true}
	var kinds []string
	texts, places := map[string][]string{}, map[string][]string{}
	for _, warning := range warnings {
		kind, sentence, at := fmt.Sprint(warning.Code, warning.Values["variable"], warning.Values["symbol"]), w.sentence(warning), w.place(warning.At)
		all.Add(plain, text(w.Pick("Where", "Tempat"), at), text(w.Pick("Warning", "Peringatan"), sentence), text(w.Pick("Code", "Kode"), warning.Code))
		if texts[kind] == nil {
			kinds = append(kinds, kind)
		}
		if places[sentence] == nil {
			texts[kind] = append(texts[kind], sentence)
		}
		if !slices.Contains(places[sentence], at) {
			places[sentence] = append(places[sentence], at)
		}
	}
	for _, kind := range kinds {
		shown := texts[kind]
		if len(shown) > mostOfAKind {
			shown = shown[:1]
		}
		for _, sentence := range shown {
			at := places[sentence]
			where := join("; ", at[:min(len(at), mostPlaces)]...)
			if more := max(0, len(at)-mostPlaces) + len(texts[kind]) - len(shown); more > 0 {
				where = join("; ", where, w.say("%d more like it in %s", "%d lagi yang serupa di %s", more, document.WorkbookName))
			}
			w.doc.Warnings = append(w.doc.Warnings, document.Warning{Places: where, Text: sentence})
		}
	}
	w.table(all)
}

// sentence says a warning in the writer's language. One with no translation stays in English.
func (w writer) sentence(warning analysis.Warning) string {
	if template, known := indonesianWarnings[warning.Code]; known && w.Language == lang.Indonesian {
		warning.Values = maps.Clone(warning.Values)
		for name, value := range warning.Values {
			switch value.(type) {
			case float64, analysis.Value, nil:
				warning.Values[name] = "–"
				if number, defined := valueOf(value).Get(); defined {
					warning.Values[name] = w.short(number)
				}
			default:
				warning.Values[name] = w.place(fmt.Sprint(value))
			}
		}
		return warning.Say(template)
	}
	// Some warnings are worded to follow their place on a terminal's line. A symbol or a name keeps its case.
	for _, value := range warning.Values {
		if strings.HasPrefix(warning.Text, fmt.Sprint(value)+" ") {
			return strings.TrimSuffix(warning.Text, ".") + "."
		}
	}
	if first, _, _ := strings.Cut(warning.Text, " "); first == strings.ToLower(first) {
		warning.Text = capital(warning.Text)
	}
	return strings.TrimSuffix(warning.Text, ".") + "."
}

func capital(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return strings.ToUpper(text[:size]) + text[size:]
}

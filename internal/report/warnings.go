package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/internal/lang"
	"cacah/internal/report/document"
)

// routine are the warnings that nearly every study has. They come last, so that they bury no other.
var routine = []string{"outside_range", "input_assumed", "nqmax_fitted", "chart_approximated", "chi_square_is_an_index", "line_is_enough", "rate_from_history"}

// wordValues are the values of warnings that hold the program's words. Any other text is a user's name.
var wordValues = []string{"turn", "per", "variable", "source", "wanted", "used"}

// warn opens the report with the first few warnings of each kind. Where that is not all, the workbook has the rest.
func (w writer) warn(warnings analysis.Warnings) {
	const mostOfAKind, mostPlaces = 3, 4
	all := &table{Title: w.Pick("Every warning", "Semua peringatan"), Sheet: w.Pick("Warnings", "Peringatan"), WorkbookOnly: true}
	var kinds []string
	texts, places := map[string][]string{}, map[string][]string{}
	isRoutine := func(warning analysis.Warning) bool { return slices.Contains(routine, warning.Code) }
	grave := slices.DeleteFunc(slices.Clone(warnings), isRoutine)
	for _, warning := range append(grave, slices.DeleteFunc(slices.Clone(warnings), func(w analysis.Warning) bool { return !isRoutine(w) })...) {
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
				if slices.Contains(wordValues, name) {
					warning.Values[name] = w.word(fmt.Sprint(value))
				}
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

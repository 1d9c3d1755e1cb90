package report

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/internal/lang"
	"cacah/internal/report/document"
)

// routine are the warnings that nearly every study has. They come last, so that they bury no other.
var routine = []string{"outside_range", "input_assumed", "nqmax_fitted", "chart_approximated", "chi_square_is_an_index", "line_is_enough", "rate_from_history"}

// These values of warnings hold the program's words and the manual's symbols. Any other text is a user's name.
var (
	wordValues   = []string{"turn", "per", "variable", "source", "wanted", "used", "series"}
	symbolValues = []string{"symbol", "symbols", "variable", "class"}
)

// gauges name, for the warnings that recur most, the value by which one is worse than another.
var gauges = map[string]string{
	"ds_above_limit": "DS", "flow_above_capacity": "DS", "beyond_delay_curve": "DS", "route_over_capacity": "DS",
	"no_cycle": "IFR", "no_webster_cycle": "IFR", "nqmax_extrapolated": "NQ", "cycle_outside_advice": "c",
}

// warn opens the report with each kind of warning: all of it if there are few, and else the worst, which is one of
// the existing case before any of the scenarios. The workbook has the rest.
func (w writer) warn(warnings analysis.Warnings, scenarios ...string) {
	const mostOfAKind, mostPlaces = 3, 4
	all := &table{Title: w.Pick("Every warning", "Semua peringatan"), Sheet: w.Pick("Warnings", "Peringatan"), WorkbookOnly: true}
	var kinds []string
	texts, places, gravity := map[string][]string{}, map[string][]string{}, map[string]float64{}
	isRoutine := func(warning analysis.Warning) bool { return slices.Contains(routine, warning.Code) }
	grave := slices.DeleteFunc(slices.Clone(warnings), isRoutine)
	for _, warning := range append(grave, slices.DeleteFunc(slices.Clone(warnings), func(w analysis.Warning) bool { return !isRoutine(w) })...) {
		kind, sentence, at := fmt.Sprint(warning.Code, warning.Values["variable"], warning.Values["symbol"]), w.sentence(warning), w.place(warning.At)
		all.Add(plain, text(w.Pick("Where", "Tempat"), at), text(w.Pick("Warning", "Peringatan"), sentence), text(w.Pick("Code", "Kode"), warning.Code))
		if texts[kind] == nil {
			kinds = append(kinds, kind)
		}
		if places[sentence] == nil {
			texts[kind], gravity[sentence] = append(texts[kind], sentence), valueOf(warning.Values[gauges[warning.Code]]).Or(0)
		}
		if !slices.Contains(places[sentence], at) {
			places[sentence] = append(places[sentence], at)
		}
	}
	for _, kind := range kinds {
		shown := texts[kind]
		if len(shown) > mostOfAKind {
			existing := slices.DeleteFunc(slices.Clone(shown), func(sentence string) bool {
				return slices.ContainsFunc(scenarios, func(name string) bool { return strings.HasPrefix(places[sentence][0]+", ", name+", ") })
			})
			if len(existing) > 0 {
				shown = existing
			}
			shown = []string{slices.MaxFunc(shown, func(a, b string) int { return cmp.Compare(gravity[a], gravity[b]) })}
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

// Sentence words a warning, without its place, as a report in that language does.
func Sentence(warning analysis.Warning, language lang.Language) string {
	return newWriter(language).sentence(warning)
}

// longSymbol leaves out the single letters, which may be the names of arms.
var longSymbol = regexp.MustCompile(`\w{2,}`)

// sentence says a warning in the writer's language, and with the symbols of its edition.
func (w writer) sentence(warning analysis.Warning) string {
	return longSymbol.ReplaceAllStringFunc(w.translate(warning), func(word string) string {
		for name, value := range warning.Values {
			if text, _ := value.(string); strings.Contains(text, word) && !slices.Contains(symbolValues, name) {
				return word
			}
		}
		return w.term(word)
	})
}

// translate leaves a warning in English if it has no Indonesian text.
func (w writer) translate(warning analysis.Warning) string {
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
	if first, _, _ := strings.Cut(warning.Text, " "); first == strings.ToLower(first) && first != "k" {
		warning.Text = capital(warning.Text)
	}
	return strings.TrimSuffix(warning.Text, ".") + "."
}

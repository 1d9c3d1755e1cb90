package study

import (
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/scenario"
)

// place joins the names that say where something is, from the widest to the narrowest.
func place(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

func placeOf(o scenario.Outcome) string { return place(o.Element.Name, o.Element.Peak) }

func placed(at string, w analysis.Warning) analysis.Warning {
	w.At = place(at, w.At)
	return w
}

// note is a warning with all that locates it.
type note struct {
	Scenario string `json:"scenario"`
	Element  string `json:"element"`
	Peak     string `json:"peak"`
	Topic    string `json:"topic"` // a measure, or a method beside the element's own
	analysis.Warning
}

// notes lists every warning in the results, once for each place.
func (r *Results) notes() (all []note) {
	seen := map[[6]string]bool{}
	add := func(where note, warnings analysis.Warnings) {
		for _, where.Warning = range warnings {
			if key := [6]string{where.Scenario, where.Element, where.Peak, where.Topic, where.At, where.Text}; !seen[key] {
				seen[key], all = true, append(all, where)
			}
		}
	}
	add(note{}, r.Warnings)
	for _, variant := range r.Scenarios {
		add(note{Scenario: variant.Name}, variant.Warnings)
		for _, o := range variant.Outcomes {
			add(note{Scenario: variant.Name, Element: o.Element.Name, Peak: o.Element.Peak}, o.Warnings)
		}
		for _, diversion := range variant.Diversions {
			add(note{Scenario: variant.Name, Peak: diversion.Peak}, diversion.Warnings)
		}
	}
	for _, ring := range r.Roundabouts {
		add(note{Scenario: ring.Scenario, Element: ring.Element, Peak: ring.Peak, Topic: "rotary formula"}, ring.Rotary.Warnings)
		add(note{Scenario: ring.Scenario, Element: ring.Element, Peak: ring.Peak, Topic: "gap acceptance"}, ring.Gaps.Warnings)
		if ring.Sized != nil {
			add(note{Scenario: ring.Scenario, Element: ring.Element, Peak: ring.Peak, Topic: "sizing"}, ring.Sized.Warnings)
		}
	}
	for _, advice := range r.Advice {
		add(note{Element: advice.Element, Peak: advice.Peak, Topic: "advice"}, advice.Warnings)
	}
	for _, c := range r.Comparisons {
		element := place(c.Element, c.Arm)
		add(note{Element: element}, c.Warnings)
		for _, result := range c.Measures {
			add(note{Element: element, Topic: string(result.Measure)}, result.Warnings)
		}
		if c.Scan != nil {
			add(note{Element: element, Topic: "k"}, c.Scan.Warnings)
		}
	}
	for _, fitted := range r.Streams {
		add(note{Element: fitted.Name, Peak: fitted.Period}, fitted.Warnings)
	}
	return all
}

// AllWarnings lists the study's warnings with their At naming the element. One that recurs there in the same words
// is listed once: for all peaks or measures together, and for the scenarios only if the base case lacks it.
func (r *Results) AllWarnings() (located analysis.Warnings) {
	var distinct []note
	index := map[[4]string]int{}
	for _, n := range r.notes() {
		at, seen := index[[4]string{scenario.BaseName, n.Element, n.At, n.Text}]
		key := [4]string{n.Scenario, n.Element, n.At, n.Text}
		if !seen {
			at, seen = index[key]
		}
		switch {
		case !seen:
			index[key], distinct = len(distinct), append(distinct, n)
		case distinct[at].Peak != n.Peak:
			distinct[at].Peak = ""
		case distinct[at].Topic != n.Topic:
			distinct[at].Topic = ""
		}
	}
	for _, n := range distinct {
		located = append(located, n.located())
	}
	return located
}

func (n note) located() analysis.Warning {
	if n.Scenario == scenario.BaseName {
		n.Scenario = ""
	}
	return placed(place(n.Scenario, n.Element, n.Peak, n.Topic), n.Warning)
}

// Package scenario asks what happens to roads and junctions if traffic grows, shifts or is diverted, or if they
// are retimed, rephased, narrowed, widened or rebuilt.
//
// A [Scenario] is a list of steps on the base case. The steps act on unrounded vehicles and on geometry; each
// [Element] is then analysed afresh by its own method. [Run] sets the scenarios beside the base in one [Table].
package scenario

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// BaseName names the first variant of a Table.
const BaseName = "base"

// Study is a base case and the scenarios to try on it.
type Study struct {
	Elements  []Element  `json:"elements"`
	Scenarios []Scenario `json:"scenarios,omitempty"`
	// Outlook, if given, is the growth at which to find when each element reaches its limit of DS.
	Outlook *Rates `json:"outlook,omitempty"`
	Year    int    `json:"year,omitempty"` // of the base flows; optional
	// Ladder stops at the first variant in which every element is within its limit.
	Ladder bool `json:"ladder,omitempty"`
}

// Scenario is a list of steps, taken in order from the base case. It does not build on other scenarios.
type Scenario struct {
	Name  string `json:"name"`
	Steps []Step `json:"steps"`
}

// Table holds the base case and then each scenario. Every variant lists the elements in the same order.
type Table struct {
	Variants []Variant         `json:"variants"`
	Warnings analysis.Warnings `json:"warnings"`
}

// Variant is the base case or one scenario, analysed.
type Variant struct {
	Name        string    `json:"name"`
	Outcomes    []Outcome `json:"outcomes"`
	WithinLimit bool      `json:"within_limit"` // every element is under its limit of DS

	Diversions []Diversion       `json:"diversions,omitempty"`
	Corridors  []Corridor        `json:"corridors,omitempty"`
	Warnings   analysis.Warnings `json:"warnings"`
}

// Outcome is one element in one peak under one variant.
type Outcome struct {
	Element Element `json:"element"` // as the steps left it
	Performance

	Years     float64               `json:"years,omitempty"`     // of growth since the base case
	Removed   analysis.Flow         `json:"removed,omitzero"`    // by mode shift, in vehicles per hour
	Widenings []signalised.Widening `json:"widenings,omitempty"` // made by a Relieve step

	// YearsToLimit counts on from Years, at the study's Outlook. It is 0 for an element already at its limit.
	YearsToLimit analysis.Value `json:"years_to_limit"`
	LimitYear    analysis.Value `json:"limit_year"` // the first year at or over the limit; needs Study.Year
}

type values = analysis.Values

// Run analyses the base case and every scenario. An error names the scenario, the step and the element.
func Run(study Study) (Table, error) {
	if err := study.validate(); err != nil {
		return Table{}, err
	}
	var table Table
	for i, scenario := range slices.Concat([]Scenario{{Name: BaseName}}, study.Scenarios) {
		variant, err := study.run(scenario)
		if err != nil && i > 0 {
			err = fmt.Errorf("scenario %q: %w", scenario.Name, err)
		}
		if err != nil {
			return Table{}, err
		}
		table.Variants = append(table.Variants, variant)
		variant.compareWith(table.Variants[0])
		if left := len(study.Scenarios) - i; study.Ladder && variant.WithinLimit && left > 0 {
			table.Warnings.Add("ladder_stopped", "", "Every element is within its limit under {name}, so the {left} scenarios after it were not tried.",
				values{"name": variant.Name, "left": left})
			break
		}
	}
	return table, nil
}

func (s Study) validate() error {
	if len(s.Elements) == 0 {
		return errors.New("elements: missing; give at least one road or junction")
	}
	for i, e := range s.Elements {
		if e.Name == "" || slices.ContainsFunc(s.Elements[:i], func(other Element) bool { return other.Name == e.Name && other.Peak == e.Peak }) {
			return fmt.Errorf("elements[%d].name: %q is empty or used twice in one peak; give each element its own", i, e.Name)
		}
	}
	names := []string{"", BaseName}
	for i, scenario := range s.Scenarios {
		if slices.Contains(names, scenario.Name) {
			return fmt.Errorf("scenarios[%d].name: %q is empty or taken; give each scenario its own", i, scenario.Name)
		}
		names = append(names, scenario.Name)
	}
	if s.Outlook != nil {
		if err := s.Outlook.validate(); err != nil {
			return fmt.Errorf("outlook.%w", err)
		}
	}
	return analysis.Within("year", float64(s.Year), 0, 9999)
}

func (s Study) run(scenario Scenario) (Variant, error) {
	v := Variant{Name: scenario.Name, WithinLimit: true}
	for _, element := range s.Elements {
		v.Outcomes = append(v.Outcomes, Outcome{Element: element.clone()})
	}
	for i, step := range scenario.Steps {
		if err := step.take(&v); err != nil {
			return Variant{}, fmt.Errorf("steps[%d].%w", i, err)
		}
	}
	for i := range v.Outcomes {
		o := &v.Outcomes[i]
		if j := o.Element.Signalised; j != nil && !reflect.DeepEqual(j, s.Elements[i].Signalised) {
			o.reviewReadings()
		}
		performance, err := o.Element.Analyse()
		if err != nil {
			return Variant{}, o.Element.blame(err)
		}
		performance.Warnings = slices.Concat(o.Warnings, performance.Warnings)
		o.Performance = performance
		if s.Outlook != nil {
			o.lookAhead(*s.Outlook, s.Year)
		}
		v.WithinLimit = v.WithinLimit && !o.AtLimit
	}
	return v, nil
}

// compareWith warns where a method chose other equivalents than in the base case: a step in their table can make
// Q rise as traffic falls.
func (v Variant) compareWith(base Variant) {
	for i := range v.Outcomes {
		now, before := &v.Outcomes[i], base.Outcomes[i]
		if now.Kind == before.Kind && now.emp != before.emp && before.emp != (analysis.Emp{}) && now.emp != (analysis.Emp{}) {
			now.Warnings.Add("emp_changed", "", "The flow crossed a step of the emp table: MC went from {MC_before} to {MC} and HV from {HV_before} to {HV}, "+
				"which accounts for part of the change in Q.",
				values{"MC_before": before.emp.MC, "MC": now.emp.MC, "HV_before": before.emp.HV, "HV": now.emp.HV})
		}
	}
}

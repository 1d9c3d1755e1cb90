package study

import (
	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/roundabout"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/analysis/stream"
	"cacah/internal/survey"
)

// Format is the version of results.json.
const Format = 1

// Results is all that a study found. It is what results.json holds.
type Results struct {
	Format  int              `json:"format_version"`
	Program string           `json:"cacah_version"`
	Title   string           `json:"title"`
	Notes   string           `json:"notes,omitempty"` // the author's, as plain text
	Edition analysis.Edition `json:"edition"`

	Cameras  []Camera  `json:"cameras,omitempty"`
	Elements []Element `json:"elements,omitempty"`
	// Scenarios has the base case first. Each outcome holds a method's input and its forms, for one Peak of one Element.
	Scenarios   []scenario.Variant `json:"scenarios,omitempty"`
	Roundabouts []Roundabout       `json:"roundabouts,omitempty"`
	Advice      []Advice           `json:"advice,omitempty"`
	Comparisons []Comparison       `json:"comparisons,omitempty"`
	Streams     []Stream           `json:"streams,omitempty"`

	Plans []scenario.Scenario `json:"-"` // the steps behind Scenarios; nil in results read from a file

	// Warnings are those about the study's inputs. Each method's result has its own; see AllWarnings.
	Warnings analysis.Warnings `json:"warnings"`
}

// Camera is a camera that the study counted or read.
type Camera struct {
	Name    string         `json:"name"`
	Folder  string         `json:"folder"` // of its own results; relative to the study's if it lies within it
	Partial bool           `json:"partial,omitempty"`
	Survey  *survey.Survey `json:"-"` // nil in results read from a file
}

// Element is the traffic of one junction or segment as it was surveyed.
type Element struct {
	Name      string       `json:"name"`
	Emp       analysis.Emp `json:"peak_emp,omitzero"`   // by which the peak hours were chosen
	Intervals []Interval   `json:"intervals,omitempty"` // none if the flows were typed
	Peaks     []Peak       `json:"peaks"`
}

// Span is a stretch of time by the clock at the site.
type Span struct {
	Date string `json:"date,omitempty"` // as 2026-03-02; empty if the counts have none
	From string `json:"from,omitempty"` // as 06:45
	To   string `json:"to,omitempty"`
}

// Interval is one counting interval of an element.
type Interval struct {
	Span
	Arms  []ArmFlow `json:"arms"`  // vehicles in the interval; an arm that was not observed is left out
	Smp   float64   `json:"smp"`   // of all the arms
	Whole bool      `json:"whole"` // fully observed on every arm; no other interval enters a peak hour
	Peak  bool      `json:"peak"`  // part of a peak hour
}

// ArmFlow is the traffic of one arm. That of a segment's direction is all straight on.
type ArmFlow struct {
	Arm      string         `json:"arm"`
	Vehicles analysis.Turns `json:"vehicles"`
}

// Peak is the hour that stands for one period of one day.
type Peak struct {
	// Label is the period, after the date if the element has several. Outcomes name their peak by it.
	Label  string `json:"peak"`
	Period string `json:"period"` // such as "morning"; empty for flows typed without one
	Span
	PHF analysis.Value `json:"phf"`
	// ScaledFromMinutes is above 0 if no whole hour was observed, and the flows are scaled from so many minutes.
	ScaledFromMinutes float64   `json:"scaled_from_minutes,omitempty"`
	Flows             []ArmFlow `json:"counted_veh_h,omitempty"` // of the arms that were counted
}

// Peak finds the hour behind an outcome.
func (r *Results) Peak(element, label string) Peak {
	for _, e := range r.Elements {
		for _, peak := range e.Peaks {
			if e.Name == element && peak.Label == label {
				return peak
			}
		}
	}
	return Peak{}
}

// Roundabout is what other methods make of a roundabout among the outcomes.
type Roundabout struct {
	Scenario string                  `json:"scenario"`
	Element  string                  `json:"element"`
	Peak     string                  `json:"peak"`
	Rotary   roundabout.RotaryResult `json:"rotary"`
	Gaps     roundabout.GapResult    `json:"gap_acceptance"`
	Sized    *roundabout.Result      `json:"sized,omitempty"` // the smallest that meets the limit, if this one does not
}

// Advice is what would relieve an existing signalised junction, on the worst day of a period.
type Advice struct {
	Element string `json:"element"`
	Peak    string `json:"peak"`
	signalised.Advice
	// With the remedy, DS is at the limit again after YearsToLimit. Both need the study's outlook.
	YearsToLimit analysis.Value `json:"years_to_limit"`
	LimitYear    analysis.Value `json:"limit_year"`
}

// Comparison sets what was measured on one arm or segment beside the model.
type Comparison struct {
	Element string `json:"element"`
	Arm     string `json:"arm,omitempty"`
	Source  string `json:"source"`           // the name of the camera or table
	Per     string `json:"pairs_per"`        // "bin" or "period"
	Timing  string `json:"timing,omitempty"` // of the model's signal: "given", "measured" or "design"

	// Measures has a result for each thing measured, at the study's own K. The first is the one that Scan fits.
	Measures []compare.Result `json:"measures"`

	// The rest is for a protected approach of a signal.
	K         float64       `json:"k,omitempty"`
	Scan      *compare.Scan `json:"k_scan,omitempty"`
	MeasuredK *MeasuredK    `json:"measured_k,omitempty"`

	Warnings analysis.Warnings `json:"warnings"` // besides those of Measures and Scan
}

// MeasuredK is the k that the discharge on video implies, with its 95% interval.
type MeasuredK struct {
	SaturationFlow float64        `json:"saturation_smp_h"`
	Cycles         int            `json:"cycles"`
	K              analysis.Value `json:"k"`
	Low            analysis.Value `json:"low"`
	High           analysis.Value `json:"high"`
}

// Stream is the speed-density fits of one trap.
type Stream struct {
	Name   string `json:"name"`
	Period string `json:"period,omitempty"` // with its date, where a camera's survey is cut into periods
	Source string `json:"source"`           // the name of the camera or table
	stream.Result
}

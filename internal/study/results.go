package study

import (
	"strings"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/roundabout"
	"cacah/analysis/segment"
	"cacah/analysis/signalised"
	"cacah/analysis/stream"
	"cacah/analysis/unsignalised"
	"cacah/internal/survey"
)

// Format is the version of results.json.
const Format = 1

// Base names the scenario that changes nothing.
const Base = "Existing"

// Results is all that a study found. It is what results.json holds. An element is a junction or a segment.
type Results struct {
	Format  int              `json:"format_version"`
	Program string           `json:"cacah_version"`
	Title   string           `json:"title"`
	Notes   string           `json:"notes,omitempty"` // the author's, as plain text
	Edition analysis.Edition `json:"edition"`
	Year    int              `json:"year,omitempty"` // of the counts, if it is known

	Cameras     []Camera     `json:"cameras,omitempty"`
	Traffic     []Traffic    `json:"traffic,omitempty"`   // one for each element whose flows were counted
	Scenarios   []Scenario   `json:"scenarios,omitempty"` // Base first
	Advice      []Advice     `json:"advice,omitempty"`
	Comparisons []Comparison `json:"comparisons,omitempty"`
	Streams     []Stream     `json:"streams,omitempty"`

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

// Span is a stretch of time by the clock at the site.
type Span struct {
	Date string `json:"date,omitempty"` // as 2026-03-02; empty if the counts have none
	From string `json:"from,omitempty"` // as 06:45
	To   string `json:"to,omitempty"`
}

// Traffic is what was counted at one element.
type Traffic struct {
	Element   string       `json:"element"`
	Emp       analysis.Emp `json:"emp"` // by which its peak hours were chosen
	Intervals []Interval   `json:"intervals"`
}

// Interval is one counting interval of an element.
type Interval struct {
	Span
	Arms  []ArmFlow `json:"arms"`  // vehicles in the interval
	Smp   float64   `json:"smp"`   // of all the arms
	Whole bool      `json:"whole"` // fully observed on every arm; no other interval enters a peak hour
	Peak  bool      `json:"peak"`  // part of a peak hour
}

// ArmFlow is the traffic of one arm. That of a segment's direction is all straight on.
type ArmFlow struct {
	Arm      string         `json:"arm"`
	Vehicles analysis.Turns `json:"vehicles"`
}

// Period is the hour that an analysis stands for: as a rule, the peak hour of one part of one day.
type Period struct {
	Name string `json:"name"` // such as "morning"; empty for flows typed without one
	Span
	PHF analysis.Value `json:"phf"`
	// ScaledFromMinutes is above 0 if no whole hour was observed, and the flows are scaled up from so many minutes.
	ScaledFromMinutes float64 `json:"scaled_from_minutes,omitempty"`
}

// Label tells the period from the element's others, as in "2026-03-02 morning".
func (p Period) Label() string { return strings.TrimSpace(p.Date + " " + p.Name) }

// Scenario is the state of every element after one set of changes.
type Scenario struct {
	Name       string      `json:"name"`
	Changes    []string    `json:"changes,omitempty"` // the study file's settings, such as "Veteran: take_lane_m: 3.35"
	Analyses   []Analysis  `json:"analyses"`          // by element, then period; in the same order in every scenario
	Diversions []Diversion `json:"diversions,omitempty"`
	Offsets    []Offset    `json:"offsets,omitempty"`
}

// Method names a chapter of the manual.
type Method string

// The methods. All but the last are kinds of junction.
const (
	Signalised   Method = "signalised"
	Unsignalised Method = "unsignalised"
	Roundabout   Method = "roundabout"
	Weaving      Method = "weaving"
	Segment      Method = "segment"
)

// Analysis is one element in one period. Of the forms, only those of its Method are set.
type Analysis struct {
	Element string    `json:"element"`
	Method  Method    `json:"method"`
	Period  Period    `json:"period"`
	Flows   []ArmFlow `json:"flows"` // vehicles per hour; zero where they were typed in smp
	// Removed is the vehicles per hour that a scenario's mode shift took away.
	Removed analysis.Flow `json:"removed,omitzero"`
	Outcome

	Signalised   *Form[signalised.Junction, signalised.Result]       `json:"signalised,omitempty"`
	Unsignalised *Form[unsignalised.Junction, unsignalised.Result]   `json:"unsignalised,omitempty"`
	Roundabout   *Form[roundabout.Roundabout, roundabout.Result]     `json:"roundabout,omitempty"`
	Rotary       *roundabout.RotaryResult                            `json:"rotary,omitempty"` // beside Roundabout
	Gaps         *roundabout.GapResult                               `json:"gap_acceptance,omitempty"`
	Weaving      *Form[roundabout.Weaving, roundabout.WeavingResult] `json:"weaving,omitempty"`
	Segment      *Form[segment.Road, segment.Result]                 `json:"segment,omitempty"`

	// Warnings has those of its flows and timing, and then those of each form.
	Warnings analysis.Warnings `json:"warnings"`
}

// Form is what went into a method and what came out.
type Form[Input, Result any] struct {
	Input  Input  `json:"input"`
	Result Result `json:"result"`
}

// Outcome is what methods have in common: one cell of the table of scenarios. What a method lacks is undefined.
type Outcome struct {
	Q     analysis.Value `json:"Q"`  // smp/h
	DS    analysis.Value `json:"DS"` // of the most saturated part; undefined if no cycle can be designed
	Limit float64        `json:"ds_limit"`
	Over  bool           `json:"over_limit"`
	Delay analysis.Value `json:"delay_s"`
	Queue analysis.Value `json:"queue_m"` // the longest QL
	Cycle analysis.Value `json:"cycle_s"`
	Speed analysis.Value `json:"speed_kmh"`
	LOS   string         `json:"LOS,omitempty"` // by delay at a junction, by DS on a segment
	// Reaches is when growing traffic brings DS to the limit. It is nil if the study gives no growth.
	Reaches *Horizon `json:"reaches_limit,omitempty"`
}

// Horizon is the first whole year with DS at its limit.
type Horizon struct {
	Never bool `json:"never,omitempty"` // not within a century
	Years int  `json:"years"`           // after the year analysed; 0 if DS is there already
	Year  int  `json:"year,omitempty"`  // of the calendar, if that of the counts is known
}

// Diversion is how one segment's flow was shared between parallel routes in one period.
type Diversion struct {
	Period Period       `json:"period"`
	Smp    float64      `json:"smp_h"` // the flow shared out
	Routes []RouteShare `json:"routes"`
}

// RouteShare is one route of a Diversion.
type RouteShare struct {
	Segments []string       `json:"segments"`
	Share    float64        `json:"share"`
	Exact    analysis.Value `json:"equal_time_share"` // for two routes only
}

// Offset is when a junction's first green starts, in a chain of signals with a common cycle.
type Offset struct {
	Junction string  `json:"junction"`
	Period   Period  `json:"period"`
	Cycle    float64 `json:"cycle_s"`
	Offset   float64 `json:"offset_s"` // after that of the first junction
}

// Advice is what would relieve an existing signalised junction, on the worst day of a period.
type Advice struct {
	Element string `json:"element"`
	Period  Period `json:"period"`
	signalised.Advice
	Reaches *Horizon `json:"reaches_limit,omitempty"` // with the remedy; nil without one, or without growth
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
	Period string `json:"period,omitempty"` // as Period.Label, where a camera's survey has several
	Source string `json:"source"`           // the name of the camera or table
	stream.Result
}

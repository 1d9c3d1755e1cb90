package compare

import (
	"maps"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Measure names what was measured in the field, and so which of the model's values it is set beside.
type Measure string

// The measures. [Measure.Definition] spells each out.
const (
	QueueLeftOver     Measure = "queue_left_over"
	QueueStartOfGreen Measure = "queue_start_of_green"
	QueueStopped      Measure = "queue_stopped"
	QueueFlowPerCycle Measure = "queue_flow_per_cycle"
	QueueLengthMean   Measure = "queue_length_mean"
	QueueLengthP95    Measure = "queue_length_p95"
	SaturationFlow    Measure = "saturation_flow"
	Stops             Measure = "stops"
	Delay             Measure = "delay"
	Speed             Measure = "speed"
)

var measures = map[Measure]struct{ symbol, unit, definition string }{
	QueueLeftOver:     {"NQ1", "smp", "mean queue still behind the stop line when the green ends"},
	QueueStartOfGreen: {"NQ", "smp", "mean queue standing when the green starts"},
	QueueStopped:      {"NQ", "smp", "mean of all that stop in a cycle, with those that join as the queue discharges"},
	QueueFlowPerCycle: {"NQ", "smp", "mean left over plus mean flow per cycle, whether or not it stopped"},
	QueueLengthMean:   {"QL_mean", "m", "mean of each cycle's longest queue"},
	QueueLengthP95:    {"QL", "m", "95th percentile of each cycle's longest queue"},
	SaturationFlow:    {"S", "smp/h", "discharge per hour of green while a queue lasts"},
	Stops:             {"NS", "stops/smp", "mean number of stops"},
	Delay:             {"D", "s/smp", "mean time lost against free travel"},
	Speed:             {"V", "km/h", "space-mean speed of light vehicles on a segment"},
}

// Symbol is the name in MKJI 1997 of the model's value.
func (m Measure) Symbol() string { return measures[m].symbol }

// Unit is the unit of both values.
func (m Measure) Unit() string { return measures[m].unit }

// Definition says in English what the field value is.
func (m Measure) Definition() string { return measures[m].definition }

// Model picks an approach's value for the measure. It is undefined for Speed, which belongs to a segment, and for
// QueueLengthP95 in an edition whose queue length is a mean.
func (m Measure) Model(a signalised.ApproachResult) analysis.Value {
	if m == QueueLengthP95 && !a.NQmax.IsDefined() {
		return analysis.Value{}
	}
	return map[string]analysis.Value{
		"NQ1": a.NQ1, "NQ": a.NQ, "QL_mean": a.QLMean, "QL": a.QL, "S": analysis.Defined(a.S), "NS": a.NS, "D": a.D,
	}[m.Symbol()]
}

func (m Measure) validate() error {
	return analysis.OneOf("measure", m, slices.Sorted(maps.Keys(measures))...)
}

func (m Measure) warn(w *analysis.Warnings) {
	switch m {
	case QueueStartOfGreen:
		w.Add("start_of_green_reads_low", "", "The model's NQ includes vehicles that join as the queue discharges, "+
			"so a count at the start of green should be lower by a share of about GR × DS.", nil)
	case QueueFlowPerCycle:
		w.Add("flow_is_not_a_queue", "", "The field value is flow per cycle, which includes vehicles that never stopped. "+
			"The model starts from the same flow, so part of the correlation is built in.", nil)
	}
}

// MeasuredK is the k that a measured saturation flow implies: S over We and the six factors.
// It is undefined for an opposed approach, whose So is not k × We.
func MeasuredK(saturationFlow float64, a signalised.ApproachResult) analysis.Value {
	if a.Type != signalised.Protected || saturationFlow <= 0 {
		return analysis.Value{}
	}
	return analysis.Defined(saturationFlow / (a.We * a.Factors()))
}

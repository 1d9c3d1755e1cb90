package compare

import (
	"maps"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Measure names what was measured in the field, and so which of the model's values it is set beside.
type Measure string

// The measures.
const (
	QueueLeftOver     Measure = "queue_left_over"      // mean queue still behind the stop line when the green ends
	QueueStartOfGreen Measure = "queue_start_of_green" // mean queue standing when the green starts
	QueueStopped      Measure = "queue_stopped"        // mean of all that stop in a cycle, with those that join as the queue discharges
	QueueFlowPerCycle Measure = "queue_flow_per_cycle" // mean left over plus mean flow per cycle, whether or not it stopped
	QueueLengthMean   Measure = "queue_length_mean"    // mean of each cycle's longest queue
	QueueLengthP95    Measure = "queue_length_p95"     // 95th percentile of each cycle's longest queue
	SaturationFlow    Measure = "saturation_flow"      // discharge per hour of green while a queue lasts
	Stops             Measure = "stops"                // mean number of stops
	Delay             Measure = "delay"                // mean time lost against free travel
	Speed             Measure = "speed"                // space-mean speed of light vehicles on a segment
)

var measures = map[Measure]struct{ symbol, unit string }{
	QueueLeftOver:     {"NQ1", "smp"},
	QueueStartOfGreen: {"NQ", "smp"},
	QueueStopped:      {"NQ", "smp"},
	QueueFlowPerCycle: {"NQ", "smp"},
	QueueLengthMean:   {"QL_mean", "m"},
	QueueLengthP95:    {"QL", "m"},
	SaturationFlow:    {"S", "smp/h"},
	Stops:             {"NS", "stops/smp"},
	Delay:             {"D", "s/smp"},
	Speed:             {"V", "km/h"},
}

// Symbol is the name in MKJI 1997 of the model's value.
func (m Measure) Symbol() string { return measures[m].symbol }

// Unit is the unit of both values.
func (m Measure) Unit() string { return measures[m].unit }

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

package compare

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"cacah/analysis"
)

// Cycle is what was seen on one approach in one complete cycle, in vehicles and without free left turns.
// Leave nil or undefined what was not recorded.
type Cycle struct {
	LeftOver     *analysis.Flow `json:"left_at_end_of_previous_green,omitempty"`
	StartOfGreen *analysis.Flow `json:"queued_at_start_of_green,omitempty"`
	Stopped      *analysis.Flow `json:"stopped,omitempty"`
	Crossed      *analysis.Flow `json:"crossed_stop_line,omitempty"`
	Length       analysis.Value `json:"max_length_m"`
	BeyondView   bool           `json:"beyond_view,omitempty"` // the queue ran out of the picture
}

// Queues are a period's field queues, in smp and metres. Each is over the cycles that recorded it.
type Queues struct {
	Cycles     int `json:"cycles"`
	BeyondView int `json:"beyond_view"`

	NQ1          analysis.Value `json:"NQ1"`
	NQ2          analysis.Value `json:"NQ2"` // StartOfGreen less NQ1
	StartOfGreen analysis.Value `json:"NQ_start_of_green"`
	Stopped      analysis.Value `json:"NQ_stopped"`
	FlowPerCycle analysis.Value `json:"NQ_flow_per_cycle"` // NQ1 plus all that crossed
	LengthMean   analysis.Value `json:"length_mean_m"`
	LengthP95    analysis.Value `json:"length_p95_m"`

	Warnings analysis.Warnings `json:"warnings"`
}

// Field picks the value for a measure. It is undefined for one that is not a queue.
func (q Queues) Field(m Measure) analysis.Value {
	return map[Measure]analysis.Value{
		QueueLeftOver: q.NQ1, QueueStartOfGreen: q.StartOfGreen, QueueStopped: q.Stopped,
		QueueFlowPerCycle: q.FlowPerCycle, QueueLengthMean: q.LengthMean, QueueLengthP95: q.LengthP95,
	}[m]
}

// AverageCycles converts each cycle to smp with the approach's emp, and averages them.
func AverageCycles(cycles []Cycle, emp analysis.Emp) (Queues, error) {
	q := Queues{Cycles: len(cycles)}
	var leftOver, standing, stopped, crossed, lengths []float64
	for i, cycle := range cycles {
		err := cmp.Or(
			collect(&leftOver, cycle.LeftOver, emp), collect(&standing, cycle.StartOfGreen, emp),
			collect(&stopped, cycle.Stopped, emp), collect(&crossed, cycle.Crossed, emp),
			analysis.Within("max_length_m", cycle.Length.Or(0), 0, 1e5))
		if err != nil {
			return Queues{}, fmt.Errorf("cycle %d: %w", i+1, err)
		}
		if length, recorded := cycle.Length.Get(); recorded {
			lengths = append(lengths, length)
		}
		if cycle.BeyondView {
			q.BeyondView++
		}
	}
	// The mean of nothing is NaN, which makes undefined all that is built on it.
	nq1, nq := stat.Mean(leftOver, nil), stat.Mean(standing, nil)
	q.NQ1, q.StartOfGreen, q.Stopped = analysis.Defined(nq1), analysis.Defined(nq), analysis.Defined(stat.Mean(stopped, nil))
	q.FlowPerCycle = analysis.Defined(nq1 + stat.Mean(crossed, nil))
	q.LengthMean, q.LengthP95 = analysis.Defined(stat.Mean(lengths, nil)), percentile(lengths, 0.95)
	if nq1 > nq+smallest {
		q.Warnings.Add("left_over_exceeds_queue", "", "More was left over after green than stood at the start of the next, so there is no NQ2; check the records.", nil)
	} else {
		q.NQ2 = analysis.Defined(max(0, nq-nq1))
	}
	if q.Cycles == 0 {
		q.Warnings.Add("no_cycles", "", "No complete cycle was observed, so there is no field queue.", nil)
	}
	if q.BeyondView > 0 {
		q.Warnings.Add("queue_is_lower_bound", "", "The queue ran out of view in {beyond} of {cycles} cycles, so the field values are lower bounds.",
			values{"beyond": q.BeyondView, "cycles": q.Cycles})
	}
	return q, nil
}

func collect(smp *[]float64, vehicles *analysis.Flow, emp analysis.Emp) error {
	if vehicles == nil {
		return nil
	}
	*smp = append(*smp, vehicles.Smp(emp))
	return vehicles.Validate()
}

// percentile interpolates at index share × (n - 1), as spreadsheets do; gonum's quantiles use other rules.
func percentile(numbers []float64, share float64) analysis.Value {
	if len(numbers) == 0 {
		return analysis.Value{}
	}
	sorted := slices.Sorted(slices.Values(numbers))
	at := share * float64(len(sorted)-1)
	below := int(at)
	above := min(below+1, len(sorted)-1)
	return analysis.Defined(sorted[below] + (sorted[above]-sorted[below])*(at-float64(below)))
}

package tables

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/internal/spelling"
)

var queueTable = kind{
	fits: func(l *layout) bool {
		return len(l.groups) > 0 || slices.ContainsFunc([]role{nq1Role, nq2Role, nqRole, lengthRole}, l.has)
	},
	needs: "the time or cycle, and a queue in smp (NQ), in metres (length_m) or by class (MC, LV, HV, UM)",
}

// ReadQueues reads a queue survey, or the queues.csv that cacah writes, in the order of its rows.
// Classes with no other heading are the vehicles standing at the start of green.
func ReadQueues(source Source) ([]Queue, analysis.Warnings, error) {
	r, err := open(source, queueTable)
	if err != nil {
		return nil, nil, err
	}
	queues, err := r.queues()
	return queues, r.warnings, err
}

func (r *reader) queues() (queues []Queue, err error) {
	err = r.each(func(row *record) {
		if row.flag(partialRole) {
			row.warn("partial_cycle", "the cycle was not wholly observed and is left out", nil)
		} else if queue, observed := row.queue(); observed {
			queues = append(queues, queue)
		}
	})
	if err == nil && len(queues) == 0 {
		err = r.noData()
	}
	return queues, err
}

func (r *record) queue() (queue Queue, observed bool) {
	const mostSmp, mostMetres, rounding = 1000, 5000, 0.11
	of := r.series(group{})
	queue = Queue{
		Start: r.span(of).start, Period: r.label(periodRole), Arm: of.arm,
		NQ1: r.figure(nq1Role, mostSmp), NQ2: r.figure(nq2Role, mostSmp), NQ: r.figure(nqRole, mostSmp),
		LengthM: r.figure(lengthRole, mostMetres), BeyondView: r.flag(beyondRole),
	}
	if cell := r.text(lengthRole); spelling.MayBeThousands(cell) && r.block.lengthMark == groupsThousands {
		r.fail(r.block.column(lengthRole), spelling.Ambiguous(cell))
	}
	if sum := queue.NQ1.Or(math.NaN()) + queue.NQ2.Or(math.NaN()); !queue.NQ.IsDefined() {
		queue.NQ = analysis.Defined(sum)
	} else if math.Abs(sum-queue.NQ.Or(0)) > rounding {
		r.warn("queue_sum", "NQ is {NQ}, but NQ1 and NQ2 add up to {sum}", analysis.Values{"NQ": queue.NQ, "sum": sum})
	}
	flows := map[string]**analysis.Flow{leftover: &queue.Leftover, standing: &queue.Standing, stopped: &queue.Stopped, crossed: &queue.Crossed}
	for _, columns := range r.block.groups {
		group := columns[0].group
		if group.arm != "" || group.movement != "" {
			r.fail(columns[0].index, errors.New("a queue is given for a whole approach; name it in a column arm, with a row for each"))
		}
		flow := r.vehicles(columns)
		*flows[cmp.Or(group.measure, standing)] = flow
		observed = observed || flow != nil
	}
	return queue, observed || cmp.Or(queue.NQ, queue.NQ1, queue.NQ2, queue.LengthM).IsDefined()
}

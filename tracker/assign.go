package tracker

import (
	"math"
	"slices"
)

const unpaired = -1

// assignment pairs rows with columns, one to one, for the greatest total gain. It is the Hungarian method by
// shortest augmenting paths, on the few pairs that are offered. Its buffers are reused from frame to frame.
type assignment struct {
	offers  [][]offer // by row
	pairs   []offer   // by row: the offer taken
	columns []column
	reached []int
}

type offer struct {
	column int
	gain   float64
}

type column struct {
	row   int
	price float64 // what a row gives up to take this column

	// The state of one search.
	loss    float64
	via     int
	viaGain float64
	settled bool
}

func (a *assignment) reset(rows, columns int) {
	a.offers = slices.Grow(a.offers[:0], rows)[:rows]
	a.pairs = a.pairs[:0]
	for row := range rows {
		a.offers[row] = a.offers[row][:0]
		a.pairs = append(a.pairs, offer{column: unpaired})
	}
	a.columns = a.columns[:0]
	for range columns {
		a.columns = append(a.columns, column{row: unpaired, loss: math.Inf(1)})
	}
}

// offer allows a pair, if it gains anything.
func (a *assignment) offer(row, column int, gain float64) {
	if gain > 0 {
		a.offers[row] = append(a.offers[row], offer{column, gain})
	}
}

func (a *assignment) solve() {
	for row := range a.offers {
		a.place(row)
	}
}

func (a *assignment) columnOf(row int) int { return a.pairs[row].column }
func (a *assignment) rowOf(column int) int { return a.columns[column].row }

// place adds one row by the chain of displacements that loses least.
// The chain ends at a free column, or at a row that goes without.
func (a *assignment) place(start int) {
	a.reached = a.reached[:0]
	lastRow, lastOffer, least := start, offer{column: unpaired}, 0.0
	for row, loss := start, 0.0; ; {
		if loss < least {
			lastRow, least = row, loss
		}
		next := a.reach(row, loss)
		if next == unpaired || a.columns[next].loss >= least {
			break
		}
		c := &a.columns[next]
		c.settled = true
		if c.row == unpaired {
			lastRow, lastOffer, least = c.via, offer{next, c.viaGain}, c.loss
			break
		}
		row, loss = c.row, c.loss+a.pairs[c.row].gain-c.price
	}
	for row, taken := lastRow, lastOffer; ; {
		freed := a.pairs[row].column
		if a.pairs[row] = taken; taken.column != unpaired {
			a.columns[taken.column].row = row
		}
		if row == start {
			break
		}
		row, taken = a.columns[freed].via, offer{freed, a.columns[freed].viaGain}
	}
	for _, i := range a.reached {
		c := &a.columns[i]
		if c.settled {
			c.price += least - c.loss
		}
		c.loss, c.settled = math.Inf(1), false
	}
}

// reach extends the search by the offers to a row that has lost its column, and returns the nearest open column.
func (a *assignment) reach(row int, loss float64) int {
	for _, o := range a.offers[row] {
		c := &a.columns[o.column]
		if through := loss - o.gain + c.price; !c.settled && through < c.loss {
			if math.IsInf(c.loss, 1) {
				a.reached = append(a.reached, o.column)
			}
			c.loss, c.via, c.viaGain = through, row, o.gain
		}
	}
	nearest := unpaired
	for _, i := range a.reached {
		if c := &a.columns[i]; !c.settled && (nearest == unpaired || c.loss < a.columns[nearest].loss) {
			nearest = i
		}
	}
	return nearest
}

package tracker

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// bestTotal tries every pairing.
func bestTotal(gains [][]float64, taken uint) float64 {
	if len(gains) == 0 {
		return 0
	}
	best := bestTotal(gains[1:], taken)
	for column, gain := range gains[0] {
		if taken&(1<<column) == 0 {
			best = max(best, gain+bestTotal(gains[1:], taken|1<<column))
		}
	}
	return best
}

func TestAssignmentFindsTheGreatestTotalGain(t *testing.T) {
	var a assignment // reused, as from frame to frame
	rapid.Check(t, func(t *rapid.T) {
		columns := rapid.IntRange(0, 6).Draw(t, "columns")
		gains := rapid.SliceOfN(rapid.SliceOfN(rapid.Float64Range(-3, 9), columns, columns), 0, 6).Draw(t, "gains")
		a.reset(len(gains), columns)
		for row := range gains {
			for column, gain := range gains[row] {
				a.offer(row, column, gain)
			}
		}
		a.solve()
		total := 0.0
		for row := range gains {
			if column := a.columnOf(row); column != unpaired {
				if total += gains[row][column]; a.rowOf(column) != row {
					t.Fatalf("row %d has column %d, which has row %d", row, column, a.rowOf(column))
				}
			}
		}
		if want := bestTotal(gains, 0); math.Abs(total-want) > 1e-9 {
			t.Errorf("the total gain is %v, want %v", total, want)
		}
	})
}

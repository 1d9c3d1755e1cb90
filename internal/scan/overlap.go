package scan

import "cacah/internal/store"

// longestOverlap is how many closing seconds of a recording are kept as glimpses.
const longestOverlap = 2.5

// Repeats finds the time at which a recording shows the first frame of the next one, if it does.
// In a still scene it cannot tell, and there an overlap counts no vehicle twice.
func Repeats(closing []store.Glimpse, opening []byte) (time float64, found bool) {
	if len(closing) == 0 {
		return 0, false
	}
	last := closing[len(closing)-1]
	best := last
	for _, glimpse := range closing {
		if unlikeness(glimpse.Pixels, opening) < unlikeness(best.Pixels, opening) {
			best = glimpse
		}
	}
	// Two encodings of one frame differ by about a grey level in each cell.
	noise := len(opening)
	return best.Time, unlikeness(last.Pixels, opening) > 4*unlikeness(best.Pixels, opening)+noise/2
}

func unlikeness(a, b []byte) int {
	sum := 0
	for i := range min(len(a), len(b)) {
		difference := int(apart(a[i], b[i]))
		sum += difference * difference
	}
	return sum
}

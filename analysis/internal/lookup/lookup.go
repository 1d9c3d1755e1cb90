// Package lookup reads the manuals' tables.
package lookup

// Interpolate reads a table of the manual at x: linearly between its rising columns xs, and holding the first or
// last of ys outside them.
func Interpolate(x float64, xs, ys []float64) float64 {
	if x <= xs[0] {
		return ys[0]
	}
	for i := 1; i < len(xs); i++ {
		if x < xs[i] {
			return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
		}
	}
	return ys[len(xs)-1]
}

// CityClass is the column, 0 to 4, of the manuals' city size tables: under 0.1, 0.1 to 0.5, 0.5 to 1, 1 to 3 and
// over 3 million people. A population on a boundary goes up a class, except that 3 million stays in 1 to 3.
func CityClass(millions float64) int {
	switch {
	case millions < 0.1:
		return 0
	case millions < 0.5:
		return 1
	case millions < 1:
		return 2
	case millions <= 3:
		return 3
	default:
		return 4
	}
}

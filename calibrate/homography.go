package calibrate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// homography maps one plane to another. It is a 3 by 3 matrix in row order,
// with its sign chosen so that points in front of the camera get a positive third coordinate.
type homography [9]float64

// apply maps p, and reports false for a point at or beyond the horizon.
func (h *homography) apply(p Point) (Point, bool) {
	w := h[6]*p.X + h[7]*p.Y + h[8]
	if w <= 0 {
		return Point{}, false
	}
	return Point{(h[0]*p.X + h[1]*p.Y + h[2]) / w, (h[3]*p.X + h[4]*p.Y + h[5]) / w}, true
}

func (h *homography) matrix() *mat.Dense { return mat.NewDense(3, 3, h[:]) }

// fitHomography finds the map of from onto to, and its inverse, by the normalised direct linear transform.
// It reports false when the points do not fix one.
func fitHomography(from, to []Point) (forward, back homography, ok bool) {
	const degenerate = 1e-3 // singular values this far below the largest are marking error

	normalFrom, _ := normaliser(from)
	normalTo, restoreTo := normaliser(to)
	equations := mat.NewDense(2*len(from), 9, nil)
	for i := range from {
		a, _ := normalFrom.apply(from[i])
		b, _ := normalTo.apply(to[i])
		if !a.finite() || !b.finite() {
			return forward, back, false
		}
		equations.SetRow(2*i, []float64{a.X, a.Y, 1, 0, 0, 0, -b.X * a.X, -b.X * a.Y, -b.X})
		equations.SetRow(2*i+1, []float64{0, 0, 0, a.X, a.Y, 1, -b.Y * a.X, -b.Y * a.Y, -b.Y})
	}
	var svd mat.SVD
	if !svd.Factorize(equations, mat.SVDFullV) || svd.Rank(degenerate) < 8 {
		return forward, back, false
	}
	var vectors mat.Dense
	svd.VTo(&vectors)
	var normal homography
	mat.Col(normal[:], 8, &vectors)
	if mat.Cond(normal.matrix(), 2) > 1/degenerate {
		return forward, back, false
	}
	// The origin is the middle of the points, which is in front of the camera.
	floats.Scale(math.Copysign(1, normal[8]), normal[:])
	forward.matrix().Product(restoreTo.matrix(), normal.matrix(), normalFrom.matrix())
	err := back.matrix().Inverse(forward.matrix())
	return forward, back, err == nil
}

// normaliser returns the map that centres the points and scales them to a mean distance of 1, and its inverse.
func normaliser(points []Point) (normalise, restore homography) {
	centre, spread := centroid(points), 0.0
	for _, p := range points {
		spread += p.Distance(centre) / float64(len(points))
	}
	return homography{1 / spread, 0, -centre.X / spread, 0, 1 / spread, -centre.Y / spread, 0, 0, 1},
		homography{spread, 0, centre.X, 0, spread, centre.Y, 0, 0, 1}
}

func centroid(points []Point) Point {
	var centre Point
	for i, p := range points {
		centre = centre.Lerp(p, 1/float64(i+1))
	}
	return centre
}

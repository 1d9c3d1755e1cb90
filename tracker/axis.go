package tracker

// tails is the degrees of freedom of the Student's t distribution that errors are taken to follow.
// A detector's boxes are mostly close but now and then far off, as when part of a vehicle is hidden.
const tails = 4

// The parts of an axis's state.
const (
	low   = iota // the left or top edge, in pixels
	high         // the right or bottom edge
	speed        // of both, in pixels a second
)

// axis is a Kalman filter for one direction of a box. Its edges are measured separately,
// so that one of them can be hidden or cut off while the other still tells the motion.
type axis struct {
	state [3]float64
	cov   [3][3]float64
}

// extent is a detection along one axis.
type extent struct {
	edge     [2]float64
	cut      [2]bool // the picture ends here, and the vehicle may not
	variance float64 // of each edge
}

func newAxis(seen extent, velocity, variance float64) axis {
	a := axis{state: [3]float64{seen.edge[low], seen.edge[high], velocity}}
	a.cov[low][low], a.cov[high][high], a.cov[speed][speed] = seen.variance, seen.variance, variance
	a.release(seen)
	return a
}

func (a *axis) length() float64 { return max(a.state[high]-a.state[low], 1) }

// advance moves on by dt seconds, during which the vehicle's image grows by the factor zoom.
// The speed wanders by the variance push, and each edge by the variance flex.
func (a *axis) advance(dt, zoom, push, flex float64) {
	step, swell := dt*zoom, a.length()*(zoom-1)/2
	a.state[low] += a.state[speed]*step - swell
	a.state[high] += a.state[speed]*step + swell
	a.state[speed] *= zoom * zoom

	c := &a.cov
	both := step * step * (c[speed][speed] + push/3)
	c[low][high] += step*(c[low][speed]+c[high][speed]) + both
	c[high][low] = c[low][high]
	for edge := range 2 {
		c[edge][edge] += 2*step*c[edge][speed] + both + flex
		c[edge][speed] += step * (c[speed][speed] + push/2)
		c[speed][edge] = c[edge][speed]
	}
	c[speed][speed] += push
}

// miss is how far an edge was seen from where it was expected.
func (a *axis) miss(seen *extent, edge int) float64 {
	miss := seen.edge[edge] - a.state[edge]
	if seen.cut[edge] && (miss > 0) == (edge == low) {
		return 0
	}
	return miss
}

// compare returns the squared Mahalanobis distance to a detection, and the determinant of its covariance.
func (a *axis) compare(seen *extent) (distance, spread float64) {
	l, h := a.miss(seen, low), a.miss(seen, high)
	ll, hh, lh := a.cov[low][low]+seen.variance, a.cov[high][high]+seen.variance, a.cov[low][high]
	spread = ll*hh - lh*lh
	return (l*l*hh - 2*l*h*lh + h*h*ll) / spread, spread
}

// meet returns the squared Mahalanobis distances to another estimate of the same moment, by place and then by
// speed, and the determinant of the place's covariance.
func (a *axis) meet(b *axis) (place, pace, spread float64) {
	sum := func(i, j int) float64 { return a.cov[i][j] + b.cov[i][j] }
	l, h, v := b.state[low]-a.state[low], b.state[high]-a.state[high], b.state[speed]-a.state[speed]
	spread = sum(low, low)*sum(high, high) - sum(low, high)*sum(low, high)
	place = (l*l*sum(high, high) - 2*l*h*sum(low, high) + h*h*sum(low, low)) / spread
	return place, v * v / sum(speed, speed), spread
}

// correct takes in a detection. The edge that fits better goes first, so that the other is judged by it.
func (a *axis) correct(seen extent) {
	first := low
	if square(a.miss(&seen, high)) < square(a.miss(&seen, low)) {
		first = high
	}
	for _, edge := range [2]int{first, 1 - first} {
		if seen.cut[edge] {
			continue
		}
		miss, with := a.miss(&seen, edge), a.cov[edge]
		surprise := miss * miss / (with[edge] + seen.variance)
		total := with[edge] + seen.variance*max(1, (tails+surprise)/(tails+1))
		for i := range 3 {
			gain := with[i] / total
			a.state[i] += gain * miss
			for j := range 3 {
				a.cov[i][j] -= gain * with[j]
			}
		}
	}
	a.release(seen)
}

// release forgets where an edge is while the picture cuts it off.
func (a *axis) release(seen extent) {
	for edge, cut := range seen.cut {
		if !cut {
			continue
		}
		a.state[edge] += a.miss(&seen, edge)
		for i := range 3 {
			a.cov[i][edge], a.cov[edge][i] = 0, 0
		}
		a.cov[edge][edge] = seen.variance + square(0.25*a.length())
	}
}

// reverse turns time round.
func (a *axis) reverse() {
	a.state[speed] *= -1
	for edge := range 2 {
		a.cov[edge][speed] *= -1
		a.cov[speed][edge] *= -1
	}
}

func square(x float64) float64 { return x * x }

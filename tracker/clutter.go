package tracker

// clutter learns what a detector's scores are worth at one camera. Vehicles spread about evenly over the scores,
// so where faint boxes outnumber confident ones, the surplus is lane marks, shadows and parts of vehicles.
type clutter struct {
	boxes  [grades]float64 // in the frames remembered, by grade of score
	frames float64
	trusts [grades]float64
}

const grades = 20

func gradeOf(score float64) int { return min(int(score*grades), grades-1) }

// learn takes in one frame.
func (c *clutter) learn(detections []Detection) {
	const (
		memory                 = 1000                        // frames
		harmless               = 0.3                         // boxes a frame in one grade that need no explaining
		confidentFrom, certain = grades / 2, grades * 9 / 10 // grades that hold little but vehicles
	)
	for _, d := range detections {
		c.boxes[gradeOf(d.Score)]++
	}
	if c.frames++; c.frames > memory {
		c.frames /= 2
		for grade := range c.boxes {
			c.boxes[grade] /= 2
		}
	}
	vehicles := 0.0
	for _, boxes := range c.boxes[confidentFrom:] {
		vehicles += boxes / (certain - confidentFrom)
	}
	trust := 1.0
	for grade := grades - 1; grade >= 0; grade-- {
		if grade < confidentFrom {
			trust = min(trust, (vehicles+harmless*c.frames)/(c.boxes[grade]+harmless*c.frames))
		}
		c.trusts[grade] = trust
	}
}

// trust is the share of the boxes with such a score that show a vehicle.
func (c *clutter) trust(score float64) float64 { return c.trusts[gradeOf(score)] }

package detect

import (
	"math"

	"cacah/tracker"
)

const (
	// A person with no machine in sight may be walking. This share of the score keeps a motorcycle's track alive
	// through such frames without starting one.
	loneRiderTrust = 0.5
	wheelsBelow    = 0.2 // of a rider's height
	headAbove      = 0.4 // of a machine's height
)

// joinRiders makes one box of each two-wheeler and the people on it, for models that see them apart.
func joinRiders(vehicles, people []tracker.Detection) []tracker.Detection {
	joined := append([]tracker.Detection(nil), vehicles...)
	ridden := make([]bool, len(vehicles))
	for _, person := range people {
		i := machineUnder(person.Box, vehicles)
		if i < 0 {
			if person.Score *= loneRiderTrust; person.Score >= leastScore && !inside(person.Box, vehicles) {
				person.Box.Bottom += wheelsBelow * person.Box.Height()
				joined = append(joined, person)
			}
			continue
		}
		box := &joined[i].Box
		box.Top = min(box.Top, person.Box.Top)
		if !ridden[i] {
			box.Left, box.Right = min(box.Left, person.Box.Left), max(box.Right, person.Box.Right)
			joined[i].Score = 1 - (1-joined[i].Score)*(1-person.Score)
		}
		ridden[i] = true
	}
	for i, vehicle := range vehicles {
		if twoWheeled(vehicle) && !ridden[i] {
			joined[i].Box.Top -= headAbove * vehicle.Box.Height()
		}
	}
	return merge(joined)
}

// machineUnder returns the index of the two-wheeler that the person sits on, or -1.
func machineUnder(person tracker.Box, vehicles []tracker.Detection) int {
	best, bestFit := -1, 0.0
	for i, vehicle := range vehicles {
		machine := vehicle.Box
		aside := math.Abs(person.Left+person.Right-machine.Left-machine.Right) / (person.Width() + machine.Width())
		seated := person.Top < (machine.Top+machine.Bottom)/2 && person.Bottom < machine.Bottom+0.3*machine.Height()
		if !twoWheeled(vehicle) || !seated || aside > 0.5 || person.Overlap(machine) < 0.15*person.Area() {
			continue
		}
		if fit := person.IoU(machine) * (1 - aside); fit > bestFit {
			best, bestFit = i, fit
		}
	}
	return best
}

// inside reports whether the person is within a car's outline, as its driver would be.
func inside(person tracker.Box, vehicles []tracker.Detection) bool {
	for _, vehicle := range vehicles {
		if !twoWheeled(vehicle) && person.Overlap(vehicle.Box) > 0.95*person.Area() && person.Height() < 0.4*vehicle.Box.Height() {
			return true
		}
	}
	return false
}

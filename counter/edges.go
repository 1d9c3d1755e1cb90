package counter

import (
	"cacah/calibrate"
	"cacah/tracker"
)

// cutEdges tells which edges of a box are the view's and not the vehicle's. Detectors end such a box a little short.
func cutEdges(box, view tracker.Box) (left, right, bottom bool) {
	const slack = 0.04 // of the box
	if view.Area() == 0 {
		return false, false, false
	}
	across, down := 2+slack*box.Width(), 2+slack*box.Height()
	return box.Left < view.Left+across, box.Right > view.Right-across, box.Bottom > view.Bottom-down
}

// cutOff reports whether the view's edge cuts the box, so that its foot no longer moves with the vehicle.
func cutOff(box, view tracker.Box) bool {
	left, right, bottom := cutEdges(box, view)
	return left || right || bottom
}

// travel is the way of a vehicle's foot between two boxes. Where the view cuts one off, the opposite edge tells it.
func travel(from, to, view tracker.Box) calibrate.Point {
	way := to.Foot().Sub(from.Foot())
	for _, box := range [2]tracker.Box{from, to} {
		left, right, bottom := cutEdges(box, view)
		if left {
			way.X = to.Right - from.Right
		}
		if right {
			way.X = to.Left - from.Left
		}
		if bottom {
			way.Y = to.Top - from.Top
		}
	}
	return way
}

package detect

import (
	"cmp"
	"slices"

	"cacah/tracker"
)

// Boxes that overlap by more than this show one vehicle. A motorcycle beside a car may overlap it further.
const (
	sameKindIoU  = 0.55
	otherKindIoU = 0.75
)

// merge gives one detection for each cluster of boxes: the best score and its class, and the mean box, which
// trembles less from frame to frame than the best one.
func merge(candidates []tracker.Detection) []tracker.Detection {
	slices.SortStableFunc(candidates, func(a, b tracker.Detection) int { return cmp.Compare(b.Score, a.Score) })
	var merged []tracker.Detection
	for len(candidates) > 0 {
		best := candidates[0]
		mean, total := best.Box, 0.0
		candidates = slices.DeleteFunc(candidates, func(other tracker.Detection) bool {
			overlap := best.Box.IoU(other.Box)
			if other != best && overlap <= sameKindIoU || twoWheeled(best) != twoWheeled(other) && overlap <= otherKindIoU {
				return false
			}
			weight := other.Score * other.Score * overlap * overlap
			total += weight
			mean = towards(mean, other.Box, weight/total)
			return true
		})
		best.Box = mean
		merged = append(merged, best)
	}
	return merged
}

func twoWheeled(d tracker.Detection) bool { return d.Class == tracker.MC || d.Class == tracker.UM }

func towards(from, to tracker.Box, share float64) tracker.Box {
	return tracker.Box{
		Left:   from.Left + (to.Left-from.Left)*share,
		Top:    from.Top + (to.Top-from.Top)*share,
		Right:  from.Right + (to.Right-from.Right)*share,
		Bottom: from.Bottom + (to.Bottom-from.Bottom)*share,
	}
}

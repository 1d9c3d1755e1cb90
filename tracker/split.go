package tracker

import "cacah/calibrate"

// split cuts a fragment wherever it turns back faster than a vehicle can. There one vehicle left
// and another appeared in its place, going the other way.
func (f *fragment) split(view *view) []*fragment {
	cuts := reversals(f.samples, f.class)
	if len(cuts) == 0 {
		return []*fragment{f}
	}
	var pieces []*fragment
	from := 0
	for _, to := range append(cuts, len(f.samples)) {
		piece := &fragment{}
		for _, s := range f.samples[from:to] {
			seen := view.sight(Detection{Box: s.Box, Score: s.Score, Class: s.Class})
			piece.record(s.Time, &seen)
		}
		if from = to; piece.credible() {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// reversals returns the index of the first sample after each sharp turn.
func reversals(samples []Sample, class Class) (cuts []int) {
	const (
		window  = 0.5 // seconds over which the velocity is taken, on each side
		fastest = 1.5 // m/s at which a vehicle can both enter and leave a turn within those
	)
	sharpest, before, after := 0.0, 0, 0
	for i := 2; i+1 < len(samples); i++ {
		for samples[before+1].Time <= samples[i-1].Time-window {
			before++
		}
		for after+1 < len(samples) && samples[after].Time < samples[i].Time+window {
			after++
		}
		in, out := velocity(samples[before], samples[i-1]), velocity(samples[i], samples[after])
		if in.Dot(out) >= 0 || samples[i-1].Time-samples[before].Time < window/2 || samples[after].Time-samples[i].Time < window/2 {
			continue
		}
		sharpness := -in.Dot(out) / max(in.Length(), out.Length()) / class.scale(samples[i].Box)
		switch last := len(cuts) - 1; {
		case sharpness < fastest:
		case last < 0 || cuts[last] < before:
			cuts, sharpest = append(cuts, i), sharpness
		case sharpness > sharpest:
			cuts[last], sharpest = i, sharpness
		}
	}
	return cuts
}

func velocity(from, to Sample) calibrate.Point {
	return calibrate.Point{}.Lerp(from.Box.Shift(to.Box), 1/(to.Time-from.Time))
}

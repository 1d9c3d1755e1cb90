package counter

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"cacah/calibrate"
	"cacah/tracker"
)

// ruler tells how many metres a vehicle has left to drive to a line. It reports false where it cannot tell.
type ruler func(box tracker.Box, class tracker.Class) (metres float64, ok bool)

// footprint is the length and width of a typical vehicle of the class, in metres.
func footprint(class tracker.Class) (length, width float64) {
	switch class {
	case tracker.MC, tracker.UM:
		return 2, 0.75
	case tracker.HV:
		return 9, 2.45
	default:
		return 4.3, 1.75
	}
}

// onGround returns the line in metres. It reports false if the line reaches the horizon.
func onGround(line calibrate.Line, ground *calibrate.Ground) (calibrate.Line, bool) {
	middle, forward := line.At(0.5), line.Normal()
	from, fromOK := ground.ToGround(line.From)
	to, toOK := ground.ToGround(line.To)
	towards, _ := ground.ToGround(calibrate.Point{X: middle.X + forward.X, Y: middle.Y + forward.Y})
	return calibrate.Line{From: from, To: to, Towards: towards}, fromOK && toOK
}

// trapRuler divides a trap evenly between its lines, which both face the way that traffic drives. Without ground
// points it takes the lines for equally long on the road, so that their lengths in the picture show the perspective.
func trapRuler(entry, exit calibrate.Line, length float64, ground *calibrate.Ground) ruler {
	const mostPerspective = 8
	perspective := min(max(exit.Length()/entry.Length(), 1.0/mostPerspective), mostPerspective)
	place := func(pixel calibrate.Point) (calibrate.Point, bool) { return pixel, true }
	if ground != nil {
		entry, _ = onGround(entry, ground)
		exit, _ = onGround(exit, ground)
		perspective, place = 1, ground.ToGround
	}
	return func(box tracker.Box, _ tracker.Class) (float64, bool) {
		p, ok := place(box.Foot())
		driven, left := entry.Offset(p)*perspective, -exit.Offset(p)
		return length * left / (driven + left), ok && driven+left > 0
	}
}

// groundRuler measures from a vehicle's front to the stop line, along the zone, and returns the zone's length.
func groundRuler(stop calibrate.Line, zone calibrate.Zone, ground *calibrate.Ground) (ruler, float64) {
	stop, _ = onGround(stop, ground)
	var centre calibrate.Point
	depth := 0.0
	for i, corner := range zone {
		p, _ := ground.ToGround(corner)
		centre, depth = centre.Lerp(p, 1/float64(i+1)), max(depth, -stop.Offset(p))
	}
	// A long zone shows the road's direction better than a stop line, which may be drawn askew.
	travel := stop.Normal()
	if axis := stop.At(0.5).Sub(centre); depth > 2*stop.Length() {
		travel = calibrate.Point{X: axis.X / axis.Length(), Y: axis.Y / axis.Length()}
	}
	squareness := travel.Dot(stop.Normal())

	return func(box tracker.Box, class tracker.Class) (float64, bool) {
		foot := box.Foot()
		p, ok := ground.ToGround(foot)
		below, _ := ground.ToGround(calibrate.Point{X: foot.X, Y: foot.Y + 1})
		// The foot of a box is the part nearest the camera: the front, the rear or the middle of a side.
		nearer := below.Sub(p)
		facing, sideways := travel.Dot(nearer)/nearer.Length(), travel.Cross(nearer)/nearer.Length()
		length, width := footprint(class)
		toFront := (length - facing*(length*math.Abs(facing)+width*math.Abs(sideways))) / 2
		return -stop.Offset(p)/squareness - max(0, min(toFront, length)), ok
	}, depth / squareness
}

// roughRuler stands in where there are no ground points: it takes its scale from the sizes of vehicles in the zone.
// It may be out by half, which is enough to tell standing from driving but not to report a length.
func roughRuler(stop calibrate.Line, zone calibrate.Zone, tracks []tracker.Track) (ruler, float64) {
	const (
		foreshortening = 0.5  // of the road, up the picture, for a camera that looks 30 degrees down
		smallest       = 0.25 // of a vehicle's size at the line; farther off, the scale is too unsure to use
	)

	var behind, scales []float64 // pixels from the line; pixels per metre
	for _, track := range tracks {
		length, width := footprint(track.Class)
		for _, sample := range track.Samples {
			behind = append(behind, -stop.Offset(sample.Box.Foot()))
			scales = append(scales, math.Sqrt(sample.Box.Area()/(0.8*length*width)))
		}
	}
	atLine, slope := stop.Length()/7, 0.0 // with no vehicle to go by, the road has two lanes
	if len(scales) > 0 {
		if atLine, slope = stat.LinearRegression(behind, scales, nil, false); !(atLine > 0) {
			atLine, slope = stat.Mean(scales, nil), 0
		}
	}
	squeeze := math.Hypot(stop.Normal().X, foreshortening*stop.Normal().Y)
	metres := func(pixels float64) float64 { return pixels / (squeeze * (atLine + slope*pixels)) }
	depth := 0.0
	for _, corner := range zone {
		depth = max(depth, -stop.Offset(corner))
	}
	if slope < 0 {
		depth = min(depth, atLine*(smallest-1)/slope)
	}
	return func(box tracker.Box, _ tracker.Class) (float64, bool) {
		pixels := -stop.Offset(box.Foot())
		return metres(pixels), pixels <= depth && atLine+slope*pixels > 0
	}, metres(depth)
}

package counter

import (
	"math"
	"slices"

	"cacah/calibrate"
	"cacah/tracker"
)

// Path is the outline of one track, for drawing on a picture of the site.
type Path struct {
	Track  int               `json:"track"`
	Class  tracker.Class     `json:"class"`
	Points []calibrate.Point `json:"points"`
}

// pathSample keeps every so-manyth moving track, so that its paths spread evenly over a survey of any length.
type pathSample struct {
	paths    []Path
	offered  int
	halvings int
}

func (s *pathSample) add(track tracker.Track) {
	const mostPaths, pointsPerPath = 400, 24
	first, last := track.Samples[0].Box, track.Samples[len(track.Samples)-1].Box
	if first.Overlap(last) > 0 {
		return
	}
	if s.offered++; (s.offered-1)%(1<<s.halvings) != 0 {
		return
	}
	points := outline(track.Samples, pointsPerPath)
	for i, p := range points {
		points[i] = calibrate.Point{X: math.Round(p.X), Y: math.Round(p.Y)}
	}
	if s.paths = append(s.paths, Path{track.ID, track.Class, points}); len(s.paths) > mostPaths {
		for i := 0; 2*i < len(s.paths); i++ {
			s.paths[i] = s.paths[2*i]
		}
		s.paths = s.paths[:(len(s.paths)+1)/2]
		s.halvings++
	}
}

// outline thins the samples' positions to at most limit points, from the first to the last, about evenly spaced.
// Time spent standing adds none.
func outline(samples []tracker.Sample, limit int) []calibrate.Point {
	points := []calibrate.Point{samples[0].Box.Foot()}
	for _, s := range samples {
		if foot := s.Box.Foot(); foot.Distance(points[len(points)-1]) > s.Box.Girth()/4 {
			points = append(points, foot)
		}
	}
	if len(points) <= limit {
		return slices.Clip(points)
	}
	thinned := make([]calibrate.Point, limit)
	for i := range thinned {
		thinned[i] = points[i*(len(points)-1)/(limit-1)]
	}
	return thinned
}

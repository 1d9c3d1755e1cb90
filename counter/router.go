package counter

import (
	"math"
	"slices"
	"sort"

	"cacah/calibrate"
	"cacah/tracker"
)

// router gives each vehicle that enters its movement: by the exit that it crosses or, if its track breaks off
// before one, by the vehicles that drove the same way and were followed to the end.
type router struct {
	site     Site
	examples map[Movement]*pathExamples
	broken   []brokenTrip
}

// pathExamples holds the latest whole paths of one movement, from its entry to its exit.
type pathExamples struct {
	paths [24][]calibrate.Point
	total int
}

// brokenTrip is the part of a path from the entry to where the vehicle was lost.
type brokenTrip struct {
	crossing int // its index among all crossings
	path     []calibrate.Point
	girth    float64 // of the last box
}

const pointsPerTrip = 10

func newRouter(site Site) *router {
	r := &router{site: site, examples: map[Movement]*pathExamples{}}
	for _, m := range site.Movements {
		r.examples[m] = &pathExamples{}
	}
	return r
}

// follow routes a track's crossings, the first of which will have the given index among all crossings.
func (r *router) follow(track tracker.Track, crossings []Crossing, index int) {
	for i := range crossings {
		entry := &crossings[i]
		if r.site.route(entry, ""); entry.Turn == "" {
			continue
		}
		left := false
		for _, exit := range crossings[i+1:] {
			if r.site.route(entry, exit.Line); entry.Turn != Unassigned {
				entry.ByPath = exit.Estimated
				e := r.examples[Movement{entry.Line, entry.Exit, entry.Turn}]
				e.paths[e.total%len(e.paths)] = tripPath(track, *entry, exit.Time)
				e.total++
				break
			}
			left = left || slices.ContainsFunc(r.site.Movements, func(m Movement) bool { return m.Exit == exit.Line })
		}
		if entry.Turn == Unassigned && !left {
			last := track.Samples[len(track.Samples)-1]
			r.broken = append(r.broken, brokenTrip{index + i, tripPath(track, *entry, last.Time), last.Box.Girth()})
		}
	}
}

func tripPath(track tracker.Track, entry Crossing, until float64) []calibrate.Point {
	from := sort.Search(len(track.Samples), func(i int) bool { return track.Samples[i].Time > entry.Time })
	to := sort.Search(len(track.Samples), func(i int) bool { return track.Samples[i].Time > until })
	samples := append([]tracker.Sample{{Box: entry.Box}}, track.Samples[from:min(to+1, len(track.Samples))]...)
	return outline(samples, pointsPerTrip)
}

// assignBroken routes the broken trips, once all examples are in.
func (r *router) assignBroken(crossings []Crossing) {
	for _, trip := range r.broken {
		c := &crossings[trip.crossing]
		if exit := r.exitByExample(c.Line, trip); exit != "" {
			r.site.route(c, exit)
			c.ByPath = true
		}
	}
}

// exitByExample lets the whole paths that run close to the trip vote, each for as many vehicles as it stands for.
// It names no exit unless one has most of the votes.
func (r *router) exitByExample(entry string, trip brokenTrip) (exit string) {
	const (
		near     = 0.3 // girths, the distance at which a path's vote has fallen to a third
		far      = 1.5 // girths, beyond which it has none
		majority = 0.8
	)
	most, all := 0.0, 0.0
	for _, m := range r.site.Movements {
		if m.Entry != entry {
			continue
		}
		e, votes := r.examples[m], 0.0
		kept := min(e.total, len(e.paths))
		for _, path := range e.paths[:kept] {
			if apart := pathDistance(trip.path, path) / trip.girth; apart < far {
				votes += math.Exp(-apart*apart/(near*near)) * float64(e.total) / float64(kept)
			}
		}
		if all += votes; votes > most {
			exit, most = m.Exit, votes
		}
	}
	if most < majority*all {
		return ""
	}
	return exit
}

// pathDistance is the mean distance from a trip's middle and its end, which counts double, to a whole path.
func pathDistance(trip, whole []calibrate.Point) float64 {
	to := func(p calibrate.Point) float64 {
		least := p.Distance(whole[0])
		for i := 1; i < len(whole); i++ {
			along := calibrate.Line{From: whole[i-1], To: whole[i]}
			if share := along.Along(p); share > 0 {
				least = min(least, p.Distance(along.At(min(share, 1))))
			}
		}
		return least
	}
	return (to(trip[len(trip)/2]) + 2*to(trip[len(trip)-1])) / 3
}

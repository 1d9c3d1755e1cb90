package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/segment"
)

// Route is one of several parallel ways between the same two ends.
type Route struct {
	Name     string  `json:"name"`
	LengthKm float64 `json:"length_km"`
	FV       float64 `json:"FV"`                   // free-flow speed, km/h
	C        float64 `json:"C"`                    // capacity, smp/h
	Base     float64 `json:"base_pcu_h,omitempty"` // traffic that is on it already, smp/h
}

// Assignment is a flow shared between routes.
type Assignment struct {
	Q        float64     `json:"Q"`
	Routes   []RouteLoad `json:"routes"`
	Sequence []int       `json:"sequence"` // the route, counted from 1, that took each increment
	// Equilibrium is the flow on the first of two routes at which both take the same time, kept within 0 to Q.
	Equilibrium analysis.Value    `json:"equilibrium_flow_1"`
	Warnings    analysis.Warnings `json:"warnings"`
}

// RouteLoad is what an assignment puts on one route.
type RouteLoad struct {
	Route
	Flow  float64 `json:"flow"` // smp/h, without Base
	Share float64 `json:"share"`
	DS    float64 `json:"DS"` // with Base
	// Time, in seconds, serves only to rank the routes; take speeds from the segment method.
	Time analysis.Value `json:"time_s"`
}

// Smock shares a flow, in smp/h, between routes. Each increment takes the route that is then quickest by Smock's
// function, t = t0 × exp(V / C); the first route wins a tie. With 0 increments, 15 are used.
func Smock(flow float64, routes []Route, increments int) (Assignment, error) {
	increments = cmp.Or(increments, 15)
	if err := validateRoutes(flow, routes, increments); err != nil {
		return Assignment{}, err
	}
	a := Assignment{Q: flow, Routes: make([]RouteLoad, len(routes))}
	taken, step := make([]float64, len(routes)), flow/float64(increments)
	for range increments {
		quickest := 0
		for i, route := range routes {
			if route.logTime(taken[i]*step) < routes[quickest].logTime(taken[quickest]*step)-1e-12 {
				quickest = i
			}
		}
		taken[quickest]++
		a.Sequence = append(a.Sequence, quickest+1)
	}
	for i, route := range routes {
		load := taken[i] * step
		a.Routes[i] = RouteLoad{
			Route: route, Flow: load, Share: taken[i] / float64(increments), DS: (load + route.Base) / route.C,
			Time: analysis.Defined(math.Exp(route.logTime(load))),
		}
		if i > 0 && route.Base == 0 {
			a.Warnings.Add("route_assumed_empty", route.Name, "The route is taken to have no traffic of its own, which overstates what it can absorb.", nil)
		}
		if a.Routes[i].DS > 1 {
			a.Warnings.Add("route_over_capacity", route.Name, "The route is over capacity after the diversion, at DS {DS}.", values{"DS": a.Routes[i].DS})
		}
	}
	if len(routes) == 2 {
		first, second := routes[0], routes[1]
		equal := (second.logTime(flow) - first.logTime(0)) / (1/first.C + 1/second.C)
		a.Equilibrium = analysis.Defined(min(max(equal, 0), flow))
	}
	return a, nil
}

// logTime is the logarithm of Smock's travel time, which cannot overflow.
func (r Route) logTime(flow float64) float64 {
	return math.Log(travelSeconds(r.LengthKm, r.FV)) + (flow+r.Base)/r.C
}

func validateRoutes(flow float64, routes []Route, increments int) error {
	if len(routes) == 0 || len(routes) > 100 {
		return fmt.Errorf("routes: there are %d; give 1 to 100", len(routes))
	}
	for i, r := range routes {
		err := cmp.Or(analysis.Within("length_km", r.LengthKm, 0.001, 1000), analysis.Within("FV", r.FV, 1, 200),
			analysis.Within("C", r.C, 1, 1e6), analysis.Within("base_pcu_h", r.Base, 0, 1e8))
		if err != nil {
			return fmt.Errorf("routes[%d].%w", i, err)
		}
	}
	return cmp.Or(analysis.Within("Q", flow, 0, 1e8), analysis.Within("increments", float64(increments), 1, 100000))
}

// Divert shares the traffic of one route with others by [Smock]. A route is as long as its segments together,
// and has the speed, capacity and flow of the one with the least capacity.
type Divert struct {
	// Routes lists the segments of each, by name. The first route has the traffic to share; the others keep theirs.
	Routes     [][]string `json:"routes"`
	Increments int        `json:"increments,omitempty"`
	// Peak is the one whose shares serve for all. If it is empty, each peak is assigned by itself.
	Peak string `json:"peak,omitempty"`
}

// Diversion is the assignment that a Divert step made in one peak.
type Diversion struct {
	Peak string `json:"peak,omitempty"`
	Assignment
}

// road is a route in one peak.
type road struct {
	Route      // its Base is the flow at the bottleneck
	segments   []*segment.Road
	flows      []float64 // of each segment, in smp/h
	bottleneck *segment.Road
}

func (d *Divert) apply(v *Variant, targets []*Outcome) error {
	named := slices.Concat(d.Routes...)
	if len(d.Routes) < 2 || slices.ContainsFunc(d.Routes, func(route []string) bool { return len(route) == 0 }) ||
		len(slices.Compact(slices.Sorted(slices.Values(named)))) < len(named) {
		return errors.New("routes: give two or more, each with its own segments")
	}
	if err := allKnown("routes", named, namesOf(targets)); err != nil {
		return err
	}
	peaks := peaksOf(among(targets, named...))
	if d.Peak != "" {
		if err := analysis.OneOf("peak", d.Peak, peaks...); err != nil {
			return err
		}
		peaks = slices.Concat([]string{d.Peak}, slices.DeleteFunc(peaks, func(peak string) bool { return peak == d.Peak }))
	}
	var assignment Assignment
	for i, peak := range peaks {
		roads, err := d.roads(targets, peak)
		if err == nil && (d.Peak == "" || i == 0) {
			assignment, err = d.assign(roads)
			v.Diversions = append(v.Diversions, Diversion{peak, assignment})
		}
		if err != nil {
			return err
		}
		reroute(roads, assignment)
	}
	v.Warnings.Add("diversion_ignores_junctions", "", "The diversion moves traffic between segments only; junctions neither delay it nor feel it.", nil)
	return nil
}

func (d *Divert) roads(targets []*Outcome, peak string) ([]road, error) {
	roads := make([]road, len(d.Routes))
	for i, names := range d.Routes {
		for _, name := range names {
			o, err := find(targets, Segment, name, peak)
			if err != nil {
				return nil, err
			}
			if err := roads[i].extend(o.Element.Segment); err != nil {
				return nil, o.Element.blame(err)
			}
		}
		roads[i].Name = strings.Join(names, " + ")
	}
	return roads, nil
}

func (r *road) extend(next *segment.Road) error {
	result, err := segment.Analyse(*next)
	if err == nil && next.LengthKm == 0 {
		err = errors.New("length_km: missing; a diversion needs the length of every segment")
	}
	if r.bottleneck == nil || result.C < r.C {
		r.bottleneck, r.FV, r.C, r.Base = next, result.FV, result.C, result.Q.Or(0)
	}
	r.LengthKm += next.LengthKm
	r.segments, r.flows = append(r.segments, next), append(r.flows, result.Q.Or(0))
	return err
}

func (d *Divert) assign(roads []road) (Assignment, error) {
	routes := make([]Route, len(roads))
	for i, one := range roads {
		routes[i] = one.Route
	}
	routes[0].Base = 0
	return Smock(roads[0].Base, routes, d.Increments)
}

// reroute moves vehicles where both routes count them, and smp otherwise.
func reroute(roads []road, assignment Assignment) {
	main := roads[0]
	for i, other := range roads[1:] {
		share := assignment.Routes[i+1].Share
		for at, one := range other.segments {
			if vehicles := main.bottleneck.Flow; vehicles != nil && one.Smp == nil {
				one.Flow = new(vehicles.Scale(share).Add(*cmp.Or(one.Flow, new(analysis.Flow))))
			} else {
				one.Flow, one.Smp = nil, new(other.flows[at]+share*main.Base)
			}
		}
	}
	kept := assignment.Routes[0].Share
	for _, one := range main.segments {
		if one.Flow != nil {
			*one.Flow = one.Flow.Scale(kept)
		} else if one.Smp != nil {
			*one.Smp *= kept
		}
	}
}

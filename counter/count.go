// Package counter turns the detections of one camera into what a traffic survey reports:
// crossings, counts and turning movements by bin, speeds, queues and signal timing.
package counter

import (
	"cmp"
	"iter"
	"slices"

	"cacah/analysis"
	"cacah/tracker"
)

// Frame is what was seen in one picture.
type Frame struct {
	tracker.Frame
	Lamps     []Lamps // one for each of the site's queues; nil when no signal head was read
	LampsOnly bool    // no detector looked at this picture, so it says nothing about vehicles
}

// Input is the footage of one camera.
type Input struct {
	// Frames yields the frames by time, at any steps. An error ends the count and is returned as it is.
	Frames iter.Seq2[Frame, error]
	// Covered lists the spans with usable video, in any order. When nil, it is taken from the frames' times.
	Covered []Span
	// Duration is the seconds from the first frame to the survey's end, if that is later than the last usable video.
	Duration float64
	// Area is the part of the picture that the detector saw, if not all of it.
	Area tracker.Box
	// Corrections are a reviewer's changes. They reach every table of the result.
	Corrections []Correction
	// OnTrack, if set, is shown each finished track, in no particular order.
	OnTrack func(tracker.Track)
}

// Result holds all that was measured at one camera. Times in seconds run from the first frame.
type Result struct {
	Site      Site            `json:"site"`
	Covered   []Span          `json:"covered"`
	Bins      []Bin           `json:"bins"`
	Crossings []Crossing      `json:"crossings"`           // by time, after corrections
	Deleted   []Crossing      `json:"deleted,omitempty"`   // by a reviewer; they are in no table
	Counts    []LineCount     `json:"counts"`              // by bin, line and direction
	Movements []MovementCount `json:"movements,omitempty"` // by bin and movement
	Entries   []EntrySummary  `json:"entries,omitempty"`   // one for each line at which movements start
	Paths     []Path          `json:"paths,omitempty"`     // a sample of the tracks, for pictures
	Measures
	Warnings analysis.Warnings `json:"warnings,omitempty"`
}

// Count tracks the vehicles in the input and measures them at the site. The same input gives the same result.
func Count(site Site, input Input) (*Result, error) {
	warnings, err := site.Check()
	if err != nil {
		return nil, err
	}
	site = site.completed()
	measurer, err := newMeasurer(site)
	if err != nil {
		return nil, err
	}
	input.Area = cmp.Or(input.Area, site.view())
	c := counting{
		site:     site,
		input:    input,
		review:   newReview(input.Corrections),
		router:   newRouter(site),
		measurer: measurer,
	}
	covered, err := c.watch()
	if err != nil {
		return nil, err
	}
	return c.result(covered, warnings)
}

// counting is the state of one Count.
type counting struct {
	site     Site
	input    Input
	review   *review
	router   *router
	measurer *measurer
	paths    pathSample
	quality  quality

	crossings []Crossing // with those that a reviewer deleted
	lives     []*life    // of the track of each of crossings
}

// watch passes all frames through the tracker, and returns the spans that they cover.
func (c *counting) watch() ([]Span, error) {
	vehicles := tracker.New(tracker.Scene{Area: c.input.Area, Ground: c.site.Ground})
	var seen frameSpans
	for frame, err := range c.input.Frames {
		if err != nil {
			return nil, err
		}
		seen.add(frame.Time)
		if frame.Lamps != nil {
			c.measurer.addLamps(frame.Time, frame.Lamps)
		}
		if !frame.LampsOnly {
			c.take(vehicles.Add(frame.Frame))
		}
	}
	c.take(vehicles.Flush())
	if c.input.Covered == nil {
		return unite(seen.spans), nil
	}
	return unite(c.input.Covered), nil
}

// take keeps what the tables need of finished tracks, and lets the tracks go.
func (c *counting) take(tracks []tracker.Track) {
	for _, track := range tracks {
		life := lifeOf(track)
		crossings, deleted := c.review.apply(&track, crossingsOf(track, c.site.Lines, c.input.Area))
		c.quality.add(track, crossings)
		c.router.follow(track, crossings, len(c.crossings))
		c.crossings = append(append(c.crossings, crossings...), deleted...)
		for len(c.lives) < len(c.crossings) {
			c.lives = append(c.lives, life)
		}
		c.measurer.addTrack(track, slices.DeleteFunc(crossings, func(c Crossing) bool { return c.Estimated }))
		c.paths.add(track)
		if c.input.OnTrack != nil {
			c.input.OnTrack(track)
		}
	}
}

func (c *counting) result(covered []Span, warnings analysis.Warnings) (*Result, error) {
	bins, err := c.site.bins(covered, c.input.Duration)
	if err != nil {
		return nil, err
	}
	c.router.assignBroken(c.crossings)
	all := inOrder(append(vet(c.site.Lines, c.input.Area, c.crossings, c.lives, covered), c.review.additions(c.site, covered)...), bins)
	r := &Result{Site: c.site, Covered: covered, Bins: bins, Paths: c.paths.paths}
	r.Crossings = slices.DeleteFunc(all, func(c Crossing) bool {
		if c.Corrected == Delete {
			r.Deleted = append(r.Deleted, c)
		}
		return c.Corrected == Delete
	})
	r.Counts = countLines(c.site.Lines, bins, r.Crossings)
	r.Movements, r.Entries = countMovements(c.site, bins, r.Crossings)
	var measureWarnings analysis.Warnings
	r.Measures, measureWarnings = c.measurer.finish(r.Crossings, bins, covered)
	r.Warnings = slices.Concat(warnings, r.doubts(), c.quality.warnings(), c.review.warnings(), measureWarnings)
	return r, nil
}

// inOrder sorts crossings by time. It drops any that was interpolated into a bin without video, which has no counts.
func inOrder(crossings []Crossing, bins []Bin) []Crossing {
	crossings = slices.DeleteFunc(crossings, func(c Crossing) bool {
		i, ok := binAt(bins, c.Time)
		return !ok || bins[i].Coverage == 0
	})
	slices.SortFunc(crossings, func(a, b Crossing) int {
		return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Track, b.Track), cmp.Compare(a.Key, b.Key))
	})
	return crossings
}

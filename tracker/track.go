package tracker

import "sort"

// Sample is one sighting of a vehicle.
type Sample struct {
	Time  float64 // seconds from the survey's first frame
	Box   Box
	Score float64
	Class Class // as detected at that time
}

// Track is the way of one vehicle through the picture.
type Track struct {
	ID        int // from 1
	Class     Class
	Agreement float64  // the share of the evidence that speaks for Class, from 0 to 1
	Size      float64  // of an LV or HV on the ground, an ordinary car being 1; 0 when unknown
	Samples   []Sample // by time, never empty; none while the vehicle is hidden, and few while it stands
}

// Start is the time of the first sighting.
func (t Track) Start() float64 { return t.Samples[0].Time }

// End is the time of the last sighting.
func (t Track) End() float64 { return t.Samples[len(t.Samples)-1].Time }

// At interpolates the vehicle's box. It reports false before the first sighting and after the last.
func (t Track) At(time float64) (Box, bool) {
	if time < t.Start() || time > t.End() {
		return Box{}, false
	}
	i := sort.Search(len(t.Samples), func(i int) bool { return t.Samples[i].Time >= time })
	if i == 0 {
		return t.Samples[0].Box, true
	}
	before, after := t.Samples[i-1], t.Samples[i]
	return before.Box.Lerp(after.Box, (time-before.Time)/(after.Time-before.Time)), true
}

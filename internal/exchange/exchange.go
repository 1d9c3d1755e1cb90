// Package exchange reads and writes the files of other traffic tools: MOT text, OpenTrafficCam's tracks, sections
// and counts, and SUMO's turn counts.
package exchange

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"cacah/tracker"
)

// timeSlack, in seconds, lets a frame meet a sighting whose time was rounded.
const timeSlack = 0.002

// sighting is a vehicle in one frame of an evenly timed video.
type sighting struct {
	tracker.Detection
	first, last bool // of its track
}

// Frames turns tracks into the frames of a video that runs at fps for so many seconds.
// Boxes are interpolated where a vehicle was hidden or a frame was not looked at.
func Frames(tracks []tracker.Track, fps, seconds float64) iter.Seq2[tracker.Frame, error] {
	return func(yield func(tracker.Frame, error) bool) {
		for i, seen := range sightings(tracks, 0, fps, frameCount(fps, seconds)) {
			frame := tracker.Frame{Time: float64(i) / fps}
			for _, s := range seen {
				frame.Detections = append(frame.Detections, s.Detection)
			}
			if !yield(frame, nil) {
				return
			}
		}
	}
}

func frameCount(fps, seconds float64) int { return int(math.Round(seconds * fps)) }

// sightings yields the vehicles in each of count frames, the first of which is at the time from.
func sightings(tracks []tracker.Track, from, fps float64, count int) iter.Seq2[int, []sighting] {
	return func(yield func(int, []sighting) bool) {
		waiting := slices.SortedFunc(slices.Values(tracks), func(a, b tracker.Track) int {
			return cmp.Or(cmp.Compare(a.Start(), b.Start()), cmp.Compare(a.ID, b.ID))
		})
		var present []tracker.Track
		for i := range count {
			now := from + float64(i)/fps
			for len(waiting) > 0 && waiting[0].Start() <= now+timeSlack {
				present, waiting = append(present, waiting[0]), waiting[1:]
			}
			present = slices.DeleteFunc(present, func(t tracker.Track) bool { return t.End() < now-timeSlack })
			seen := make([]sighting, len(present))
			for j, track := range present {
				seen[j] = sighting{
					Detection: detectionAt(track, now),
					first:     track.Start() > now-1/fps+timeSlack,
					last:      track.End() < now+1/fps-timeSlack,
				}
			}
			if !yield(i, seen) {
				return
			}
		}
	}
}

func detectionAt(track tracker.Track, time float64) tracker.Detection {
	time = min(max(time, track.Start()), track.End())
	box, _ := track.At(time)
	next := sort.Search(len(track.Samples), func(i int) bool { return track.Samples[i].Time >= time-timeSlack })
	return tracker.Detection{Box: box, Score: track.Samples[next].Score, Class: track.Class, Track: track.ID}
}

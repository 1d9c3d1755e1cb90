package tracker

import (
	"maps"
	"math"
	"slices"

	"cacah/calibrate"
)

// Scene is what is known of the camera's view. Both parts are optional.
type Scene struct {
	Area   Box               // the part of the picture that the detector saw, whose edges cut boxes off
	Ground *calibrate.Ground // lets a vehicle's size decide between LV and HV
}

// Tracker turns frames into tracks. Its memory depends on the traffic of the last minutes, and not on the
// length of the footage. The same frames always give the same tracks.
type Tracker struct {
	view     *view
	follower follower
	stitcher stitcher
	gauge    gauge
	given    map[int]*fragment // by the identity that another tracker gave

	opening   []Frame // the first frames, until they have been rehearsed
	rehearsed bool

	time, settledAt float64
	lastID          int
	untracked       []Detection
}

// New starts a tracker for one camera.
func New(scene Scene) *Tracker {
	view := newView(scene.Area)
	return &Tracker{
		view:      view,
		follower:  follower{view: view},
		stitcher:  stitcher{view: view},
		gauge:     gauge{ground: scene.Ground, view: view},
		given:     map[int]*fragment{},
		time:      math.Inf(-1),
		settledAt: math.Inf(-1),
	}
}

// Add takes the next frame and returns the tracks that can no longer change, some seconds after their vehicles left.
// It skips a frame that is no later than the one before, and a box without area. It keeps no part of the frame.
func (t *Tracker) Add(frame Frame) []Track {
	if !(frame.Time > t.time) {
		return nil
	}
	t.time = frame.Time
	t.untracked = t.untracked[:0]
	for _, d := range frame.Detections {
		if d, ok := d.usable(); ok && d.Track > 0 {
			t.addGiven(d)
		} else if ok {
			t.untracked = append(t.untracked, d)
		}
	}
	if t.rehearsed {
		return t.follow(Frame{t.time, t.untracked})
	}
	t.opening = append(t.opening, Frame{t.time, slices.Clone(t.untracked)})
	if t.time < t.opening[0].Time+rehearsal {
		return nil
	}
	return t.open()
}

const rehearsal = 20.0 // seconds

// open goes through the first frames twice: once only to learn the view, so that the first vehicles
// are followed as well as the later ones.
func (t *Tracker) open() (tracks []Track) {
	for _, frame := range t.opening {
		t.view.clutter.learn(frame.Detections)
	}
	learner := follower{view: t.view}
	for _, frame := range t.opening {
		learner.step(frame.Time, frame.Detections)
	}
	for _, frame := range t.opening {
		tracks = append(tracks, t.follow(frame)...)
	}
	t.opening, t.rehearsed = nil, true
	return tracks
}

func (t *Tracker) follow(frame Frame) []Track {
	t.stitcher.fragments = append(t.stitcher.fragments, t.follower.step(frame.Time, frame.Detections)...)
	if frame.Time < t.settledAt+lookAhead/2 {
		return nil
	}
	t.settledAt = frame.Time
	return t.finish(frame.Time - lookAhead)
}

// Flush ends every track and returns those that Add has not.
func (t *Tracker) Flush() []Track {
	tracks := t.open()
	for _, f := range t.follower.live {
		f.ended = true
	}
	t.follower.live = nil
	return append(tracks, t.finish(math.Inf(1))...)
}

// usable reports whether the detection has a box, and brings its score and class into range.
func (d Detection) usable() (Detection, bool) {
	if !(d.Score > 0 && d.Score <= 1) {
		d.Score = 1 // files without confidences hold 0 or -1
	}
	if d.Class < MC || d.Class > UM {
		d.Class = Unknown
	}
	return d, d.Box.Width() > 0 && d.Box.Height() > 0 && !math.IsInf(d.Box.Area(), 0)
}

// addGiven files a detection under the identity that it came with.
func (t *Tracker) addGiven(d Detection) {
	f := t.given[d.Track]
	if f == nil {
		f = &fragment{}
		t.given[d.Track] = f
		t.lastID = max(t.lastID, d.Track)
	} else if f.last().Time == t.time {
		return
	}
	seen := t.view.sight(d)
	f.record(t.time, &seen)
}

// finish returns the tracks that nothing after horizon can change.
func (t *Tracker) finish(horizon float64) (tracks []Track) {
	for _, id := range slices.Sorted(maps.Keys(t.given)) {
		if f := t.given[id]; f.last().Time+longestWait <= horizon {
			tracks = append(tracks, f.track(id))
			delete(t.given, id)
		}
	}
	for _, f := range t.stitcher.settle(horizon) {
		for _, piece := range f.split(t.view) {
			t.lastID++
			tracks = append(tracks, piece.track(t.lastID))
		}
	}
	for i := range tracks {
		t.gauge.classify(&tracks[i])
	}
	return tracks
}

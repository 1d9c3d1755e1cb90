package tracker

import "cacah/calibrate"

// Scene is what is known of the camera's view. Both parts are optional.
type Scene struct {
	Picture calibrate.Size
	Ground  *calibrate.Ground
}

// Tracker turns frames into tracks.
type Tracker struct{ scene Scene }

// New starts a tracker for one camera.
func New(scene Scene) *Tracker { return &Tracker{scene: scene} }

// Add takes the next frame and returns the tracks that can no longer change.
func (t *Tracker) Add(Frame) []Track { return nil }

// Flush ends every track and returns those that Add has not.
func (t *Tracker) Flush() []Track { return nil }

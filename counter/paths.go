package counter

import (
	"cacah/calibrate"
	"cacah/tracker"
)

// Path is the outline of one track, for drawing on a picture of the site.
type Path struct {
	Track  int               `json:"track"`
	Class  tracker.Class     `json:"class"`
	Points []calibrate.Point `json:"points"`
}

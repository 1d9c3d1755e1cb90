package counter

import (
	"cacah/analysis"
	"cacah/tracker"
)

// Trap is a stretch of road between two lines, over which vehicles are timed.
type Trap struct {
	Name   string  `json:"name"`
	Entry  string  `json:"entry"`    // the name of the line that vehicles cross first
	Exit   string  `json:"exit"`     // the name of the line that they cross last
	Length float64 `json:"length_m"` // 0 means 45 m
}

// TrapResult holds what was measured over one trap. Times are seconds from the survey's first frame.
type TrapResult struct {
	Name         string           `json:"name"`
	Length       float64          `json:"length_m"`
	GroundLength analysis.Value   `json:"ground_length_m"` // the same length by the ground points, if there are any
	Passages     []Passage        `json:"passages"`        // by exit time
	Speeds       []Speed          `json:"speeds"`          // for each bin: all classes, then each class
	Stream       []StreamInterval `json:"stream"`
	Trajectories []Trajectory     `json:"trajectories"` // of a few busy minutes; distances from the entry line
}

// Passage is one vehicle leaving a trap.
type Passage struct {
	Track   int            `json:"track"`
	Class   tracker.Class  `json:"class"`
	Entry   analysis.Value `json:"entry_s"` // undefined if the vehicle was not followed from the entry line
	Exit    float64        `json:"exit_s"`
	Speed   analysis.Value `json:"speed_kmh"` // undefined unless Timing is Timed
	Seconds analysis.Value `json:"travel_s"`  // the time in the trap that the mean speeds use: reconstructed, if Untimed
	Timing  Timing         `json:"timing"`
	Headway analysis.Value `json:"headway_s"` // since the previous vehicle, over the whole width of the exit line
}

// Timing tells whether a passage has a speed.
type Timing string

// The kinds of passage.
const (
	Timed       Timing = "timed"       // followed from line to line
	Untimed     Timing = "untimed"     // seen at the exit line only
	Implausible Timing = "implausible" // too fast or too slow to be true, so left out of every speed
)

// AllClasses is the Class of a Speed that pools every class.
const AllClasses = "all"

// Speed sums up the vehicles of one class that left a trap during one bin. Speeds are in km/h.
type Speed struct {
	Start      float64        `json:"start_s"`
	End        float64        `json:"end_s"`
	Class      string         `json:"class"` // MC, LV, HV, UM or AllClasses
	Coverage   float64        `json:"coverage"`
	Vehicles   int            `json:"vehicles"` // all that left the trap
	N          int            `json:"n"`        // those that were timed
	ShareTimed analysis.Value `json:"share_timed"`
	SpaceMean  analysis.Value `json:"space_mean_kmh"`     // corrected for the vehicles that were not timed
	Low        analysis.Value `json:"space_mean_low_kmh"` // the 95% confidence interval of SpaceMean
	High       analysis.Value `json:"space_mean_high_kmh"`
	TimedMean  analysis.Value `json:"timed_space_mean_kmh"` // the space-mean speed of the timed vehicles alone
	TimeMean   analysis.Value `json:"time_mean_kmh"`
	P85        analysis.Value `json:"p85_kmh"`
}

// StreamInterval describes the traffic in a trap, over the road's whole width, during one short interval.
// With no coverage, every Value is undefined and Count means nothing.
type StreamInterval struct {
	Start           float64        `json:"start_s"`
	End             float64        `json:"end_s"`
	Coverage        float64        `json:"coverage"`
	Count           analysis.Flow  `json:"count"` // vehicles that left the trap
	N               int            `json:"n"`     // those that were timed
	SpaceMean       analysis.Value `json:"space_mean_kmh"`
	MotorcycleShare analysis.Value `json:"motorcycle_share"`
	Headway         analysis.Value `json:"mean_headway_s"`

	// Edie's measures count every metre driven and second spent in the trap, also by vehicles that stand in it.
	Flow    analysis.Value `json:"edie_flow_veh_h"`
	Density analysis.Value `json:"edie_density_veh_km"`
	Speed   analysis.Value `json:"edie_speed_kmh"`
}

// Trajectory is one vehicle's line in a time-space diagram.
type Trajectory struct {
	Track  int           `json:"track"`
	Class  tracker.Class `json:"class"`
	Points [][2]float64  `json:"points"` // seconds, and metres in the direction of travel
}

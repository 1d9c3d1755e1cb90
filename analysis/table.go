package analysis

// Environment is the land use beside a junction.
type Environment string

// The environments of the junction chapters.
const (
	Commercial       Environment = "COM"
	Residential      Environment = "RES"
	RestrictedAccess Environment = "RA"
)

// Friction is the side friction at a junction.
type Friction string

// The side friction classes of the junction chapters.
const (
	HighFriction   Friction = "high"
	MediumFriction Friction = "medium"
	LowFriction    Friction = "low"
)

// DelayLOS grades a junction's mean delay, in seconds, from A to F by regulation PM 96/2015.
// A delay is undefined only when traffic is beyond what the formulas cover, so that grades F.
func DelayLOS(delay Value) string {
	seconds, defined := delay.Get()
	switch {
	case !defined || seconds > 60:
		return "F"
	case seconds > 40:
		return "E"
	case seconds > 25:
		return "D"
	case seconds > 15:
		return "C"
	case seconds >= 5:
		return "B"
	default:
		return "A"
	}
}

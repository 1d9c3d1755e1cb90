package stream

import (
	"cmp"

	"cacah/analysis"
)

// Region is the stretch of road [From, To), in metres, during [Start, End), in seconds.
type Region struct {
	From, To   float64
	Start, End float64
}

// Trajectory is one vehicle's way along the road. It is straight between its points and stops at its ends.
type Trajectory struct {
	Class  string       // MC, LV, HV or UM
	Points [][2]float64 // seconds and metres, by time
}

// Travel is what vehicles did inside a region, by class.
type Travel struct {
	Distance analysis.Flow // metres, signed so that the jitter of a standing vehicle cancels
	Time     analysis.Flow // seconds
	Area     float64       // of the region, in metre-seconds
}

// Edie clips the trajectories to the region. Standing vehicles and partial passages count.
func Edie(region Region, trajectories []Trajectory) (Travel, error) {
	length, duration := region.To-region.From, region.End-region.Start
	if err := cmp.Or(
		analysis.Within("length of the region", length, 0.01, 1e6),
		analysis.Within("duration of the region", duration, 0.01, 1e9),
	); err != nil {
		return Travel{}, err
	}
	travel := Travel{Area: length * duration}
	for _, trajectory := range trajectories {
		vehicle, err := oneOf(trajectory.Class)
		if err != nil {
			return Travel{}, err
		}
		for i := 1; i < len(trajectory.Points); i++ {
			metres, seconds := region.clip(trajectory.Points[i-1], trajectory.Points[i])
			travel = travel.Add(Travel{Distance: vehicle.Scale(metres), Time: vehicle.Scale(seconds)})
		}
	}
	return travel, nil
}

// clip gives the part of the step from a to b that lies inside the region.
func (r Region) clip(a, b [2]float64) (metres, seconds float64) {
	enter, leave := max(a[0], r.Start), min(b[0], r.End)
	speed := (b[1] - a[1]) / (b[0] - a[0])
	if speed != 0 {
		atFrom, atTo := a[0]+(r.From-a[1])/speed, a[0]+(r.To-a[1])/speed
		enter, leave = max(enter, min(atFrom, atTo)), min(leave, max(atFrom, atTo))
	} else if a[1] < r.From || a[1] >= r.To {
		return 0, 0
	}
	if leave > enter {
		return speed * (leave - enter), leave - enter
	}
	return 0, 0
}

// Add joins the travel of two regions that do not overlap.
func (t Travel) Add(other Travel) Travel {
	return Travel{t.Distance.Add(other.Distance), t.Time.Add(other.Time), t.Area + other.Area}
}

// State is a stream's flow, density and speed by Edie's definitions, under which Flow = Density × Speed exactly.
type State struct {
	Flow    float64        `json:"flow_h"`
	Density float64        `json:"density_km"`
	Speed   analysis.Value `json:"speed_kmh"` // undefined for an empty region
}

// Vehicles is the state in vehicles.
func (t Travel) Vehicles() State { return t.Smp(analysis.Emp{MC: 1, LV: 1, HV: 1, UM: 1}) }

// Smp is the state with each vehicle weighted by its emp. An emp of 1 for one class and 0 for the rest gives that class.
func (t Travel) Smp(emp analysis.Emp) State {
	if t.Area == 0 {
		return State{}
	}
	distance, time := t.Distance.Smp(emp), t.Time.Smp(emp)
	return State{
		Flow:    secondsPerHour * distance / t.Area,
		Density: metresPerKm * time / t.Area,
		Speed:   analysis.Defined(kmhPerMetreSecond * distance / time),
	}
}

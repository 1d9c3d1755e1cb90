package counter

import (
	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

// Queue is an approach on which queues, discharge, stops and delay are measured.
type Queue struct {
	Name        string         `json:"name"`
	StopLine    string         `json:"stop_line"` // the name of a line that the approach's traffic crosses forward
	Zone        calibrate.Zone `json:"zone"`      // the approach behind the stop line, in pixels
	Signal      Signal         `json:"signal"`
	StandingKmh float64        `json:"standing_kmh"` // a slower vehicle is standing; 0 means 5
	Gap         float64        `json:"gap_m"`        // a longer gap ends the queue; 0 means 10
	FreeKmh     float64        `json:"free_kmh"`     // the speed that delay is measured against; 0 means as measured
	Emp         analysis.Emp   `json:"emp"`          // zero means those of a protected approach: MC 0.2, LV 1, HV 1.3
}

// QueueResult holds what was measured on one approach. Times are seconds from the survey's first frame.
type QueueResult struct {
	Name         string         `json:"name"`
	Source       SignalSource   `json:"signal_source"`
	Emp          analysis.Emp   `json:"emp"`
	View         analysis.Value `json:"view_m"`   // how far behind the stop line vehicles are seen
	FreeKmh      analysis.Value `json:"free_kmh"` // the speed that delay was measured against
	Phases       []Phase        `json:"phases"`   // what the signal showed while the video was usable
	Cycles       []Cycle        `json:"cycles"`   // those whose start of green was filmed; with no signal, one for each bin
	Series       []QueueSample  `json:"series"`   // every 5 s of usable video
	Delays       []Delay        `json:"delays"`   // by the time of crossing
	Bins         []QueueSummary `json:"bins"`
	Overall      QueueSummary   `json:"overall"`
	Trajectories []Trajectory   `json:"trajectories"` // of a few busy minutes; the stop line is at 0 m
}

// Cycle is the queue of one signal cycle, from the start of red to the next. With no signal it is that of one bin:
// it then has no green, leftover or discharge, and Standing is the mean over the bin.
type Cycle struct {
	Start      float64        `json:"start_s"`
	End        float64        `json:"end_s"`
	GreenStart analysis.Value `json:"green_start_s"`
	Green      analysis.Value `json:"green_s"` // without amber
	Partial    bool           `json:"partial"` // some of it was not filmed: its figures are lower bounds, and in no summary

	MaxLength  analysis.Value `json:"max_length_m"` // undefined without ground points
	BeyondView bool           `json:"beyond_view"`  // the queue reached the end of the view, so MaxLength is a lower bound

	Standing analysis.Flow `json:"standing"` // at the start of green
	Stopped  analysis.Flow `json:"stopped"`  // that stood at any time in the cycle, also by joining during discharge
	Leftover analysis.Flow `json:"leftover"` // that had stood and were still behind the line at the end: the next cycle's NQ1
	Crossed  analysis.Flow `json:"crossed"`  // over the stop line

	Discharged    analysis.Flow `json:"discharged"`  // over the stop line while the queue lasted, after the start-up
	DischargeTime float64       `json:"discharge_s"` // how long that was
}

// QueueSample is the queue at one instant.
type QueueSample struct {
	Time     float64        `json:"time_s"`
	Length   analysis.Value `json:"length_m"`
	Standing analysis.Flow  `json:"standing"`
}

// Delay is what the approach cost one vehicle that crossed the stop line.
type Delay struct {
	Track    int            `json:"track"`
	Class    tracker.Class  `json:"class"`
	Time     float64        `json:"time_s"` // of crossing
	Stops    int            `json:"stops"`
	Stopped  float64        `json:"stopped_s"` // time spent standing
	Delay    analysis.Value `json:"delay_s"`   // time lost against the free speed; undefined without ground points
	Followed bool           `json:"followed"`  // seen all the way; otherwise it takes after the vehicles around it
}

// QueueSummary sums up the whole cycles whose green starts in a period, and the vehicles that crossed in it.
type QueueSummary struct {
	Start      float64 `json:"start_s"`
	End        float64 `json:"end_s"`
	Cycles     int     `json:"cycles"`
	BeyondView int     `json:"beyond_view"` // how many of the cycles

	Cycle analysis.Value `json:"cycle_s"` // mean
	Green analysis.Value `json:"green_s"` // mean

	MaxLength Spread    `json:"max_length_m"` // compare the mean with 20 NQ / Wentry and P95 with QL
	Leftover  QueueSize `json:"leftover"`     // compare with NQ1
	Standing  QueueSize `json:"standing"`     // NQ as the manual defines it
	Stopped   QueueSize `json:"stopped"`      // NQ as the manual's formula computes it
	Crossed   QueueSize `json:"crossed"`      // plus Leftover, the "queue" of some older studies

	Saturation Estimate `json:"saturation_smp_h"` // smp per hour of green

	Vehicles    int            `json:"vehicles"`
	Stops       analysis.Value `json:"stops_per_vehicle"`
	StopsPerSmp analysis.Value `json:"stops_per_smp"` // weighted by emp: compare with NS
	Delay       Estimate       `json:"delay_s_per_vehicle"`
	DelayPerSmp analysis.Value `json:"delay_s_per_smp"` // weighted by emp: compare with DT
}

// QueueSize is one definition of the queue over many cycles.
type QueueSize struct {
	Vehicles Spread `json:"vehicles"`
	Smp      Spread `json:"smp"`
}

// Spread describes a measure over many cycles.
type Spread struct {
	Mean analysis.Value `json:"mean"`
	P95  analysis.Value `json:"p95"`
	Max  analysis.Value `json:"max"`
}

// Estimate is a mean with its 95% confidence interval, from N independent observations.
type Estimate struct {
	Mean analysis.Value `json:"mean"`
	Low  analysis.Value `json:"low"`
	High analysis.Value `json:"high"`
	N    int            `json:"n"`
}

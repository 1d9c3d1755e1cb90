package roundabout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
)

// GapMethod is the name under which to report AnalyseGaps. Putri calls the model HCM 2000, but its headways,
// multi-lane curve and delay are not known to be that manual's.
const GapMethod = "gap acceptance (Putri 2011)"

// Gaps holds the settings of gap acceptance. A zero field takes its default.
type Gaps struct {
	Critical    float64 `json:"tc,omitempty"`      // critical headway of a single-lane entry: 5.1 s
	FollowUp    float64 `json:"tf,omitempty"`      // follow-up headway of a single-lane entry: 3.2 s
	PeriodHours float64 `json:"T_hours,omitempty"` // how long the flows last: 0.25 h
}

// GapResult is a roundabout by gap acceptance.
type GapResult struct {
	Method   string            `json:"method"` // GapMethod
	Gaps     Gaps              `json:"gaps"`   // as used
	Entries  []Entry           `json:"entries"`
	X        analysis.Value    `json:"x"`             // the highest of the lanes
	Delay    analysis.Value    `json:"delay"`         // flow-weighted mean, s; undefined without traffic
	LOS      string            `json:"los,omitempty"` // by the model's own bands, not those of PM 96/2015
	Warnings analysis.Warnings `json:"warnings"`
}

// Entry is the result for one arm.
type Entry struct {
	Name  string         `json:"name"`
	Vc    float64        `json:"vc"` // conflicting flow, smp/h
	C     float64        `json:"c"`  // capacity of each lane, smp/h
	Lanes []Lane         `json:"lanes"`
	Delay analysis.Value `json:"delay"` // flow-weighted mean, s; undefined without traffic
	LOS   string         `json:"los,omitempty"`
}

// Lane is the result for one entry lane. Its values are undefined where the conflicting flow leaves no capacity.
type Lane struct {
	V     float64        `json:"v"`     // flow, smp/h
	X     analysis.Value `json:"x"`     // v / c
	Delay analysis.Value `json:"delay"` // s
	Q95   analysis.Value `json:"Q95"`   // 95th-percentile queue in vehicles; show it rounded up
	LOS   string         `json:"los"`
}

// AnalyseGaps treats each entry as giving way to the circulating traffic. Geometry does not affect the capacity of a
// lane; an arm without LaneShares is taken to have an equally used lane for each 3.5 m of W1.
// Of the Conditions, only Emp counts.
func AnalyseGaps(roundabout Roundabout, gaps Gaps) (GapResult, error) {
	var warn caveat.List
	gaps, invalid := gaps.resolve(&warn)
	flows, err := roundabout.ring(&warn)
	if err := cmp.Or(invalid, err); err != nil {
		return GapResult{}, err
	}
	r := GapResult{Method: GapMethod, Gaps: gaps}
	var all []Lane
	for i, arm := range roundabout.Arms {
		shares, err := arm.laneShares(standardTypes[roundabout.Type].W1, &warn)
		if err != nil {
			return GapResult{}, fmt.Errorf("arms[%d].%w", i, err)
		}
		entry := gaps.entry(arm.Name, flows.sections[i], shares)
		warn.Calibrated(arm.Name, "vc", entry.Vc, caveat.Span(0, 1200))
		if x, defined := highestX(entry.Lanes).Get(); defined {
			warn.Saturation(arm.Name, x, 1)
		} else {
			warn.Add("no_gaps", arm.Name, "The circulating flow leaves this entry no capacity, so its delay and queue are undefined.", nil)
		}
		r.Entries, all = append(r.Entries, entry), append(all, entry.Lanes...)
	}
	r.X = highestX(all)
	r.Delay, r.LOS = meanDelay(all)
	r.Warnings = warn.Warnings
	return r, nil
}

func (g Gaps) resolve(warn *caveat.List) (Gaps, error) {
	g = Gaps{Critical: cmp.Or(g.Critical, 5.1), FollowUp: cmp.Or(g.FollowUp, 3.2), PeriodHours: cmp.Or(g.PeriodHours, 0.25)}
	warn.Calibrated("", "tc", g.Critical, caveat.Span(4.2, 5.9))
	warn.Calibrated("", "tf", g.FollowUp, caveat.Span(2.6, 4.3))
	return g, cmp.Or(
		analysis.Within("tc", g.Critical, 0.5, 20), analysis.Within("tf", g.FollowUp, 0.5, 20),
		analysis.Within("T_hours", g.PeriodHours, 0.01, 24))
}

// laneShares gives each entry lane's part of the arm's flow. The parts sum to 1.
func (a Arm) laneShares(standardWidth float64, warn *caveat.List) ([]float64, error) {
	shares := slices.Clone(a.LaneShares)
	if len(shares) == 0 {
		width := cmp.Or(a.Section.W1, standardWidth)
		if analysis.Within("W1", width, 0.1, 200) != nil {
			return nil, errors.New("lane_shares: the entry's lanes are unknown; give a share for each lane, or section.W1")
		}
		lanes := warn.Assumed(a.Name, "entry lanes", max(1, math.Floor(width/3.5)))
		shares = slices.Repeat([]float64{1}, int(lanes))
	}
	var sum float64
	for i, share := range shares {
		if err := analysis.Within(fmt.Sprintf("lane_shares[%d]", i), share, 0, 1e7); err != nil {
			return nil, err
		}
		sum += share
	}
	if sum == 0 {
		return nil, errors.New("lane_shares: all are zero; give at least one lane a share")
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares, nil
}

func (g Gaps) entry(name string, on ringSection, shares []float64) Entry {
	entry := Entry{Name: name, Vc: on.circulating, C: multilaneCapacity(on.circulating)}
	if len(shares) == 1 {
		entry.C = g.singleLaneCapacity(on.circulating)
	}
	for _, share := range shares {
		entry.Lanes = append(entry.Lanes, g.lane(share*on.entering, entry.C))
	}
	entry.Delay, entry.LOS = meanDelay(entry.Lanes)
	return entry
}

// singleLaneCapacity is c, in smp/h, against the conflicting flow vc.
func (g Gaps) singleLaneCapacity(vc float64) float64 {
	if vc < 1e-3 { // the limit, where the formula tends to 0/0
		return 3600 / g.FollowUp
	}
	return vc * math.Exp(-vc*g.Critical/3600) / (1 - math.Exp(-vc*g.FollowUp/3600))
}

// multilaneCapacity is c, in smp/h, of the critical lane; the entry's other lanes are given the same.
func multilaneCapacity(vc float64) float64 { return 1230 * math.Exp(-0.0009*vc) }

// lane gives the delay and queue of a lane with flow v and capacity c.
func (g Gaps) lane(v, c float64) Lane {
	if c < 1e-6 {
		return Lane{V: v, LOS: "F"}
	}
	x, service, t := v/c, 3600/c, g.PeriodHours
	delay := service + 900*t*(x-1+math.Sqrt((x-1)*(x-1)+service*x/(450*t)))
	queue := 900 * t * (x - 1 + math.Sqrt((x-1)*(x-1)+service*x/(150*t))) * c / 3600
	return Lane{V: v, X: analysis.Defined(x), Delay: analysis.Defined(delay), Q95: analysis.Defined(queue), LOS: gapGrade(delay)}
}

func highestX(lanes []Lane) analysis.Value {
	var highest float64
	for _, lane := range lanes {
		highest = max(highest, lane.X.Or(math.Inf(1)))
	}
	return analysis.Defined(highest)
}

// meanDelay weights the lanes' delays by their flows, and grades the mean. Without traffic there is neither.
func meanDelay(lanes []Lane) (analysis.Value, string) {
	var flow, sum float64
	for _, lane := range lanes {
		if lane.V > 0 {
			flow += lane.V
			sum += lane.V * lane.Delay.Or(math.Inf(1))
		}
	}
	if flow == 0 {
		return analysis.Value{}, ""
	}
	return analysis.Defined(sum / flow), gapGrade(sum / flow)
}

func gapGrade(delay float64) string {
	for i, end := range []float64{10, 15, 25, 35, 50} {
		if delay <= end {
			return "ABCDE"[i : i+1]
		}
	}
	return "F"
}

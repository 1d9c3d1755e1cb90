package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"cacah/analysis"
	"cacah/analysis/roundabout"
)

// The manual's values for planning a junction without signals where nothing was counted.
const (
	plannedTurn       = 0.15 // of all traffic, each way
	plannedMinorShare = 0.25
	plannedSmp        = 0.85 // of one vehicle at an unsignalised junction
)

// volume is a bare number of motor vehicles that enter.
type volume struct {
	Hourly float64 `json:"total_veh_h" for:"unsignalised roundabout" range:"1,1000000"`
	Daily  int     `json:"daily_veh" for:"unsignalised roundabout" range:"1,10000000"`
}

// planning says how to make flows of volumes. Its own volume is that of the whole junction.
type planning struct {
	volume
	K          float64       `json:"k" range:"0.01,0.5"`
	Mix        analysis.Flow `json:"mix"`
	MinorShare float64       `json:"minor_share" range:"0.01,0.99"`
}

func (v volume) isGiven() bool { return v != volume{} }

func (d design) isPlanned() bool {
	return d.Planning.isGiven() || slices.ContainsFunc(d.Arms, arm.isGiven)
}

// plan gives a flow to each arm that has only a volume, and says what it assumed.
func (d *design) plan(cityMillions float64) (assumed analysis.Warnings, err error) {
	if !d.isPlanned() {
		if d.Planning != (planning{}) {
			return nil, errors.New("planning: there is no volume to plan from; give total_veh_h or daily_veh, here or on each arm")
		}
		return nil, nil
	}
	shares, err := d.shareVolume(&assumed)
	if err != nil {
		return nil, err
	}
	mix, err := d.plannedMix(cityMillions, &assumed)
	if err != nil {
		return nil, err
	}
	vehicles := make([]float64, len(d.Arms))
	for i, a := range d.Arms {
		if vehicles[i], err = d.designHour(cmp.Or(a.volume, d.Planning.volume), cityMillions, &assumed); err != nil {
			return nil, err
		}
		vehicles[i] *= shares[i]
	}
	for i, a := range d.Arms {
		if vehicles[i] == 0 {
			continue
		}
		left, right, err := d.plannedTurns(i, vehicles, &assumed)
		if err == nil && (a.Flow != nil || len(a.Trips) > 0 || a.ExitOnly) {
			err = errors.New("it has a volume beside a flow, trips or exit_only; keep one")
		}
		if err != nil {
			return nil, fmt.Errorf("arm %s: %w", a.Name, err)
		}
		d.Arms[i].Flow = new(turned(mix.Scale(vehicles[i]), left, right))
	}
	return assumed, nil
}

func turned(all analysis.Flow, left, right float64) analysis.Turns {
	return analysis.Turns{LT: all.Scale(left), ST: all.Scale(max(0, 1-left-right)), RT: all.Scale(right)}
}

// shareVolume is the part of the junction's volume that enters by each arm, or 1 where the arms have their own.
func (d design) shareVolume(assumed *analysis.Warnings) ([]float64, error) {
	shares := slices.Repeat([]float64{1}, len(d.Arms))
	switch whole := d.Planning.isGiven(); {
	case !whole && d.Planning.MinorShare != 0:
		return nil, errors.New("planning.minor_share: the arms have their own volumes; remove it")
	case !whole:
		return shares, nil
	case d.control() != byPriority || slices.ContainsFunc(d.Arms, arm.isGiven):
		return nil, errors.New("planning: one volume serves only an unsignalised junction whose arms have none; give each arm its own")
	}
	minor := cmp.Or(d.Planning.MinorShare, plannedMinorShare)
	if d.Planning.MinorShare == 0 {
		assumed.Add("planned_minor_share", "", "The manual's planning value is assumed: {percent}% of the traffic enters from the minor road.", values{"percent": 100 * minor})
	}
	entries := map[bool]float64{}
	for _, a := range d.Arms {
		if !a.ExitOnly {
			entries[a.Major]++
		}
	}
	if len(entries) < 2 {
		return nil, errors.New("planning: one volume needs an entry on the major road and one on the minor; mark the major arms, or give each arm its own")
	}
	for i, a := range d.Arms {
		if shares[i] = 0; !a.ExitOnly {
			shares[i] = map[bool]float64{true: 1 - minor, false: minor}[a.Major] / entries[a.Major]
		}
	}
	return shares, nil
}

// plannedMix is the classes of one motor vehicle.
func (d design) plannedMix(cityMillions float64, assumed *analysis.Warnings) (analysis.Flow, error) {
	if mix := d.Planning.Mix; mix != (analysis.Flow{}) {
		if sum := mix.Motorised(); mix.Validate() != nil || sum < 0.99 || sum > 1.01 || mix.UM > 1 {
			return mix, errors.New("planning.mix: give shares of motor traffic, with MC, LV and HV adding up to 1, as in {MC: 0.6, LV: 0.37, HV: 0.03, UM: 0.01}")
		}
		return mix.Scale(1 / mix.Motorised()), nil
	}
	mix := roundabout.PlanningFlow(1, cityMillions).Total()
	if d.control() == byPriority {
		// Here the manual gives the smp of a vehicle, which fixes the share of motorcycles.
		mix.MC = (1 + (priorityEmp.HV-1)*mix.HV - plannedSmp) / (1 - priorityEmp.MC)
		mix.LV = 1 - mix.HV - mix.MC
	}
	assumed.Add("planned_mix", "", "No classes were counted, so the manual's planning values are assumed: {MC}% MC, {LV}% LV, {HV}% HV and pUM {pUM}.",
		values{"MC": 100 * mix.MC, "LV": 100 * mix.LV, "HV": 100 * mix.HV, "pUM": mix.UM})
	return mix, nil
}

// designHour is the vehicles per hour of a volume. The manual gives k only as a range, so the user must choose.
func (d design) designHour(v volume, cityMillions float64, assumed *analysis.Warnings) (float64, error) {
	k, usual := d.Planning.K, [2]float64{0.08, 0.10}
	switch residential, large := environment(d.Environment) == analysis.Residential, cityMillions > 1; {
	case residential && large:
		usual = [2]float64{0.08, 0.09}
	case residential:
		usual = [2]float64{0.09, 0.12}
	case large:
		usual = [2]float64{0.07, 0.08}
	}
	switch {
	case v.Daily == 0:
		return v.Hourly, nil
	case v.Hourly != 0:
		return 0, errors.New("daily_veh: total_veh_h is given too; keep one")
	case k == 0:
		return 0, fmt.Errorf("planning.k: missing; give the design hour's share of daily_veh, which the manual puts at %v to %v for such a road and city", usual[0], usual[1])
	case (k < usual[0] || k > usual[1]) && !assumed.Has("unusual_design_hour"):
		assumed.Add("unusual_design_hour", "", "The design hour is {k} of the day's traffic; the manual has {low} to {high} for such a road and city.",
			values{"k": k, "low": usual[0], "high": usual[1]})
	}
	return k * float64(v.Daily), nil
}

// plannedTurns gives an arm's shares of left and right turns. The stem of a T turns half each way, and the through
// road turns into it as much as brings the junction to the manual's shares.
func (d design) plannedTurns(at int, vehicles []float64, assumed *analysis.Warnings) (left, right float64, err error) {
	a, stem := d.Arms[at], slices.IndexFunc(d.Arms, func(a arm) bool { return !a.Major })
	switch {
	case a.Turning != nil:
		return a.Turning.LT, a.Turning.RT, nil
	case len(d.Arms) == 4:
		left, right = plannedTurn, plannedTurn
	case len(d.Arms) != 3 || d.control() != byPriority || stem < 0:
		return 0, 0, errors.New("the manual's shares of turns suit four arms or an unsignalised T; give turning on three arms, and trips on five")
	case at == stem:
		left, right = 0.5, 0.5
	default:
		rest := plannedTurn*(vehicles[0]+vehicles[1]+vehicles[2]) - vehicles[stem]/2
		if right = min(1, max(0, rest/vehicles[at])); (at+1)%3 == stem {
			left, right = right, 0
		}
	}
	assumed.Add("planned_turns", a.Name, "No turns were counted, so {LT}% are assumed to turn left and {RT}% right.", values{"LT": 100 * left, "RT": 100 * right})
	return left, right, nil
}

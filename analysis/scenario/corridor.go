package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Coordinate gives signals along a street one cycle, shares each one's greens by flow ratio, and offsets them so
// that traffic released by one meets the start of green at the next.
type Coordinate struct {
	Signals  []Signal            `json:"signals"`         // in the order of travel
	Cycle    float64             `json:"cycle,omitempty"` // if 0, the run time between the first two
	Rounding signalised.Rounding `json:"rounding,omitempty"`
}

// Signal is one junction on the street, and the run to it from the one before.
type Signal struct {
	Element  string  `json:"element"`
	Approach string  `json:"approach"` // by which the coordinated traffic enters
	LengthKm float64 `json:"length_km,omitempty"`
	SpeedKmh float64 `json:"speed_kmh,omitempty"`
}

// Corridor is what a Coordinate step set up in one peak: all that a time-distance diagram needs.
type Corridor struct {
	Peak    string   `json:"peak,omitempty"`
	Cycle   float64  `json:"cycle"`
	Offsets []Offset `json:"offsets"`
	Band    float64  `json:"band"` // the seconds of each cycle in which traffic can pass every signal in this direction
}

// Offset places one signal's coordinated green. Times are in seconds.
type Offset struct {
	Signal
	RunTime float64 `json:"run_time"` // from the signal before, to the whole second
	Offset  float64 `json:"offset"`   // of the start of green, after the first signal's
	Green   float64 `json:"green"`
}

// travelSeconds is the seconds that a length takes at a speed.
func travelSeconds(lengthKm, speedKmh float64) float64 { return 3600 * lengthKm / speedKmh }

func (c *Coordinate) apply(v *Variant, targets []*Outcome) error {
	if err := c.validate(targets); err != nil {
		return err
	}
	for _, peak := range peaksOf(among(targets, c.names()...)) {
		corridor := Corridor{Peak: peak, Cycle: cmp.Or(c.Cycle, c.Signals[1].runTime()), Band: math.Inf(1)}
		var elapsed float64
		for i, signal := range c.Signals {
			o, err := find(targets, Signalised, signal.Element, peak)
			if err != nil {
				return err
			}
			offset := Offset{Signal: signal}
			if offset.Green, err = c.retime(o, signal.Approach, corridor.Cycle); err != nil {
				return o.Element.blame(err)
			}
			if i > 0 {
				offset.RunTime = signal.runTime()
			}
			elapsed += offset.RunTime
			offset.Offset = math.Mod(elapsed, corridor.Cycle)
			corridor.Offsets, corridor.Band = append(corridor.Offsets, offset), min(corridor.Band, offset.Green)
		}
		v.Corridors = append(v.Corridors, corridor)
	}
	v.Warnings.Add("progression_not_modelled", "", "The manual treats each signal as isolated, so queues and delays show the common cycle but not the gain from the offsets.", nil)
	return nil
}

func (s Signal) runTime() float64 { return max(1, math.Round(travelSeconds(s.LengthKm, s.SpeedKmh))) }

func (c *Coordinate) names() (names []string) {
	for _, signal := range c.Signals {
		names = append(names, signal.Element)
	}
	return names
}

func (c *Coordinate) validate(targets []*Outcome) error {
	if len(c.Signals) < 2 || len(slices.Compact(slices.Sorted(slices.Values(c.names())))) < len(c.Signals) {
		return errors.New("signals: give two or more, once each, in the order of travel")
	}
	for i, signal := range c.Signals[1:] {
		if err := cmp.Or(analysis.Within("length_km", signal.LengthKm, 0.01, 50), analysis.Within("speed_kmh", signal.SpeedKmh, 1, 150)); err != nil {
			return fmt.Errorf("signals[%d].%w", i+1, err)
		}
	}
	return allKnown("signals", c.names(), namesOf(targets))
}

// retime designs the junction within the cycle, and returns the approach's green.
func (c *Coordinate) retime(o *Outcome, approach string, cycle float64) (float64, error) {
	_, unknown := o.Element.chooseArms([]string{approach})
	retime := Retime{signalised.Timing{Cycle: cycle, Rounding: c.Rounding}}
	if err := cmp.Or(unknown, retime.apply(o)); err != nil {
		return 0, err
	}
	result, err := signalised.Analyse(*o.Element.Signalised)
	row, _ := result.Approach(approach)
	return row.Green.Or(0), err
}

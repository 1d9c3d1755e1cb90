package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
)

// Trend holds the counts of one series, such as a class on a movement or a city's population, by year.
type Trend map[int]float64

// MeanRate is the plain mean of the simple yearly growth rates between successive counts, as a fraction
// (Putri 2011). It overstates the growth of a noisy series; CompoundRate does not.
func (t Trend) MeanRate() (float64, error) {
	years, err := t.years()
	if err != nil {
		return 0, err
	}
	var sum float64
	for i, to := range years[1:] {
		from := years[i]
		if err := t.usableBase(from); err != nil {
			return 0, err
		}
		sum += (t[to] - t[from]) / t[from] / float64(to-from)
	}
	return sum / float64(len(years)-1), nil
}

// CompoundRate is the constant yearly rate, as a fraction, that leads from the first count to the last.
func (t Trend) CompoundRate() (float64, error) {
	years, err := t.years()
	if err != nil {
		return 0, err
	}
	first, last := years[0], years[len(years)-1]
	if err := t.usableBase(first); err != nil {
		return 0, err
	}
	return math.Pow(t[last]/t[first], 1/float64(last-first)) - 1, nil
}

// Forecast compounds the last count at a yearly rate until the given year.
func (t Trend) Forecast(rate float64, year int) (float64, error) {
	return t.grow(rate, year, func(count float64) float64 { return count })
}

// ForecastRoundedUp is Forecast with each year's figure raised to a whole vehicle, as Putri (2011) does.
// That inflates small series; it serves to reproduce such studies.
func (t Trend) ForecastRoundedUp(rate float64, year int) (float64, error) {
	return t.grow(rate, year, func(count float64) float64 { return max(0, math.Ceil(count-1e-9)) })
}

func (t Trend) grow(rate float64, year int, round func(float64) float64) (float64, error) {
	if len(t) == 0 {
		return 0, errors.New("there is no count to forecast from")
	}
	last := slices.Max(slices.Collect(maps.Keys(t)))
	count := t[last]
	err := cmp.Or(
		t.validate(), Within("rate", rate, -1, 10), Within("year", float64(year), float64(last), float64(last+200)))
	if err != nil {
		return 0, err
	}
	for range year - last {
		count = round(count * (1 + rate))
	}
	return count, nil
}

func (t Trend) years() ([]int, error) {
	if len(t) < 2 {
		return nil, errors.New("a growth rate needs counts from two years or more; add one, or give the rate")
	}
	return slices.Sorted(maps.Keys(t)), t.validate()
}

func (t Trend) validate() error {
	for _, year := range slices.Sorted(maps.Keys(t)) {
		err := cmp.Or(Within("year", float64(year), 0, 9999), Within(fmt.Sprint("count of ", year), t[year], 0, 1e12))
		if err != nil {
			return err
		}
	}
	return nil
}

func (t Trend) usableBase(year int) error {
	if t[year] < 1e-9 {
		return fmt.Errorf("the count of %d is zero, so no growth rate follows from it; give the rate", year)
	}
	return nil
}

package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"cacah/analysis"
)

// Rates are yearly rates of growth, as fractions. There is no default: give Rate, or one for each motor class.
type Rates struct {
	Rate *float64 `json:"rate,omitempty"` // of every class that has none of its own
	MC   *float64 `json:"MC,omitempty"`
	LV   *float64 `json:"LV,omitempty"`
	HV   *float64 `json:"HV,omitempty"`
	UM   *float64 `json:"UM,omitempty"` // if nil, UM keeps its ratio to motor traffic

	Population float64 `json:"population,omitempty"` // of the city, for its size factor
}

// Growth compounds traffic over some years.
type Growth struct {
	Rates
	Years float64 `json:"years"`
}

// ModeShift removes a share, from 0 to 1, of each class.
type ModeShift struct {
	Share analysis.Flow `json:"share"`
}

const horizon = 100 // years

// compound is a flow after some years at a yearly rate: Q (1 + i)^n.
func compound(flow, rate, years float64) float64 { return flow * math.Pow(1+rate, years) }

// yearsToLimit is how long a degree of saturation takes to reach a limit at a yearly rate, if capacity and emp
// stay as they are. It is 0 at the limit or over it, and otherwise undefined without traffic or growth.
func yearsToLimit(saturation, rate, limit float64) analysis.Value {
	switch {
	case saturation >= limit:
		return analysis.Defined(0)
	case rate <= 0:
		return analysis.Value{}
	default:
		return analysis.Defined(math.Log(limit/saturation) / math.Log1p(rate))
	}
}

func (r Rates) validate() error {
	if r.Rate == nil && (r.MC == nil || r.LV == nil || r.HV == nil) {
		return errors.New("rate: missing; give one rate, or one for each of MC, LV and HV")
	}
	fields := []string{"rate", "MC", "LV", "HV", "UM", "population"}
	for i, rate := range []*float64{r.Rate, r.MC, r.LV, r.HV, r.UM, &r.Population} {
		if rate != nil && !(*rate > -1 && *rate < 1) {
			return fmt.Errorf("%s: %v is out of range; give a fraction between -1 and 1, such as 0.05 for 5%% a year", fields[i], *rate)
		}
	}
	return nil
}

func (g *Growth) apply(o *Outcome) error {
	if err := cmp.Or(g.validate(), analysis.Within("years", g.Years, 0, horizon)); err != nil {
		return err
	}
	if g.Years == 0 {
		o.Warnings.Add("no_years_of_growth", "", "A growth step has 0 years, and changes nothing.", nil)
	}
	o.Years += g.Years
	return g.grow(o.Element.Layout, g.Years)
}

func (r Rates) grow(l Layout, years float64) error {
	factor := func(rate *float64) float64 { return compound(1, *cmp.Or(rate, r.Rate), years) }
	_, city := l.setting()
	*city = compound(*city, r.Population, years)
	for _, one := range l.entries() {
		factors := analysis.Flow{MC: factor(r.MC), LV: factor(r.LV), HV: factor(r.HV), UM: factor(r.LV)}
		if before := one.total(); r.UM != nil {
			factors.UM = factor(r.UM)
		} else if before.Motorised() > 0 {
			factors.UM = times(before, factors).Motorised() / before.Motorised()
		}
		if err := one.scale(factors); err != nil {
			return err
		}
	}
	return nil
}

func (m *ModeShift) apply(o *Outcome) error {
	share := m.Share
	err := cmp.Or(analysis.Within("share.MC", share.MC, 0, 1), analysis.Within("share.LV", share.LV, 0, 1),
		analysis.Within("share.HV", share.HV, 0, 1), analysis.Within("share.UM", share.UM, 0, 1))
	if err != nil {
		return err
	}
	var removed analysis.Flow
	for _, one := range o.Element.entries() {
		removed = removed.Add(times(one.total(), share))
		if err := one.scale(analysis.Flow{MC: 1 - share.MC, LV: 1 - share.LV, HV: 1 - share.HV, UM: 1 - share.UM}); err != nil {
			return err
		}
	}
	o.Removed = o.Removed.Add(removed)
	if vehicles := removed.Motorised(); vehicles > 0 {
		o.Warnings.Add("trips_removed", "", "{vehicles} motor vehicles per hour are taken off the road; check that other modes can carry their people.",
			values{"vehicles": vehicles})
	}
	return nil
}

// scale multiplies each class by its factor.
func (e entry) scale(factors analysis.Flow) error {
	for _, flow := range e.vehicles {
		*flow = times(*flow, factors)
	}
	if e.smp == nil {
		return nil
	}
	if factors.MC != factors.LV || factors.HV != factors.LV {
		return errors.New("the flow is given in smp, so its classes cannot change apart; give it in vehicles, or one figure for MC, LV and HV")
	}
	*e.smp *= factors.LV
	if e.pUM != nil && factors.LV > 0 {
		*e.pUM *= factors.UM / factors.LV
	}
	return nil
}

func times(flow, factors analysis.Flow) analysis.Flow {
	return analysis.Flow{MC: flow.MC * factors.MC, LV: flow.LV * factors.LV, HV: flow.HV * factors.HV, UM: flow.UM * factors.UM}
}

// YearsToLimit reruns the layout's method year by year, so that emp, the factors and a designed timing all follow
// the traffic, and interpolates within the last year. It is undefined if 100 years are not enough.
func (l Layout) YearsToLimit(rates Rates) (analysis.Value, error) {
	before, err := l.Analyse()
	if err = cmp.Or(err, rates.validate()); err != nil {
		return analysis.Value{}, err
	}
	if before.AtLimit {
		return analysis.Defined(0), nil
	}
	l = l.clone()
	_, city := l.setting()
	for year := 0.0; year < horizon && before.DS.Or(0) > 0; year++ {
		if err := rates.grow(l, 1); err != nil {
			return analysis.Value{}, err
		}
		*city = min(max(*city, 0.01), 10) // the city size tables are flat long before these bounds
		after, err := l.Analyse()
		if err != nil {
			return analysis.Value{}, fmt.Errorf("after %v years of growth: %w", year+1, err)
		}
		if after.AtLimit {
			last := before.DS.Or(0)
			return analysis.Defined(year + min(1, yearsToLimit(last, after.DS.Or(last)/last-1, after.Limit).Or(1))), nil
		}
		if after.DS.Or(0) < 1e-4 && after.DS.Or(0) < before.DS.Or(0) {
			break // the traffic is dying out
		}
		before = after
	}
	return analysis.Value{}, nil
}

// lookAhead leaves the year undefined, with the reason, where the outlook cannot be followed.
func (o *Outcome) lookAhead(rates Rates, baseYear int) {
	var err error
	o.YearsToLimit, err = o.Element.YearsToLimit(rates)
	switch years, reached := o.YearsToLimit.Get(); {
	case err != nil:
		o.Warnings.Add("outlook_not_followed", "", "The year of the limit was not found: {cause}.", values{"cause": err.Error()})
	case !reached:
		o.Warnings.Add("limit_not_reached", "", "At this growth DS does not reach {limit} within {years} years.", values{"limit": o.Limit, "years": horizon})
	case baseYear != 0:
		o.LimitYear = analysis.Defined(float64(baseYear) + math.Ceil(o.Years+years))
	}
}

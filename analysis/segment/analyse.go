package segment

import (
	"cmp"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/lookup"
)

// Result holds forms UR-2 and UR-3. Without a flow, Q and all that follows from it is undefined or empty.
type Result struct {
	Edition analysis.Edition `json:"edition"`

	Emp            analysis.Emp   `json:"emp,omitzero"` // as used, if the flow was given in vehicles
	Q              analysis.Value `json:"Q"`            // flow, smp/h
	WeightedEvents analysis.Value `json:"friction_weighted"`
	Friction       Friction       `json:"side_friction"`

	FV0   float64 `json:"FV0"`   // base free-flow speed of light vehicles, km/h
	FVw   float64 `json:"FVw"`   // width term, km/h
	FFVsf float64 `json:"FFVsf"` // side friction factor
	FFVcs float64 `json:"FFVcs"` // city size factor
	FV    float64 `json:"FV"`    // free-flow speed, km/h

	C0   float64 `json:"C0"`   // base capacity of the carriageway, smp/h
	FCw  float64 `json:"FCw"`  // width factor
	FCsp float64 `json:"FCsp"` // directional split factor
	FCsf float64 `json:"FCsf"` // side friction factor
	FCcs float64 `json:"FCcs"` // city size factor
	C    float64 `json:"C"`    // capacity, smp/h

	DS    analysis.Value `json:"DS"`       // degree of saturation
	Limit float64        `json:"ds_limit"` // the DS at which to consider an upgrade
	V     analysis.Value `json:"V"`        // space-mean speed of light vehicles, km/h; undefined above capacity
	TT    analysis.Value `json:"TT"`       // travel time, s; needs V and a length

	SpeedLOS      string `json:"los_speed,omitempty"`    // by PM 96/2015; F above capacity
	RequiredLOS   string `json:"los_required,omitempty"` // the worst SpeedLOS allowed for the road's function
	SaturationLOS string `json:"los_ds,omitempty"`       // by the customary bands of DS, or the road's own

	Warnings analysis.Warnings `json:"warnings"`
}

// Analyse works through forms UR-2 and UR-3 for one road.
func Analyse(road Road) (Result, error) {
	road, err := road.resolve()
	if err != nil {
		return Result{}, err
	}
	var warn caveat.List
	road.warnOfBorrowedRows(&warn)
	rows := road.tables()
	r := Result{
		Edition:     road.Edition,
		Limit:       cmp.Or(road.Limit, editions[road.Edition].limitFor(road.Function)),
		RequiredLOS: requiredGrades[road.Function],
	}

	if road.Events != nil {
		road.Friction, r.WeightedEvents = road.Events.class(), analysis.Defined(road.Events.weighted())
	}
	r.Friction = road.Friction
	width, city := road.tableWidth(rows, &warn), lookup.CityClass(road.CityMillions)

	r.FV0 = rows.baseSpeed
	r.FVw = rows.speedWidth.at(width)
	r.FFVsf = road.frictionFactor(rows.speedFriction)
	r.FFVcs = speedCity[city]
	r.FV = (r.FV0 + r.FVw) * r.FFVsf * r.FFVcs

	r.C0 = rows.baseCapacity
	r.FCw = rows.capacityWidth.at(width)
	r.FCsp = road.splitFactor(rows, &warn)
	r.FCsf = road.frictionFactor(rows.capacityFriction)
	r.FCcs = capacityCity[city]
	r.C = r.C0 * r.FCw * r.FCsp * r.FCsf * r.FCcs

	switch {
	case road.Flow != nil:
		r.Emp = warn.Emp(road.Emp, road.emp(rows.highFlow))
		r.load(road.Flow.Smp(r.Emp), road, rows, &warn)
	case road.Smp != nil:
		r.load(*road.Smp, road, rows, &warn)
	}
	r.Warnings = warn.Warnings
	return r, nil
}

// load puts a flow in smp/h on the road: degree of saturation, speed, travel time and the grades.
func (r *Result) load(flow float64, road Road, rows tables, warn *caveat.List) {
	saturation := flow / r.C
	r.Q, r.DS = analysis.Defined(flow), analysis.Defined(saturation)
	r.SaturationLOS = saturationGrade(saturation, road.Bands)
	warn.Saturation("", saturation, r.Limit)
	if saturation > 1 { // the speed charts end at capacity
		r.SpeedLOS = "F"
		return
	}
	speed := r.FV * rows.speedRatio.at(saturation)
	warn.Fitted("V")
	r.V, r.SpeedLOS = analysis.Defined(speed), speedGrade(speed)
	if road.LengthKm > 0 {
		r.TT = analysis.Defined(3600 * road.LengthKm / speed)
	}
}

// tableWidth is the width at which FVw and FCw are both read: the whole of a 2/2 road, else one lane.
func (r Road) tableWidth(rows tables, warn *caveat.List) float64 {
	if r.Type == TwoLaneUndivided {
		return warn.Clamp("width_m", r.Width, rows.capacityWidth.span())
	}
	return warn.Clamp("width_m / lanes", r.Width/float64(r.Lanes), rows.capacityWidth.span())
}

// splitFactor is FCsp.
func (r Road) splitFactor(rows tables, warn *caveat.List) float64 {
	if !r.undivided() {
		return 1
	}
	if r.SplitPct == 0 {
		r.SplitPct = warn.Assumed("", "split_pct", 50)
	}
	return rows.split.at(warn.Clamp("split_pct", r.SplitPct, rows.split.span()))
}

func (r Road) warnOfBorrowedRows(warn *caveat.List) {
	if r.Lanes == 1 {
		warn.Add("single_lane", "", "The manual has no carriageway of one lane; the rows for two lanes were used.", nil)
	}
	if r.Edition == analysis.PKJI2014 && r.Type != OneWay {
		warn.Add("pkji2014_borrowed", "",
			"Some PKJI 2014 values for this road type are not confirmed; those on which MKJI 1997 and PKJI 2023 agree were used.", nil)
	}
}

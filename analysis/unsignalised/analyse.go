package unsignalised

import (
	"cmp"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
	"cacah/analysis/internal/uncontrolled"
)

// Result holds forms USIG-I and USIG-II. Flows are in smp/h.
type Result struct {
	Edition analysis.Edition `json:"edition"`

	Emp    analysis.Emp   `json:"emp"`
	Q      float64        `json:"Q"`   // all that enters
	QMajor float64        `json:"Qma"` // from the major road
	QMinor float64        `json:"Qmi"` // from the minor road
	PLT    float64        `json:"pLT"` // the share of Q that turns left
	PRT    float64        `json:"pRT"` // that turns right
	PT     float64        `json:"pT"`  // that turns either way
	PMI    float64        `json:"pMI"` // that comes from the minor road
	PUM    analysis.Value `json:"pUM"` // unmotorised over motor vehicles

	WAC  analysis.Value `json:"WAC"`  // mean approach width of the minor road; undefined if it is exit-only
	WBD  float64        `json:"WBD"`  // of the major road
	WI   float64        `json:"WI"`   // of all approaches
	Type string         `json:"type"` // arms, minor lanes, major lanes

	C0   float64 `json:"C0"`   // base capacity
	Fw   float64 `json:"Fw"`   // approach width factor
	Fm   float64 `json:"Fm"`   // median factor
	Fcs  float64 `json:"Fcs"`  // city size factor
	Frsu float64 `json:"Frsu"` // environment, side friction and unmotorised factor
	Flt  float64 `json:"Flt"`  // left turn factor
	Frt  float64 `json:"Frt"`  // right turn factor
	Fmi  float64 `json:"Fmi"`  // minor road flow factor
	C    float64 `json:"C"`    // capacity

	DS    float64 `json:"DS"`       // degree of saturation
	Limit float64 `json:"ds_limit"` // the design limit of DS
	Delays
	LOS string `json:"los"` // by PM 96/2015, from D

	Warnings analysis.Warnings `json:"warnings"`
}

// Analyse works through forms USIG-I and USIG-II for one junction.
func Analyse(junction Junction) (Result, error) {
	junction, err := junction.resolve()
	if err != nil {
		return Result{}, err
	}
	var warn caveat.List
	edition, layout, site := editions[junction.Edition], junction.layout(), junction.site()
	row, err := layout.coefficients(junction.Edition, &warn)
	if err != nil {
		return Result{}, err
	}
	r := Result{
		Edition: junction.Edition, Limit: cmp.Or(junction.Limit, edition.limit),
		WAC: layout.minorWidth, WBD: layout.majorWidth.Or(0), WI: layout.meanWidth.Or(0), Type: layout.code(),
	}

	flows := junction.traffic(&warn)
	r.Emp = warn.Emp(junction.Emp, edition.emp(flows.all()))
	r.QMajor, r.QMinor = flows.major.Smp(r.Emp), flows.minor.Smp(r.Emp)
	r.Q = r.QMajor + r.QMinor
	r.PLT, r.PRT, r.PMI = flows.left.Smp(r.Emp)/r.Q, flows.right.Smp(r.Emp)/r.Q, r.QMinor/r.Q
	r.PT = r.PLT + r.PRT
	r.PUM = uncontrolled.UnmotorisedRatio(flows.all())

	r.C0 = row.baseCapacity
	r.Fw = row.widthBase + row.widthSlope*r.WI
	r.Fm = medianFactor(layout.majorLanes, junction.Median)
	r.Fcs = site.CityFactor()
	if r.Frsu, err = site.RoadsideFactor(flows.all(), &warn); err != nil {
		return Result{}, err
	}
	r.Flt = leftTurnFactor(r.PLT)
	r.Frt = rightTurnFactor(layout.arms, r.PRT)
	r.Fmi = minorFlowFactor(layout, warn.Clamp("pMI", r.PMI, caveat.Span(0.1, 0.9)))
	r.C = r.C0 * r.Fw * r.Fm * r.Fcs * r.Frsu * r.Flt * r.Frt * r.Fmi

	r.DS = r.Q / r.C
	r.Delays = edition.delays(r.DS, r.PT, r.PMI)
	r.LOS = analysis.DelayLOS(r.D)

	warn.Saturation("", r.DS, r.Limit)
	if !r.DT.IsDefined() {
		warn.DelayUndefined("", r.DS, delayCurveEnd)
	} else if !r.DTMinor.IsDefined() {
		warn.Add("no_minor_traffic", "", "No traffic enters from the minor road, so its delay is undefined.", nil)
	}
	surveyed[layout.arms].check(junction.Arms, flows, &warn)
	r.Warnings = warn.Warnings
	return r, nil
}

// traffic sums the entering vehicles in the ways that form USIG-I needs.
type traffic struct{ major, minor, left, right analysis.Flow }

func (t traffic) all() analysis.Flow { return t.major.Add(t.minor) }

func (j Junction) traffic(warn *caveat.List) traffic {
	var t traffic
	for _, arm := range j.Arms {
		if arm.Major {
			t.major = t.major.Add(arm.Flow.Total())
		} else {
			t.minor = t.minor.Add(arm.Flow.Total())
		}
		t.left = t.left.Add(arm.Flow.LT)
		t.right = t.right.Add(arm.Flow.RT).Add(arm.Flow.UT)
		if turning := arm.Flow.UT.Motorised(); turning > 0 {
			warn.Add("u_turns_as_right_turns", arm.Name, "The method has no U-turn, so {vehicles} vehicles per hour count as right turns.",
				analysis.Values{"vehicles": turning})
		}
	}
	return t
}

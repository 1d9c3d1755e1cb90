package signalised

import "cacah/analysis"

// Status says how far the method could go.
type Status string

// The statuses.
const (
	OK Status = "ok"
	// NoCycle means that a design has IFR of 1 or more. There is no timing, capacity, queue or delay.
	NoCycle Status = "no_cycle"
	// FlowExceedsSaturation means that an approach has Q of S or more. It has C, DS and NQ1, and nothing after.
	FlowExceedsSaturation Status = "flow_exceeds_saturation"
)

// Result holds forms SIG-II to SIG-V.
type Result struct {
	Edition analysis.Edition `json:"edition"`
	Mode    Mode             `json:"mode"`
	Status  Status           `json:"status"`

	Intergreens []Intergreen   `json:"intergreens,omitempty"` // form SIG-III, if Timing.Changes was given
	LTI         float64        `json:"LTI"`
	IFR         float64        `json:"IFR"`
	Webster     analysis.Value `json:"c_ua"` // the cycle before adjustment
	Cycle       analysis.Value `json:"c"`
	Efficiency  analysis.Value `json:"efficiency"` // IFR + LTI/c: of several phase plans, the lowest is best
	Phases      []Phase        `json:"phases"`

	Approaches []ApproachResult `json:"approaches"`

	QLTOR  float64        `json:"Q_ltor"`  // free turns, smp/h
	QTotal float64        `json:"Q_total"` // all that enters, smp/h
	DS     analysis.Value `json:"DS"`      // of the most saturated approach
	NS     analysis.Value `json:"NS"`      // mean stops per smp
	D      analysis.Value `json:"D"`       // mean delay, s/smp
	LOS    string         `json:"LOS"`     // empty without a cycle

	Warnings analysis.Warnings `json:"warnings"`
}

// Approach finds the result of an approach by its ID.
func (r Result) Approach(id string) (ApproachResult, bool) {
	for _, a := range r.Approaches {
		if a.ID == id {
			return a, true
		}
	}
	return ApproachResult{}, false
}

// Phase is one phase of the signal plan.
type Phase struct {
	Critical string         `json:"critical"` // the approach that sets FRCrit
	FRCrit   float64        `json:"FRcrit"`
	PR       float64        `json:"PR"`
	Green    analysis.Value `json:"g"`
}

// ApproachResult is an approach's row on each form.
//
// If the approach is protected in one phase and opposed in another, Parts holds a row for each. Saturation is
// then the opposed row, but with S, Q and QEntry weighted by green.
type ApproachResult struct {
	ID     string `json:"id"`
	Phases []int  `json:"phases"`
	Status Status `json:"status"`

	Demand
	Saturation
	Parts    []Saturation `json:"parts,omitempty"` // in the order of Phases
	PR       float64      `json:"PR"`              // summed over its phases
	Critical bool         `json:"critical"`
	Performance

	Overridden []string `json:"overridden,omitempty"` // symbols whose values the user gave
	Fitted     []string `json:"fitted,omitempty"`     // symbols whose values come from a fit to a chart
}

// Demand is an approach's part of form SIG-II.
type Demand struct {
	Vehicles  analysis.Turns `json:"vehicles"`      // per hour; zero if the flow was given in smp
	Protected Movements      `json:"protected_smp"` // per hour
	Opposed   Movements      `json:"opposed_smp"`
	PLT       float64        `json:"pLT"`
	PLTOR     float64        `json:"pLTOR"` // pLT where left turn on red is allowed, else 0
	PRT       float64        `json:"pRT"`
	PUM       float64        `json:"pUM"`
}

// Movements holds smp per hour by movement.
type Movements struct {
	LT float64 `json:"LT"`
	ST float64 `json:"ST"`
	RT float64 `json:"RT"`
}

// Total sums the movements.
func (m Movements) Total() float64 { return m.LT + m.ST + m.RT }

// Saturation is an approach's row of form SIG-IV, up to the flow ratio.
type Saturation struct {
	Type        Type         `json:"type"`
	Emp         analysis.Emp `json:"emp"`
	WEntry      float64      `json:"Wentry"`
	We          float64      `json:"We"`
	ExitLimited bool         `json:"exit_limited"`

	So  float64 `json:"So"`
	Fcs float64 `json:"Fcs"`
	Fsf float64 `json:"Fsf"`
	Fg  float64 `json:"Fg"`
	Fp  float64 `json:"Fp"`
	Frt float64 `json:"Frt"`
	Flt float64 `json:"Flt"`
	S   float64 `json:"S"` // smp per hour of green

	Q      float64 `json:"Q"`       // the flow analysed, smp/h
	QEntry float64 `json:"Q_entry"` // the flow that queues at the stop line
	QLTOR  float64 `json:"Q_ltor"`  // the flow that turns freely
	PT     float64 `json:"pT"`      // the turning ratio of geometric delay
	FR     float64 `json:"FR"`
}

// Factors is the product of the six factors that take So to S.
func (s Saturation) Factors() float64 { return s.Fcs * s.Fsf * s.Fg * s.Fp * s.Frt * s.Flt }

// Performance is what depends on the timing: the end of form SIG-IV, and form SIG-V. Queues are in smp.
type Performance struct {
	Green analysis.Value `json:"g"`
	GR    analysis.Value `json:"GR"`
	C     analysis.Value `json:"C"`
	DS    analysis.Value `json:"DS"`

	NQ1    analysis.Value `json:"NQ1"`     // left from the last green
	NQ2    analysis.Value `json:"NQ2"`     // arriving on red
	NQ     analysis.Value `json:"NQ"`      // the mean queue
	NQmax  analysis.Value `json:"NQmax"`   // exceeded in 5% of cycles; PKJI 2014 has none
	QL     analysis.Value `json:"QL"`      // metres, from NQmax; in PKJI 2014, from NQ
	QLMean analysis.Value `json:"QL_mean"` // metres, from NQ

	NS  analysis.Value `json:"NS"`  // stops per smp
	Nsv analysis.Value `json:"Nsv"` // stops per hour
	DT  analysis.Value `json:"DT"`  // traffic delay, s/smp
	DG  analysis.Value `json:"DG"`  // geometric delay
	D   analysis.Value `json:"D"`
	LOS string         `json:"LOS"` // empty without a cycle
}

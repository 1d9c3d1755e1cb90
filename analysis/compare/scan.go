package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Period is one field value with the junction as it was then.
type Period struct {
	Label    string
	Junction signalised.Junction // with the period's flows and timing
	Approach string              // on which Field was measured
	Field    analysis.Value
	HeldOut  bool // set aside from the fit, to judge it
}

// Calibration is a search for k in So = k × We.
type Calibration struct {
	Measure        Measure
	Periods        []Period
	From, To, Step int // 300, 1200 and 1 if 0
	DivideByModel  bool
}

// Scan is the outcome of a Calibration. Where two k fit equally well, the smaller is the best.
type Scan struct {
	Measure   Measure        `json:"measure"`
	MeanField analysis.Value `json:"mean_field"`
	Trials    []Trial        `json:"trials"`
	Skipped   []int          `json:"skipped,omitempty"` // the k that leave a period without a model value

	ByMean analysis.Value `json:"best_k_by_mean"` // the model's mean is nearest the field's
	ByChi2 analysis.Value `json:"best_k_by_chi2"`
	ByRMSE analysis.Value `json:"best_k_by_rmse"`

	Fitted  *Result `json:"fitted"`             // the fitted periods at ByMean
	HeldOut *Result `json:"held_out,omitempty"` // the periods set aside, at ByMean

	Warnings analysis.Warnings `json:"warnings"`
}

// Trial is the fit at one k.
type Trial struct {
	K         int            `json:"k"`
	MeanModel float64        `json:"mean_model"`
	X2        analysis.Value `json:"x2"`
	RMSE      float64        `json:"rmse"`
}

// pairsAt runs the model on each period. k replaces the constant on every approach; 0 leaves them as they are.
func pairsAt(measure Measure, periods []Period, k float64) ([]Pair, error) {
	pairs := make([]Pair, len(periods))
	for i, period := range periods {
		junction := period.Junction
		if k != 0 {
			junction = junction.Clone()
			junction.Options.K = k
			for a := range junction.Approaches {
				junction.Approaches[a].K = 0
			}
		}
		result, err := signalised.Analyse(junction)
		if err != nil {
			return nil, fmt.Errorf("period %q: %w", period.Label, err)
		}
		approach, found := result.Approach(period.Approach)
		if !found {
			return nil, fmt.Errorf("period %q: approach: the junction has none named %q", period.Label, period.Approach)
		}
		pairs[i] = Pair{Label: period.Label, Model: measure.Model(approach), Field: period.Field}
	}
	return pairs, nil
}

// ScanK tries every k in the range, since a rounded cycle makes the model's values jagged in k.
func ScanK(c Calibration) (Scan, error) {
	c.From, c.To, c.Step = cmp.Or(c.From, 300), cmp.Or(c.To, 1200), cmp.Or(c.Step, 1)
	if err := c.validate(); err != nil {
		return Scan{}, err
	}
	scan := Scan{Measure: c.Measure}
	fitted := slices.DeleteFunc(slices.Clone(c.Periods), func(p Period) bool { return p.HeldOut || !p.Field.IsDefined() })
	if len(fitted) == 0 {
		scan.Warnings.Add("nothing_to_fit", "", "No period with a field value is left to fit k to.", nil)
		return scan, nil
	}
	for k := c.From; k <= c.To; k += c.Step {
		if err := scan.try(c, fitted, k); err != nil {
			return Scan{}, err
		}
	}
	scan.choose()
	if k, found := scan.ByMean.Get(); found {
		heldOut := slices.DeleteFunc(slices.Clone(c.Periods), func(p Period) bool { return !p.HeldOut })
		var fittedErr, heldOutErr error
		scan.Fitted, fittedErr = c.compareAt(fitted, k)
		scan.HeldOut, heldOutErr = c.compareAt(heldOut, k)
		if err := cmp.Or(fittedErr, heldOutErr); err != nil {
			return Scan{}, err
		}
		scan.warnOfFit(fitted)
	}
	return scan, nil
}

func (c Calibration) validate() error {
	if c.Measure == Speed {
		return errors.New("measure: k has no bearing on speed; choose a queue, saturation flow, stops or delay")
	}
	for _, period := range c.Periods {
		if err := analysis.Within("field", period.Field.Or(0), -largest, largest); err != nil {
			return fmt.Errorf("period %q: %w", period.Label, err)
		}
	}
	return cmp.Or(c.Measure.validate(), analysis.Within("k from", float64(c.From), 50, 5000),
		analysis.Within("k to", float64(c.To), float64(c.From), 5000), analysis.Within("k step", float64(c.Step), 1, 5000))
}

// compareAt gives nil for no periods.
func (c Calibration) compareAt(periods []Period, k float64) (*Result, error) {
	pairs, err := pairsAt(c.Measure, periods, k)
	if err != nil || len(pairs) == 0 {
		return nil, err
	}
	result, err := Compare(Series{Measure: c.Measure, Pairs: pairs, DivideByModel: c.DivideByModel})
	return &result, err
}

func (s *Scan) try(c Calibration, periods []Period, k int) error {
	pairs, err := pairsAt(c.Measure, periods, float64(k))
	if err != nil {
		return err
	}
	var model, field []float64
	for _, pair := range pairs {
		if pair.Model.Or(math.Inf(1)) > largest {
			s.Skipped = append(s.Skipped, k)
			return nil
		}
		model, field = append(model, pair.Model.Or(0)), append(field, pair.Field.Or(0))
	}
	r := Result{N: len(pairs)}
	r.measureErrors(model, field)
	s.MeanField = r.MeanField
	s.Trials = append(s.Trials, Trial{K: k, MeanModel: r.MeanModel.Or(0), X2: chiSquare(model, field, c.DivideByModel), RMSE: r.RMSE.Or(0)})
	return nil
}

func (s *Scan) choose() {
	if len(s.Skipped) > 0 {
		s.Warnings.Add("k_skipped", "", "{count} values of k, between {from} and {to}, leave a period without a model value and are skipped.",
			values{"count": len(s.Skipped), "from": s.Skipped[0], "to": s.Skipped[len(s.Skipped)-1]})
	}
	if len(s.Trials) == 0 {
		return
	}
	first, last := s.Trials[0], s.Trials[len(s.Trials)-1]
	if len(s.Trials) > 1 && !slices.ContainsFunc(s.Trials, func(t Trial) bool { return t.MeanModel != first.MeanModel }) {
		s.Warnings.Add("k_has_no_effect", "", "The model's value is the same at every k, so no k can be fitted.", nil)
		return
	}
	s.ByMean = s.best(func(t Trial) float64 { return math.Abs(t.MeanModel - s.MeanField.Or(0)) })
	s.ByChi2 = s.best(func(t Trial) float64 { return t.X2.Or(math.Inf(1)) })
	s.ByRMSE = s.best(func(t Trial) float64 { return t.RMSE })
	if !s.ByChi2.IsDefined() {
		s.Warnings.Add("chi_square_divides_by_zero", "", "There is no chi-square, since it would divide by a value of 0 or less.", nil)
	}
	for _, end := range slices.Compact([]int{first.K, last.K}) {
		if slices.Contains([]analysis.Value{s.ByMean, s.ByChi2, s.ByRMSE}, analysis.Defined(float64(end))) {
			s.Warnings.Add("k_at_end_of_range", "", "A best k, {k}, is at an end of the range tried, so a better one may lie beyond it.", values{"k": end})
		}
	}
}

func (s *Scan) best(miss func(Trial) float64) analysis.Value {
	best := slices.MinFunc(s.Trials, func(a, b Trial) int { return cmp.Compare(miss(a), miss(b)) })
	if math.IsInf(miss(best), 1) {
		return analysis.Value{}
	}
	return analysis.Defined(float64(best.K))
}

func (s *Scan) warnOfFit(fitted []Period) {
	if s.HeldOut == nil || s.HeldOut.N == 0 {
		s.Warnings.Add("k_not_validated", "", "k was fitted and judged on the same periods, which flatters it; set some aside to test it.", nil)
	}
	if len(fitted) < 3 {
		s.Warnings.Add("too_few_for_k", "", "There are too few pairs to trust k: it was fitted to {n}.", values{"n": len(fitted)})
	}
	if slices.ContainsFunc(fitted, func(p Period) bool { return p.Junction.Timing.Mode == signalised.Design }) {
		s.Warnings.Add("k_moves_the_cycle", "", "The timing is designed afresh at each k, so k acts largely through the cycle; "+
			"calibrate with the timing on the street.", nil)
	}
}

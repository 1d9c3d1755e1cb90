package signalised

import (
	"cmp"
	"math"
	"slices"

	"cacah/analysis"
)

// Advice says what brings every approach of a junction under a limit of DS.
type Advice struct {
	Limit  float64 `json:"limit"`
	Needed bool    `json:"needed"` // false if the junction is within the limit already
	// Retimed is the plan with the least delay within the limit, if timing alone can do it.
	Retimed *Remedy `json:"retimed,omitempty"`
	// Widened is the least widening, with its best plan, if timing alone cannot.
	Widened  *Remedy           `json:"widened,omitempty"`
	Warnings analysis.Warnings `json:"warnings"`
}

// Remedy is a changed junction, with its timing given, and how it performs.
type Remedy struct {
	Widenings []Widening `json:"widenings,omitempty"`
	Junction  Junction   `json:"junction"`
	Result    Result     `json:"result"`
}

// Widening is the metres to add to one approach.
type Widening struct {
	Approach string  `json:"approach"`
	Entry    float64 `json:"entry_m"` // added to WA and WEntry
	Exit     float64 `json:"exit_m"`  // added to WExit, so that the exit keeps up
}

const (
	stepsPerMetre = 10
	mostWidening  = 15  // m on one approach
	longestSearch = 300 // s of cycle
)

// Advise searches whole-second plans over the advised cycles, and up to a given plan's cycle if that is longer.
// If none is within the limit, it finds the least total widening, in steps of 0.1 m, for which one is.
// The phases and the lost time stay as they are. A junction of one phase keeps its timing too, since the rest of
// its cycle belongs to traffic that is not described.
func Advise(j Junction, limit float64) (Advice, error) {
	base, err := Analyse(j)
	if err = cmp.Or(err, analysis.Within("limit", limit, 0.1, 1)); err != nil {
		return Advice{}, err
	}
	advice := Advice{Limit: limit, Needed: base.DS.Or(math.Inf(1)) >= limit}
	if !advice.Needed {
		return advice, nil
	}
	s := newSearch(j, base, limit)
	if advice.Retimed = s.retime(j); advice.Retimed == nil {
		advice.Widened = s.widen(j)
	}
	advice.suggest(j, base)
	return advice, nil
}

func (advice *Advice) suggest(j Junction, base Result) {
	w := &advice.Warnings
	if advice.Retimed == nil && advice.Widened == nil {
		w.Add("no_remedy", "", "No timing, and no widening of up to {metres} m an approach, brings DS under {limit}. "+
			"Change the phases, ban right turns or reduce the traffic.", values{"metres": mostWidening, "limit": advice.Limit})
	}
	lightTurns := true
	for i, row := range base.Approaches {
		if len(j.Approaches[i].Phases) > 1 {
			w.Add("advice_not_exact", row.ID, "The approach has green in several phases, so the search is not exhaustive: "+
				"a plan with less delay or less widening may exist.", nil)
		}
		lightTurns = lightTurns && row.Opposed.RT < 200
		if advice.Retimed == nil && j.Approaches[i].HasFixedSo() {
			w.Add("widening_not_tried", row.ID, "So was given for today's width, so widening this approach was not tried.", nil)
		}
		if row.Type == Opposed && row.FR > 0.8 && row.Opposed.RT >= 200 {
			w.Add("try_right_turn_phase", row.ID, "FR is {FR} with a heavy opposed right turn; try a separate phase for it.", values{"FR": row.FR})
		}
	}
	if lightTurns && len(base.Phases) == 4 {
		w.Add("try_two_phases", "", "Every right turn is under 200 smp/h; try two phases in place of four.", nil)
	}
}

// HasFixedSo reports whether So is a number from the user, which does not follow a change of width.
func (a Approach) HasFixedSo() bool {
	return a.Override.So != 0 || a.Type == Opposed && !a.Chart.Estimate
}

// search is the range of plans to try.
type search struct {
	limit, lost       float64
	phases            int
	shortest, longest int       // seconds of green in a cycle
	only              []float64 // the plan to keep, if there is no choice
}

func newSearch(j Junction, base Result, limit float64) search {
	s := search{limit: limit, lost: base.LTI, phases: len(base.Phases)}
	if s.phases == 1 && j.Timing.Mode == Given {
		s.only = j.Timing.Green
	}
	cycles := advisedCycles[min(max(s.phases, 2), 4)]
	if j.Timing.Mode == Given {
		cycles.longest = max(cycles.longest, min(base.Cycle.Or(0), longestSearch))
	}
	s.shortest = max(s.phases*shortestGreen, int(roundUp(cycles.shortest-s.lost)))
	s.longest = max(s.shortest, int(cycles.longest-s.lost+lastBits))
	return s
}

// retime finds the plan with the least delay among those within the limit, or nil.
func (s search) retime(j Junction) *Remedy {
	delay := func(a Approach, greens []float64, cycle float64) float64 {
		if flow, p := j.try(a, greens, cycle); s.within(p) {
			return flow * p.D.Or(math.Inf(1))
		}
		return math.Inf(1)
	}
	var best []float64
	least := math.Inf(1)
	for seconds := s.shortest; seconds <= s.longest; seconds++ {
		if greens, cost := s.split(j, seconds, delay); cost < least {
			best, least = greens, cost
		}
	}
	if best == nil {
		return nil
	}
	j = j.Clone()
	for i := range j.Approaches {
		j.Approaches[i].Override.NQmax = 0 // it was read for another queue
	}
	j.Timing = Timing{Mode: Given, Green: slices.Clone(best), Cycle: sum(best) + s.lost, LTI: s.lost, Changes: j.Timing.Changes}
	result, err := Analyse(j)
	if err != nil {
		return nil
	}
	return &Remedy{Junction: j, Result: result}
}

// widen finds the least widening, or nil. The longest cycle loses the smallest share of time, so it needs the least,
// unless there is parking: the room before the first parked car counts for more in a short green.
func (s search) widen(j Junction) *Remedy {
	steps := func(a Approach, greens []float64, cycle float64) float64 {
		for step := 0.0; step <= mostWidening*stepsPerMetre && (step == 0 || !a.HasFixedSo()); step++ {
			if _, p := j.try(j.widened(a, step/stepsPerMetre), greens, cycle); s.within(p) {
				return step
			}
		}
		return math.Inf(1)
	}
	greens, total := s.split(j, s.longest, steps)
	parked := slices.ContainsFunc(j.Approaches, func(a Approach) bool { return a.ParkingDistance != nil })
	for seconds := s.longest - 1; parked && s.only == nil && seconds >= s.shortest; seconds-- {
		if shorter, needed := s.split(j, seconds, steps); needed < total {
			greens, total = shorter, needed
		}
	}
	if math.IsInf(total, 1) {
		return nil
	}
	wider := j.Clone()
	var widenings []Widening
	for i, a := range j.Approaches {
		if metres := steps(a, greens, sum(greens)+s.lost) / stepsPerMetre; metres > 0 {
			wider.Approaches[i] = j.widened(a, metres)
			widenings = append(widenings, Widening{a.ID, metres, millimetres(wider.Approaches[i].WExit - a.WExit)})
		}
	}
	remedy := s.retime(wider)
	if remedy != nil {
		remedy.Widenings = widenings
	}
	return remedy
}

func (s search) within(p Performance) bool { return p.DS.Or(math.Inf(1)) < s.limit && p.C.Or(0) > 0 }

// try runs one approach through a plan, and returns its Q too.
func (j Junction) try(a Approach, greens []float64, cycle float64) (float64, Performance) {
	row := j.row(a, greens)
	return row.Q, row.perform(sum(a.greens(greens)), cycle)
}

// widened adds metres to the entry, and to the exit as far as it would otherwise govern: an exit-limited approach
// drops its turning traffic, which would pass for relief.
func (j Junction) widened(a Approach, metres float64) Approach {
	demand := j.demand(a)
	_, before := a.effectiveWidth(demand)
	a.WEntry, a.WA = millimetres(a.EntryWidth()+metres), millimetres(a.WA+metres)
	if _, after := a.effectiveWidth(demand); metres > 0 && (a.Type == Protected || len(a.ProtectedIn) > 0) {
		shortfall := max(0, after-max(before, a.WExit))
		a.WExit = millimetres(a.WExit + roundUp(shortfall*stepsPerMetre)/stepsPerMetre)
	}
	return a
}

func millimetres(metres float64) float64 { return math.Round(metres*1000) / 1000 }

// split shares seconds of green between the phases at the least total cost, by dynamic programming over the
// seconds used so far. It is exact unless an approach has green in several phases.
func (s search) split(j Junction, seconds int, cost func(a Approach, greens []float64, cycle float64) float64) ([]float64, float64) {
	if s.only != nil {
		var total float64
		for _, a := range j.Approaches {
			total += cost(a, s.only, sum(s.only)+s.lost)
		}
		return s.only, total
	}
	type plan struct {
		greens [mostPhases]float64
		cost   float64
	}
	unreached := slices.Repeat([]plan{{cost: math.Inf(1)}}, seconds+1)
	best := slices.Clone(unreached)
	best[0].cost = 0
	for phase := range s.phases {
		price := j.phaseCost(phase+1, float64(seconds)+s.lost, cost)
		next := slices.Clone(unreached)
		room := seconds - (s.phases-phase-1)*shortestGreen
		var trial plan
		for used, before := range best {
			for green := shortestGreen; used+green <= room && !math.IsInf(before.cost, 1); green++ {
				trial.greens = before.greens
				trial.greens[phase] = float64(green)
				if trial.cost = before.cost + price(trial.greens[:]); trial.cost < next[used+green].cost {
					next[used+green] = trial
				}
			}
		}
		best = next
	}
	return best[seconds].greens[:s.phases], best[seconds].cost
}

// phaseCost prices the approaches whose last green is in the phase, remembering what it has priced before.
func (j Junction) phaseCost(phase int, cycle float64, cost func(Approach, []float64, float64) float64) func([]float64) float64 {
	ending := slices.DeleteFunc(slices.Clone(j.Approaches), func(a Approach) bool { return slices.Max(a.Phases) != phase })
	known := map[[3]int]float64{}
	return func(greens []float64) (total float64) {
		for i := range ending {
			a := &ending[i]
			key := [3]int{i} // with its green, and the protected part of that
			for _, own := range a.Phases {
				key[1] += int(greens[own-1])
			}
			for _, own := range a.ProtectedIn {
				key[2] += int(greens[own-1])
			}
			price, seen := known[key]
			if !seen {
				price = cost(*a, greens, cycle)
				known[key] = price
			}
			total += price
		}
		return total
	}
}

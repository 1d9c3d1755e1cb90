package signalised_test

import (
	"math"
	"testing"

	"cacah/analysis/signalised"
)

func advise(t testing.TB, j junction) signalised.Advice {
	t.Helper()
	advice, err := signalised.Advise(j, signalised.Limit)
	if err != nil {
		t.Fatal(err)
	}
	return advice
}

// leastDelay tries every advised two-phase plan, and is infinite if none is within the limit.
func leastDelay(t *testing.T, j junction) float64 {
	least := math.Inf(1)
	for first := 10.0; first <= 60; first++ {
		for second := max(10, 30-first); first+second <= 70; second++ {
			j.Timing.Green = []float64{first, second}
			if r := analyse(t, j); r.DS.Or(9) < signalised.Limit {
				least = min(least, r.D.Or(least))
			}
		}
	}
	return least
}

func TestNoAdviceWithinTheLimit(t *testing.T) {
	if advice := advise(t, crossroads()); advice.Needed || advice.Retimed != nil || advice.Widened != nil {
		t.Errorf("got %+v", advice)
	}
}

func TestRetimingHasTheLeastDelayOfAllPlans(t *testing.T) {
	j := crossroads()
	j.Approaches[0].Flows.ST.LV = 1700
	advice := advise(t, j)
	if advice.Retimed == nil || advice.Widened != nil {
		t.Fatalf("got %+v", advice)
	}
	near(t, "D", advice.Retimed.Result.D.Or(0), leastDelay(t, j))
}

func TestNoSmallerWideningWorks(t *testing.T) {
	j := crossroads()
	j.Approaches[0].Flows.ST.LV, j.Approaches[1].Flows.ST.LV = 1750, 950
	t.Run("clear kerbs", func(t *testing.T) { noSmallerWideningWorks(t, j) })
	j.Approaches[0].Flows.ST.LV, j.Approaches[1].Flows.ST.LV = 1350, 1050
	j.Approaches[0].ParkingDistance, j.Approaches[1].ParkingDistance = new(55.0), new(45.0)
	t.Run("parking", func(t *testing.T) { noSmallerWideningWorks(t, j) })
}

func noSmallerWideningWorks(t *testing.T, j junction) {
	advice := advise(t, j)
	if advice.Retimed != nil || advice.Widened == nil {
		t.Fatalf("got %+v", advice)
	}
	steps := 0
	for _, widening := range advice.Widened.Widenings {
		steps += int(math.Round(widening.Entry * 10))
		near(t, "the exit's widening", widening.Exit, widening.Entry)
	}
	for north := range steps {
		wider := j.Clone()
		for i, metres := range []float64{float64(north) / 10, float64(steps-1-north) / 10} {
			wider.Approaches[i].WA += metres
			wider.Approaches[i].WExit += metres
		}
		if !math.IsInf(leastDelay(t, wider), 1) {
			t.Errorf("advised %v, but %d steps are enough with %d on N", advice.Widened.Widenings, steps-1, north)
		}
	}
}

func TestOnePhaseKeepsItsTiming(t *testing.T) {
	j := crossroads()
	j.Approaches, j.Timing = j.Approaches[:1], signalised.Timing{Mode: signalised.Given, Green: []float64{20}, Cycle: 80}
	widened := advise(t, j).Widened
	near(t, "cycle", widened.Result.Cycle.Or(0), 80)
	near(t, "widening", widened.Widenings[0].Entry, 1.1) // 900 / (0.85 × 600 × 20/80) is 7.06 m
}

func TestAdviceSaysWhenItMayNotBeTheBest(t *testing.T) {
	j := crossroads()
	j.Approaches[0].Flows.ST.LV = 1700
	if advice := advise(t, j); advice.Warnings.Has("advice_not_exact") {
		t.Errorf("one green each gives %v", advice.Warnings)
	}
	j.Approaches[0].Phases, j.Approaches[1].Phases, j.Timing.Green = []int{1, 2}, []int{3}, []float64{10, 20, 20}
	if advice := advise(t, j); !advice.Warnings.Has("advice_not_exact") || advice.Retimed.Result.DS.Or(1) >= signalised.Limit {
		t.Errorf("got %+v", advice)
	}
}

func TestChartReadingsAreNotWidened(t *testing.T) {
	j := crossroads()
	opposedPair(&j, signalised.Chart{Reading: 1200}, 240, 0)
	advice := advise(t, j)
	for _, code := range []string{"no_remedy", "widening_not_tried", "try_right_turn_phase"} {
		if !advice.Warnings.Has(code) {
			t.Errorf("no %s among %v", code, advice.Warnings)
		}
	}
}

func BenchmarkAdvise(b *testing.B) {
	j := junction{CityMillions: 2, Timing: signalised.Timing{Mode: signalised.Design, LTI: 16}}
	for i, id := range []string{"N", "E", "S", "W"} {
		j.Approaches = append(j.Approaches, approach(id, i+1, 5, 700+50*float64(i)))
	}
	for b.Loop() {
		advise(b, j)
	}
}

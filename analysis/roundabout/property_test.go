package roundabout

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/internal/casetest"
)

func anyConditions(t *rapid.T) Conditions {
	return Conditions{
		Edition:      casetest.Pick(t, "edition", analysis.MKJI1997, analysis.PKJI2023),
		CityMillions: rapid.Float64Range(0.0001, 100).Draw(t, "city"),
		Environment:  casetest.Pick(t, "environment", analysis.Commercial, analysis.Residential, analysis.RestrictedAccess),
		Friction:     casetest.Pick(t, "friction", analysis.HighFriction, analysis.MediumFriction, analysis.LowFriction),
		Uncapped:     rapid.Bool().Draw(t, "uncapped"),
		Emp:          casetest.Emp(t),
		Frsu:         casetest.Optional(t, "Frsu", 0.1, 2),
	}
}

func anyGeometry(t *rapid.T) Geometry {
	width := rapid.Float64Range(casetest.Pick(t, "narrowest", 0.1, 7, 7), 200)
	return Geometry{W1: width.Draw(t, "W1"), W2: width.Draw(t, "W2"), Ww: width.Draw(t, "Ww"), Lw: 10 * width.Draw(t, "Lw")}
}

func anyRoundabout(t *rapid.T) Roundabout {
	r := Roundabout{Conditions: anyConditions(t)}
	names := []string{"A", "B", "C", "D", "E"}[:rapid.IntRange(3, 5).Draw(t, "arms")]
	for _, name := range names {
		arm := Arm{Name: name, Section: anyGeometry(t), SlipLane: rapid.Bool().Draw(t, "slip lane")}
		arm.LaneShares = casetest.Pick(t, "lanes", nil, []float64{1}, []float64{3, 0, 1})
		for range rapid.IntRange(0, 3).Draw(t, "trips") {
			arm.Trips = append(arm.Trips, Trip{To: casetest.Pick(t, "to", names...), Flow: casetest.Flow(t)})
		}
		r.Arms = append(r.Arms, arm)
	}
	return r
}

func TestAnyRoundaboutGivesSoundResults(t *testing.T) {
	casetest.Property(t, 500, func(t *rapid.T) {
		roundabout := anyRoundabout(t)
		r := analyse(t, roundabout)
		casetest.Sound(t, r)
		if r.DR.IsDefined() == (r.Warnings.Has("beyond_delay_curve") || r.Warnings.Has("no_motor_traffic")) {
			t.Fatalf("delay must be undefined just when a warning says why: %+v", r)
		}
		if r.QPRLow > r.QPRHigh || r.QPRHigh > 100 {
			t.Fatalf("queue probability %v to %v", r.QPRLow, r.QPRHigh)
		}

		rotary, err := AnalyseRotary(roundabout)
		must(t, err)
		casetest.Sound(t, rotary)

		gaps, err := AnalyseGaps(roundabout, Gaps{
			Critical: casetest.Optional(t, "tc", 0.5, 20), FollowUp: casetest.Optional(t, "tf", 0.5, 20),
			PeriodHours: casetest.Optional(t, "T", 0.01, 24),
		})
		must(t, err)
		casetest.Sound(t, gaps)
		if !gaps.Delay.IsDefined() && r.Qin > 0 && !gaps.Warnings.Has("no_gaps") {
			t.Fatalf("delay is undefined without a reason: %+v", gaps)
		}
	})
}

func TestTheFirstArmIsArbitrary(t *testing.T) {
	casetest.Property(t, 300, func(t *rapid.T) {
		r := anyRoundabout(t)
		before := analyse(t, r)
		r.Arms = slices.Concat(r.Arms[1:], r.Arms[:1])
		casetest.Near(t, "DSR", analyse(t, r).DSR, before.DSR, 1e-9*before.DSR)
	})
}

// The manual prints these sums for four arms, where the code applies one rule to any number.
func TestSectionFlowsMatchTheManualsFormulas(t *testing.T) {
	casetest.Property(t, 300, func(t *rapid.T) {
		cars := func() analysis.Flow { return analysis.Flow{LV: float64(rapid.IntRange(0, 999).Draw(t, "cars"))} }
		r := fourArms(func(r *Roundabout) {
			for i := range r.Arms {
				r.Arms[i].Flow = analysis.Turns{LT: cars(), ST: cars(), RT: cars(), UT: cars()}
			}
		})
		for i, section := range analyse(t, r).Sections {
			a, b, c, d := r.Arms[i].Flow, r.Arms[(i+1)%4].Flow, r.Arms[(i+2)%4].Flow, r.Arms[(i+3)%4].Flow
			casetest.Near(t, "Q", section.Q, a.Total().LV+d.Total().LV-d.LT.LV+c.RT.LV+c.UT.LV+b.UT.LV, 0)
			casetest.Near(t, "Qw", section.Qw, a.Total().LV-a.LT.LV+d.ST.LV+c.RT.LV+b.UT.LV, 0)
		}
	})
}

func TestAnyWeavingSectionGivesASoundResult(t *testing.T) {
	casetest.Property(t, 1000, func(t *rapid.T) {
		r, err := AnalyseWeaving(Weaving{
			Conditions: anyConditions(t), Section: anyGeometry(t), V0: casetest.Optional(t, "V0", 1, 200),
			Stay1: casetest.Flow(t), Weave1: casetest.Flow(t), Weave2: casetest.Flow(t), Stay2: casetest.Flow(t),
		})
		must(t, err)
		casetest.Sound(t, r)
		if r.TT.IsDefined() == r.Warnings.Has("flow_above_capacity") || r.V.Or(0) > r.V0 {
			t.Fatalf("speed must be at most V0, and undefined just above capacity: %+v", r)
		}
	})
}

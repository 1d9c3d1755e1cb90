package unsignalised

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"cacah/analysis"
	"cacah/internal/casetest"
)

// crossroads is a type 422 junction within every surveyed range. Arms 0 and 2 are minor.
func crossroads(change func(*Junction)) Junction {
	junction := Junction{CityMillions: 2, Environment: analysis.Commercial, Friction: analysis.HighFriction}
	mix := analysis.Flow{LV: 50, HV: 5, MC: 45, UM: 5}
	for i, name := range []string{"A", "B", "C", "D"} {
		flow := analysis.Turns{LT: mix, ST: mix.Scale(float64(2 + 2*(i%2))), RT: mix}
		junction.Arms = append(junction.Arms, Arm{Name: name, Major: i%2 == 1, Width: 4, Flow: flow})
	}
	change(&junction)
	return junction
}

func (j *Junction) setWidths(minor, major float64) {
	for i := range j.Arms {
		j.Arms[i].Width = map[bool]float64{false: minor, true: major}[j.Arms[i].Major]
	}
}

func (j *Junction) scale(factor float64) {
	for i, arm := range j.Arms {
		j.Arms[i].Flow = arm.Flow.Map(func(flow analysis.Flow) analysis.Flow { return flow.Scale(factor) })
	}
}

func analyse(t rapid.TB, junction Junction) Result {
	t.Helper()
	result, err := Analyse(junction)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRefusals(t *testing.T) {
	for words, change := range map[string]func(*Junction){
		"PKJI 2014 for unsignalised junctions": func(j *Junction) { j.Edition = analysis.PKJI2014 },
		"type 442":                             func(j *Junction) { j.setWidths(6, 4) },
		"PKJI 2023 has no coefficients":        func(j *Junction) { j.Arms, j.Edition = j.Arms[1:], analysis.PKJI2023; j.setWidths(6, 4) },
		"arms: 2 given":                        func(j *Junction) { j.Arms = j.Arms[:2] },
		"major is set on 3":                    func(j *Junction) { j.Arms[0].Major = true },
		"no motor vehicle enters":              func(j *Junction) { j.scale(0) },
		`arms[2].name: "A"`:                    func(j *Junction) { j.Arms[2].Name = "A" },
		"arms[1].width_m: 0":                   func(j *Junction) { j.Arms[1].Width = 0 },
		"arms[1].flow_veh_h.RT.HV: +Inf":       func(j *Junction) { j.Arms[1].Flow.RT.HV = math.Inf(1) },
		"arms[0].exit_only":                    func(j *Junction) { j.Arms[0].ExitOnly = true },
		"parking takes 2 m":                    func(j *Junction) { j.Arms[0].Width, j.Arms[0].Parking = 2, true },
		"side_friction: missing":               func(j *Junction) { j.Friction = "" },
		"leave no capacity":                    func(j *Junction) { j.Arms[0].Flow.ST.UM, j.EmpUM = 5000, 1 },
		"both major arms are exit-only": func(j *Junction) {
			j.Arms[1], j.Arms[3] = Arm{Name: "B", Major: true, ExitOnly: true}, Arm{Name: "D", Major: true, ExitOnly: true}
		},
	} {
		_, err := Analyse(crossroads(change))
		casetest.Refused(t, err, words)
	}
}

func TestWarnings(t *testing.T) {
	for _, test := range []struct {
		change func(*Junction)
		want   []string
	}{
		{func(*Junction) {}, nil},
		{func(j *Junction) { j.scale(1.4) }, []string{"ds_above_limit"}},
		{func(j *Junction) { j.scale(1.9) }, []string{"flow_above_capacity"}},
		{func(j *Junction) { j.scale(3) }, []string{"flow_above_capacity", "beyond_delay_curve"}},
		{func(j *Junction) { j.Frsu = 0.9 }, []string{"value_overridden"}},
		{func(j *Junction) { j.Arms[0].Parking = true }, []string{"outside_range"}},
		{func(j *Junction) { j.Arms[0].Flow.UT.LV = 5 }, []string{"u_turns_as_right_turns"}},
		{func(j *Junction) { j.Arms = j.Arms[1:]; j.setWidths(6, 4) }, []string{"type_342"}},
		{
			func(j *Junction) { j.Arms = j.Arms[1:]; j.Arms[1] = Arm{Name: "C", ExitOnly: true} },
			[]string{"outside_table", "no_minor_traffic", "outside_range"},
		},
	} {
		result := analyse(t, crossroads(test.change))
		var got []string
		for _, warning := range result.Warnings {
			got = append(got, warning.Code)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("got %v, want the codes %v", result.Warnings, test.want)
		}
	}
}

func TestWidthsSetTypeAndMedianFactor(t *testing.T) {
	for _, test := range []struct {
		arms                 int
		minor, major, median float64
		code                 string
		c0, fw, fm           float64
	}{
		{4, 4, 5.49, 3, "422", 2900, 0.70 + 0.0866*4.745, 1},
		{4, 4.5, 5.5, 0, "424", 3400, 0.61 + 0.0740*5, 1},
		{4, 6, 6, 2.9, "444", 3400, 0.61 + 0.0740*6, 1.05},
		{3, 3, 6, 3, "324", 3200, 0.62 + 0.0646*5, 1.20},
		{3, 6, 6, 0, "344", 3200, 0.62 + 0.0646*6, 1},
	} {
		r := analyse(t, crossroads(func(j *Junction) {
			j.Arms, j.Median = j.Arms[4-test.arms:], test.median
			j.setWidths(test.minor, test.major)
		}))
		if r.Type != test.code || r.C0 != test.c0 || r.Fm != test.fm || math.Abs(r.Fw-test.fw) > 1e-9 {
			t.Errorf("got type %s, C0 %v, Fw %v, Fm %v for %+v", r.Type, r.C0, r.Fw, r.Fm, test)
		}
	}
}

func TestAnExitOnlyArmCountsButHasNoWidth(t *testing.T) {
	r := analyse(t, crossroads(func(j *Junction) { j.Arms[0] = Arm{Name: "A", Width: 20, ExitOnly: true} }))
	if r.Type != "422" || r.WI != 4 || r.Frt != 1 {
		t.Errorf("got type %s, WI %v, Frt %v; want 422, 4, 1", r.Type, r.WI, r.Frt)
	}
}

func TestRoadsideFactor(t *testing.T) { // pUM is 0.05
	for want, change := range map[float64]func(*Junction){
		0.88:                  func(*Junction) {},
		0.95:                  func(j *Junction) { j.Environment, j.Friction = analysis.RestrictedAccess, "" },
		0.93 * (1 - 0.05*0.5): func(j *Junction) { j.EmpUM = 0.5 },
		0.8:                   func(j *Junction) { j.Frsu = 0.8 },
	} {
		casetest.Near(t, "Frsu", analyse(t, crossroads(change)).Frsu, want, 1e-9)
	}
}

// A misprinted coefficient, of which the 1997 text has two, shows as a jump.
func TestMinorFlowBranchesJoinUp(t *testing.T) {
	for code := range types {
		l := layout{arms: int(code[0] - '0'), minorLanes: int(code[1] - '0'), majorLanes: int(code[2] - '0')}
		for _, boundary := range []float64{0.3, 0.5} {
			casetest.Near(t, "Fmi of "+code, minorFlowFactor(l, boundary+1e-6), minorFlowFactor(l, boundary), 0.01)
		}
	}
	for l, want := range map[layout]float64{
		{arms: 3, minorLanes: 2, majorLanes: 2}: 0.8352,
		{arms: 3, minorLanes: 4, majorLanes: 2}: 1.1092,
		{arms: 3, minorLanes: 2, majorLanes: 4}: 0.7788,
		{arms: 4, minorLanes: 2, majorLanes: 2}: 0.9996,
		{arms: 4, minorLanes: 4, majorLanes: 4}: 0.9324,
	} {
		casetest.Near(t, "Fmi of "+l.code(), minorFlowFactor(l, 0.8), want, 1e-9)
	}
}

func anyJunction(t *rapid.T) Junction {
	junction := Junction{
		Edition:      casetest.Pick(t, "edition", analysis.MKJI1997, analysis.PKJI2023),
		Median:       casetest.Optional(t, "median", 0, 100),
		CityMillions: rapid.Float64Range(0.0001, 100).Draw(t, "city"),
		Environment:  casetest.Pick(t, "environment", analysis.Commercial, analysis.Residential, analysis.RestrictedAccess),
		Friction:     casetest.Pick(t, "friction", analysis.HighFriction, analysis.MediumFriction, analysis.LowFriction),
		Emp:          casetest.Emp(t),
		Frsu:         casetest.Optional(t, "Frsu", 0.1, 2),
	}
	major := rapid.Float64Range(0.1, 100).Draw(t, "major width")
	for i, name := range []string{"B", "D", "A", "C"}[:rapid.IntRange(3, 4).Draw(t, "arms")] {
		arm := Arm{Name: name, Major: i < 2, Width: major}
		if !arm.Major {
			arm.Width = rapid.Float64Range(0.1, major).Draw(t, "minor width")
			arm.ExitOnly = rapid.Bool().Draw(t, "exit only")
		}
		if !arm.ExitOnly {
			*arm.Flow.Movement(casetest.Pick(t, "turn", "LT", "RT", "UT")) = casetest.Flow(t)
			arm.Flow.ST = casetest.Flow(t)
		}
		junction.Arms = append(junction.Arms, arm)
	}
	junction.Arms[0].Flow.ST.MC = max(junction.Arms[0].Flow.ST.MC, 1e-6)
	return junction
}

func TestAnyJunctionGivesASoundResult(t *testing.T) {
	casetest.Property(t, 2000, func(t *rapid.T) {
		r := analyse(t, anyJunction(t))
		casetest.Sound(t, r)
		beyond := r.DS >= delayCurveEnd
		if r.D.IsDefined() == beyond || r.DTMajor.IsDefined() == beyond || r.Warnings.Has("beyond_delay_curve") != beyond {
			t.Fatalf("delay must be undefined, with a warning, just beyond the curve: %+v", r)
		}
		if r.QPLow > r.QPHigh || r.QPHigh > 100 {
			t.Fatalf("queue probability %v to %v", r.QPLow, r.QPHigh)
		}
	})
}

func TestDelayRisesWithSaturationAndIsWorstOnTheMinorRoad(t *testing.T) {
	for edition, rules := range editions {
		var previous float64
		for ds := 0.01; ds < delayCurveEnd; ds += 0.01 {
			d := rules.delays(ds, 0.3, 0.25)
			if all := d.DT.Or(0); all <= previous || d.DTMajor.Or(0) > all || d.DTMinor.Or(0) < all {
				t.Fatalf("%s at DS %v: %+v after DT %v", edition, ds, d, previous)
			}
			previous = d.DT.Or(0)
		}
	}
}

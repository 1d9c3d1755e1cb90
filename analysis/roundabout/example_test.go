package roundabout_test

import (
	"fmt"
	"log"
	"testing"

	"cacah/analysis"
	"cacah/analysis/roundabout"
)

func TestRotaryGuidanceOnWeavingLength(t *testing.T) {
	for standard, short := range map[string]bool{"R10-22": true, "R14-22": false} {
		ring := planned()
		ring.Type = standard
		if r, err := roundabout.AnalyseRotary(ring); err != nil || r.Warnings.Has("short_weaving_length") != short {
			t.Errorf("%s: %v, %v", standard, r.Warnings, err)
		}
	}
}

// planned is a standard roundabout for a city of two million, with 3600 motor vehicles entering in the hour.
func planned() roundabout.Roundabout {
	major, minor := roundabout.PlanningFlow(1200, 2), roundabout.PlanningFlow(600, 2)
	return roundabout.Roundabout{
		Conditions: roundabout.Conditions{CityMillions: 2, Environment: analysis.Commercial, Friction: analysis.MediumFriction},
		Type:       "R14-22",
		Arms:       []roundabout.Arm{{Name: "N", Flow: minor}, {Name: "E", Flow: major}, {Name: "S", Flow: minor}, {Name: "W", Flow: major}},
	}
}

func ExampleAnalyse() {
	result, err := roundabout.Analyse(planned())
	if err != nil {
		log.Fatal(err)
	}
	for _, section := range result.Sections[:2] {
		fmt.Printf("%s: Q %.0f, C %.0f smp/h, DS %.2f\n", section.Name, section.Q, section.C, section.DS)
	}
	fmt.Printf("delay %v s\n", result.DR)
	// Output:
	// N-E: Q 1377, C 2909 smp/h, DS 0.47
	// E-S: Q 1522, C 2899 smp/h, DS 0.53
	// delay 8.696 s
}

func ExampleAnalyseRotary() {
	result, err := roundabout.AnalyseRotary(planned())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("DS %.2f\n", result.DS)
	// Output: DS 0.58
}

func ExampleAnalyseGaps() {
	result, err := roundabout.AnalyseGaps(planned(), roundabout.Gaps{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: x %v, grade %s\n", result.Method, result.X, result.LOS)
	// Output: gap acceptance (Putri 2011): x 0.648, grade B
}

// Example 1 of PKJI 2023, appendix 14.
func ExampleAnalyseWeaving() {
	result, err := roundabout.AnalyseWeaving(roundabout.Weaving{
		Conditions: roundabout.Conditions{
			Edition: analysis.PKJI2023, CityMillions: 2.5, Environment: analysis.Commercial, Friction: analysis.HighFriction,
		},
		Section: roundabout.Geometry{W1: 16, W2: 11.6, Ww: 16, Lw: 66},
		Stay1:   analysis.Flow{LV: 212, HV: 35, MC: 247, UM: 5},
		Weave1:  analysis.Flow{LV: 1005, HV: 164, MC: 1169, UM: 23},
		Weave2:  analysis.Flow{LV: 872, HV: 142, MC: 1015, UM: 20},
		Stay2:   analysis.Flow{LV: 225, HV: 37, MC: 262, UM: 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("C %.0f smp/h, DS %.2f, V %v km/h\n", result.C, result.DS, result.V)
	fmt.Println(result.Warnings[0])
	// Output:
	// C 6708 smp/h, DS 0.62, V 25.4 km/h
	// W1 is 16, outside the range of 8 to 11 on which the method was calibrated.
}

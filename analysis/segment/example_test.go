package segment_test

import (
	"fmt"
	"log"

	"cacah/analysis"
	"cacah/analysis/segment"
)

// Example 2 of MKJI 1997, chapter 5: a 6 m shopping street in a city of 700,000.
func ExampleAnalyse() {
	result, err := segment.Analyse(segment.Road{
		Type: segment.TwoLaneUndivided, Width: 6, Edge: segment.Shoulder, EdgeWidth: 1,
		Friction: segment.High, CityMillions: 0.7,
		Flow: &analysis.Flow{LV: 610, HV: 80, MC: 1200}, SplitPct: 70,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Q %v, C %.0f smp/h, DS %v, V %v km/h\n", result.Q, result.C, result.DS, result.V)
	fmt.Println(result.Warnings[0])
	// Output:
	// Q 1126, C 1795 smp/h, DS 0.627, V 26.2 km/h
	// V comes from a curve that approximates the manual's chart.
}

func ExampleDesignHour() {
	hour, err := segment.DesignHour(analysis.MKJI1997, analysis.Flow{LV: 10000, MC: 20000}, 0, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f LV and %.0f MC an hour\n", hour.LV, hour.MC)
	// Output: 900 LV and 1800 MC an hour
}

func ExampleSplit() {
	fmt.Println(segment.Split(analysis.Flow{LV: 100, MC: 150, UM: 90}, analysis.Flow{LV: 250, MC: 500}))
	// Output: 75
}

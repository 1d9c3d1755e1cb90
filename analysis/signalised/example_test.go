package signalised_test

import (
	"fmt"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

func twoPhases() signalised.Junction {
	return signalised.Junction{
		CityMillions: 0.6,
		Timing:       signalised.Timing{Mode: signalised.Given, Green: []float64{35, 25}, LTI: 10},
		Approaches: []signalised.Approach{{
			ID: "north", Type: signalised.Protected, Phases: []int{1}, WA: 7, WExit: 7,
			Environment: analysis.Commercial, SideFriction: analysis.LowFriction,
			Flows: analysis.Turns{ST: analysis.Flow{LV: 900, HV: 20, MC: 3200}, RT: analysis.Flow{LV: 120, MC: 500}},
		}, {
			ID: "east", Type: signalised.Protected, Phases: []int{2}, WA: 5, WExit: 5,
			Environment: analysis.Commercial, SideFriction: analysis.LowFriction,
			Flows: analysis.Turns{LT: analysis.Flow{LV: 90, MC: 400}, ST: analysis.Flow{LV: 350, MC: 1500, UM: 40}},
		}},
	}
}

func ExampleAnalyse() {
	result, err := signalised.Analyse(twoPhases())
	if err != nil {
		panic(err)
	}
	for _, a := range result.Approaches {
		fmt.Println(a.ID, "DS", a.DS, "queue", a.QL, "m, delay", a.D, "s")
	}
	fmt.Println("level of service", result.LOS)
	fmt.Println(result.Warnings[0])
	// Output:
	// north DS 0.923 queue 150.5 m, delay 29.7 s
	// east DS 0.893 queue 109.4 m, delay 38.7 s
	// level of service D
	// north: DS is 0.923, above the limit of 0.85.
}

func ExampleAdvise() {
	advice, err := signalised.Advise(twoPhases(), signalised.Limit)
	if err != nil {
		panic(err)
	}
	for _, widening := range advice.Widened.Widenings {
		fmt.Println("widen", widening.Approach, "by", widening.Entry, "m")
	}
	fmt.Println("greens", advice.Widened.Junction.Timing.Green, "in a cycle of", advice.Widened.Result.Cycle)
	// Output:
	// widen north by 0.6 m
	// widen east by 0.1 m
	// greens [38 28] in a cycle of 76
}

package scenario_test

import (
	"fmt"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/segment"
)

func ExampleRun() {
	road := segment.Road{
		Type: segment.OneWay, Lanes: 3, Width: 11.5, Edge: segment.Kerb, EdgeWidth: 2.8, Friction: segment.High,
		Edition: analysis.PKJI2014, CityMillions: 2.9, Flow: &analysis.Flow{LV: 1974, HV: 2, MC: 4209},
	}
	table, err := scenario.Run(scenario.Study{
		Elements: []scenario.Element{{Name: "Veteran", Peak: "morning", Layout: scenario.Layout{Segment: &road}}},
		Scenarios: []scenario.Scenario{{Name: "tram", Steps: []scenario.Step{
			{TakeLane: &scenario.TakeLane{Width: 3.35}},
			{ModeShift: &scenario.ModeShift{Share: analysis.Flow{LV: 0.2, MC: 0.2}}},
		}}},
		Outlook: &scenario.Rates{Rate: new(0.04)},
		Year:    2017,
	})
	if err != nil {
		panic(err)
	}
	for _, variant := range table.Variants {
		fmt.Println(variant.Name, "DS", variant.Outcomes[0].DS, "reaches its limit in", variant.Outcomes[0].LimitYear)
	}
	// Output:
	// base DS 0.66 reaches its limit in 2024
	// tram DS 0.773 reaches its limit in 2020
}

func ExampleSmock() {
	assignment, err := scenario.Smock(3542, []scenario.Route{
		{Name: "Veteran", LengthKm: 0.445, FV: 48.4, C: 2823},
		{Name: "Kepanjen", LengthKm: 0.59, FV: 50.35, C: 2884},
	}, 15)
	if err != nil {
		panic(err)
	}
	for _, route := range assignment.Routes {
		fmt.Printf("%s takes %.0f%%, DS %.2f\n", route.Name, 100*route.Share, route.DS)
	}
	// Output:
	// Veteran takes 60%, DS 0.75
	// Kepanjen takes 40%, DS 0.49
}

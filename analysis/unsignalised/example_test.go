package unsignalised_test

import (
	"fmt"
	"log"

	"cacah/analysis"
	"cacah/analysis/unsignalised"
)

// Example 3 of MKJI 1997, chapter 3: a busy T-junction.
func ExampleAnalyse() {
	result, err := unsignalised.Analyse(unsignalised.Junction{
		CityMillions: 2.5, Environment: analysis.Commercial, Friction: analysis.HighFriction,
		Arms: []unsignalised.Arm{
			{Name: "B", Major: true, Width: 3.4, Flow: analysis.Turns{
				LT: analysis.Flow{LV: 79, HV: 27, MC: 116, UM: 122}, ST: analysis.Flow{LV: 249, HV: 87, MC: 369, UM: 80},
			}},
			{Name: "C", Width: 3.35, Flow: analysis.Turns{
				LT: analysis.Flow{LV: 63, HV: 47, MC: 243, UM: 59}, RT: analysis.Flow{LV: 72, HV: 53, MC: 273, UM: 51},
			}},
			{Name: "D", Major: true, Width: 3.4, Flow: analysis.Turns{
				ST: analysis.Flow{LV: 61, HV: 121, MC: 233, UM: 183}, RT: analysis.Flow{LV: 34, HV: 68, MC: 131, UM: 81},
			}},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("type %s: C %.0f smp/h, delay %v s, grade %s\n", result.Type, result.C, result.D, result.LOS)
	fmt.Println(result.Warnings[0])
	// Output:
	// type 322: C 1822 smp/h, delay 17.7 s, grade C
	// DS is 0.968, above the limit of 0.75.
}

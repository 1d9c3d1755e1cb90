package analysis_test

import (
	"fmt"
	"testing"

	"cacah/analysis"
	"cacah/internal/casetest"
)

func ExampleTrend() {
	cars := analysis.Trend{2005: 117, 2009: 87, 2011: 178}
	mean, _ := cars.MeanRate()
	compound, _ := cars.CompoundRate()
	forecast, _ := cars.Forecast(compound, 2016)
	fmt.Printf("mean %.1f%%, compound %.1f%%, which gives %.0f in 2016\n", 100*mean, 100*compound, forecast)
	// Output: mean 22.9%, compound 7.2%, which gives 253 in 2016
}

func TestTrendRefusals(t *testing.T) {
	for words, trend := range map[string]analysis.Trend{
		"two years or more":         {2020: 5},
		"the count of 2020 is zero": {2020: 0, 2022: 5},
		"count of 2022: -5":         {2020: 5, 2022: -5},
	} {
		_, err := trend.MeanRate()
		casetest.Refused(t, err, words)
		_, err = trend.CompoundRate()
		casetest.Refused(t, err, words)
	}
	_, err := analysis.Trend{2020: 5}.Forecast(0.05, 2019)
	casetest.Refused(t, err, "year: 2019")
	_, err = analysis.Trend{}.Forecast(0.05, 2030)
	casetest.Refused(t, err, "no count")
}

package casetest

import (
	"testing"

	"cacah/analysis"
	"cacah/analysis/signalised"
)

// Signalised is a signalised junction as the case files write it.
type Signalised struct {
	signalised.Junction
	Population float64 `json:"city_population_million"`
}

// Input is the junction to analyse.
func (s Signalised) Input() signalised.Junction {
	junction := s.Clone()
	junction.CityMillions = s.Population
	return junction
}

// Flow reads the columns LV, HV, MC and UM.
func (r Row) Flow(t testing.TB) analysis.Flow {
	t.Helper()
	return analysis.Flow{LV: r.Number(t, "LV"), HV: r.Number(t, "HV"), MC: r.Number(t, "MC"), UM: r.Number(t, "UM")}
}

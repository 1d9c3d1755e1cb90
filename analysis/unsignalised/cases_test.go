package unsignalised

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"cacah/analysis"
	"cacah/internal/casetest"
)

func TestCasesUnsignalised(t *testing.T) {
	casetest.Run(t, "unsignalised", casetest.Kinds{"unsignalised": junctionCase, "unsignalised_delay": delayCase})
}

var caseNames = map[string]string{
	"Q_MA": "Qma", "Q_MI": "Qmi", "P_LT": "pLT", "P_RT": "pRT", "P_T": "pT", "P_MI": "pMI", "P_UM": "pUM",
	"W_AC": "WAC", "W_BD": "WBD", "W_I": "WI",
	"F_W": "Fw", "F_M": "Fm", "F_CS": "Fcs", "F_RSU": "Frsu", "F_LT": "Flt", "F_RT": "Frt", "F_MI": "Fmi",
	"DT_major": "DTma", "DT_minor": "DTmi", "LOS": "los",
}

var caseEnvironments = map[analysis.Environment]analysis.Environment{
	"commercial": analysis.Commercial, "residential": analysis.Residential,
	"restricted": analysis.RestrictedAccess, "restricted_access": analysis.RestrictedAccess, "restricted access": analysis.RestrictedAccess,
}

func junctionCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Junction
		Arms map[string]Arm `json:"arms"`
	}
	c.Decode(t, &in)
	junction := in.Junction
	junction.Environment = cmp.Or(caseEnvironments[in.Environment], in.Environment)
	if junction.Friction == "any" {
		junction.Friction = ""
	}
	for _, name := range slices.Sorted(maps.Keys(in.Arms)) {
		arm := in.Arms[name]
		arm.Name, arm.Major, arm.ExitOnly = name, name == "B" || name == "D", arm.ExitOnly || arm.Width == 0
		junction.Arms = append(junction.Arms, arm)
	}
	result := analyse(t, junction)
	results := casetest.Results{"emp_HV": result.Emp.HV, "emp_MC": result.Emp.MC}
	casetest.Report(t, results, "", result, caseNames)
	return results
}

func delayCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Edition analysis.Edition
		DS      float64
		PT      float64 `json:"P_T"`
		PMI     float64 `json:"P_MI"`
	}
	c.Decode(t, &in)
	rules, established := editions[cmp.Or(in.Edition, analysis.MKJI1997)]
	if !established {
		t.Fatalf("no delay curves for edition %q", in.Edition)
	}
	delays := rules.delays(in.DS, in.PT, in.PMI)
	results := casetest.Results{"LOS": analysis.DelayLOS(delays.D)}
	casetest.Report(t, results, "", delays, caseNames)
	return results
}

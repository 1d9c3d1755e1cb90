package signalised_test

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"cacah/analysis"
	"cacah/analysis/scenario"
	"cacah/analysis/signalised"
	"cacah/internal/casetest"
)

func TestCasesSignalised(t *testing.T) {
	casetest.Run(t, "signalised", casetest.Kinds{
		"junction": junctionCase, "intergreen": intergreenCase, "peak_hour": peakHourCase, "combined_phases": combinedCase,
	})
}

func TestCasesSignalisedPKJI2014(t *testing.T) {
	casetest.Run(t, "signalised-pkji2014", casetest.Kinds{"signalised": pkji2014Case})
}

func junctionCase(t *testing.T, c casetest.Case) casetest.Results {
	var in casetest.Signalised
	c.Decode(t, &in)
	result := analyse(t, in.Input())
	results := casetest.Results{"junction.NS_tot": result.NS, "junction.D_I": result.D}
	results.Add(t, "junction", result)
	for _, a := range result.Approaches {
		results.Add(t, a.ID, a)
		results[a.ID+".FRcrit"] = result.Phases[a.Phases[0]-1].FRCrit
		results[a.ID+".psv"] = analysis.Defined(min(1, a.NS.Or(math.NaN())))
	}
	if result.Status == signalised.NoCycle {
		for name := range results {
			if strings.HasSuffix(name, ".LOS") {
				results[name] = nil
			}
		}
	}
	return results
}

func intergreenCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		signalised.Conflict // what the conflicts have in common
		Edition             analysis.Edition
		Amber               *float64
		PhaseChanges        [][]signalised.Conflict `json:"phase_changes"`
	}
	c.Decode(t, &in)
	var changes []signalised.PhaseChange
	for _, conflicts := range in.PhaseChanges {
		for i := range conflicts {
			one := &conflicts[i]
			if one.Class == "" {
				one.Class, one.Length, one.LeavingSpeed = in.Class, cmp.Or(one.Length, in.Length), cmp.Or(one.LeavingSpeed, in.LeavingSpeed)
			}
			one.ArrivingSpeed = cmp.Or(one.ArrivingSpeed, in.ArrivingSpeed)
		}
		changes = append(changes, signalised.PhaseChange{Amber: in.Amber, Conflicts: conflicts, AddsOnly: len(conflicts) == 0})
	}
	lost, intergreens, err := signalised.LostTime(in.Edition, changes)
	if err != nil {
		t.Fatal(err)
	}
	results := casetest.Results{"junction.LTI": lost}
	for i, intergreen := range intergreens {
		at := fmt.Sprint("change", i+1)
		results.Add(t, at, intergreen)
		results[at+".all_red_raw"], results[at+".IG"] = intergreen.Clearance, intergreen.AllRed+intergreen.Amber
	}
	return results
}

// peakHourCase names an hour by its period and start, as in "am 06:45". The whole date is a period too,
// named "day", "all", "junction" or by the date.
func peakHourCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Counts, Date string
		Emp          *analysis.Emp
	}
	c.Decode(t, &in)
	emp := *cmp.Or(in.Emp, new(signalised.Junction{}.Emp(signalised.Protected)))
	periods := map[string][]casetest.Row{}
	for _, row := range c.Table(t, in.Counts) {
		if row["date"] != in.Date {
			continue
		}
		for _, period := range slices.Compact(slices.Sorted(slices.Values([]string{"", "day", "all", "junction", in.Date, row["period"]}))) {
			periods[period] = append(periods[period], row)
		}
	}
	results := casetest.Results{}
	for period, rows := range periods {
		intervals := sumIntervals(t, rows, emp)
		for _, hour := range analysis.RollingHours(intervals) {
			results[strings.TrimSpace(period+hour.Start.Format(" 15:04"))+".smp"] = hour.Smp
		}
		results[period+".peak_start"] = nil
		if peak, found := analysis.PeakHour(intervals); found {
			results[period+".peak_start"], results[period+".smp"] = peak.Start.Format("15:04"), peak.Smp
		}
	}
	return results
}

// sumIntervals adds up the arms and movements. An unreadable count of motor traffic makes its interval a gap.
func sumIntervals(t *testing.T, rows []casetest.Row, emp analysis.Emp) []analysis.Interval {
	intervals, gaps := map[string]analysis.Interval{}, map[string]bool{}
	for _, row := range rows {
		if row["LV"] == "" || row["HV"] == "" || row["MC"] == "" {
			gaps[row["start"]] = true
			continue
		}
		start, startErr := time.Parse("15:04", row["start"])
		end, endErr := time.Parse("15:04", strings.Replace(row["end"], "24:00", "00:00", 1))
		if err := cmp.Or(startErr, endErr); err != nil {
			t.Fatal(err)
		}
		if end.Before(start) {
			end = end.AddDate(0, 0, 1)
		}
		row["UM"] = cmp.Or(row["UM"], "0")
		intervals[row["start"]] = analysis.Interval{Start: start, End: end, Smp: intervals[row["start"]].Smp + row.Flow(t).Smp(emp)}
	}
	maps.DeleteFunc(intervals, func(start string, _ analysis.Interval) bool { return gaps[start] })
	return slices.Collect(maps.Values(intervals))
}

func combinedCase(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Cycle float64
		Parts []struct {
			signalised.Saturation
			Green float64 `json:"g"`
		}
	}
	c.Decode(t, &in)
	var parts []signalised.Saturation
	var greens []float64
	var green float64
	for _, part := range in.Parts {
		part.QEntry = cmp.Or(part.QEntry, part.Q)
		parts, greens, green = append(parts, part.Saturation), append(greens, part.Green), green+part.Green
	}
	combined := signalised.Combine(parts, greens)
	results := casetest.Results{}
	results.Add(t, "combined", combined)
	results.Add(t, "combined", signalised.Perform(combined, green, in.Cycle))
	return results
}

// pkji2014Case gives each approach its own phase and no factor but Fsf.
func pkji2014Case(t *testing.T, c casetest.Case) casetest.Results {
	var in struct {
		Edition    analysis.Edition
		Lost       float64       `json:"lost_s"`
		Cycle      float64       `json:"cycle_s"`
		ModeShift  analysis.Flow `json:"mode_shift"`
		Approaches map[string]struct {
			Width    float64       `json:"width_m"`
			Fsf      float64       `json:"F_side"`
			Vehicles analysis.Flow `json:"flow_veh_h"`
			Smp      *float64      `json:"flow_pcu_h"`
		}
	}
	c.Decode(t, &in)
	junction := signalised.Junction{
		Edition: cmp.Or(in.Edition, analysis.PKJI2014), CityMillions: 2,
		Timing: signalised.Timing{Mode: signalised.Design, LTI: in.Lost, Cycle: in.Cycle, Rounding: signalised.CycleUp},
	}
	for i, id := range slices.Sorted(maps.Keys(in.Approaches)) {
		given := in.Approaches[id]
		a := approach(id, i+1, given.Width, 0)
		a.Flows.ST, a.Override.Fsf = given.Vehicles, given.Fsf
		if given.Smp != nil {
			a.FlowSmp = &signalised.SmpFlow{Total: *given.Smp}
		}
		junction.Approaches = append(junction.Approaches, a)
	}
	result := shifted(t, junction, in.ModeShift)
	results := casetest.Results{"cycle_webster_s": result.Webster, "cycle_s": result.Cycle}
	results.Add(t, "", result)
	for _, a := range result.Approaches {
		results.Add(t, a.ID, a)
		results.Add(t, a.ID, map[string]analysis.Value{"green_s": a.Green, "queue_m": a.QL, "stop_rate": a.NS, "traffic_delay_s": a.DT})
	}
	return results
}

func shifted(t *testing.T, junction signalised.Junction, share analysis.Flow) *signalised.Result {
	table, err := scenario.Run(scenario.Study{
		Elements:  []scenario.Element{{Name: "junction", Layout: scenario.Layout{Signalised: &junction}}},
		Scenarios: []scenario.Scenario{{Name: "shift", Steps: []scenario.Step{{ModeShift: &scenario.ModeShift{Share: share}}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return table.Variants[1].Outcomes[0].Detail.Signalised
}

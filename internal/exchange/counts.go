package exchange

import (
	"slices"
	"time"

	"cacah/counter"
	"cacah/internal/tables"
	"cacah/tracker"
)

// flowCount is the traffic of one bin from one line to another.
type flowCount struct {
	counter.Bin
	name, from, to string // to is empty for vehicles whose exit is unknown
	vehicles       *counter.Tally
}

// movementFlows joins the movements that differ only by the signal, as left and left on red do.
func movementFlows(result *counter.Result) []flowCount {
	var flows []flowCount
	binStart := 0
	for _, m := range result.Movements {
		if len(flows) > 0 && flows[binStart].Span != m.Span {
			binStart = len(flows)
		}
		flow := flowCount{Bin: m.Bin, name: m.Entry + " --> " + m.Exit, from: m.Entry, to: m.Exit, vehicles: m.Vehicles}
		if m.Turn == counter.Unassigned {
			flow.name, flow.to = m.Entry+" --> unassigned", ""
		}
		bin := flows[binStart:]
		if i := slices.IndexFunc(bin, func(f flowCount) bool { return f.from == flow.from && f.to == flow.to }); i < 0 {
			flows = append(flows, flow)
		} else if a, b := bin[i].vehicles, flow.vehicles; a != nil && b != nil {
			bin[i].vehicles = &counter.Tally{
				MC: a.MC + b.MC, LV: a.LV + b.LV, HV: a.HV + b.HV, UM: a.UM + b.UM, Unknown: a.Unknown + b.Unknown,
			}
		}
	}
	return flows
}

func lineFlows(result *counter.Result) []flowCount {
	flows := make([]flowCount, len(result.Counts))
	for i, c := range result.Counts {
		flows[i] = flowCount{Bin: c.Bin, name: c.Line + " " + string(c.Direction), from: c.Line, to: c.Line, vehicles: c.Vehicles}
	}
	return flows
}

// WriteOTCounts writes counts in the columns of OTAnalytics, and adds their coverage.
// The flows are the site's movements or, if it has none, each line in each direction.
func WriteOTCounts(path string, result *counter.Result) error {
	flows := movementFlows(result)
	if len(flows) == 0 {
		flows = lineFlows(result)
	}
	classes := tracker.Classes()
	if slices.ContainsFunc(flows, func(f flowCount) bool { return f.vehicles != nil && f.vehicles.Unknown > 0 }) {
		classes = append(classes, tracker.Unknown)
	}
	var rows [][]any
	for _, f := range flows {
		for _, class := range classes {
			var count any
			if f.vehicles != nil {
				count = f.vehicles.Of(class)
			}
			rows = append(rows, slices.Concat(otMoment(f.StartTime), otMoment(f.EndTime),
				[]any{otcName(class), f.name, f.from, f.to, count, tables.Fixed(f.Coverage, 3)}))
		}
	}
	return tables.WriteCSV(path, []string{
		"start time", "start occurrence date", "start occurrence time", "end time", "end occurrence date", "end occurrence time",
		"classification", "flow", "from section", "to section", "count", "coverage",
	}, rows)
}

func otMoment(t time.Time) []any {
	return []any{t.Format(time.DateTime), t.Format(time.DateOnly), t.Format(time.TimeOnly)}
}

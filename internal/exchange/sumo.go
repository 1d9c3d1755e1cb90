package exchange

import (
	"cmp"
	"encoding/xml"
	"maps"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/fault"
)

// Edges gives, by the name of a line, the edge of a SUMO network on which its traffic enters or leaves the junction.
// A line that is not listed keeps its own name.
type Edges struct{ From, To map[string]string }

type sumoData struct {
	XMLName   xml.Name       `xml:"data"`
	Intervals []sumoInterval `xml:"interval"`
}

type sumoInterval struct {
	ID        string         `xml:"id,attr"`
	Begin     float64        `xml:"begin,attr"`
	End       float64        `xml:"end,attr"`
	Relations []sumoRelation `xml:"edgeRelation"`
}

type sumoRelation struct {
	From  string `xml:"from,attr"`
	To    string `xml:"to,attr"`
	Count int    `xml:"count,attr"`
	MC    int    `xml:"MC,attr"`
	LV    int    `xml:"LV,attr"`
	HV    int    `xml:"HV,attr"`
	UM    int    `xml:"UM,attr"`
}

// WriteSUMO writes turn counts for SUMO's routeSampler. Time 0 is the start of the first complete bin.
// SUMO would take a part of a bin for all of it, so the others are left out.
func WriteSUMO(path string, result *counter.Result, edges Edges) (analysis.Warnings, error) {
	flows := movementFlows(result)
	if len(flows) == 0 {
		return nil, fault.Input("SUMO's turn counts need movements; add them to the site file and count again")
	}
	if err := edges.check(flows); err != nil {
		return nil, err
	}
	flows = slices.DeleteFunc(flows, func(f flowCount) bool { return !f.Complete() })
	if len(flows) == 0 {
		return nil, fault.Input("no bin is fully covered by video; set a shorter bin_minutes in the site file and count again")
	}
	var data sumoData
	unassigned := 0
	for i, f := range flows {
		if i == 0 || f.Span != flows[i-1].Span {
			origin := flows[0].Start
			data.Intervals = append(data.Intervals, sumoInterval{ID: f.StartTime.Format(time.RFC3339), Begin: f.Start - origin, End: f.End - origin})
		}
		if f.to == "" {
			unassigned += f.vehicles.Total()
		} else {
			data.Intervals[len(data.Intervals)-1].add(cmp.Or(edges.From[f.from], f.from), cmp.Or(edges.To[f.to], f.to), *f.vehicles)
		}
	}
	var warnings analysis.Warnings
	if left := len(result.Bins) - len(data.Intervals); left > 0 {
		warnings.Add("sumo_bins_left_out", "", "{bins} bins are not fully covered by video and were left out; "+
			"SUMO will have no traffic in them", analysis.Values{"bins": left})
	}
	if unassigned > 0 {
		warnings.Add("sumo_unassigned", "", "{vehicles} vehicles have no known exit and are in no turn count",
			analysis.Values{"vehicles": unassigned})
	}
	text, err := xml.MarshalIndent(data, "", "  ")
	if err != nil {
		return nil, err
	}
	return warnings, atomicfile.WriteBytes(path, slices.Concat([]byte(xml.Header), text, []byte("\n")))
}

// add sums the traffic of lines that lie on the same edges, as those of two lanes do.
func (in *sumoInterval) add(from, to string, vehicles counter.Tally) {
	i := slices.IndexFunc(in.Relations, func(r sumoRelation) bool { return r.From == from && r.To == to })
	if i < 0 {
		i, in.Relations = len(in.Relations), append(in.Relations, sumoRelation{From: from, To: to})
	}
	r := &in.Relations[i]
	r.Count += vehicles.Total()
	r.MC, r.LV, r.HV, r.UM = r.MC+vehicles.MC, r.LV+vehicles.LV, r.HV+vehicles.HV, r.UM+vehicles.UM
}

func (e Edges) check(flows []flowCount) error {
	for _, line := range slices.Sorted(maps.Keys(e.From)) {
		if !slices.ContainsFunc(flows, func(f flowCount) bool { return f.from == line }) {
			return fault.Input("no movement starts at a line named %q; write LINE=EDGE, with the line's name in the site file", line)
		}
	}
	for _, line := range slices.Sorted(maps.Keys(e.To)) {
		if !slices.ContainsFunc(flows, func(f flowCount) bool { return f.to == line }) {
			return fault.Input("no movement ends at a line named %q; write LINE=EDGE, with the line's name in the site file", line)
		}
	}
	return nil
}

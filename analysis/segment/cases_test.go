package segment_test

import (
	"testing"

	"cacah/analysis"
	"cacah/analysis/segment"
	"cacah/internal/casetest"
)

func TestCasesSegment(t *testing.T) {
	casetest.Run(t, "segment", casetest.Kinds{"segment": segmentCase, "peak_hour": peakHourCase})
}

func segmentCase(t *testing.T, c casetest.Case) casetest.Results {
	var road segment.Road
	c.Decode(t, &road)
	result := analyse(t, road)
	results := casetest.Results{"emp_HV": result.Emp.HV, "emp_MC": result.Emp.MC}
	casetest.Report(t, results, "", result, map[string]string{
		"FC_width": "FCw", "FC_split": "FCsp", "FC_friction": "FCsf", "FC_city": "FCcs", "TT_s": "TT",
	})
	return results
}

func peakHourCase(t *testing.T, c casetest.Case) casetest.Results {
	const anyDay = "2017-10-02"
	in := struct {
		CSV    string
		Window [2]string
		Emp    analysis.Emp
	}{Window: [2]string{"00:00", "24:00"}, Emp: analysis.Emp{LV: 1}}
	c.Decode(t, &in)
	from, to := casetest.Clock(t, anyDay, in.Window[0]), casetest.Clock(t, anyDay, in.Window[1])

	var intervals []analysis.Interval
	var counts []analysis.Flow
	for _, row := range c.Table(t, in.CSV) {
		if interval := casetest.Interval(t, anyDay, row); !interval.Start.Before(from) && !interval.End.After(to) {
			interval.Smp = row.Flow(t).Smp(in.Emp)
			intervals, counts = append(intervals, interval), append(counts, row.Flow(t))
		}
	}
	peak, found := analysis.PeakHour(intervals)
	if !found {
		return casetest.Results{"start": nil, "Q": nil, "PHF": nil}
	}
	var flow analysis.Flow
	for i, interval := range intervals {
		if !interval.Start.Before(peak.Start) && !interval.End.After(peak.End) {
			flow = flow.Add(counts[i])
		}
	}
	results := casetest.Results{"start": peak.Start.Format("15:04"), "end": peak.End.Format("15:04"), "Q": peak.Smp, "PHF": peak.PHF}
	casetest.Report(t, results, "", flow, nil)
	return results
}

package study

import (
	"strings"
	"testing"

	"cacah/analysis"
)

const withCounts = "    counts: counts.csv\n"

func TestThePeakHourIsTheSameOnEveryArm(t *testing.T) {
	r := files{"study.yaml": twoArms + withCounts, "counts.csv": "arm,movement," + classes +
		rows("Utara,LRS,", seven, 15, 200, 100, 100, 100, 100) + rows("T,LRS,", seven, 15, 10, 50, 50, 50, 150)}.run(t)
	peak := r.Peak("J", "morning")
	if peak.From != "07:15" || peak.To != "08:15" || peak.Flows[0].Vehicles.ST.LV != 400 || peak.Flows[1].Vehicles.ST.LV != 300 {
		t.Errorf("the peak is %+v", peak)
	}
	near(t, "PHF", peak.PHF, 700.0/(4*250), 1e-9)
	near(t, "DS", outcome(t, r, base, "J", "morning").DS, 300/(3000*20.0/60), 1e-9)
}

func TestARowMissingFromOneMovementIsAGap(t *testing.T) {
	r := files{"study.yaml": twoArms + withCounts, "counts.csv": "arm,movement," + classes +
		rows("N,ST,", seven, 15, 300, 300, 100, 100, 100, 100) + rows("N,RT,", seven, 15, 10, -1, 10, 10, 10, 10) +
		rows("E,ST,", seven, 15, 50, 50, 50, 50, 50, 50)}.run(t)
	if peak := r.Peak("J", "morning"); peak.From != "07:30" {
		t.Errorf("the peak hour starts at %s, across the gap", peak.From)
	}
	warns(t, r, "intervals_left_out")
}

func TestArmsCountedAtDifferentStepsAndDatesJoin(t *testing.T) {
	study := strings.NewReplacer("name: N,", "name: N, counts: north.csv,", "name: E,", "name: E, counts: east.csv, turning: {LT: 0.25},").Replace(twoArms)
	r := files{
		"study.yaml": study,
		"north.csv":  "date," + classes + rows("2026-03-02,", seven, 15, 100, 100, 100, 100),
		"east.csv":   classes + rows("", seven-5, 5, 99, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10),
	}.run(t)
	peak := r.Peak("J", "morning")
	if want := (analysis.Turns{LT: analysis.Flow{LV: 30}, ST: analysis.Flow{LV: 90}}); peak.Flows[1].Vehicles != want || peak.Date != "2026-03-02" {
		t.Errorf("the peak is %+v", peak)
	}
	warns(t, r, "turns_not_counted")
}

func TestOneArmOfATableSplitsIntoTwoApproaches(t *testing.T) {
	study := strings.NewReplacer("name: N,", "name: N, movements: [LT, ST],", "name: E,", "name: E, listed_as: N, movements: rt,").Replace(twoArms)
	r := files{"study.yaml": study + withCounts, "counts.csv": "arm,movement," + classes +
		rows("N,ST,", seven, 60, 500) + rows("N,LTOR,", seven, 60, 70) + rows("N,RT,", seven, 60, 200) + rows("W,ST,", seven, 60, 1)}.run(t)
	flows := r.Peak("J", "morning").Flows
	if flows[0].Vehicles.Total().LV != 570 || flows[0].Vehicles.LT.LV != 70 || flows[1].Vehicles != (analysis.Turns{RT: analysis.Flow{LV: 200}}) {
		t.Errorf("the flows are %+v", flows)
	}
	warns(t, r, "counts_unused", "ltor_not_set")
}

func TestPeriodsAreNamed(t *testing.T) {
	hours := func(date string, from ...int) (text string) {
		for _, start := range from {
			text += rows(date+",", start*60, 30, 100, 100)
		}
		return text
	}
	for name, c := range map[string]struct{ periods, counts, want string }{
		"by the time of day": {"", hours("2026-03-02", 7, 12, 16, 20), "morning|midday|afternoon|evening"},
		"with their dates":   {"", hours("2026-03-02", 7, 16) + hours("2026-03-03", 7), "2026-03-02 morning|2026-03-02 afternoon|2026-03-03 morning"},
		"as a whole day":     {"", hours("2026-03-02", 6, 7, 8, 9, 10, 11, 12, 13), "day"},
		"by the study":       {`periods: [{name: pagi, from: "06.00", to: "09.00"}, {name: sore, from: "16:00", to: "18:00"}]`, hours("2026-03-02", 7, 12, 16), "pagi|sore"},
		"over midnight":      {`periods: [{name: late, from: "23:00", to: "02:00"}]`, rows("2026-03-02,", 23*60+30, 30, 9) + rows("2026-03-03,", 0, 30, 9), "late"},
	} {
		r := files{"study.yaml": street + withCounts + c.periods, "counts.csv": "date," + classes + c.counts}.run(t)
		if got := strings.Join(names(r.Elements[0].Peaks, func(p Peak) string { return p.Label }), "|"); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestAPartHourIsScaledOnlyOnRequest(t *testing.T) {
	f := files{"study.yaml": street + withCounts, "counts.csv": classes + rows("", seven, 15, 100, 200, 300)}
	if _, err := f.try(t); err == nil || !strings.Contains(err.Error(), "scale_part_hour") {
		t.Fatalf("got %v", err)
	}
	f["study.yaml"] += "scale_part_hour: yes"
	r := f.run(t)
	near(t, "Q", outcome(t, r, base, "R", "morning").Detail.Segment.Q, 800, 1e-9)
	near(t, "minutes", r.Peak("R", "morning").ScaledFromMinutes, 45, 0)
	warns(t, r, "part_hour_scaled")
	mentions(t, summary(t, r), "SCALED from 45.0 min")
}

func TestAnUndividedRoadTakesBothDirections(t *testing.T) {
	r := files{"study.yaml": strings.Replace(street, "one_way", "2/2 UD", 1) + withCounts,
		"counts.csv": "direction," + classes + rows("in,", seven, 60, 600) + rows("out,", seven, 60, 400)}.run(t)
	forms := outcome(t, r, base, "R", "morning").Detail.Segment
	near(t, "Q", forms.Q, 1000, 1e-9)
	near(t, "FCsp at 60%", forms.FCsp, 0.94, 1e-9)
}

func TestTypedFlowsAndTimingVaryByPeriod(t *testing.T) {
	r := files{"study.yaml": typedArms + `    by_period:
      - {period: morning}
      - period: evening
        signal: {green_s: [45, 20]}
        arms: [{name: N, flow_veh_h: {RT: {LV: 300}}, median: yes}]
`}.run(t)
	near(t, "DS in the morning", outcome(t, r, base, "J", "morning").DS, 0.6, 1e-9)
	evening := outcome(t, r, base, "J", "evening").Detail.Signalised
	near(t, "the cycle, with the same lost time", evening.Cycle, 75, 1e-9)
	near(t, "the flow, replaced whole", evening.Approaches[0].Q, 300, 1e-9)
	near(t, "the width, kept", evening.Approaches[0].We, 5, 0)
}

func TestDoubtfulFlowsAreNamed(t *testing.T) {
	warns(t, files{"study.yaml": strings.Replace(typedArms, "900", "9000", 1)}.run(t), "flow_beyond_belief")
	warns(t, files{"study.yaml": typedArms + withCounts, "counts.csv": "arm," + classes + rows("N,", seven, 60, 5)}.run(t), "typed_in_place_of_counts")
	warns(t, files{"study.yaml": street + withCounts + "    by_period: [{period: moring, lanes: 1}]", "counts.csv": classes + rows("", seven, 60, 5)}.run(t), "settings_unused")
}

func TestDailyTrafficGivesADesignHour(t *testing.T) {
	r := files{"study.yaml": street + "    daily: {vehicles: {LV: 10000}}"}.run(t)
	near(t, "Q", outcome(t, r, base, "R", "").Detail.Segment.Q, 900, 1e-9)
}

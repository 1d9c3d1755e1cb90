package study

import (
	"strings"
	"testing"

	"cacah/analysis/compare"
)

func measure(t *testing.T, c Comparison, m compare.Measure) compare.Result {
	t.Helper()
	for _, result := range c.Measures {
		if result.Measure == m {
			return result
		}
	}
	t.Fatalf("%s is not compared in %+v", m, c)
	return compare.Result{}
}

func queueSurvey(queues string) files {
	return files{
		"study.yaml": twoArms + withCounts + "    queues: queues.csv\n",
		"counts.csv": "arm," + classes + rows("N,", seven, 15, 100, 150, 200, 250) + rows("E,", seven, 15, 50, 50, 50, 50),
		"queues.csv": queues,
	}
}

func TestCyclesRecordedByHandArePairedByBin(t *testing.T) {
	f := queueSurvey("arm,time,LV,HV,MC,length_m\nU,07:01,2,0,5,10\nU,07:02,4,0,5,20\nU,07:20,5,0,0,25\nU,07:50,9,0,0,40\nU,09:00,1,0,0,5\n")
	r := f.run(t)
	queue := measure(t, r.Comparisons[0], compare.QueueStartOfGreen)
	if r.Comparisons[0].Per != perBin || queue.N != 3 || len(queue.Pairs) != 4 || queue.Linear == nil || queue.Quadratic != nil {
		t.Fatalf("got %+v", r.Comparisons[0])
	}
	near(t, "the field's queue", queue.Pairs[0].Field, 4, 1e-9)
	near(t, "the model's, at 400 smp/h", queue.Pairs[0].Model, 60*0.5/(1-400.0/3000)*400/3600, 1e-9)
	near(t, "the length", measure(t, r.Comparisons[0], compare.QueueLengthMean).Pairs[0].Field, 15, 1e-9)
	warns(t, r, "queue_rows_unused", "pairs_left_out", "too_few_for_quadratic")

	f["study.yaml"] += "compare: {pairs_per: period}"
	r = f.run(t)
	near(t, "the hour's queue", r.Comparisons[0].Measures[0].MeanField, 5.5, 1e-9)
	mentions(t, summary(t, r), "Too few pairs for a regression: 1.")
}

func TestAQueueRowThatFitsTwoPeaksIsRefused(t *testing.T) {
	f := queueSurvey("arm,NQ\nN,12\n")
	f["counts.csv"] += rows("N,", 16*60, 15, 9, 9, 9, 9) + rows("E,", 16*60, 15, 9, 9, 9, 9)
	if _, err := f.try(t); err == nil || !strings.Contains(err.Error(), `fits both "morning" and "afternoon"`) {
		t.Errorf("got %v", err)
	}
}

func TestATrapTableGivesASegmentItsSpeeds(t *testing.T) {
	r := files{"study.yaml": street + "    speeds: trap.csv", "trap.csv": "start_s,end_s,LV,HV,MC,UM,speed_kmh\n" +
		"0,450,100,0,0,0,60\n450,900,100,0,0,0,30\n900,1350,500,0,0,0,20\n1350,1800,500,0,0,0,20\n"}.run(t)
	pairs := measure(t, r.Comparisons[0], compare.Speed).Pairs
	near(t, "the field's harmonic mean", pairs[0].Field, 40, 1e-9)
	near(t, "the model at DS 0.245", pairs[0].Model, 57*0.971, 0.01)
	if pairs[1].Model.IsDefined() {
		t.Errorf("there is a speed above capacity: %v", pairs[1].Model)
	}
	warns(t, r, "pairs_over_capacity", "speed_of_all_classes")
}

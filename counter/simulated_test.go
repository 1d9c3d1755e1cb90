package counter_test

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/exchange"
	"cacah/tracker"
)

// simulated holds six cycles from SUMO as a faulty detector sees them, with the truth.
// bench/simulate writes it as its scenario "fixture".
const simulated = "testdata/simulated/"

func countSimulated(t *testing.T, change func(*counter.Site)) *counter.Result {
	t.Helper()
	file, err := config.LoadSite(simulated + "site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	site, err := file.Counter(file.Frame[0], file.Frame[1])
	if err != nil {
		t.Fatal(err)
	}
	change(&site)
	result, err := counter.Count(site, counter.Input{Frames: func(yield func(counter.Frame, error) bool) {
		exchange.ReadMOT(simulated+"detections.txt.gz", file.FPS)(func(frame tracker.Frame, err error) bool {
			return yield(counter.Frame{Frame: frame}, err)
		})
	}})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// truthTable reads the numbers of a table of the truth, by column.
func truthTable(t *testing.T, name string) map[string][]float64 {
	t.Helper()
	file, err := os.Open(simulated + "truth-" + name + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				columns[rows[0][i]] = append(columns[rows[0][i]], number)
			}
		}
	}
	return columns
}

func wantErrorWithin(t *testing.T, name string, got, limit float64) {
	t.Helper()
	if t.Logf("%s: %.3f", name, got); !(math.Abs(got) <= limit) {
		t.Errorf("the error of %s is over %v", name, limit)
	}
}

// queueErrors returns the mean error of the length in metres, and that of the standing smp as a share.
func queueErrors(t *testing.T, queue counter.QueueResult) (length, smp float64) {
	t.Helper()
	truth, total := truthTable(t, "queues"), 0.0
	for i, metres := range truth["max_length_m"] {
		standing := analysis.Flow{MC: truth["MC"][i], LV: truth["LV"][i], HV: truth["HV"][i]}.Smp(queue.Emp)
		length += math.Abs(queue.Cycles[i].MaxLength.Or(0) - metres)
		smp += math.Abs(queue.Cycles[i].Standing.Smp(queue.Emp) - standing)
		total += standing
	}
	return length / float64(len(truth["max_length_m"])), smp / total
}

func TestSimulatedApproach(t *testing.T) {
	result := countSimulated(t, func(*counter.Site) {})
	trap, queue := result.Traps[0], result.Queues[0]

	speeds := truthTable(t, "speeds")["space_mean_kmh"] // HV, LV, MC
	wantErrorWithin(t, "motorcycles' speed", trap.Speeds[1].SpaceMean.Or(0)/speeds[2]-1, 0.03)
	wantErrorWithin(t, "light vehicles' speed", trap.Speeds[2].SpaceMean.Or(0)/speeds[1]-1, 0.03)
	length, smp := queueErrors(t, queue)
	wantErrorWithin(t, "queue length", length, 2)
	wantErrorWithin(t, "standing smp", smp, 0.1)
	wantErrorWithin(t, "delay", queue.Overall.Delay.Mean.Or(0)/truthTable(t, "overall")["delay_s"][0]-1, 0.05)
}

func TestSimulatedApproachWithoutTimingOrGround(t *testing.T) {
	queue := countSimulated(t, func(site *counter.Site) { site.Ground, site.Queues[0].Signal = nil, counter.Signal{} }).Queues[0]
	greens := truthTable(t, "queues")["green_start_s"]
	if queue.Source != counter.SignalInferred || len(queue.Cycles) != len(greens) {
		t.Fatalf("%s timing: %v", queue.Source, queue.Phases)
	}
	for i, green := range greens {
		wantErrorWithin(t, "start of green", queue.Cycles[i].GreenStart.Or(0)-green, 2)
	}
	_, smp := queueErrors(t, queue)
	wantErrorWithin(t, "standing smp", smp, 0.1)
}

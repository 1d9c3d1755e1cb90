package web

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/internal/lang"
	"cacah/internal/store"
	"cacah/internal/survey"
	"cacah/tracker"
)

const junction = `
time_zone: WIB
frame: [640, 480]
fps: 5
bin_minutes: 1
lines:
  - {name: stop, from: [200, 150], to: [440, 150], towards: [320, 200]}
  - {name: south, from: [200, 350], to: [440, 350], towards: [320, 400]}
traps: [{name: across, entry: stop, exit: south, length_m: 20}]
movements: [{entry: stop, exit: south, turn: straight}]
`

// minuteOfTraffic writes the detections of a minute in which vehicles of the given classes drive down over both lines.
func minuteOfTraffic(t *testing.T, folder, clock string, classes ...tracker.Class) string {
	var boxes strings.Builder
	for n, class := range classes {
		for i := range 30 {
			fmt.Fprintf(&boxes, "%d,-1,300,%d,40,50,0.9,%d\n", 20+60*n+i, 20+12*i, class)
		}
	}
	path := filepath.Join(folder, "20260302_"+clock+".txt")
	write(t, path, boxes.String()+"300,-1,0,0,20,20,0.1,1\n")
	return path
}

func countedJunction(t *testing.T) survey.Job {
	folder := t.TempDir()
	job := survey.Job{Site: filepath.Join(folder, "site.yaml"), Output: filepath.Join(folder, "out")}
	job.Detections = []string{minuteOfTraffic(t, folder, "070100", tracker.MC, tracker.LV, tracker.MC)}
	count(t, job, junction)
	return job
}

func count(t *testing.T, job survey.Job, site string) *survey.Survey {
	t.Helper()
	write(t, job.Site, site)
	counted, err := survey.Count(t.Context(), job)
	must(t, err)
	return counted
}

func startReviewing(t *testing.T, folder string) client {
	return start(t, lang.English, func(ctx context.Context, options Options) error {
		_, err := Review(ctx, folder, options)
		return err
	})
}

func (c client) cards(line string) []card {
	return ask[[]card](c, "GET crossings?direction=forward&end_s=999&line="+line, "")
}

func (c client) judge(correction counter.Correction) {
	c.t.Helper()
	body, _ := json.Marshal(correction)
	ask[any](c, "POST verdict", string(body))
}

type status struct {
	Current bool
	Failure string
	Summary corrections.Summary
}

func (c client) await(done func(status) bool) status {
	c.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		if now := ask[status](c, "GET status", ""); done(now) {
			return now
		} else if time.Now().After(deadline) {
			c.t.Fatalf("the status stays %+v", now)
		}
	}
}

func wantRows(t *testing.T, folder string, rows map[string]string) {
	t.Helper()
	for name, row := range rows {
		if table := contentOf(t, filepath.Join(folder, name)); !strings.Contains(table, row) {
			t.Errorf("%s lacks %q:\n%.3000s", name, row, table)
		}
	}
}

func TestCorrectionsReachEveryTableAndSurviveRecounts(t *testing.T) {
	job := countedJunction(t)
	c := startReviewing(t, job.Output)
	cards := c.cards("stop")
	c.judge(counter.Correction{Action: counter.Delete, Key: cards[0].Key})
	c.judge(counter.Correction{Action: counter.Reclass, Key: cards[1].Key, Class: tracker.HV})
	c.judge(counter.Correction{Action: corrections.Confirm, Key: cards[2].Key})
	c.judge(counter.Correction{Action: counter.Add, Key: "added-1", Class: tracker.UM, Time: 50, Line: "stop", Direction: counter.Forward, Exit: "south"})
	if same := c.cards("south")[1]; same.Class != tracker.HV || same.Verdict != nil {
		t.Errorf("at its other line the vehicle is %+v", same)
	}
	ask[any](c, "POST checks", `[{"start_s": 0, "end_s": 60, "line": "stop", "direction": "forward", "vehicles": {"MC": 1, "HV": 1, "UM": 1}}]`)
	must(t, c.stop()) // before the tables have followed

	const minute = "07:02:00+07:00,"
	rows := map[string]string{
		"counts.csv": minute + "stop,forward,1,0,1,1,", "movements.csv": minute + "stop,south,straight,1,0,1,1,",
		"speeds.csv": minute + "across,HV,1,", "passages.csv": ",HV,", "crossings.csv": ",add\n",
		"spot-check.csv": minute + "stop,forward,MC,1,1,2,", "report.html": "1 reclassed, 1 deleted, 1 added",
	}
	wantRows(t, job.Output, rows)

	// The line moves, and an earlier recording shifts every time and track.
	job.Detections = append(job.Detections, minuteOfTraffic(t, t.TempDir(), "070000", tracker.MC, tracker.LV))
	again := count(t, job, strings.ReplaceAll(junction, "150", "170"))
	wantRows(t, job.Output, rows)
	wantRows(t, job.Output, map[string]string{"counts.csv": "07:01:00+07:00,stop,forward,1,1,0,0,"})
	if r := again.Run.Review; r.Corrections != 3 || r.SpotCheck.Classes[4].Accuracy.Or(0) != 1 {
		t.Errorf("after the recount: %+v, %v", r, again.Run.Warnings)
	}

	// The lines swap their names, and the first one's arrow is flipped.
	lines, _, _ := strings.Cut(junction, "traps:")
	turned := count(t, job, strings.NewReplacer("stop", "south", "south", "stop", "320, 200", "320, 100").Replace(lines))
	wantRows(t, job.Output, map[string]string{"counts.csv": minute + "south,reverse,1,0,1,1,", "spot-check.csv": minute + "south,reverse,MC,1,1,2,"})
	if turned.Run.Review.Corrections != 3 {
		t.Errorf("after renaming: %+v, %v", turned.Run.Review, turned.Run.Warnings)
	}
	count(t, job, junction)

	c = startReviewing(t, job.Output)
	for _, card := range c.cards("stop") {
		if card.Class == tracker.HV && card.Given != tracker.LV {
			t.Errorf("the machine's class is lost: %+v", card)
		}
		c.judge(counter.Correction{Key: card.Key})
	}
	if s := c.await(func(s status) bool { return s.Current }).Summary; s.Corrections != 0 {
		t.Errorf("after withdrawing all: %+v", s)
	}
	wantRows(t, job.Output, map[string]string{"counts.csv": minute + "stop,forward,2,1,0,0,"})
}

func TestACorrectionIsKeptWhileTheTablesCannotBeWritten(t *testing.T) {
	job := countedJunction(t)
	c := startReviewing(t, job.Output)
	unlock, err := store.LockFolder(job.Output)
	must(t, err)
	c.judge(counter.Correction{Action: counter.Delete, Key: c.cards("stop")[0].Key})
	c.await(func(s status) bool { return !s.Current && strings.Contains(s.Failure, "another run") })
	if err := c.stop(); err == nil || !strings.Contains(err.Error(), "corrections are saved") {
		t.Errorf("the review ends with %v", err)
	}
	unlock()
	must(t, startReviewing(t, job.Output).stop())
	wantRows(t, job.Output, map[string]string{"counts.csv": "stop,forward,1,1,0,0,"})

	renamed := strings.NewReplacer("stop", "henti", "150", "170").Replace(junction) // and moved, so it is another line
	if warnings := count(t, job, renamed).Run.Warnings; !warnings.Has("corrections_unmatched") {
		t.Errorf("a correction at a line that is gone gives the warnings %v", warnings)
	}
	c = startReviewing(t, job.Output)
	if strays := ask[struct{ Strays int }](c, "GET survey", "").Strays; strays != 1 {
		t.Errorf("%d strays", strays)
	}
	ask[any](c, "DELETE strays", "")
	must(t, c.stop())
	if warnings := count(t, job, renamed).Run.Warnings; warnings.Has("corrections_unmatched") {
		t.Errorf("the deleted correction is still warned of")
	}
}

func TestASheetBecomesASpotCheckAndBadRequestsChangeNothing(t *testing.T) {
	job := countedJunction(t)
	c := startReviewing(t, job.Output)
	const check = `{"start_s": 0, "end_s": 60, "line": "stop", "direction": "forward"`
	for _, request := range [][2]string{
		{"POST verdict", `{"action": "delete", "key": "none"}`},
		{"POST verdict", `{"action": "class", "key": "` + c.cards("stop")[0].Key + `"}`},
		{"POST verdict", `{"action": "add", "key": "a", "class": "MC", "time_s": 60.5, "line": "stop", "direction": "forward"}`},
		{"POST verdict", `{"action": "add", "key": "a", "class": "MC", "time_s": 5, "line": "west", "direction": "forward"}`},
		{"POST verdict", `{"action": "add", "key": "a", "class": "bus"`},
		{"POST checks", "[" + check + "}, " + check + `, "vehicles": {"MC": -1}}]`},
		{"POST sheet?name=a.csv", "no table"},
	} {
		if status, content := c.call(request[0], request[1]); status != 400 {
			t.Errorf("%v: status %d: %s", request, status, content)
		}
	}
	if _, err := os.Stat(filepath.Join(job.Output, corrections.FileName)); err == nil {
		t.Error("a refused request was saved")
	}
	if status, _ := c.call("GET frame?t=5", ""); status != 204 {
		t.Errorf("a count without video gives a frame with status %d", status)
	}

	sheet := ask[struct{ Series []corrections.Series }](c, "POST sheet?name=%3D1%2B1.csv", "waktu;SM;KR;KB;KTB\n07.01-07.02;4;1;0;0\n")
	checks := sheet.Series[0].Checks
	checks[0].Line, checks[0].Direction = "stop", counter.Forward
	body, _ := json.Marshal(checks)
	ask[any](c, "POST checks", string(body))
	if minute := ask[*corrections.Check](c, "GET minute?line=stop&direction=forward", ""); minute != nil {
		t.Errorf("the only minute is offered again: %+v", minute)
	}
	if spot := c.await(func(s status) bool { return s.Current }).Summary.SpotCheck; spot.Classes[0].Accuracy.Or(0) != 0.5 {
		t.Errorf("2 of 4 motorcycles give %+v", spot.Classes[0])
	}
	wantRows(t, job.Output, map[string]string{"spot-check.csv": "MC,4,2,2,'=1+1.csv"})
	ask[any](c, "DELETE checks", string(body))
	must(t, c.stop())
	for _, pattern := range []string{".sheet*", "spot-check.csv"} {
		if left, _ := filepath.Glob(filepath.Join(job.Output, pattern)); len(left) > 0 {
			t.Errorf("%v is left behind", left)
		}
	}
}

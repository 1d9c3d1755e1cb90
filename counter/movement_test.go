package counter_test

import (
	"fmt"
	"strings"
	"testing"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/tracktest"
	"cacah/tracker"
)

// crossroads is seen from above. Traffic enters from the south, up the picture, so west is to its left.
func crossroads(exits ...string) counter.Site {
	middle := pixel(640, 360)
	site := siteOf(
		calibrate.Line{Name: "south", From: pixel(440, 580), To: pixel(840, 580), Towards: middle},
		calibrate.Line{Name: "west", From: pixel(200, 200), To: pixel(200, 520), Towards: middle},
		calibrate.Line{Name: "north", From: pixel(440, 140), To: pixel(840, 140), Towards: middle},
		calibrate.Line{Name: "east", From: pixel(1080, 200), To: pixel(1080, 520), Towards: middle},
	)
	for _, exit := range exits {
		site.Movements = append(site.Movements, counter.Movement{Entry: "south", Exit: exit})
	}
	return site
}

// leavesBy is a motorcycle that enters from the south one second after the start.
func leavesBy(exit string, start float64) vehicle {
	way := []at{{0, 600, 680}, {2, 600, 480}}
	way = append(way, map[string][]at{
		"west":  {{3, 530, 420}, {7, 130, 420}},
		"north": {{6, 600, 80}},
		"east":  {{3, 620, 380}, {4, 700, 320}, {8.5, 1150, 320}},
		"south": {{3, 640, 430}, {4, 700, 430}, {5, 740, 480}, {7, 740, 680}},
	}[exit]...)
	for i := range way {
		way[i][0] += start
	}
	return drive(tracker.MC, way...).Shaken(1, 1)
}

func movementTotals(result *counter.Result) string {
	var rows []string
	for _, m := range result.Movements {
		rows = append(rows, fmt.Sprint(m.Turn, " ", m.Vehicles.Total()))
	}
	return strings.Join(rows, ", ")
}

func TestMovementsAddUpToTheEntryCount(t *testing.T) {
	var vehicles []vehicle
	for i, exit := range []string{"west", "west", "north", "north", "east", "east", "south"} {
		vehicles = append(vehicles, leavesBy(exit, 10*float64(i)))
	}
	vehicles = append(vehicles,
		leavesBy("west", 70).Hidden(73.3, 80),   // lost in its turn
		leavesBy("east", 80).Hidden(87.5, 90),   // lost just before its exit
		leavesBy("north", 90).Hidden(91.5, 100)) // lost where every way is still open
	result := countFilm(t, crossroads("west", "north", "east", "south"), 100, vehicles...)

	if got, want := movementTotals(result), "left 3, straight 2, right 3, u_turn 1, unassigned 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := result.Counts[0]; got.Line != "south" || got.Vehicles.Total() != 10 {
		t.Errorf("the entry's count is %+v, want 10", got.Vehicles)
	}
	want := counter.EntrySummary{Line: "south", Followed: 7, ByPath: 2, Unassigned: 1, UnassignedShare: 0.1}
	if result.Entries[0] != want {
		t.Errorf("got %+v, want %+v", result.Entries[0], want)
	}
}

func TestAVehicleThatLeavesByNoListedExitIsUnassigned(t *testing.T) {
	result := countFilm(t, crossroads("west", "north"), 30, leavesBy("north", 0), leavesBy("west", 10), leavesBy("east", 20))
	if got := movementTotals(result); got != "left 1, straight 1, unassigned 1" || !result.Warnings.Has("movements_unassigned") {
		t.Errorf("got %s, %v", got, result.Warnings)
	}
}

func TestTurnsAreWorkedOutFromTheLinesUnlessGiven(t *testing.T) {
	for exit, want := range map[string]counter.Turn{"west": counter.Left, "north": counter.Straight, "east": counter.Right} {
		result := countFilm(t, crossroads(exit), 1)
		if got := result.Site.Movements[0].Turn; got != want || !result.Warnings.Has("turn_inferred") {
			t.Errorf("to the %s is %s, want %s and a warning", exit, got, want)
		}
	}
	site := crossroads("west")
	site.Movements[0].Turn = counter.LeftOnRed
	result := countFilm(t, site, 10, leavesBy("west", 0))
	if got := movementTotals(result); got != "left_on_red 1, unassigned 0" || result.Warnings.Has("turn_inferred") {
		t.Errorf("got %s, %v", got, result.Warnings)
	}
	if got := fmt.Sprint(counter.RightOnRed.Mirror(), " ", counter.Left.Mirror(), " ", counter.UTurn.Mirror()); got != "left_on_red right u_turn" {
		t.Errorf("mirrored: %s", got)
	}
}

func TestCorrectionsReachEveryTable(t *testing.T) {
	site := crossroads("west", "north")
	site.Traps = []counter.Trap{{Name: "main", Entry: "south", Exit: "north", Length: 45}}
	input := inputOf(tracktest.Film(10, 30, leavesBy("north", 0), leavesBy("west", 10), leavesBy("north", 20)))
	first := mustCount(t, site, input).Crossings
	input.Corrections = []counter.Correction{
		{Action: counter.Reclass, Key: first[0].Key, Class: tracker.LV},
		{Action: counter.Reclass, Key: first[1].Key, Class: tracker.UM}, // the same vehicle, at its exit
		{Action: counter.Delete, Key: first[2].Key},
		{Action: counter.Add, Key: "a", Class: tracker.LV, Time: 15, Line: "south", Direction: counter.Forward, Exit: "west"},
		{Action: counter.Reclass, Key: "a", Class: tracker.HV},
		{Action: counter.Add, Key: "b", Class: tracker.LV, Time: 16, Line: "south", Direction: counter.Forward},
		{Action: counter.Delete, Key: "b"},
	}
	for _, moved := range []float64{0, 40} {
		site.Lines[0].From.Y, site.Lines[0].To.Y = 580+moved, 580+moved
		result := mustCount(t, site, input)
		got := fmt.Sprint(*result.Counts[0].Vehicles, *result.Movements[0].Vehicles, *result.Movements[1].Vehicles,
			result.Traps[0].Passages[0].Class, len(result.Deleted))
		if want := "{1 0 1 1 0} {0 0 1 0 0} {1 0 0 1 0} UM 2"; got != want || result.Warnings.Has("corrections_unmatched") {
			t.Errorf("with the line moved by %v px: got %s, want %s; %v", moved, got, want, result.Warnings)
		}
		if c := result.Crossings[0]; c.Key != first[0].Key || c.Corrected != counter.Reclass {
			t.Errorf("with the line moved by %v px, the first crossing is %+v", moved, c)
		}
	}
}

func TestACorrectionKeepsToItsOwnVehicle(t *testing.T) {
	input := inputOf(tracktest.Film(10, 7, passes(tracker.MC, 500, 3), passes(tracker.MC, 515, 3)))
	for _, target := range mustCount(t, stopLineSite(), input).Crossings {
		input.Corrections = []counter.Correction{{Action: counter.Delete, Key: target.Key}}
		result := mustCount(t, siteOf(across("stop", 200, 800, 450)), input)
		if len(result.Deleted) != 1 || result.Deleted[0].Track != target.Track {
			t.Errorf("deleting track %d deleted %+v", target.Track, result.Deleted)
		}
	}
}

func TestCorrectionsThatFitNothingAreReported(t *testing.T) {
	for _, correction := range []counter.Correction{
		{Action: counter.Delete, Key: "3.000_10.0_10.0_40.0_70.0_forward_stop"},
		{Action: counter.Reclass, Key: "nonsense", Class: tracker.LV},
		{Action: counter.Add, Key: "a", Class: tracker.LV, Time: 3, Line: "gone", Direction: counter.Forward},
		{Action: counter.Add, Key: "a", Class: tracker.LV, Time: 300, Line: "stop", Direction: counter.Forward},
	} {
		input := inputOf(tracktest.Film(10, 7, passes(tracker.MC, 500, 3)))
		input.Corrections = []counter.Correction{correction}
		result := mustCount(t, stopLineSite(), input)
		if listed(result.Crossings) != "[MC stop forward]" || !result.Warnings.Has("corrections_unmatched") {
			t.Errorf("%+v gave %s, %v", correction, listed(result.Crossings), result.Warnings)
		}
	}
}

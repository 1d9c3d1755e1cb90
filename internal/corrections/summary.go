package corrections

import (
	"slices"
	"sort"

	"cacah/analysis"
	"cacah/counter"
	"cacah/tracker"
)

// Summary tells what a reviewer changed in a count, and how well it agrees with a person's.
type Summary struct {
	Revision    int        `json:"revision"`    // of the book that the count used
	Corrections int        `json:"corrections"` // applied: the sum of the next three
	Reclassed   int        `json:"reclassed"`
	Deleted     int        `json:"deleted"`
	Added       int        `json:"added"`
	Confirmed   int        `json:"confirmed"` // crossings that were looked at and found right
	SpotCheck   *SpotCheck `json:"spot_check,omitempty"`
}

// SpotCheck sets a person's counts beside cacah's.
type SpotCheck struct {
	Periods int        `json:"periods"`
	Seconds float64    `json:"seconds"` // summed over the periods
	Sources []string   `json:"sources"` // the sheets' file names, and "" for tallies from the video
	Classes []Accuracy `json:"classes"` // each class, then all together
	Details []Period   `json:"details"` // by time
}

// Period is one check beside cacah's counts of the same line and time.
type Period struct {
	Check
	Counted counter.Tally `json:"counted"` // as in the tables
	Machine counter.Tally `json:"machine"` // before any correction
}

// Accuracy is the agreement for one class. Its shares are undefined if the person saw no such vehicle.
type Accuracy struct {
	Class   string         `json:"class"` // MC, LV, HV, UM or counter.AllClasses
	Manual  int            `json:"manual"`
	Counted int            `json:"counted"` // as in the tables
	Machine int            `json:"machine"` // before any correction
	Error   analysis.Value `json:"error"`   // (Counted − Manual) / Manual

	// Accuracy is 1 − Σ|counted − manual| / Σ manual over the periods, and at least 0.
	// Unlike in Error, a period with too many does not make up for one with too few.
	Accuracy        analysis.Value `json:"accuracy"`
	MachineAccuracy analysis.Value `json:"machine_accuracy"`
}

// Summarise describes the result that the book's corrections gave. machine is the same count without them;
// only the spot check looks at it.
func (b *Book) Summarise(result, machine *counter.Result) (Summary, analysis.Warnings) {
	s := Summary{Revision: b.Revision, SpotCheck: b.spotCheck(result, machine)}
	confirmed := map[string]bool{}
	astray := 0
	for _, entry := range b.Entries {
		if entry.Action == Confirm {
			confirmed[entry.Key] = !entry.astray
		} else if entry.astray {
			astray++
		}
	}
	for _, c := range result.Crossings {
		switch {
		case c.Corrected == counter.Reclass:
			s.Reclassed++
		case c.Corrected == counter.Add:
			s.Added++
		case confirmed[c.Key]:
			s.Confirmed++
		}
	}
	s.Deleted = len(result.Deleted)
	s.Corrections = s.Reclassed + s.Deleted + s.Added

	var warnings analysis.Warnings
	if astray > 0 {
		warnings.Add("corrections_other_footage", "",
			"{count} corrections belong to recordings that are not in this count; they are kept, and were not applied",
			analysis.Values{"count": astray})
	}
	unusable := len(b.Checks)
	if s.SpotCheck != nil {
		unusable -= s.SpotCheck.Periods
	}
	if unusable > 0 {
		warnings.Add("spot_checks_unusable", "",
			"{count} periods of the spot check lack their line or their video in this count, and were left out",
			analysis.Values{"count": unusable})
	}
	return s, warnings
}

func (b *Book) spotCheck(result, machine *counter.Result) *SpotCheck {
	var spot SpotCheck
	for _, check := range b.Checks {
		if !check.filmed(result.Covered) || !slices.ContainsFunc(result.Site.Lines, named(check.Line)) {
			continue
		}
		spot.Details = append(spot.Details, Period{check, check.tally(result.Crossings), check.tally(machine.Crossings)})
		spot.Seconds += check.Seconds()
		if !slices.Contains(spot.Sources, check.Sheet) {
			spot.Sources = append(spot.Sources, check.Sheet)
		}
	}
	if spot.Periods = len(spot.Details); spot.Periods == 0 {
		return nil
	}
	sort.SliceStable(spot.Details, func(i, j int) bool { return spot.Details[i].Start < spot.Details[j].Start })
	for _, class := range tracker.Classes() {
		spot.Classes = append(spot.Classes, accuracy(class.String(), spot.Details, func(t counter.Tally) int { return t.Of(class) }))
	}
	spot.Classes = append(spot.Classes, accuracy(counter.AllClasses, spot.Details, counter.Tally.Total))
	return &spot
}

// tally counts the crossings that the check is about. They must be in order of time.
func (c Check) tally(crossings []counter.Crossing) counter.Tally {
	n := map[tracker.Class]int{}
	first := sort.Search(len(crossings), func(i int) bool { return crossings[i].Time >= c.Start })
	for _, crossing := range crossings[first:] {
		if crossing.Time >= c.End {
			break
		}
		if crossing.Line == c.Line && crossing.Direction == c.Direction {
			n[crossing.Class]++
		}
	}
	return counter.Tally{MC: n[tracker.MC], LV: n[tracker.LV], HV: n[tracker.HV], UM: n[tracker.UM], Unknown: n[tracker.Unknown]}
}

func accuracy(class string, periods []Period, number func(counter.Tally) int) Accuracy {
	a := Accuracy{Class: class}
	var off, machineOff int
	for _, p := range periods {
		manual, counted, machine := number(p.Vehicles), number(p.Counted), number(p.Machine)
		a.Manual, a.Counted, a.Machine = a.Manual+manual, a.Counted+counted, a.Machine+machine
		off += max(counted-manual, manual-counted)
		machineOff += max(machine-manual, manual-machine)
	}
	if manual := float64(a.Manual); manual > 0 {
		a.Error = analysis.Defined(float64(a.Counted-a.Manual) / manual)
		a.Accuracy = analysis.Defined(max(0, 1-float64(off)/manual))
		a.MachineAccuracy = analysis.Defined(max(0, 1-float64(machineOff)/manual))
	}
	return a
}

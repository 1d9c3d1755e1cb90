package counter

import (
	"math"
	"slices"

	"cacah/analysis"
	"cacah/tracker"
)

// doubts says what the reader must know before relying on the counts.
func (r *Result) doubts() (warnings analysis.Warnings) {
	const manyUnassigned = 0.1

	if partial := len(slices.DeleteFunc(slices.Clone(r.Bins), Bin.Complete)); partial > 0 {
		warnings.Add("bins_incomplete", "",
			"{count} of {bins} bins lack video for part or all of their time; their counts are not scaled up",
			analysis.Values{"count": partial, "bins": len(r.Bins)})
	}
	for _, line := range r.Site.Lines {
		warnings = append(warnings, r.lineDoubts(line.Name)...)
	}
	for _, entry := range r.Entries {
		if entry.UnassignedShare > manyUnassigned {
			warnings.Add("movements_unassigned", entry.Line,
				"{percent}% of the vehicles could not be followed to an exit; "+
					"move the exit lines nearer, and check that every movement is listed",
				analysis.Values{"percent": math.Round(100 * entry.UnassignedShare)})
		}
	}
	return warnings
}

func (r *Result) lineDoubts(line string) (warnings analysis.Warnings) {
	const (
		smallest = 24 // pixels, the longer side of a box
		enough   = 3  // vehicles to judge by
		// In simulations, about as many vehicles are missed as are estimated.
		fewHidden, hiddenShare = 5, 0.02
	)
	var all Tally
	forward, hidden := 0, 0
	sizes := map[tracker.Class][]float64{}
	for _, c := range r.Crossings {
		if c.Line != line {
			continue
		}
		if all.add(c.Class); c.Direction == Forward {
			forward++
		}
		if c.Estimated {
			hidden++
		}
		if c.Track != 0 {
			sizes[c.Class] = append(sizes[c.Class], max(c.Box.Width(), c.Box.Height()))
		}
	}
	if all.Total() == 0 {
		warnings.Add("no_crossings", line, "no vehicle crossed the line; check that it lies across the road", nil)
	}
	if all.Total() > 20*forward && slices.Contains(r.Site.entries(), line) {
		warnings.Add("entry_reversed", line,
			"nearly all vehicles crossed this entry line in reverse; put its towards point inside the junction", nil)
	}
	if share := float64(hidden) / float64(all.Total()); hidden >= fewHidden && share >= hiddenShare {
		warnings.Add("vehicles_hidden", line,
			"{percent}% of the vehicles were hidden at the line and counted by their motion, so others were probably missed; "+
				"raise the camera, or move the line to where vehicles are in plain view",
			analysis.Values{"percent": math.Round(100 * share)})
	}
	if all.Unknown > 0 {
		warnings.Add("class_unknown", line,
			"{count} of {total} vehicles came without a class, and are in none of MC, LV, HV and UM",
			analysis.Values{"count": all.Unknown, "total": all.Total()})
	}
	for _, class := range append(tracker.Classes(), tracker.Unknown) {
		slices.Sort(sizes[class])
		if n := len(sizes[class]); n >= enough && sizes[class][n/2] < smallest {
			warnings.Add("vehicles_small", line,
				"vehicles of class {class} are only about {pixels} px long at the line, and many are missed below {needed} px; "+
					"move the line nearer to the camera, zoom in or record at a higher resolution",
				analysis.Values{"class": class.String(), "pixels": math.Round(sizes[class][n/2]), "needed": smallest})
			break
		}
	}
	return warnings
}

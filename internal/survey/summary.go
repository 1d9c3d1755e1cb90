package survey

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"
	"unicode"

	"cacah/counter"
	"cacah/tracker"
)

var startSourceTexts = map[StartSource]string{
	StartFromSite: "as given", StartFromName: "from the file name", StartFromMetadata: "from the file's metadata",
}

// Summarise writes the survey's main figures and its warnings for reading in a terminal.
func (s *Survey) Summarise(w io.Writer) error {
	var text strings.Builder
	s.summariseFootage(&text)
	s.summariseCounts(&text)
	s.summariseMeasures(&text)
	if len(s.Run.Warnings) > 0 {
		text.WriteString("\nWarnings\n")
	}
	for _, warning := range s.Run.Warnings {
		fmt.Fprintf(&text, "  - %s\n", printable(warning.String()))
	}
	fmt.Fprintf(&text, "\nThe results are in %s\n", s.Folder)
	_, err := io.WriteString(w, text.String())
	return err
}

func (s *Survey) summariseFootage(text *strings.Builder) {
	usable, files := 0.0, "1 file"
	for _, span := range s.Result.Covered {
		usable += span.Seconds()
	}
	if len(s.Run.Inputs) > 1 {
		files = fmt.Sprintf("%d files", len(s.Run.Inputs))
	}
	fmt.Fprintf(text, "Counted %s of usable footage from %s in %.1f s.\n", elapsed(math.Round(usable)), files, s.Run.Timing.Total)
	if !s.Run.Start.IsZero() {
		fmt.Fprintf(text, "It starts at %s (%s).\n", s.Run.Start.Format("2006-01-02 15:04:05 -07:00"), startSourceTexts[s.Run.StartSource])
	}
}

func (s *Survey) summariseCounts(text *strings.Builder) {
	if len(s.Result.Covered) == 0 {
		return
	}
	classes := tracker.Classes()
	totals := map[string]map[counter.Direction]map[tracker.Class]int{}
	for _, line := range s.Result.Site.Lines {
		totals[line.Name] = map[counter.Direction]map[tracker.Class]int{counter.Forward: {}, counter.Reverse: {}}
	}
	for _, c := range s.Result.Crossings {
		totals[c.Line][c.Direction][c.Class]++
		if c.Class == tracker.Unknown {
			classes = append(tracker.Classes(), tracker.Unknown)
		}
	}
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprint(table, "\nLine\tDirection")
	for _, class := range classes {
		_, _ = fmt.Fprintf(table, "\t%7s", class)
	}
	_, _ = fmt.Fprintf(table, "\t%7s\n", "Total")
	for _, line := range s.Result.Site.Lines {
		for _, direction := range []counter.Direction{counter.Forward, counter.Reverse} {
			_, _ = fmt.Fprintf(table, "%s\t%s", printable(line.Name), direction)
			total := 0
			for _, class := range classes {
				total += totals[line.Name][direction][class]
				_, _ = fmt.Fprintf(table, "\t%7d", totals[line.Name][direction][class])
			}
			_, _ = fmt.Fprintf(table, "\t%7d\n", total)
		}
	}
	_ = table.Flush() // into memory
}

func (s *Survey) summariseMeasures(text *strings.Builder) {
	if len(s.Result.Traps)+len(s.Result.Queues) > 0 {
		text.WriteString("\n")
	}
	for _, trap := range s.Result.Traps {
		var all, timed int
		var weight, hours float64 // the vehicles of bins with a speed, and their hours for each kilometre
		for _, speed := range trap.Speeds {
			if speed.Class != counter.AllClasses {
				continue
			}
			all, timed = all+speed.Vehicles, timed+speed.N
			if kmh, defined := speed.SpaceMean.Get(); defined {
				weight, hours = weight+float64(speed.Vehicles), hours+float64(speed.Vehicles)/kmh
			}
		}
		fmt.Fprintf(text, "Trap %s: %d of %d vehicles timed", printable(trap.Name), timed, all)
		if hours > 0 {
			fmt.Fprintf(text, ", space-mean speed %.1f km/h", weight/hours)
		}
		text.WriteString(".\n")
	}
	for _, queue := range s.Result.Queues {
		unit, overall := "whole cycles", queue.Overall
		if queue.Source == counter.SignalNone {
			unit = "bins"
		}
		fmt.Fprintf(text, "Queue %s: %d %s", printable(queue.Name), overall.Cycles, unit)
		if mean, defined := overall.MaxLength.Mean.Get(); defined {
			fmt.Fprintf(text, ", longest queue %.0f m on average and %.0f m at most", mean, overall.MaxLength.Max.Or(mean))
		}
		if flow, defined := overall.Saturation.Mean.Get(); defined {
			fmt.Fprintf(text, ", saturation flow %.0f smp/h", flow)
		}
		text.WriteString(".\n")
	}
}

// printable keeps names from steering the terminal.
func printable(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name)
}

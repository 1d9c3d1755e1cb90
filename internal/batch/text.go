package batch

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// WriteText writes the summary for people.
func (s *Summary) WriteText(w io.Writer) error {
	var text strings.Builder
	if s.Total == (Tally{}) {
		text.WriteString("There was nothing to do.\n")
	} else {
		s.writeCameras(&text)
		s.writeDays(&text)
		s.writeNotes(&text)
	}
	if s.standing != nil && s.standing.Total.Failed > s.Total.Failed {
		fmt.Fprintf(&text, "\nFailures of earlier runs: %d. \"cacah status\" gives the reasons.\n", s.standing.Total.Failed-s.Total.Failed)
	}
	if s.Output != "" {
		fmt.Fprintf(&text, "\nThe results are in %s\n", s.Output)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func (s *Summary) writeCameras(text *strings.Builder) {
	rows := [][]string{{"Camera", "Video", "Recordings", "Days"}}
	for _, c := range s.Cameras {
		rows = append(rows, []string{c.Name, hours(c.Seconds), c.Recordings.String(), c.Days.String()})
	}
	fmt.Fprintf(text, "Jobs: %v.\n", s.Total)
	writeTable(text, rows)
}

// mostDays keeps the status of a long deployment readable. The JSON has them all.
const mostDays = 7

func (s *Summary) writeDays(text *strings.Builder) {
	rows, warnings := [][]string{{"Results", "Day", "Usable video", "Vehicles by line"}}, []string{}
	for i, d := range s.Days {
		if later := i + mostDays; later < len(s.Days) && s.Days[later].Step == d.Step && s.Days[later].Name == d.Name {
			continue
		}
		row := []string{"study " + d.Name, d.Date, "", ""}
		if d.Step == counting {
			var lines []string
			for _, line := range slices.Sorted(maps.Keys(d.Vehicles)) {
				lines = append(lines, fmt.Sprint(line, " ", d.Vehicles[line]))
			}
			row = []string{d.Name, d.Date, hours(d.Seconds), strings.Join(lines, ", ")}
		}
		if d.Partial {
			row[1] += " (partial)"
		}
		rows = append(rows, row)
		for _, warning := range d.Warnings {
			warnings = append(warnings, fmt.Sprintf("%s, %s: %s", d.Name, d.Date, warning))
		}
	}
	writeTable(text, rows)
	if earlier := len(s.Days) - (len(rows) - 1); earlier > 0 {
		fmt.Fprintf(text, "Earlier days, not shown: %d.\n", earlier)
	}
	writeList(text, "Warnings", warnings)
}

func (s *Summary) writeNotes(text *strings.Builder) {
	lists := map[state][]string{}
	for _, n := range s.Notes {
		about := n.Name
		if n.Step == studying {
			about = "study " + about
		}
		if n.Subject != "" {
			about += ", " + n.Subject
		}
		lists[n.State] = append(lists[n.State], about+": "+n.Reason)
	}
	writeList(text, "Running", lists[running])
	writeList(text, "Waiting", lists[waiting])
	writeList(text, "Failed", lists[failed])
}

func (t Tally) String() string {
	var parts []string
	for i, jobs := range []int{t.Done, t.Running, t.Waiting, t.Failed} {
		if jobs > 0 {
			parts = append(parts, fmt.Sprint(jobs, " ", []state{done, running, waiting, failed}[i]))
		}
	}
	if len(parts) == 0 {
		return "none"
	}
	return strings.Join(parts, ", ")
}

// writeTable leaves out a table that has only its heading.
func writeTable(text *strings.Builder, rows [][]string) {
	if len(rows) < 2 {
		return
	}
	text.WriteString("\n")
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i := range row {
			row[i] = printable(row[i])
		}
		_, _ = fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	_ = table.Flush() // into memory
}

func writeList(text *strings.Builder, heading string, items []string) {
	if len(items) > 0 {
		fmt.Fprintf(text, "\n%s\n", heading)
	}
	for _, item := range items {
		fmt.Fprintf(text, "  - %s\n", printable(item))
	}
}

func hours(seconds float64) string {
	return fmt.Sprintf("%d:%02d:%02d", int(seconds)/3600, int(seconds)/60%60, int(seconds)%60)
}

// printable keeps the names of files from steering the terminal.
func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, unicode.IsControl), " ")
}

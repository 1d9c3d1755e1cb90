// Package tables reads the count sheets, queue records and trap times that people keep in CSV and xlsx files,
// and writes CSV that is safe to open in a spreadsheet.
//
// A file becomes a grid of text, the grid's headings give each column a meaning, and each row below them
// becomes records. Every error is a fault.Input that names the file, the row and the cause.
package tables

import (
	"time"

	"cacah/analysis"
	"cacah/internal/spelling"
)

// Source names a table, and supplies what it does not say itself. Only Path is required.
type Source struct {
	Path      string
	Sheet     string             // of a workbook; by default every visible sheet that holds such a table
	Interval  time.Duration      // for rows without an end; by default the step between rows, or 30 s for timed vehicles
	Date      time.Time          // for a table without dates; by default Undated
	DateOrder spelling.DateOrder // for dates such as 03/04/2026
	Zone      *time.Location     // for times without a zone; by default UTC, which keeps the clock as written
}

// Undated is the day given to the times of a table that has no date.
var Undated = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// Count is the traffic of one movement during one interval.
type Count struct {
	Start, End time.Time
	Period     string // as written, if the table names its periods
	Arm        string // the arm, approach or line as written; compare it with SameArm
	Movement   string // LT, ST, RT, UT or LTOR; empty if the table has no movements
	Direction  string // as written; forward or reverse in cacah's own counts
	Vehicles   analysis.Flow
	Coverage   float64 // the share of the interval that was observed; 1 for a manual count
}

// Queue is one row of a queue survey: a cycle, or the mean of a period. What was not recorded is nil or undefined.
type Queue struct {
	Start  time.Time // zero if the row has neither date nor time; midnight if it has only a date
	Period string
	Arm    string

	Leftover *analysis.Flow // still behind the line at the end of the previous green
	Standing *analysis.Flow // at the start of green
	Stopped  *analysis.Flow // that stood at any time in the cycle
	Crossed  *analysis.Flow // over the stop line in the cycle

	NQ1, NQ2, NQ analysis.Value // in smp; NQ is NQ1 + NQ2 if the table gives only those
	LengthM      analysis.Value
	BeyondView   bool
}

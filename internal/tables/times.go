package tables

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"cacah/internal/spelling"
)

const day = 24 * time.Hour

var (
	rangeForm  = regexp.MustCompile(`(?i)^(.*(?:\d|[ap]m))\s*(?:-+|–|—|−|s/d|s\.d\.?|sd|to|sampai)\s*(\d\d?[:.,]?\d\d(?:[:.]\d\d)?(?:\s*[a-z]{2,4})?)$`)
	withOffset = regexp.MustCompile(`\d[Tt]\d|\d \d\d:\d\d:\d\d(\.\d+)?-\d\d:?\d\d$`)
	// A spreadsheet takes 06.30 for a number and drops its zeros; 0630 loses one too.
	asDecimal = regexp.MustCompile(`^(\d\d?)(?:[.,](\d\d?))?$`)
	asDigits  = regexp.MustCompile(`^(\d\d?)(\d\d)$`)
	hasClock  = regexp.MustCompile(`\d[:.,]([1-9]|0\d)|^\d{4}(\s*-|$)`)
	holdsDate = regexp.MustCompile(`\d[T ]\d\d?[:.]\d`)
	dayNumber = regexp.MustCompile(`^[3-5]\d{4}$`) // a spreadsheet's date without its format, 1982 to 2064
	midnight  = regexp.MustCompile(`(?i)[ T]0?0[:.]00([:.]00)?Z?$| 12:00(:00)? AM$`)
)

// splitRange cuts "06.30-06.45" in two. The end is empty for a single time.
func splitRange(text string) (start, end string) {
	if parts := rangeForm.FindStringSubmatch(text); parts != nil && !withOffset.MatchString(text) {
		return parts[1], parts[2]
	}
	return text, ""
}

func readMoment(text string, order spelling.DateOrder) (spelling.Moment, error) {
	for _, form := range []*regexp.Regexp{asDecimal, asDigits} {
		if parts := form.FindStringSubmatch(text); parts != nil {
			if clock, err := spelling.Clock(parts[1] + ":" + (parts[2] + "00")[:2]); err == nil {
				return spelling.Moment{Clock: clock}, nil
			}
		}
	}
	return spelling.ReadMoment(text, order)
}

// isTime reports whether a cell is plainly a time or a range of times. A small whole number is not.
func isTime(cell string) bool {
	const longest = 80
	if len(cell) > longest || !hasClock.MatchString(cell) {
		return false
	}
	start, _ := splitRange(cell)
	return readsAsMoment(start, spelling.DayFirst) || readsAsMoment(start, spelling.MonthFirst)
}

func readsAsMoment(text string, order spelling.DateOrder) bool {
	_, err := readMoment(text, order)
	return err == nil
}

func readDate(text string, order spelling.DateOrder) (time.Time, error) {
	if dayNumber.MatchString(text) {
		days, _ := spelling.Number(text)
		return excelize.ExcelDateToTime(days, false)
	}
	return spelling.Date(midnight.ReplaceAllString(text, ""), order)
}

func readsAsDate(text string, order spelling.DateOrder) bool {
	_, err := readDate(text, order)
	return err == nil
}

// dateOrder is the order that the table's own dates prove, as 27/03/2026 does, or else the empty one.
func dateOrder(blocks []*block) spelling.DateOrder {
	seen := map[string]bool{}
	for _, block := range blocks {
		for _, entry := range block.rows {
			start, _, _ := strings.Cut(*entry.labels.at(startRole), " ")
			for _, text := range []string{*entry.labels.at(dateRole), start} {
				if seen[text] {
					continue
				}
				seen[text] = true
				switch dayFirst, monthFirst := readsAsDate(text, spelling.DayFirst), readsAsDate(text, spelling.MonthFirst); {
				case dayFirst && !monthFirst:
					return spelling.DayFirst
				case monthFirst && !dayFirst:
					return spelling.MonthFirst
				}
			}
		}
	}
	return ""
}

// span is when a row was observed. Its end is zero if the table does not give it, and so is its start.
type span struct {
	start, end time.Time
	ownDate    bool // the row has a date of its own, so that it never runs on into the next day
}

func (r *reader) readSpan(block *block, entry entry) (when span, err error) {
	date := cmp.Or(r.Date, Undated)
	date = time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, time.UTC)
	written := *entry.labels.at(dateRole)
	if written != "" && (block.has(dateRole) || r.Date.IsZero()) {
		if date, err = readDate(written, r.DateOrder); err != nil {
			return when, adviseOrder(err)
		}
	}
	start, end := splitRange(*entry.labels.at(startRole))
	if start == "" {
		if written != "" && !block.has(startRole) {
			when.start = spelling.Moment{Date: date}.In(r.Zone)
		}
		return when, nil
	}
	from, err := readMoment(start, r.DateOrder)
	if err != nil {
		return when, adviseOrder(err)
	}
	when.ownDate = !from.Date.IsZero() || entry.cell(block.column(dateRole)) != "" && !block.datesAreMerged()
	from.Date = cmp.Or(from.Date, date)
	if end = cmp.Or(end, *entry.labels.at(endRole)); end == "" {
		when.start = from.In(r.Zone)
		return when, nil
	}
	to, err := readMoment(end, r.DateOrder)
	if err != nil {
		return when, adviseOrder(err)
	}
	when.start, when.end, err = join(from, to, r.Zone)
	return when, err
}

func (b *block) datesAreMerged() bool {
	return len(b.rows) > 1 && b.rows[1].cell(b.column(dateRole)) == ""
}

var errBackwards = errors.New("the interval does not end after it starts; correct its times")

// join lends each end of an interval what only the other states.
func join(from, to spelling.Moment, zone *time.Location) (start, end time.Time, err error) {
	const longestOverMidnight = 8 * time.Hour
	zone = cmp.Or(from.Zone, to.Zone, zone)
	if to.Date.IsZero() {
		if to.Date = from.Date; to.Clock+day-from.Clock <= longestOverMidnight {
			to.Clock += day
		}
	}
	if start, end = from.In(zone), to.In(zone); !end.After(start) {
		err = errBackwards
	}
	return start, end, err
}

func adviseOrder(err error) error {
	if errors.Is(err, spelling.ErrDateOrder) {
		return fmt.Errorf("%w, or set the table's date_order to dmy or mdy", err)
	}
	return err
}

// calendar carries a series of rows that share one date, or have none, on past midnight.
type calendar struct {
	last time.Time // as it was written
	days int

	starts []time.Time // of every row, counted or blank
}

func (c *calendar) advance(when span) span {
	const longestPause = 2 * time.Hour
	step := when.start.Sub(c.last)
	switch {
	case when.ownDate || when.start.IsZero():
		return when
	case step < 0 && step+day <= longestPause && step+day > 0:
		c.days++
	case when.start.YearDay() != c.last.YearDay():
		c.days = 0
	}
	c.last, when.start = when.start, when.start.AddDate(0, 0, c.days)
	if !when.end.IsZero() {
		when.end = when.end.AddDate(0, 0, c.days)
	}
	return when
}

// clock spells a time for a message.
func clock(t time.Time) string {
	text := strings.TrimSuffix(t.Format(time.DateTime), ":00")
	return strings.TrimPrefix(text, Undated.Format(time.DateOnly+" "))
}

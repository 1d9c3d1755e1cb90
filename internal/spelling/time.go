package spelling

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// DateOrder settles dates such as 03/04/2026. The empty order reads only those that can mean one day.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// ErrDateOrder is wrapped by the error for a date that needs a DateOrder.
var ErrDateOrder = errors.New("may have the day or the month first; write the year first, as in 2026-03-27")

const zonePattern = `z|utc|gmt|wib|wita|wit|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?`

var (
	clockForm  = regexp.MustCompile(`^(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*(am|pm)?$`)
	dateForm   = regexp.MustCompile(`^(?:[a-z']+[,/ ]+)??(\d{1,4}|[a-z]{3,9})[-/. ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})$`)
	momentForm = regexp.MustCompile(`^(?:(.*?\d)(?:t|,?\s+))??(\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?(?:\s*[ap]m)?)\s*(` + zonePattern + `)?$`)
	offsetForm = regexp.MustCompile(`^(?:utc|gmt)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?$`)

	zoneHours = map[string]int{"z": 0, "utc": 0, "gmt": 0, "wib": 7, "wita": 8, "wit": 9}
	months    = map[string]int{
		"jan": 1, "feb": 2, "peb": 2, "mar": 3, "apr": 4, "may": 5, "mei": 5, "jun": 6, "jul": 7, "aug": 8, "agu": 8,
		"agt": 8, "ags": 8, "sep": 9, "oct": 10, "okt": 10, "nov": 11, "nop": 11, "dec": 12, "des": 12,
	}
)

func fold(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }

// digits reads what a pattern has matched as digits; nothing is 0.
func digits(text string) int {
	number, _ := strconv.Atoi(text)
	return number
}

// Clock reads a time of day such as 06:30, 6.30, 06:30:15.5, 6:30 PM or 24:00.
func Clock(text string) (time.Duration, error) {
	if parts := clockForm.FindStringSubmatch(fold(text)); parts != nil {
		hour, minute, half := digits(parts[1]), digits(parts[2]), parts[4]
		seconds, _ := time.ParseDuration("0" + strings.Replace(parts[3], ",", ".", 1) + "s")
		if half == "pm" && hour < 12 {
			hour += 12
		} else if half == "am" && hour == 12 {
			hour = 0
		}
		clock := time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute + seconds
		if minute < 60 && seconds < time.Minute && clock <= 24*time.Hour {
			return clock, nil
		}
	}
	return 0, fmt.Errorf("%q is not a time of day; write one such as 06:30", Clip(text))
}

// Date reads a day such as 2026-03-02, 27/03/2026 or "Senin, 2 Maret 2026", as midnight in UTC.
func Date(text string, order DateOrder) (time.Time, error) {
	invalid := fmt.Errorf("%q is not a date; write one such as 2026-03-27", Clip(text))
	if date, err := time.Parse("20060102", fold(text)); err == nil {
		return date, nil
	}
	parts := dateForm.FindStringSubmatch(fold(text))
	if parts == nil {
		return time.Time{}, invalid
	}
	day, month, year := parts[1], parts[2], parts[3]
	switch {
	case len(day) == 4 && digits(day) > 0:
		day, year = year, day
	case len(month) > 2: // a month by name is never a day
	case len(day) > 2 || order == MonthFirst || order == "" && digits(month) > 12:
		day, month = month, day
	case order == "" && digits(day) <= 12 && digits(day) != digits(month):
		return time.Time{}, fmt.Errorf("%q %w", text, ErrDateOrder)
	}
	if len(month) > 2 {
		month = strconv.Itoa(months[month[:3]])
	}
	layout := "2006 1 2"
	if len(year) == 2 {
		layout = "06 1 2"
	}
	date, err := time.Parse(layout, year+" "+month+" "+day)
	if err != nil {
		return time.Time{}, invalid
	}
	return date, nil
}

// Zone reads WIB, WITA, WIT, UTC, an offset such as +07:00 or a name such as Asia/Jakarta.
func Zone(text string) (*time.Location, error) {
	if hours, known := zoneHours[fold(text)]; known {
		return time.FixedZone("", hours*3600), nil
	}
	if parts := offsetForm.FindStringSubmatch(fold(text)); parts != nil {
		return time.FixedZone("", digits(parts[1]+"1")*(digits(parts[2])*3600+digits(parts[3])*60)), nil
	}
	if zone, err := time.LoadLocation(text); err == nil && strings.Contains(text, "/") {
		return zone, nil
	}
	return nil, fmt.Errorf("%q is not a time zone; write WIB, WITA, WIT or an offset such as +07:00", Clip(text))
}

// Moment is a time as it was written, which may lack its day or its zone.
type Moment struct {
	Date  time.Time // midnight in UTC, or zero
	Clock time.Duration
	Zone  *time.Location // or nil
}

// ReadMoment reads a time of day with an optional date before it and an optional zone after it.
func ReadMoment(text string, order DateOrder) (moment Moment, err error) {
	parts := momentForm.FindStringSubmatch(fold(text))
	if parts == nil {
		return moment, fmt.Errorf("%q is not a time; write one such as 06:30 or 2026-03-27T06:30:00+07:00", Clip(text))
	}
	moment.Clock, err = Clock(parts[2])
	if err == nil && parts[1] != "" {
		moment.Date, err = Date(parts[1], order)
	}
	if err == nil && parts[3] != "" {
		moment.Zone, err = Zone(parts[3])
	}
	return moment, err
}

// In gives the moment as a time, in the fallback zone if it names none.
func (m Moment) In(fallback *time.Location) time.Time {
	if m.Zone != nil {
		fallback = m.Zone
	}
	wall := m.Date.Add(m.Clock)
	return time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), wall.Second(), wall.Nanosecond(), fallback)
}

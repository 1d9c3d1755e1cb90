package corrections

import (
	"math/rand/v2"
	"slices"
	"time"

	"cacah/counter"
	"cacah/internal/fault"
)

// Check is a person's own count of one line during one period.
type Check struct {
	counter.Span
	Line      string            `json:"line"`
	Direction counter.Direction `json:"direction"`
	Vehicles  counter.Tally     `json:"vehicles"`

	Sheet  string    `json:"sheet,omitempty"` // the name of the manual count's file; empty if tallied from the video
	Clock  time.Time `json:"start,omitzero"`  // the sheet's time for Start
	Anchor           // of a tally
}

// overlaps tells whether two checks have vehicles in common.
func (c Check) overlaps(other Check) bool {
	return !c.astray && !other.astray && c.Line == other.Line && c.Direction == other.Direction &&
		c.Start < other.End && other.Start < c.End
}

// filmed tells whether usable video covers the period as well as it must cover a complete bin.
func (c Check) filmed(covered []counter.Span) bool {
	seconds := 0.0
	for _, span := range covered {
		seconds += max(0, min(c.End, span.End)-max(c.Start, span.Start))
	}
	return !c.astray && counter.Bin{Coverage: seconds / c.Seconds()}.Complete()
}

func (c Check) malformed() bool {
	v := c.Vehicles
	return !(c.Seconds() > 0) || min(v.MC, v.LV, v.HV, v.UM) < 0 || v.Unknown != 0
}

// AddCheck stores a check in place of any that it overlaps, so that no vehicle is weighed twice.
func (b *Book) AddCheck(check Check) error {
	if check.malformed() {
		return fault.Input("a spot check needs a period and a number of vehicles for each class")
	}
	if check.Sheet == "" {
		var filmed bool
		if check.Anchor, filmed = b.timeline.anchor(check.Start); !filmed {
			return fault.Input("there is no recording at %.1f s", check.Start)
		}
	}
	b.Checks = append(slices.DeleteFunc(b.Checks, check.overlaps), check)
	b.Revision++
	return nil
}

// RemoveCheck withdraws the check of a line and period.
func (b *Book) RemoveCheck(check Check) {
	b.Checks = slices.DeleteFunc(b.Checks, func(c Check) bool {
		return c.Span == check.Span && c.Line == check.Line && c.Direction == check.Direction
	})
	b.Revision++
}

// Draw picks at random a minute of usable video that nobody has checked at this line. Minutes follow on from the
// start of each covered span. Only a survey without one whole minute gives a shorter period.
func (b *Book) Draw(covered []counter.Span, line string, direction counter.Direction) (Check, bool) {
	length := 0.0
	for _, span := range covered {
		length = max(length, min(span.Seconds(), 60))
	}
	var free []Check
	for _, span := range covered {
		for start := span.Start; length > 0 && start+length <= span.End+1e-6; start += length {
			period := counter.Span{Start: toMillisecond(start), End: toMillisecond(start + length)}
			if check := (Check{Span: period, Line: line, Direction: direction}); !slices.ContainsFunc(b.Checks, check.overlaps) {
				free = append(free, check)
			}
		}
	}
	if len(free) == 0 {
		return Check{}, false
	}
	return free[rand.IntN(len(free))], true
}

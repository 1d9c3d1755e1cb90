package study

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cacah/internal/tables"
)

const (
	hour = time.Hour
	day  = 24 * hour
)

// period is a stretch of time by the clock at the site, with the name of the part of the day that it lies in.
// Its times are labelled UTC, so that a table without a zone lines up with a camera that has one.
type period struct {
	start, end time.Time
	name       string
}

func wallClock(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.Add(time.Duration(offset) * time.Second).UTC()
}

// undated reports whether a time comes from a table without dates, or from a camera without a start.
func undated(t time.Time) bool {
	return t.Before(tables.Undated.Add(7*day)) && !t.Before(tables.Undated)
}

func dateOf(t time.Time) string {
	if t.IsZero() || undated(t) {
		return ""
	}
	return t.Format(time.DateOnly)
}

func (p period) length() time.Duration { return p.end.Sub(p.start) }

func (p period) contains(t time.Time) bool { return !t.Before(p.start) && t.Before(p.end) }

func (p period) span() Span {
	return Span{Date: dateOf(p.start), From: p.start.Format("15:04"), To: p.end.Format("15:04")}
}

func (p period) label() string { return words(p.span().Date, p.span().From) }

func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func clockOf(t time.Time) clock { return clock(t.Sub(t.Truncate(day))) }

// since is how long after the window's start a time of day comes, which may be on the next day.
func (w window) since(c clock) time.Duration { return (time.Duration(c-w.From) + day) % day }

func (w window) length() time.Duration { return cmp.Or(w.since(w.To), day) }

func (w window) holds(c clock) bool { return w.since(c) < w.length() }

// part is one period of one day.
type part struct {
	date, name string
	members    []int // of the stretches that were divided
}

// divide sorts stretches of time, which come in order, into the study's periods. If it has none, they keep the
// names that their table gave them, or else each spell of counting is a period, named by the time of day.
func (s *study) divide(stretches []period) []part {
	var parts []part
	index := map[[2]string]int{}
	add := func(began time.Time, name string, member int) {
		key := [2]string{dateOf(began), name}
		if _, seen := index[key]; !seen {
			index[key], parts = len(parts), append(parts, part{date: key[0], name: name})
		}
		parts[index[key]].members = append(parts[index[key]].members, member)
	}
	var spell period
	for i, p := range stretches {
		if !spell.contains(p.start) {
			spell = spellFrom(stretches[i:])
		}
		if len(s.Periods) == 0 {
			add(spell.start, cmp.Or(p.name, spell.name), i)
		}
		for _, w := range s.Periods {
			if into := w.since(clockOf(p.start)); into+p.length() <= w.length() {
				add(p.start.Add(-into), w.Name, i)
			}
		}
	}
	return parts
}

// spellFrom runs until counting stops for an hour. A spell of more than six hours ends at midnight.
func spellFrom(stretches []period) period {
	const longestPart = 6 * hour
	spell := stretches[0]
	for _, next := range stretches[1:] {
		if next.start.Sub(spell.end) >= hour || spell.length() > day {
			break
		}
		spell.end = next.end
	}
	switch middle := spell.start.Add(spell.length() / 2).Hour(); {
	case spell.length() > longestPart:
		spell.name = "day"
		if midnight := spell.start.Truncate(day).Add(day); midnight.Before(spell.end) {
			spell.end = midnight
		}
	case undated(spell.start) && clockOf(spell.start) == 0:
		spell.name = "survey" // its times are elapsed
	case middle < 4:
		spell.name = "night"
	case middle < 10:
		spell.name = "morning"
	case middle < 15:
		spell.name = "midday"
	case middle < 19:
		spell.name = "afternoon"
	default:
		spell.name = "evening"
	}
	return spell
}

// label names a part among the others: by its date too, if any period recurs on another day.
func (p part) label(among []part) string {
	if len(slices.Compact(slices.Sorted(slices.Values(names(among, func(other part) string { return other.name }))))) < len(among) {
		return words(p.date, p.name)
	}
	return p.name
}

// applies reports whether settings for the occasion hold in a sample.
func (o occasion) applies(at sample) bool {
	return strings.EqualFold(o.Period, at.Period) && (o.Date.IsZero() || o.Date.Format(time.DateOnly) == at.Date)
}

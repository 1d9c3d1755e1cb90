package corrections

import (
	"slices"
	"strings"

	"cacah/calibrate"
	"cacah/counter"
)

// followLines rewrites the entries for the lines as they now are: one may have been renamed, or its arrow flipped.
func (b *Book) followLines(lines []calibrate.Line) {
	changes, gone := map[string]lineChange{}, []calibrate.Line{}
	for _, old := range b.Lines {
		if now, found := successor(old, b.Lines, lines); found {
			changes[old.Name] = lineChange{now.Name, old.Normal().Dot(now.Normal()) < 0}
		} else if !slices.ContainsFunc(lines, named(old.Name)) {
			gone = append(gone, old)
		}
	}
	b.Lines = slices.Concat(lines, gone)
	for i := range b.Entries {
		e := &b.Entries[i]
		if change, found := changes[e.Line]; found {
			// The key of a crossing that the counter found ends with its direction and line.
			stem, keyed := strings.CutSuffix(e.Key, string(e.Direction)+"_"+e.Line)
			if e.Line, e.Direction = change.name, change.direction(e.Direction); keyed {
				e.Key = stem + string(e.Direction) + "_" + e.Line
			}
		}
		if change, found := changes[e.Exit]; found {
			e.Exit = change.name
		}
	}
	for i, c := range b.Checks {
		if change, found := changes[c.Line]; found {
			b.Checks[i].Line, b.Checks[i].Direction = change.name, change.direction(c.Direction)
		}
	}
}

// successor finds what became of a line: another that has taken its very place, or else the one of its name.
func successor(old calibrate.Line, before, now []calibrate.Line) (calibrate.Line, bool) {
	stayed := func(line calibrate.Line) bool {
		return slices.ContainsFunc(before, func(l calibrate.Line) bool { return l.Name == line.Name && samePlace(l, line) })
	}
	namesake := slices.IndexFunc(now, named(old.Name))
	heir := slices.IndexFunc(now, func(line calibrate.Line) bool { return samePlace(old, line) && !stayed(line) })
	switch {
	case namesake >= 0 && (heir < 0 || stayed(now[namesake])):
		return now[namesake], true
	case heir >= 0:
		return now[heir], true
	}
	return calibrate.Line{}, false
}

func samePlace(a, b calibrate.Line) bool {
	return a.From == b.From && a.To == b.To || a.From == b.To && a.To == b.From
}

func named(name string) func(calibrate.Line) bool {
	return func(line calibrate.Line) bool { return line.Name == name }
}

type lineChange struct {
	name    string
	flipped bool
}

func (c lineChange) direction(d counter.Direction) counter.Direction {
	switch {
	case !c.flipped:
		return d
	case d == counter.Forward:
		return counter.Reverse
	default:
		return counter.Forward
	}
}

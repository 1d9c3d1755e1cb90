package tables

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/internal/fault"
	"cacah/internal/spelling"
)

// reader holds one file's tables while they are turned into records.
type reader struct {
	Source
	blocks    []*block
	calendars map[series]*calendar
	warnings  analysis.Warnings
	warned    map[string]int // by code
}

// kind is a kind of table: how to know it by its columns, and how to describe those.
type kind struct {
	fits  func(*layout) bool
	needs string
}

func open(source Source, kind kind) (*reader, error) {
	data, err := spelling.ReadFile(source.Path, maxBytes)
	if err != nil {
		return nil, fault.Input("%s: %w", source.Path, err)
	}
	return parse(source, data, kind)
}

func parse(source Source, data []byte, kind kind) (*reader, error) {
	r := &reader{Source: source, calendars: map[series]*calendar{}, warned: map[string]int{}}
	if err := cmp.Or(
		analysis.OneOf("date_order", cmp.Or(r.DateOrder, spelling.DayFirst), spelling.DayFirst, spelling.MonthFirst),
		analysis.Within("interval in seconds", cmp.Or(r.Interval, time.Second).Seconds(), 1, day.Seconds()),
	); err != nil {
		return nil, r.errorAt("", 0, "%w", err)
	}
	sheets, err := readGrids(data, source.Sheet)
	if err != nil {
		return nil, r.errorAt("", 0, "%w", err)
	}
	for _, sheet := range sheets {
		if len(sheets) > 1 && derivation(sheet.sheet) == totalled {
			continue
		}
		if err := r.split(sheet); err != nil {
			return nil, err
		}
	}
	if err := r.keep(kind); err != nil {
		return nil, err
	}
	r.Zone, r.DateOrder = cmp.Or(r.Zone, time.UTC), cmp.Or(r.DateOrder, dateOrder(r.blocks))
	for _, block := range r.blocks {
		block.habits = block.findHabits()
		if err := r.checkColumns(block); err != nil {
			return nil, err
		}
	}
	return r, r.checkDates()
}

// checkDates refuses a table that dates only some of its rows, which would put the others on another day.
func (r *reader) checkDates() error {
	isDated := func(entry entry) bool {
		return *entry.labels.at(dateRole) != "" || holdsDate.MatchString(*entry.labels.at(startRole))
	}
	if !r.Date.IsZero() || !slices.ContainsFunc(r.blocks, func(block *block) bool { return slices.ContainsFunc(block.rows, isDated) }) {
		return nil
	}
	return r.each(func(row *record) {
		if !isDated(row.entry) && slices.ContainsFunc(row.block.figures, func(index int) bool { return row.cell(index) != "" }) {
			row.fail(-1, errors.New("the row has no date, though others have; give the date here too"))
		}
	})
}

// keep drops the blocks that are empty or of another kind.
func (r *reader) keep(kind kind) error {
	headed := slices.ContainsFunc(r.blocks, func(block *block) bool { return kind.fits(block.layout) })
	r.blocks = slices.DeleteFunc(r.blocks, func(block *block) bool {
		if len(block.rows) > 0 && !kind.fits(block.layout) {
			r.warn("table_skipped", block.sheet, block.header[0].number, "the table that starts here lacks a needed column and is not read", nil)
		}
		return len(block.rows) == 0 || !kind.fits(block.layout)
	})
	switch {
	case !headed:
		return r.errorAt("", 0, "no row of headings was found that names %s; check the headings, "+
			"and that commas, semicolons or tabs separate them", kind.needs)
	case len(r.blocks) == 0:
		return r.noData()
	}
	return nil
}

func (r *reader) noData() error {
	return r.errorAt("", 0, "the table has headings but no figures; fill it in")
}

// checkColumns makes sure that no figure is passed over in silence.
func (r *reader) checkColumns(block *block) error {
	at := block.header[len(block.header)-1].number
	width := slices.MaxFunc(block.header, func(a, b row) int { return a.width - b.width }).width
	for _, entry := range block.rows {
		if block.sheet == "" && len(entry.cells) > width && isNumber(entry.cells[width]) {
			return r.errorAt("", entry.number, "the row has %d cells under %d headings; "+
				"if a comma in a number has split it, write the number without the comma", len(entry.cells), width)
		}
	}
	var missing []string
	if present := block.classes(); len(present) > 0 {
		missing = slices.DeleteFunc([]string{"MC", "LV", "HV", "UM"}, func(class string) bool { return slices.Contains(present, class) })
	}
	for _, index := range block.unknown {
		heading := block.headings[index]
		if block.isOwn() && heading != "unknown" || heading == "" && index == 0 || derivation(heading) != counted ||
			!block.holds(func(cell string) bool { return cell != "0" && isNumber(cell) }, index) {
			continue
		}
		if len(missing) > 0 && missing[0] != "UM" {
			return r.errorAt(block.sheet, at, "%s is not known, and no column counts %s; head the classes MC, LV, HV and UM, "+
				"or SM, KR, KB and KTB", block.name(index), missing[0])
		}
		r.warn("column_ignored", block.sheet, at, "{column} has numbers but no known heading, and is not read",
			analysis.Values{"column": block.name(index)})
	}
	for _, class := range missing {
		r.warn("class_missing", block.sheet, at, "no column counts {class}, which is taken as 0", analysis.Values{"class": class})
	}
	return nil
}

func place(file, sheet string, row int) string {
	if sheet != "" {
		file += fmt.Sprintf(": sheet %q", sheet)
	}
	if row > 0 {
		file += fmt.Sprintf(": row %d", row)
	}
	return file
}

func (r *reader) errorAt(sheet string, row int, format string, args ...any) error {
	return fault.Input("%s: %w", place(r.Path, sheet, row), fmt.Errorf(format, args...))
}

// warn gives the first few warnings of each code, and then one to say that there are more.
func (r *reader) warn(code, sheet string, row int, template string, values analysis.Values) {
	const most = 10
	switch r.warned[code]++; {
	case r.warned[code] <= most:
		r.warnings.Add(code, place(filepath.Base(r.Path), sheet, row), template, values)
	case r.warned[code] == most+1:
		r.warnings.Add("more_table_warnings", filepath.Base(r.Path), "there are more warnings of the kind {code}", analysis.Values{"code": code})
	}
}

// series is what a run of rows counts.
type series struct{ arm, movement, direction string }

func (s series) String() string {
	return cmp.Or(strings.Join(strings.Fields(s.arm+" "+s.movement+" "+s.direction), " "), "the table")
}

func (s series) key() series { return series{armKey(s.arm), s.movement, armKey(s.direction)} }

// each visits every row of data, and stops at the first error.
func (r *reader) each(visit func(*record)) error {
	for _, block := range r.blocks {
		for _, entry := range block.rows {
			record := record{reader: r, block: block, entry: entry}
			if visit(&record); record.err != nil {
				return record.err
			}
		}
	}
	return nil
}

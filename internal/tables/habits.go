package tables

import (
	"slices"
	"strings"

	"cacah/internal/spelling"
)

// habits is how a table writes its numbers, which settles cells that could mean two things.
type habits struct {
	countMark, timeMark, lengthMark mark
	blankIsUnknown                  map[int]bool // by column
}

// mark is the meaning of the point or comma in a number such as 1.250.
type mark int

const (
	undecided       mark = iota
	groupsThousands      // some numbers are plain digits, and none is plainly a decimal
	isDecimal
)

func (b *block) findHabits() habits {
	counts := []int{b.column(countRole)}
	for _, column := range slices.Concat(b.groups...) {
		counts = append(counts, column.index)
	}
	found := habits{
		countMark:      b.markIn(counts...),
		timeMark:       b.markIn(b.column(startSRole), b.column(endSRole), b.column(entryRole), b.column(exitRole)),
		lengthMark:     b.markIn(b.column(lengthRole)),
		blankIsUnknown: map[int]bool{},
	}
	// Even those who write their zeros skip the rare classes, but a blank among the motorcycles is a lost figure.
	// So it is in any table where no other figure of its column comes near zero.
	writesZeros := b.holds(func(cell string) bool { return cell == "0" || isDash(cell) }, counts...)
	for _, column := range slices.Concat(b.groups...) {
		common := (column.class == "MC" || column.class == "LV") && b.holds(isNumber, column.index)
		found.blankIsUnknown[column.index] = common && (writesZeros || !b.holds(isOneDigit, column.index))
	}
	return found
}

func isOneDigit(cell string) bool { return len(cell) == 1 && hasDigit(cell) }

func (b *block) markIn(columns ...int) mark {
	isPlain := func(cell string) bool { return !strings.ContainsAny(cell, ".,") }
	switch {
	case b.holds(func(cell string) bool { return !isPlain(cell) && isNumber(cell) && !spelling.MayBeThousands(cell) }, columns...):
		return isDecimal
	case b.holds(func(cell string) bool { return isPlain(cell) && isNumber(cell) }, columns...):
		return groupsThousands
	default:
		return undecided
	}
}

// holds reports whether any cell in the columns passes the test.
func (b *block) holds(test func(cell string) bool, columns ...int) bool {
	return slices.ContainsFunc(b.rows, func(entry entry) bool {
		return slices.ContainsFunc(columns, func(column int) bool { return test(entry.cell(column)) })
	})
}

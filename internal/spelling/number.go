package spelling

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	decimal   = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?$`)
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// Number reads a decimal number with a point or a comma, and no separators of thousands.
func Number(text string) (float64, error) {
	if whole, err := strconv.Atoi(text); err == nil { // most cells of a long table
		return float64(whole), nil
	}
	plain := strings.Replace(strings.TrimSpace(text), "−", "-", 1)
	number, err := strconv.ParseFloat(strings.Replace(plain, ",", ".", 1), 64)
	if err != nil || !decimal.MatchString(plain) {
		return 0, fmt.Errorf("%q is not a number; write one such as 1250 or 3.5, with no unit or separator of thousands", Clip(text))
	}
	return number, nil
}

// MayBeThousands reports whether the mark in a number such as 1.250 or 1,250 could separate thousands.
func MayBeThousands(text string) bool {
	return len(text) > 4 && thousands.MatchString(strings.TrimSpace(text))
}

// Ambiguous is the error for a number of which MayBeThousands holds, when nothing else settles its meaning.
func Ambiguous(text string) error {
	whole, rest, _ := strings.Cut(strings.Replace(strings.TrimSpace(text), ",", ".", 1), ".")
	return fmt.Errorf("%q can be read in two ways; write %s%s for the large number or %[2]s.%[3]s0 for the small one", text, whole, rest)
}

// Bool reads yes or no, in English or Indonesian.
func Bool(text string) (bool, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "on", "ya", "benar", "1":
		return true, nil
	case "false", "no", "n", "off", "tidak", "salah", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither yes nor no; write true or false", Clip(text))
}

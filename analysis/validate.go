package analysis

import (
	"fmt"
	"slices"
)

// Within refuses a value outside low to high, or one that is not a number. The error starts with the field's name.
func Within(field string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s: %v is out of range; give a value from %s to %s", field, value, exact(low), exact(high))
}

// OneOf refuses a value that is not among the choices. The error starts with the field's name.
func OneOf[T ~string](field string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	if value == "" {
		return fmt.Errorf("%s: missing; give one of %q", field, choices)
	}
	return fmt.Errorf("%s: %q is not known; use one of %q", field, value, choices)
}

// Package fault tells errors that the user can mend from failures of the program or the machine.
package fault

import (
	"errors"
	"fmt"
)

// ErrPartial reports that results were written, but some footage was unreadable.
var ErrPartial = errors.New("some footage was unreadable")

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input formats an error about bad usage or input. Name the file, the place, the cause and the remedy.
func Input(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, came from Input.
func IsInput(err error) bool { return errors.As(err, new(inputError)) }

// ExitStatus is 0 for done, 1 for failed, 2 for bad usage or input and 3 for partial results.
func ExitStatus(err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, ErrPartial):
		return 3
	case IsInput(err):
		return 2
	default:
		return 1
	}
}

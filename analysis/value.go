package analysis

import (
	"encoding/json"
	"math"
	"strconv"
)

// Value is a number that a method may leave undefined, such as the delay when flow exceeds saturation flow.
// The zero Value is undefined, and is null in JSON. The result that holds one gives the reason among its warnings.
type Value struct {
	number  float64
	defined bool
}

// Defined wraps a number. NaN and the infinities become the undefined Value.
func Defined(number float64) Value {
	if math.IsNaN(number) || math.IsInf(number, 0) {
		return Value{}
	}
	return Value{number, true}
}

// Get returns the number and whether it is defined.
func (v Value) Get() (float64, bool) { return v.number, v.defined }

// IsDefined reports whether there is a number.
func (v Value) IsDefined() bool { return v.defined }

// Or returns the number, or fallback if it is undefined.
func (v Value) Or(fallback float64) float64 {
	if v.defined {
		return v.number
	}
	return fallback
}

// String rounds the number for reading.
func (v Value) String() string {
	if !v.defined {
		return "undefined"
	}
	return readable(v.number)
}

// MarshalJSON writes the number or null.
func (v Value) MarshalJSON() ([]byte, error) {
	if !v.defined {
		return []byte("null"), nil
	}
	return json.Marshal(v.number)
}

// UnmarshalJSON reads a number or null.
func (v *Value) UnmarshalJSON(data []byte) error {
	*v = Value{defined: string(data) != "null"}
	return json.Unmarshal(data, &v.number)
}

// readable keeps three decimals below 10 and one from there on.
func readable(number float64) string {
	scale := 1000.0
	if math.Abs(number) >= 10 {
		scale = 10
	}
	return exact(math.Round(number*scale) / scale)
}

func exact(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

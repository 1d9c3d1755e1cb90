package analysis

import (
	"fmt"
	"strings"
)

// Warning is something that the reader of a result must know before relying on it.
type Warning struct {
	Code   string `json:"code"`             // stable, in snake_case; one code always has the same Values
	At     string `json:"at,omitempty"`     // the approach, arm or section; empty for the whole result
	Text   string `json:"text"`             // in English
	Values Values `json:"values,omitempty"` // what Text quotes, so that it can be said in another language
}

// Values holds the numbers and names that a warning quotes.
type Values map[string]any

// Warn makes a warning whose text is template with each {name} replaced from values.
func Warn(code, at, template string, values Values) Warning {
	warning := Warning{Code: code, At: at, Values: values}
	warning.Text = warning.Say(template)
	return warning
}

// Say fills each {name} in template from the warning's values, rounding numbers for reading.
func (w Warning) Say(template string) string {
	var pairs []string
	for name, value := range w.Values {
		if number, ok := value.(float64); ok {
			value = readable(number)
		}
		pairs = append(pairs, "{"+name+"}", fmt.Sprint(value))
	}
	return strings.NewReplacer(pairs...).Replace(template)
}

// String gives the place and the text.
func (w Warning) String() string {
	if w.At == "" {
		return w.Text
	}
	return w.At + ": " + w.Text
}

// Warnings is the list that every result carries.
type Warnings []Warning

// Add appends the warning that Warn makes.
func (w *Warnings) Add(code, at, template string, values Values) {
	*w = append(*w, Warn(code, at, template, values))
}

// Has reports whether any warning has the code.
func (w Warnings) Has(code string) bool {
	for _, warning := range w {
		if warning.Code == code {
			return true
		}
	}
	return false
}

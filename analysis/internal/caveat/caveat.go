// Package caveat words the warnings that several capacity methods give, so that each has one code and one text.
package caveat

import "cacah/analysis"

// Slack absorbs floating-point error where a computed value meets a boundary of the manual.
const Slack = 1e-9

// List gathers the warnings of one result.
type List struct{ analysis.Warnings }

// Range is the span, bounds included, of a variable in the data behind a method.
type Range struct{ low, high float64 }

// Span makes a Range.
func Span(low, high float64) Range { return Range{low, high} }

func (r Range) holds(value float64) bool { return value >= r.low-Slack && value <= r.high+Slack }

// Calibrated warns if a variable leaves the range on which the method was fitted.
func (l *List) Calibrated(at, variable string, value float64, span Range) {
	if !span.holds(value) {
		l.Add("outside_range", at, "{variable} is {value}, outside the range of {low} to {high} on which the method was calibrated.",
			analysis.Values{"variable": variable, "value": value, "low": span.low, "high": span.high})
	}
}

// Clamp returns the nearest value that a table covers, and warns if that is not the value given.
func (l *List) Clamp(variable string, value float64, table Range) float64 {
	used := min(max(value, table.low), table.high)
	if !table.holds(value) {
		l.Add("outside_table", "", "{variable} is {value}, beyond the manual's table; its factors are read at {used}.",
			analysis.Values{"variable": variable, "value": value, "used": used})
	}
	return used
}

// Override returns the user's value, with a warning, or the manual's if the user gave none (zero).
func (l *List) Override(symbol string, given, manual float64) float64 {
	if given == 0 || given == manual {
		return manual
	}
	l.Add("value_overridden", "", "{symbol} is set to {value} in place of the manual's {manual}.",
		analysis.Values{"symbol": symbol, "value": given, "manual": manual})
	return given
}

// Emp returns the manual's equivalents with any that the user fixed in their place.
func (l *List) Emp(given, manual analysis.Emp) analysis.Emp {
	manual.HV = l.Override("emp HV", given.HV, manual.HV)
	manual.MC = l.Override("emp MC", given.MC, manual.MC)
	return manual
}

// Assumed says that an input was left out, and returns the value taken for it.
func (l *List) Assumed(at, variable string, value float64) float64 {
	l.Add("input_assumed", at, "No value was given for {variable}, so {value} is assumed.",
		analysis.Values{"variable": variable, "value": value})
	return value
}

// Fitted says that a quantity comes from a curve that stands in for one of the manual's charts.
func (l *List) Fitted(symbol string) {
	l.Add("chart_approximated", "", "{symbol} comes from a curve that approximates the manual's chart.",
		analysis.Values{"symbol": symbol})
}

// Saturation warns of a degree of saturation above 1, or else above the design limit.
func (l *List) Saturation(at string, saturation, limit float64) {
	switch {
	case saturation > 1:
		l.Add("flow_above_capacity", at, "The flow exceeds the modelled capacity (DS {DS}), so any delay or speed is extrapolated or undefined. "+
			"If this flow was counted, the method understates the capacity of the site.", analysis.Values{"DS": saturation})
	case saturation > limit:
		l.Add("ds_above_limit", at, "DS is {DS}, above the limit of {limit}.",
			analysis.Values{"DS": saturation, "limit": limit})
	}
}

// DelayUndefined says that the delay curve ends below this degree of saturation.
func (l *List) DelayUndefined(at string, saturation, end float64) {
	l.Add("beyond_delay_curve", at, "There is no delay at DS {DS}, since the manual's curve ends at {end}.",
		analysis.Values{"DS": saturation, "end": end})
}

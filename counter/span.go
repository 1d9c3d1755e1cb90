package counter

import (
	"cmp"
	"math"
	"slices"
)

// Span is the half-open time from Start to End, in seconds from the first frame.
type Span struct {
	Start float64 `json:"start_s"`
	End   float64 `json:"end_s"`
}

// Seconds is the span's length.
func (s Span) Seconds() float64 { return s.End - s.Start }

// Contains reports whether the time lies in the span.
func (s Span) Contains(time float64) bool { return s.Start <= time && time < s.End }

// unite sorts spans and joins those that touch.
func unite(spans []Span) []Span {
	united := []Span{}
	for _, s := range slices.SortedFunc(slices.Values(spans), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }) {
		if last := len(united) - 1; last >= 0 && s.Start <= united[last].End {
			united[last].End = max(united[last].End, s.End)
		} else if s.Seconds() > 0 {
			united = append(united, s)
		}
	}
	return united
}

// frameSpans works out the covered spans from the times of the frames. The last frame of a span lasts one step.
type frameSpans struct {
	spans []Span
	last  float64
}

func (f *frameSpans) add(time float64) {
	const longestStep = 10 // seconds; a longer one is missing video
	if step := time - f.last; f.spans == nil || step > longestStep {
		f.spans, f.last = append(f.spans, Span{time, time}), time
	} else if step > 0 {
		f.spans[len(f.spans)-1].End, f.last = time+step, time
	}
}

// footage is the spans with usable video, in order.
type footage []Span

// within returns the parts of a span that were filmed.
func (f footage) within(span Span) []Span {
	var parts []Span
	for _, s := range between(f, span.Start, math.Inf(1), func(s Span) float64 { return s.End }) {
		if s.Start >= span.End {
			break
		}
		if part := (Span{max(s.Start, span.Start), min(s.End, span.End)}); part.Seconds() > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

func (f footage) seconds(span Span) float64 {
	total := 0.0
	for _, part := range f.within(span) {
		total += part.Seconds()
	}
	return total
}

// shows reports whether the span was filmed, but for the moment that may be lost between two files.
func (f footage) shows(span Span) bool {
	const moment = 1.5 // s
	return span.Seconds()-f.seconds(span) <= min(moment, span.Seconds()/2)
}

func (f footage) contains(time float64) bool {
	after := between(f, math.Nextafter(time, math.Inf(1)), math.Inf(1), func(s Span) float64 { return s.End })
	return len(after) > 0 && after[0].Contains(time)
}

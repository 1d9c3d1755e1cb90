package counter

import (
	"cmp"
	"slices"
	"sort"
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

// shareIn is the share of the span that lies in the united spans.
func (s Span) shareIn(united []Span) float64 {
	seconds := 0.0
	first := sort.Search(len(united), func(i int) bool { return united[i].End > s.Start })
	for _, other := range united[first:] {
		if other.Start >= s.End {
			break
		}
		seconds += min(s.End, other.End) - max(s.Start, other.Start)
	}
	return min(seconds/s.Seconds(), 1)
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

// filmed reports whether a time lies in one of the united spans.
func filmed(united []Span, time float64) bool {
	i := sort.Search(len(united), func(i int) bool { return united[i].End > time })
	return i < len(united) && united[i].Contains(time)
}

package study

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"cacah/analysis"
	"cacah/analysis/roundabout"
	"cacah/analysis/scenario"
)

// page is text with aligned columns, for a terminal.
type page struct {
	*tabwriter.Writer
	term func(symbol string) string // in the study's edition
}

// row writes cells that line up with those of the rows around it. A user's names cannot steer the terminal.
func (p page) row(cells ...string) {
	for i, text := range cells {
		cells[i] = strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, text)
	}
	_, _ = fmt.Fprintln(p, strings.Join(cells, "\t")) // Flush reports any error
}

func (p page) line(format string, args ...any) { p.row(fmt.Sprintf(format, args...)) }

func (p page) heading(format string, args ...any) {
	p.row()
	p.line(format, args...)
}

// figure rounds a value, and shows a dash for one that is undefined.
func figure(value analysis.Value, decimals int) string {
	if number, defined := value.Get(); defined {
		return fixed(number, decimals)
	}
	return "-"
}

// fixed gives no sign to what rounds to zero.
func fixed(number float64, decimals int) string {
	text := strconv.FormatFloat(number, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// Summarise writes the findings as text for a terminal.
func (r *Results) Summarise(w io.Writer) error {
	p := page{tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), r.Edition.Term}
	p.line("%s (%s)", r.Title, r.Edition.Title())
	for _, camera := range r.Cameras {
		camera.show(p)
	}
	r.showBase(p)
	r.showScenarios(p)
	r.showRoundabouts(p)
	r.showAdvice(p)
	for _, c := range r.Comparisons {
		c.show(p)
	}
	for _, one := range r.Streams {
		one.show(p)
	}
	r.showWarnings(p)
	return p.Flush()
}

// hours says when a peak was, and whether it is scaled.
func (k Peak) hours() string {
	switch {
	case k.ScaledFromMinutes > 0:
		return fmt.Sprintf("SCALED from %.1f min", k.ScaledFromMinutes)
	case k.From == "":
		return "-"
	default:
		return k.From + "-" + k.To
	}
}

func saturation(o scenario.Outcome) string {
	switch signal := o.Detail.Signalised; {
	case signal != nil && !o.DS.IsDefined():
		return "no cycle*"
	case o.AtLimit:
		return figure(o.DS, 2) + "*"
	default:
		return figure(o.DS, 2)
	}
}

func (r *Results) showBase(p page) {
	base := r.base()
	if len(base) == 0 {
		return
	}
	p.heading("As surveyed (* at or over the limit of %s; LOS by PM 96/2015)", p.term("DS"))
	p.row("  Element", "Peak", "Hour", "Method", p.term("DS"), "Delay s", "Queue m", "Speed km/h", "LOS")
	for _, o := range base {
		p.row("  "+o.Element.Name, o.Element.Peak, r.Peak(o.Element.Name, o.Element.Peak).hours(), string(o.Kind),
			saturation(o), figure(o.Delay, 1), figure(o.QL, 0), figure(o.Speed, 1), cmp.Or(o.LOS, "-"))
	}
	for i, o := range base {
		worse := func(other scenario.Outcome) bool {
			return other.Element.Name == o.Element.Name && other.DS.Or(math.Inf(1)) > o.DS.Or(math.Inf(1))
		}
		asBad := func(other scenario.Outcome) bool { return other.Element.Name == o.Element.Name && other.DS == o.DS }
		if o.Kind == scenario.Signalised && !slices.ContainsFunc(base, worse) && !slices.ContainsFunc(base[:i], asBad) {
			showSignal(p, o, slices.ContainsFunc(r.Warnings, func(w analysis.Warning) bool {
				return w.Code == "timing_measured" && strings.HasPrefix(w.At, o.Element.Name+", ")
			}))
		}
	}
}

// showSignal gives the heart of forms SIG-IV and SIG-V.
func showSignal(p page, o scenario.Outcome, timed bool) {
	forms := o.Detail.Signalised
	mode := string(forms.Mode)
	if timed {
		mode = measured
	}
	p.heading("%s: %s timing, cycle %s s, %s %.2f", placeOf(o), mode, figure(forms.Cycle, 0), p.term("IFR"), forms.IFR)
	p.row(append([]string{"  Arm"}, names([]string{"Q", "S", "g", "C", "DS", "NQ", "QL", "NS", "D", "LOS"}, p.term)...)...)
	for _, a := range forms.Approaches {
		p.row("  "+a.ID, fixed(a.Q, 0), fixed(a.S, 0), figure(a.Green, 0), figure(a.C, 0), figure(a.DS, 2),
			figure(a.NQ, 1), figure(a.QL, 0), figure(a.NS, 2), figure(a.D, 1), cmp.Or(a.LOS, "-"))
	}
}

func (r *Results) showScenarios(p page) {
	across := func(title string, show func(scenario.Outcome) string) {
		p.heading("%s", title)
		p.row(append([]string{"  Element", "Peak"}, names(r.Scenarios, func(v scenario.Variant) string { return v.Name })...)...)
		for i, o := range r.base() {
			p.row(append([]string{"  " + o.Element.Name, o.Element.Peak}, names(r.Scenarios, func(v scenario.Variant) string { return show(v.Outcomes[i]) })...)...)
		}
	}
	if len(r.Scenarios) > 1 {
		across("Scenarios: "+p.term("DS")+", and a junction's delay", func(o scenario.Outcome) string {
			if o.Delay.IsDefined() {
				return saturation(o) + " (" + figure(o.Delay, 0) + " s)"
			}
			return saturation(o)
		})
	}
	if slices.ContainsFunc(r.base(), func(o scenario.Outcome) bool {
		return o.YearsToLimit.IsDefined() || o.Warnings.Has("limit_not_reached")
	}) {
		across("When growth brings "+p.term("DS")+" to its limit", func(o scenario.Outcome) string { return horizon(o.YearsToLimit, o.LimitYear) })
	}
	for _, variant := range r.Scenarios {
		for _, diversion := range variant.Diversions {
			p.heading("%s: %.0f smp/h shared as %s", place(variant.Name, diversion.Peak), diversion.Q,
				strings.Join(names(diversion.Routes, func(route scenario.RouteLoad) string { return fmt.Sprintf("%.0f%% %s", 100*route.Share, route.Name) }), ", "))
		}
		for _, corridor := range variant.Corridors {
			p.heading("%s: common cycle %.0f s, green band %.0f s, offsets %s", place(variant.Name, corridor.Peak), corridor.Cycle, corridor.Band,
				strings.Join(names(corridor.Offsets, func(o scenario.Offset) string { return fmt.Sprintf("%s %.0f s", o.Element, o.Offset) }), ", "))
		}
	}
}

func horizon(years, year analysis.Value) string {
	switch {
	case years == analysis.Defined(0):
		return "already"
	case year.IsDefined():
		return "in " + figure(year, 0)
	case years.IsDefined():
		return "in " + figure(years, 1) + " years"
	default:
		return "-"
	}
}

func (r *Results) showRoundabouts(p page) {
	if len(r.Roundabouts) == 0 {
		return
	}
	p.heading("Roundabouts by three methods: %s", p.term("DS"))
	p.row("  Scenario", "Element", "Peak", "Weaving", "Rotary formula", "Gap acceptance", "Ww for the limit, m")
	for _, variant := range r.Scenarios {
		for _, o := range variant.Outcomes {
			if o.Kind == scenario.Roundabout {
				others := r.besideRoundabout(variant, o)
				widths := names(cmp.Or(others.Sized, new(roundabout.Result)).Sections, func(s roundabout.Section) string { return fixed(s.Ww, 1) })
				p.row("  "+variant.Name, o.Element.Name, o.Element.Peak, saturation(o), fixed(others.Rotary.DS, 2), figure(others.Gaps.X, 2),
					cmp.Or(strings.Join(widths, ", "), "-"))
			}
		}
	}
}

func (r *Results) showAdvice(p page) {
	for i, advice := range r.Advice {
		if i == 0 {
			p.heading("Advice")
		}
		remedy := advice.remedy()
		if remedy == nil {
			p.line("  %s: no timing or widening brings %s under %v.", place(advice.Element, advice.Peak), p.term("DS"), advice.Limit)
			continue
		}
		var widen, lasts string
		for _, w := range remedy.Widenings {
			widen += fmt.Sprintf("widen %s by %.1f m, ", w.Approach, w.Entry)
		}
		if advice.YearsToLimit.IsDefined() {
			lasts = "; at the limit again " + horizon(advice.YearsToLimit, advice.LimitYear)
		}
		greens := names(remedy.Junction.Timing.Green, func(green float64) string { return fixed(green, 0) })
		p.line("  %s: %sgive greens of %s s in a cycle of %s s: %s %s, delay %s s%s.", place(advice.Element, advice.Peak), widen,
			strings.Join(greens, ", "), figure(remedy.Result.Cycle, 0), p.term("DS"), fixed(math.Floor(1000*remedy.Result.DS.Or(0))/1000, 3), figure(remedy.Result.D, 1), lasts)
	}
}

// showWarnings gives the first warning of each kind.
func (r *Results) showWarnings(p page) {
	notes := r.notes()
	alike := map[string]int{}
	for _, n := range notes {
		alike[n.Code]++
	}
	if len(notes) > 0 {
		p.heading("Warnings (warnings.csv has them all)")
	}
	for _, n := range notes {
		switch count := alike[n.Code]; {
		case count == 1:
			p.line("  - %s", n.located())
		case count > 1:
			p.line("  - %s (and %d more)", n.located(), count-1)
		}
		delete(alike, n.Code)
	}
}

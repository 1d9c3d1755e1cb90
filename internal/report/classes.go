package report

import (
	"image/color"
	"math"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/tracker"
)

// classes has the colours of the annotated video.
var classes = []struct {
	name   string
	id     tracker.Class
	colour color.NRGBA
	of     func(analysis.Flow) float64
}{
	{"MC", tracker.MC, figure.Orange, func(f analysis.Flow) float64 { return f.MC }},
	{"LV", tracker.LV, figure.Sky, func(f analysis.Flow) float64 { return f.LV }},
	{"HV", tracker.HV, figure.Purple, func(f analysis.Flow) float64 { return f.HV }},
	{"UM", tracker.UM, figure.Green, func(f analysis.Flow) float64 { return f.UM }},
}

// classLayers has a layer for each class, by its tracker.Class.
func (w writer) classLayers(style figure.Style) []figure.Layer {
	layers := make([]figure.Layer, len(classes)+1)
	layers[tracker.Unknown] = figure.Layer{Name: w.word("unknown"), Style: style, Colour: figure.Grey}
	for _, class := range classes {
		layers[class.id] = figure.Layer{Name: w.term(class.name) + " " + w.meaning(class.name), Style: style, Colour: class.colour}
	}
	return layers
}

// stack adds one column of stacked bars to classLayers.
func stack(layers []figure.Layer, left, right float64, vehicles analysis.Flow, unknown float64) {
	const gap = 0.06
	box := figure.Box{Left: left + gap*(right-left), Right: right - gap*(right-left)}
	pile := func(class tracker.Class, height float64) {
		if box.Bottom, box.Top = box.Top, box.Top+height; height > 0 {
			layers[class].Boxes = append(layers[class].Boxes, box)
		}
	}
	for _, class := range classes {
		pile(class.id, class.of(vehicles))
	}
	pile(tracker.Unknown, unknown)
}

// countChart is the workbook's own chart of a table of counts.
func (w writer) countChart() *document.Chart {
	chart := &document.Chart{Axis: w.Pick("Vehicles", "Kendaraan")}
	for _, class := range classes {
		chart.Series = append(chart.Series, document.Series{Column: w.term(class.name), Colour: class.colour})
	}
	chart.Series = append(chart.Series, document.Series{Column: w.word("unknown"), Colour: figure.Grey})
	return chart
}

// mix gives the shares of the classes in words, leaving out those that were not seen.
func (w writer) mix(vehicles analysis.Flow, unknown float64) string {
	var shares []string
	share := func(part float64, name string) {
		if part > 0 {
			shares = append(shares, w.spell(100*part/(sum(vehicles)+unknown), 1)+"% "+name)
		}
	}
	for _, class := range classes {
		share(class.of(vehicles), w.meaning(class.name))
	}
	share(unknown, w.word("unknown"))
	return w.list(shares)
}

func (w writer) emp(emp analysis.Emp) string {
	var parts []string
	for _, class := range classes {
		if worth := class.of(analysis.Flow(emp)); worth > 0 {
			parts = append(parts, w.term(class.name)+"\u00a0"+w.short(worth))
		}
	}
	return join("; ", parts...)
}

func flowOf(t counter.Tally) analysis.Flow {
	return analysis.Flow{MC: float64(t.MC), LV: float64(t.LV), HV: float64(t.HV), UM: float64(t.UM)}
}

func addTo(t *counter.Tally, other counter.Tally) {
	*t = counter.Tally{MC: t.MC + other.MC, LV: t.LV + other.LV, HV: t.HV + other.HV, UM: t.UM + other.UM, Unknown: t.Unknown + other.Unknown}
}

func sum(f analysis.Flow) float64 { return f.Motorised() + f.UM }

// orNaN lets an undefined value pass through arithmetic and stay undefined, and breaks a plotted line.
func orNaN(v analysis.Value) float64 { return v.Or(math.NaN()) }

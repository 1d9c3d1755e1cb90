package report

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/internal/report/document"
	"cacah/internal/report/figure"
	"cacah/internal/study"
)

func (s chapters) findComparison(c study.Comparison) {
	if len(c.Measures) == 0 || c.Measures[0].N == 0 {
		return
	}
	r := c.Measures[0]
	sentences := []string{s.say("At %s, the %s averaged %s in the field, against %s for the model's %s (n\u00a0=\u00a0%d).",
		"Di %s, %s di lapangan rata-rata %s, berbanding %s untuk %s menurut model (n\u00a0=\u00a0%d).", join(", ", c.Element, c.Arm),
		s.word(string(r.Measure)), s.amount(r.MeanField, 1, r.Measure.Unit()), s.amount(r.MeanModel, 1, r.Measure.Unit()), s.modelled(r.Measure), r.N)}
	if scan := c.Scan; calibrated(scan) {
		sentences = append(sentences, s.say("In %s, a fitted k\u00a0=\u00a0%s in place of %s brings the two closest.",
			"Pada %s, k\u00a0=\u00a0%s hasil kalibrasi, sebagai ganti %s, paling mendekatkan keduanya.", s.baseFlow(), s.n(scan.ByMean, 0), s.n(c.K, 0)))
		if scan.Warnings.Has("too_few_for_k") {
			sentences = append(sentences, s.Pick("The pairs are too few to rely on it.", "Pasangan datanya terlalu sedikit untuk diandalkan."))
		}
	} else if scan != nil && len(scan.Trials) > 0 {
		sentences = append(sentences, s.say("In %s, no k from %d to %d brings the two together, so none is fitted.",
			"Pada %s, tidak ada k dari %d sampai %d yang mempertemukan keduanya, sehingga tidak ada k hasil kalibrasi.", s.baseFlow(), scan.Trials[0].K, scan.Trials[len(scan.Trials)-1].K))
	}
	if k := c.MeasuredK; k != nil && k.K.IsDefined() {
		sentences = append(sentences, s.say("The discharge in %d cycles on video implies k\u00a0=\u00a0%s, where the model uses %s.",
			"Pelepasan antrean pada %d siklus di video menunjukkan k\u00a0=\u00a0%s, sedangkan model memakai %s.", k.Cycles, s.n(k.K, 0), s.n(c.K, 0)))
	}
	s.find(sentences...)
}

// inside reports whether a best k is short of both ends of the scan. One at an end only says where the search stopped.
func inside(scan *compare.Scan, best analysis.Value) bool {
	k, defined := best.Get()
	return defined && float64(scan.Trials[0].K) < k && k < float64(scan.Trials[len(scan.Trials)-1].K)
}

func calibrated(scan *compare.Scan) bool { return scan != nil && inside(scan, scan.ByMean) }

// modelled is the symbol of the model's value that a field measure is set against.
func (w writer) modelled(m compare.Measure) string {
	if symbol, ofMean := strings.CutSuffix(m.Symbol(), "_mean"); ofMean {
		return w.say("mean %s", "%s rata-rata", w.term(symbol))
	}
	return w.term(m.Symbol())
}

func (w writer) baseFlow() string {
	return w.term("So") + "\u00a0=\u00a0k\u00a0×\u00a0" + w.term("We")
}

func (s chapters) comparisons() {
	made := slices.DeleteFunc(slices.Clone(s.Comparisons), func(c study.Comparison) bool { return len(c.Measures) == 0 })
	if len(made) == 0 {
		return
	}
	s.section(s.Pick("Field against model", "Lapangan dan model"))
	for _, c := range made {
		name := join(", ", c.Element, c.Arm)
		s.heading(name)
		s.agreement(name, c)
		for pair := range slices.Chunk(slices.DeleteFunc(s.results(c), func(r labelled) bool { return r.MeanField.Or(0) == 0 && r.MeanModel.Or(0) == 0 }), 2) {
			file := "field-model " + name + " " + string(pair[0].Measure)
			if pair[0].fitted {
				file += " fitted"
			}
			s.scatter(file, s.say("Field against model at %s: %s.", "Lapangan terhadap model di %s: %s.",
				name, join("; ", each(pair, func(r labelled) string { return r.label })...)), pair...)
		}
		s.calibration(name, c)
		s.pairs(name, c)
	}
}

// labelled is a comparison at the study's k or at the fitted one.
type labelled struct {
	compare.Result
	label  string
	fitted bool
}

func (s chapters) results(c study.Comparison) []labelled {
	all := each(c.Measures, func(r compare.Result) labelled { return labelled{r, s.word(string(r.Measure)), false} })
	if scan := c.Scan; calibrated(scan) && scan.Fitted != nil {
		label := s.word(string(scan.Measure)) + ", k\u00a0=\u00a0" + s.n(scan.ByMean, 0)
		if all = append(all, labelled{*scan.Fitted, label, true}); scan.HeldOut != nil {
			all = append(all, labelled{*scan.HeldOut, label + s.Pick(", periods set aside", ", periode uji"), true})
		}
	}
	return all
}

func (s chapters) agreement(name string, c study.Comparison) {
	measure := s.Pick("Measure", "Ukuran")
	errors := &table{Title: s.say("Agreement at %s", "Kesesuaian di %s", name), Sheet: s.Pick("Field against model", "Lapangan dan model"), Facts: slices.Concat(
		text(s.Pick("Field data", "Data lapangan"), c.Source), text(s.Pick("One pair for each", "Satu pasangan tiap"), s.word(c.Per)),
		text(s.Pick("Signal timing", "Waktu sinyal"), s.word(c.Timing)).If(c.Timing != ""), s.number("k", "", 0, c.K).If(c.K > 0))}
	curves := &table{Title: s.say("Regression of field (y) on model (x) at %s", "Regresi lapangan (y) terhadap model (x) di %s", name), Sheet: s.Pick("Regression", "Regresi"), Keys: 1,
		Notes: []string{"y = a + b x + c x²."}}
	for _, r := range s.results(c) {
		var test cells
		if chi := r.ChiSquare; chi != nil {
			test = slices.Concat(s.symbol("χ²", chi.X2), s.symbol("χ² 5%", chi.Critical), s.yesNo(s.Pick("Differ", "Berbeda"), chi.Differs))
		}
		errors.Add(plain, text(measure, r.label), text(s.Pick("Against", "Terhadap"), s.axis(s.modelled(r.Measure), r.Measure.Unit()).Label), s.symbol("n", r.N),
			document.Under(s.Pick("Mean", "Rata-rata"), s.number(s.Pick("Field", "Lapangan"), "", 2, r.MeanField), s.number("Model", "", 2, r.MeanModel).Marked(document.Fitted.If(r.fitted))),
			s.symbol("Bias", r.Bias), s.symbol("RMSE", r.RMSE), s.symbol("MAPE", r.MAPE), test)
		for i, fit := range []*compare.Fit{r.Linear, r.Quadratic} {
			if fit != nil {
				curves.Add(plain, text(measure, r.label), text(s.Pick("Form", "Bentuk"), s.word([]string{"linear", "quadratic"}[i])), s.number("a", "", 3, fit.A), s.number("b", "", 4, fit.B),
					s.number("c", "", 5, fit.C).If(i > 0), s.symbol("r", fit.R), s.symbol("r²", fit.R2), text(s.Pick("Strength", "Keeratan"), s.word(fit.Strength)),
					document.Under(s.Pick("Holds for x", "Berlaku untuk x"), s.number(s.Pick("from", "dari"), "", 1, fit.From), s.number(s.Pick("to", "sampai"), "", 1, fit.To)))
			}
		}
	}
	s.table(errors)
	s.table(curves)
}

func (s chapters) scatter(file, caption string, results ...labelled) {
	const mostPoints = 600
	s.chart(file, caption, each(results, func(r labelled) figure.Chart {
		points := figure.Layer{Name: s.Pick("a pair", "pasangan data"), Style: figure.Dots, Colour: figure.Blue}
		for _, pair := range thin(r.Pairs, mostPoints) {
			if pair.Model.IsDefined() {
				points.Points = append(points.Points, figure.Point{X: orNaN(pair.Model), Y: orNaN(pair.Field)})
			}
		}
		_, right, _, top := points.DataRange()
		end := max(right, top, 0) * 1.05
		layers := []figure.Layer{{Name: "1:1", Style: figure.Dashed, Colour: figure.Grey, Points: []figure.Point{{}, {X: end, Y: end}}}}
		if fit := r.Linear; fit != nil {
			layers = append(layers, figure.Layer{Name: s.Pick("regression", "regresi"), Colour: figure.Red,
				Points: []figure.Point{{X: fit.From, Y: fit.At(fit.From)}, {X: fit.To, Y: fit.At(fit.To)}}})
		}
		model := "Model, " + s.modelled(r.Measure)
		if r.fitted {
			model += s.Pick(" at the fitted k", " pada k hasil kalibrasi")
		}
		return figure.Chart{Square: true, Layers: append(layers, points), Y: s.axis(s.Pick("Field, ", "Lapangan, ")+s.word(string(r.Measure)), r.Measure.Unit()), X: s.axis(model, r.Measure.Unit())}
	})...)
}

func (s chapters) calibration(name string, c study.Comparison) {
	t := &table{Title: s.say("The constant k in %s at %s", "Konstanta k pada %s di %s", s.baseFlow(), name), Sheet: s.Pick("Calibration", "Kalibrasi")}
	add := func(how string, k analysis.Value, mark document.Mark, more ...cells) {
		t.Add(plain, text(s.Pick("Found", "Diperoleh"), how), s.number("k", "", 0, k).Marked(mark), slices.Concat(more...))
	}
	if scan := c.Scan; scan != nil && len(scan.Trials) > 0 {
		best := func(how string, k analysis.Value) {
			if k.IsDefined() && !inside(scan, k) {
				how, k = how+s.say(": none, as the search ended at %s", ": tidak ada, karena penelusuran berakhir pada %s", s.n(k, 0)), analysis.Value{}
			}
			add(how, k, document.Fitted)
		}
		best(s.Pick("where the means are closest", "saat rata-rata paling dekat"), scan.ByMean)
		best(s.Pick("by the least chi-square", "dari khi-kuadrat terkecil"), scan.ByChi2)
		best(s.Pick("by the least RMSE", "dari RMSE terkecil"), scan.ByRMSE)
		s.scan(name, c)
	}
	if k := c.MeasuredK; k != nil {
		add(s.say("from %s of green, measured in %d cycles", "dari %s hijau, terukur pada %d siklus", s.amount(k.SaturationFlow, 0, "smp/h"), k.Cycles), k.K, 0,
			s.number(s.Pick("95% from", "95% dari"), "", 0, k.Low), s.number(s.Pick("to", "sampai"), "", 0, k.High))
	}
	s.table(t)
}

func (s chapters) scan(name string, c study.Comparison) {
	const headroom = 3 // the model soars at a low k, which would flatten the part that matters
	scan, unit := c.Scan, c.Scan.Measure.Unit()
	trials := &table{Title: s.say("The k scan at %s", "Penelusuran k di %s", name), Sheet: s.Pick("k scan ", "Penelusuran k ") + name, WorkbookOnly: true}
	mean := figure.Layer{Name: s.Pick("model's mean", "rata-rata model"), Colour: figure.Blue}
	rmse := figure.Layer{Name: "RMSE", Colour: figure.Red}
	for i, trial := range scan.Trials {
		trials.Add(plain, s.number("k", "", 0, trial.K), s.number(capital(mean.Name), unit, 2, trial.MeanModel), s.number("RMSE", unit, 2, trial.RMSE), s.symbol("χ²", trial.X2))
		if i > 0 && slices.ContainsFunc(scan.Skipped, func(k int) bool { return scan.Trials[i-1].K < k && k < trial.K }) {
			mean.Points, rmse.Points = append(mean.Points, figure.Break), append(rmse.Points, figure.Break)
		}
		mean.Points = append(mean.Points, figure.Point{X: float64(trial.K), Y: trial.MeanModel})
		rmse.Points = append(rmse.Points, figure.Point{X: float64(trial.K), Y: trial.RMSE})
	}
	s.table(trials)
	left, right, least, most := mean.DataRange()
	field, y := scan.MeanField.Or(0), s.axis(capital(s.word(string(scan.Measure))), unit)
	y.To = 1.1 * max(field, min(most, headroom*max(field, least)))
	upright := func(label string, k float64, colour color.NRGBA) figure.Layer {
		if math.IsNaN(k) {
			return figure.Layer{}
		}
		return figure.Layer{Name: label + ", " + s.n(k, 0), Style: figure.Thin, Colour: colour, Points: []figure.Point{{X: k}, {X: k, Y: y.To}}}
	}
	layers := []figure.Layer{mean, rmse,
		{Name: s.Pick("field's mean", "rata-rata lapangan"), Style: figure.Dashed, Colour: figure.Ink, Points: []figure.Point{{X: left, Y: field}, {X: right, Y: field}}},
		upright(s.Pick("k in use", "k yang dipakai"), c.K, figure.Grey)}
	if calibrated(scan) {
		layers = append(layers, upright(s.Pick("fitted k", "k hasil kalibrasi"), orNaN(scan.ByMean), figure.Green))
	}
	if c.MeasuredK != nil {
		layers = append(layers, upright(s.Pick("measured k", "k terukur"), orNaN(c.MeasuredK.K), figure.Purple))
	}
	s.chart("k-scan "+name, s.say("The model at each k, at %s.", "Hasil model pada tiap k di %s.", name),
		figure.Chart{X: figure.Axis{Label: s.Pick("k in ", "k pada ") + s.baseFlow(), From: left, To: right}, Y: y, Layers: layers})
}

func (s chapters) pairs(name string, c study.Comparison) {
	const mostOnPage = 30
	for i, r := range s.results(c) {
		t := &table{Title: s.say("The pairs at %s: %s", "Pasangan data di %s: %s", name, r.label), Sheet: s.Pick("Pairs ", "Pasangan ") + name, WorkbookOnly: i > 0 || len(r.Pairs) > mostOnPage}
		for _, pair := range r.Pairs {
			unit := r.Measure.Unit()
			t.Add(plain, text(s.Pick("Period", "Periode"), s.place(pair.Label)), s.number(s.Pick("Field", "Lapangan"), unit, 2, pair.Field),
				s.number("Model", unit, 2, pair.Model).Marked(document.Fitted.If(r.fitted)), s.number(s.Pick("Model less field", "Model dikurangi lapangan"), unit, 2, orNaN(pair.Model)-orNaN(pair.Field)))
		}
		s.table(t)
	}
}

package web

import (
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/lang"
	"cacah/internal/report"
)

// draftName stands for the file in the errors about a draft.
const draftName = "site"

// draft reads the site that a page sends, as strictly as a file. After an error it is still returned as far as it goes.
func (m *marking) draft(r *http.Request) (site config.Site, fitted counter.Site, err error) {
	content, err := readBody(r)
	if err != nil {
		return site, fitted, err
	}
	if site, err = config.ParseSite(draftName, content); err != nil {
		_ = json.Unmarshal(content, &site)
		return site, fitted, err
	}
	fitted, err = site.Counter(0, 0)
	return site, fitted, err
}

// check tells what is wrong or doubtful in a draft, and what its ground points make of the picture.
func (m *marking) check(r *http.Request) (any, error) {
	site, fitted, err := m.draft(r)
	reply := object{}
	if err != nil {
		reply["problem"] = explain(err, m.language)
	} else {
		// A count of no frames works out the turns and the traps' lengths on the ground.
		result, err := counter.Count(fitted, counter.Input{Frames: func(func(counter.Frame, error) bool) {}})
		if err != nil {
			return nil, err
		}
		// The page shows guessed turns in their own step.
		warnings, _ := fitted.Check()
		warnings = slices.DeleteFunc(warnings, func(w analysis.Warning) bool { return w.Code == "turn_inferred" })
		reply["warnings"], reply["movements"], reply["traps"] = remarks(warnings, m.language), result.Site.Movements, result.Traps
	}
	// The grid helps most while other marks are still wrong.
	if bare, err := (config.Site{Frame: site.Frame, Lines: site.Lines, Ground: site.Ground}).Counter(0, 0); err == nil && bare.Ground != nil {
		var marks []calibrate.Point
		var widths []analysis.Value
		for _, line := range bare.Lines {
			var width analysis.Value
			if metres, ok := bare.Ground.Distance(line.From, line.To); ok {
				width = analysis.Defined(metres)
			}
			marks, widths = append(marks, line.From, line.To), append(widths, width)
		}
		for _, queue := range site.Queues {
			for _, corner := range queue.Zone {
				marks = append(marks, calibrate.Point{X: corner[0], Y: corner[1]})
			}
		}
		reply["grid"], reply["widths_m"] = metreGrid(bare.Ground, marks, bare.Picture), widths
	}
	return reply, nil
}

// remark is a problem or a warning in the user's language.
type remark struct {
	At   string `json:"at"` // a key of the site file, or a mark's name
	Text string `json:"text"`
}

var keyedError = regexp.MustCompile(`(?s)^` + draftName + `(?::\d+)?: (?:([a-z_][\w.\[\]]*): )?(.*)`)

// advice rewords the mistakes that can be made with the mouse, for someone who sees the page and not the file.
// Each is known by a phrase of its error.
var advice = [][3]string{
	{"are the same point", "The line has no length. Drag one end away.", "Garis tidak punya panjang. Tarik salah satu ujungnya."},
	{"lies outside the picture", "It lies outside the picture. Drag it back in.", "Letaknya di luar gambar. Tarik kembali ke dalam."},
	{"do not enclose a stretch", "Its two lines must be different ones that do not cross, one at each end of the stretch.",
		"Kedua garisnya harus berbeda dan tidak bersilangan, satu di tiap ujung ruas."},
	{"reaches the horizon", "By the ground points it reaches the horizon. Shorten it, or check the points.",
		"Menurut titik acuan, ujungnya mencapai cakrawala. Perpendek, atau periksa titik acuannya."},
	{"lies past the stop line", "The zone lies past its stop line. Draw it where vehicles wait, or flip the line's arrow.",
		"Zona berada setelah garis henti. Gambarlah di tempat kendaraan menunggu, atau balik panah garisnya."},
	{"sides of the zone cross", "Two sides of the zone cross. Drag its corners apart.", "Dua sisi zona bersilangan. Tarik sudut-sudutnya."},
	{"corners of the zone lie on one line", "The zone has no area. Spread its corners.", "Zona tidak punya luas. Lebarkan sudut-sudutnya."},
	{"cannot fix the ground", "Four or more points are needed.", "Diperlukan empat titik atau lebih."},
	{"repeat or lie on one line", "The points repeat or lie on one line. They must enclose a part of the road.",
		"Titik-titiknya berulang atau segaris. Titik harus mengelilingi sebagian jalan."},
	{"no camera sees the points", "The points are out of order. Check that each has its own metres.",
		"Urutan titiknya salah. Periksa bahwa tiap titik mendapat ukuran meternya sendiri."},
	{"is listed twice", "This movement is listed twice. Remove one.", "Pergerakan ini tercantum dua kali. Hapus salah satu."},
}

func explain(err error, language lang.Language) remark {
	problem := remark{Text: err.Error()}
	if parts := keyedError.FindStringSubmatch(problem.Text); parts != nil {
		problem = remark{parts[1], parts[2]}
	}
	for _, known := range advice {
		if strings.Contains(problem.Text, known[0]) {
			return remark{problem.At, language.Pick(known[1], known[2])}
		}
	}
	return problem
}

func remarks(warnings analysis.Warnings, language lang.Language) []remark {
	all := []remark{}
	for _, warning := range warnings {
		all = append(all, remark{warning.At, report.Sentence(warning, language)})
	}
	return all
}

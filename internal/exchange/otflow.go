package exchange

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/internal/config"
	"cacah/internal/fault"
)

const (
	towardsPx = 20 // how far from a line its towards point is put
	bentPx    = 5  // how far a section may stray from straight without a warning
)

type otSection struct {
	ID          string            `json:"id"`
	Name        string            `json:"name"`
	Type        string            `json:"type"`
	Coordinates []calibrate.Point `json:"coordinates"`
}

type otFlow struct {
	Start string `json:"start"` // a section's ID
	End   string `json:"end"`
}

// ReadOTFlow turns OTAnalytics' line sections into lines, and its flows into movements. Sections have no direction,
// so forward is towards the middle of them all, which at a junction is into it.
func ReadOTFlow(path string) (config.Site, analysis.Warnings, error) {
	sections, flows, err := decodeOTFlow(path)
	if err != nil {
		return config.Site{}, nil, fault.Input("%s: %w; give an .otflow file as OTAnalytics saves it", path, err)
	}
	var warnings analysis.Warnings
	var lines []calibrate.Line
	names := map[string]string{}
	for _, section := range sections {
		name, points := section.Name, section.Coordinates
		if name == "" {
			name = section.ID
		}
		if section.Type != "line" || len(points) < 2 || points[0].Distance(points[len(points)-1]) < 1 {
			warnings.Add("section_not_a_line", name, "the section is not a line, and was left out with its flows", nil)
			continue
		}
		if slices.ContainsFunc(lines, func(line calibrate.Line) bool { return line.Name == name }) {
			return config.Site{}, nil, fault.Input("%s: two sections are named %q; rename one in OTAnalytics", path, name)
		}
		line := calibrate.Line{Name: name, From: points[0], To: points[len(points)-1]}
		if slices.ContainsFunc(points, func(p calibrate.Point) bool { return math.Abs(line.Offset(p)) > bentPx }) {
			warnings.Add("section_bent", name, "the section bends, and became the straight line between its ends", nil)
		}
		lines, names[section.ID] = append(lines, line), name
	}
	if len(lines) == 0 {
		return config.Site{}, nil, fault.Input("%s: there is no line section; draw one in OTAnalytics, or use \"cacah mark\"", path)
	}
	site := config.Site{Lines: facingInwards(lines)}
	for _, flow := range flows {
		movement := config.Movement{Entry: names[flow.Start], Exit: names[flow.End]}
		if movement.Entry != "" && movement.Exit != "" && !slices.Contains(site.Movements, movement) {
			site.Movements = append(site.Movements, movement)
		}
	}
	return site, warnings, nil
}

func decodeOTFlow(path string) (sections []otSection, flows []otFlow, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, errors.Unwrap(err)
	}
	defer file.Close()
	stream := newJSONStream(unpacked(file))
	err = stream.object(map[string]func() error{
		"sections": func() error { return stream.value(&sections) },
		"flows":    func() error { return stream.value(&flows) },
	})
	for _, section := range sections {
		if slices.ContainsFunc(section.Coordinates, func(p calibrate.Point) bool { return p.Length() > maxMOTPixel }) {
			return nil, nil, fmt.Errorf("the section %q is not in pixels of a picture", section.Name)
		}
	}
	return sections, flows, err
}

func facingInwards(lines []calibrate.Line) []config.Line {
	var middle calibrate.Point
	for i, line := range lines {
		middle = middle.Lerp(line.At(0.5), 1/float64(i+1))
	}
	facing := make([]config.Line, len(lines))
	for i, line := range lines {
		centre := line.At(0.5)
		if line.Towards = middle; line.Offset(middle) < 1 { // a lone line: forward is down the picture
			line.Towards = calibrate.Point{X: centre.X + 1e-6, Y: centre.Y + 1}
		}
		normal := line.Normal()
		facing[i] = config.Line{
			Name: line.Name, From: config.Point{line.From.X, line.From.Y}, To: config.Point{line.To.X, line.To.Y},
			Towards: config.Point{math.Round(centre.X + towardsPx*normal.X), math.Round(centre.Y + towardsPx*normal.Y)},
		}
	}
	return facing
}

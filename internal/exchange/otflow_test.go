package exchange

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"cacah/internal/config"
	"cacah/internal/fault"
)

func TestSectionsBecomeLinesThatFaceInwards(t *testing.T) {
	site, warnings, err := ReadOTFlow(fileWith(t, "a.otflow", `{"sections": [
		{"id": "1", "name": "Utara", "type": "line", "coordinates": [{"x": 100, "y": 100}, {"x": 300, "y": 100}]},
		{"id": "2", "name": "=1+1", "type": "line", "coordinates": [{"x": 100, "y": 400}, {"x": 200, "y": 430}, {"x": 300, "y": 400}]},
		{"id": "3", "name": "yard", "type": "area", "coordinates": [{"x": 0, "y": 0}, {"x": 9, "y": 0}, {"x": 9, "y": 9}]}],
		"flows": [{"start": "1", "end": "2", "distance": null}, {"start": "1", "end": "3"}]}`))
	if err != nil {
		t.Fatal(err)
	}
	want := config.Site{
		Lines: []config.Line{
			{Name: "Utara", From: config.Point{100, 100}, To: config.Point{300, 100}, Towards: config.Point{200, 120}},
			{Name: "=1+1", From: config.Point{100, 400}, To: config.Point{300, 400}, Towards: config.Point{200, 380}},
		},
		Movements: []config.Movement{{Entry: "Utara", Exit: "=1+1"}},
	}
	if !reflect.DeepEqual(site, want) || !warnings.Has("section_bent") || !warnings.Has("section_not_a_line") {
		t.Errorf("got %+v with %v", site, warnings)
	}
}

func TestALoneSectionGetsAForwardSide(t *testing.T) {
	for to, want := range map[string]config.Point{`"x": 200, "y": 100`: {150, 120}, `"x": 100, "y": 200`: {120, 150}} {
		site, _, err := ReadOTFlow(fileWith(t, "a.otflow",
			`{"sections": [{"id": "1", "type": "line", "coordinates": [{"x": 100, "y": 100}, {`+to+`}]}]}`))
		if err != nil || site.Lines[0].Towards != want {
			t.Errorf("to %s: got %+v, %v; want towards %v", to, site.Lines, err, want)
		}
	}
}

func TestBadOTFlowIsExplained(t *testing.T) {
	const line = `{"name": "a", "type": "line", "coordinates": [{"x": 0, "y": 0}, {"x": 9, "y": 0}]}`
	for want, content := range map[string]string{
		"no line section":        `{"sections": []}`,
		"two sections are named": `{"sections": [` + line + "," + line + `]}`,
		"not JSON":               "lines: []",
	} {
		if _, _, err := ReadOTFlow(fileWith(t, "a.otflow", content)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

func TestOTAnalyticsOwnSectionsMakeAValidSite(t *testing.T) {
	site, warnings, err := ReadOTFlow(otcJunction(t, "Testvideo.otflow"))
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	path := filepath.Join(t.TempDir(), "site.yaml")
	if err := config.SaveSite(path, site); err != nil {
		t.Fatal(err)
	}
	if saved, err := config.LoadSite(path); err != nil || len(saved.Lines) != 4 || !reflect.DeepEqual(saved.Lines, site.Lines) {
		t.Errorf("got %+v, %v; want the four lines %+v", saved.Lines, err, site.Lines)
	}
}

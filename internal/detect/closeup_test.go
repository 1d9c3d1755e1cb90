package detect

import (
	"image"
	"testing"

	"cacah/tracker"
)

// A camera that faces a long queue: motorcycles shrink from 90 pixels at the stop line to 10 at the zone's end.
var (
	deepPicture = image.Pt(1920, 1080)
	deepSizes   = perspective{atTop: -10, perRow: 1.0 / 9, least: 5}
	deepMarks   = Marks{
		Lines: [][2]image.Point{{{400, 900}, {1500, 900}}},
		Zones: [][]image.Point{{{400, 900}, {1500, 900}, {1020, 180}, {900, 180}}},
	}
)

func TestADeepSceneGetsACloseUpOfItsFarEnd(t *testing.T) {
	view := (&Model{}).planFor(deepPicture, deepMarks, deepSizes)
	near, far := deepSizes.at(900)*view.Scale(), deepSizes.at(180)*view.CloseUp.view(deepPicture).Scale()
	if !(near >= 25 && far >= 10 && view.pixels() < mostPixels) {
		t.Errorf("%+v shows motorcycles at %.0f and %.0f pixels, and costs %d", view, near, far, view.pixels())
	}
	if view.Covers(Marks{Lines: [][2]image.Point{{{150, 250}, {300, 250}}}}) {
		t.Error("the view claims a distant line outside its close-up")
	}
}

func TestAVehicleThatDrivesAcrossTheSeamIsAlwaysFoundOnce(t *testing.T) {
	view := (&Model{}).planFor(deepPicture, deepMarks, deepSizes)
	closeUp := view.CloseUp.view(deepPicture)
	for _, disagreement := range []float64{-0.08, 0.08} {
		for bottom := 180.0; bottom < 900; bottom++ {
			side := deepSizes.at(int(bottom))
			whole := seen(tracker.MC, 0.6, 940, bottom-side, side, side)
			var distant []tracker.Detection
			if part := seen(tracker.MC, 0.9, 940, bottom-side*(1+disagreement), side, side); closeUp.clip(part.Box).Height() > 0 {
				part.Box = closeUp.clip(part.Box)
				distant = append(distant, part)
			}
			found := view.join([]tracker.Detection{whole}, distant)
			if len(found) != 1 || found[0].Box.IoU(whole.Box) < 0.8 || bottom < 300 && found[0].Score != 0.9 {
				t.Fatalf("at row %v: %v", bottom, found)
			}
		}
	}
}

package detect

import (
	"image"
	"math"
	"testing"

	"pgregory.net/rapid"

	"cacah/tracker"
)

func TestPerspectiveIgnoresAFewWrongClasses(t *testing.T) {
	var vehicles []tracker.Detection
	for i := range 40 {
		bottom := 200 + 12*float64(i)
		side, class := 0.1*(bottom-100), tracker.MC
		if i%7 == 0 {
			class = tracker.HV
		}
		vehicles = append(vehicles, seen(class, 0.9, 300, bottom-side, side, side))
	}
	if got := fitPerspective(vehicles, image.Pt(1280, 720)).at(500); math.Abs(got-40) > 1 {
		t.Errorf("a motorcycle at row 500 has the size %.1f, want 40", got)
	}
}

func TestAViewIsOnlyTheMarkedPart(t *testing.T) {
	model := &Model{layout: layout{own: true}}
	marks := Marks{Lines: [][2]image.Point{{{800, 600}, {1100, 600}}}}
	view := model.planFor(image.Pt(1920, 1080), marks, perspective{least: 40})
	if size := 40 * view.Scale(); math.Abs(size-bestSize) > 1 || view.Area.Dx() > 700 || view.Area.Dy() > 500 {
		t.Errorf("%+v shows motorcycles at %.1f pixels", view, size)
	}
	if nudged := (Marks{Lines: [][2]image.Point{{{790, 640}, {1120, 570}}}}); !view.Covers(nudged) {
		t.Error("moving the line a little needs new detections")
	}
	if view.Covers(Marks{Lines: [][2]image.Point{{{800, 200}, {1100, 200}}}}) {
		t.Error("the view claims a line outside it")
	}
}

func TestEveryPlanCoversItsMarksAndSuitsTheModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		picture := image.Pt(rapid.IntRange(64, 4096).Draw(t, "width"), rapid.IntRange(64, 2160).Draw(t, "height"))
		point := rapid.Custom(func(t *rapid.T) image.Point {
			return image.Pt(rapid.IntRange(0, picture.X).Draw(t, "x"), rapid.IntRange(0, picture.Y).Draw(t, "y"))
		})
		marks := Marks{
			Lines: [][2]image.Point{{point.Draw(t, "from"), point.Draw(t, "to")}},
			Zones: [][]image.Point{rapid.SliceOfN(point, 0, 4).Draw(t, "zone")},
		}
		sizes := perspective{least: rapid.Float64Range(3, 100).Draw(t, "least"), perRow: rapid.Float64Range(0, 0.3).Draw(t, "slope")}
		model := &Model{layout: layout{own: true}}
		if rapid.Bool().Draw(t, "fixed input") {
			model = &Model{graph: graph{size: image.Pt(416, 416)}}
		}
		view := model.planFor(picture, marks, sizes)
		tooLarge := !model.layout.own && max(view.Size.X, view.Size.Y) > 416 || view.Size.X*view.Size.Y > 2*mostPixels
		if tooLarge || !view.Covers(marks) || !view.Area.In(image.Rectangle{Max: picture}) {
			t.Fatalf("%+v", view)
		}
	})
}

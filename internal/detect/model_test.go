package detect

import (
	"image"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gocv.io/x/gocv"

	"cacah/internal/fault"
	"cacah/tracker"
)

func eachRuntime(t *testing.T, test func(t *testing.T, runtime string)) {
	t.Run(OpenCV, func(t *testing.T) { test(t, OpenCV) })
	t.Run(ONNXRuntime, func(t *testing.T) {
		if _, err := FindONNXRuntime(); err != nil {
			t.Skip(err)
		}
		test(t, ONNXRuntime)
	})
}

func open(t testing.TB, options Options) *Model {
	t.Helper()
	model, err := Open(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(model.Close)
	return model
}

func detectIn(t testing.TB, model *Model, picture gocv.Mat, view View) []tracker.Detection {
	t.Helper()
	detector := model.NewDetector()
	defer detector.Close()
	found, err := detector.Detect(picture, view)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// yolov8Toy sees its second class in a box of 16 by 8 pixels, as surely as the picture is red.
var yolov8Toy = toyModel{
	shape: []int64{1, 6, toyCells},
	bias:  map[int]float32{9: 20, toyCells + 9: 12, 2*toyCells + 9: 16, 3*toyCells + 9: 8},
	gain:  map[int]float32{5*toyCells + 9: 1},
	names: `{0: 'Mobil', 1: 'sepeda_motor'}`,
}

func TestLayoutsGiveBoxesInThePicturesPixels(t *testing.T) {
	const row = 10 * 7 // cell (2, 1) at stride 8
	yolox := toyModel{
		shape: []int64{1, toyCells, 7},
		bias:  map[int]float32{row: 0.5, row + 1: 0.5, row + 2: math.Ln2, row + 4: 1},
		gain:  map[int]float32{row + 6: 1.0 / 255},
	}
	picture := gocv.NewMatWithSizeFromScalar(gocv.NewScalar(102, 0, 204, 0), 400, 600, gocv.MatTypeCV8UC3)
	defer picture.Close()
	view := newView(image.Pt(600, 400), image.Rect(100, 50, 356, 306), 0.25)
	wantBox := tracker.Box{Left: 148, Top: 82, Right: 212, Bottom: 114}

	eachRuntime(t, func(t *testing.T, runtime string) {
		for name, c := range map[string]struct {
			options Options
			score   float64
		}{
			"YOLOv8 takes red first": {Options{Path: yolov8Toy.write(t), Runtime: runtime}, 0.8},
			"YOLOX takes blue first": {Options{Path: yolox.write(t), Runtime: runtime, Classes: []string{"LV", "MC"}}, 0.4},
		} {
			found := detectIn(t, open(t, c.options), picture, view)
			if len(found) != 1 || found[0].Class != tracker.MC || found[0].Box.IoU(wantBox) < 0.999 || math.Abs(found[0].Score-c.score) > 1e-3 {
				t.Errorf("%s: got %v, want an MC at %v with score %v", name, found, wantBox, c.score)
			}
		}
	})
}

func TestBadModelsGiveAPlainError(t *testing.T) {
	whole, err := os.ReadFile(yolov8Toy.write(t))
	if err != nil {
		t.Fatal(err)
	}
	strange, unnamed := yolov8Toy, yolov8Toy
	strange.pooling, unnamed.names = "NoSuchLayer", ""
	eachRuntime(t, func(t *testing.T, runtime string) {
		for path, want := range map[string]string{
			writeFile(t, whole[:len(whole)/2]):           "not a whole ONNX file",
			writeFile(t, nil):                            "not a whole ONNX file",
			writeFile(t, []byte("<html>Not found")):      "not a whole ONNX file",
			strange.write(t):                             "cannot",
			unnamed.write(t):                             "--classes",
			toyModel{shape: []int64{1, 300, 6}}.write(t): "without NMS",
			t.TempDir():                                  "not a file",
			"missing.onnx":                               "no such file",
		} {
			_, err := Open(Options{Path: path, Runtime: runtime})
			if !fault.IsInput(err) || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
				t.Errorf("got %v, want an input error that names %s and says %q", err, path, want)
			}
		}
	})
}

func TestIDFollowsTheClassMap(t *testing.T) {
	path := yolov8Toy.write(t)
	plain, same := open(t, Options{Path: path}), open(t, Options{Path: path, Classes: []string{"LV", "MC"}})
	other := open(t, Options{Path: path, Classes: []string{"mobil=HV"}})
	if plain.ID != same.ID || plain.ID == other.ID {
		t.Errorf("IDs %s, %s, %s: want only the last to differ", plain.ID, same.ID, other.ID)
	}
}

func TestClassMaps(t *testing.T) {
	const mc, lv, hv, um = meaning(tracker.MC), meaning(tracker.LV), meaning(tracker.HV), meaning(tracker.UM)
	coco, err := mapClasses(cocoClasses, nil, []string{"truck=LV"})
	if want := []meaning{rider, um, lv, mc, nothing, hv, nothing, lv, nothing}; err != nil || !slices.Equal(coco[:9], want) {
		t.Errorf("COCO: got %v, %v; want %v first", coco, err, want)
	}
	names := []string{"Truk", "bajaj", "plate"}
	own, err := mapClasses(3, names, []string{"Bajaj = mc", "2=none"})
	if want := []meaning{hv, mc, nothing}; err != nil || !slices.Equal(own, want) {
		t.Errorf("got %v, %v; want %v", own, err, want)
	}
	for choices, want := range map[string]string{"2=none": "bajaj", "MC,LV": "lists 2", "7=MC": "from 0 to 2", "1=tuk": `"tuk" is unknown`} {
		if _, err := mapClasses(3, names, strings.Split(choices, ",")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error that says %q", choices, err, want)
		}
	}
}

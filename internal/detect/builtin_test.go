package detect

import (
	"image"
	"os"
	"slices"
	"testing"
	"time"

	"gocv.io/x/gocv"

	"cacah/tracker"
)

const (
	sampleVideo = "../../samples/north.mp4"
	yoloxNano   = "../../../shared/models/yolox_nano.onnx"
)

func sampleFrame(t testing.TB, number int) gocv.Mat {
	t.Helper()
	video, err := gocv.VideoCaptureFile(sampleVideo)
	if err != nil {
		t.Fatal(err)
	}
	defer video.Close()
	picture := gocv.NewMat()
	t.Cleanup(func() { picture.Close() })
	video.Set(gocv.VideoCapturePosFrames, float64(number))
	if !video.Read(&picture) {
		t.Fatal("no frame in", sampleVideo)
	}
	return picture
}

func TestTheBuiltInDetectorFindsEachVehicleOnce(t *testing.T) {
	picture := sampleFrame(t, 1000)
	whole := image.Rect(0, 0, picture.Cols(), picture.Rows())
	// A point within each vehicle that stands clear of the others in this frame.
	vehicles := map[image.Point]tracker.Class{
		{307, 162}: tracker.MC, {286, 255}: tracker.MC, {302, 390}: tracker.MC, {568, 330}: tracker.MC, {415, 235}: tracker.HV,
	}
	eachRuntime(t, func(t *testing.T, runtime string) {
		found := detectIn(t, open(t, Options{Runtime: runtime}), picture, View{Picture: whole.Max, Area: whole, Size: image.Pt(512, 384)})
		for point, class := range vehicles {
			x, y := float64(point.X), float64(point.Y)
			there := slices.DeleteFunc(slices.Clone(found), func(d tracker.Detection) bool {
				return d.Score < 0.5 || x < d.Box.Left || x > d.Box.Right || y < d.Box.Top || y > d.Box.Bottom
			})
			if len(there) != 1 || there[0].Class != class {
				t.Errorf("at %v: got %v, want one %v", point, there, class)
			}
		}
	})
}

// BenchmarkFrame sets the built-in detector at its usual largest view against YOLOX-Nano, turn by turn.
func BenchmarkFrame(b *testing.B) {
	if _, err := os.Stat(yoloxNano); err != nil {
		b.Skip("needs", yoloxNano)
	}
	picture := sampleFrame(b, 1000)
	whole := image.Rect(0, 0, picture.Cols(), picture.Rows())
	own, nano := open(b, Options{}).NewDetector(), open(b, Options{Path: yoloxNano}).NewDetector()
	defer own.Close()
	defer nano.Close()
	cost := func(detector *Detector, size image.Point) time.Duration {
		start := time.Now()
		if _, err := detector.Detect(picture, View{Picture: whole.Max, Area: whole, Size: size}); err != nil {
			b.Fatal(err)
		}
		return time.Since(start)
	}
	var ratios []float64
	for b.Loop() {
		ratios = append(ratios, float64(cost(own, image.Pt(512, usualPixels/512/32*32)))/float64(cost(nano, image.Pt(416, 312))))
	}
	b.ReportMetric(median(ratios), "x-nano")
}

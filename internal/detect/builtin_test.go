package detect

import (
	"image"
	"os"
	"testing"
	"time"

	"gocv.io/x/gocv"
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

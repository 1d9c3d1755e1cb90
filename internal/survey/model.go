package survey

import (
	"fmt"
	"image"
	"math"

	"gocv.io/x/gocv"

	"cacah/calibrate"
	"cacah/internal/detect"
	"cacah/internal/scan"
	"cacah/internal/video"
	"cacah/tracker"
)

// planSamples is how many pictures the detector's view is chosen from.
const planSamples = 12

// model is what a survey needs of a detector.
type model struct {
	name, id, runtime string
	plan              func([]gocv.Mat, detect.Marks) (detect.View, error)
	detector          func(detect.View) (_ scan.Detector, closeDetector func())
	close             func()
}

// loadModel is a variable so that tests can count drawn vehicles, which no network knows.
var loadModel = func(options detect.Options) (*model, error) {
	network, err := detect.Open(options)
	if err != nil {
		return nil, err
	}
	return &model{
		name: network.Name, id: network.ID, runtime: network.Runtime, plan: network.Plan, close: network.Close,
		detector: func(view detect.View) (scan.Detector, func()) {
			d := network.NewDetector()
			return func(picture gocv.Mat) ([]tracker.Detection, error) { return d.Detect(picture, view) }, d.Close
		},
	}, nil
}

func (w *work) openModel() (err error) {
	if w.model != nil {
		return nil
	}
	if w.model, err = loadModel(detect.Options{Path: w.Model, Classes: w.Classes, Runtime: w.Runtime}); err != nil {
		return err
	}
	if w.model.runtime == detect.OpenCV && w.Runtime != detect.OpenCV {
		w.Log.Warn(`ONNX Runtime was not found, so OpenCV runs the detector, several times more slowly; see "cacah doctor"`)
	}
	return nil
}

// method names all that stored detections depend on, beside the recording and the view.
func (m *model) method() string { return fmt.Sprintf("%s/%d", m.id, scan.Version) }

// planView chooses what the detector looks at. Wide pixels are made square for it.
func (m *model) planView(reader *video.Reader, src *source) (detect.View, error) {
	samples, err := reader.Samples(planSamples)
	if err != nil {
		return detect.View{}, err
	}
	square := image.Pt(int(math.Round(float64(src.Width)*src.PixelAspect)), src.Height)
	for i := range samples {
		defer samples[i].Close()
		gocv.Resize(samples[i], &samples[i], square, 0, 0, gocv.InterpolationLinear)
	}
	view, err := m.plan(samples, src.marksOn(square))
	if err != nil {
		return detect.View{}, err
	}
	return view.OnWidth(src.Width), nil
}

// task sets the workers' detectors on a recording, until done is called.
func (w *work) task(src *source, view detect.View) (task scan.Task, done func()) {
	task = scan.Task{Recording: src.Recording, Crop: view.Area, Heads: src.heads(), Spent: &w.spent}
	var closers []func()
	for range w.Workers {
		detector, closeDetector := w.model.detector(view)
		task.Detectors, closers = append(task.Detectors, detector), append(closers, closeDetector)
	}
	return task, func() {
		for _, closeDetector := range closers {
			closeDetector()
		}
	}
}

// marksOn gives the lines and zones as they lie on this source's picture at some size.
func (s *source) marksOn(size image.Point) (marks detect.Marks) {
	scale := scaleBetween(s.marks.Picture, calibrate.Size{Width: size.X, Height: size.Y})
	pixel := func(p calibrate.Point) image.Point { return image.Pt(int(p.X*scale.X), int(p.Y*scale.Y)) }
	for _, line := range s.marks.Lines {
		marks.Lines = append(marks.Lines, [2]image.Point{pixel(line.From), pixel(line.To)})
	}
	for _, queue := range s.marks.Queues {
		var zone []image.Point
		for _, corner := range queue.Zone {
			zone = append(zone, pixel(corner))
		}
		marks.Zones = append(marks.Zones, zone)
	}
	return marks
}

// heads gives each queue's signal head in this source's pixels, or nil if no queue has one.
func (s *source) heads() []tracker.Box {
	var heads []tracker.Box
	marked := false
	for _, queue := range s.marks.Queues {
		heads = append(heads, scaleBox(queue.Signal.Head, scaleBetween(s.marks.Picture, s.picture())))
		marked = marked || queue.Signal.Head != tracker.Box{}
	}
	if !marked {
		return nil
	}
	return heads
}

func (s *source) picture() calibrate.Size { return calibrate.Size{Width: s.Width, Height: s.Height} }

// scaleBetween gives the factors in x and y from one picture size to another, or 1 if either is unknown.
func scaleBetween(from, to calibrate.Size) calibrate.Point {
	if !from.Known() || !to.Known() {
		return calibrate.Point{X: 1, Y: 1}
	}
	return calibrate.Point{X: float64(to.Width) / float64(from.Width), Y: float64(to.Height) / float64(from.Height)}
}

func scaleBox(b tracker.Box, scale calibrate.Point) tracker.Box {
	return tracker.Box{Left: b.Left * scale.X, Top: b.Top * scale.Y, Right: b.Right * scale.X, Bottom: b.Bottom * scale.Y}
}

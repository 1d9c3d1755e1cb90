package detect

import (
	"image"

	"cacah/internal/fault"
)

// The runtimes that can run a model.
const (
	Auto        = "auto" // ONNX Runtime if its library is found, else OpenCV
	ONNXRuntime = "onnxruntime"
	CUDA        = "cuda"
	OpenCV      = "opencv"
)

// tensor is a model's output.
type tensor struct {
	shape  []int
	values []float32
}

// engine runs a model. It is safe for concurrent use.
type engine interface {
	// run takes three colour planes of that size. The output is valid only during use.
	run(planes []float32, size image.Point, use func(tensor) error) error
	close()
}

func chooseRuntime(wanted string) (string, error) {
	switch wanted {
	case OpenCV:
		return OpenCV, nil
	case "", Auto:
		if _, err := FindONNXRuntime(); err == nil {
			return ONNXRuntime, nil
		}
		return OpenCV, nil
	case ONNXRuntime, CUDA:
		_, err := FindONNXRuntime()
		return wanted, err
	}
	return "", fault.Input("%q is not a runtime; use %s, %s, %s or %s", wanted, Auto, ONNXRuntime, CUDA, OpenCV)
}

func newEngine(runtime string, content []byte, graph graph, trial image.Point) (engine, error) {
	if runtime == OpenCV {
		return newOpenCVEngine(content, trial)
	}
	return newORTEngine(content, graph, runtime == CUDA)
}

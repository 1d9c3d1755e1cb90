package detect

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"gocv.io/x/gocv"
)

// trialVariable, set to an input size, makes this program try the model on its standard input and exit.
// OpenCV meets a model that it cannot load with a C++ exception, which ends the process; so a child takes the risk.
const trialVariable = "CACAH_OPENCV_TRIAL"

func init() {
	var size image.Point
	if _, err := fmt.Sscan(os.Getenv(trialVariable), &size.X, &size.Y); err != nil {
		return
	}
	content, err := io.ReadAll(os.Stdin)
	if err == nil {
		err = (&openCVEngine{content: content}).run(make([]float32, 3*size.X*size.Y), size, func(tensor) error { return nil })
	}
	if err != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

// openCVEngine runs one picture at a time, since OpenCV spreads each over all cores itself.
type openCVEngine struct {
	mutex   sync.Mutex
	content []byte
	nets    map[image.Point]*gocv.Net // by input size, since OpenCV's resize layers keep the first that they meet
}

func newOpenCVEngine(content []byte, size image.Point) (engine, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	trial := exec.CommandContext(ctx, program)
	trial.Env = append(os.Environ(), fmt.Sprintf("%s=%d %d", trialVariable, size.X, size.Y))
	trial.Stdin = bytes.NewReader(content)
	if trial.Run() != nil {
		return nil, fmt.Errorf(`OpenCV %s cannot run it; use ONNX Runtime (see "cacah doctor"), or export it with opset 12 and a fixed size`, gocv.OpenCVVersion())
	}
	return &openCVEngine{content: content}, nil
}

func (e *openCVEngine) run(planes []float32, size image.Point, use func(tensor) error) error {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.nets[size] == nil {
		// Two serve a view and its close-up.
		if len(e.nets) != 1 {
			e.close()
		}
		net, err := gocv.ReadNetFromONNXBytes(e.content)
		if err != nil {
			return err
		}
		e.nets[size] = &net
	}
	input := gocv.NewMatWithSizes([]int{1, 3, size.Y, size.X}, gocv.MatTypeCV32F)
	defer input.Close()
	values, err := input.DataPtrFloat32()
	if err != nil {
		return err
	}
	copy(values, planes)
	e.nets[size].SetInput(input, "")
	output := e.nets[size].Forward("")
	defer output.Close()
	if values, err = output.DataPtrFloat32(); err != nil {
		return errors.New("its output is not of 32-bit floats; export it again with the default settings")
	}
	return use(tensor{output.Size(), values})
}

func (e *openCVEngine) close() {
	for _, net := range e.nets {
		_ = net.Close()
	}
	e.nets = map[image.Point]*gocv.Net{}
}

// Package detect finds vehicles in pictures, with the built-in detector or a YOLOX or YOLOv8/11 file.
package detect

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"image"
	"os"
	"path/filepath"

	"cacah/internal/fault"
)

// builtIn holds the detector twice: quantised for ONNX Runtime on a CPU, and in floats for the other runtimes.
//
//go:embed builtin/*.onnx
var builtIn embed.FS

const maxModelBytes = 1 << 30

// Options chooses a detector. The zero value is the built-in one on the best runtime of the CPU.
type Options struct {
	Path    string   // an ONNX file, or the name of a published model that has been downloaded
	Classes []string // what the model's classes mean: one class for each in order, or pairs such as angkot=LV
	Runtime string   // Auto, ONNXRuntime, CUDA or OpenCV
}

// Model is a loaded detector, which any number of goroutines may share.
type Model struct {
	Name    string // "built-in" or the file's name
	ID      string // changes whenever the same picture could give other detections
	Runtime string // the one in use; never Auto

	graph    graph
	engine   engine
	layout   layout
	meanings []meaning // by the model's class number
}

// Open loads a model and runs it once, so that a bad file fails before any work.
func Open(options Options) (*Model, error) {
	runtime, err := chooseRuntime(options.Runtime)
	if err != nil {
		return nil, err
	}
	name, content, err := readModel(options.Path, runtime)
	if err != nil {
		return nil, err
	}
	model := &Model{Name: name, Runtime: runtime}
	if err := model.load(content, options.Classes); err != nil {
		model.Close()
		if options.Path == "" {
			return nil, fmt.Errorf("the built-in detector: %w", err)
		}
		return nil, fault.Input("%s: %w", options.Path, err)
	}
	digest := sha256.New()
	digest.Write(content)
	fmt.Fprint(digest, model.meanings)
	model.ID = fmt.Sprintf("%.12x", digest.Sum(nil))
	return model, nil
}

// Close frees the model. Close its detectors first.
func (m *Model) Close() {
	if m.engine != nil {
		m.engine.close()
	}
}

func (m *Model) load(content []byte, classes []string) (err error) {
	if m.graph, err = readGraph(content); err != nil {
		return err
	}
	size := m.graph.size
	if size == (image.Point{}) {
		size = image.Pt(96, 64)
	}
	if m.engine, err = newEngine(m.Runtime, content, m.graph, size); err != nil {
		return err
	}
	err = m.engine.run(make([]float32, 3*size.X*size.Y), size, func(output tensor) (err error) {
		m.layout, err = recognise(output, size)
		return err
	})
	if err != nil {
		return err
	}
	names := m.graph.classNames
	if m.layout.own {
		names = ownClassNames
	} else if m.graph.size == (image.Point{}) {
		m.graph.size = usualYOLOSize
	}
	m.meanings, err = mapClasses(m.layout.classes, names, classes)
	return err
}

func readModel(path, runtime string) (name string, content []byte, err error) {
	if path == "" {
		name = "builtin/float.onnx"
		if runtime == ONNXRuntime {
			name = "builtin/int8.onnx"
		}
		content, err = builtIn.ReadFile(name)
		return "built-in", content, err
	}
	if path, err = locate(path); err != nil {
		return "", nil, err
	}
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || info.Size() > maxModelBytes) {
		return "", nil, fault.Input("%s: not a file of at most 1 GiB; give --model an ONNX file", path)
	}
	if content, err = os.ReadFile(path); err != nil {
		return "", nil, fault.Input(`%w; give --model an ONNX file, or a name from "cacah models list"`, err)
	}
	return filepath.Base(path), content, nil
}

package detect

import (
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"sync"

	ort "github.com/yalue/onnxruntime_go"
)

const (
	libraryName     = "libonnxruntime.so.1"
	libraryVariable = "CACAH_ONNXRUNTIME"
)

// Library is a loaded ONNX Runtime.
type Library struct {
	Path, Version string
}

// FindONNXRuntime loads the library from $CACAH_ONNXRUNTIME, or else from lib/cacah beside the program's folder,
// the program's folder or the system.
func FindONNXRuntime() (Library, error) { return findOnce() }

var findOnce = sync.OnceValues(func() (Library, error) {
	// cacah works offline, and some builds of the library report their use unless told not to.
	if err := os.Setenv("ORT_DISABLE_TELEMETRY", "1"); err != nil {
		return Library{}, err
	}
	var last error
	for _, path := range libraryPaths() {
		ort.SetSharedLibraryPath(path)
		if last = ort.InitializeEnvironment(ort.WithLogLevelFatal()); last == nil {
			return Library{Path: path, Version: ort.GetVersion()}, ort.DisableTelemetry()
		}
	}
	return Library{}, fmt.Errorf(`ONNX Runtime was not found (%w); run "make build", or set %s to its %s`, last, libraryVariable, libraryName)
})

func libraryPaths() []string {
	if path := os.Getenv(libraryVariable); path != "" {
		return []string{path}
	}
	program, err := os.Executable()
	if err != nil {
		return []string{libraryName}
	}
	folder := filepath.Dir(program)
	return []string{filepath.Join(folder, "..", "lib", "cacah", libraryName), filepath.Join(folder, libraryName), libraryName}
}

type ortEngine struct {
	session *ort.DynamicAdvancedSession
}

func newORTEngine(content []byte, graph graph, cuda bool) (engine, error) {
	options, err := ort.NewSessionOptions()
	if err != nil {
		return nil, err
	}
	defer options.Destroy()
	// One thread for each picture keeps every core busy, and makes results independent of their number.
	if err := errors.Join(options.SetIntraOpNumThreads(1), options.SetInterOpNumThreads(1)); err != nil {
		return nil, err
	}
	if cuda {
		if err := useCUDA(options); err != nil {
			return nil, fmt.Errorf("CUDA cannot be used (%w); set %s to a GPU build of ONNX Runtime, or choose another runtime", err, libraryVariable)
		}
	}
	session, err := ort.NewDynamicAdvancedSessionWithONNXData(content, []string{graph.input}, []string{graph.output}, options)
	if err != nil {
		return nil, fmt.Errorf("ONNX Runtime cannot load it (%w); download or export it again", err)
	}
	return ortEngine{session}, nil
}

func useCUDA(options *ort.SessionOptions) error {
	provider, err := ort.NewCUDAProviderOptions()
	if err != nil {
		return err
	}
	defer provider.Destroy()
	return options.AppendExecutionProviderCUDA(provider)
}

func (e ortEngine) run(planes []float32, size image.Point, use func(tensor) error) error {
	input, err := ort.NewTensor(ort.NewShape(1, 3, int64(size.Y), int64(size.X)), planes)
	if err != nil {
		return err
	}
	defer input.Destroy()
	outputs := []ort.Value{nil}
	if err := e.session.Run([]ort.Value{input}, outputs); err != nil {
		return fmt.Errorf("it does not run on a picture of 32-bit floats (%w); export it again with the default settings", err)
	}
	defer outputs[0].Destroy()
	output, ok := outputs[0].(*ort.Tensor[float32])
	if !ok {
		return errors.New("its output is not of 32-bit floats; export it again with the default settings")
	}
	var shape []int
	for _, extent := range output.GetShape() {
		shape = append(shape, int(extent))
	}
	return use(tensor{shape, output.GetData()})
}

func (e ortEngine) close() { _ = e.session.Destroy() }

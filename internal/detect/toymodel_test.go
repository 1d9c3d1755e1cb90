package detect

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
)

const toySide, toyCells = 64, 64 + 16 + 4

// toyModel is an ONNX file whose output is bias + gain × the mean of the picture's first plane.
type toyModel struct {
	shape      []int64
	bias, gain map[int]float32 // by place in the output
	names      string
	pooling    string // GlobalAveragePool unless set
}

func (toy toyModel) write(t *testing.T) string {
	t.Helper()
	count := toy.shape[1] * toy.shape[2]
	bias, weights := make([]float32, count), make([]float32, 3*count)
	for i, value := range toy.bias {
		bias[i] = value
	}
	for i, value := range toy.gain {
		weights[3*i] = value
	}
	if toy.pooling == "" {
		toy.pooling = "GlobalAveragePool"
	}
	kernel := nested(5, text(1, "kernel_shape"), number(8, 1), number(8, 1), number(20, 7))
	content := slices.Concat(
		number(1, 7), nested(8, number(2, 12)),
		nested(modelGraph,
			nested(1, text(1, "in"), text(2, "mean"), text(4, toy.pooling)),
			nested(1, text(1, "mean"), text(1, "weights"), text(1, "bias"), text(2, "flat"), text(4, "Conv"), kernel),
			nested(1, text(1, "flat"), text(1, "shape"), text(2, "out"), text(4, "Reshape")),
			text(2, "toy"),
			initializer(t, "weights", 1, weights, count, 3, 1, 1), initializer(t, "bias", 1, bias, count), initializer(t, "shape", 7, toy.shape, 3),
			floatValue(graphInput, "in", 1, 3, toySide, toySide), floatValue(graphOutput, "out", toy.shape...),
		),
		nested(modelMetadata, text(entryKey, "names"), text(entryValue, toy.names)),
	)
	return writeFile(t, content)
}

func writeFile(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "toy.onnx")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func initializer(t *testing.T, name string, kind int64, values any, shape ...int64) []byte {
	raw, err := binary.Append(nil, binary.LittleEndian, values)
	if err != nil {
		t.Fatal(err)
	}
	var dimensions []byte
	for _, extent := range shape {
		dimensions = append(dimensions, number(1, extent)...)
	}
	return nested(graphInitializer, dimensions, number(2, kind), text(initializerName, name), nested(9, raw))
}

func floatValue(field protowire.Number, name string, shape ...int64) []byte {
	var dimensions []byte
	for _, extent := range shape {
		dimensions = append(dimensions, nested(shapeDimension, number(dimensionValue, extent))...)
	}
	return nested(field, text(valueName, name), nested(valueType, nested(typeTensor, number(1, 1), nested(tensorShape, dimensions))))
}

func nested(field protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, field, protowire.BytesType), slices.Concat(parts...))
}

func text(field protowire.Number, value string) []byte { return nested(field, []byte(value)) }

func number(field protowire.Number, value int64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, field, protowire.VarintType), uint64(value))
}

package detect

import (
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

const maxInputSide = 4096

// graph is what an ONNX file says about itself. It is read here because OpenCV does not tell.
type graph struct {
	input, output string
	size          image.Point // zero when any size is taken
	classNames    []string    // as YOLOv8/11 exports store them; else nil
}

// The field numbers of onnx.proto that lead to those facts.
const (
	modelGraph, modelMetadata                 = 7, 14
	graphInitializer, graphInput, graphOutput = 5, 11, 12
	initializerName                           = 8
	valueName, valueType                      = 1, 2
	typeTensor, tensorShape, shapeDimension   = 1, 2, 1
	dimensionValue                            = 1
	entryKey, entryValue                      = 1, 2
)

var quotedName = regexp.MustCompile(`\d+['"]?: *(?:'([^']*)'|"([^"]*)")`)

func readGraph(content []byte) (graph, error) {
	model := parseMessage(content)
	body := model.child(modelGraph)
	var weights []string
	for _, initializer := range body[graphInitializer] {
		weights = append(weights, parseMessage(initializer).text(initializerName))
	}
	var inputs []message
	for _, value := range body[graphInput] {
		if input := parseMessage(value); !slices.Contains(weights, input.text(valueName)) {
			inputs = append(inputs, input)
		}
	}
	if len(inputs) == 0 || len(body[graphOutput]) == 0 {
		return graph{}, errors.New("not a whole ONNX file; download or export it again")
	}

	var shape []int
	for _, dimension := range inputs[0].child(valueType).child(typeTensor).child(tensorShape)[shapeDimension] {
		extent, _ := protowire.ConsumeVarint([]byte(parseMessage(dimension).text(dimensionValue)))
		shape = append(shape, max(0, int(extent)))
	}
	if len(inputs) > 1 || len(shape) != 4 || shape[0] > 1 || shape[1] != 3 || max(shape[2], shape[3]) > maxInputSide {
		return graph{}, fmt.Errorf("its input has the shape %v; export it for one colour picture, [1 3 height width], of at most %d pixels a side", shape, maxInputSide)
	}
	result := graph{input: inputs[0].text(valueName), output: body.child(graphOutput).text(valueName)}
	if shape[2] > 0 && shape[3] > 0 {
		result.size = image.Pt(shape[3], shape[2])
	}
	for _, value := range model[modelMetadata] {
		if entry := parseMessage(value); entry.text(entryKey) == "names" {
			for _, match := range quotedName.FindAllStringSubmatch(entry.text(entryValue), -1) {
				result.classNames = append(result.classNames, match[1]+match[2])
			}
		}
	}
	return result, nil
}

// message holds a protobuf message's encoded values by field number. It is nil for a damaged message.
type message map[protowire.Number][][]byte

func parseMessage(content []byte) message {
	fields := message{}
	for len(content) > 0 {
		number, kind, length := protowire.ConsumeField(content)
		if length < 0 {
			return nil
		}
		_, _, tag := protowire.ConsumeTag(content)
		value := content[tag:length]
		if kind == protowire.BytesType {
			value, _ = protowire.ConsumeBytes(value)
		}
		fields[number] = append(fields[number], value)
		content = content[length:]
	}
	return fields
}

func (m message) child(number protowire.Number) message {
	if len(m[number]) == 0 {
		return nil
	}
	return parseMessage(m[number][0])
}

func (m message) text(number protowire.Number) string {
	if len(m[number]) == 0 {
		return ""
	}
	return string(m[number][0])
}

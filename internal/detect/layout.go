package detect

import (
	"fmt"
	"image"
	"math"

	"cacah/tracker"
)

// leastScore is low because the tracker follows a known vehicle through doubtful detections.
const leastScore = 0.1

const ownStride = 8

var (
	yoloStrides   = []int{8, 16, 32}
	usualYOLOSize = image.Pt(640, 640)
	ownClassNames = []string{"MC", "LV", "HV", "UM"}
)

// layout is how a family of models takes a picture and answers.
type layout struct {
	own     bool // trained by cacah's recipe
	unitRGB bool // takes RGB from 0 to 1, not BGR from 0 to 255
	classes int
	decode  func(output tensor, size image.Point, found func(box tracker.Box, score float64, class int))
}

// recognise tells the family from the output for a picture of that size.
func recognise(output tensor, size image.Point) (layout, error) {
	cells := 0
	for _, stride := range yoloStrides {
		cells += (size.X / stride) * (size.Y / stride)
	}
	switch shape := output.shape; {
	case len(shape) == 4 && shape[1] == 9 && shape[2]*ownStride == size.Y && shape[3]*ownStride == size.X:
		return layout{own: true, classes: len(ownClassNames), decode: decodeOwn}, nil
	case len(shape) == 3 && shape[1] == cells && shape[2] > 5:
		// Some exports have turned offsets into pixels already; their last cell lies far to the right.
		if output.values[(cells-1)*shape[2]] > float32(size.X)/2 {
			return layout{classes: shape[2] - 5, decode: yoloxDecoder(false)}, nil
		}
		return layout{classes: shape[2] - 5, decode: yoloxDecoder(true)}, nil
	case len(shape) == 3 && shape[2] >= cells && shape[1] > 4:
		return layout{unitRGB: true, classes: shape[1] - 4, decode: decodeYOLOv8}, nil
	}
	return layout{}, fmt.Errorf("its output has the shape %v; cacah reads YOLOX, [1 %d 5+classes], and YOLOv8/11 exported without NMS, [1 4+classes %[2]d]", output.shape, cells)
}

// decodeOwn reads nine planes: the vehicle logit, four class logits, and log distances in cells to the box's sides.
func decodeOwn(output tensor, size image.Point, found func(tracker.Box, float64, int)) {
	columns := size.X / ownStride
	cells := len(output.values) / 9
	leastLogit := float32(math.Log(leastScore / (1 - leastScore)))
	for cell, logit := range output.values[:cells] {
		if logit < leastLogit {
			continue
		}
		x, y := (float64(cell%columns)+0.5)*ownStride, (float64(cell/columns)+0.5)*ownStride
		reach := func(side int) float64 { return math.Exp(float64(output.values[(5+side)*cells+cell])) * ownStride }
		class, _ := highest(output.values[cells+cell:], len(ownClassNames), cells)
		box := tracker.Box{Left: x - reach(0), Top: y - reach(1), Right: x + reach(2), Bottom: y + reach(3)}
		found(box, 1/(1+math.Exp(-float64(logit))), class)
	}
}

// yoloxDecoder reads a row for each cell: centre and size, objectness, and the class scores.
func yoloxDecoder(inCells bool) func(tensor, image.Point, func(tracker.Box, float64, int)) {
	return func(output tensor, size image.Point, found func(tracker.Box, float64, int)) {
		rows, length := output.values, output.shape[2]
		for _, stride := range yoloStrides {
			columns, pixels := size.X/stride, float64(stride)
			for cell := range columns * (size.Y / stride) {
				row := rows[:length]
				rows = rows[length:]
				if row[4] < leastScore {
					continue
				}
				x, y, width, height := float64(row[0]), float64(row[1]), float64(row[2]), float64(row[3])
				if inCells {
					x, y = (x+float64(cell%columns))*pixels, (y+float64(cell/columns))*pixels
					width, height = math.Exp(width)*pixels, math.Exp(height)*pixels
				}
				class, score := highest(row[5:], length-5, 1)
				found(centredBox(x, y, width, height), score*float64(row[4]), class)
			}
		}
	}
}

// decodeYOLOv8 reads a column for each cell: centre and size in pixels, and the class scores.
func decodeYOLOv8(output tensor, _ image.Point, found func(tracker.Box, float64, int)) {
	cells := output.shape[2]
	for cell := range cells {
		at := func(row int) float64 { return float64(output.values[row*cells+cell]) }
		class, score := highest(output.values[4*cells+cell:], output.shape[1]-4, cells)
		found(centredBox(at(0), at(1), at(2), at(3)), score, class)
	}
}

// highest looks at count values that lie step apart.
func highest(values []float32, count, step int) (index int, value float64) {
	for i := 1; i < count; i++ {
		if values[i*step] > values[index*step] {
			index = i
		}
	}
	return index, float64(values[index*step])
}

func centredBox(x, y, width, height float64) tracker.Box {
	return tracker.Box{Left: x - width/2, Top: y - height/2, Right: x + width/2, Bottom: y + height/2}
}

package store

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"slices"

	"cacah/counter"
	"cacah/tracker"
)

// A chunk is its notes as JSON and then its frames as variable-length integers, in these steps per unit.
const (
	perSecond = 1e6
	perPixel  = 10
	perScore  = 1000
	classes   = 8
)

// What follows a frame's time and lamps.
const (
	noBoxes      = iota // the frame is LampsOnly
	sameBoxes           // as in the last frame that had any
	plainBoxes          // a count, then each box
	trackedBoxes        // the same, with an identity behind each
)

func encodeChunk(chunk Chunk) ([]byte, error) {
	notes, err := json.Marshal(chunk.Notes)
	if err != nil {
		return nil, err
	}
	var e encoder
	e.put(len(notes))
	e.data = append(e.data, notes...)
	e.put(len(chunk.Frames))
	var before []tracker.Detection
	time := 0
	for _, frame := range chunk.Frames {
		e.put(steps(frame.Time, perSecond) - time)
		time = steps(frame.Time, perSecond)
		e.put(len(frame.Lamps))
		for _, lamps := range frame.Lamps {
			e.data, _ = binary.Append(e.data, binary.LittleEndian, lamps) // of fixed size
		}
		switch {
		case frame.LampsOnly:
			e.put(noBoxes)
		case slices.Equal(frame.Detections, before):
			e.put(sameBoxes)
		default:
			e.putBoxes(frame.Detections)
			before = frame.Detections
		}
	}
	return e.data, nil
}

func steps(value, perUnit float64) int { return int(math.Round(value * perUnit)) }

type encoder struct{ data []byte }

func (e *encoder) put(values ...int) {
	for _, value := range values {
		e.data = binary.AppendVarint(e.data, int64(value))
	}
}

func (e *encoder) putBoxes(boxes []tracker.Detection) {
	kind := plainBoxes
	if slices.ContainsFunc(boxes, func(d tracker.Detection) bool { return d.Track != 0 }) {
		kind = trackedBoxes
	}
	e.put(kind, len(boxes))
	for _, d := range boxes {
		e.put(steps(d.Box.Left, perPixel), steps(d.Box.Top, perPixel), steps(d.Box.Width(), perPixel),
			steps(d.Box.Height(), perPixel), steps(d.Score, perScore)*classes+int(d.Class))
		if kind == trackedBoxes {
			e.put(d.Track)
		}
	}
}

// splitChunk reads a chunk's notes and the number of its frames, and leaves the decoder at the first frame.
func splitChunk(block []byte) (notes Notes, frames int, d *decoder, err error) {
	d = &decoder{data: block}
	length := d.count()
	if json.Unmarshal(d.data[:length], &notes) != nil {
		return Notes{}, 0, nil, errTorn
	}
	d.data = d.data[length:]
	frames = d.count()
	return notes, frames, d, d.err
}

func decodeChunk(block []byte) (Chunk, error) {
	notes, count, d, err := splitChunk(block)
	if err != nil {
		return Chunk{}, err
	}
	chunk := Chunk{Notes: notes, Frames: make([]counter.Frame, count)}
	var before []tracker.Detection
	time := 0
	for i := range chunk.Frames {
		frame := &chunk.Frames[i]
		time += d.next()
		frame.Time, frame.Lamps = float64(time)/perSecond, d.lamps()
		switch kind := d.next(); kind {
		case noBoxes:
			frame.LampsOnly = true
		case sameBoxes:
			frame.Detections = slices.Clone(before)
		default:
			before = d.boxes(kind == trackedBoxes)
			frame.Detections = before
		}
	}
	return chunk, d.err
}

// decoder reads integers, and remembers whether the data ran out.
type decoder struct {
	data []byte
	err  error
}

func (d *decoder) next() int {
	value, length := binary.Varint(d.data)
	if length <= 0 {
		d.data, d.err = nil, errTorn
		return 0
	}
	d.data = d.data[length:]
	return int(value)
}

// count reads how many things follow, each of which takes at least a byte.
func (d *decoder) count() int {
	count := d.next()
	if count < 0 || count > len(d.data) {
		d.data, d.err = nil, errTorn
		return 0
	}
	return count
}

func (d *decoder) lamps() []counter.Lamps {
	count := d.count()
	if count == 0 {
		return nil
	}
	lamps := make([]counter.Lamps, count)
	length, err := binary.Decode(d.data, binary.LittleEndian, lamps)
	if d.data = d.data[length:]; err != nil {
		d.data, d.err = nil, errTorn
	}
	return lamps
}

func (d *decoder) boxes(tracked bool) []tracker.Detection {
	boxes := make([]tracker.Detection, d.count())
	for i := range boxes {
		left, top, width, height, grade := d.next(), d.next(), d.next(), d.next(), d.next()
		boxes[i] = tracker.Detection{
			Box: tracker.Box{
				Left: float64(left) / perPixel, Top: float64(top) / perPixel,
				Right: float64(left+width) / perPixel, Bottom: float64(top+height) / perPixel,
			},
			Score: float64(grade/classes) / perScore, Class: tracker.Class(grade % classes),
		}
		if tracked {
			boxes[i].Track = d.next()
		}
	}
	return boxes
}

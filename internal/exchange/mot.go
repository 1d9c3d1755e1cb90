package exchange

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"cacah/internal/atomicfile"
	"cacah/internal/fault"
	"cacah/tracker"
)

// The limits of a MOT file, all far above real use.
const (
	maxMOTLine     = 4096       // bytes
	maxMOTFrame    = 20_000_000 // a week at 30 frames/s
	maxMOTInFrame  = 2000       // boxes
	maxMOTUnsorted = 5_000_000  // rows, since a file that is not in the order of its frames is sorted in memory
	maxMOTPixel    = 100_000
)

// motRow is frame,id,left,top,width,height,score,class. Detection.Track holds the id as written.
type motRow struct {
	frame int
	tracker.Detection
}

// motLayout is what a first reading learns about a file.
type motLayout struct {
	rows, first         int
	stride              int // the frames that can have rows lie this far apart
	sorted, idsFromZero bool
}

// ReadMOT yields the frames of a MOT text file, which may be gzipped. Frame 1 is time 0, unless the file counts
// from 0. A frame without rows is empty. The whole file is checked before the first frame.
func ReadMOT(path string, fps float64) iter.Seq2[tracker.Frame, error] {
	return func(yield func(tracker.Frame, error) bool) {
		if err := readMOT(path, fps, func(frame tracker.Frame) bool { return yield(frame, nil) }); err != nil {
			yield(tracker.Frame{}, fault.Input("%s: %w", path, err))
		}
	}
}

func readMOT(path string, fps float64, yield func(tracker.Frame) bool) error {
	if fps <= 0 {
		return errors.New(`MOT text has no timestamps; add its frame rate to the site file, as in "fps: 25"`)
	}
	layout, err := surveyMOT(path)
	if err != nil {
		return err
	}
	rows := motRows(path, &err)
	if !layout.sorted {
		rows = slices.Values(slices.SortedStableFunc(rows, func(a, b motRow) int { return cmp.Compare(a.frame, b.frame) }))
	}
	origin := min(layout.first, 1)
	number := origin + (layout.first-origin)%layout.stride
	var boxes []tracker.Detection
	flush := func() bool {
		frame := tracker.Frame{Time: float64(number-origin) / fps, Detections: boxes}
		number, boxes = number+layout.stride, nil
		return yield(frame)
	}
	for row := range rows {
		for number < row.frame {
			if !flush() {
				return nil
			}
		}
		if layout.idsFromZero {
			row.Track++
		}
		row.Track = max(row.Track, 0)
		if boxes = append(boxes, row.Detection); len(boxes) > maxMOTInFrame {
			return fmt.Errorf("frame %d has more than the limit of %d boxes", number, maxMOTInFrame)
		}
	}
	if err == nil {
		flush()
	}
	return err
}

func surveyMOT(path string) (layout motLayout, err error) {
	layout = motLayout{first: math.MaxInt, sorted: true}
	var previous, frames int
	for row := range motRows(path, &err) {
		if layout.rows > 0 && row.frame != previous {
			layout.sorted = layout.sorted && row.frame > previous
			layout.stride = gcd(layout.stride, max(row.frame-previous, previous-row.frame))
			frames++
		}
		layout.rows++
		layout.first, previous = min(layout.first, row.frame), row.frame
		layout.idsFromZero = layout.idsFromZero || row.Track == 0
		if !layout.sorted && layout.rows > maxMOTUnsorted {
			return layout, fmt.Errorf("a file of more than %d rows must be sorted by frame", maxMOTUnsorted)
		}
	}
	// A few frames may lie evenly apart by chance.
	if frames < 10 {
		layout.stride = 1
	}
	if err == nil && layout.rows == 0 {
		err = errors.New("the file has no rows, so the length of the survey is unknown")
	}
	return layout, err
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// motRows yields a file's rows as they stand, and leaves in failure why it stopped early.
func motRows(path string, failure *error) iter.Seq[motRow] {
	return func(yield func(motRow) bool) {
		file, err := os.Open(path)
		if err != nil {
			*failure = errors.Unwrap(err)
			return
		}
		defer file.Close()
		*failure = scanMOT(file, yield)
	}
}

func scanMOT(file io.Reader, yield func(motRow) bool) error {
	buffered := bufio.NewReader(file)
	var text io.Reader = buffered
	if magic, _ := buffered.Peek(2); bytes.Equal(magic, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return fmt.Errorf("the gzip data is damaged: %w", err)
		}
		text = unzipped
	}
	lines := bufio.NewScanner(transform.NewReader(text, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, maxMOTLine)
	number, blanks := 0, 0
	for lines.Scan() {
		number++
		line := bytes.TrimSpace(lines.Bytes())
		if len(line) == 0 || line[0] == '#' || number == 1 && bytes.HasPrefix(bytes.ToLower(line), []byte("frame")) {
			if blanks++; blanks > maxMOTUnsorted {
				return fmt.Errorf("line %d: the file holds hardly anything but empty lines", number)
			}
			continue
		}
		row, err := parseMOT(line)
		if err != nil && lines.Err() == nil {
			return fmt.Errorf("line %d: %w; a row is frame,id,left,top,width,height,score,class", number, err)
		}
		if err == nil && row.Box.Area() > 0 && !yield(row) {
			return nil
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d bytes, so this is not MOT text", number+1, maxMOTLine)
	} else if lines.Err() != nil {
		return fmt.Errorf("cannot be read to its end: %w", lines.Err())
	}
	return nil
}

func parseMOT(line []byte) (motRow, error) {
	fields, count := [8]float64{6: 1, 7: -1}, 0
	for ; count < len(fields) && len(line) > 0; count++ {
		end := 0
		for end < len(line) && line[end] != ',' && line[end] != ';' && line[end] > ' ' {
			end++
		}
		value, err := strconv.ParseFloat(string(line[:end]), 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return motRow{}, fmt.Errorf("column %d, %.20q, is not a number", count+1, line[:end])
		}
		fields[count] = value
		if line = bytes.TrimSpace(line[end:]); len(line) > 0 && (line[0] == ',' || line[0] == ';') {
			line = bytes.TrimSpace(line[1:])
		}
	}
	frame, id, left, top, width, height, score, class := fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6], fields[7]
	switch {
	case count < 6:
		return motRow{}, fmt.Errorf("there are %d columns and not the 6 or more needed", count)
	case !wholeWithin(frame, 0, maxMOTFrame):
		return motRow{}, fmt.Errorf("the frame %v is not a whole number from 0 to %d", frame, maxMOTFrame)
	case !wholeWithin(id, -1, math.MaxInt32-1):
		return motRow{}, fmt.Errorf("the id %v is neither -1 nor a whole number", id)
	case width < 0 || height < 0 || max(math.Abs(left), math.Abs(top), width, height) > maxMOTPixel:
		return motRow{}, fmt.Errorf("the box %v,%v,%v,%v is not in pixels of a picture", left, top, width, height)
	case class != -1 && !wholeWithin(class, 1, 4):
		return motRow{}, fmt.Errorf("the class %v is not 1 (MC), 2 (LV), 3 (HV), 4 (UM) or -1 (unknown)", class)
	}
	if score == -1 { // trackers write it for "no score"
		score = 1
	}
	return motRow{int(frame), tracker.Detection{
		Box:   tracker.Box{Left: left, Top: top, Right: left + width, Bottom: top + height},
		Score: min(max(score, 0), 1), Class: tracker.Class(max(class, 0)), Track: int(id),
	}}, nil
}

func wholeWithin(value, low, high float64) bool {
	return value == math.Trunc(value) && low <= value && value <= high
}

// WriteMOT writes frames as MOT text, gzipped if the path ends in .gz. Each gets the nearest frame number at fps.
func WriteMOT(path string, fps float64, frames iter.Seq2[tracker.Frame, error]) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		if !strings.HasSuffix(strings.ToLower(path), ".gz") {
			return writeMOT(w, fps, frames)
		}
		zipped := gzip.NewWriter(w)
		return errors.Join(writeMOT(zipped, fps, frames), zipped.Close())
	})
}

func writeMOT(w io.Writer, fps float64, frames iter.Seq2[tracker.Frame, error]) error {
	written := 0
	for frame, err := range frames {
		if err != nil {
			return err
		}
		number := int(math.Round(frame.Time*fps)) + 1
		if number <= written { // two pictures under one number would double every vehicle
			continue
		}
		written = number
		for _, d := range frame.Detections {
			_, err := fmt.Fprintf(w, "%d,%d,%.1f,%.1f,%.1f,%.1f,%.3f,%d,-1,-1\n", number, cmp.Or(d.Track, -1),
				d.Box.Left, d.Box.Top, d.Box.Width(), d.Box.Height(), d.Score, cmp.Or(int(d.Class), -1))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

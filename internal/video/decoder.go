package video

import (
	"context"
	"errors"
	"image"

	"gocv.io/x/gocv"
)

// orientationAuto is OpenCV's own turning of phone clips, which goes the wrong way in version 4.6.
const orientationAuto gocv.VideoCaptureProperties = 49

// decoder reads one recording through OpenCV. It lives in the child process.
type decoder struct {
	recording Recording
	moved     func(from, to float64) // hears of every step from one frame to the next

	capture *gocv.VideoCapture
	clock   clock
	sought  bool
	turning gocv.Mat // the picture before it is set upright
}

// rewind opens the file afresh.
func (d *decoder) rewind() error {
	if d.capture != nil {
		_ = d.capture.Close()
	}
	// The prefix keeps a name with a colon from being taken for an address.
	capture, err := gocv.VideoCaptureFileWithAPI("file:"+d.recording.Path, gocv.VideoCaptureFFmpeg)
	if err != nil {
		return errors.New("OpenCV cannot open the file")
	}
	capture.Set(orientationAuto, 0)
	d.capture, d.sought = capture, false
	d.clock = clock{recording: d.recording, ahead: func(stamp float64) []float64 {
		return packetTimes(context.Background(), d.recording, "+#2000", max(0, stamp-jitter))
	}}
	return nil
}

func (d *decoder) position() float64 { return d.capture.Get(gocv.VideoCapturePosFrames) }
func (d *decoder) stamp() float64    { return d.capture.Get(gocv.VideoCapturePosMsec) / 1000 }

// grab decodes a frame without converting it.
func (d *decoder) grab() bool {
	before := d.position()
	d.capture.Grab(1)
	return d.position() > before
}

// advance moves on one frame by calling decode, and returns false at the end of the file.
// OpenCV fails alike on a bad packet and at the end, so it tries once for each frame that may remain.
func (d *decoder) advance(decode func() bool) bool {
	from := d.clock.now()
	for range 100 + int(min(max(0, d.recording.Duration-from)*d.recording.FPS, 1e6)) {
		if decode() {
			d.clock.advance(d.stamp())
			d.moved(from, d.clock.now())
			return true
		}
	}
	// After a seek OpenCV guesses the frame number, and at a varying rate it may think the file over too soon.
	if d.sought && d.position() > d.capture.Get(gocv.VideoCaptureFrameCount) && from < d.recording.Duration-2*d.recording.step() {
		return d.rewind() == nil && d.grabUntil(from) && d.advance(decode)
	}
	return false
}

// grabUntil stops on the first frame at or after a time.
func (d *decoder) grabUntil(time float64) bool {
	for d.clock.frames == 0 || d.clock.now() < time {
		if !d.advance(d.grab) {
			return false
		}
	}
	return true
}

// skip makes the first frame at or after a time the latest one; a negative time goes back to the start.
// Unless rough is set, the frames that follow are exactly those of reading from the start.
func (d *decoder) skip(time float64, rough bool) bool {
	canSeek := d.recording.indexed() || rough && !d.recording.Untimed
	if (time < d.clock.now() || time < 0) && d.clock.frames > 0 && d.rewind() != nil {
		return false
	}
	if time < 0 {
		return true
	}
	// The first frame fixes time 0.
	if !d.grabUntil(0) {
		return false
	}
	if canSeek && time > d.clock.now()+1 && !d.seekBefore(time) && d.rewind() != nil {
		return false
	}
	return d.grabUntil(time)
}

// seekBefore lands at or shortly before a time. OpenCV seeks by frame number, and overshoots at a varying rate.
func (d *decoder) seekBefore(time float64) bool {
	for margin := d.recording.step(); margin < time; margin = max(1, 4*margin) {
		d.capture.Set(gocv.VideoCapturePosMsec, (time-margin)*1000)
		// Only a frame grabbed after the seek has a true timestamp.
		if d.grab() && d.stamp() > 0 && d.stamp()+d.clock.shift <= time {
			d.clock.stamp, d.sought = d.stamp(), true
			return true
		}
	}
	return false
}

// read puts the frame nearest to a time, or else the next one, into pixels.
// GoCV cannot convert a frame once it is grabbed, so the choice rests on the latest step.
func (d *decoder) read(due float64, pixels []byte) bool {
	for due > 0 && (d.clock.frames == 0 || d.clock.now()+1.49*d.clock.lately < due) {
		if !d.advance(d.grab) {
			return false
		}
	}
	return d.advance(func() bool { return d.convert(pixels) })
}

// convert decodes the next frame straight into pixels where it can, since a copy costs as much as the conversion.
func (d *decoder) convert(pixels []byte) bool {
	size := d.recording.Size()
	picture := pictureOver(pixels, size)
	defer picture.Close()
	decoded := &picture
	if d.recording.Turn != 0 {
		decoded = &d.turning
	}
	if !d.capture.Read(decoded) {
		return false
	}
	if d.recording.Interlaced {
		keepOneField(decoded)
	}
	if d.recording.Turn != 0 {
		gocv.Rotate(d.turning, &picture, gocv.RotateFlag(d.recording.Turn/90-1))
	}
	// A picture of another size than the file declared has left pixels for memory of its own.
	if image.Pt(picture.Cols(), picture.Rows()) != size {
		fitted := pictureOver(pixels, size)
		defer fitted.Close()
		gocv.Resize(picture, &fitted, size, 0, 0, gocv.InterpolationLinear)
	}
	return true
}

// keepOneField doubles the even lines, as the odd ones show another moment and fringe whatever moves.
func keepOneField(picture *gocv.Mat) {
	pixels, err := picture.DataPtrUint8()
	if err != nil {
		return
	}
	for line := picture.Step(); len(pixels) >= 2*line; pixels = pixels[2*line:] {
		copy(pixels[line:2*line], pixels)
	}
}

// pictureOver views pixels as a BGR picture, without copying.
func pictureOver(pixels []byte, size image.Point) gocv.Mat {
	picture, _ := gocv.NewMatFromBytes(size.Y, size.X, gocv.MatTypeCV8UC3, pixels) // fails only for no pixels
	return picture
}

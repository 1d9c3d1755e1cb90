package video

import (
	"context"
	"errors"
	"image"
	"io"
	"sync"

	"gocv.io/x/gocv"
)

// Viewer fetches single pictures of one recording, as a page that scrubs through it does.
// It keeps its decoder, so a step forward is cheap. Several goroutines may use it.
type Viewer struct {
	mutex  sync.Mutex
	reader *Reader
}

// NewViewer opens a recording for viewing, until Close or the end of ctx.
func NewViewer(ctx context.Context, recording Recording) (*Viewer, error) {
	reader, err := Open(ctx, recording, 1)
	if err != nil {
		return nil, err
	}
	return &Viewer{reader: reader}, nil
}

// At returns the picture nearest to a time, and its own time. Past the end it gives one of the last pictures.
func (v *Viewer) At(time float64) (*image.RGBA, float64, error) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	recording := v.reader.recording
	time = max(0, min(time, recording.Duration-recording.step()))
	frame, err := v.reader.At(time)
	for back := 0.5; errors.Is(err, io.EOF) && time > 0; back *= 4 {
		time = max(0, min(time, v.reader.latest)-back)
		frame, err = v.reader.At(time)
	}
	if err != nil {
		return nil, 0, err
	}
	defer frame.Release()
	return ToImage(frame.Picture), frame.Time, nil
}

// Close ends the decoder.
func (v *Viewer) Close() {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.reader.Close()
}

// At gives the frame nearest to a time, wherever the reader stands.
func (r *Reader) At(time float64) (Frame, error) {
	if err := r.Jump(time); err != nil {
		return Frame{}, err
	}
	return r.Next(time)
}

// Samples returns up to count pictures from all over the recording, which the caller must close.
// It stays close behind key frames, where a picture costs little.
func (r *Reader) Samples(count int) ([]gocv.Mat, error) {
	var pictures []gocv.Mat
	for _, time := range r.cheapTimes(count) {
		frame, err := r.At(time)
		if errors.Is(err, io.EOF) && len(pictures) > 0 {
			break
		} else if errors.Is(err, io.EOF) {
			frame, err = r.At(0)
		}
		if err != nil {
			for _, picture := range pictures {
				_ = picture.Close()
			}
			return nil, err
		}
		pictures = append(pictures, frame.Picture.Clone())
		frame.Release()
	}
	return pictures, nil
}

// cheapTimes shares count rising times among the key frames nearest to even places.
func (r *Reader) cheapTimes(count int) []float64 {
	recording := r.recording
	places := make([]float64, count)
	for i := range places {
		places[i] = recording.Duration * float64(i) / float64(count)
	}
	keys := packetTimes(r.ctx, recording, "+#1", places...)
	if len(keys) == 0 {
		keys = []float64{0}
	}
	// OpenCV seeks to the key frame that lies at least 16 frames before its target.
	lead := 20 * recording.step()
	apart := min(0.9, recording.Duration/float64(count+1))
	var times []float64
	for i := range count {
		time := keys[i*len(keys)/count] + lead
		if i == 0 {
			time = 0
		} else {
			time = max(time, times[i-1]+apart)
		}
		times = append(times, time)
	}
	return times
}

// ToImage copies a BGR picture, or a region of one, into Go's memory.
func ToImage(picture gocv.Mat) *image.RGBA {
	converted := gocv.NewMat()
	defer converted.Close()
	gocv.CvtColor(picture, &converted, gocv.ColorBGRToRGBA)
	bounds := image.Rect(0, 0, converted.Cols(), converted.Rows())
	return &image.RGBA{Pix: converted.ToBytes(), Stride: 4 * bounds.Dx(), Rect: bounds}
}

package web

import (
	"context"
	"image"
	"image/jpeg"
	"math"
	"net/http"
	"os"
	"sync"

	"cacah/internal/fault"
	"cacah/internal/video"
)

// projector serves the pictures of a survey as JPEG, so that a page can show any format. It keeps one decoder,
// which makes playing forward cheap.
type projector struct {
	ctx    context.Context
	locate func(time float64) (recording video.Recording, within float64, found bool)

	mutex   sync.Mutex
	path    string // of the viewer's recording
	viewer  *video.Viewer
	picture *image.RGBA // the latest
	within  float64     // its time
}

// ServeHTTP gives the picture at the time t. The parameters x, y, w and h cut out a part, in shares of the picture,
// and pixels lets it shrink towards that width.
func (p *projector) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	picture, err := p.at(r.Context(), number(r, "t"))
	if err != nil {
		refuse(w, err)
		return
	}
	if picture == nil {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	width, height := float64(picture.Rect.Dx()), float64(picture.Rect.Dy())
	x, y := number(r, "x"), number(r, "y")
	part := image.Rect(int(x*width), int(y*height), int((x+number(r, "w"))*width), int((y+number(r, "h"))*height))
	if part.Overlaps(picture.Rect) {
		picture = picture.SubImage(part).(*image.RGBA)
	}
	if pixels := int(number(r, "pixels")); pixels >= 16 {
		picture = thin(picture, picture.Rect.Dx()/pixels)
	}
	w.Header().Set("Content-Type", "image/jpeg")
	_ = jpeg.Encode(w, picture, &jpeg.Options{Quality: 88})
}

// at returns nil for a time that no recording shows.
func (p *projector) at(request context.Context, time float64) (_ *image.RGBA, err error) {
	recording, within, found := p.locate(time)
	if !found {
		return nil, nil
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if err := request.Err(); err != nil {
		return nil, err
	}
	if p.path != recording.Path {
		if err := p.open(recording); err != nil {
			return nil, err
		}
	}
	// Asking for the same frame again would make the decoder seek back.
	if p.picture == nil || math.Abs(within-p.within) > 0.5/recording.FPS {
		p.picture, p.within, err = p.viewer.At(within)
	}
	return p.picture, err
}

func (p *projector) open(recording video.Recording) (err error) {
	p.unload()
	if _, err := os.Stat(recording.Path); err != nil {
		return fault.Input("%s: the recording is no longer there; put it back, or count it again where it is now", recording.Path)
	}
	if p.viewer, err = video.NewViewer(p.ctx, recording); err == nil {
		p.path = recording.Path
	}
	return err
}

func (p *projector) unload() {
	if p.viewer != nil {
		p.viewer.Close()
	}
	p.path, p.viewer, p.picture = "", nil, nil
}

func (p *projector) close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.unload()
}

// thin keeps one pixel in every step, across and down. It is rough, but quick enough to play 4K video.
func thin(picture *image.RGBA, step int) *image.RGBA {
	if step < 2 || picture.Rect.Dy() < step {
		return picture
	}
	small := image.NewRGBA(image.Rectangle{Max: picture.Rect.Size().Div(step)})
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			small.SetRGBA(x, y, picture.RGBAAt(picture.Rect.Min.X+x*step+step/2, picture.Rect.Min.Y+y*step+step/2))
		}
	}
	return small
}

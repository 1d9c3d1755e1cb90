// Package videotest films drawn traffic for tests, and finds it again without a neural network.
package videotest

import (
	"bytes"
	"fmt"
	"image"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"gocv.io/x/gocv"

	"cacah/tracker"
)

// The picture's size and rate.
const Width, Height, FPS = 320, 192, 25

// Vehicle drives straight up the picture at a steady speed.
type Vehicle struct {
	Class tracker.Class // MC is drawn red and LV blue
	X     float64       // of its middle
	Enter float64       // when its top is at the picture's lower edge
	Speed float64       // pixels per second
	Stop  [2]float64    // it stands from the one time to the other
}

func (v Vehicle) size() (width, height float64) {
	if v.Class == tracker.MC {
		return 14, 22
	}
	return 30, 34
}

// Box is where the vehicle is at a time.
func (v Vehicle) Box(time float64) tracker.Box {
	width, height := v.size()
	top := Height - v.Speed*(time-v.Enter-(min(max(time, v.Stop[0]), v.Stop[1])-v.Stop[0]))
	return tracker.Box{Left: v.X - width/2, Top: top, Right: v.X + width/2, Bottom: top + height}
}

// Passes is when the bottom of a vehicle that never stops is at a height in the picture.
func (v Vehicle) Passes(y float64) float64 {
	_, height := v.size()
	return v.Enter + (Height+height-y)/v.Speed
}

// Stream is a vehicle every 1.5 s at 40 pixels a second, two motorcycles to each car, of which all are gone in time.
func Stream(seconds float64) (vehicles []Vehicle) {
	for i := 0; float64(i)*1.5+6 < seconds; i++ {
		class := [...]tracker.Class{tracker.MC, tracker.MC, tracker.LV}[i%3]
		vehicles = append(vehicles, Vehicle{Class: class, X: 100 + 60*float64(i%3), Enter: float64(i) * 1.5, Speed: 40})
	}
	return vehicles
}

// Film writes the vehicles on a mottled road as H.264 with B-frames and a key frame every second.
func Film(path string, seconds float64, vehicles []Vehicle) error {
	random := rand.New(rand.NewPCG(1, 2))
	road := make([]byte, 3*Width*Height)
	fill(road, image.Rect(0, 0, Width, Height), 110, 110, 110)
	for range 3000 {
		grey := byte(70 + random.IntN(80))
		fill(road, image.Rect(0, 0, 7, 7).Add(image.Pt(random.IntN(Width+6)-6, random.IntN(Height+6)-6)), grey, grey, grey)
	}
	var frames bytes.Buffer
	picture := make([]byte, len(road))
	for frame := range int(seconds * FPS) {
		copy(picture, road)
		for _, v := range vehicles {
			box := v.Box(float64(frame) / FPS)
			area := image.Rect(int(box.Left), int(box.Top+0.5), int(box.Right), int(box.Bottom+0.5))
			if v.Class == tracker.MC {
				fill(picture, area, 0, 0, 190)
			} else {
				fill(picture, area, 255, 0, 0)
			}
		}
		frames.Write(picture)
	}
	return run(&frames, "-f", "rawvideo", "-pixel_format", "bgr24", "-video_size", fmt.Sprintf("%dx%d", Width, Height),
		"-framerate", fmt.Sprint(FPS), "-i", "pipe:0", "-pix_fmt", "yuv420p", "-preset", "superfast", "-bf", "2", "-g", fmt.Sprint(FPS),
		"-sc_threshold", "0", "-crf", "18", "-threads", "1", "file:"+path)
}

func fill(picture []byte, area image.Rectangle, blue, green, red byte) {
	area = area.Intersect(image.Rect(0, 0, Width, Height))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for i := 3 * (y*Width + area.Min.X); i < 3*(y*Width+area.Max.X); i += 3 {
			picture[i], picture[i+1], picture[i+2] = blue, green, red
		}
	}
}

// Convert makes a file of that name in a folder from another, with FFmpeg's output options, and returns its path.
func Convert(t testing.TB, from, folder, name, options string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	args := append([]string{"-i", "file:" + from, "-preset", "ultrafast", "-threads", "1"}, strings.Fields(options)...)
	if err := run(&bytes.Buffer{}, append(args, "file:"+path)...); err != nil {
		t.Fatal(err)
	}
	return path
}

func run(input *bytes.Buffer, args ...string) error {
	command := exec.Command("ffmpeg", append([]string{"-v", "error", "-y"}, args...)...)
	command.Stdin = input
	if complaints, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("ffmpeg %v: %w: %s", args, err, complaints)
	}
	return nil
}

// Detect finds the drawn vehicles by their colours.
func Detect(picture gocv.Mat) ([]tracker.Detection, error) {
	var found []tracker.Detection
	mask := gocv.NewMat()
	defer mask.Close()
	for i, colours := range [][2]gocv.Scalar{
		{gocv.NewScalar(0, 0, 130, 0), gocv.NewScalar(70, 70, 255, 0)},
		{gocv.NewScalar(160, 0, 0, 0), gocv.NewScalar(255, 70, 70, 0)},
	} {
		gocv.InRangeWithScalar(picture, colours[0], colours[1], &mask)
		blobs := gocv.FindContours(mask, gocv.RetrievalExternal, gocv.ChainApproxSimple)
		for b := range blobs.Size() {
			if r := gocv.BoundingRect(blobs.At(b)); min(r.Dx(), r.Dy()) >= 5 {
				box := tracker.Box{Left: float64(r.Min.X), Top: float64(r.Min.Y), Right: float64(r.Max.X), Bottom: float64(r.Max.Y)}
				found = append(found, tracker.Detection{Box: box, Score: 0.9, Class: tracker.MC + tracker.Class(i)})
			}
		}
		blobs.Close()
	}
	return found, nil
}

package survey

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"syscall"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/store"
	"cacah/internal/tracktest"
	"cacah/tracker"
)

// A signalised approach that carries its peak of 3,600 vehicles an hour without a rest.
const (
	busyCycle, busyRed = 90, 45 // seconds
	busyRate           = 8      // frames a second
	busyLanes          = 5
	busyPerLane        = 18 // vehicles a cycle
	busyStop           = 16 // metres from the camera's pole to the stop line
)

var busyCamera = tracktest.Camera{Height: 12, Tilt: 0.42}

// BenchmarkRecountADay counts 24 hours of stored detections and writes every table, with speeds, queues and delay.
func BenchmarkRecountADay(b *testing.B) { benchmarkRecount(b, 24*time.Hour) }

// BenchmarkRecountAnHour is short enough to profile.
func BenchmarkRecountAnHour(b *testing.B) { benchmarkRecount(b, time.Hour) }

func benchmarkRecount(b *testing.B, length time.Duration) {
	cycles := int(length.Seconds() / busyCycle)
	folder, boxes := storeBusyApproach(b, cycles)
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil { // resets the peak memory
		b.Fatal(err)
	}
	began, vehicles := processorSeconds(b), 0
	for b.Loop() {
		s, err := Recount(b.Context(), folder)
		if err != nil {
			b.Fatal(err)
		}
		vehicles = len(s.Result.Traps[0].Passages)
	}
	if want := cycles * busyLanes * busyPerLane; vehicles != want {
		b.Errorf("%d vehicles were counted of %d", vehicles, want)
	}
	peak, _ := strconv.ParseFloat(peakKilobytes(), 64)
	b.ReportMetric((processorSeconds(b)-began)/float64(b.N), "cpu-s/op")
	b.ReportMetric(peak/1000, "peak-MB")
	b.ReportMetric(float64(boxes), "boxes")
	b.ReportMetric(float64(vehicles), "vehicles")
}

func processorSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// storeBusyApproach counts a file of one box, and then puts so many cycles into the store in its place.
func storeBusyApproach(b *testing.B, cycles int) (folder string, boxes int) {
	check := func(err error) {
		if b.Helper(); err != nil {
			b.Fatal(err)
		}
	}
	folder = b.TempDir()
	job := Job{Site: filepath.Join(folder, "site.yaml"), Detections: []string{filepath.Join(folder, "boxes.txt")}, Output: folder}
	check(os.WriteFile(job.Site, []byte(busySite()), 0o600))
	check(os.WriteFile(job.Detections[0], []byte("1,-1,10,10,50,50,0.9,1\n"), 0o600))
	s, err := Count(b.Context(), job)
	check(err)
	sources, err := s.sources()
	check(err)
	frames := busyFrames()
	check(sources[0].file.Replace(sources[0].stored.Header, func(yield func(store.Chunk, error) bool) {
		for cycle := range cycles {
			var chunk store.Chunk
			for _, frame := range frames {
				frame.Time += float64(cycle * busyCycle)
				chunk.Frames, chunk.Last = append(chunk.Frames, counter.Frame{Frame: frame}), frame.Time
				boxes += len(frame.Detections)
			}
			chunk.Reached, chunk.Final = float64((cycle+1)*busyCycle), cycle == cycles-1
			if !yield(chunk, nil) {
				return
			}
		}
	}))
	s.Run.Duration = float64(cycles * busyCycle)
	check(writeRun(filepath.Join(folder, runName), s.Run))
	return folder, boxes
}

func busySite() string {
	pixel := func(x, behind float64) string {
		p := busyCamera.Pixel(x, busyStop+behind, 0)
		return fmt.Sprintf("[%.1f, %.1f]", p.X, p.Y)
	}
	return morning + fmt.Sprintf(`frame: [1280, 720]
fps: %[8]d
lines:
  - {name: stop, from: %[1]s, to: %[2]s, towards: %[7]s}
  - {name: upstream, from: %[3]s, to: %[4]s, towards: %[7]s}
ground:
  - {pixel: %[1]s, metres: [0, 0]}
  - {pixel: %[2]s, metres: [12, 0]}
  - {pixel: %[3]s, metres: [0, 45]}
  - {pixel: %[4]s, metres: [12, 45]}
traps:
  - {name: main, entry: upstream, exit: stop}
queues:
  - {name: north, stop_line: stop, zone: [%[1]s, %[2]s, %[6]s, %[5]s]}
`, pixel(-6, 0), pixel(6, 0), pixel(-6, 45), pixel(6, 45), pixel(-6, 70), pixel(6, 70), pixel(0, -2), busyRate)
}

// busyFrames is one cycle, which repeats without a seam. Boxes shake, and every vehicle is hidden now and then
// on its way to the line.
func busyFrames() []tracker.Frame {
	const speed, headway, sight = 9.0, 2.0, 75.0 // m/s; s; m
	var vehicles []tracktest.Vehicle
	for n := range busyLanes * busyPerLane {
		lane, place := float64(n%busyLanes), float64(n/busyLanes)
		body, x := tracktest.Body{Class: tracker.MC, Length: 2, Width: 0.75, Height: 1.6}, 1.7*lane-3
		if lane == 0 {
			body, x = tracktest.Body{Class: tracker.LV, Length: 4.3, Width: 1.75, Height: 1.6}, -4
		}
		behind := 1 + place*(body.Length+1)
		arrives := (place+lane/busyLanes)*busyCycle/busyPerLane - behind/speed
		leaves := max(arrives, busyRed+place*headway-behind/speed)
		for _, cycle := range []float64{-busyCycle, 0, busyCycle} {
			y := busyStop + behind + body.Length/2
			v := busyCamera.Drive(body,
				tracktest.Waypoint{cycle + arrives - sight/speed, x, y + sight}, tracktest.Waypoint{cycle + arrives, x, y},
				tracktest.Waypoint{cycle + leaves + 0.01, x, y}, tracktest.Waypoint{cycle + leaves + y/speed, x, 0})
			vehicles = append(vehicles, v.Shaken(1, uint64(n)).Changed(func(time float64, d *tracker.Detection) {
				hidden := math.Mod(time-cycle+busyCycle+float64(n), 11) < 0.3*float64(n%6)
				if d.Box.Height() < 20 || hidden && d.Box.Bottom < busyCamera.Pixel(0, busyStop+3, 0).Y {
					*d = tracker.Detection{}
				}
			}))
		}
	}
	return tracktest.Film(busyRate, busyCycle, vehicles...)
}

package video

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"cacah/internal/fault"
	"cacah/internal/videotest"
)

const clipSeconds = 8

// clip is the path of a film that the tests convert.
var clip string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "video")
	if clip = filepath.Join(folder, "clip.mp4"); err == nil {
		err = videotest.Film(clip, clipSeconds, videotest.Stream(clipSeconds+6))
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	defer os.RemoveAll(folder)
	m.Run()
}

func open(t *testing.T, path string) *Reader {
	t.Helper()
	recording, err := Probe(t.Context(), path, videotest.FPS)
	if err != nil {
		t.Fatal(err)
	}
	reader, err := Open(t.Context(), recording, 1)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(reader.Close)
	return reader
}

// rest reads to the end, showing each frame to visit if that is set, and returns the times.
func rest(t *testing.T, reader *Reader, visit func(Frame)) (times []float64) {
	t.Helper()
	for {
		frame, err := reader.Next(0)
		if errors.Is(err, io.EOF) {
			return times
		} else if err != nil {
			t.Fatal(err)
		}
		if times = append(times, frame.Time); visit != nil {
			visit(frame)
		}
		frame.Release()
	}
}

func evenTimes(frames int) (times []float64) {
	for i := range frames {
		times = append(times, float64(i)/videotest.FPS)
	}
	return times
}

func probedTimes(t *testing.T, path string) (times []float64) {
	t.Helper()
	listing, err := exec.Command("ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", "frame=pts_time", "-of", "default=nw=1:nk=1", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	for field := range strings.FieldsSeq(string(listing)) {
		time, _ := strconv.ParseFloat(field, 64)
		times = append(times, time)
	}
	return times
}

func checkTimes(t *testing.T, got, want []float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%d frames, want %d", len(got), len(want))
	}
	for i := range got {
		if math.Abs(got[i]-want[i]) > 0.001 {
			t.Fatalf("frame %d is at %.4f s, want %.4f", i, got[i], want[i])
		}
	}
}

func TestTimesKeepRisingThroughBFrames(t *testing.T) {
	t.Parallel()
	checkTimes(t, rest(t, open(t, clip), nil), evenTimes(clipSeconds*videotest.FPS))
}

// varyingRate drops most frames of the first half, and some of the last few.
const varyingRate = `-vf select=if(lt(t\,4)\,not(mod(n\,5))\,not(eq(n\,195)+eq(n\,197)+eq(n\,198))) -vsync vfr -bf 2 -g 10`

func TestVaryingRateMatchesFFprobe(t *testing.T) {
	t.Parallel()
	path := videotest.Convert(t, clip, t.TempDir(), "varying.mp4", varyingRate)
	checkTimes(t, rest(t, open(t, path), nil), probedTimes(t, path))
}

func TestResumeGivesTheSameFrames(t *testing.T) {
	t.Parallel()
	for name, options := range map[string]string{"even.mp4": "-c copy", "varying.mp4": varyingRate, "even.ts": "-c copy"} {
		t.Run(name, func(t *testing.T) {
			reader := open(t, videotest.Convert(t, clip, t.TempDir(), name, options))
			pictures := map[float64][]byte{}
			times := rest(t, reader, func(f Frame) { pictures[f.Time] = f.Picture.ToBytes() })
			for _, last := range []int{0, len(times) / 5, len(times) * 2 / 3} {
				if err := reader.Resume(times[last]); err != nil {
					t.Fatal(err)
				}
				checkTimes(t, rest(t, reader, func(f Frame) {
					if !bytes.Equal(f.Picture.ToBytes(), pictures[f.Time]) {
						t.Fatalf("resumed after %v s, the picture at %v s differs", times[last], f.Time)
					}
				}), times[last+1:])
			}
		})
	}
}

func TestTurnedClipsShowWhatFFmpegShows(t *testing.T) {
	t.Parallel()
	for _, degrees := range []string{"90", "180", "270"} {
		t.Run(degrees, func(t *testing.T) {
			folder := t.TempDir()
			path := videotest.Convert(t, clip, folder, "phone.mp4", "-c copy -t 0.2 -metadata:s:v rotate="+degrees)
			want, _ := os.ReadFile(videotest.Convert(t, path, folder, "first.raw", "-frames 1 -f rawvideo -pix_fmt bgr24"))
			reader := open(t, path)
			frame, err := reader.Next(0)
			if err != nil {
				t.Fatal(err)
			}
			if upright := frame.Picture.Cols() < frame.Picture.Rows(); reader.recording.Turn == 0 || upright == (degrees == "180") {
				t.Fatalf("turned by %d to %v", reader.recording.Turn, frame.Picture.Size())
			}
			difference := 0.0
			for i, got := range frame.Picture.ToBytes() {
				difference += math.Abs(float64(got)-float64(want[i])) / float64(len(want))
			}
			if difference > 1 {
				t.Errorf("the pictures differ by %.1f levels on average", difference)
			}
		})
	}
}

func TestContainersAreReadToTheEnd(t *testing.T) {
	t.Parallel()
	const sound = "-filter_complex sine=duration=2.5 "
	for name, options := range map[string]string{
		"a.ts": sound + "-output_ts_offset 5000", "a.avi": sound + "-c:v mpeg4 -bf 2", "b.avi": "-c:v mjpeg", "c.avi": "-c:v libx264 -bf 2",
		"a.mkv": sound + "-c:v libx264 -bf 2", "a.mov": sound + "-timecode 07:00:00:00", "a.mpg": sound + "-bf 2",
		"a.MOD": sound + "-f vob -c:v mpeg2video", "hevc.mp4": "-c:v libx265 -x265-params log-level=none",
	} {
		t.Run(name, func(t *testing.T) {
			reader := open(t, videotest.Convert(t, clip, t.TempDir(), name, "-vf trim=duration=2 -vsync passthrough "+options))
			checkTimes(t, rest(t, reader, nil), evenTimes(2*videotest.FPS))
			if losses := reader.Losses(); len(losses) > 0 || reader.recording.CutShort {
				t.Errorf("a sound file has the losses %v", losses)
			}
		})
	}
}

func TestJoinedStreamsKeepRising(t *testing.T) {
	t.Parallel()
	part, _ := os.ReadFile(videotest.Convert(t, clip, t.TempDir(), "part.ts", "-t 3 -c:v libx264"))
	path := filepath.Join(t.TempDir(), "joined.ts")
	if err := os.WriteFile(path, bytes.Repeat(part, 2), 0o666); err != nil {
		t.Fatal(err)
	}
	checkTimes(t, rest(t, open(t, path), nil), evenTimes(6*videotest.FPS))
}

func TestRawStreamNeedsItsRate(t *testing.T) {
	t.Parallel()
	path := videotest.Convert(t, clip, t.TempDir(), "camera.h264", "-c copy")
	if _, err := Probe(t.Context(), path, 0); !errors.Is(err, ErrNeedsRate) || !fault.IsInput(err) || !strings.Contains(err.Error(), "fps:") {
		t.Fatalf("without a rate: %v", err)
	}
	reader := open(t, path)
	if r := reader.recording; !r.Untimed || r.Duration != clipSeconds {
		t.Errorf("probed as %+v", r)
	}
	checkTimes(t, rest(t, reader, nil), evenTimes(clipSeconds*videotest.FPS))
}

func TestFilesWithoutVideoAreUnreadable(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	whole, _ := os.ReadFile(clip)
	for name, content := range map[string][]byte{
		"empty.mp4": nil, "no-index.mp4": whole[:len(whole)/2], "notes.txt": bytes.Repeat([]byte("a line of text\n"), 500),
		"list.mp4": []byte("ffconcat version 1.0\nfile clip.mp4\n"),
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.WriteFile(path, content, 0o666), os.WriteFile(filepath.Join(folder, "clip.mp4"), whole, 0o666)); err != nil {
			t.Fatal(err)
		}
		if _, err := Probe(t.Context(), path, 0); !errors.As(err, new(*UnreadableError)) || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNextPassesOverFrames(t *testing.T) {
	t.Parallel()
	reader := open(t, clip)
	for _, due := range []float64{0, 0.2, 0.5, 3.01, 7.95} {
		frame, err := reader.Next(due)
		if err != nil || math.Abs(frame.Time-due) > 0.021 {
			t.Fatalf("asked for %v s and got %v s, %v", due, frame.Time, err)
		}
		frame.Release()
	}
}

func TestViewerScrubsBothWays(t *testing.T) {
	t.Parallel()
	viewer := &Viewer{reader: open(t, clip)}
	first := videotest.Stream(clipSeconds)[0]
	for _, at := range [][2]float64{{4, 4}, {1, 1}, {1.04, 1.04}, {0, 0}, {99, 7.96}, {-5, 0}, {3, 3}} {
		picture, time, err := viewer.At(at[0])
		if err != nil || math.Abs(time-at[1]) > 0.001 {
			t.Fatalf("asked for %v s and got %v s, %v", at[0], time, err)
		}
		if box := first.Box(time); time >= 1 && time <= 4 && picture.RGBAAt(int(first.X), int(box.Top)+4).R < 170 {
			t.Errorf("at %v s the motorcycle is not at %v", time, box)
		}
	}
}

func TestSamplesComeFromAllOver(t *testing.T) {
	t.Parallel()
	samples, err := open(t, clip).Samples(6)
	distinct := map[string]bool{}
	for _, sample := range samples {
		distinct[string(sample.ToBytes())] = true
		_ = sample.Close()
	}
	if err != nil || len(distinct) != 6 {
		t.Errorf("%d distinct pictures, %v", len(distinct), err)
	}
}

func TestALostDecoderCostsNothingOnce(t *testing.T) {
	t.Parallel()
	for name, signal := range map[string]syscall.Signal{"crash": syscall.SIGKILL, "hang": syscall.SIGSTOP} {
		t.Run(name, func(t *testing.T) {
			reader := open(t, clip)
			times := rest(t, reader, func(f Frame) {
				if f.Time == 3 {
					reader.decoder.patience = 300 * time.Millisecond
					_ = reader.decoder.command.Process.Signal(signal)
				}
			})
			checkTimes(t, times, evenTimes(clipSeconds*videotest.FPS))
			if losses := reader.Losses(); len(losses) > 0 {
				t.Errorf("lost %v", losses)
			}
		})
	}
}

func TestAPlaceThatKeepsCrashingIsPassedOver(t *testing.T) {
	t.Parallel()
	reader := open(t, clip)
	times := rest(t, reader, func(f Frame) {
		if f.Time == 2 {
			reader.failures = 2 // as after two crashes at this place
			reader.stop()
		}
	})
	losses := reader.Losses()
	if len(losses) != 1 || !losses[0].Damaged || math.Abs(losses[0].From-2) > 0.1 || math.Abs(losses[0].To-5) > 0.1 {
		t.Errorf("lost %v, want 2 s to 5 s", losses)
	}
	if len(times) != (clipSeconds-3)*videotest.FPS || times[len(times)-1] != 7.96 {
		t.Errorf("%d frames up to %v s", len(times), times[len(times)-1])
	}
}

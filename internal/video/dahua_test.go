package video

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"testing"
	"time"

	"cacah/internal/videotest"
)

// dahua wraps raw H.264 frames as a Dahua recorder does, starting on 2 March 2026 at 07:00. FFmpeg only reads this format.
func dahua(frames [][]byte) []byte {
	var file []byte
	for i, frame := range frames {
		kind, second := byte(0xfc), i/videotest.FPS
		if i%videotest.FPS == 0 {
			kind = 0xfd
		}
		format := []byte{0x80, 0, videotest.Width / 8, videotest.Height / 8, 0x81, 0, 8, videotest.FPS}
		length := uint32(24 + len(format) + len(frame) + 8)
		file = append(file, 'D', 'H', 'A', 'V', kind, 0, 0, 0)
		file, _ = binary.Append(file, binary.LittleEndian, []uint32{uint32(i), length, uint32(26<<26 | 3<<22 | 2<<17 | 7<<12 | second)})
		file = binary.LittleEndian.AppendUint16(file, uint16(i*1000/videotest.FPS))
		file = append(append(append(append(file, byte(len(format)), 0), format...), frame...), "dhav"...)
		file = binary.LittleEndian.AppendUint32(file, length)
	}
	return file
}

func TestDahuaRecording(t *testing.T) {
	t.Parallel()
	raw, _ := os.ReadFile(videotest.Convert(t, clip, t.TempDir(), "a.h264", "-t 4 -g 25 -bsf:v h264_metadata=aud=insert"))
	delimiter := []byte{0, 0, 0, 1, 9}
	frames := bytes.Split(raw, delimiter)[1:]
	for i := range frames {
		frames[i] = append(bytes.Clone(delimiter), frames[i]...)
	}
	path := filepath.Join(t.TempDir(), "a.dav")
	if err := os.WriteFile(path, dahua(frames), 0o666); err != nil {
		t.Fatal(err)
	}
	reader := open(t, path)
	if r := reader.recording; !r.WallClock || r.Created.Format(time.DateTime) != "2026-03-02 07:00:00" || r.Untimed {
		t.Errorf("probed as %+v", r)
	}
	checkTimes(t, rest(t, reader, nil), evenTimes(4*videotest.FPS))
}

package video

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"regexp"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// patience is how long a decoder may stay silent before it counts as hung.
const patience = 60 * time.Second

// errDecoderLost reports a decoder that crashed or hung.
var errDecoderLost = errors.New("the decoder crashed or hung")

// damageSigns are those of FFmpeg's complaints that mean lost picture data. Sound files draw many others.
var damageSigns = regexp.MustCompile(`(?i)error while decoding|invalid NAL unit size|damaged|error at MB|` +
	`invalid (cbp|mb type)|slice mismatch|partial file|ended prematurely|invalid as first byte|cu_qp_delta`)

// slots is memory for pictures that parent and child share.
type slots struct {
	memory []byte
	each   int
}

func (s slots) slot(i int) []byte { return s.memory[i*s.each : (i+1)*s.each] }

func mapSlots(file *os.File, size image.Point, count int) (slots, error) {
	each := size.X * size.Y * 3
	if err := file.Truncate(int64(each * count)); err != nil {
		return slots{}, fmt.Errorf("no memory for pictures: %w", err)
	}
	memory, err := unix.Mmap(int(file.Fd()), 0, each*count, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return slots{}, fmt.Errorf("no memory for pictures: %w", err)
	}
	return slots{memory, each}, nil
}

// process is the parent's end of a running decoder.
type process struct {
	command  *exec.Cmd
	requests *json.Encoder
	output   *os.File
	lines    *bufio.Scanner
	patience time.Duration
}

func startProcess(ctx context.Context, given setup, memory *os.File) (*process, error) {
	output, childsOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsOutput.Close()
	command := exec.CommandContext(ctx, "/proc/self/exe")
	command.Args = []string{"cacah-decoder"}
	command.Env = append(os.Environ(), childVariable+"=1", "OPENCV_FFMPEG_CAPTURE_OPTIONS=protocol_whitelist;file")
	command.Stdout, command.Stderr, command.ExtraFiles = childsOutput, childsOutput, []*os.File{memory}
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // Ctrl-C is for the parent to handle
	input, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		_ = output.Close()
		return nil, fmt.Errorf("the decoder cannot be started: %w", err)
	}
	p := &process{command, json.NewEncoder(input), output, bufio.NewScanner(output), patience}
	_ = p.requests.Encode(given) // if the child is gone, the first request shows it
	return p, nil
}

// ask sends a request and waits for its last report. It hands every report to hear,
// along with whether the decoder has met damage since the one before.
func (p *process) ask(r request, hear func(r report, damaged bool)) (report, error) {
	if p.requests.Encode(r) != nil {
		return report{}, errDecoderLost
	}
	damaged := false
	for _ = p.output.SetReadDeadline(time.Now().Add(p.patience)); p.lines.Scan(); {
		complaint, message, found := bytes.Cut(p.lines.Bytes(), []byte(reportMarker))
		damaged = damaged || damageSigns.Match(complaint)
		var heard report
		if !found || json.Unmarshal(message, &heard) != nil {
			continue
		}
		if hear(heard, damaged); heard.Done {
			return heard, nil
		}
		damaged = false
		_ = p.output.SetReadDeadline(time.Now().Add(p.patience))
	}
	return report{}, errDecoderLost
}

// stop ends the decoder, and returns the processor time that it took.
func (p *process) stop() time.Duration {
	_ = p.command.Process.Kill()
	_ = p.command.Wait()
	_ = p.output.Close()
	return p.command.ProcessState.UserTime() + p.command.ProcessState.SystemTime()
}

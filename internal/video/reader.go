package video

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"gocv.io/x/gocv"
	"golang.org/x/sys/unix"
)

// shortestGap is the time without frames, in seconds, beyond which video counts as missing.
const shortestGap = 1.0

// detours are how many seconds to pass over, by how often the decoder has been lost at one place.
// The first loss costs nothing, since the file may not be to blame.
var detours = []float64{0, 0, 3, 15, 60, 300}

// Frame is a picture on loan from a Reader.
type Frame struct {
	Time    float64  // seconds from the recording's first frame
	Picture gocv.Mat // upright and in BGR; valid until Release

	slot   int
	reader *Reader
}

// Release gives the picture's memory back. Any goroutine may call it, once.
func (f Frame) Release() { f.reader.free <- f.slot }

// Loss is a stretch of a recording without frames, or a moment (From equals To) at which the picture is damaged.
type Loss struct {
	From    float64 `json:"from_s"`
	To      float64 `json:"to_s"`
	Damaged bool    `json:"damaged,omitempty"` // the decoder failed; otherwise the camera may just have paused
}

// Reader gives the frames of one recording in order. It is for one goroutine.
type Reader struct {
	ctx       context.Context
	recording Recording
	shared    *os.File
	slots     slots
	pictures  []gocv.Mat
	free      chan int

	decoder  *process // nil when none is running
	latest   float64  // the time of the latest frame decoded; negative before the first
	failures int      // since the last frame given
	losses   []Loss
	spent    time.Duration // by the decoders that have ended
}

// Open starts reading a recording. At most loans frames can be out at once; Next waits for a Release beyond that.
func Open(ctx context.Context, recording Recording, loans int) (*Reader, error) {
	descriptor, err := unix.MemfdCreate("pictures", unix.MFD_CLOEXEC)
	if err != nil {
		return nil, fmt.Errorf("no memory for pictures: %w", err)
	}
	r := &Reader{ctx: ctx, recording: recording, latest: -1, free: make(chan int, loans)}
	r.shared = os.NewFile(uintptr(descriptor), "pictures")
	if r.slots, err = mapSlots(r.shared, recording.Size(), loans); err != nil {
		_ = r.shared.Close()
		return nil, err
	}
	for slot := range loans {
		r.pictures = append(r.pictures, pictureOver(r.slots.slot(slot), recording.Size()))
		r.free <- slot
	}
	return r, nil
}

// Close ends the decoder. No frame may be in use.
func (r *Reader) Close() {
	r.stop()
	for _, picture := range r.pictures {
		_ = picture.Close()
	}
	_ = unix.Munmap(r.slots.memory)
	_ = r.shared.Close()
}

// Spent is the processor time that the decoding took. It is complete after Close.
func (r *Reader) Spent() time.Duration { return r.spent }

// Next gives the frame nearest to due, or the very next one if that time has passed. The frames between are decoded
// but not converted. At the end it returns io.EOF, or an UnreadableError if there was no frame at all.
func (r *Reader) Next(due float64) (Frame, error) {
	slot := <-r.free
	if err := r.ask(request{Time: due, Slot: slot}); err != nil {
		r.free <- slot
		return Frame{}, err
	}
	r.failures = 0
	return Frame{Time: r.latest, Picture: r.pictures[slot], slot: slot, reader: r}, nil
}

// Resume goes on after the frame at a time, exactly as if all before it had been read.
// A negative time goes back to the start.
func (r *Reader) Resume(after float64) error { return r.skip(request{Time: after, Skip: true}) }

// Jump moves quickly to just before a time, for a look at the picture there.
func (r *Reader) Jump(to float64) error {
	return r.skip(request{Time: to - 1.5*r.recording.step(), Skip: true, Rough: true})
}

func (r *Reader) skip(to request) error {
	if r.failures = 0; to.Time < 0 {
		r.latest = -1
	}
	err := r.ask(to)
	if r.losses = nil; to.Time < 0 {
		r.latest = -1
	}
	return err
}

// Reached is the time up to which the recording has been read: the end of the latest frame.
func (r *Reader) Reached() float64 { return max(0, r.latest+r.recording.step()) }

// Losses returns what was lost since the last call.
func (r *Reader) Losses() []Loss {
	losses := r.losses
	r.losses = nil
	return losses
}

// ask has a request done, by one decoder after another if need be.
func (r *Reader) ask(wish request) error {
	for ; r.failures < len(detours); r.failures++ {
		err := r.start(detours[r.failures])
		if err == nil {
			err = r.converse(wish, r.hear)
		}
		if r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		if errors.Is(err, io.EOF) && r.latest < 0 {
			break
		}
		if !errors.Is(err, errDecoderLost) {
			return err
		}
		r.stop()
	}
	if r.latest < 0 {
		return unreadable(r.recording.Path, "no picture in the file can be decoded")
	}
	r.note(Loss{From: r.Reached(), To: r.Reached(), Damaged: true})
	return io.EOF
}

// start makes sure that a decoder runs, and stands where the last one stopped or a detour beyond.
func (r *Reader) start(detour float64) (err error) {
	if r.decoder != nil {
		return nil
	}
	if r.decoder, err = startProcess(r.ctx, setup{r.recording, len(r.pictures)}, r.shared); err != nil || r.latest < 0 {
		return err
	}
	var landed float64
	err = r.converse(request{Time: r.latest + detour, Skip: true, Rough: detour > 0}, func(heard report, _ bool) { landed = heard.Time })
	if errors.Is(err, io.EOF) {
		return errDecoderLost
	}
	if err == nil && detour > 0 {
		r.note(Loss{From: r.Reached(), To: landed, Damaged: true})
		r.latest = landed
	}
	return err
}

func (r *Reader) converse(wish request, hear func(report, bool)) error {
	last, err := r.decoder.ask(wish, hear)
	if err == nil && last.Ended {
		return io.EOF
	}
	return err
}

func (r *Reader) hear(heard report, damaged bool) {
	// A decoder that starts over passes places that are known already.
	if !heard.Done && heard.Time <= r.latest || heard.Ended && heard.Time == 0 {
		return
	}
	// A recording that begins between key frames draws complaints too.
	if damaged = damaged && r.latest >= 0; damaged || heard.Gap > 0 {
		r.note(Loss{From: heard.Time - heard.Gap, To: heard.Time, Damaged: damaged})
	}
	r.latest = heard.Time
}

// note records a loss. Damage in close succession is one event.
func (r *Reader) note(loss Loss) {
	if n := len(r.losses); n > 0 && loss.From == loss.To && r.losses[n-1].Damaged && loss.From < r.losses[n-1].To+10 {
		return
	}
	r.losses = append(r.losses, loss)
}

func (r *Reader) stop() {
	if r.decoder != nil {
		r.spent += r.decoder.stop()
		r.decoder = nil
	}
}

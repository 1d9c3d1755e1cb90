package video

import (
	"encoding/json"
	"fmt"
	"os"
	"time"

	"gocv.io/x/gocv"
)

// The decoder is this same program, started with childVariable set. It takes requests as JSON on standard input,
// and puts pictures in shared memory. Its reports share one pipe with FFmpeg's complaints, which keeps them in order.
const (
	childVariable = "CACAH_DECODER"
	reportMarker  = "@report "
)

// setup is the first message to the child.
type setup struct {
	Recording Recording
	Slots     int
}

// request asks for the frame nearest to Time in a slot of the shared memory, or to skip to Time.
type request struct {
	Time        float64
	Slot        int
	Skip, Rough bool
}

// report tells where the decoder stands. Until Done is set it is only a sign of life, or news of a gap.
type report struct {
	Time  float64
	Gap   float64 `json:",omitempty"` // seconds without frames before Time
	Done  bool    `json:",omitempty"`
	Ended bool    `json:",omitempty"`
}

// Running from init makes every program that imports this package its own decoder, tests included.
func init() {
	if os.Getenv(childVariable) == "" {
		return
	}
	if err := serve(); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve() error {
	input := json.NewDecoder(os.Stdin)
	var given setup
	if err := input.Decode(&given); err != nil {
		return err
	}
	memory, err := mapSlots(os.NewFile(3, "pictures"), given.Recording.Size(), given.Slots)
	if err != nil {
		return err
	}
	d := decoder{recording: given.Recording, turning: gocv.NewMat(), moved: reporter(given.Recording.step())}
	if err := d.rewind(); err != nil {
		return err
	}
	for r := range requests(input) {
		var found bool
		if r.Skip {
			found = d.skip(r.Time, r.Rough)
		} else {
			found = d.read(r.Time, memory.slot(r.Slot))
		}
		send(report{Time: d.clock.now(), Done: true, Ended: !found})
	}
	return nil
}

// requests listens apart from the decoding, so that even a hung decoder ends with its parent.
func requests(input *json.Decoder) <-chan request {
	queue := make(chan request)
	go func() {
		for {
			var r request
			if input.Decode(&r) != nil {
				os.Exit(0)
			}
			queue <- r
		}
	}()
	return queue
}

// reporter tells the parent of every gap between frames, and once a second that the work goes on.
func reporter(step float64) func(from, to float64) {
	last := time.Now()
	return func(from, to float64) {
		if to-from > max(shortestGap, 3*step) {
			send(report{Time: to, Gap: to - from - step})
		} else if time.Since(last) > time.Second {
			last = time.Now()
			send(report{Time: to})
		}
	}
}

func send(r report) {
	line, _ := json.Marshal(r) // plain finite numbers
	fmt.Printf("%s%s\n", reportMarker, line)
}

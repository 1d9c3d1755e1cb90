package video

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// probePatience allows for counting the frames of a long raw stream on a slow card.
const probePatience = 5 * time.Minute

// probed is the part of ffprobe's report that cacah reads.
type probed struct {
	Streams []struct {
		Codec       string  `json:"codec_name"`
		Width       int     `json:"width"`
		Height      int     `json:"height"`
		PixelAspect number  `json:"sample_aspect_ratio"`
		FieldOrder  string  `json:"field_order"`
		MeanRate    number  `json:"avg_frame_rate"`
		BaseRate    number  `json:"r_frame_rate"`
		Start       *number `json:"start_time"`
		Duration    number  `json:"duration"`
		Packets     number  `json:"nb_read_packets"`
		Tags        struct {
			Duration number `json:"duration"`
		} `json:"tags"`
		SideData []struct {
			Rotation float64 `json:"rotation"`
		} `json:"side_data_list"`
	} `json:"streams"`
	Format struct {
		Name     string            `json:"format_name"`
		Duration number            `json:"duration"`
		Tags     map[string]string `json:"tags"`
	} `json:"format"`
	Packets []struct {
		Time *number `json:"pts_time"`
	} `json:"packets"`
}

// number reads ffprobe's "1.5", "30000/1001", "4:3" and "01:02:03.5". Anything else is 0.
type number float64

func (n *number) UnmarshalText(text []byte) error {
	var parts []float64
	for part := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == '/' || r == ':' }) {
		value, _ := strconv.ParseFloat(part, 64)
		parts = append(parts, value)
	}
	var value float64
	switch len(parts) {
	case 1:
		value = parts[0]
	case 2:
		value = parts[0] / parts[1]
	case 3:
		value = parts[0]*3600 + parts[1]*60 + parts[2]
	}
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		*n = number(value)
	}
	return nil
}

// ffprobe reports on the first video stream of the file at an absolute path.
func ffprobe(ctx context.Context, path string, query ...string) (probed, error) {
	limited, cancel := context.WithTimeout(ctx, probePatience)
	defer cancel()
	args := []string{"-v", "error", "-protocol_whitelist", "file", "-select_streams", "V:0", "-of", "json=compact=1"}
	report, err := exec.CommandContext(limited, "ffprobe", slices.Concat(args, query, []string{"file:" + path})...).Output()
	var exit *exec.ExitError
	switch {
	case ctx.Err() != nil:
		return probed{}, ctx.Err()
	case errors.As(err, &exit):
		return probed{}, unreadable(path, explain(exit.Stderr))
	case err != nil:
		return probed{}, fmt.Errorf("ffprobe is needed to read video; install the package ffmpeg: %w", err)
	}
	var found probed
	if err := json.Unmarshal(report, &found); err != nil {
		return probed{}, unreadable(path, "its description makes no sense")
	}
	return found, nil
}

func explain(complaint []byte) string {
	switch {
	case bytes.Contains(complaint, []byte("moov atom not found")):
		return "the file has no index, as when the camera lost power or a copy broke off"
	case bytes.Contains(complaint, []byte("Permission denied")):
		return "you have no permission to read the file"
	default:
		return "the file is damaged or is not a video"
	}
}

// packetTimes lists, in rising order, the times of the packets that lie within an extent of each place.
// Reading starts at the key frame before the place. The extent is in ffprobe's terms: "+5" seconds or "+#5" packets.
// Times that cannot be had are left out.
func packetTimes(ctx context.Context, r Recording, extent string, places ...float64) []float64 {
	var intervals []string
	for _, place := range places {
		intervals = append(intervals, fmt.Sprintf("%.3f%%%s", r.Origin+place, extent))
	}
	found, _ := ffprobe(ctx, r.Path, "-read_intervals", strings.Join(intervals, ","), "-show_entries", "packet=pts_time")
	var times []float64
	for _, packet := range found.Packets {
		if packet.Time != nil {
			times = append(times, float64(*packet.Time)-r.Origin)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

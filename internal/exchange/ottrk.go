package exchange

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/dsnet/compress/bzip2"

	"cacah/internal/atomicfile"
	"cacah/tracker"
)

// An .ottrk file is bzip2 over JSON: {"metadata": ottrkMetadata, "data": {"detections": [ottrkRow, …]}}.
type ottrkMetadata struct {
	OtdetVersion string `json:"otdet_version"`
	OttrkVersion string `json:"ottrk_version"`
	Video        struct {
		Filename    string    `json:"filename"`
		Filetype    string    `json:"filetype"`
		Width       float64   `json:"width"`
		Height      float64   `json:"height"`
		Duration    float64   `json:"expected_duration"`
		RecordedFPS float64   `json:"recorded_fps"`
		ActualFPS   float64   `json:"actual_fps"`
		Frames      float64   `json:"number_of_frames"`
		Start       wallClock `json:"recorded_start_date"`
		Length      any       `json:"length"`
	} `json:"video"`
	Detection struct {
		Model struct {
			Name    string `json:"name"`
			Classes any    `json:"classes"`
		} `json:"model"`
		Normalised bool `json:"normalized_bbox"`
	} `json:"detection"`
	Tracking struct {
		Run   string `json:"tracking_run_id"`
		Group int    `json:"frame_group"`
	} `json:"tracking"`
}

type ottrkRow struct {
	Class        string    `json:"class"`
	Confidence   float64   `json:"confidence"`
	X            float64   `json:"x"`
	Y            float64   `json:"y"`
	W            float64   `json:"w"`
	H            float64   `json:"h"`
	Frame        int       `json:"frame"`
	Occurrence   wallClock `json:"occurrence"`
	Input        string    `json:"input_file_path"`
	Interpolated bool      `json:"interpolated-detection"`
	First        bool      `json:"first"`
	Finished     bool      `json:"finished"`
	Track        int       `json:"track-id"`
}

// wallClock is what the camera's clock showed, as seconds from 1970 as if that clock kept UTC.
type wallClock float64

func wallClockOf(t time.Time) wallClock {
	if t.IsZero() {
		return 0
	}
	_, offset := t.Zone()
	return wallClock(t.UnixMicro())/1e6 + wallClock(offset)
}

// UnmarshalJSON also reads the dates in words that older files have.
func (c *wallClock) UnmarshalJSON(data []byte) error {
	text := strings.Trim(string(data), `"`)
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && 0 <= seconds && seconds < 1e10 {
		*c = wallClock(seconds)
	} else if t, err := time.Parse(time.DateTime, text); err == nil {
		*c = wallClockOf(t)
	} else {
		return fmt.Errorf("%.40s is not a time", data)
	}
	return nil
}

// otcName is OpenTrafficCam's nearest class.
func otcName(class tracker.Class) string {
	return [...]string{
		tracker.Unknown: "other", tracker.MC: "motorcyclist", tracker.LV: "car", tracker.HV: "truck", tracker.UM: "bicyclist",
	}[class]
}

// otcClass knows the names of OpenTrafficCam's own models and of COCO's.
func otcClass(name string) (class tracker.Class, vehicle bool) {
	name, _, _ = strings.Cut(strings.ToLower(name), "_with_") // a trailer changes nothing
	switch name {
	case "motorcyclist", "motorcycle", "mc":
		return tracker.MC, true
	case "car", "private_van", "delivery_van", "lv":
		return tracker.LV, true
	case "bus", "truck", "hv":
		return tracker.HV, true
	case "bicyclist", "bicycle", "cargo_bike_driver", "scooter_driver", "um":
		return tracker.UM, true
	case "pedestrian", "person", "train":
		return tracker.Unknown, false
	default:
		return tracker.Unknown, true
	}
}

// Clip is one recording of a survey, which OpenTrafficCam pairs with one .ottrk file.
type Clip struct {
	Name          string    // of the recording's file
	Start         time.Time // zero if unknown
	Offset        float64   // when it starts on the tracks' clock, in seconds
	Seconds, FPS  float64
	Width, Height int
	Run           string // the same for all clips of a survey, which lets a track go on from one into the next
}

// WriteOTTRK writes the parts of the tracks that fall in a clip.
func WriteOTTRK(path string, clip Clip, tracks []tracker.Track) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		packed, err := bzip2.NewWriter(w, nil)
		if err != nil {
			return err
		}
		if err := writeOTTRK(packed, clip, tracks); err != nil {
			return err
		}
		return packed.Close()
	})
}

func writeOTTRK(w io.Writer, clip Clip, tracks []tracker.Track) error {
	var failure error
	put := func(before string, value any) {
		if text, err := json.Marshal(value); err != nil {
			failure = err
		} else if failure == nil {
			_, failure = fmt.Fprintf(w, "%s%s", before, text)
		}
	}
	round := func(value float64) float64 { return math.Round(value*1000) / 1000 }
	put(`{"metadata":`, clip.metadata())
	before := `,"data":{"detections":[`
	for i, seen := range sightings(tracks, clip.Offset, clip.FPS, frameCount(clip.FPS, clip.Seconds)) {
		for _, s := range seen {
			put(before, ottrkRow{
				Class: otcName(s.Class), Confidence: round(s.Score),
				X: round(s.Box.Left), Y: round(s.Box.Top), W: round(s.Box.Width()), H: round(s.Box.Height()),
				Frame: i + 1, Occurrence: wallClockOf(clip.Start) + wallClock(float64(i)/clip.FPS),
				Input: clip.Name, First: s.first, Finished: s.last, Track: s.Track,
			})
			before = ","
		}
	}
	if failure == nil {
		_, failure = io.WriteString(w, strings.TrimSuffix(before, ",")+"]}}")
	}
	return failure
}

func (c Clip) metadata() ottrkMetadata {
	m := ottrkMetadata{OtdetVersion: "1.3", OttrkVersion: "1.1"}
	video := &m.Video
	video.Filetype = filepath.Ext(c.Name)
	video.Filename = strings.TrimSuffix(c.Name, video.Filetype)
	video.Width, video.Height = float64(c.Width), float64(c.Height)
	video.RecordedFPS, video.ActualFPS, video.Frames = c.FPS, c.FPS, float64(frameCount(c.FPS, c.Seconds))
	video.Start, video.Duration = wallClockOf(c.Start), math.Round(c.Seconds)
	whole := int(video.Duration)
	video.Length = fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	classes := map[int]string{}
	for class := tracker.Unknown; class <= tracker.UM; class++ {
		classes[int(class)] = otcName(class)
	}
	m.Detection.Model.Name, m.Detection.Model.Classes = "cacah", classes
	m.Tracking.Run = c.Run
	return m
}

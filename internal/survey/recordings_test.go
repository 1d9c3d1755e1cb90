package survey

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"cacah/counter"
	"cacah/internal/fault"
	"cacah/internal/video"
	"cacah/internal/videotest"
)

func TestAwkwardNamesAndClutter(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "rtsp: Simpang %d ꦕꦕꦃ")
	put(t, filepath.Join(folder, "concat:frame%03d 交差点.mp4"), get(t, film))
	put(t, filepath.Join(folder, "Thumbs.db"), []byte("clutter"))
	put(t, filepath.Join(folder, "._x.mp4"), []byte("clutter"))
	s := mustCount(t, newJob(t, morning+marks, folder))
	checkWhole(t, s)
	checkWarnings(t, s)
}

func TestCamcorderStream(t *testing.T) {
	t.Parallel()
	path := videotest.Convert(t, film, t.TempDir(), "00001.MTS", "-vf scale=240:192,setsar=4/3,fps=50,interlace=lowpass=0 "+
		"-flags +ildct -c:v libx264 -crf 18 -f mpegts -mpegts_m2ts_mode 1 -output_ts_offset 600")
	for name, site := range map[string]string{
		"marked as shown":  "frame: [320, 192]" + marks,
		"marked as stored": strings.NewReplacer("[60,", "[45,", "[260,", "[195,").Replace(marks),
	} {
		t.Run(name, func(t *testing.T) {
			s := mustCount(t, newJob(t, morning+site, path))
			if in := s.Run.Inputs[0]; !in.Interlaced || in.PixelAspect < 1.3 || in.Origin < 600 {
				t.Fatalf("probed as %+v", in.Recording)
			}
			checkWhole(t, s)
		})
	}
}

func TestRawStreamRestsOnItsStatedRate(t *testing.T) {
	t.Parallel()
	path := videotest.Convert(t, film, t.TempDir(), "camera.h264", "-c copy")
	if _, err := Count(t.Context(), newJob(t, morning+marks, path)); !errors.Is(err, video.ErrNeedsRate) || !fault.IsInput(err) {
		t.Fatalf("without fps: %v", err)
	}
	s := mustCount(t, newJob(t, morning+"fps: 25"+marks, path))
	checkWhole(t, s)
	checkWarnings(t, s, "assumed_fps")
	if base := rows(t, s.Folder, "speeds.csv")[0]["time_base"]; base != "stated_fps" {
		t.Errorf("the speeds' time base is %q", base)
	}
}

func TestPartsGiveTheUncutResult(t *testing.T) {
	t.Parallel()
	// A motorcycle is on the stop line at 8 s, and a car in the trap.
	for name, parts := range map[string]map[string][2]int{
		"end to end":  {"1.mp4": {0, 8}, "2.mp4": {8, 15}, "10.mp4": {15, 24}},
		"overlapping": {"1.mp4": {0, 9}, "2.mp4": {8, 16}, "10.mp4": {15, 24}},
		"by the clock": {
			"c_20260302_070000.mp4": {0, 12}, "b_20260302_070008.mp4": {8, 16}, "a_20260302_070015.mp4": {15, 24},
		},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			for name, span := range parts {
				cut(t, folder, name, span[0], span[1])
			}
			s := mustCount(t, newJob(t, morning+marks, folder))
			checkWhole(t, s)
			checkWarnings(t, s)
		})
	}
}

func TestGapsOverMidnight(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	part := get(t, cut(t, folder, "20260302_235957.mp4", 0, 9))
	put(t, filepath.Join(folder, "20260303_003000.mp4"), part)
	job := newJob(t, "", folder)
	for zone, offset := range map[string]string{"WIB": "+07:00", "WITA": "+08:00", "WIT": "+09:00"} {
		put(t, job.Site, []byte("time_zone: "+zone+marks))
		s := mustCount(t, job)
		var got []string
		for _, row := range rows(t, s.Folder, "counts.csv") {
			if row["line"] == "stop" && row["direction"] == "forward" {
				got = append(got, fmt.Sprint(row["start"], " ", row["MC"], ",", row["LV"], " ", row["coverage"]))
			}
		}
		want := []string{
			"2026-03-02T23:45:00" + offset + " 0,0 0.003", "2026-03-03T00:00:00" + offset + " 3,1 0.007",
			"2026-03-03T00:15:00" + offset + " , 0", "2026-03-03T00:30:00" + offset + " 3,1 0.01",
		}
		if !slices.Equal(got, want) || s.Run.StartSource != StartFromName {
			t.Errorf("%s: from the %s, the bins are %q, want %q", zone, s.Run.StartSource, got, want)
		}
		checkWarnings(t, s, "footage_gap")
	}
}

func TestStartFromMetadataOrNowhere(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	s := mustCount(t, newJob(t, "time_zone: WIB"+marks, cut(t, folder, "a.mp4", 0, 2, "-metadata creation_time=2026-03-02T00:00:00Z")))
	if start := s.Run.Start.Format(time.RFC3339); start != "2026-03-02T07:00:00+07:00" || s.Run.StartSource != StartFromMetadata {
		t.Errorf("starts at %s by its %s", start, s.Run.StartSource)
	}
	checkWarnings(t, s, "start_from_metadata")

	s = mustCount(t, newJob(t, marks, cut(t, folder, "b.mp4", 0, 2)))
	if row := rows(t, s.Folder, "counts.csv")[0]; row["start"] != "1970-01-01T00:00:00Z" || row["end_s"] != "900" || s.Run.StartSource != StartUnknown {
		t.Errorf("by its %s, the first bin is %v", s.Run.StartSource, row)
	}
	checkWarnings(t, s, "start_unknown")
}

func outside(from, to float64) []videotest.Vehicle {
	return slices.DeleteFunc(slices.Clone(traffic), func(v videotest.Vehicle) bool { return from < v.Passes(stopY) && v.Passes(stopY) < to })
}

// checkOutside is checkCrossings without a doubtful stretch.
func checkOutside(t *testing.T, s *Survey, from, to float64) {
	t.Helper()
	s.Result.Crossings = slices.DeleteFunc(s.Result.Crossings, func(c counter.Crossing) bool { return from < c.Time && c.Time < to })
	checkCrossings(t, s, outside(from, to))
}

func TestDamagedFilesCostOnlyTheirLoss(t *testing.T) {
	t.Parallel()
	zeroed := func(content []byte) []byte {
		clear(content[len(content)*40/100 : len(content)*55/100])
		return content
	}
	shortened := func(content []byte) []byte { return content[:len(content)*55/100|1] }
	for _, c := range []struct {
		name, options string
		damage        func([]byte) []byte
		to            float64
		warning       string
	}{
		{"zeroed.mp4", "", zeroed, 16, "footage_lost"},
		{"zeroed.ts", "", zeroed, 16, "footage_lost"},
		{"short.ts", "", shortened, filmSeconds, "file_cut_short"},
		{"short.mp4", "-movflags +faststart", shortened, filmSeconds, "footage_lost"},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := videotest.Convert(t, film, t.TempDir(), c.name, "-c copy "+c.options)
			s := mustCount(t, newJob(t, morning+marks, put(t, path, c.damage(get(t, path)))))
			checkWarnings(t, s, c.warning)
			if !errors.Is(s.Err(), fault.ErrPartial) || s.Run.Warnings[0].At != c.name || s.Result.Bins[0].Coverage > 22.0/900 {
				t.Errorf("%v, %v, with %v covered", s.Err(), s.Run.Warnings, s.Result.Covered)
			}
			checkOutside(t, s, 8.7, c.to)
		})
	}
}

func TestUnreadableFileBetweenGoodOnes(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	cut(t, folder, "1.mp4", 0, 9)
	broken := cut(t, folder, "2.mp4", 9, 15)
	put(t, broken, get(t, broken)[:bytes.LastIndex(get(t, broken), []byte("moov"))-4])
	cut(t, folder, "3.mp4", 15, 24)
	s := mustCount(t, newJob(t, morning+marks, folder))
	checkWarnings(t, s, "time_estimated", "file_unreadable")
	checkCovered(t, s, 1, 0, 9, 15, 24)
	if counted := s.Result.Counts[0].Vehicles.Total(); counted != len(outside(9, 15)) || !s.Run.Partial || !strings.Contains(s.Run.Inputs[1].Problem, "index") {
		t.Errorf("%d counted, partial %v, inputs %+v", counted, s.Run.Partial, s.Run.Inputs)
	}
	if _, err := Count(t.Context(), newJob(t, morning+marks, broken)); !fault.IsInput(err) || !errors.As(err, new(*video.UnreadableError)) {
		t.Errorf("the broken file alone: %v", err)
	}
}

func TestUnusablePicturesAreNotZeroTraffic(t *testing.T) {
	t.Parallel()
	const between = `enable=between(t\,9\,15)`
	for name, c := range map[string]struct{ filter, warning string }{
		"black":   {"-vf drawbox=t=fill:c=black:" + between, "picture_blank"},
		"covered": {"-vf drawbox=t=fill:c=0x403020:" + between + ",noise=alls=6:allf=t:" + between, "picture_blank"},
		"frozen":  {"-filter_complex split[a][b];[a][b]freezeframes=225:375:225", "picture_frozen"},
		"paused":  {`-vf select=not(between(t\,9\,15)) -vsync vfr`, "footage_gap"},
	} {
		t.Run(name, func(t *testing.T) {
			s := mustCount(t, newJob(t, morning+marks, videotest.Convert(t, film, t.TempDir(), "a.mp4", "-g 50 "+c.filter)))
			checkWarnings(t, s, c.warning)
			checkCovered(t, s, 0.6, 0, 9, 15, 24)
			checkOutside(t, s, 8.7, 15.3)
			if s.Run.Partial {
				t.Error("a file that could be read is called partial")
			}
		})
	}
}

func TestBlackThroughoutHasNoCounts(t *testing.T) {
	t.Parallel()
	s := mustCount(t, newJob(t, morning+marks, videotest.Convert(t, film, t.TempDir(), "a.mp4", "-t 12 -vf drawbox=t=fill:c=black")))
	checkWarnings(t, s, "picture_blank")
	if row := rows(t, s.Folder, "counts.csv")[0]; row["MC"] != "" || row["coverage"] != "0" {
		t.Errorf("the bin is %v", row)
	}
}

func TestKnockedCameraIsTimed(t *testing.T) {
	t.Parallel()
	s := mustCount(t, newJob(t, morning+marks, videotest.Convert(t, film, t.TempDir(), "a.mp4", `-vf crop=300:180:if(lt(t\,9)\,0\,12):0`)))
	checkWarnings(t, s, "camera_moved")
	if at := s.Run.Warnings[0].Values["from_s"].(float64); math.Abs(at-9.5) > 0.7 {
		t.Errorf("moved at %v s, want the first second from 9", at)
	}
}

func TestRepeatedFramesChangeNothing(t *testing.T) {
	t.Parallel()
	checkWhole(t, mustCount(t, newJob(t, morning+marks, videotest.Convert(t, film, t.TempDir(), "a.mp4", "-vf fps=20,fps=30 -crf 18"))))
}

func TestCopiesAndDistantDates(t *testing.T) {
	folder := t.TempDir()
	s := mustCount(t, newJob(t, morning+marks, film, put(t, filepath.Join(folder, "film (1).mp4"), get(t, film))))
	checkWhole(t, s)
	checkWarnings(t, s, "duplicate_file")

	job := newJob(t, marks, put(t, filepath.Join(folder, "20000101_000000.mp4"), get(t, film)), put(t, filepath.Join(folder, "20260302_070000.mp4"), get(t, film)))
	before := looks.Load()
	if _, err := Count(t.Context(), job); !fault.IsInput(err) || !strings.Contains(err.Error(), "days apart") || looks.Load() != before {
		t.Errorf("after %d detections: %v", looks.Load()-before, err)
	}
}

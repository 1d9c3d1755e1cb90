package video

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"cacah/internal/fault"
)

func TestFind(t *testing.T) {
	t.Chdir(t.TempDir())
	for name := range strings.FieldsSeq(`a/10.mp4 a/2.mp4 a/1.MP4 a/Thumbs.db a/._1.mp4 a/1.LRV a/annotated.mp4 a/old/3.mp4
		card/PRIVATE/STREAM/00001.MTS card/PRIVATE/STREAM/00000.MTS card/.Trashes/9.MTS notes/read.txt`) {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for given, want := range map[string]string{
		"a":                        "a/1.MP4 a/2.mp4 a/10.mp4",
		"a/1.MP4 a/10.mp4 a/2.mp4": "a/1.MP4 a/2.mp4 a/10.mp4",
		"a/2.mp4 a/1.MP4":          "a/2.mp4 a/1.MP4",
		"card":                     "card/PRIVATE/STREAM/00000.MTS card/PRIVATE/STREAM/00001.MTS",
	} {
		if got, err := Find(strings.Fields(given)...); err != nil || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%s gives %v, %v; want %s", given, got, err, want)
		}
	}
	for _, given := range []string{"notes", "missing.mp4"} {
		if _, err := Find(given); !fault.IsInput(err) || !strings.Contains(err.Error(), given) {
			t.Errorf("%s: %v", given, err)
		}
	}
}

func TestStartInName(t *testing.T) {
	for name, want := range map[string]string{
		"20260302_070000.mp4":                    "2026-03-02T07:00:00+07:00",
		"utara 2026-03-02_07-00-00.mkv":          "2026-03-02T07:00:00+07:00",
		"ch01_20260302070000.dav":                "2026-03-02T07:00:00+07:00",
		"ch1_20260302070000_20260302080000.dav":  "2026-03-02T07:00:00+07:00",
		"PXL_20260302_070000123.mp4":             "2026-03-02T07:00:00+07:00",
		"2026_0302_070000_001.MP4":               "2026-03-02T07:00:00+07:00",
		"Testvideo_FR20_2020-02-20_13-11-10.mp4": "2020-02-20T13:11:10+07:00",
		"20260302_070000_WITA.mp4":               "2026-03-02T07:00:00+08:00",
		"20260302_070000 wit.mp4":                "2026-03-02T07:00:00+09:00",
		"20260302_070000_with_rain.mp4":          "2026-03-02T07:00:00+07:00",
		"20261302_070000.mp4":                    "",
		"20260302_070000/GH010123.mp4":           "",
		"VID-20260302-WA0001.mp4":                "",
	} {
		start, found := StartInName(name, time.FixedZone("", 7*3600))
		if found != (want != "") || found && start.Format(time.RFC3339) != want {
			t.Errorf("%s gives %v, %v; want %q", name, start, found, want)
		}
	}
}

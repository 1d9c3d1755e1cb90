package batch

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.uber.org/zap"

	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/video"
)

// arrivals is what a camera's site file and folders hold.
type arrivals struct {
	site     config.Site
	finished map[string]string // the stamp of each recording, by its path
	growing  []string
	settling time.Duration // until the last of those counts as finished, if none changes
}

// inspect tells what keeps recordings out of the queue.
func (f *file) inspect(log *zap.Logger) (notes []Note) {
	for _, c := range f.Cameras {
		found, err := f.find(c, log)
		notes = append(notes, found.notes(c, err)...)
	}
	return notes
}

func (a arrivals) notes(c camera, err error) (notes []Note) {
	if err != nil {
		return []Note{{State: failed, Step: detecting, Name: c.Name, Reason: err.Error()}}
	}
	for _, path := range a.growing {
		notes = append(notes, Note{State: waiting, Step: detecting, Name: c.Name, Subject: path, Reason: "it may still be being written"})
	}
	return notes
}

// longestSettling is how long a run waits to see whether new files are still being written.
const longestSettling = time.Minute

// findSettled is find, but for waiting a little rather than leaving a file that was just copied to the next run.
func (f *file) findSettled(ctx context.Context, c camera, log *zap.Logger) (arrivals, error) {
	found, err := f.find(c, log)
	if err != nil || len(found.growing) == 0 || found.settling > longestSettling {
		return found, err
	}
	log.Info("waiting to see whether the newest recordings are still being written",
		zap.String("name", c.Name), zap.Duration("for", found.settling.Round(time.Second)))
	if err := sleep(ctx, found.settling); err != nil {
		return found, err
	}
	return f.find(c, log)
}

// find looks through the camera's folders and all those within them.
func (f *file) find(c camera, log *zap.Logger) (arrivals, error) {
	site, err := config.LoadSite(string(c.Site))
	if err != nil {
		return arrivals{}, err
	}
	found := arrivals{site: site, finished: map[string]string{}}
	for _, folder := range c.Video {
		if stampOfFile(string(folder)) != "" {
			found.add(filepath.Clean(string(folder)), f.Settle)
			continue
		}
		root := filepath.Clean(string(folder)) + "/" // the slash follows a link
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case path == root:
				return err
			case errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrNotExist):
				log.Warn("a folder was left out", zap.String("camera", c.Name), zap.Error(err))
			case err != nil:
				return err
			case entry.IsDir() && (path == string(f.Output) || strings.ContainsAny(entry.Name()[:1], ".$@#")):
				return fs.SkipDir // results, and the recycle bins of disks and file servers
			case !entry.IsDir() && c.films(path, site.Location()):
				found.add(path, f.Settle)
			}
			return nil
		})
		if err != nil {
			return found, fault.Input("the recordings cannot be listed (%w); video must name a folder, and its disk must be mounted", err)
		}
	}
	return found, nil
}

func (c camera) films(path string, zone *time.Location) bool {
	// A recording of the day before the first may run into it.
	if start, named := video.StartInName(path, zone); named && start.AddDate(0, 0, 1).Format(time.DateOnly) < c.From.Format(time.DateOnly) {
		return false
	}
	matched, _ := filepath.Match(strings.ToLower(c.Match), strings.ToLower(filepath.Base(path)))
	return video.IsRecording(path) && (matched || c.Match == "")
}

func (a *arrivals) add(path string, settle time.Duration) {
	info, err := os.Stat(path)
	switch {
	case err != nil || !info.Mode().IsRegular(): // gone meanwhile, or a pipe, on which a job would wait for ever
	case time.Since(info.ModTime()).Abs() < settle: // a time far in the future comes from a wrong clock, and would never settle
		a.growing, a.settling = append(a.growing, path), max(a.settling, settle-time.Since(info.ModTime()))
	default:
		a.finished[path] = stampOfInfo(info)
	}
}

// stampOfFile changes whenever the file does. It is empty for anything but a plain file.
func stampOfFile(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return stampOfInfo(info)
}

func stampOfInfo(info fs.FileInfo) string {
	return fmt.Sprintf("%d@%d", info.Size(), info.ModTime().UnixMicro())
}

// stampOf changes whenever one of the values does.
func stampOf(values ...any) string {
	digest := sha256.New()
	_ = json.NewEncoder(digest).Encode(values) // plain values, into memory
	return hex.EncodeToString(digest.Sum(nil)[:8])
}

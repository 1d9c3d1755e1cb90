package web

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	"cacah/internal/config"
	"cacah/internal/lang"
	"cacah/internal/survey"
	"cacah/internal/video"
)

// marking is one visit to the page that marks a site.
type marking struct {
	job       survey.Job
	language  lang.Language
	recording video.Recording

	mutex sync.Mutex // over the site file and saved
	saved bool
	trial trial
}

// Mark serves the page that draws job.Site on the first of job.Videos, and tells whether the site was saved.
// fps is the frame rate of a recording without timestamps, if the site does not give it.
func Mark(ctx context.Context, job survey.Job, fps float64, options Options) (saved bool, err error) {
	m := &marking{job: job, language: options.Language}
	site, _, err := m.load()
	if err != nil {
		return false, err
	}
	paths, err := video.Find(job.Videos...)
	if err != nil {
		return false, err
	}
	m.job.Videos = paths[:1]
	if m.recording, err = video.Probe(ctx, paths[0], cmp.Or(fps, site.FPS)); err != nil {
		return false, err
	}
	frames := &projector{ctx: ctx, locate: func(time float64) (video.Recording, float64, bool) { return m.recording, time, true }}
	defer frames.close()

	routes := http.NewServeMux()
	routes.Handle("GET /frame", frames)
	routes.Handle("GET /site", answer(m.open))
	routes.Handle("PUT /site", answer(m.save))
	routes.Handle("POST /check", answer(m.check))
	routes.Handle("POST /trial", answer(m.try))
	routes.Handle("GET /trial", answer(m.trial.progress))
	err = serve(ctx, options, "mark", routes)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.saved, err
}

// load reads the site file, which may be missing or empty, and a digest by which to tell that it has changed since.
func (m *marking) load() (site config.Site, digest string, err error) {
	if _, missing := os.Stat(m.job.Site); !errors.Is(missing, fs.ErrNotExist) {
		site, err = config.LoadSite(m.job.Site)
	}
	content := m.content()
	if content != nil && len(bytes.TrimSpace(content)) == 0 {
		site, err = config.Site{}, nil
	}
	return site, fmt.Sprintf("%x", sha256.Sum256(content)), err
}

// content is that of the site file, or nil if it is not a small file that can be read.
func (m *marking) content() []byte {
	if info, err := os.Stat(m.job.Site); err != nil || !info.Mode().IsRegular() || info.Size() > mostBytes {
		return nil
	}
	content, _ := os.ReadFile(m.job.Site)
	return content
}

func (m *marking) open(*http.Request) (any, error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	site, digest, err := m.load()
	_, offset := time.Now().In(site.Location()).Zone()
	reply := object{
		"site": site, "digest": digest, "file": m.job.Site, "zone_s": offset,
		"recording": m.recording, "name": filepath.Base(m.recording.Path),
	}
	if start, found := video.StartInName(m.recording.Path, site.Location()); found {
		reply["named_start"] = start
	} else if !m.recording.Created.IsZero() {
		reply["metadata_start"] = survey.CreatedIn(m.recording, site.Location()).Truncate(time.Second)
	}
	return reply, err
}

// save writes the draft, unless the file is no longer the one whose digest the page holds.
func (m *marking) save(r *http.Request) (any, error) {
	site, _, err := m.draft(r)
	if err != nil {
		return nil, err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if _, digest, _ := m.load(); digest != r.URL.Query().Get("digest") {
		return object{"digest": digest, "conflict": true}, nil
	}
	if err := config.SaveSite(m.job.Site, site); err != nil {
		return nil, err
	}
	m.saved = true
	_, digest, err := m.load()
	return object{"digest": digest}, err
}

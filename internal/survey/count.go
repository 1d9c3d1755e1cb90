package survey

import (
	"cmp"
	"context"
	"path/filepath"
	"runtime"
	"time"

	"go.uber.org/zap"
	"gocv.io/x/gocv"

	"cacah/counter"
	"cacah/internal/buildinfo"
	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/scan"
	"cacah/internal/store"
	"cacah/tracker"
)

// mostWorkers is as many detectors as one decoder can feed.
const mostWorkers = 8

// Job says what to count. With neither Videos nor Detections, it counts again what Output was last counted from.
type Job struct {
	Site       string   // the site file
	Videos     []string // files and folders
	Detections []string // MOT text or .ottrk files, in place of Videos
	Output     string   // the folder for the results
	Store      string   // the folder for stored detections, if not the one within Output

	Model   string   // an ONNX file; empty for the built-in detector
	Classes []string // as in detect.Options
	Runtime string   // as in detect.Options

	Start    time.Time     // overrides the site file's
	Bin      time.Duration // overrides the site file's
	Workers  int           // detectors at work together; 0 suits the machine
	Annotate bool

	// Period, if not zero, is all that is counted. Recordings deleted since its last count still count, from the Store.
	Period Period

	Log      *zap.Logger    // may be nil
	Progress func(Progress) // may be nil
}

// Progress tells how far a stage has come, in seconds of video.
type Progress struct {
	Stage       string // "detecting", "counting" or "annotating"
	Done, Total float64
}

// work is a job under way.
type work struct {
	Job
	ctx    context.Context
	began  time.Time
	site   config.Site
	model  *model // nil until it is needed
	timing Timing
	spent  scan.Spent
}

func begin(ctx context.Context, job Job) *work {
	job.Log = cmp.Or(job.Log, zap.NewNop())
	job.Store = cmp.Or(job.Store, filepath.Join(job.Output, storeName))
	job.Workers = min(max(cmp.Or(job.Workers, runtime.GOMAXPROCS(0)), 1), mostWorkers)
	if job.Progress == nil {
		job.Progress = func(Progress) {}
	}
	return &work{Job: job, ctx: ctx, began: time.Now()}
}

func (w *work) end() {
	if w.model != nil {
		w.model.close()
	}
}

// Count detects what the store lacks, counts, and writes the results. Unreadable footage is no error: see Survey.Err.
func Count(ctx context.Context, job Job) (*Survey, error) {
	w := begin(ctx, job)
	defer w.end()
	if w.Annotate && len(w.Detections) > 0 {
		return nil, fault.Input("an annotated video needs recordings, and --detections has none")
	}
	written, err := config.LoadSite(w.Site)
	if err != nil {
		return nil, err
	}
	sources, site, err := w.prepare(written)
	if err != nil {
		return nil, err
	}
	// A survey that cannot be laid out should fail before the long work.
	if _, err := w.layOut(sources, new(site)); err != nil {
		return nil, err
	}
	unlock, err := store.LockFolder(w.Output)
	if err != nil {
		return nil, err
	}
	defer unlock()
	readable(sources)[0].portrayed = true
	if err := w.update(sources); err != nil {
		return nil, err
	}
	line, err := w.layOut(sources, &site)
	if err != nil {
		return nil, err
	}
	if line.confined && line.duration <= 0 {
		return nil, fault.Input("%s: none of its recordings shows the time from %s on", w.Output, w.Period.From.Format(time.DateTime))
	}
	return w.conclude(w.describe(site, line), line.sources)
}

// Detect brings the stored detections of job.Videos into job.Store up to date, and counts nothing.
// Each recording's detections are the same whichever others it is detected with.
// If no recording can be read, the error wraps a video.UnreadableError.
func Detect(ctx context.Context, job Job) ([]Input, error) {
	w := begin(ctx, job)
	defer w.end()
	written, err := config.LoadSite(w.Site)
	if err != nil {
		return nil, err
	}
	sources, _, err := w.prepare(written)
	if err == nil {
		err = w.update(sources)
	}
	var inputs []Input
	for _, src := range sources {
		inputs = append(inputs, src.Input)
	}
	return inputs, err
}

// Recount counts a folder again from its stored detections and settings, with the corrections now in it.
func Recount(ctx context.Context, folder string) (*Survey, error) {
	earlier, err := loadRun(folder)
	if err != nil {
		return nil, err
	}
	unlock, err := store.LockFolder(folder)
	if err != nil {
		return nil, err
	}
	defer unlock()
	sources, err := earlier.sources()
	if err != nil {
		return nil, err
	}
	return begin(ctx, Job{Output: folder}).conclude(earlier.Run, sources)
}

// Tracks follows the vehicles again through the stored detections, and shows each track in no particular order.
func (s *Survey) Tracks(ctx context.Context, show func(tracker.Track)) error {
	sources, err := s.sources()
	if err != nil {
		return err
	}
	book, err := s.Book()
	if err != nil {
		return err
	}
	input := begin(ctx, Job{}).footage(s.Run, sources)
	input.Corrections, input.OnTrack = book.Corrections(), s.Run.showWithin(show)
	_, err = counter.Count(s.Run.Settings, input)
	return err
}

func (w *work) describe(site counter.Site, line timeline) Run {
	run := Run{
		Format:   Format,
		Versions: map[string]string{"cacah": buildinfo.Version(), "go": runtime.Version(), "opencv": gocv.OpenCVVersion()},
		Settings: site, Store: storeName, Start: line.start, StartSource: line.startSource, Duration: line.duration, Period: w.Period,
	}
	run.SiteFile, _ = filepath.Abs(w.Site)
	if w.Store != filepath.Join(w.Output, storeName) {
		output, _ := filepath.Abs(w.Output)
		if run.Store, _ = filepath.Abs(w.Store); filepath.Dir(run.Store) == filepath.Dir(output) { // the two may be moved together
			run.Store = filepath.Join("..", filepath.Base(run.Store))
		}
	}
	if w.model != nil {
		run.Runtime = w.model.runtime
	}
	for _, src := range line.sources {
		run.Inputs = append(run.Inputs, src.Input)
		run.Model = cmp.Or(run.Model, src.stored.Model)
	}
	run.Warnings, run.Partial = line.review()
	run.FootageWarnings = len(run.Warnings)
	return run
}

// conclude counts from the store and writes the folder.
func (w *work) conclude(run Run, sources []*source) (s *Survey, err error) {
	began := time.Now()
	input := w.footage(run, sources)
	var tracks []tracker.Track
	if w.Annotate {
		input.OnTrack = func(track tracker.Track) { tracks = append(tracks, track) }
	}
	s = &Survey{Folder: w.Output, Run: run}
	if err := s.count(input); err != nil {
		return nil, err
	}
	w.timing.Count = time.Since(began).Seconds()
	return s, w.write(s, readable(sources)[0], tracks)
}

// timed adds the seconds since began to a stage.
func timed(began time.Time, stage *float64) { *stage += time.Since(began).Seconds() }

package batch

import (
	"context"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"
	"golang.org/x/sync/errgroup"

	"cacah/internal/config"
	"cacah/internal/fault"
	"cacah/internal/study"
)

// pass is one round of bringing the queue, and so the results, in line with the folders.
type pass struct {
	*batch
	began        time.Time
	first, retry bool

	mutex   sync.Mutex
	earlier map[group][]job // as the pass found them; each group is taken out when its turn comes
	current map[group][]job // all finished
	worked  []job           // those of current that this pass waited for
	notes   []Note
}

// group is one step of one camera or study.
type group struct {
	step step
	name string
}

func (p *pass) run(ctx context.Context) (*Summary, error) {
	jobs, err := p.queue.list(ctx, string(p.Output))
	if err != nil {
		return nil, err
	}
	p.earlier, p.current = map[group][]job{}, map[group][]job{}
	for _, j := range jobs {
		p.earlier[group{j.Step, j.Name}] = append(p.earlier[group{j.Step, j.Name}], j)
	}
	if err := each(ctx, p.Cameras, p.updateCamera); err != nil {
		return nil, err
	}
	if err := each(ctx, p.Studies, p.updateStudy); err != nil {
		return nil, err
	}
	// What is left belongs to cameras and studies that the batch file no longer names.
	if err := p.queue.remove(ctx, flatten(p.earlier)); err != nil {
		return nil, err
	}
	summary := summarise(p.file, p.worked, p.notes)
	summary.standing = summarise(p.file, flatten(p.current), p.notes)
	if !summary.worked() {
		return summary, nil
	}
	return summary, p.writeNight()
}

func each[T any](ctx context.Context, items []T, do func(context.Context, T) error) error {
	all, ctx := errgroup.WithContext(ctx)
	for _, item := range items {
		all.Go(func() error { return do(ctx, item) })
	}
	return all.Wait()
}

func flatten(groups map[group][]job) []job {
	return slices.Concat(slices.Collect(maps.Values(groups))...)
}

// updateCamera detects what is new, then counts the days that it changes.
func (p *pass) updateCamera(ctx context.Context, c camera) error {
	found, err := p.findSettled(ctx, c, p.log)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	p.note(found.notes(c, err)...)
	if err != nil {
		p.setAside(err, group{detecting, c.Name}, group{counting, c.Name})
		return nil
	}
	common := p.task(c.Name, string(c.Site))
	settings := stampOf(found.site, p.Model, stampOfFile(string(p.Model)), p.Classes)

	var tasks []task
	for _, path := range slices.Sorted(maps.Keys(found.finished)) {
		t := common
		t.Step, t.Subject, t.Stamp = detecting, path, stampOf(settings, found.finished[path])
		tasks = append(tasks, t)
	}
	detected, err := p.settle(ctx, group{detecting, c.Name}, tasks)
	if err != nil {
		return err
	}
	var recordings []recording
	for _, j := range detected {
		if j.completed() {
			recordings = append(recordings, recording{j.Subject, found.finished[j.Subject], j.outcome})
		}
	}

	clock := clockOf(recordings, found.site)
	days := sortIntoDays(recordings, countedDays(common.Output, c.Name), clock)
	tasks = nil
	for _, day := range days.since(c.From) {
		t, period := common, periodOf(day, found.site.Location())
		t.Step, t.Subject, t.Stamp, t.Recordings = counting, day, stampOf(settings, p.language, period), days[day]
		if day != clock.untimed {
			t.Period = period
		}
		tasks = append(tasks, t)
	}
	_, err = p.settle(ctx, group{counting, c.Name}, tasks)
	return err
}

// updateStudy runs a study for each day that all its cameras have, once that day is over.
func (p *pass) updateStudy(ctx context.Context, s dailyStudy) error {
	cameras, files, err := p.needsOf(s)
	if err != nil {
		p.note(Note{State: failed, Step: studying, Name: s.Name, Reason: err.Error()})
		p.setAside(err, group{studying, s.Name})
		return nil
	}
	settings := []string{string(p.language), stampOfFile(string(s.File))}
	for _, path := range files {
		settings = append(settings, stampOfFile(path))
	}
	site, _ := config.LoadSite(string(cameras[0].Site)) // its camera has noted any fault
	var tasks []task
	for _, day := range countedDays(string(p.Output), cameras[0].Name) {
		if periodOf(day, site.Location()).To.After(p.began) {
			continue
		}
		t, counts := p.task(s.Name, string(s.File)), []string{}
		t.Step, t.Subject, t.Counted = studying, day, map[string]string{}
		for _, c := range cameras {
			count := task{Step: counting, Output: t.Output, Name: c.Name, Subject: day}
			if stamp := count.stampOfResults(); stamp != "" && day >= c.From.Format(time.DateOnly) {
				t.Counted[c.Name], counts = count.folder(), append(counts, stamp)
			}
		}
		if t.Stamp = stampOf(settings, counts); len(counts) == len(cameras) {
			tasks = append(tasks, t)
		}
	}
	_, err = p.settle(ctx, group{studying, s.Name}, tasks)
	return err
}

// needsOf finds a study's cameras in the batch, and lists its tables.
func (f *file) needsOf(s dailyStudy) (cameras []camera, tables []string, err error) {
	names, tables, err := study.Needs(string(s.File))
	if err == nil && len(names) == 0 {
		err = fault.Input(`%s: it has no camera, so it is the same every day; use "cacah run" for it`, s.File)
	}
	for _, name := range names {
		at := slices.IndexFunc(f.Cameras, func(c camera) bool { return c.Name == name })
		if at < 0 {
			return nil, nil, fault.Input("%s: the batch has no camera named %q; use the same names in both files", s.File, name)
		}
		cameras = append(cameras, f.Cameras[at])
	}
	return cameras, tables, err
}

func (p *pass) task(name, file string) task {
	return task{
		Output: string(p.Output), Name: name, File: file,
		Model: string(p.Model), Classes: p.Classes, Language: p.language, RetryAfter: p.RetryAfter,
	}
}

// settle leaves a group with one finished job for each task, and no other.
func (p *pass) settle(ctx context.Context, g group, tasks []task) ([]job, error) {
	missing := map[string]task{}
	for _, t := range tasks {
		missing[t.Subject] = t
	}
	var jobs, outdated, worked []job
	for _, j := range p.take(g) {
		if t, wanted := missing[j.Subject]; wanted && j.serves(t) && !p.isDueAgain(j) {
			jobs = append(jobs, j)
			delete(missing, j.Subject)
		} else {
			outdated = append(outdated, j)
		}
	}
	if err := p.queue.remove(ctx, outdated); err != nil {
		return nil, err
	}
	added, err := p.queue.add(ctx, slices.DeleteFunc(tasks, func(t task) bool { return missing[t.Subject].Subject == "" }), p.Attempts)
	if err != nil {
		return nil, err
	}
	if len(added) > 0 {
		p.log.Info("queued", zap.String("step", string(g.step)), zap.String("name", g.name), zap.Int("jobs", len(added)))
	}
	jobs = append(jobs, added...)
	for i, j := range jobs {
		if j.finished() {
			continue
		}
		if err := p.work(); err != nil {
			return nil, err
		}
		if jobs[i], err = p.queue.await(ctx, j); err != nil {
			return nil, err
		}
		worked = append(worked, jobs[i])
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.current[g], p.worked = jobs, append(p.worked, worked...)
	return jobs, nil
}

// isDueAgain tells whether a job is to be done anew although nothing that it depends on has changed.
func (p *pass) isDueAgain(j job) bool {
	switch {
	case j.State == rivertype.JobStateDiscarded: // whatever was wrong with the machine may have been mended
		return p.first || time.Since(*j.FinalizedAt) > longestBackOff
	case j.State == rivertype.JobStateCancelled: // its file may have been faulty for a moment, and then put back
		info, err := os.Stat(j.File)
		return p.retry || err == nil && info.ModTime().After(j.CreatedAt)
	case j.Unreadable != "":
		return p.retry
	default:
		return j.completed() && j.Step != detecting && j.stampOfResults() == ""
	}
}

func (p *pass) take(g group) []job {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer delete(p.earlier, g)
	return p.earlier[g]
}

// setAside leaves the jobs of a faulty camera or study as they are, so that the others go on.
func (p *pass) setAside(cause error, groups ...group) {
	p.log.Error("left out", zap.String("name", groups[0].name), zap.Error(cause))
	for _, g := range groups {
		p.take(g)
	}
}

func (p *pass) note(notes ...Note) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.notes = append(p.notes, notes...)
}

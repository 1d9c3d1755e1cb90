// Package batch keeps the results of many cameras up to date as their recordings arrive.
//
//	folders → a job for each recording → a job for each camera's day → a job for each study's day → summary
//
// Each pass works out which jobs there should be, and queues those that are missing or out of date. So a pass can be
// broken off at any moment, and one that finds nothing new does nothing. The queue is River, on SQLite or PostgreSQL.
package batch

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"go.uber.org/zap"

	"cacah/internal/fault"
	"cacah/internal/store"
)

// Options say where the queue is, and how much this process takes on.
type Options struct {
	Database string // PostgreSQL's address; empty for SQLite in the batch's folder
	Jobs     int    // at once; with 0 a batch leaves them all to workers
	Runtime  string // as in detect.Options
	Retry    bool   // also do again what failed for bad input
	Log      *zap.Logger
}

// Run brings the results of a batch file up to date, and sums up what it did. For failed jobs, see Summary.Err.
func Run(ctx context.Context, path string, options Options) (*Summary, error) {
	b, ctx, err := open(ctx, path, options)
	if err != nil {
		return nil, err
	}
	defer b.close()
	return b.update(ctx, true, options.Retry)
}

// Watch is Run again and again, until ctx ends. It shows the summary of each pass that did something.
func Watch(ctx context.Context, path string, options Options, show func(*Summary) error) error {
	b, watching, err := open(ctx, path, options)
	if err != nil {
		return err
	}
	defer b.close()
	for first := true; ; first = false {
		summary, err := b.update(watching, first, first && options.Retry)
		if err == nil && (first || summary.worked()) {
			err = show(summary)
		}
		if err == nil {
			err = sleep(watching, b.WatchEvery)
		}
		if ctx.Err() != nil {
			return nil
		} else if err != nil {
			return err
		}
		b.reload(path)
	}
}

// Status sums up all the jobs of a batch file, or with no path those of every batch in the database. It changes nothing.
func Status(ctx context.Context, path string, options Options) (*Summary, error) {
	f := &file{}
	if path != "" {
		var err error
		if f, err = load(path); err != nil {
			return nil, err
		}
	}
	if _, err := os.Stat(f.queuePath()); options.Database == "" && errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Input(`%s: there are no jobs here; run "cacah batch" first, or give the --database that it was given`, f.Output)
	}
	db, err := f.database(options)
	if err != nil {
		return nil, err
	}
	defer db.close()
	if err := db.checkFormat(ctx); err != nil {
		return nil, err
	}
	q, err := newQueue(db, options.Log)
	if err != nil {
		return nil, err
	}
	jobs, err := q.list(ctx, string(f.Output))
	if err != nil {
		return nil, err
	}
	return summarise(f, jobs, f.inspect(options.Log)), nil
}

// batch is a batch file at work. It holds the lock on the output folder, so it alone adds and removes its jobs.
type batch struct {
	*file
	queue   *queue
	log     *zap.Logger
	work    func() error // starts this process's worker, once
	closers []func()
}

// open returns a context that also ends, with the cause, when the batch cannot go on.
func open(ctx context.Context, path string, options Options) (*batch, context.Context, error) {
	f, err := load(path)
	if err != nil {
		return nil, nil, err
	}
	ctx, giveUp := context.WithCancelCause(ctx)
	b := &batch{file: f, log: options.Log}
	if err := b.begin(ctx, options, giveUp); err != nil {
		giveUp(nil)
		b.close()
		return nil, nil, err
	}
	return b, ctx, nil
}

func (b *batch) begin(ctx context.Context, options Options, giveUp func(error)) error {
	db, err := b.database(options)
	if err != nil {
		return err
	}
	b.closers = append(b.closers, db.close)
	unlock, err := store.LockFolder(string(b.Output))
	if err != nil {
		return err
	}
	b.closers = append(b.closers, unlock, func() { giveUp(nil) })
	if err := db.prepare(ctx); err != nil {
		return err
	}
	if b.queue, err = newQueue(db, b.log); err != nil {
		return err
	}
	jobs, err := b.queue.list(ctx, string(b.Output))
	if err != nil {
		return err
	}
	// Every run on this folder works under one name, and the lock proves that the last of them is dead.
	name := "batch:" + stampOf(b.Output)
	b.work = sync.OnceValue(func() error {
		go b.queue.guard(ctx, giveUp)
		if options.Jobs == 0 {
			return nil
		}
		stop, err := b.queue.startWorker(ctx, name, options, giveUp)
		if err == nil {
			b.closers = append(b.closers, stop)
		}
		return err
	})
	return b.queue.reclaim(ctx, jobs, name)
}

func (b *batch) close() {
	for i := range b.closers {
		b.closers[len(b.closers)-1-i]()
	}
}

// reload takes up a changed batch file, unless it is faulty.
func (b *batch) reload(path string) {
	f, err := load(path)
	if err == nil && f.Output != b.Output {
		err = errors.New("a new output folder needs a restart")
	}
	if err != nil {
		b.log.Error("going on with the batch file as it was", zap.Error(err))
		return
	}
	b.file = f
}

func (f *file) queuePath() string { return filepath.Join(string(f.Output), queueName) }

func (f *file) database(options Options) (*database, error) {
	if options.Database != "" {
		return openPostgres(options.Database)
	}
	return openSQLite(f.queuePath())
}

// update makes one pass.
func (b *batch) update(ctx context.Context, first, retry bool) (*Summary, error) {
	p := &pass{batch: b, began: time.Now(), first: first, retry: retry}
	summary, err := p.run(ctx)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	return summary, nil
}

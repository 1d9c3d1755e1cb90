package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/riverqueue/river"
	"go.uber.org/zap"

	"cacah/internal/detect"
	"cacah/internal/fault"
	"cacah/internal/store"
)

const (
	longestBackOff = time.Hour
	longestStop    = 30 * time.Second
)

// Work does the jobs of every batch in a PostgreSQL database, until ctx ends.
func Work(ctx context.Context, options Options) error {
	db, err := openPostgres(options.Database)
	if err != nil {
		return err
	}
	defer db.close()
	if err := db.prepare(ctx); err != nil {
		return err
	}
	q, err := newQueue(db, options.Log)
	if err != nil {
		return err
	}
	working, giveUp := context.WithCancelCause(ctx)
	defer giveUp(nil)
	go q.guard(working, giveUp)
	host, _ := os.Hostname()
	stop, err := q.startWorker(working, fmt.Sprintf("%.60s:%d:%d", host, os.Getpid(), time.Now().Unix()), options, giveUp)
	if err != nil {
		return err
	}
	defer stop()
	options.Log.Info("waiting for jobs", zap.String("queue", db.name), zap.Int("jobs", options.Jobs))
	if <-working.Done(); ctx.Err() != nil {
		return nil
	}
	return context.Cause(working)
}

// worker does tasks for River, and tells it which failures are worth another attempt.
type worker struct {
	river.WorkerDefaults[task]
	queue   *queue
	machine machine
	giveUp  func(error) // ends the process's work
}

// startWorker works until stop is called, which puts unfinished jobs back. They go on later from where they were.
func (q *queue) startWorker(ctx context.Context, name string, options Options, giveUp func(error)) (stop func(), err error) {
	// A runtime that this machine lacks must not be held against the jobs.
	model, err := detect.Open(detect.Options{Runtime: options.Runtime})
	if err != nil {
		return nil, err
	}
	model.Close()

	const forever = -1
	workers := river.NewWorkers()
	river.AddWorker(workers, &worker{
		queue: q, giveUp: giveUp, machine: machine{max(1, runtime.GOMAXPROCS(0)/options.Jobs), options.Runtime},
	})
	client, err := q.db.client(&river.Config{
		ID: name, Workers: workers, Queues: map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: options.Jobs}},
		Logger: riverLog(q.log), JobTimeout: forever, PollOnly: true, FetchPollInterval: 250 * time.Millisecond,
		CompletedJobRetentionPeriod: forever, CancelledJobRetentionPeriod: forever, DiscardedJobRetentionPeriod: forever,
	})
	if err != nil {
		return nil, err
	}
	ctx = context.WithoutCancel(ctx)
	stop = func() {
		ctx, cancel := context.WithTimeout(ctx, longestStop)
		defer cancel()
		_ = client.StopAndCancel(ctx) // what it leaves running is rescued
	}
	return stop, q.db.explain(client.Start(ctx))
}

func (w *worker) Work(ctx context.Context, j *river.Job[task]) error {
	t := j.Args
	log := w.queue.log.With(zap.String("step", string(t.Step)), zap.String("name", t.Name), zap.String("subject", t.Subject))
	if j.Attempt > j.MaxAttempts {
		return errors.New("its worker died while doing it; see whether the machine ran out of memory")
	}
	held, release := context.WithCancel(ctx)
	defer release()
	go w.queue.hold(held, j.ID)

	began := time.Now()
	log.Debug("started", zap.Int("attempt", j.Attempt))
	result, err := t.do(ctx, w.machine, log)
	switch {
	case err == nil && result.Unreadable != "":
		log.Warn("unreadable", zap.String("cause", result.Unreadable))
		return river.RecordOutput(ctx, result)
	case err == nil:
		log.Info("done", zap.Duration("took", time.Since(began).Round(time.Millisecond)))
		return river.RecordOutput(ctx, result)
	case ctx.Err() != nil:
		log.Info("stopped, to go on later")
		return river.JobSnooze(0)
	case errors.Is(err, store.ErrBusy):
		log.Debug("waiting for another run", zap.Error(err))
		return river.JobSnooze(2 * time.Second)
	case diskFull(err): // every other job would fail too
		w.giveUp(fmt.Errorf("%w; the disk is full: free some space, then run the same command again", err))
		return river.JobSnooze(2 * time.Second)
	case fault.IsInput(err):
		log.Error("failed", zap.Error(err))
		return river.JobCancel(err)
	default:
		log.Error("failed", zap.Error(err), zap.Int("attempt", j.Attempt), zap.Int("attempts", j.MaxAttempts))
		return err
	}
}

func (w *worker) NextRetry(j *river.Job[task]) time.Time {
	return time.Now().Add(backOff(j.Args.RetryAfter, j.Attempt))
}

// backOff is three times as long after each failed attempt.
func backOff(first time.Duration, attempt int) time.Duration {
	for range attempt - 1 {
		first = min(3*first, longestBackOff)
	}
	return first
}

func diskFull(err error) bool {
	return slices.ContainsFunc([]error{syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG}, func(full error) bool { return errors.Is(err, full) })
}

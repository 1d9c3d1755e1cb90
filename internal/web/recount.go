package web

import (
	"context"
	"sync"
	"time"

	"cacah/internal/corrections"
	"cacah/internal/lang"
	"cacah/internal/report"
	"cacah/internal/survey"
)

// recounter keeps a folder's tables and report in step with its corrections.
type recounter struct {
	language lang.Language // of the report
	wake     chan struct{}

	mutex   sync.Mutex
	counted *survey.Survey // the latest count that has its report
	failure error          // of the latest attempt
}

// catchUp counts again if the tables lack a change.
func (t *recounter) catchUp(ctx context.Context) error {
	book, err := t.counted.Book()
	counted := t.counted
	if err == nil && book.Revision != counted.Run.Review.Revision {
		if counted, err = survey.Recount(ctx, counted.Folder); err == nil {
			err = report.Survey(counted, t.language)
		}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.failure = err; err == nil {
		t.counted = counted
	}
	return err
}

// follow catches up in the background whenever the reviewer pauses, and again after a failure, until stop.
func (t *recounter) follow(ctx context.Context) (stop func()) {
	const pause, retry = 600 * time.Millisecond, 5 * time.Second
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() {
		var due <-chan time.Time
		for {
			select {
			case <-ctx.Done():
				return
			case <-t.wake:
				due = time.After(pause)
			case <-due:
				if t.catchUp(ctx) != nil {
					due = time.After(retry)
				}
			}
		}
	})
	return func() { cancel(); running.Wait() }
}

// nudge tells follow of a change.
func (t *recounter) nudge() {
	select {
	case t.wake <- struct{}{}:
	default:
	}
}

func (t *recounter) state() (corrections.Summary, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.counted.Run.Review, t.failure
}

package batch

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"
)

// River rescues a job only when its time limit has passed, and a long recording has none. So a running job is held
// on a lease instead: its worker keeps renewing attempted_at, and any process frees a job whose lease ran out.

// lease is a variable so that tests need not wait for it.
var lease = 90 * time.Second

// everyBeat calls beat several times in each lease, until ctx ends.
func everyBeat(ctx context.Context, beat func()) {
	for sleep(ctx, lease/6) == nil {
		beat()
	}
}

// hold renews a job's lease until ctx ends. Should it lapse, the lock on the job's files keeps a second worker off.
func (q *queue) hold(ctx context.Context, id int64) {
	everyBeat(ctx, func() {
		_, _ = q.db.ExecContext(ctx, "UPDATE river_job SET attempted_at = "+q.db.now+" WHERE id = $1 AND state = 'running'", id)
	})
}

// guard frees the jobs of dead workers until ctx ends. It gives up if a queue of its own takes no more writing,
// since no job could then end.
func (q *queue) guard(ctx context.Context, giveUp func(error)) {
	everyBeat(ctx, func() {
		freed, err := q.db.ExecContext(ctx, "UPDATE river_job SET state = 'available' WHERE kind = $1 AND state = 'running' "+
			"AND attempted_at < "+fmt.Sprintf(q.db.ago, lease.Seconds()), task{}.Kind())
		if err == nil {
			if jobs, _ := freed.RowsAffected(); jobs > 0 {
				q.log.Warn("rescued the work of a worker that fell silent", zap.Int64("jobs", jobs))
			}
		}
		if q.db.shared {
			return
		}
		if _, err := q.db.ExecContext(ctx, "UPDATE cacah_queue SET beats = beats + 1"); err != nil {
			giveUp(q.db.explain(err))
		}
	})
}

// reclaim frees at once the jobs of a worker that is known to be dead, which in a queue of its own is any.
// They go to the back, so that one which crashes the program holds up no other.
func (q *queue) reclaim(ctx context.Context, jobs []job, worker string) error {
	for _, j := range jobs {
		last := j.AttemptedBy[max(0, len(j.AttemptedBy)-1):]
		if j.State != rivertype.JobStateRunning || q.db.shared && !slices.Contains(last, worker) {
			continue
		}
		_, err := q.db.ExecContext(ctx, "UPDATE river_job SET state = 'available', attempt = attempt - 1, scheduled_at = "+q.db.now+
			" WHERE id = $1 AND state = 'running' AND attempt = $2", j.ID, j.Attempt)
		if err != nil {
			return q.db.explain(err)
		}
	}
	return nil
}

package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"go.uber.org/zap"
	"go.uber.org/zap/exp/zapslog"
)

const (
	queueName     = "jobs.sqlite"
	jobsAtOnce    = 500 // in one statement
	longestOutage = 15 * time.Minute
)

// queue holds a job for each recording and day. Finished jobs stay, as the record of what need not be done again.
type queue struct {
	db     *database
	client client
	log    *zap.Logger
}

// job is a task in the queue.
type job struct {
	task
	outcome
	*rivertype.JobRow
}

func jobOf(row *rivertype.JobRow) (job, error) {
	j := job{JobRow: row}
	err := json.Unmarshal(row.EncodedArgs, &j.task)
	if output := row.Output(); output != nil && err == nil {
		err = json.Unmarshal(output, &j.outcome)
	}
	return j, err
}

func (j job) finished() bool  { return j.FinalizedAt != nil }
func (j job) completed() bool { return j.State == rivertype.JobStateCompleted }

func newQueue(db *database, log *zap.Logger) (*queue, error) {
	client, err := db.client(&river.Config{Logger: riverLog(log)})
	return &queue{db, client, log}, err
}

// riverLog passes on River's warnings, and none of its chatter.
func riverLog(log *zap.Logger) *slog.Logger {
	core := log.WithOptions(zap.IncreaseLevel(max(zap.WarnLevel, log.Level()))).Core()
	return slog.New(zapslog.NewHandler(core, zapslog.AddStacktraceAt(slog.LevelError+1)))
}

// list gives the jobs of the batch in a folder, or with "" those of every batch.
func (q *queue) list(ctx context.Context, output string) (jobs []job, err error) {
	page := river.NewJobListParams().Kinds(task{}.Kind()).OrderBy(river.JobListOrderByID, river.SortOrderAsc).First(10_000)
	if q.db.shared && output != "" {
		page = page.TagsAll(stampOf(output))
	}
	for {
		var listed *river.JobListResult
		if err := q.persist(ctx, func() error { listed, err = q.client.JobList(ctx, page); return err }); err != nil {
			return nil, err
		}
		if len(listed.Jobs) == 0 {
			return jobs, nil
		}
		for _, row := range listed.Jobs {
			j, err := jobOf(row)
			if err != nil {
				return nil, q.db.explain(err)
			}
			jobs = append(jobs, j)
		}
		page = page.After(listed.LastCursor)
	}
}

// add queues tasks. Later steps go first, so that one camera's results need not wait for all the others' video.
func (q *queue) add(ctx context.Context, tasks []task, attempts int) (jobs []job, err error) {
	for some := range slices.Chunk(tasks, jobsAtOnce) {
		var params []river.InsertManyParams
		for _, t := range some {
			priority := map[step]int{studying: 1, counting: 2, detecting: 3}[t.Step]
			params = append(params, river.InsertManyParams{
				Args: t, InsertOpts: &river.InsertOpts{MaxAttempts: attempts, Priority: priority, Tags: []string{stampOf(t.Output)}},
			})
		}
		var added []*rivertype.JobInsertResult
		if err := q.persist(ctx, func() error { added, err = q.client.InsertMany(ctx, params); return err }); err != nil {
			return nil, err
		}
		for _, one := range added {
			j, err := jobOf(one.Job)
			if err != nil {
				return nil, err
			}
			jobs = append(jobs, j)
		}
	}
	return jobs, nil
}

// remove leaves a job that is running for a later pass.
func (q *queue) remove(ctx context.Context, jobs []job) error {
	for some := range slices.Chunk(jobs, jobsAtOnce) {
		var ids []int64
		for _, j := range some {
			ids = append(ids, j.ID)
		}
		err := q.persist(ctx, func() error {
			_, err := q.client.JobDeleteMany(ctx, river.NewJobDeleteManyParams().IDs(ids...).First(len(ids)))
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// await returns the job once it is done or has failed for good.
func (q *queue) await(ctx context.Context, j job) (job, error) {
	for pause := time.Duration(0); !j.finished(); pause = min(pause+20*time.Millisecond, time.Second) {
		err := sleep(ctx, pause)
		if err == nil {
			err = q.persist(ctx, func() error {
				row, err := q.client.JobGet(ctx, j.ID)
				if err == nil {
					j, err = jobOf(row)
				}
				return err
			})
		}
		if err != nil {
			return j, err
		}
	}
	return j, nil
}

// persist outlasts a restart of a shared database.
func (q *queue) persist(ctx context.Context, try func() error) error {
	began := time.Now()
	for pause := 250 * time.Millisecond; ; pause = min(2*pause, 15*time.Second) {
		err := try()
		if errors.Is(err, river.ErrNotFound) {
			return fmt.Errorf("%s: a job vanished from the queue; run the batch again", q.db.name)
		}
		if err == nil || ctx.Err() != nil || !q.db.shared || time.Since(began) > longestOutage {
			return q.db.explain(err)
		}
		q.log.Warn("waiting for the database", zap.Error(err))
		if err := sleep(ctx, pause); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-time.After(pause):
		return nil
	}
}

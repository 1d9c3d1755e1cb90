package batch

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/riverqueue/river/rivertype"

	"cacah/internal/atomicfile"
	"cacah/internal/fault"
)

// summaryFormat is the version of a Summary's JSON.
const summaryFormat = 1

// Summary sums up some jobs: those of a run, of a night, or all.
type Summary struct {
	Format  int       `json:"format_version"`
	Time    time.Time `json:"time"`
	Output  string    `json:"output,omitempty"`
	Total   Tally     `json:"total"`
	Cameras []Camera  `json:"cameras"`
	Days    []Day     `json:"days"`
	Notes   []Note    `json:"notes"`

	exhausted int      // jobs that used up their attempts
	standing  *Summary // of a run: also the jobs of earlier ones
}

// Tally is a number of jobs by state.
type Tally struct {
	Done    int `json:"done"`
	Running int `json:"running"`
	Waiting int `json:"waiting"`
	Failed  int `json:"failed"`
}

// Camera is the state of one camera's jobs.
type Camera struct {
	Name       string  `json:"name"`
	Recordings Tally   `json:"recordings"`
	Days       Tally   `json:"days"`
	Seconds    float64 `json:"video_s"`
}

// Day is the result of a camera or a study for one day.
type Day struct {
	Step     step           `json:"step"`
	Name     string         `json:"name"`
	Date     string         `json:"date"`
	Folder   string         `json:"folder"`
	Seconds  float64        `json:"usable_s,omitempty"`
	Vehicles map[string]int `json:"vehicles,omitempty"` // by line, in both directions
	Partial  bool           `json:"partial"`
	Warnings []string       `json:"warnings,omitempty"`
}

// Note gives the reason for a failure or a wait, or the worker of a running job.
type Note struct {
	State   state  `json:"state"`
	Step    step   `json:"step"`
	Name    string `json:"name"`
	Subject string `json:"subject,omitempty"` // empty if it is about a whole camera or study
	Reason  string `json:"reason"`
}

type state string

const (
	done    state = "done"
	running state = "running"
	waiting state = "waiting"
	failed  state = "failed"
)

func (t *Tally) add(s state) {
	*map[state]*int{done: &t.Done, running: &t.Running, waiting: &t.Waiting, failed: &t.Failed}[s]++
}

// standing gives a job's state, and its reason if there is one to tell.
func (j job) standing() (state, string) {
	var last string
	if len(j.Errors) > 0 {
		last = strings.TrimPrefix(j.Errors[len(j.Errors)-1].Error, "JobCancelError: ")
	}
	switch {
	case j.Unreadable != "":
		return failed, j.Unreadable
	case j.completed():
		return done, ""
	case j.State == rivertype.JobStateDiscarded:
		return failed, fmt.Sprintf("%s (given up after attempt %d)", last, j.MaxAttempts)
	case j.finished():
		return failed, last
	case j.State == rivertype.JobStateRunning:
		return running, fmt.Sprintf("with %s, last heard from at %s", j.AttemptedBy[len(j.AttemptedBy)-1], j.AttemptedAt.Local().Format(time.DateTime))
	case last != "":
		return waiting, fmt.Sprintf("%s (attempt %d of %d is due at %s)", last, j.Attempt+1, j.MaxAttempts, j.ScheduledAt.Local().Format(time.DateTime))
	default:
		return waiting, ""
	}
}

// summarise also takes notes on what has no job.
func summarise(f *file, jobs []job, notes []Note) *Summary {
	s := &Summary{
		Format: summaryFormat, Time: time.Now().Truncate(time.Second), Output: string(f.Output),
		Cameras: []Camera{}, Days: []Day{}, Notes: append([]Note{}, notes...),
	}
	cameras := map[string]*Camera{}
	camera := func(name string) *Camera {
		cameras[name] = cmp.Or(cameras[name], &Camera{Name: name})
		return cameras[name]
	}
	for _, c := range f.Cameras { // one that sent nothing is worth seeing
		camera(c.Name)
	}
	for _, note := range notes {
		if s.Total.add(note.State); note.Subject != "" {
			camera(note.Name).Recordings.add(note.State)
		}
	}
	for _, j := range jobs {
		state, reason := j.standing()
		s.Total.add(state)
		switch j.Step {
		case detecting:
			camera(j.Name).Recordings.add(state)
			camera(j.Name).Seconds += j.Seconds
		case counting:
			camera(j.Name).Days.add(state)
		}
		if state == done && j.Step != detecting {
			s.Days = append(s.Days, Day{j.Step, j.Name, j.Subject, j.folder(), math.Round(j.Seconds), j.Vehicles, j.Partial, j.Warnings})
		}
		if reason != "" {
			s.Notes = append(s.Notes, Note{state, j.Step, j.Name, j.Subject, reason})
		}
		if j.State == rivertype.JobStateDiscarded {
			s.exhausted++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(cameras)) {
		cameras[name].Seconds = math.Round(cameras[name].Seconds)
		s.Cameras = append(s.Cameras, *cameras[name])
	}
	slices.SortFunc(s.Days, func(a, b Day) int {
		return cmp.Or(cmp.Compare(a.Step, b.Step), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Date, b.Date))
	})
	slices.SortFunc(s.Notes, func(a, b Note) int {
		return cmp.Or(cmp.Compare(a.State, b.State), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Subject, b.Subject))
	})
	return s
}

// worked tells whether a pass did any job, as against only noting what it had to leave.
func (s *Summary) worked() bool {
	return s.Total.Done > 0 || slices.ContainsFunc(s.Notes, func(n Note) bool { return n.State == failed && n.Subject != "" })
}

// partial is an error with the exit status of fault.ErrPartial.
type partial struct{ error }

func (partial) Is(target error) bool { return target == fault.ErrPartial }

// Err tells how a run ended. Bad input that leaves other results standing makes them partial.
func (s *Summary) Err() error {
	switch {
	case s.exhausted > 0:
		return fmt.Errorf("%d of the jobs failed at every attempt; the next run tries again", s.exhausted)
	case s.standing.Total.Failed > 0 && len(s.standing.Days) == 0:
		return fault.Input("nothing could be counted: %s", s.standing.Notes[0].Reason)
	case s.Total.Failed > 0:
		return partial{errors.New(`the results are partial; the summary and "cacah status" give the reasons`)}
	case slices.ContainsFunc(s.Days, func(d Day) bool { return d.Partial }):
		return fault.ErrPartial
	default:
		return nil
	}
}

// WriteJSON writes the summary for programs.
func (s *Summary) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

// writeNight saves the summary of all that was done since the midnight before the pass began, by this run or others.
func (p *pass) writeNight() error {
	date := p.began.Format(time.DateOnly)
	jobs := slices.DeleteFunc(flatten(p.current), func(j job) bool { return j.FinalizedAt.Local().Format(time.DateOnly) < date })
	night, path := summarise(p.file, jobs, p.notes), filepath.Join(string(p.Output), "summaries", date)
	return cmp.Or(atomicfile.Write(path+".txt", night.WriteText), atomicfile.Write(path+".json", night.WriteJSON))
}

package web

import (
	"math"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/survey"
)

const trialSeconds = 30

// trial is the count of a few seconds with a draft.
type trial struct {
	running sync.Mutex // one trial takes every core
	percent atomic.Int64
}

func (t *trial) progress(*http.Request) (any, error) { return t.percent.Load(), nil }

// try counts from the time in the query, or the last seconds of a recording that ends sooner.
func (m *marking) try(r *http.Request) (any, error) {
	site, _, err := m.draft(r)
	if err != nil {
		return nil, err
	}
	m.trial.running.Lock()
	defer m.trial.running.Unlock()
	defer m.trial.percent.Store(0)
	job, seconds := m.job, min(trialSeconds, m.recording.Duration)
	job.Progress = func(p survey.Progress) { m.trial.percent.Store(int64(100 * p.Done / seconds)) }
	from := max(0, min(number(r, "from"), m.recording.Duration-trialSeconds))
	tried, tracks, err := survey.Try(r.Context(), site, job, from, trialSeconds)
	if err != nil {
		return nil, err
	}
	vehicles := []object{}
	for _, track := range tracks {
		var samples [][5]float64
		for _, s := range track.Samples {
			samples = append(samples, [5]float64{s.Time, math.Round(s.Box.Left), math.Round(s.Box.Top), math.Round(s.Box.Right), math.Round(s.Box.Bottom)})
		}
		vehicles = append(vehicles, object{"id": track.ID, "class": track.Class, "samples": samples})
	}
	result := tried.Result
	// Most other warnings would only say that half a minute is short.
	warnings := slices.DeleteFunc(result.Warnings, func(w analysis.Warning) bool {
		return !slices.Contains([]string{"no_crossings", "entry_reversed", "vehicles_small", "implausible_passages"}, w.Code)
	})
	return object{
		"from_s": from, "to_s": tried.Run.Duration, "picture": result.Site.Picture,
		"tracks": vehicles, "crossings": append([]counter.Crossing{}, result.Crossings...), "traps": result.Traps,
		"warnings": remarks(warnings, m.language),
	}, nil
}

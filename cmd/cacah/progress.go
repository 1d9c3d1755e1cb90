package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"go.uber.org/zap"
	"golang.org/x/term"

	"cacah/internal/survey"
)

// logEvery is how often progress is logged where there is no terminal for a bar.
const logEvery = 30 * time.Second

// progress shows how far a count has come, how fast it goes and how long it has left.
type progress struct {
	terminal bool
	bar      *progressbar.ProgressBar

	first         survey.Progress // of the stage; a resumed run starts part of the way
	began, logged time.Time
}

func newProgress() *progress {
	return &progress{terminal: !logFlags.json && !logFlags.quiet && term.IsTerminal(int(os.Stderr.Fd()))}
}

func (p *progress) show(now survey.Progress) {
	if now.Stage != p.first.Stage || now.Done < p.first.Done || now.Total != p.first.Total {
		p.clear()
		p.first, p.began, p.logged = now, time.Now(), time.Now()
	}
	if now.Total <= 0 {
		return
	}
	share, pace := min(now.Done/now.Total, 1), ""
	if speed := (now.Done - p.first.Done) / time.Since(p.began).Seconds(); speed > 0 {
		left := time.Duration(max(0, now.Total-now.Done) / speed * float64(time.Second))
		pace = fmt.Sprintf("%.1f× real time, %v left", speed, left.Round(time.Second))
	}
	if p.terminal {
		p.draw(share, fmt.Sprintf("%s  %s", now.Stage, pace))
	} else if time.Since(p.logged) >= logEvery {
		p.logged = time.Now()
		logger.Info(now.Stage, zap.Int("percent", int(100*share)), zap.String("pace", pace))
	}
}

func (p *progress) draw(share float64, description string) {
	const steps = 1000
	if p.bar == nil {
		p.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(24),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionThrottle(200*time.Millisecond))
	}
	p.bar.Describe(description)
	_ = p.bar.Set(min(int(share*steps), steps-1)) // a full bar would end its line
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}

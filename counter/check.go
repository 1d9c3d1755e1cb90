package counter

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/calibrate"
)

// Check reports what makes the site unusable as an error that names the setting, and what makes it doubtful
// as warnings. Count does so too; call Check to learn of them before the long work of detection.
func (s Site) Check() (analysis.Warnings, error) {
	if s.Bin != 0 && (s.Bin < time.Second || s.Bin > 24*time.Hour) {
		return nil, fmt.Errorf("bin: %v is not between 1 second and 24 hours", s.Bin)
	}
	if err := s.checkLines(); err != nil {
		return nil, err
	}
	if err := s.checkMovements(); err != nil {
		return nil, err
	}
	measurer, err := newMeasurer(s.completed())
	if err != nil {
		return nil, err
	}
	return slices.Concat(s.lineWarnings(), s.groundWarnings(), s.turnWarnings(), measurer.doubts()), nil
}

func (s Site) checkLines() error {
	if len(s.Lines) == 0 {
		return errors.New("lines: there is nothing to count at; add a line across the road")
	}
	for i, line := range s.Lines {
		if line.Name == "" {
			return fmt.Errorf("lines[%d].name: the line has no name; give it one", i)
		}
		if slices.ContainsFunc(s.Lines[:i], func(other calibrate.Line) bool { return other.Name == line.Name }) {
			return fmt.Errorf("lines[%d].name: two lines are named %q; give each its own name", i, line.Name)
		}
		if err := line.Validate(); err != nil {
			return fmt.Errorf("lines[%d]: %w", i, err)
		}
		if s.Picture.Known() && line.Room(s.Picture) <= 0 {
			return fmt.Errorf("lines[%d]: line %q lies outside the picture of %d by %d pixels; "+
				"mark it again, or give the size that it was marked on as frame",
				i, line.Name, s.Picture.Width, s.Picture.Height)
		}
	}
	return nil
}

func (s Site) checkMovements() error {
	onRed, side := LeftOnRed, "left"
	if s.KeepRight {
		onRed, side = RightOnRed, "right"
	}
	for i, m := range s.Movements {
		if _, err := s.line(m.Entry); err != nil {
			return fmt.Errorf("movements[%d].entry: %w", i, err)
		}
		if _, err := s.line(m.Exit); err != nil {
			return fmt.Errorf("movements[%d].exit: %w", i, err)
		}
		if !slices.Contains([]Turn{"", Left, Straight, Right, onRed, UTurn}, m.Turn) {
			return fmt.Errorf("movements[%d].turn: %q is not a turn where traffic keeps %s; use left, straight, right, %s or u_turn",
				i, m.Turn, side, onRed)
		}
		if slices.ContainsFunc(s.Movements[:i], func(other Movement) bool { return other.Entry == m.Entry && other.Exit == m.Exit }) {
			return fmt.Errorf("movements[%d]: the movement from %q to %q is listed twice; remove one", i, m.Entry, m.Exit)
		}
	}
	return nil
}

func (s Site) lineWarnings() (warnings analysis.Warnings) {
	if !s.Picture.Known() {
		return nil
	}
	needed := max(16, 0.04*float64(min(s.Picture.Width, s.Picture.Height)))
	for _, line := range s.Lines {
		if room := line.Room(s.Picture); room < needed {
			warnings.Add("line_near_edge", line.Name,
				"the line is {pixels} px from the picture's edge, so vehicles may not be seen on both sides of it; "+
					"move it at least a vehicle's length inwards",
				analysis.Values{"pixels": math.Round(room)})
		}
		if min(s.Picture.Margin(line.From), s.Picture.Margin(line.To)) < -needed {
			warnings.Add("line_partly_outside", line.Name,
				"part of the line lies outside the picture, where nothing is counted; check the size that it was marked on", nil)
		}
	}
	return warnings
}

func (s Site) groundWarnings() (warnings analysis.Warnings) {
	const (
		markingError = 0.005 // of the picture's height
		shaky        = 0.03  // of a distance, for each pixel
	)
	if s.Ground == nil {
		return nil
	}
	if index, pixels := s.Ground.Misfit(); pixels > max(4, markingError*float64(s.Picture.Height)) {
		warnings.Add("ground_misfit", "",
			"the ground points disagree, ground[{index}] most, by {pixels} px; check their pixels and metres",
			analysis.Values{"index": index, "pixels": math.Round(pixels)})
	}
	for _, line := range s.Lines {
		if _, ok := s.Ground.Distance(line.From, line.To); !ok {
			warnings.Add("line_above_horizon", line.Name,
				"the ground points put the line above the horizon; check their pixels and metres", nil)
		} else if share := s.Ground.Sensitivity(line.From, line.To); share > shaky {
			warnings.Add("ground_sensitive", line.Name,
				"one pixel of error in a ground point changes distances at this line by {percent}%; "+
					"spread the points over the whole stretch that is measured",
				analysis.Values{"percent": math.Round(100 * share)})
		}
	}
	return warnings
}

func (s Site) turnWarnings() (warnings analysis.Warnings) {
	for _, m := range s.Movements {
		if m.Turn == "" && m.Exit != m.Entry {
			warnings.Add("turn_inferred", m.Entry,
				"the movement to {exit} is taken as {turn} from how the lines lie; confirm it by giving its turn",
				analysis.Values{"exit": m.Exit, "turn": string(s.turnOf(m))})
		}
	}
	return warnings
}

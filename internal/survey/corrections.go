package survey

import (
	"context"
	"slices"

	"cacah/counter"
	"cacah/internal/corrections"
	"cacah/tracker"
)

// Book opens what reviewers have found in the survey's folder.
func (s *Survey) Book() (*corrections.Book, error) {
	timeline := corrections.Timeline{Start: sheet{Survey: s}.clock(0), Lines: s.Run.Settings.Lines}
	for _, in := range s.Run.Inputs {
		if in.Problem == "" {
			span := counter.Span{Start: in.Offset, End: in.Offset + in.Seconds}
			timeline.Recordings = append(timeline.Recordings, corrections.Recording{Identity: in.Identity, Span: span})
		}
	}
	return corrections.Open(s.Folder, timeline)
}

// count sets the survey's result, with the corrections in its folder applied, and its warnings.
func (s *Survey) count(input counter.Input) error {
	book, err := s.Book()
	if err != nil {
		return err
	}
	input.Corrections = book.Corrections()
	if s.Result, err = counter.Count(s.Run.Settings, input); err != nil {
		return err
	}
	// Corrections within the checked minutes would flatter the rest of the survey, so the spot check also gives the count without any.
	machine := s.Result
	if len(input.Corrections) > 0 && len(book.Checks) > 0 {
		input.Corrections, input.OnTrack = nil, nil
		if machine, err = counter.Count(s.Run.Settings, input); err != nil {
			return err
		}
	}
	review, warnings := book.Summarise(s.Result, machine)
	footage := s.Run.Warnings[:min(s.Run.FootageWarnings, len(s.Run.Warnings))]
	s.Run.Review, s.Run.Warnings = review, slices.Concat(footage, s.Result.Warnings, warnings)
	return nil
}

// Uncorrected gives the crossings that the machine found, with its own classes, under the keys that they have in the result.
func (s *Survey) Uncorrected(ctx context.Context) ([]counter.Crossing, error) {
	found := slices.DeleteFunc(slices.Concat(s.Result.Crossings, s.Result.Deleted), func(c counter.Crossing) bool { return c.Track == 0 })
	if s.Run.Review.Reclassed == 0 {
		return found, nil
	}
	sources, err := s.sources()
	if err != nil {
		return nil, err
	}
	classes, input := map[int]tracker.Class{}, begin(ctx, Job{}).footage(s.Run, sources)
	input.OnTrack = func(track tracker.Track) { classes[track.ID] = track.Class }
	_, err = counter.Count(s.Run.Settings, input)
	for i, c := range found {
		found[i].Class = classes[c.Track]
	}
	return found, err
}

func hasSpotCheck(s *Survey) bool { return s.Run.Review.SpotCheck != nil }

func (s sheet) spotCheck() {
	for _, p := range s.Run.Review.SpotCheck.Details {
		for _, class := range tracker.Classes() {
			s.during(p.Start, p.End, p.Line, p.Direction, class, p.Vehicles.Of(class), p.Counted.Of(class), p.Machine.Of(class), p.Sheet)
		}
	}
}

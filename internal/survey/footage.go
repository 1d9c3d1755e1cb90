package survey

import (
	"cmp"
	"slices"

	"cacah/counter"
	"cacah/internal/store"
	"cacah/internal/video"
	"cacah/tracker"
)

// How many seconds a condition must last to make video unusable. An empty road on a recorder that smooths away
// all noise also looks unchanged, so a freeze is believed at once only if it halts a vehicle.
var unusableAfter = map[store.Condition]float64{store.Blank: 1, store.Halted: 2, store.Unchanged: 30}

// footage is the sources' stored frames as one input for the counter, without those of unusable video.
func (w *work) footage(run Run, sources []*source) counter.Input {
	input := counter.Input{Covered: []counter.Span{}, Duration: run.Duration}
	sources = readable(sources)
	input.Area = lookedAt(run.Settings, sources...)
	for _, src := range sources {
		for _, span := range src.usable() {
			span = counter.Span{Start: src.Offset + span.Start, End: src.Offset + span.End}
			if last := len(input.Covered) - 1; last >= 0 && span.Start < input.Covered[last].End+1e-6 {
				input.Covered[last].End = span.End
			} else {
				input.Covered = append(input.Covered, span)
			}
		}
	}
	followed := run.within(input.Covered, Lead)
	input.Covered = run.within(input.Covered, 0)
	input.Frames = func(yield func(counter.Frame, error) bool) {
		spans, firstIDs, told := followed, firstTrackIDs(sources), -60.0
		for _, src := range sources {
			for frame, err := range src.file.Frames() {
				if err = cmp.Or(err, w.ctx.Err()); err != nil {
					yield(frame, err)
					return
				}
				if frame.Time < src.Skipped-1e-6 {
					continue
				}
				src.fit(&frame, run.Settings, firstIDs[src])
				for len(spans) > 0 && spans[0].End <= frame.Time {
					spans = spans[1:]
				}
				if len(spans) > 0 && frame.Time >= spans[0].Start-1e-6 && !yield(frame, nil) {
					return
				}
				if frame.Time >= told+60 {
					told = frame.Time
					w.Progress(Progress{"counting", frame.Time, run.Duration})
				}
			}
		}
	}
	return input
}

// lookedAt is the part of the site's picture that the detector saw in all the sources; zero for imported detections.
func lookedAt(site counter.Site, sources ...*source) (area tracker.Box) {
	for i, src := range sources {
		r := src.View.Area
		box := tracker.Box{Left: float64(r.Min.X), Top: float64(r.Min.Y), Right: float64(r.Max.X), Bottom: float64(r.Max.Y)}
		if box = scaleBox(box, scaleBetween(src.picture(), site.Picture)); i == 0 {
			area = box
		}
		area = tracker.Box{Left: max(area.Left, box.Left), Top: max(area.Top, box.Top), Right: min(area.Right, box.Right), Bottom: min(area.Bottom, box.Bottom)}
	}
	return area
}

// fit moves a stored frame into the survey's time, picture and track identities.
func (s *source) fit(frame *counter.Frame, site counter.Site, firstID int) {
	frame.Time += s.Offset
	if len(frame.Lamps) != len(site.Queues) {
		frame.Lamps = nil
	}
	scale := scaleBetween(s.picture(), site.Picture)
	for i := range frame.Detections {
		d := &frame.Detections[i]
		if d.Box = scaleBox(d.Box, scale); d.Track != 0 {
			d.Track += firstID
		}
	}
}

// firstTrackIDs keeps the identities of different files apart, unless one run of a tracker gave them.
func firstTrackIDs(sources []*source) map[*source]int {
	first := map[*source]int{}
	used := 0
	for i, src := range sources {
		first[src] = used
		if i > 0 && src.stored.TrackRun != "" && src.stored.TrackRun == sources[i-1].stored.TrackRun {
			first[src] = first[sources[i-1]]
		}
		used = max(used, first[src]+src.stored.Tracks)
	}
	return first
}

// usable gives the spans of a source, in its own time, that show the road and that no earlier source has.
func (s *source) usable() (spans []counter.Span) {
	var holes []counter.Span
	for _, loss := range s.stored.Losses {
		holes = append(holes, counter.Span{Start: loss.From, End: loss.To})
	}
	for _, spell := range s.spells() {
		if spell.Condition != store.Shifted {
			holes = append(holes, counter.Span{Start: spell.From, End: spell.To})
		}
	}
	slices.SortFunc(holes, func(a, b counter.Span) int { return cmp.Compare(a.Start, b.Start) })
	from := s.Skipped
	for _, hole := range append(holes, counter.Span{Start: s.Seconds, End: s.Seconds}) {
		if hole.Start > from {
			spans = append(spans, counter.Span{Start: from, End: hole.Start})
		}
		from = max(from, hole.End)
	}
	return spans
}

// spells joins the stored spells across the ends of chunks, and keeps those that last long enough to matter.
func (s *source) spells() []store.Spell {
	var joined []store.Spell
	open := map[store.Condition]int{} // the latest spell that one of this condition may continue
	for _, spell := range s.stored.Spells {
		within := 2.5 / s.FPS
		if spell.Condition == store.Shifted {
			within = clockSlack
		}
		if s.Seconds-spell.To < 0.6 { // no later look was due
			spell.To = s.Seconds
		}
		if i, found := open[spell.Condition]; found && spell.From-joined[i].To <= within {
			joined[i].To = spell.To
			continue
		}
		continuedBy := spell.Condition
		if continuedBy == store.Halted {
			continuedBy = store.Unchanged
		}
		open[continuedBy], joined = len(joined), append(joined, spell)
	}
	joined = slices.DeleteFunc(joined, func(spell store.Spell) bool { return spell.To-spell.From < unusableAfter[spell.Condition] })
	// A black picture is unchanged too, which needs no saying.
	return slices.DeleteFunc(slices.Clone(joined), func(spell store.Spell) bool {
		return spell.Condition != store.Blank && spell.Condition != store.Shifted && slices.ContainsFunc(joined, func(blank store.Spell) bool {
			return blank.Condition == store.Blank && blank.From <= spell.From+1 && spell.To <= blank.To+1
		})
	})
}

// damagedNear tells whether the decoder met damage about a time. It works a little ahead of the frames that it gives.
func (s *source) damagedNear(time float64) bool {
	return slices.ContainsFunc(s.stored.Losses, func(loss video.Loss) bool {
		return loss.Damaged && loss.From-3 <= time && time <= loss.To+3
	})
}

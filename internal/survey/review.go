package survey

import (
	"maps"
	"math"
	"slices"
	"time"

	"cacah/analysis"
	"cacah/internal/scan"
	"cacah/internal/store"
	"cacah/internal/video"
)

// mostOfAKind keeps a night of small faults from burying the other warnings.
const mostOfAKind = 20

// What is said about a stretch of the survey, by its code.
var stretchTexts = map[string]string{
	"footage_lost":     "From {from} to {to} the file is damaged, and nothing was counted.",
	"footage_damaged":  "At about {from} the file is damaged; vehicles may have been missed for a moment.",
	"footage_gap":      "From {from} to {to} there is no video.",
	"footage_repeated": "From {from} to {to} it overlaps an earlier file, and was left out. Are both from one camera?",
	"picture_blank":    "From {from} to {to} the picture is black or covered, and nothing was counted.",
	"picture_frozen":   "From {from} to {to} the picture is frozen, and nothing was counted.",
	"camera_moved":     "At about {from} the camera moved, so the marks may no longer lie on the road.",
}

var spellCodes = map[store.Condition]string{
	store.Blank: "picture_blank", store.Unchanged: "picture_frozen", store.Halted: "picture_frozen", store.Shifted: "camera_moved",
}

// review says all that is amiss with the footage, and whether any of it was unreadable.
func (t timeline) review() (warnings analysis.Warnings, partial bool) {
	var previous *source
	for _, src := range t.sources {
		if src.Problem != "" {
			t.warnings.Add("file_unreadable", src.name(), "Nothing of it was counted: {cause}.", analysis.Values{"cause": src.Problem})
			previous = nil // the gap that it leaves needs no second warning
			continue
		}
		if src.Untimed && !src.Imported {
			t.warnings.Add("assumed_fps", src.name(), "The file has no timestamps. Its times, and so all speeds, rest on the stated {fps} frames/s.",
				analysis.Values{"fps": src.FPS})
		}
		if previous != nil {
			t.reviewJoint(previous, src)
		}
		t.reviewLosses(src)
		for _, spell := range src.spells() {
			t.warnOf(spellCodes[spell.Condition], src, spell.From, spell.To)
		}
		previous = src
	}
	t.warnings = slices.DeleteFunc(t.warnings, t.elsewhere)
	return abridge(t.warnings), slices.ContainsFunc([]string{"file_unreadable", "footage_lost", "footage_damaged", "file_cut_short"}, t.warnings.Has)
}

func (t *timeline) reviewJoint(previous, src *source) {
	if gap := src.Offset - previous.Offset - previous.length(); gap >= clockStep {
		t.warnOf("footage_gap", src, -gap, 0)
	}
	if src.Skipped > clockSlack {
		t.warnOf("footage_repeated", src, 0, src.Skipped)
	}
	if scan.CameraMoved(previous.stored.Scene, src.stored.FirstScene) {
		t.warnOf("camera_moved", src, 0, 0)
	}
}

func (t *timeline) reviewLosses(src *source) {
	lost := []video.Loss{}
	for _, loss := range src.stored.Losses {
		switch {
		case loss.From == loss.To:
		case src.damagedNear(loss.From) || src.damagedNear(loss.To):
			lost = append(lost, loss)
		default:
			t.warnOf("footage_gap", src, loss.From, loss.To)
		}
	}
	if src.length() > src.Seconds {
		lost = append(lost, video.Loss{From: src.Seconds, To: src.length()})
	} else if src.CutShort {
		t.warnings.Add("file_cut_short", src.name(), "The file breaks off at {to}; what followed is lost.", t.stretch(src, src.Seconds, src.Seconds))
	}
	for _, loss := range lost {
		t.warnOf("footage_lost", src, loss.From, loss.To)
	}
	if src.CutShort {
		lost = append(lost, video.Loss{From: src.Seconds, To: src.Seconds})
	}
	for _, loss := range src.stored.Losses {
		told := slices.ContainsFunc(lost, func(other video.Loss) bool { return other.From-3 <= loss.From && loss.From <= other.To+3 })
		if loss.Damaged && !told {
			t.warnOf("footage_damaged", src, loss.From, loss.To)
		}
	}
}

func (t *timeline) warnOf(code string, src *source, from, to float64) {
	t.warnings.Add(code, src.name(), stretchTexts[code], t.stretch(src, from, to))
}

// stretch gives the values of a warning about some seconds of a source: by the clock, and from the first frame.
func (t *timeline) stretch(src *source, from, to float64) analysis.Values {
	values := analysis.Values{}
	for name, within := range map[string]float64{"from": from, "to": to} {
		at := math.Round((src.Offset+within)*10) / 10
		switch values[name+"_s"] = at; {
		case t.start.IsZero():
			values[name] = elapsed(math.Round(at))
		case t.duration > 86400:
			values[name] = t.start.Add(seconds(math.Round(at))).Format(time.DateTime)
		default:
			values[name] = t.start.Add(seconds(math.Round(at))).Format(time.TimeOnly)
		}
	}
	return values
}

func abridge(all analysis.Warnings) analysis.Warnings {
	kept, counts := analysis.Warnings{}, map[string]int{}
	for _, warning := range all {
		if counts[warning.Code]++; counts[warning.Code] <= mostOfAKind || warning.Code == "file_unreadable" {
			kept = append(kept, warning)
		}
	}
	delete(counts, "file_unreadable")
	for _, code := range slices.Sorted(maps.Keys(counts)) {
		if more := counts[code] - mostOfAKind; more > 0 {
			kept.Add("more_warnings", "", "There are {count} more warnings of the kind {kind}.", analysis.Values{"count": more, "kind": code})
		}
	}
	return kept
}

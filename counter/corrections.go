package counter

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"cacah/analysis"
	"cacah/calibrate"
	"cacah/tracker"
)

// Action is a kind of correction.
type Action string

// The actions.
const (
	Reclass Action = "class"  // the vehicle is of another class, at every line that it crosses
	Delete  Action = "delete" // the crossing did not happen
	Add     Action = "add"    // a crossing was missed
)

// Correction is one change by a reviewer. Corrections apply in order, so a later one overrides an earlier one.
type Correction struct {
	Action Action `json:"action"`
	// Key is that of the crossing to change. For Add it is any new name, which the added crossing takes as its Key.
	Key   string        `json:"key"`
	Class tracker.Class `json:"class,omitzero"` // for Reclass and Add

	// The rest is for Add alone. At and Exit are optional.
	Time      float64         `json:"time_s,omitzero"`
	Line      string          `json:"line,omitempty"`
	Direction Direction       `json:"direction,omitempty"`
	At        calibrate.Point `json:"at,omitzero"`
	Exit      string          `json:"exit,omitempty"`
}

// keyOf names a crossing by where its vehicle was at one time. That stays true of the vehicle when a recount
// moves the line or numbers the tracks anew.
func keyOf(c Crossing, at tracker.Sample) string {
	return fmt.Sprintf("%.3f_%.1f_%.1f_%.1f_%.1f_%s_%s",
		at.Time, at.Box.Left, at.Box.Top, at.Box.Right, at.Box.Bottom, c.Direction, c.Line)
}

// parseKey returns what keyOf wrote, or a crossing of no line.
func parseKey(key string) (c Crossing) {
	const numbers = 5
	if parts := strings.SplitN(key, "_", numbers+2); len(parts) == numbers+2 {
		text := strings.Join(parts[:numbers], " ")
		if _, err := fmt.Sscan(text, &c.Time, &c.Box.Left, &c.Box.Top, &c.Box.Right, &c.Box.Bottom); err == nil {
			c.Direction, c.Line = Direction(parts[numbers]), parts[numbers+1]
		}
	}
	return c
}

// verdict is the outcome of all corrections that share a key.
type verdict struct {
	Crossing      // as its key or its Add describes it; Class is Unknown if no correction set one
	added    bool // by a reviewer
	order    int  // of the last correction that set the class
	applied  bool
}

// review applies corrections to tracks as they finish.
type review struct {
	verdicts []*verdict // by time
}

func newReview(corrections []Correction) *review {
	var r review
	byKey := map[string]*verdict{}
	for order, c := range corrections {
		v := byKey[c.Key]
		if v == nil || c.Key == "" {
			v = &verdict{Crossing: parseKey(c.Key)}
			byKey[c.Key], r.verdicts = v, append(r.verdicts, v)
		}
		v.Key, v.Corrected = c.Key, c.Action
		if c.Action != Delete {
			v.Class, v.order = c.Class, order
		}
		if c.Action == Add {
			v.added, v.Time, v.Line, v.Direction, v.At, v.Exit = true, c.Time, c.Line, c.Direction, c.At, c.Exit
		}
	}
	slices.SortStableFunc(r.verdicts, func(a, b *verdict) int { return cmp.Compare(a.Time, b.Time) })
	return &r
}

// apply corrects a track's class, and parts its crossings into those that stand and those that are deleted.
func (r *review) apply(track *tracker.Track, crossings []Crossing) (kept, deleted []Crossing) {
	latest := -1
	for _, c := range crossings {
		if v := r.find(*track, c); v != nil {
			v.applied, c.Key, c.Corrected = true, v.Key, v.Corrected
			if v.Corrected == Reclass && v.order > latest {
				track.Class, latest = v.Class, v.order
			}
		}
		if c.Corrected == Delete {
			deleted = append(deleted, c)
		} else {
			kept = append(kept, c)
		}
	}
	for i := range kept {
		kept[i].Class = track.Class
	}
	return kept, deleted
}

// find returns the verdict on a crossing: the one for its line and direction whose box lies best on its track.
func (r *review) find(track tracker.Track, c Crossing) (best *verdict) {
	const margin = 1 // second
	overlap := 0.75  // closer than the tracker lets two vehicles be
	first := sort.Search(len(r.verdicts), func(i int) bool { return r.verdicts[i].Time >= track.Start()-margin })
	for _, v := range r.verdicts[first:] {
		if v.Time > track.End()+margin {
			break
		}
		if v.added || v.applied || v.Line != c.Line || v.Direction != c.Direction {
			continue
		}
		if v.Key == c.Key {
			return v
		}
		if box, _ := track.At(v.Time); box.IoU(v.Box) > overlap {
			best, overlap = v, box.IoU(v.Box)
		}
	}
	return best
}

// additions returns the crossings that a reviewer added, even if they were deleted again.
func (r *review) additions(site Site, filmed footage) (added []Crossing) {
	for _, v := range r.verdicts {
		line, err := site.line(v.Line)
		if !v.added || err != nil || !filmed.contains(v.Time) || v.Direction != Forward && v.Direction != Reverse {
			continue
		}
		v.applied = true
		c := v.Crossing
		if c.At == (calibrate.Point{}) {
			c.At = line.At(0.5)
		}
		site.route(&c, c.Exit)
		if c.Corrected != Delete {
			c.Corrected = Add
		}
		added = append(added, c)
	}
	return added
}

func (r *review) warnings() (warnings analysis.Warnings) {
	lost := slices.DeleteFunc(slices.Clone(r.verdicts), func(v *verdict) bool { return v.applied })
	if len(lost) > 0 {
		warnings.Add("corrections_unmatched", "",
			"{count} corrections fit no crossing, line or video of this count and were not applied, "+
				"the first at {time_s} s; review that footage again",
			analysis.Values{"count": len(lost), "time_s": lost[0].Time})
	}
	return warnings
}

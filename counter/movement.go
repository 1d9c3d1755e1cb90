package counter

import (
	"math"
	"slices"
)

// Turn is the kind of a movement, as the driver sees it.
type Turn string

// The turns. A turn on red is the kerb-side turn at an approach that lets it pass the signal.
const (
	Left       Turn = "left"
	Straight   Turn = "straight"
	Right      Turn = "right"
	LeftOnRed  Turn = "left_on_red"
	RightOnRed Turn = "right_on_red" // only where traffic keeps right
	UTurn      Turn = "u_turn"
	Unassigned Turn = "unassigned" // the vehicle entered, but where it left is unknown
)

// Mirror swaps left and right, which fits a site where traffic keeps right to the manuals' forms.
func (t Turn) Mirror() Turn {
	for _, pair := range [][2]Turn{{Left, Right}, {LeftOnRed, RightOnRed}} {
		if i := slices.Index(pair[:], t); i >= 0 {
			return pair[1-i]
		}
	}
	return t
}

// Movement is a way through a junction: forward over the Entry line, then over the Exit line either way.
// Entry and Exit may be the same line, for a U-turn.
type Movement struct {
	Entry string `json:"entry"`
	Exit  string `json:"exit"`
	Turn  Turn   `json:"turn"` // when empty, it is worked out from the lines; Result.Site has the answer
}

// MovementCount is the traffic that began one movement during one bin. Each entry also has a row whose Turn is
// Unassigned, so that an entry's rows add up to its forward count.
type MovementCount struct {
	Bin
	Movement
	Vehicles *Tally `json:"vehicles"` // nil when the bin has no usable video
}

// EntrySummary tells how the vehicles of one entry line got their movements.
type EntrySummary struct {
	Line            string  `json:"line"`
	Followed        int     `json:"followed"` // all the way to an exit
	ByPath          int     `json:"by_path"`
	Unassigned      int     `json:"unassigned"`
	UnassignedShare float64 `json:"unassigned_share"` // from 0 to 1
}

// entries lists the lines at which movements start, each once.
func (s Site) entries() (names []string) {
	for _, m := range s.Movements {
		if !slices.Contains(names, m.Entry) {
			names = append(names, m.Entry)
		}
	}
	return names
}

// route sets a crossing's Exit and Turn for a vehicle that left by the line named exit.
func (s Site) route(c *Crossing, exit string) {
	c.Exit, c.Turn = "", ""
	for _, m := range s.Movements {
		if m.Entry != c.Line || c.Direction != Forward {
			continue
		}
		if c.Turn = Unassigned; m.Exit == exit {
			c.Exit, c.Turn = exit, m.Turn
			return
		}
	}
}

// turnOf works out a movement's turn from the lines. Perspective bends angles but keeps order,
// so three exits are left, straight and right as they lie. Fewer or more are judged by their angle to the entry.
func (s Site) turnOf(m Movement) Turn {
	if m.Exit == m.Entry {
		return UTurn
	}
	entry, _ := s.line(m.Entry)
	exit, _ := s.line(m.Exit)
	ahead := entry.Normal()
	bearing := func(name string) float64 { // clockwise
		line, _ := s.line(name)
		to := line.At(0.5).Sub(entry.At(0.5))
		return math.Atan2(ahead.Cross(to), ahead.Dot(to))
	}
	exits, fartherLeft := 0, 0
	for _, other := range s.Movements {
		if other.Entry == m.Entry && other.Exit != m.Entry && other.Turn != UTurn {
			if exits++; bearing(other.Exit) < bearing(m.Exit) {
				fartherLeft++
			}
		}
	}
	if exits == 3 {
		return [...]Turn{Left, Straight, Right}[fartherLeft]
	}
	away := exit.Normal()
	outward := -math.Copysign(1, exit.Offset(entry.At(0.5)))
	switch angle := math.Atan2(outward*ahead.Cross(away), outward*ahead.Dot(away)); {
	case math.Abs(angle) < math.Pi/6:
		return Straight
	case math.Abs(angle) > math.Pi*5/6:
		return UTurn
	case angle < 0:
		return Left
	default:
		return Right
	}
}

// countMovements counts each vehicle in the bin of its entry, so that movements add up to the entry line's count.
func countMovements(site Site, bins []Bin, crossings []Crossing) (counts []MovementCount, summaries []EntrySummary) {
	var rows []Movement
	for _, entry := range site.entries() {
		for _, m := range site.Movements {
			if m.Entry == entry {
				rows = append(rows, m)
			}
		}
		rows = append(rows, Movement{Entry: entry, Turn: Unassigned})
		summaries = append(summaries, summariseEntry(entry, crossings))
	}
	for _, bin := range bins {
		for _, m := range rows {
			vehicles := bin.tally(crossings, func(c *Crossing) bool { return Movement{c.Line, c.Exit, c.Turn} == m })
			counts = append(counts, MovementCount{bin, m, vehicles})
		}
	}
	return counts, summaries
}

func summariseEntry(line string, crossings []Crossing) EntrySummary {
	s := EntrySummary{Line: line}
	for _, c := range crossings {
		switch {
		case c.Line != line || c.Turn == "":
		case c.Turn == Unassigned:
			s.Unassigned++
		case c.ByPath:
			s.ByPath++
		default:
			s.Followed++
		}
	}
	s.UnassignedShare = float64(s.Unassigned) / float64(max(s.Followed+s.ByPath+s.Unassigned, 1))
	return s
}

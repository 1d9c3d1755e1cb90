package config

import (
	"bytes"
	"encoding/json"
	"time"

	"cacah/counter"
	"cacah/internal/spelling"
)

// Site is a site file as it is written. Its JSON form has the file's keys, and ParseSite reads it.
type Site struct {
	Start      time.Time  `json:"start,omitzero"`
	TimeZone   string     `json:"time_zone,omitzero"`
	Frame      [2]int     `json:"frame,omitzero"`
	FPS        float64    `json:"fps,omitzero" range:"0.1,1000"`
	BinMinutes float64    `json:"bin_minutes,omitzero" range:"0.05,1440"`
	IntervalS  float64    `json:"interval_s,omitzero" range:"1,3600"`
	Traffic    string     `json:"traffic,omitzero"`
	Lines      []Line     `json:"lines" config:"required"`
	Ground     *Ground    `json:"ground,omitempty"`
	Traps      []Trap     `json:"traps,omitempty"`
	Queues     []Queue    `json:"queues,omitempty"`
	Movements  []Movement `json:"movements,omitempty"`

	file *File
}

// Point is x and y, in pixels or in metres.
type Point [2]float64

// Line is a counting line. Forward is the crossing to the side that holds Towards.
type Line struct {
	Name    string `json:"name" config:"required"`
	From    Point  `json:"from" config:"required"`
	To      Point  `json:"to" config:"required"`
	Towards Point  `json:"towards" config:"required"`
}

// Ground ties the picture to the road, by Points or else by two Lines, their distance and the road's width.
type Ground struct {
	Points    []GroundPoint `json:"points,omitempty" config:"list"`
	Lines     [2]string     `json:"lines,omitzero"`
	DistanceM float64       `json:"distance_m,omitzero" range:"1,5000"`
	WidthM    float64       `json:"width_m,omitzero" range:"1,200"`
}

// GroundPoint is a pixel whose place on the road is known.
type GroundPoint struct {
	Pixel  Point `json:"pixel" config:"required"`
	Metres Point `json:"metres" config:"required"`
}

// Trap is a stretch between two lines over which vehicles are timed.
type Trap struct {
	Name    string  `json:"name" config:"required"`
	Entry   string  `json:"entry" config:"required"`
	Exit    string  `json:"exit" config:"required"`
	LengthM float64 `json:"length_m,omitzero" range:"1,5000"`
}

// Queue is an approach whose queue is measured.
type Queue struct {
	Name        string  `json:"name" config:"required"`
	StopLine    string  `json:"stop_line" config:"required"`
	Zone        []Point `json:"zone" config:"required"`
	Signal      Signal  `json:"signal,omitzero"`
	StandingKmh float64 `json:"standing_kmh,omitzero" range:"0.5,30"`
	GapM        float64 `json:"gap_m,omitzero" range:"1,100"`
	FreeKmh     float64 `json:"free_kmh,omitzero" range:"5,150"`
	Emp         Emp     `json:"emp,omitzero"`
}

// Signal is a typed timing, a signal head to read, or none. Left empty, the timing is inferred.
type Signal struct {
	CycleS       float64    `json:"cycle_s,omitzero" range:"10,900"`
	GreenS       float64    `json:"green_s,omitzero" range:"1,900"`
	AmberS       float64    `json:"amber_s,omitzero" range:"0,30"`
	GreenStartsS *float64   `json:"green_starts_s,omitempty"` // 0 is a time like any other
	Head         [4]float64 `json:"head,omitzero"`            // left, top, right, bottom
	None         bool       `json:"none,omitzero"`
}

// Emp is the smp of one vehicle of each class. A set is given whole, or a class would silently weigh nothing.
type Emp struct {
	MC float64 `json:"MC" config:"required" range:"0.01,10"`
	LV float64 `json:"LV" config:"required" range:"0.01,10"`
	HV float64 `json:"HV" config:"required" range:"0.01,10"`
	UM float64 `json:"UM,omitzero" range:"0,10"`
}

// Movement is a way through the junction. Without a Turn, the turn is worked out from the lines.
type Movement struct {
	Entry string       `json:"entry" config:"required"`
	Exit  string       `json:"exit" config:"required"`
	Turn  counter.Turn `json:"turn,omitzero"`
}

// LoadSite reads a site file and checks all that can be checked without the picture.
func LoadSite(path string) (Site, error) {
	data, err := read(path)
	if err != nil {
		return Site{}, err
	}
	return ParseSite(path, data)
}

// ParseSite is LoadSite for YAML or JSON in memory. Errors call it by name.
func ParseSite(name string, data []byte) (Site, error) {
	site, err := decodeSite(name, data)
	if err == nil {
		_, err = site.Counter(0, 0)
	}
	return site, err
}

func decodeSite(name string, data []byte) (site Site, err error) {
	if site.file, err = Parse(name, data, &site); err != nil || site.TimeZone == "" {
		return site, err
	}
	zone, err := spelling.Zone(site.TimeZone)
	if err != nil {
		return site, site.file.Errorf("time_zone", "%w", err)
	}
	if site.Start.Location() == time.Local { // written without a zone
		site.Start, err = time.ParseInLocation(time.DateTime, site.Start.Format(time.DateTime+".999999999"), zone)
	} else if !site.Start.IsZero() {
		site.Start = site.Start.In(zone)
	}
	return site, err
}

// Location is the zone of the survey's clocks: time_zone, else that of start, else this machine's.
func (s Site) Location() *time.Location {
	if zone, err := spelling.Zone(s.TimeZone); err == nil {
		return zone
	}
	if !s.Start.IsZero() {
		return s.Start.Location()
	}
	return time.Local
}

type groundKeys Ground // without the methods below

// MarshalJSON writes ground points as a bare list.
func (g Ground) MarshalJSON() ([]byte, error) {
	if len(g.Points) > 0 {
		return json.Marshal(g.Points)
	}
	return json.Marshal(groundKeys(g))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (g *Ground) UnmarshalJSON(data []byte) error {
	if bytes.HasPrefix(data, []byte("[")) {
		return json.Unmarshal(data, &g.Points)
	}
	return json.Unmarshal(data, (*groundKeys)(g))
}

package study

import (
	"time"

	"cacah/analysis"
	"cacah/analysis/compare"
	"cacah/analysis/roundabout"
	"cacah/analysis/segment"
	"cacah/analysis/signalised"
	"cacah/analysis/stream"
	"cacah/internal/config"
	"cacah/internal/spelling"
)

// file is a study file. docs/study.md explains each key.
type file struct {
	Title        string           `json:"title"`
	Notes        string           `json:"notes"`
	Edition      analysis.Edition `json:"edition"`
	CityMillions float64          `json:"city_millions" range:"0.001,100"`
	Year         int              `json:"year" range:"1900,2200"`

	Periods       []window           `json:"periods"`
	ScalePartHour bool               `json:"scale_part_hour"`
	DateOrder     spelling.DateOrder `json:"date_order"`

	Cameras   []camera   `json:"cameras"`
	Junctions []junction `json:"junctions"`
	Segments  []road     `json:"segments"`
	Streams   []trap     `json:"streams"`

	Compare   comparison `json:"compare"`
	Scenarios []plan     `json:"scenarios"`
	Ladder    bool       `json:"ladder"`
	Outlook   *growth    `json:"outlook"`
}

// window is a part of every day in which to find a peak hour.
type window struct {
	Name string `json:"name" config:"required"`
	From clock  `json:"from" config:"required"`
	To   clock  `json:"to" config:"required"`
}

// clock is a time of day.
type clock time.Duration

// UnmarshalText reads 06:30 and its other spellings.
func (c *clock) UnmarshalText(text []byte) error {
	sinceMidnight, err := spelling.Clock(string(text))
	*c = clock(sinceMidnight)
	return err
}

type camera struct {
	Name       string        `json:"name" config:"required"`
	Site       config.Path   `json:"site"`
	Video      []config.Path `json:"video"`
	Detections []config.Path `json:"detections"`
	Model      config.Path   `json:"model"`
	Start      time.Time     `json:"start"`
	Bin        time.Duration `json:"bin"`
	Annotate   bool          `json:"annotate"`
	Counted    config.Path   `json:"counted"` // in place of all the above
}

// sheets are the count tables of a junction, an arm or a segment.
type sheets struct {
	Counts   []config.Path `json:"counts"`
	Sheet    string        `json:"sheet"`
	Interval time.Duration `json:"interval"`
	Date     time.Time     `json:"date"`
}

// source says where the traffic of an arm or a segment was counted.
type source struct {
	sheets
	ListedAs  string   `json:"listed_as"`
	Cameras   []string `json:"camera"` // more than one if it was set up anew, as on another day
	Line      string   `json:"line"`
	Direction string   `json:"direction"`
}

// occasion picks the peaks to which some settings apply.
type occasion struct {
	Period string    `json:"period" config:"required"`
	Date   time.Time `json:"date"`
}

type junction struct {
	Name string `json:"name" config:"required"`
	sheets
	Queues  config.Path  `json:"queues"`
	PeakEmp analysis.Emp `json:"peak_emp"`
	design
	ByPeriod []struct {
		occasion
		design
	} `json:"by_period"`
}

// design is what a junction is like. A period, or a rebuilding, lays its own keys over it.
// The tag "for" lists the controls under which a key means something.
type design struct {
	Control      string           `json:"control"`
	Edition      analysis.Edition `json:"edition"`
	Environment  string           `json:"environment"`
	SideFriction string           `json:"side_friction"`
	Arms         []arm            `json:"arms"`

	Signal     signalPlan `json:"signal" for:"signalised"`
	Roundabout struct {
		Type     string          `json:"type"`
		Uncapped bool            `json:"uncapped_entries"`
		Gaps     roundabout.Gaps `json:"gaps"`
	} `json:"roundabout" for:"roundabout"`
	Weaving struct {
		roundabout.Geometry
		V0 float64 `json:"V0"`
	} `json:"weaving" for:"weaving"`

	Planning planning `json:"planning" for:"unsignalised roundabout"`

	Median float64      `json:"median_m" for:"unsignalised"`
	Emp    analysis.Emp `json:"emp" for:"unsignalised roundabout weaving"`
	EmpUM  float64      `json:"emp_UM" for:"unsignalised roundabout weaving"`
	Frsu   float64      `json:"Frsu" for:"unsignalised roundabout weaving"`
	Limit  float64      `json:"ds_limit" for:"unsignalised roundabout weaving"`
}

type signalPlan struct {
	Phases [][]string `json:"phases"`
	timing
	signalised.Options
}

type timing struct {
	Mode        string                   `json:"timing"`
	Green       []float64                `json:"green_s"`
	Cycle       float64                  `json:"cycle_s"`
	Lost        float64                  `json:"lost_s"`
	Rounding    signalised.Rounding      `json:"rounding"`
	Intergreens []signalised.PhaseChange `json:"intergreens"`
}

type arm struct {
	Name string `json:"name" config:"required"`
	armSource
	volume
	Flow    *analysis.Turns     `json:"flow_veh_h"`
	FlowSmp *signalised.SmpFlow `json:"flow_smp" for:"signalised"`
	Width   float64             `json:"width_m" for:"signalised unsignalised"`
	Parking float64             `json:"parking_m" for:"signalised unsignalised" range:"0,10000"`

	EntryWidth   float64              `json:"entry_width_m" for:"signalised"`
	ExitWidth    float64              `json:"exit_width_m" for:"signalised"`
	LTOR         *bool                `json:"ltor" for:"signalised"`
	LTORWidth    float64              `json:"ltor_width_m" for:"signalised"`
	RTORWidth    float64              `json:"rtor_width_m" for:"signalised"`
	Type         string               `json:"type" for:"signalised"`
	Environment  string               `json:"environment" for:"signalised"`
	SideFriction string               `json:"side_friction" for:"signalised"`
	Median       bool                 `json:"median" for:"signalised"`
	OneWay       bool                 `json:"one_way" for:"signalised"`
	Gradient     float64              `json:"gradient_pct" for:"signalised"`
	K            float64              `json:"k" for:"signalised"`
	Chart        signalised.Chart     `json:"chart" for:"signalised"`
	Override     signalised.Overrides `json:"override" for:"signalised"`

	Major    bool `json:"major" for:"unsignalised"`
	ExitOnly bool `json:"exit_only" for:"signalised unsignalised"`

	Section    roundabout.Geometry `json:"section" for:"roundabout"`
	Trips      []roundabout.Trip   `json:"trips" for:"roundabout"`
	SlipLane   bool                `json:"slip_lane" for:"roundabout"`
	LaneShares []float64           `json:"lane_shares" for:"roundabout"`
}

// armSource adds what only the arm of a junction has.
type armSource struct {
	source
	Queue     string   `json:"queue"`
	Movements []string `json:"movements"`
	Turning   *struct {
		LT float64 `json:"LT" range:"0,1"`
		RT float64 `json:"RT" range:"0,1"`
	} `json:"turning"`
}

type road struct {
	Name string `json:"name" config:"required"`
	source
	Trap   string        `json:"trap"`
	Speeds config.Path   `json:"speeds"`
	TrapM  float64       `json:"trap_m"`
	Daily  *dailyTraffic `json:"daily"`
	segment.Road
	ByPeriod []struct {
		occasion
		segment.Road
	} `json:"by_period"`
}

type dailyTraffic struct {
	Vehicles analysis.Flow `json:"vehicles" config:"required"`
	K        float64       `json:"k"`
	PHF      float64       `json:"phf"`
}

// trap is a survey of speeds and densities.
type trap struct {
	Name     string        `json:"name" config:"required"`
	Table    config.Path   `json:"table"`
	Sheet    string        `json:"sheet"`
	Interval time.Duration `json:"interval"`
	Camera   string        `json:"camera"`
	Trap     string        `json:"trap"`
	stream.Settings
}

type comparison struct {
	Queue         compare.Measure `json:"queue"`
	Per           string          `json:"pairs_per"`
	KFrom         int             `json:"k_from" range:"50,5000"`
	KTo           int             `json:"k_to" range:"50,5000"`
	SetAside      []string        `json:"set_aside"`
	DivideByModel bool            `json:"divide_by_model"`
}

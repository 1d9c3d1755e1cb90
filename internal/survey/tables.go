package survey

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/tables"
	"cacah/tracker"
)

// table is one CSV file of a counted folder.
type table struct {
	name    string
	columns string
	rows    func(sheet)
	wanted  func(*Survey) bool
}

const (
	period   = "start,end,"
	elapses  = ",start_s,end_s"
	vehicles = "MC,LV,HV,UM"
)

var allTables = []table{
	{"crossings.csv", "time_s,time,line,direction,class,track,x,y,key,doubt,turn,exit,corrected", sheet.crossings, always},
	{"counts.csv", period + "line,direction," + vehicles + ",coverage,complete,unknown" + elapses, sheet.counts, always},
	{"speeds.csv", period + "trap,class,n,space_mean_kmh,time_mean_kmh,space_mean_low_kmh,space_mean_high_kmh," +
		"timed_space_mean_kmh,p85_kmh,vehicles,share_timed,coverage,time_base" + elapses, sheet.speeds, always},
	{"queues.csv", "queue,green_start_s,max_length_m," + vehicles + ",beyond_view,partial,standing_smp," + prefixed("stopped") + "," +
		prefixed("leftover") + "," + prefixed("crossed") + ",discharged_smp,discharge_s,green_s,signal_source,start,end" + elapses, sheet.queues, always},
	{"movements.csv", period + "entry,exit,turn," + vehicles + ",coverage,complete,unknown" + elapses, sheet.movements, hasMovements},
	{"passages.csv", "trap,track,class,entry_s,exit_s,time,speed_kmh,timing,headway_s", sheet.passages, hasTraps},
	{"stream.csv", period + "trap," + vehicles + ",coverage,n,space_mean_kmh,motorcycle_share,mean_headway_s," +
		"edie_flow_veh_h,edie_density_veh_km,edie_speed_kmh" + elapses, sheet.stream, hasTraps},
	{"spot-check.csv", period + "line,direction,class,manual,counted,before_corrections,sheet" + elapses, sheet.spotCheck, hasSpotCheck},
	{"queue-series.csv", "queue,time_s,time,length_m," + vehicles, sheet.queueSeries, hasQueues},
	{"signal.csv", period + "queue,colour,source" + elapses, sheet.signal, hasQueues},
	{"delays.csv", "queue,track,class,time_s,time,stops,stopped_s,delay_s,followed", sheet.delays, hasQueues},
	{"approaches.csv", period + "queue,cycles,cycles_beyond_view,cycle_s,green_s,max_length_mean_m,max_length_p95_m," +
		"standing_mean_smp,standing_p95_smp,stopped_mean_smp,leftover_mean_smp,saturation_smp_h,saturation_low_smp_h," +
		"saturation_high_smp_h,vehicles,stops_per_vehicle,delay_s_per_vehicle,delay_s_per_smp" + elapses, sheet.approaches, hasQueues},
}

func prefixed(name string) string {
	return name + "_" + strings.ReplaceAll(vehicles+",smp", ",", ","+name+"_")
}

func always(*Survey) bool         { return true }
func hasMovements(s *Survey) bool { return len(s.Result.Movements) > 0 }
func hasTraps(s *Survey) bool     { return len(s.Result.Traps) > 0 }
func hasQueues(s *Survey) bool    { return len(s.Result.Queues) > 0 }

func writeTables(folder string, s *Survey) error {
	for _, t := range allTables {
		if !t.wanted(s) {
			continue
		}
		err := atomicfile.Write(filepath.Join(folder, t.name), func(w io.Writer) error {
			if _, err := io.WriteString(w, t.columns+"\n"); err != nil {
				return err
			}
			csv := tables.NewCSV(w)
			t.rows(sheet{s, csv})
			return csv.Flush()
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// sheet writes a survey's rows.
type sheet struct {
	*Survey
	csv *tables.CSV
}

// row takes cells and lists of cells, and rounds every measure to three decimals.
func (s sheet) row(cells ...any) {
	var flat []any
	for _, cell := range cells {
		if list, ok := cell.([]any); ok {
			flat = append(flat, list...)
		} else {
			flat = append(flat, cell)
		}
	}
	for i, cell := range flat {
		if value, ok := cell.(analysis.Value); ok {
			cell = value.Or(math.NaN())
		}
		if number, ok := cell.(float64); ok {
			flat[i] = math.Round(number*1000) / 1000
		}
	}
	s.csv.Row(flat...)
}

// clock gives the time of day. If that is unknown, the survey starts at midnight of 1 January 1970.
func (s sheet) clock(at float64) time.Time {
	if s.Run.Start.IsZero() {
		return time.Unix(0, 0).UTC().Add(seconds(at))
	}
	return s.Run.Start.Add(seconds(at))
}

// during writes a row about a stretch of time, which it gives by the clock first and in seconds last.
func (s sheet) during(start, end float64, cells ...any) {
	s.row(slices.Concat([]any{s.clock(start), s.clock(end)}, cells, []any{start, end})...)
}

func flow(f analysis.Flow) []any { return []any{f.MC, f.LV, f.HV, f.UM} }

// tally leaves the counts of a bin without video empty.
func tally(t *counter.Tally, bin counter.Bin) []any {
	if t == nil {
		return []any{nil, nil, nil, nil, bin.Coverage, false, nil}
	}
	return []any{t.Of(tracker.MC), t.Of(tracker.LV), t.Of(tracker.HV), t.Of(tracker.UM), max(bin.Coverage, 0.001), bin.Complete(), t.Unknown}
}

func (s sheet) crossings() {
	for _, c := range s.Result.Crossings {
		s.row(c.Time, s.clock(c.Time), c.Line, c.Direction, c.Class, c.Track, tables.Fixed(c.At.X, 1), tables.Fixed(c.At.Y, 1),
			c.Key, c.Doubt, c.Turn, c.Exit, c.Corrected)
	}
}

func (s sheet) counts() {
	for _, c := range s.Result.Counts {
		s.during(c.Start, c.End, c.Line, c.Direction, tally(c.Vehicles, c.Bin))
	}
}

func (s sheet) movements() {
	for _, m := range s.Result.Movements {
		s.during(m.Start, m.End, m.Entry, m.Exit, m.Turn, tally(m.Vehicles, m.Bin))
	}
}

func (s sheet) speeds() {
	base := "timestamps"
	if slices.ContainsFunc(s.Run.Inputs, func(in Input) bool { return in.Untimed }) {
		base = "stated_fps"
	}
	for _, trap := range s.Result.Traps {
		for _, v := range trap.Speeds {
			s.during(v.Start, v.End, trap.Name, v.Class, ifFilmed(v.Coverage, v.N), v.SpaceMean, v.TimeMean, v.Low, v.High,
				v.TimedMean, v.P85, ifFilmed(v.Coverage, v.Vehicles), v.ShareTimed, v.Coverage, base)
		}
	}
}

// ifFilmed leaves counts empty where there was no video.
func ifFilmed(coverage float64, counts ...any) []any {
	if coverage == 0 {
		clear(counts)
	}
	return counts
}

func (s sheet) passages() {
	for _, trap := range s.Result.Traps {
		for _, p := range trap.Passages {
			s.row(trap.Name, p.Track, p.Class, p.Entry, p.Exit, s.clock(p.Exit), p.Speed, p.Timing, p.Headway)
		}
	}
}

func (s sheet) stream() {
	for _, trap := range s.Result.Traps {
		for _, v := range trap.Stream {
			s.during(v.Start, v.End, trap.Name, ifFilmed(v.Coverage, flow(v.Count)...), v.Coverage, ifFilmed(v.Coverage, v.N),
				v.SpaceMean, v.MotorcycleShare, v.Headway, v.Flow, v.Density, v.Speed)
		}
	}
}

func (s sheet) queues() {
	for _, q := range s.Result.Queues {
		size := func(f analysis.Flow) []any { return append(flow(f), f.Smp(q.Emp)) }
		for _, c := range q.Cycles {
			leftover, discharge := size(c.Leftover), []any{c.Discharged.Smp(q.Emp), c.DischargeTime}
			if q.Source == counter.SignalNone {
				clear(leftover)
				clear(discharge)
			}
			s.row(q.Name, c.GreenStart, c.MaxLength, flow(c.Standing), c.BeyondView, c.Partial, c.Standing.Smp(q.Emp), size(c.Stopped),
				leftover, size(c.Crossed), discharge, c.Green, q.Source, s.clock(c.Start), s.clock(c.End), c.Start, c.End)
		}
	}
}

func (s sheet) queueSeries() {
	for _, q := range s.Result.Queues {
		for _, sample := range q.Series {
			s.row(q.Name, sample.Time, s.clock(sample.Time), sample.Length, flow(sample.Standing))
		}
	}
}

func (s sheet) signal() {
	for _, q := range s.Result.Queues {
		for _, phase := range q.Phases {
			s.during(phase.Start, phase.End, q.Name, phase.Colour, q.Source)
		}
	}
}

func (s sheet) delays() {
	for _, q := range s.Result.Queues {
		for _, d := range q.Delays {
			s.row(q.Name, d.Track, d.Class, d.Time, s.clock(d.Time), d.Stops, d.Stopped, d.Delay, d.Followed)
		}
	}
}

func (s sheet) approaches() {
	for _, q := range s.Result.Queues {
		for i, b := range q.Bins {
			s.during(b.Start, b.End, q.Name, b.Cycles, b.BeyondView, b.Cycle, b.Green, b.MaxLength.Mean, b.MaxLength.P95,
				b.Standing.Smp.Mean, b.Standing.Smp.P95, b.Stopped.Smp.Mean, b.Leftover.Smp.Mean, b.Saturation.Mean, b.Saturation.Low,
				b.Saturation.High, ifFilmed(s.Result.Bins[i].Coverage, b.Vehicles), b.Stops, b.Delay.Mean, b.DelayPerSmp)
		}
	}
}

package tables

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"cacah/analysis"
	"cacah/analysis/stream"
	"cacah/internal/fault"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := cmp.Or(errs...); err != nil {
		t.Fatal(err)
	}
}

func TestCSVKeepsTextAsText(t *testing.T) {
	var out bytes.Buffer
	table := NewCSV(&out)
	table.Row("=1+1", " @x", "-1", "Utara", "a,b", -1, -2.5, Fixed(-0.001, 1), math.NaN(), analysis.Value{}, nil, time.Time{}, true)
	must(t, table.Flush())
	if want := `'=1+1,' @x,'-1,Utara,"a,b",-1,-2.5,0.0,,,,,true` + "\n"; out.String() != want {
		t.Errorf("got  %swant %s", &out, want)
	}
}

func TestFilledTemplatesAreRead(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"blank.csv", "blank.xlsx"} {
		must(t, WriteTemplate(filepath.Join(dir, name)))
		if got := describe(t, Source{Path: filepath.Join(dir, name)}); !strings.Contains(got, "no figures") {
			t.Errorf("%s: %s", name, got)
		}
	}
	book, err := excelize.OpenFile(filepath.Join(dir, "blank.xlsx"))
	must(t, err)
	filled := Source{Path: filepath.Join(dir, "filled.xlsx")}
	must(t, book.SetCellValue("North", "B3", time.Date(2026, 3, 27, 0, 0, 0, 0, time.UTC)),
		book.SetSheetRow("North", "B8", &[]int{1110, 36, 2, 1, 524, 82, 0, 9}),
		book.SetSheetRow("North", "B9", &[]int{83, 41, 3, 0, 600, 90, 1, 4}), book.SaveAs(filled.Path))
	if got := describe(t, filled); got != cleanCounts {
		t.Error(got)
	}
}

func TestWorkbookCellsAreReadByValue(t *testing.T) {
	book := excelize.NewFile()
	timeStyle, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("[$-421]hh\\.mm")})
	must(t, err)
	for _, sheet := range []string{"Utara", "Timur", "Rekap", "Barat"} {
		_, err := book.NewSheet(sheet)
		must(t, err, book.SetSheetRow(sheet, "B2", &[]any{"Waktu", "SM", "KR", "KB", "KTB"}),
			book.SetSheetRow(sheet, "B3", &[]any{0.15, "12", 2, 3, 4}), book.SetSheetRow(sheet, "B4", &[]any{0.3, 5, 6, 7, 8}))
	}
	source := Source{Path: filepath.Join(t.TempDir(), "counts.xlsx")}
	must(t, book.SetCellValue("Timur", "B3", 0.25), book.SetCellValue("Timur", "B4", 0.25+1.0/96),
		book.SetCellStyle("Timur", "B3", "B4", timeStyle), book.SetSheetVisible("Barat", false), book.SaveAs(source.Path))
	want := "00:15 15m0s N {12 2 3 4}\n00:30 15m0s N {5 6 7 8}\n06:00 15m0s E {12 2 3 4}\n06:15 15m0s E {5 6 7 8}"
	if got := describe(t, source); got != want {
		t.Error(got)
	}

	source.Sheet = "Utra"
	if got := describe(t, source); !strings.Contains(got, `did you mean "Utara"?`) {
		t.Error(got)
	}
	source.Sheet = "utara"
	book, err = excelize.OpenFile(source.Path)
	must(t, err)
	must(t, book.SetCellValue("Utara", "D4", "#REF!"), book.Save())
	if got := describe(t, source); !strings.Contains(got, `sheet "Utara": row 4: column D (KR)`) {
		t.Error(got)
	}
}

func TestQueues(t *testing.T) {
	queues, _, err := ReadQueues(Source{Path: "../../testdata/cases/field-comparison/yogyakarta-queues.csv"})
	must(t, err)
	if first := queues[0]; len(queues) != 18 || fmt.Sprint(clock(first.Start), first.Period, first.Arm, first.NQ.Or(0)) != "2003-03-27 00:00amW30.15" {
		t.Errorf("%d rows, first %+v", len(queues), first)
	}
	for text, want := range map[string]string{
		"Siklus;Sisa;;Awal hijau;;Panjang (m)\n;KR;SM;KR;SM\n1;1;2;17;48;74,5\nRata-rata;1;2;17;48;74,5": "&{2 1 0 0} &{48 17 0 0} undefined 74.5 false",
		"queue,green_start_s,max_length_m,MC,LV,HV,UM,beyond_view,start_s\nwest,45.5,,4,3,2,1,true,0":    "<nil> &{4 3 2 1} undefined undefined true",
		"waktu,NQ1,NQ2\n06.30,0.5,3":         "<nil> <nil> 3.5 undefined false",
		"cycle,NQ,partial\n1,3.5,\n2,1,true": "<nil> <nil> 3.5 undefined false",
	} {
		queues, _, err := ReadQueues(file(t, text))
		must(t, err)
		if q := queues[0]; len(queues) != 1 || fmt.Sprint(q.Leftover, q.Standing, q.NQ, q.LengthM, q.BeyondView) != want {
			t.Errorf("%q gave %+v", text, queues)
		}
	}
}

func TestTrapTableGivesThePublishedFit(t *testing.T) {
	intervals, _, err := ReadTrap(Source{Path: "../../testdata/cases/stream-models/simatupang-peak.csv"}, 0)
	must(t, err)
	result, err := stream.Analyse(intervals, stream.Settings{})
	must(t, err)
	if got := fmt.Sprintf("%s %.0f %.0f", result.Best, result.Fits[0].Capacity.Or(0), result.HighestFlow.Or(0)); got != "greenberg 5896 4232" {
		t.Error(got)
	}
}

func TestTrapTables(t *testing.T) {
	const two = "[{0 30 {2 0 0 0} 1 40.5} {30 60 {0 1 0 0} 1 32.4}]"
	for text, want := range map[string]string{
		"class,entry_s,exit_s\nMC,1,5\nMC,,20\nLV,25,30":                                     two,
		"Jenis;Masuk;Keluar\nSM;00:01,5;00:05,5\nsm;-;00:20\nKR;0:00:25;0:00:30":             two,
		"class,exit_s,travel_time_s\nMC,5,4\nMC,20,0.1\nLV,30,5":                             two + " implausible_time",
		"waktu;jenis;waktu tempuh (detik)\n0:00:00-0:00:30;SM;4\n;SM;\n0:00:30-0:01:00;KR;5": two,
		"class,entry_s,exit_s\nMC,1,5\nLV,3600,3605":                                         "[{0 30 {1 0 0 0} 1 40.5} {3600 3630 {0 1 0 0} 1 32.4}] survey_pause",
		"time,MC,LV,HV,UM,speed (m/s)\n06:00,2,0,0,0,10\n06:05,0,0,0,0,0":                    "[{21600 21900 {2 0 0 0} 0 36} {21900 22200 {0 0 0 0} 0 undefined}]",
		"time,MC,LV,HV,UM,travel time\n06:00-06:05,2,0,0,0,4":                                "[{21600 21900 {2 0 0 0} 0 40.5}]",
		"class,entry_s,exit_s\nMC,1,":                                                        "row 2: the vehicle has no time of exit",
		"class,entry_s,exit_s\nbecak,1,5":                                                    `"becak" is not a class`,
		"class,entry_s,exit_s\nMC,998,1.002":                                                 "two ways",
		"trap,class,entry_s,exit_s\na,MC,1,5\nb,MC,1,5":                                      "row 3: the table holds more than one trap",
	} {
		intervals, warnings, err := ReadTrap(file(t, text), 45)
		got := fmt.Sprint(intervals)
		for _, warning := range warnings {
			got += " " + warning.Code
		}
		if got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q gave %s, %v", text, got, err)
		}
	}
}

func FuzzTables(f *testing.F) {
	var workbook bytes.Buffer
	must(f, writeBlankWorkbook(&workbook))
	for _, seed := range []string{
		clean, formSheet, workbook.String(), "class,entry_s,exit_s\nMC,1,00:05", "start_s,end_s,MC,LV,speed\n0,30,1,2,40",
		"time,NQ1,NQ2,leftover_MC,length_m\n06:30,1,2,3,4", "time,class,count,travel time\n23:45,LV,3,4\n00:00,LV,3,4",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		check := func(kind kind, read func(*reader) (any, error)) {
			r, err := parse(Source{Path: "f.csv"}, data, kind)
			var records any
			if err == nil {
				records, err = read(r)
			}
			if err != nil && (!fault.IsInput(err) || !strings.HasPrefix(err.Error(), "f.csv: ")) {
				t.Fatalf("not an input error that names the file: %v", err)
			}
			if _, err := json.Marshal(records); err != nil && strings.Contains(err.Error(), "unsupported value") {
				t.Fatal(err)
			}
		}
		check(queueTable, func(r *reader) (any, error) { return r.queues() })
		check(trapTable, func(r *reader) (any, error) { return r.trap(45) })
		check(countSheet, func(r *reader) (any, error) {
			counts, err := r.counts()
			for _, count := range counts {
				if !count.End.After(count.Start) || count.Vehicles.Validate() != nil {
					t.Fatalf("impossible count %+v", count)
				}
			}
			return counts, err
		})
	})
}

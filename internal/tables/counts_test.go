package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"cacah/analysis"
	"cacah/internal/fault"
	"cacah/internal/spelling"
)

const clean = `date,start,end,arm,movement,LV,HV,MC,UM
2026-03-27,06:30,06:45,N,LT,36,2,1110,1
2026-03-27,06:30,06:45,N,ST,82,0,524,9
2026-03-27,06:45,07:00,N,LT,41,3,83,0
2026-03-27,06:45,07:00,N,ST,90,1,600,4
`

func file(t *testing.T, text string) Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), "counts.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Source{Path: path}
}

// describe gives a line for each count, and then one for each warning.
func describe(t *testing.T, source Source) string {
	t.Helper()
	counts, warnings, err := ReadCounts(source)
	if err != nil {
		if !fault.IsInput(err) {
			t.Errorf("not an input error: %v", err)
		}
		return "error: " + err.Error()
	}
	var lines []string
	for _, c := range counts {
		lines = append(lines, fmt.Sprint(clock(c.Start), " ", c.End.Sub(c.Start), " ", series{c.Arm, c.Movement, c.Direction}.key(), " ", c.Vehicles))
	}
	slices.Sort(lines)
	for _, warning := range warnings {
		lines = append(lines, warning.Code+": "+warning.String())
	}
	return strings.Join(lines, "\n")
}

const cleanCounts = `2026-03-27 06:30 15m0s N LT {1110 36 2 1}
2026-03-27 06:30 15m0s N ST {524 82 0 9}
2026-03-27 06:45 15m0s N LT {83 41 3 0}
2026-03-27 06:45 15m0s N ST {600 90 1 4}`

func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

const formSheet = `SURVEI LALU LINTAS – Simpang Café;;;;;;;;;;
Hari/Tanggal;: Jumat / 27 Maret 2026;;;Cuaca;: Cerah
Lengan: Utara

No;Waktu;Belok Kiri (BKi);;;;LRS;;;;Total;;;;Total smp
;;SM;KR;KB;KTB;SM;KR;KB;KTB;SM;KR;KB;KTB;
(1);(2);(3);(4);(5);(6);(7);(8);(9);(10)
1;06.30 – 06.45;1.110;36;2;1;524;82;-;9;1.634;118;2;10;447,4

2;06.45 s/d 07.00;83;41;3;0;600;90;1;4;683;131;4;4;272,8
;Jumlah;1.193;77;5;1;1.124;172;1;13
Total;06.30-07.00;1.193;77;5;1;1.124;172;1;13
Catatan: hujan
`

func TestCountSheetsAsPeopleKeepThem(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(",", "\t", "\n", "\r\n"))
	legacy, _ := charmap.Windows1252.NewEncoder().String(formSheet)
	for name, text := range map[string]string{
		"clean":              clean,
		"byte-order mark":    "\uFEFF" + clean,
		"UTF-16 with tabs":   utf16,
		"a form":             formSheet,
		"Windows-1252":       legacy,
		"decimal commas":     "sep=;\n" + edit(",36,", ";36,0;", ",", ";"),
		"lower case, padded": strings.ToLower(edit(",", " , ")),
		"PKJI 2023":          edit("LV,HV,MC,UM", "MP,KS,SM,KTB", ",N,", ",U,", "LT", "BKi", "ST", "lrs", "movement", "Arah"),
		"PKJI 2023 with buses and trucks": "Tanggal: 27-03-2026\nLengan: U\nWaktu,BKi,,,,,,LRS,,,,,,Total\n,SM,MP,KS,BB,TB,KTB,SM,MP,KS,Bus Besar (BB),TB,KTB,(kend)\n" +
			"06:30,1110,36,1,1,0,1,524,82,0,0,0,9,1764\n06:45,83,41,1,1,1,0,600,90,0,0,1,4,822",
		"month first":                edit("2026-03-27", "3/27/2026", ",06:30", ",6:30:00 AM"),
		"times as numbers":           edit("06:30", "6.3", "06:45", "6.45", "07:00", "7"),
		"times as digits":            edit("06:30", "0630", "06:45", "645", "07:00", "700"),
		"a spreadsheet's raw values": edit("date,", "interval,date,", "2026-03-27", "1.0,46108", "1110", "1\u00a0110"),
		"starts only":                edit("start,end", "time", "06:30,06:45", "06:30", "06:45,07:00", "06:45"),
		"a range in period":          edit("start,end", "period", "06:30,", "06:30-", "06:45,07", "06:45-07"),
		"one heading for two":        edit("start,end", "waktu,"),
		"merged labels":              edit("2026-03-27,06:30,06:45,N,ST", ",,,,ST", "2026-03-27,06:45,07:00,N,ST", ",,,,ST"),
		"header repeated":            edit("524,9\n", "524,9\n"+strings.SplitAfter(clean, "\n")[0]),
		"joined headings": "time,arm,LT_LV,LT_HV,LT_MC,LT_UM,LV ST,HV ST,MC ST,UM ST\n" +
			"2026-03-27 06:30,north,36,2,1110,1,82,0,524,9\n2026-03-27 06:45,U,41,3,83,0,90,1,600,4",
		"class over movement": "Date,27/03/2026\nNorth\nTime,LV,,HV,,MC,,UM,,Total\n,LT,ST,LT,ST,LT,ST,LT,ST\n" +
			"06:30,36,82,2,0,1110,524,1,9,1764\n06:45,41,90,3,1,83,600,0,4,822",
		"three rows and units": "Tanggal: 27-03-2026\nWaktu,,Utara\n,,Kiri,,,,Lurus\nMulai,Selesai,LV,HV,MC,UM,LV,HV,MC,UM\n,,kend,kend,kend,kend\n" +
			"06:30,06:45,36,2,1110,1,82,0,524,9\n06:45,07:00,41,3,83,0,90,1,600,4",
		"a block for each movement": "Date: 2026-03-27\nArm: N\nMovement: LT\ntime,LV,HV,MC,UM\n06:30,36,2,1110,1\n06:45,41,3,83,0\n" +
			"Movement,ST\ntime,LV,HV,MC,UM\n06:30,82,0,524,9\n06:45,90,1,600,4",
		"a row for each class": "Date: 2026-03-27\ntime,arm,turn,class,count\n06:30,N,LT,LV,36\n,,,HV,2\n,,,MC,1110\n,,,UM,1\n,,ST,LV,82\n,,,MC,524\n,,,UM,9\n" +
			"06:45,N,LT,KR,41\n,,,KB,3\n,,,SM,83\n,,ST,LV,90\n,,,HV,1\n,,,MC,600\n,,,UM,4",
	} {
		if got := describe(t, file(t, text)); got != cleanCounts {
			t.Errorf("%s:\n%s", name, got)
		}
	}
}

func TestDoubtfulCountsAreNamed(t *testing.T) {
	const header = "time,LV,HV,MC,UM\n"
	for text, want := range map[string]string{
		edit("07:00,N,ST", "07:00,U,LT"):                                                "row 5: 2026-03-27 06:45 is a duplicate: U LT has that interval in row 4",
		clean + "2026-03-27,06:30,07:00,N,LT,1,1,1,1":                                   "row 6: 2026-03-27 06:30 to 2026-03-27 07:00 overlaps",
		edit("06:45,07:00", "07:00,07:15"):                                              "missing_interval: counts.csv: row 4: N LT has no count from 2026-03-27 06:45 to",
		edit("90,1,600,4", ",,,"):                                                       "short_series: counts.csv: N ST is counted for 15 minutes, but others for 30",
		edit("82,0", "82,"):                                                             "blank_count: counts.csv: row 3: column G (HV)",
		edit("524", ""):                                                                 "unknown_count: counts.csv: row 3: column H (MC)",
		strings.Replace(clean, "2026-03-27", "", 1):                                     "row 2: the row has no date",
		"Hari/Tanggal: Jumat / 27 Mart\n" + header + "06.00-06.15,1,2,3,4":              "is not a date",
		"time,LV,,MC\n,Sedan,Angkot\n06.00-06.15,1,2,3":                                 "column C (Angkot) is one of several under LV",
		"time,Pagi,,time,Sore\n,LV,MC,,LV,MC\n06.00-06.15,1,2,16.00-16.15,3,4":          "both give the start",
		"time,SM,KR,KB,TB\n06.00-06.15,1,2,3,4":                                         "column E (TB) may mean truk besar or tak bermotor",
		"time,T-B,,,,B-T\n,LV,HV,MC,UM,LV,HV,MC,UM\n06.00-06.15,1,2,3,4,5,6,7,8":        "b-t {7 5 6 8}\n06:00 15m0s t-b {3 1 2 4}",
		header + "06:00,20,1,50,0\n06:15,45,1,90,0\n06:30,60,2,150,1\n06:45,85,2,190,1": "running_total: counts.csv: row 2",
		header + "06:00,,4,1030,38\n06:15,397,5,1034,64":                                "unknown_count: counts.csv: row 2: column B (LV)",
		header + "06:00,,4,1030,38\n06:15,2,5,1034,64":                                  "blank_count: counts.csv: row 2: column B (LV)",
		header + "06:00,1,2,3,4\n06:15,,,,\n06:30,1,2,3,4":                              "the table has no count from 06:15 to 06:30",
		edit("82", "8z"):                                `row 3: column F (LV): "8z" is not a number`,
		edit("82", "-82"):                               "row 3: column F (LV): -82 is out of range",
		edit("82", "8.2"):                               "fractional_count",
		edit("1110", "1,110"):                           "row 2: the row has 10 cells under 9 headings",
		edit("1110", "1.110", "82", "8.2"):              "can be read in two ways",
		edit("82", `"82`):                               "row 3: a quotation mark",
		edit("2026-03-27", "03/04/2026"):                "set the table's date_order",
		edit("06:45,07:00", "06:45,06:30"):              "row 4: the interval does not end after it starts",
		edit("06:45,07:00", "06:45,07:60"):              `row 4: "07:60" is not a time of day`,
		edit("N,ST", "N,SX"):                            `row 3: column E (movement): "SX" is not a movement`,
		edit("HV", "HW"):                                "column G (HW) is not known, and no column counts HV",
		edit("UM", "becak"):                             "column_ignored: counts.csv: row 1: column I (becak)",
		edit("UM", "KS"):                                "column G (HV) and column I (KS) both count HV",
		clean + ",,,,,249,6,2317,14":                    "row_skipped: counts.csv: row 6",
		"time,LV,HV,MC\n06:00-07:00,1,2,3":              "class_missing",
		"time,LV (smp),MC (smp)\n06:00-07:00,1,2":       "is in smp",
		"time,LV (kend/jam)\n06:00-06:15,100":           "vehicles per hour, but the interval lasts 15 minutes",
		header + "07:00-08:00,14000,900,52000,0":        "implausible_flow",
		header + "6,90,0,0,0\n7,2400,0,0,0\n8,80,0,0,0": "implausible_flow: counts.csv: row 3",
		header + "06:30,1,2,3,4":                        "row 2: the interval's length is not known",
		header + "06:30,,,,":                            "no figures",
		"when,cars\n06:30,1":                            "no row of headings",
		"\xD0\xCF\x11\xE0":                              "old .xls",
		"PK\x03\x04":                                    "cannot be read as a workbook",
		strings.Repeat("1,", maxColumns+1):              "past the limit",
		"time,LT,,Serong,\n,LV,MC,LV,MC\n6,1,2,3,4":     `"Serong" is not a movement`,
	} {
		if got := describe(t, file(t, text)); !strings.Contains(got, want) {
			t.Errorf("got:\n%s\nwant: %s", got, want)
		}
	}
}

func TestCountsRunOnPastMidnight(t *testing.T) {
	source := file(t, "time,LV,HV,MC,UM\n23.30-23.45,1,0,0,0\n23.45-00.00,2,0,0,0\n00.00-00.15,3,0,0,0")
	source.Date, source.Zone = time.Date(2026, 12, 31, 0, 0, 0, 0, time.UTC), time.FixedZone("", 7*3600)
	counts, warnings, err := ReadCounts(source)
	if err != nil || len(warnings) > 0 || counts[2].Vehicles.LV != 3 || counts[2].End.Format(time.RFC3339) != "2027-01-01T00:15:00+07:00" {
		t.Fatal(counts, warnings, err)
	}
}

func TestSourceSettlesWhatTheTableDoesNot(t *testing.T) {
	source := file(t, "date,time,Jl. Solo,,,,Jl. Magelang\n,,LV,HV,MC,UM,LV,HV,MC,UM\n03/04/2026,06:30,1,2,3,4,5,6,7,8")
	source.Interval, source.DateOrder = time.Hour, spelling.DayFirst
	want := "2026-04-03 06:30 1h0m0s jl. magelang {7 5 6 8}\n2026-04-03 06:30 1h0m0s jl. solo {3 1 2 4}"
	if got := describe(t, source); got != want {
		t.Error(got)
	}
}

func TestOwnCountsComeBackUnchanged(t *testing.T) {
	path, start := filepath.Join(t.TempDir(), "counts.csv"), time.Date(2026, 3, 2, 7, 0, 0, 0, time.FixedZone("", -5*3600))
	at := func(quarters time.Duration) time.Time { return start.Add(quarters * 15 * time.Minute) }
	names := []string{"=1+1", "Total", "<b>", "'@x", "Utara; \"a\", b"}
	var rows [][]any
	for _, name := range names {
		rows = append(rows, []any{at(0), at(1), name, "forward", 1, 2, 3, 4, 0.5}, []any{at(1), at(2), name, "forward", nil, nil, nil, nil, 0})
	}
	if err := WriteCSV(path, strings.Fields("start end line direction MC LV HV UM coverage"), rows); err != nil {
		t.Fatal(err)
	}
	counts, warnings, err := ReadCounts(Source{Path: path})
	if err != nil || len(counts) != len(names) || !warnings.Has("partial_interval") {
		t.Fatal(counts, warnings, err)
	}
	for i, got := range counts {
		if want := (Count{start, at(1), "", names[i], "", "forward", analysis.Flow{MC: 1, LV: 2, HV: 3, UM: 4}, 0.5}); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestSurveyTablesOfTheCases(t *testing.T) {
	paths, _ := filepath.Glob("../../testdata/cases/*/*counts*.csv")
	if len(paths) == 0 {
		t.Fatal("no tables")
	}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		counts, warnings, err := ReadCounts(Source{Path: path})
		unreadable := strings.Count(string(text), ",,") // in the source
		rows := strings.Count(string(text), "\n") - 1
		if err != nil || len(counts) != rows-unreadable || (len(warnings) > 0) != (unreadable > 0) {
			t.Errorf("%s: %d counts from %d rows, %v, %v", path, len(counts), rows, warnings, err)
		}
	}
}

func BenchmarkReadAWeekOfCounts(b *testing.B) {
	text := []byte("date,start,end,arm,movement,LV,HV,MC,UM\n")
	for start := Undated; start.Before(Undated.Add(7 * day)); start = start.Add(15 * time.Minute) {
		for _, arm := range templateArms {
			for _, movement := range templateMovements {
				text = fmt.Appendf(text, "%s,%s,%s,%s,10,1,50,0\n",
					start.Format("2006-01-02,15:04"), start.Add(15*time.Minute).Format("15:04"), arm, movement)
			}
		}
	}
	for b.Loop() {
		r, err := parse(Source{}, text, countSheet)
		must(b, err)
		_, err = r.counts()
		must(b, err)
	}
}

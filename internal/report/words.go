package report

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"cacah/internal/lang"
)

// word says a name that other packages use, such as that of a direction. Any other stays as it is.
func (w writer) word(name string) string {
	if known := cmp.Or(words[name], labels[name]); known.indonesian != "" {
		return w.Pick(cmp.Or(known.english, strings.ReplaceAll(name, "_", " ")), known.indonesian)
	}
	return name
}

// place says a list of names, such as "west, 2026-03-02 morning".
func (w writer) place(names ...string) string {
	return join(", ", each(slices.Compact(strings.Split(join(", ", names...), ", ")), func(name string) string {
		date, label, _ := strings.Cut(name, " ")
		if _, err := time.Parse(time.DateOnly, date); err != nil {
			date, label = "", name
		}
		if _, ours := labels[label]; !ours {
			return name
		}
		return join(" ", date, w.word(label))
	})...)
}

// short spells a number with as few decimals as it needs, up to three below 10 and one from there on.
func (w writer) short(number float64) string {
	decimals := 1
	if max(number, -number) < 10 {
		decimals = 3
	}
	return strings.TrimRight(strings.TrimRight(w.spell(number, decimals), "0"), ".,")
}

func (w writer) date(t time.Time) string {
	if w.Language != lang.Indonesian {
		return t.Format("Monday 2 January 2006")
	}
	days := strings.Fields("Minggu Senin Selasa Rabu Kamis Jumat Sabtu")
	months := strings.Fields("Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember")
	return join(" ", days[t.Weekday()]+",", t.Format("2"), months[t.Month()-1], t.Format("2006"))
}

func (w writer) duration(seconds float64) string {
	whole := int(seconds + 0.5)
	part := func(count int, unit string) string {
		if count == 0 {
			return ""
		}
		return w.amount(count, 0, unit)
	}
	if whole >= 3600 {
		whole = (whole + 30) / 60 * 60
	}
	return cmp.Or(join(" ", part(whole/3600, "h"), part(whole/60%60, "min"), part(whole%60, "s")), w.amount(seconds, 1, "s"))
}

// wording has no English where that is the name itself.
type wording struct{ english, indonesian string }

var words = map[string]wording{
	"all": {"", "semua"}, "unknown": {"unclassed", "tanpa kelas"},
	"forward": {"", "maju"}, "reverse": {"", "balik"},
	"left": {"", "belok kiri"}, "straight": {"", "lurus"}, "right": {"", "belok kanan"}, "u_turn": {"U-turn", "putar balik"},
	"left_on_red": {"", "belok kiri langsung"}, "right_on_red": {"", "belok kanan langsung"}, "unassigned": {"", "tidak diketahui"},
	"red": {"", "merah"}, "amber": {"", "kuning"}, "green": {"", "hijau"},

	"bin": {"interval", "interval"}, "period": {"", "periode"},

	"typed": {"typed in the site file", "diketik di berkas lokasi"}, "signal_head": {"read from the signal head", "dibaca dari lampu"},
	"inferred": {"inferred from the discharge", "diduga dari pola pelepasan antrean"}, "none": {"", "tidak ada"},
	"site": {"as given", "sesuai isian"}, "file_name": {"from the file name", "dari nama berkas"},
	"metadata": {"from the file's metadata", "dari metadata berkas"},
	"given":    {"", "ditetapkan"}, "design": {"designed", "dirancang"}, "measured": {"", "terukur"},

	"signalised": {"signalised junction", "simpang bersinyal"}, "unsignalised": {"unsignalised junction", "simpang tak bersinyal"},
	"roundabout": {"", "bundaran"}, "weaving": {"weaving section", "bagian jalinan"}, "segment": {"urban segment", "ruas jalan perkotaan"},
	"not_given": {"", "tidak diisi"}, "high": {"", "tinggi"}, "medium": {"", "sedang"}, "low": {"", "rendah"}, "pedestrian": {"", "pejalan kaki"},
	"entry lanes": {"", "lajur masuk"}, "width_m / lanes": {"", "lebar lajur"}, "population": {"", "penduduk"},
	"divided": {"", "terbagi"}, "one_way": {"one-way", "satu arah"}, "shoulder": {"", "bahu"}, "kerb": {"", "kereb"},

	"linear": {"", "linear"}, "logarithmic": {"", "logaritmik"}, "exponential": {"", "eksponensial"}, "quadratic": {"", "kuadratik"},
	"flow": {"", "arus"}, "density": {"", "kepadatan"}, "mc_share": {"motorcycle share", "proporsi sepeda motor"},
	"good": {"", "baik"}, "fairly good": {"", "cukup baik"}, "doubtful": {"", "meragukan"}, "poor": {"", "lemah"},
}

// labels are the words that may stand among a user's own names in a place.
var labels = map[string]wording{
	"morning": {"", "pagi"}, "midday": {"", "siang"}, "afternoon": {"", "sore"}, "evening": {"", "malam"},
	"am": {"", "pagi"}, "pm": {"", "sore"}, "night": {"", "dini hari"}, "day": {"", "harian"}, "survey": {"", "survei"},
	"rotary formula": {"", "rumus bundaran TRRL"}, "gap acceptance": {"", "penerimaan celah"}, "sizing": {"", "penentuan ukuran"}, "advice": {"", "saran"},
	"greenshields": {"Greenshields", "Greenshields"}, "greenberg": {"Greenberg", "Greenberg"}, "underwood": {"Underwood", "Underwood"},

	"queue_left_over":      {"queue left over", "antrean sisa"},
	"queue_start_of_green": {"queue at the start of green", "antrean pada awal hijau"},
	"queue_stopped":        {"queue of stopped vehicles", "antrean kendaraan terhenti"},
	"queue_flow_per_cycle": {"flow per cycle", "arus per siklus"},
	"queue_length_mean":    {"mean queue length", "panjang antrean rata-rata"},
	"queue_length_p95":     {"95th-percentile queue length", "panjang antrean persentil ke-95"},
	"saturation_flow":      {"", "arus jenuh"}, "stops": {"", "angka henti"}, "delay": {"", "tundaan"}, "speed": {"", "kecepatan"},
}

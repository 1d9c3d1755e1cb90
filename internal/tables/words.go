package tables

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
)

// vocabulary maps each spelling, as plain gives it, to its meaning.
type vocabulary[T comparable] map[string]T

func newVocabulary[T comparable](spellings map[T]string) vocabulary[T] {
	words := vocabulary[T]{}
	for meaning, list := range spellings {
		for word := range strings.SplitSeq(list, ",") {
			words[strings.Join(plain(word), "")] = meaning
		}
	}
	return words
}

var aside = regexp.MustCompile(`[(\[][^)\]]*[)\]]`)

// find tries the whole text, then the text without what it has in brackets, then that alone: "Sepeda motor (MC)".
func (v vocabulary[T]) find(text string) (meaning T) {
	const longest = 100
	if len(text) > longest {
		return meaning
	}
	look := func(text string) T { return v[strings.Join(plain(text), "")] }
	if !strings.ContainsAny(text, "([") {
		return look(text)
	}
	return cmp.Or(look(text), look(aside.ReplaceAllString(text, "")), look(aside.FindString(text)))
}

// plain gives the words of a text in lower case.
func plain(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// role is what a column holds. Its text is the heading that messages advise.
type role string

const (
	dateRole      role = "date"
	startRole     role = "start"
	endRole       role = "end"
	startSRole    role = "start_s"
	endSRole      role = "end_s"
	periodRole    role = "period"
	armRole       role = "arm"
	movementRole  role = "movement"
	directionRole role = "direction"
	classRole     role = "class"
	coverageRole  role = "coverage"
	beyondRole    role = "beyond_view"
	partialRole   role = "partial"

	countRole   role = "count"
	nq1Role     role = "NQ1"
	nq2Role     role = "NQ2"
	nqRole      role = "NQ"
	lengthRole  role = "length_m"
	entryRole   role = "entry_s"
	exitRole    role = "exit_s"
	travelRole  role = "travel_time_s"
	speedRole   role = "speed_kmh"
	speedMSRole role = "speed_ms"
	timedRole   role = "timed"

	// What these hold depends on whether their cells are times.
	timeRole     role = "time"
	intervalRole role = "interval"
	fromRole     role = "from"
	toRole       role = "to"

	noteRole role = "note" // known, and of no use here
)

// figureRoles are those of the figures that a table exists for, besides the classes.
var figureRoles = []role{countRole, nq1Role, nq2Role, nqRole, lengthRole, entryRole, exitRole, travelRole, speedRole, speedMSRole}

var roles = newVocabulary(map[role]string{
	dateRole:      "date, survey date, day/date, tanggal, tgl, hari/tanggal, hari/tgl, tanggal survei, tanggal survey",
	startRole:     "start, start time, time start, begin, mulai, waktu mulai, jam mulai, awal, waktu awal, jam awal",
	endRole:       "end, end time, time end, finish, selesai, waktu selesai, jam selesai, akhir, waktu akhir, jam akhir",
	startSRole:    "start_s, green_start_s, time_s",
	endSRole:      "end_s",
	timeRole:      "time, times, hour, clock, timestamp, date time, time of day, waktu, jam, pukul, waktu survei, waktu survey, waktu pengamatan",
	intervalRole:  "interval, time interval, interval waktu, rentang waktu",
	periodRole:    "period, time period, periode, perioda, periode waktu, sesi",
	fromRole:      "from, dari",
	toRole:        "to, until, sampai, hingga, s/d, ke",
	armRole:       "arm, approach, leg, line, queue, trap, lengan, pendekat, kode pendekat, kaki, kaki simpang, lengan simpang, arah dari, dari arah",
	movementRole:  "movement, turn, turning, gerakan, pergerakan, arah gerakan, arah pergerakan, manuver",
	directionRole: "direction, dir, arah",
	classRole:     "class, vehicle class, vehicle type, type, kelas, jenis, jenis kendaraan, tipe kendaraan, golongan",
	coverageRole:  "coverage",
	beyondRole:    "beyond_view",
	partialRole:   "partial",
	countRole:     "count, volume, vehicles, jumlah, jumlah kendaraan",
	nq1Role:       "NQ1, field_NQ1, NQ1 lapangan",
	nq2Role:       "NQ2, field_NQ2, NQ2 lapangan",
	nqRole:        "NQ, field_NQ, NQ lapangan, NQ total, NQ smp, queue_smp, jumlah antrian",
	lengthRole:    "length, length_m, max_length_m, queue length, queue_length_m, QL, QL_m, PA, panjang, panjang antrian, panjang antrean",
	entryRole:     "entry, entry_s, entry time, t_in, time in, masuk, waktu masuk",
	exitRole:      "exit, exit_s, exit time, t_out, time out, keluar, waktu keluar",
	travelRole:    "travel time, travel_time_s, travel_s, waktu tempuh",
	speedRole:     "speed, speed_kmh, space_mean_kmh, space-mean speed, kecepatan, kecepatan rata-rata ruang",
	speedMSRole:   "speed_ms, speed (m/s), kecepatan (m/s), kecepatan (m/det), kecepatan (m/detik), kecepatan (m/dt)",
	timedRole:     "timed, n, sampel",
	noteRole: "no, nomor, number, id, index, track, day, hari, cycle, cycles, siklus, note, notes, remarks, comment, quality, " +
		"keterangan, ket, catatan, weather, cuaca, surveyor",
})

var classes = newVocabulary(map[string]string{
	"MC": "MC, SM, motorcycle, motorcycles, sepeda motor, motor",
	"LV": "LV, KR, MP, light vehicle, light vehicles, kendaraan ringan, kend. ringan, mobil penumpang",
	"HV": "HV, KB, KS, heavy vehicle, heavy vehicles, kendaraan berat, kend. berat, kendaraan sedang",
	"UM": "UM, KTB, unmotorised, unmotorized, tak bermotor, tidak bermotor, kendaraan tak bermotor, kendaraan tidak bermotor, " +
		"kend. tak bermotor",
})

// heavyParts are the classes of PKJI 2023 that count as KS in towns.
var heavyParts = newVocabulary(map[string]string{"BB": "BB, bus besar", "TB": "TB, truk besar"})

var movements = newVocabulary(map[string]string{
	"LT":   "LT, BKi, left, left turn, kiri, belok kiri",
	"ST":   "ST, LRS, straight, through, ahead, lurus",
	"RT":   "RT, BKa, right, right turn, kanan, belok kanan",
	"UT":   "UT, U-turn, putar balik, putar arah, balik arah",
	"LTOR": "LTOR, BKiJT, left on red, left turn on red, belok kiri langsung, belok kiri jalan terus",
})

var compass = newVocabulary(map[string]string{
	"N": "N, north, U, utara", "E": "E, east, T, timur", "S": "S, south, selatan", "W": "W, west, B, barat",
	"NE": "NE, north-east, TL, timur laut", "SE": "SE, south-east, TG, tenggara",
	"SW": "SW, south-west, BD, barat daya", "NW": "NW, north-west, BL, barat laut",
})

// The ways of counting a queue.
const (
	leftover = "leftover"
	standing = "standing"
	stopped  = "stopped"
	crossed  = "crossed"
)

var measures = newVocabulary(map[string]string{
	leftover: "leftover, NQ1, left at end of previous green, sisa, tersisa, antrian sisa",
	standing: "standing, queued, start of green, queued at start of green, awal hijau, antri",
	stopped:  "stopped, terhenti, berhenti",
	crossed:  "crossed, crossed stop line, lewat, melintas",
})

// SameArm reports whether two names mean one arm: they differ only in letter case, or are one point of the compass
// in English or Indonesian, as U, Utara, N and north are.
func SameArm(a, b string) bool { return armKey(a) == armKey(b) }

func armKey(name string) string {
	name = strings.ToLower(strings.TrimSpace(name))
	return cmp.Or(compass[joiners.Replace(name)], name)
}

var joiners = strings.NewReplacer(" ", "", "-", "")

// knownHeadings counts the different meanings among a row's cells.
func knownHeadings(cells []string) int {
	meanings := map[string]bool{"": true}
	for _, cell := range cells {
		class, _ := splitClass(cell)
		meanings[cmp.Or(class, string(roles.find(cell)))] = true
	}
	return len(meanings) - 1
}

// splitClass finds the class in a heading such as "LV", "BKi SM" or "leftover_MC", and gives the other words.
func splitClass(heading string) (class, rest string) {
	const mostWords = 8
	if class := classes.find(heading); class != "" {
		return class, ""
	}
	words := plain(aside.ReplaceAllString(heading, ""))
	for cut := 1; cut < len(words) && len(words) <= mostWords; cut++ {
		front, back := strings.Join(words[:cut], " "), strings.Join(words[cut:], " ")
		if class := classes.find(back); class != "" && qualifies(front) {
			return class, front
		}
		if class := classes.find(front); class != "" && qualifies(back) {
			return class, back
		}
	}
	return "", ""
}

func qualifies(words string) bool {
	return new(group).take(words) || derivation(words) != counted || roles.find(words) == countRole
}

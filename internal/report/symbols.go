package report

import "strings"

// symbol is a cell under one of the manual's symbols, which brings its unit, decimals and meaning.
func (w writer) symbol(key string, value any) cells {
	name, _, _ := strings.Cut(key, "@")
	s := symbols[key]
	cell := w.number(w.term(name), s.unit, s.decimals, value)
	cell[0].Meaning = w.meaning(key)
	return cell.Marked(w.marks[name])
}

func (w writer) meaning(key string) string {
	return w.Pick(symbols[key].english, symbols[key].indonesian)
}

// symbols are those of MKJI 1997. Where two methods use one differently, the key goes on after an @.
var symbols = map[string]struct {
	unit                string
	decimals            int
	english, indonesian string
}{
	"MC":   {"", 0, "motorcycles", "sepeda motor"},
	"LV":   {"", 0, "light vehicles", "kendaraan ringan"},
	"HV":   {"", 0, "heavy vehicles", "kendaraan berat"},
	"UM":   {"", 0, "unmotorised", "tak bermotor"},
	"LT":   {"", 0, "left turn", "belok kiri"},
	"ST":   {"", 0, "straight on", "lurus"},
	"RT":   {"", 0, "right turn", "belok kanan"},
	"UT":   {"", 0, "U-turn", "putar balik"},
	"LTOR": {"", 0, "left turn on red", "belok kiri langsung"},

	"Q":     {"smp/h", 0, "flow", "arus"},
	"C":     {"smp/h", 0, "capacity", "kapasitas"},
	"Co":    {"smp/h", 0, "base capacity", "kapasitas dasar"},
	"DS":    {"", 3, "degree of saturation", "derajat kejenuhan"},
	"PHF":   {"", 2, "peak hour factor", "faktor jam puncak"},
	"pLT":   {"", 2, "left-turn ratio", "rasio belok kiri"},
	"pRT":   {"", 2, "right-turn ratio", "rasio belok kanan"},
	"pUM":   {"", 3, "unmotorised ratio", "rasio tak bermotor"},
	"Fcs":   {"", 2, "city size factor", "faktor ukuran kota"},
	"Flt":   {"", 3, "left-turn factor", "faktor belok kiri"},
	"Frt":   {"", 3, "right-turn factor", "faktor belok kanan"},
	"Frsu":  {"", 3, "roadside and unmotorised factor", "faktor lingkungan, hambatan samping dan tak bermotor"},
	"DT":    {"s/smp", 1, "traffic delay", "tundaan lalu lintas"},
	"DG":    {"s/smp", 1, "geometric delay", "tundaan geometrik"},
	"D":     {"s/smp", 1, "mean delay", "tundaan rata-rata"},
	"V":     {"km/h", 1, "travel speed", "kecepatan tempuh"},
	"TT":    {"s", 1, "travel time", "waktu tempuh"},
	"QP":    {"%", 0, "queue probability, lower bound", "peluang antrean, batas bawah"},
	"QP@hi": {"%", 0, "queue probability, upper bound", "peluang antrean, batas atas"},

	"WA":     {"m", 2, "approach width", "lebar pendekat"},
	"Wentry": {"m", 2, "entry width", "lebar masuk"},
	"Wltor":  {"m", 2, "width of the lane for left turn on red", "lebar lajur belok kiri langsung"},
	"Wrtor":  {"m", 2, "width of the free right-turn lane", "lebar lajur belok kanan langsung"},
	"Wexit":  {"m", 2, "exit width", "lebar keluar"},
	"Lp":     {"m", 0, "distance to the first parked car", "jarak ke kendaraan parkir"},
	"We":     {"m", 2, "effective width", "lebar efektif"},
	"So":     {"smp/h", 0, "base saturation flow", "arus jenuh dasar"},
	"Fsf":    {"", 3, "side friction factor", "faktor hambatan samping"},
	"Fg":     {"", 2, "gradient factor", "faktor kelandaian"},
	"Fp":     {"", 2, "parking factor", "faktor parkir"},
	"S":      {"smp/h", 0, "saturation flow", "arus jenuh"},
	"FR":     {"", 3, "flow ratio", "rasio arus"},
	"FRcrit": {"", 3, "critical flow ratio", "rasio arus kritis"},
	"IFR":    {"", 3, "intersection flow ratio", "rasio arus simpang"},
	"PR":     {"", 3, "phase ratio", "rasio fase"},
	"g":      {"s", 1, "green time", "waktu hijau"},
	"c":      {"s", 1, "cycle time", "waktu siklus"},
	"cua":    {"s", 1, "cycle before adjustment", "waktu siklus sebelum penyesuaian"},
	"LTI":    {"s", 1, "lost time", "waktu hilang total"},
	"GR":     {"", 3, "green ratio", "rasio hijau"},
	"NQ1":    {"smp", 1, "queue left from the last green", "antrean sisa hijau sebelumnya"},
	"NQ2":    {"smp", 1, "queue arriving on red", "antrean yang datang saat merah"},
	"NQ":     {"smp", 1, "mean queue", "antrean rata-rata"},
	"NQmax":  {"smp", 1, "maximum queue", "antrean maksimum"},
	"QL":     {"m", 0, "queue length", "panjang antrean"},
	"NS":     {"stops/smp", 2, "stop rate", "angka henti"},
	"Nsv":    {"smp/h", 0, "stops", "jumlah kendaraan terhenti"},
	"Qtot":   {"smp/h", 0, "all that enters", "arus masuk total"},

	"Qma":  {"smp/h", 0, "major road flow", "arus jalan utama"},
	"Qmi":  {"smp/h", 0, "minor road flow", "arus jalan minor"},
	"pMI":  {"", 2, "minor road ratio", "rasio arus jalan minor"},
	"WAC":  {"m", 2, "mean width of minor approaches", "lebar rata-rata pendekat minor"},
	"WBD":  {"m", 2, "mean width of major approaches", "lebar rata-rata pendekat utama"},
	"WI":   {"m", 2, "mean approach width", "lebar pendekat rata-rata"},
	"Fw":   {"", 3, "approach width factor", "faktor lebar pendekat"},
	"Fm":   {"", 2, "median factor", "faktor median"},
	"Fmi":  {"", 3, "minor road flow factor", "faktor rasio arus minor"},
	"DTma": {"s/smp", 1, "traffic delay on the major road", "tundaan lalu lintas jalan utama"},
	"DTmi": {"s/smp", 1, "traffic delay on the minor road", "tundaan lalu lintas jalan minor"},

	"W1":      {"m", 2, "entry width", "lebar masuk"},
	"W2":      {"m", 2, "width of the other entry", "lebar masuk kedua"},
	"We@ring": {"m", 2, "mean entry width", "lebar masuk rata-rata"},
	"Ww":      {"m", 2, "weaving width", "lebar jalinan"},
	"Lw":      {"m", 1, "weaving length", "panjang jalinan"},
	"Qw":      {"smp/h", 0, "weaving flow", "arus menjalin"},
	"pw":      {"", 3, "weaving ratio", "rasio menjalin"},
	"DR":      {"s/smp", 1, "delay of the roundabout", "tundaan bundaran"},
	"V0":      {"km/h", 1, "free-flow speed", "kecepatan arus bebas"},
	"Qp":      {"smp/h", 0, "practical capacity", "kapasitas praktis"},
	"vc":      {"smp/h", 0, "conflicting flow", "arus konflik"},
	"v/c":     {"", 3, "flow over capacity", "rasio arus terhadap kapasitas"},
	"Q95":     {"veh", 0, "95th-percentile queue", "antrean persentil ke-95"},
	"Ws":      {"m", 2, "effective shoulder width", "lebar bahu efektif"},
	"Wk":      {"m", 2, "distance from kerb to obstacle", "jarak kereb ke penghalang"},
	"PED":     {"", 0, "pedestrians", "pejalan kaki"},
	"PSV":     {"", 0, "parking and stopping", "parkir dan berhenti"},
	"EEV":     {"", 0, "entering and leaving", "kendaraan masuk dan keluar"},
	"SMV":     {"", 0, "slow vehicles", "kendaraan lambat"},
	"FV0":     {"km/h", 0, "base free-flow speed", "kecepatan arus bebas dasar"},
	"FVw":     {"km/h", 1, "width adjustment", "penyesuaian lebar jalur"},
	"FFVsf":   {"", 3, "side friction factor", "faktor hambatan samping"},
	"FFVcs":   {"", 2, "city size factor", "faktor ukuran kota"},
	"FV":      {"km/h", 1, "free-flow speed", "kecepatan arus bebas"},
	"FCw":     {"", 3, "width factor", "faktor lebar jalur"},
	"FCsp":    {"", 3, "directional split factor", "faktor pemisahan arah"},
	"FCsf":    {"", 3, "side friction factor", "faktor hambatan samping"},
	"FCcs":    {"", 2, "city size factor", "faktor ukuran kota"},
	"uf":      {"km/h", 1, "free speed", "kecepatan bebas"},
	"kj":      {"smp/km", 0, "jam density", "kepadatan macet"},
	"um":      {"km/h", 1, "speed at capacity", "kecepatan pada kapasitas"},
	"km":      {"smp/km", 0, "density at capacity", "kepadatan pada kapasitas"},
	"qm":      {"smp/h", 0, "capacity", "kapasitas"},
	"n":       {"", 0, "observations", "jumlah pengamatan"},
	"r":       {"", 3, "correlation", "korelasi"},
	"r²":      {"", 3, "share of variance explained", "koefisien determinasi"},
	"r² u":    {"", 3, "r² of speed itself, which ranks the models", "r² kecepatan, dasar peringkat model"},
	"RMSE":    {"", 2, "root mean square error", "akar rata-rata kuadrat galat"},
	"RMSE@u":  {"km/h", 2, "root mean square error", "akar rata-rata kuadrat galat"},
	"MAPE":    {"%", 1, "mean absolute percentage error", "rata-rata persentase galat mutlak"},
	"Bias":    {"", 2, "mean of model less field", "rata-rata model dikurangi lapangan"},
	"χ²":      {"", 2, "chi-square", "khi-kuadrat"},
	"χ² 5%":   {"", 2, "its critical value", "nilai kritisnya"},
	"P85":     {"km/h", 1, "85th percentile", "persentil ke-85"},
	"LOS":     {"", 0, "level of service", "tingkat pelayanan"},
}

package analysis

// Edition names an edition of the Indonesian highway capacity manual. The empty Edition means MKJI 1997.
// Each method keeps its own factors by edition, and refuses what an edition does not define.
type Edition string

// The editions.
const (
	MKJI1997 Edition = "mkji1997"
	PKJI2014 Edition = "pkji2014"
	PKJI2023 Edition = "pkji2023"
)

// Resolve returns the edition that e stands for, or an error if there is none.
func (e Edition) Resolve() (Edition, error) {
	if e == "" {
		return MKJI1997, nil
	}
	return e, OneOf("edition", e, MKJI1997, PKJI2014, PKJI2023)
}

// Title is the edition's name as it is cited.
func (e Edition) Title() string {
	switch e {
	case PKJI2014:
		return "PKJI 2014"
	case PKJI2023:
		return "PKJI 2023"
	default:
		return "MKJI 1997"
	}
}

// Term returns the edition's name for a symbol of MKJI 1997, such as DJ for DS.
// A symbol that the edition keeps, or whose later name is not established, comes back as it is.
func (e Edition) Term(symbol string) string {
	later, known := terms[symbol]
	switch {
	case known && e == PKJI2014:
		return later.pkji2014
	case known && e == PKJI2023:
		return later.pkji2023
	default:
		return symbol
	}
}

var terms = map[string]struct{ pkji2014, pkji2023 string }{
	// Every chapter.
	"smp": {"skr", "SMP"}, "emp": {"ekr", "EMP"}, "Q": {"Q", "q"}, "DS": {"DJ", "DJ"},
	"LV": {"KR", "MP"}, "HV": {"KB", "KS"}, "MC": {"SM", "SM"}, "UM": {"KTB", "KTB"},
	"LT": {"BKi", "BKi"}, "ST": {"LRS", "LRS"}, "RT": {"BKa", "BKa"}, "LTOR": {"BKiJT", "BKiJT"},

	// Signalised junctions.
	"SIG": {"SIS", "SA"}, "pUM": {"RKTB", "pUM"}, "pT": {"PB", "pT"},
	"WA": {"L", "L"}, "Wentry": {"LM", "LM"}, "Wexit": {"LK", "LK"}, "We": {"LE", "LE"},
	"So": {"S0", "J0"}, "S": {"S", "J"},
	"Fcs": {"FUK", "FUK"}, "Fsf": {"FHS", "FHS"}, "Frt": {"FBKa", "FBKa"}, "Flt": {"FBKi", "FBKi"},
	"FR": {"RQ/S", "Rq/J"}, "IFR": {"RAS", "RAS"}, "PR": {"RF", "RF"},
	"c": {"c", "s"}, "g": {"H", "wH"}, "LTI": {"HH", "wHH"}, "GR": {"RH", "RH"},
	"QL": {"PA", "PA"}, "NS": {"RKH", "RKH"}, "Nsv": {"NKH", "NKH"},
	"DT": {"TL", "TLL"}, "DG": {"TG", "TG"}, "D": {"T", "T"},

	// Unsignalised junctions and roundabouts, whose symbols in PKJI 2014 are not established.
	"USIG": {"USIG", "S"}, "Fw": {"Fw", "FLP"}, "Fm": {"Fm", "FM"}, "Frsu": {"Frsu", "FHS"}, "Fmi": {"Fmi", "FRmi"},
	"pLT": {"pLT", "RBKi"}, "pRT": {"pRT", "RBKa"}, "pMI": {"pMI", "Rmi"},
	"DTma": {"DTma", "TLLma"}, "DTmi": {"DTmi", "TLLmi"}, "QP": {"QP", "Pa"},

	// Urban segments.
	"UR": {"UR", "JK"},
	"FV": {"VB", "vB"}, "FV0": {"VBD", "vBD"}, "FVw": {"VBL", "vBL"},
	"FFVsf": {"FVBHS", "FVBHS"}, "FFVcs": {"FVBUK", "FVBUK"},
	"FCw": {"FCLJ", "FCLJ"}, "FCsp": {"FCPA", "FCPA"}, "FCsf": {"FCHS", "FCHS"}, "FCcs": {"FCUK", "FCUK"},
	"SFC": {"KHS", "KHS"}, "Ws": {"LBE", "LBE"}, "Wk": {"LKP", "LKP"}, "V": {"VT", "vT"}, "TT": {"WT", "wT"},
}

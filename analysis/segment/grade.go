package segment

// Function is a road's place in the network, as regulation PM 96/2015 classes it.
type Function string

// The road functions.
const (
	TollRoad           Function = "toll"
	PrimaryArterial    Function = "primary_arterial"
	PrimaryCollector   Function = "primary_collector"
	PrimaryLocal       Function = "primary_local"
	SecondaryArterial  Function = "secondary_arterial"
	SecondaryCollector Function = "secondary_collector"
	SecondaryLocal     Function = "secondary_local"
	Neighbourhood      Function = "neighbourhood"
)

// requiredGrades holds the worst level of service that PM 96/2015 accepts.
var requiredGrades = map[Function]string{
	TollRoad: "B", PrimaryArterial: "B", PrimaryCollector: "B",
	PrimaryLocal: "C", SecondaryArterial: "C", SecondaryCollector: "C",
	SecondaryLocal: "D", Neighbourhood: "D",
}

func (e editionRules) limitFor(function Function) float64 {
	if function == PrimaryLocal || function == SecondaryLocal || function == Neighbourhood {
		return e.localLimit
	}
	return e.limit
}

// speedGrade is the level of service of an urban road by PM 96/2015, from its speed in km/h.
func speedGrade(speed float64) string {
	switch {
	case speed >= 80:
		return "A"
	case speed >= 70:
		return "B"
	case speed >= 60:
		return "C"
	case speed >= 50:
		return "D"
	case speed >= 10:
		return "E"
	default:
		return "F"
	}
}

// customaryBands holds the DS at which grades A to E end in common practice. No regulation sets them.
var customaryBands = []float64{0.20, 0.45, 0.75, 0.85, 1.00}

// saturationGrade is the level of service by DS. Grades A and E include the end of their band; the others do not.
func saturationGrade(saturation float64, bands []float64) string {
	if len(bands) == 0 {
		bands = customaryBands
	}
	switch {
	case saturation <= bands[0]:
		return "A"
	case saturation < bands[1]:
		return "B"
	case saturation < bands[2]:
		return "C"
	case saturation < bands[3]:
		return "D"
	case saturation <= bands[4]:
		return "E"
	default:
		return "F"
	}
}

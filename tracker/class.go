package tracker

// girth is the usual size of the class's box in metres: the root of its area.
func (c Class) girth() float64 {
	return [...]float64{Unknown: 1.8, MC: 1.3, LV: 2.3, HV: 3.8, UM: 1.3}[c]
}

// scale is the pixels that a metre spans at a vehicle of the class.
func (c Class) scale(box Box) float64 { return box.Girth() / c.girth() }

// narrow reports whether the class is ridden. Detectors confuse MC with UM and LV with HV, and seldom the two kinds.
func (c Class) narrow() bool { return c == MC || c == UM }

// clashes reports whether two classes are of different kinds.
func (c Class) clashes(other Class) bool {
	return c != Unknown && other != Unknown && c.narrow() != other.narrow()
}

// votes is the evidence for each class.
type votes [UM + 1]float64

// winner picks the kind first and then the class within it, so that a split between LV and HV cannot elect MC.
func (v *votes) winner() Class {
	usual, rare := LV, HV
	if v[MC]+v[UM] > v[LV]+v[HV] {
		usual, rare = MC, UM
	}
	switch {
	case v[rare] > v[usual]:
		return rare
	case v[usual] > 0:
		return usual
	default:
		return Unknown
	}
}

func (v *votes) share(class Class) float64 {
	if class == Unknown {
		return 0
	}
	return v[class] / (v[MC] + v[LV] + v[HV] + v[UM])
}

package unsignalised

import (
	"errors"
	"fmt"

	"cacah/analysis"
	"cacah/analysis/internal/caveat"
)

// layout is the geometry of form USIG-II: the mean approach widths, and the type that follows from them.
type layout struct {
	minorWidth, majorWidth, meanWidth analysis.Value
	arms, minorLanes, majorLanes      int
}

func (j Junction) layout() layout {
	l := layout{
		arms:       len(j.Arms),
		minorWidth: j.meanWidth(func(a Arm) bool { return !a.Major }),
		majorWidth: j.meanWidth(func(a Arm) bool { return a.Major }),
		meanWidth:  j.meanWidth(func(Arm) bool { return true }),
	}
	l.minorLanes, l.majorLanes = lanes(l.minorWidth), lanes(l.majorWidth)
	return l
}

// meanWidth is undefined if none of the chosen arms has an approach.
func (j Junction) meanWidth(chosen func(Arm) bool) analysis.Value {
	var sum, approaches float64
	for _, arm := range j.Arms {
		if chosen(arm) && !arm.ExitOnly {
			sum += arm.approachWidth()
			approaches++
		}
	}
	return analysis.Defined(sum / approaches)
}

// lanes counts both directions of a road, from its mean approach width. A road with no approach counts as two.
func lanes(width analysis.Value) int {
	if width.Or(0) < 5.5-caveat.Slack {
		return 2
	}
	return 4
}

func (l layout) code() string { return fmt.Sprintf("%d%d%d", l.arms, l.minorLanes, l.majorLanes) }

// coefficients holds C0 and the line Fw = widthBase + widthSlope × WI.
type coefficients struct{ baseCapacity, widthBase, widthSlope float64 }

var types = map[string]coefficients{
	"322": {2700, 0.73, 0.0760},
	"342": {2900, 0.67, 0.0698},
	"324": {3200, 0.62, 0.0646},
	"344": {3200, 0.62, 0.0646},
	"422": {2900, 0.70, 0.0866},
	"424": {3400, 0.61, 0.0740},
	"444": {3400, 0.61, 0.0740},
}

func (l layout) coefficients(edition analysis.Edition, warn *caveat.List) (coefficients, error) {
	row, defined := types[l.code()]
	switch {
	case !l.majorWidth.IsDefined():
		return row, errors.New("arms: both major arms are exit-only; the major road needs an approach")
	case !defined || l.code() == "342" && !editions[edition].hasType342:
		return row, fmt.Errorf("arms: the widths make this type %s, with more lanes on the minor road than on the major, "+
			"for which %s has no coefficients; consider swapping major and minor", l.code(), edition.Title())
	case l.code() == "342":
		warn.Add("type_342", "", "The width factor of type 342 is not confirmed by the manual's text.", nil)
	}
	return row, nil
}

// medianFactor is Fm, for a median of the given width on the major road.
func medianFactor(majorLanes int, median float64) float64 {
	switch {
	case majorLanes != 4 || median == 0:
		return 1.00
	case median < 3:
		return 1.05
	default:
		return 1.20
	}
}

// leftTurnFactor is Flt.
func leftTurnFactor(pLT float64) float64 { return 0.84 + 1.61*pLT }

// rightTurnFactor is Frt.
func rightTurnFactor(arms int, pRT float64) float64 {
	if arms == 4 {
		return 1
	}
	return 1.09 - 0.922*pRT
}

// minorFlowFactor is Fmi, for a minor-road share p from 0.1 to 0.9. A share on a boundary takes the lower branch.
// Two branches are misprinted in the 1997 text; these are the 2023 forms, which join up.
func minorFlowFactor(l layout, p float64) float64 {
	upTo := func(boundary float64) bool { return p <= boundary+caveat.Slack }
	if l.majorLanes == 4 { // 324, 344, 424, 444
		switch {
		case upTo(0.3):
			return 16.6*p*p*p*p - 33.3*p*p*p + 25.3*p*p - 8.6*p + 1.95
		case upTo(0.5) || l.arms == 4:
			return 1.11*p*p - 1.11*p + 1.11
		default:
			return -0.555*p*p + 0.555*p + 0.69
		}
	}
	switch {
	case upTo(0.5) || l.arms == 4: // 322, 342, 422
		return 1.19*p*p - 1.19*p + 1.19
	case l.minorLanes == 2: // 322
		return -0.595*p*p + 0.595*p + 0.74
	default: // 342
		return 2.38*p*p - 2.38*p + 1.49
	}
}

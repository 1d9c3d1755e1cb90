package detect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"cacah/tracker"
)

// meaning is what one of a model's classes is to a traffic count: a tracker.Class, or one of the values below.
type meaning int

const (
	undecided meaning = meaning(tracker.Unknown)
	nothing   meaning = -1
	rider     meaning = -2
)

const cocoClasses = 80

// cocoNames are the first of COCO's classes; the rest are no road users.
var cocoNames = []string{"person", "bicycle", "car", "motorcycle", "airplane", "bus", "train", "truck"}

var words = map[meaning][]string{
	meaning(tracker.MC): {"mc", "sm", "motorcycle", "motorbike", "scooter", "moped", "motor", "sepeda motor"},
	meaning(tracker.LV): {"lv", "kr", "mp", "car", "van", "suv", "taxi", "pickup", "minibus", "mobil", "angkot", "pikap"},
	meaning(tracker.HV): {"hv", "kb", "ks", "bus", "truck", "lorry", "trailer", "bis", "truk"},
	meaning(tracker.UM): {"um", "ktb", "bicycle", "rickshaw", "cart", "sepeda", "becak", "gerobak", "andong"},
	rider:               {"rider", "person", "orang"},
	nothing:             {"none", "pedestrian"},
}

func meaningOf(word string) meaning {
	word = strings.NewReplacer("_", " ", "-", " ").Replace(strings.ToLower(strings.TrimSpace(word)))
	for meaning, list := range words {
		if slices.Contains(list, word) {
			return meaning
		}
	}
	return undecided
}

// mapClasses gives a meaning to each of count classes, from their names if known and from the user's choices.
// It refuses to guess, since a class left out would be traffic missed in silence.
func mapClasses(count int, names, choices []string) ([]meaning, error) {
	if len(names) != count {
		names = make([]string, count)
		if count == cocoClasses {
			copy(names, cocoNames)
		}
	}
	isCOCO := count == cocoClasses && slices.Equal(names[:3], cocoNames[:3])
	meanings := make([]meaning, count)
	for i, name := range names {
		if meanings[i] = meaningOf(name); meanings[i] == undecided && isCOCO {
			meanings[i] = nothing
		}
	}
	for place, choice := range choices {
		index, word := place, choice
		if key, value, isPair := strings.Cut(choice, "="); isPair {
			index, word = classIndex(strings.TrimSpace(key), names), value
		} else if len(choices) != count {
			return nil, fmt.Errorf("it has %d classes, but --classes lists %d; list them all in order, or give pairs such as 0=MC", count, len(choices))
		}
		if index < 0 || index >= count {
			return nil, fmt.Errorf("--classes: it has no class as in %q; use its name or a number from 0 to %d", choice, count-1)
		}
		if meanings[index] = meaningOf(word); meanings[index] == undecided {
			return nil, fmt.Errorf("--classes: %q is unknown; use MC, LV, HV, UM, rider or none", word)
		}
	}
	if i := slices.Index(meanings, undecided); i >= 0 {
		name := strings.TrimSpace(strconv.Itoa(i) + " " + names[i])
		return nil, fmt.Errorf("its class %s has no known meaning; give --classes %d=MC, or LV, HV, UM, rider or none", name, i)
	}
	return meanings, nil
}

func classIndex(key string, names []string) int {
	if number, err := strconv.Atoi(key); err == nil {
		return number
	}
	return slices.IndexFunc(names, func(name string) bool { return name != "" && strings.EqualFold(name, key) })
}

package study

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// redesign lays the keys of a change over a design.
func (s *study) redesign(d, change design, key string) (design, error) {
	for i, a := range change.Arms {
		if !reflect.ValueOf(a.armSource).IsZero() {
			return d, s.origin.Errorf(item(key+".arms", i), "the source of an arm's counts cannot change here; give it among the junction's own arms")
		}
	}
	if now := change.Signal; now.Mode != "" || len(now.Green) > 0 || now.Cycle != 0 || now.Lost != 0 || len(now.Phases) > 0 {
		d.Signal = d.Signal.keptUnder(now)
	}
	d = overlaid(s, d, change, key)
	return d, s.checkControl(key, d.control(), len(change.Arms))
}

// overlay lays onto a struct the keys that the file gives under key. Sections merge, and so do arms of the same
// name; any other value, a flow included, is replaced whole.
func (s *study) overlay(onto, given reflect.Value, key string) {
	for _, field := range reflect.VisibleFields(onto.Type()) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || !s.origin.Has(key+"."+name) {
			continue
		}
		old, now := onto.FieldByIndex(field.Index), given.FieldByIndex(field.Index)
		switch arms, areArms := now.Interface().([]arm); {
		case areArms:
			old.Set(reflect.ValueOf(s.overlayArms(old.Interface().([]arm), arms, key+"."+name)))
		case field.Type.Kind() == reflect.Struct:
			s.overlay(old, now, key+"."+name)
		default:
			old.Set(now)
		}
	}
}

func (s *study) overlayArms(arms, given []arm, key string) []arm {
	arms = slices.Clone(arms)
	for i, change := range given {
		if at := slices.IndexFunc(arms, func(a arm) bool { return a.Name == change.Name }); at >= 0 {
			arms[at] = overlaid(s, arms[at], change, item(key, i))
		} else {
			arms = append(arms, change)
		}
	}
	return arms
}

func overlaid[T any](s *study, base, given T, key string) T {
	s.overlay(reflect.ValueOf(&base).Elem(), reflect.ValueOf(given), key)
	return base
}

// checkControl refuses the keys of a design that its control would pass over.
func (s *study) checkControl(key, control string, arms int) error {
	if control == "" {
		return s.origin.Errorf(key, `the key "control" is missing; give one of %s`, strings.Join(controls, ", "))
	}
	err := s.known(key+".control", "control", control, controls)
	check := func(key string, section reflect.Type) {
		for _, field := range reflect.VisibleFields(section) {
			name, suits := key+"."+field.Tag.Get("json"), strings.Fields(field.Tag.Get("for"))
			if len(suits) > 0 && !slices.Contains(suits, control) && s.origin.Has(name) {
				err = cmp.Or(err, s.origin.Errorf(name, "this is for control %s, and has no effect under %s; remove it", strings.Join(suits, " or "), control))
			}
		}
	}
	check(key, reflect.TypeFor[design]())
	for i := range arms {
		check(item(key+".arms", i), reflect.TypeFor[arm]())
	}
	return err
}

package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"cacah/analysis"
	"cacah/internal/spelling"
)

// settings is a checked mapping. Viper passes a named map on whole, where it would lower-case the keys of a plain
// one, split them at dots and drop it if empty.
type settings map[string]any

// value checks a node against the type that it is to fill, and returns it in a form that decodes without guessing.
func (f *File) value(node *yaml.Node, want reflect.Type, key string) (any, error) {
	node = resolve(node)
	for want.Kind() == reflect.Pointer {
		want = want.Elem()
	}
	switch {
	case isScalar(want):
		value, err := f.scalar(node, want)
		if err != nil {
			return nil, f.Errorf(key, "%w", err)
		}
		return value, nil
	case want.Kind() == reflect.Slice || want.Kind() == reflect.Array:
		return f.list(node, want, key)
	default:
		return f.section(node, want, key)
	}
}

func (f *File) list(node *yaml.Node, want reflect.Type, key string) ([]any, error) {
	items := node.Content
	switch {
	case node.Kind == yaml.ScalarNode && want.Kind() == reflect.Slice && want.Elem().Kind() == reflect.String:
		items = []*yaml.Node{node} // one name or path needs no brackets
	case node.Kind != yaml.SequenceNode:
		return nil, f.Errorf(key, `a list belongs here; write it as [a, b], or start each entry with "- "`)
	case want.Kind() == reflect.Array && len(items) != want.Len():
		return nil, f.Errorf(key, "%d values are needed, not %d; %s", want.Len(), len(items), commaAdvice)
	case hasDecimalComma(items):
		return nil, f.Errorf(key, "some commas have a space after them and some do not; %s", commaAdvice)
	}
	values := make([]any, len(items))
	for i, item := range items {
		at := fmt.Sprintf("%s[%d]", key, i)
		f.lines[at] = item.Line
		var err error
		if values[i], err = f.value(item, want.Elem(), at); err != nil {
			return nil, err
		}
	}
	return values, nil
}

const commaAdvice = "between brackets a comma separates values, so write decimals with a point, as in 3.5"

// hasDecimalComma spots [3,5, 4], which YAML reads as three numbers.
func hasDecimalComma(items []*yaml.Node) bool {
	var tight, spaced bool
	for i := 1; i < len(items); i++ {
		before, after := items[i-1], items[i]
		if before.Line == after.Line && after.Column == before.Column+len(before.Value)+1 {
			tight = tight || isDigits(strings.TrimPrefix(before.Value, "-")) && isDigits(after.Value)
		} else {
			spaced = true
		}
	}
	return tight && spaced
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// section checks a mapping against a struct or a map.
func (f *File) section(node *yaml.Node, want reflect.Type, key string) (settings, error) {
	fields := fieldsOf(want)
	if len(fields) > 0 && fields[0].rule == "list" && node.Kind == yaml.SequenceNode {
		items, err := f.list(node, fields[0].kind, key)
		return settings{fields[0].name: items}, err
	}
	entries, err := f.entries(node, key)
	if err != nil {
		return nil, err
	}
	checked := settings{}
	for _, entry := range entries {
		name := entry.key.Value
		target := field{name: name}
		switch at := slices.IndexFunc(fields, func(known field) bool { return strings.EqualFold(known.name, name) }); {
		case want.Kind() == reflect.Map:
			target.kind = want.Elem()
		case at >= 0:
			target = fields[at]
		case key == "" && strings.EqualFold(name, "version"):
			continue
		default:
			return nil, f.errorAt(entry.key.Line, key, "unknown key %q; %s", spelling.Clip(name), remedy(name, fields))
		}
		if isBlank(resolve(entry.value)) && target.mayBeBlank() {
			continue
		}
		at := join(key, target.name)
		f.lines[at] = entry.key.Line
		if isTraffic(want, target.name) && spelling.MayBeThousands(entry.value.Value) {
			return nil, f.Errorf(at, "%w", spelling.Ambiguous(entry.value.Value))
		}
		if checked[target.name], err = f.value(entry.value, target.kind, at); err != nil {
			return nil, err
		}
		if err := target.checkRange(checked[target.name]); err != nil {
			return nil, f.Errorf(at, "%w", err)
		}
	}
	for _, field := range fields {
		if field.rule == "required" && checked[field.name] == nil {
			return nil, f.Errorf(key, "the key %q is missing or empty; add it", field.name)
		}
	}
	return checked, nil
}

// isTraffic reports whether a key holds vehicles or smp, where 1.250 may well mean 1250.
func isTraffic(section reflect.Type, name string) bool {
	return section == reflect.TypeFor[analysis.Flow]() || name == "total" || strings.HasSuffix(name, "_h")
}

func remedy(unknown string, fields []field) string {
	if strings.Contains(unknown, ":") {
		return "put a space after the colon"
	}
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.name
	}
	return spelling.Suggest(unknown, names)
}

func join(key, name string) string { return strings.TrimPrefix(key+"."+name, ".") }

type entry struct{ key, value *yaml.Node }

// entries lists a mapping's own keys, then those that it takes from others with "<<" and does not override.
func (f *File) entries(node *yaml.Node, key string) ([]entry, error) {
	if node.Kind != yaml.MappingNode {
		return nil, f.errorAt(node.Line, key, `settings belong here; write each as "key: value", with a space after the colon`)
	}
	var entries []entry
	var merged []*yaml.Node
	seen := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		name, value := pair[0], resolve(pair[1])
		switch first := seen[strings.ToLower(name.Value)]; {
		case name.Kind != yaml.ScalarNode:
			return nil, f.errorAt(name.Line, key, "a key must be a plain word; check the brackets")
		case node.Style == yaml.FlowStyle && isDigits(name.Value) && isBlank(value):
			return nil, f.errorAt(name.Line, key, "%q stands alone after a comma; %s", spelling.Clip(name.Value), commaAdvice)
		case first > 0:
			return nil, f.errorAt(name.Line, key, "%q is given twice, first on line %d; keep one", spelling.Clip(name.Value), first)
		case name.Value == "<<" && value.Kind == yaml.SequenceNode:
			merged = value.Content
		case name.Value == "<<":
			merged = []*yaml.Node{value}
		default:
			entries = append(entries, entry{name, value})
		}
		seen[strings.ToLower(name.Value)] = name.Line
	}
	for _, other := range merged {
		inherited, err := f.entries(resolve(other), key)
		if err != nil {
			return nil, err
		}
		for _, entry := range inherited {
			if name := strings.ToLower(entry.key.Value); seen[name] == 0 {
				entries, seen[name] = append(entries, entry), entry.key.Line
			}
		}
	}
	return entries, nil
}

package config

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"cacah/internal/atomicfile"
)

// SaveSite writes a valid site to path, atomically. If the file exists, only what differs from it is rewritten:
// comments, the order of keys and the spelling of unchanged values stay. A file that cannot be read is left alone.
func SaveSite(path string, site Site) error {
	site.file = &File{path: path}
	if _, err := site.Counter(0, 0); err != nil {
		return err
	}
	after, err := toNode(site)
	if err != nil {
		return err
	}
	document, before, err := openForEdit(path)
	if err != nil {
		return err
	}
	document.Content[0] = apply(document.Content[0], before, after)

	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	if err := cmp.Or(encoder.Encode(document), encoder.Close()); err != nil {
		return err
	}
	if _, err := ParseSite(path, text.Bytes()); err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, text.Bytes())
}

// openForEdit gives the file's document, and the site that it means in the form of toNode.
func openForEdit(path string) (document, meaning *yaml.Node, err error) {
	data, err := read(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(bytes.TrimSpace(data)) == 0 {
		document, err = new(File).parse(fmt.Appendf(nil, "version: %d", Version))
		return document, &yaml.Node{Kind: yaml.MappingNode}, err
	}
	if err != nil {
		return nil, nil, err
	}
	site, err := decodeSite(path, data)
	if err != nil {
		return nil, nil, err
	}
	if document, err = site.file.parse(data); err != nil {
		return nil, nil, err
	}
	meaning, err = toNode(site)
	return site.file.expand(document), meaning, err
}

// expand copies a node with its aliases and merges written out, so that an edit changes one place only.
func (f *File) expand(node *yaml.Node) *yaml.Node {
	copied := *resolve(node)
	copied.Anchor, copied.Content = "", slices.Clone(copied.Content)
	if entries, err := f.entries(&copied, ""); err == nil {
		copied.Content = nil
		for _, entry := range entries {
			copied.Content = append(copied.Content, entry.key, entry.value)
		}
	}
	for i, inner := range copied.Content {
		copied.Content[i] = f.expand(inner)
	}
	return &copied
}

// toNode lays a site out as people write it.
func toNode(site Site) (*yaml.Node, error) {
	data, err := json.Marshal(site)
	if err != nil {
		return nil, err
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return nil, err
	}
	layOut(document.Content[0], 0)
	return document.Content[0], nil
}

// layOut gives each entry of a list one line, except queues, which are too long for it.
func layOut(node *yaml.Node, depth int) {
	holdsSections := len(node.Content) > 0 && node.Content[0].Kind == yaml.MappingNode
	if depth == 0 || holdsSections || child(node, "zone") != nil || node.Kind == yaml.ScalarNode && !curlyQuoted.MatchString(node.Value) {
		node.Style = 0
	}
	for _, inner := range node.Content {
		layOut(inner, depth+1)
	}
}

// apply makes in the written node the changes that lead from before, which is what it means, to after.
func apply(written, before, after *yaml.Node) *yaml.Node {
	switch {
	case before != nil && same(before, after):
		return written
	case before == nil || written.Kind != after.Kind || before.Kind != after.Kind || len(written.Content) == 0:
		after.HeadComment, after.LineComment, after.FootComment = written.HeadComment, written.LineComment, written.FootComment
		return after
	case after.Kind == yaml.MappingNode:
		applyToKeys(written, before, after)
	default:
		applyToEntries(written, before, after)
	}
	return written
}

func applyToKeys(written, before, after *yaml.Node) {
	var kept []*yaml.Node
	for pair := range slices.Chunk(written.Content, 2) {
		key, value := pair[0], pair[1]
		switch was, now := child(before, key.Value), child(after, key.Value); {
		case now != nil:
			kept = append(kept, key, apply(value, was, now))
		case was == nil: // version, or a default that is spelled out
			kept = append(kept, key, value)
		case key.HeadComment != "": // it may be the heading of the whole file
			written.HeadComment = strings.TrimSpace(written.HeadComment + "\n" + key.HeadComment)
		}
	}
	for pair := range slices.Chunk(after.Content, 2) {
		if child(written, pair[0].Value) == nil {
			kept = append(kept, pair...)
		}
	}
	written.Content = kept
}

// applyToEntries keeps each entry's comments with it. An entry is known by its content, else by its name, else, when it
// was renamed or has no name, by its place.
func applyToEntries(written, before, after *yaml.Node) {
	entries := slices.Clone(after.Content)
	taken, placed := map[int]bool{}, map[int]bool{}
	for _, isSame := range []func(was, now int) bool{
		func(was, now int) bool { return same(before.Content[was], after.Content[now]) },
		func(was, now int) bool {
			a, b := child(before.Content[was], "name"), child(after.Content[now], "name")
			return a != nil && b != nil && same(a, b)
		},
		func(was, now int) bool { return was == now },
	} {
		for now := range after.Content {
			for was := range before.Content {
				if !taken[was] && !placed[now] && isSame(was, now) {
					taken[was], placed[now] = true, true
					entries[now] = apply(written.Content[was], before.Content[was], after.Content[now])
				}
			}
		}
	}
	written.Content = entries
}

func same(a, b *yaml.Node) bool {
	return a.Kind == b.Kind && a.Value == b.Value && slices.EqualFunc(a.Content, b.Content, same)
}

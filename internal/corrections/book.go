// Package corrections keeps what a reviewer found in a counted folder: changes to crossings, and spot checks.
//
// It lives in a file of its own, which counting reads and never writes. Each entry names the recording that it is
// about, so it stays with its moment of video when a recount adds, drops or moves recordings.
package corrections

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacah/calibrate"
	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/fault"
	"cacah/internal/spelling"
	"cacah/tracker"
)

// FileName is that of the book within a counted folder.
const FileName = "corrections.json"

const format = 1

// mostBytes is room for a verdict on each of half a million crossings.
const mostBytes = 256 << 20

// Confirm is the action of a reviewer who looked at a crossing and found it right. It changes no table.
const Confirm counter.Action = "confirm"

// Book is a folder's reviews, with their times fitted to one count of it.
type Book struct {
	Format   int     `json:"format_version"`
	Revision int     `json:"revision"` // rises with each change that the tables must follow
	Entries  []Entry `json:"corrections"`
	Checks   []Check `json:"spot_checks"`

	Lines []calibrate.Line `json:"lines,omitempty"` // those that the entries' names and directions refer to

	path     string
	timeline Timeline
}

// Entry is the reviewer's verdict on one crossing. Time, Line and Direction are set for every action.
type Entry struct {
	counter.Correction
	Was tracker.Class `json:"was,omitzero"` // the machine's class, for the record
	Anchor
}

// Open reads a folder's book, or starts an empty one.
func Open(folder string, timeline Timeline) (*Book, error) {
	b := &Book{Format: format, Entries: []Entry{}, Checks: []Check{}, path: filepath.Join(folder, FileName), timeline: timeline}
	if err := b.read(); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	b.followLines(timeline.Lines)
	for i := range b.Entries {
		b.Entries[i].follow(timeline)
	}
	for i := range b.Checks {
		b.Checks[i].follow(timeline)
	}
	return b, nil
}

func (b *Book) read() error {
	if info, err := os.Stat(b.path); err == nil && info.Size() > mostBytes {
		return fault.Input("%s: the file is over the limit of %d MB; move it away to count without corrections", b.path, mostBytes>>20)
	}
	content, err := os.ReadFile(b.path)
	if err != nil {
		return err
	}
	text, err := spelling.Decode(content) // an editor may have saved it
	if err == nil {
		err = json.Unmarshal([]byte(text), b)
	}
	place := b.path
	lineAt := func(offset int64) string { return fmt.Sprintf(":%d", 1+strings.Count(text[:offset], "\n")) }
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch {
	case b.Format > format:
		return fault.Input("%s: a newer cacah wrote these corrections; update cacah", b.path)
	case errors.As(err, &syntax):
		place += lineAt(syntax.Offset)
	case errors.As(err, &mistyped):
		place, err = place+lineAt(mistyped.Offset), fmt.Errorf("%s cannot be this %s", cmp.Or(mistyped.Field, "the whole"), mistyped.Value)
	case err != nil:
	case slices.ContainsFunc(b.Entries, Entry.malformed):
		err = errors.New("a correction lacks its key, action or class")
	case slices.ContainsFunc(b.Checks, Check.malformed):
		err = errors.New("a spot check has no period, or a negative number")
	default:
		return nil
	}
	return fault.Input("%s: the file is damaged (%v); restore a copy, or move it away to count without corrections", place, err)
}

func (e Entry) malformed() bool {
	switch e.Action {
	case counter.Add, counter.Reclass:
		return e.Key == "" || e.Class == tracker.Unknown
	case counter.Delete, Confirm:
		return e.Key == ""
	default:
		return true
	}
}

// Save writes the book, whole or not at all.
func (b *Book) Save() error {
	content, err := json.MarshalIndent(b, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(b.path, append(content, '\n'))
}

// Set replaces any earlier verdict on the entry's crossing.
func (b *Book) Set(entry Entry) error {
	var filmed bool
	if entry.Anchor, filmed = b.timeline.anchor(entry.Time); !filmed {
		return fault.Input("there is no recording at %.1f s", entry.Time)
	}
	if entry.malformed() {
		return fault.Input("a correction needs a key, an action and, unless it deletes, a class")
	}
	b.Clear(entry.Key)
	b.Entries = append(b.Entries, entry)
	b.revise(entry)
	return nil
}

// Clear withdraws the verdict on a crossing, if there is one.
func (b *Book) Clear(key string) {
	if i := slices.IndexFunc(b.Entries, func(e Entry) bool { return e.Key == key && !e.astray }); i >= 0 {
		b.revise(b.Entries[i])
		b.Entries = slices.Delete(b.Entries, i, i+1)
	}
}

// Prune removes the corrections that belong to other recordings or do not fit, and tells how many they were.
func (b *Book) Prune(fits func(Entry) bool) int {
	before := len(b.Entries)
	b.Entries = slices.DeleteFunc(b.Entries, func(e Entry) bool { return e.Action != Confirm && (e.astray || !fits(e)) })
	b.Revision++
	return before - len(b.Entries)
}

func (b *Book) revise(entry Entry) {
	if entry.Action != Confirm {
		b.Revision++
	}
}

// Verdicts lists the entries about this count's recordings, oldest first.
func (b *Book) Verdicts() []Entry {
	return slices.DeleteFunc(slices.Clone(b.Entries), func(e Entry) bool { return e.astray })
}

// Corrections lists what the counter is to apply.
func (b *Book) Corrections() (corrections []counter.Correction) {
	for _, entry := range b.Verdicts() {
		if entry.Action != Confirm {
			corrections = append(corrections, entry.Correction)
		}
	}
	return corrections
}

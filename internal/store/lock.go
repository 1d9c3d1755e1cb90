package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrBusy reports that another run holds a lock.
var ErrBusy = errors.New("another run of cacah is working here; wait for it to end, or choose another folder")

// LockFolder claims a folder, creating it if need be. The claim ends with unlock or with the process.
func LockFolder(folder string) (unlock func(), err error) { return lock(folder, ".lock") }

// Lock claims the file for writing, and clears away what a writer that was killed left half done.
func (f File) Lock() (unlock func(), err error) {
	folder, name := filepath.Split(string(f))
	if unlock, err = lock(folder, ".lock-"+name); err != nil {
		return nil, err
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if pending, _ := filepath.Match("."+name+"*", entry.Name()); pending {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
	return unlock, nil
}

func lock(folder, name string) (func(), error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, fmt.Errorf("%s: the folder cannot be made: %w", folder, err)
	}
	claim := flock.New(filepath.Join(folder, name), flock.SetPermissions(0o666))
	if free, err := claim.TryLock(); err != nil {
		return nil, fmt.Errorf("%s: cannot be written to: %w", folder, err)
	} else if !free {
		return nil, fmt.Errorf("%s: %w", folder, ErrBusy)
	}
	return func() { _ = claim.Unlock() }, nil
}

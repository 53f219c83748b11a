package store

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"forthbay/internal/atomicfile"
)

const (
	stateFile    = "state"
	previousFile = "state.previous"
	createdFile  = "created"
	logFile      = "console.log"
	snapshotDir  = "snapshots"
)

// A Folder holds one machine's files. Its writes must not overlap.
type Folder string

func (f Folder) path(name string) string { return filepath.Join(string(f), name) }

// Exists reports whether anything is stored.
func (f Folder) Exists() bool {
	entries, _ := os.ReadDir(string(f))
	return len(entries) > 0
}

func makeDir(dir string) error {
	switch err := os.Mkdir(dir, 0o700); {
	case errors.Is(err, fs.ErrExist):
		return nil
	case err != nil:
		return err
	}
	return atomicfile.SyncDir(filepath.Dir(dir))
}

// Save stores r as the newest generation, and keeps the one before.
func (f Folder) Save(r *Record) error {
	if err := makeDir(string(f)); err != nil {
		return err
	}
	return atomicfile.Rotate(f.path(stateFile), f.path(previousFile), Encode(r))
}

// Load passes generations to use, newest first, until it takes one. A file
// that is damaged, or that use refuses with [ErrDamaged], is set aside and
// passed to report. If nothing is stored, Load does nothing.
func (f Folder) Load(use func(*Record) error, report func(movedTo string, why error)) error {
	for _, path := range f.generations() {
		record, err := readRecord(path)
		if err == nil {
			err = use(record)
		}
		switch {
		case err == nil:
			return nil
		case errors.Is(err, ErrDamaged):
			movedTo, moveErr := setAside(path)
			if moveErr != nil {
				return moveErr
			}
			report(movedTo, err)
		case !errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

func (f Folder) generations() []string { return []string{f.path(stateFile), f.path(previousFile)} }

// storedType returns the type in the newest generation that is whole, or "".
func (f Folder) storedType() string {
	for _, path := range f.generations() {
		if record, err := readRecord(path); err == nil {
			return record.Type
		}
	}
	return ""
}

func readRecord(path string) (*Record, error) {
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Decode(file, math.MaxInt)
}

func setAside(path string) (string, error) {
	for n := 1; ; n++ {
		aside := fmt.Sprintf("%s.damaged-%d", path, n)
		if _, err := os.Lstat(aside); err != nil {
			return aside, os.Rename(path, aside)
		}
	}
}

// MarkCreated records that the machine exists without being configured. The
// mark is apart from the state so that it outlives damage to that.
func (f Folder) MarkCreated(machineType string) error {
	if err := makeDir(string(f)); err != nil {
		return err
	}
	return atomicfile.Write(f.path(createdFile), []byte(machineType+"\n"))
}

// Remove deletes the machine, in one step as far as a crash can tell.
func (f Folder) Remove() error {
	parent := filepath.Dir(string(f))
	doomed := filepath.Join(parent, ".deleted")
	if err := os.RemoveAll(doomed); err != nil {
		return err
	}
	if err := os.Rename(string(f), doomed); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.Join(atomicfile.SyncDir(parent), os.RemoveAll(doomed))
}

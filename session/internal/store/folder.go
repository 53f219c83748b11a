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
	journalFile = "journal"
	tailFile    = "tail"           // the newest entries, on their way into the journal
	stateFile   = "state"          // the cover; in format 1, the machine
	spareFile   = "state.previous" // a whole record, for when the journal is lost
	createdFile = "created"
	rescuedFile = "rescued.txt"
	logFile     = "console.log"
	snapshotDir = "snapshots" // only in format 1
)

// A Folder holds one machine's files. Its writes to one file must not overlap.
type Folder struct {
	dir   string
	store *Store
}

func (f Folder) path(name string) string { return filepath.Join(f.dir, name) }

// Exists reports whether anything is stored.
func (f Folder) Exists() bool {
	entries, _ := os.ReadDir(f.dir)
	return len(entries) > 0
}

// SaveSpare stores a copy of the machine apart from its journal.
func (f Folder) SaveSpare(r *Record) error { return f.replace(spareFile, Encode(r)) }

// LoadSpare returns that copy, or nil if there is none.
func (f Folder) LoadSpare(report Reporter) (*Record, error) { return f.loadWhole(spareFile, report) }

// SaveRescued keeps typed text that a replay could not use.
func (f Folder) SaveRescued(text []byte) error {
	old, _ := f.LoadRescued()
	const maxKept = 1 << 20
	return f.replace(rescuedFile, append(old[max(0, len(old)-maxKept):], text...))
}

// LoadRescued returns the text that has been rescued, oldest first.
func (f Folder) LoadRescued() ([]byte, error) { return os.ReadFile(f.path(rescuedFile)) }

func (f Folder) replace(name string, data []byte) error {
	if err := f.make(); err != nil {
		return err
	}
	return f.write(func() error { return atomicfile.Write(f.path(name), data) })
}

// A Reporter is told of each damaged file, and where that is now kept.
type Reporter func(keptAs string, why error)

// loadWhole returns nil for a file that is missing, or damaged and now set aside.
func (f Folder) loadWhole(name string, report Reporter) (*Record, error) {
	record, err := readRecord(f.path(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case errors.Is(err, ErrDamaged):
		return nil, f.setAside(name, name, err, report)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return record, nil
}

// setAside renames a damaged file to one whose name starts with base.
func (f Folder) setAside(name, base string, why error, report Reporter) error {
	aside, _ := f.asideName(base)
	err := f.write(func() error { return os.Rename(f.path(name), aside) })
	if err == nil {
		report(aside, why)
	}
	return err
}

// SetOldAside is for a state of format 1 that is whole, yet of no use.
func (f Folder) SetOldAside(why error, report Reporter) error {
	return f.setAside(stateFile, stateFile, why, report)
}

// asideName returns the next path for a damaged file, and the last one used, if any.
func (f Folder) asideName(name string) (next, latest string) {
	for n := 1; ; n++ {
		next = f.path(fmt.Sprintf("%s.damaged-%d", name, n))
		if _, err := os.Lstat(next); err != nil {
			return next, latest
		}
		latest = next
	}
}

// storedType returns the type in the first file that is whole, or "".
func (f Folder) storedType() string {
	for _, name := range []string{stateFile, spareFile} {
		if record, err := readRecord(f.path(name)); err == nil {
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

// MarkCreated records that the machine exists without being configured. The
// mark is apart from the state so that it outlives damage to that.
func (f Folder) MarkCreated(machineType string) error {
	return f.replace(createdFile, []byte(machineType+"\n"))
}

// Remove deletes the machine, in one step as far as a crash can tell.
func (f Folder) Remove() error {
	parent := filepath.Dir(f.dir)
	doomed := filepath.Join(parent, ".deleted")
	if err := os.RemoveAll(doomed); err != nil {
		return err
	}
	if err := os.Rename(f.dir, doomed); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.Join(atomicfile.SyncDir(parent), os.RemoveAll(doomed))
}

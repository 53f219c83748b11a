// Package store keeps machines on disk. docs/persistence.md describes the files.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
)

// A Store is a state folder that this process has to itself.
type Store struct {
	// Fault, unless it is nil, is asked before each write to a machine's folder.
	// Tests make it return an error, which the write then fails with.
	Fault func() error

	machines  string
	lock      *flock.Flock
	templates sync.Map // for each templateID, the Folder that last got it
}

// Open makes the folder if need be, and locks it.
func Open(dir string) (*Store, error) {
	s := &Store{machines: filepath.Join(dir, "machines"), lock: flock.New(filepath.Join(dir, "lock"))}
	if err := os.MkdirAll(s.machines, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the state folder: %w", err)
	}
	switch locked, err := s.lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("cannot lock the state folder: %w", err)
	case !locked:
		return nil, fmt.Errorf("another forthbay is already using the state folder %s; stop it, or choose another with --state", dir)
	}
	return s, nil
}

// Close unlocks the folder.
func (s *Store) Close() error { return s.lock.Unlock() }

// Folder returns the place of the named machine, which need not exist yet.
func (s *Store) Folder(name string) Folder { return Folder{filepath.Join(s.machines, name), s} }

// Created returns the type of each machine that [Folder.MarkCreated] marked.
// Where a mark is unreadable or names no known type, the machine's state is asked instead.
func (s *Store) Created(known func(machineType string) bool) (map[string]string, error) {
	entries, err := os.ReadDir(s.machines)
	if err != nil {
		return nil, err
	}
	types := map[string]string{}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || entry.Type().IsRegular() {
			continue
		}
		folder := s.Folder(entry.Name())
		mark, err := os.ReadFile(folder.path(createdFile))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		machineType := strings.TrimSpace(string(mark))
		if !known(machineType) {
			machineType = cmp.Or(folder.storedType(), "unknown")
		}
		types[entry.Name()] = machineType
	}
	return types, nil
}

// Room returns how much can be written before the disk is down to its reserve,
// which is a tenth of it at most. It is negative once the reserve is in use.
func (s *Store) Room(reserve int64) int64 {
	free, total, known := diskSpace(s.machines)
	if !known {
		return math.MaxInt64
	}
	return free - min(reserve, total/10)
}

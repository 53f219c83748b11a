// Package store keeps machines on disk. docs/persistence.md describes the files.
package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// A Store is a state folder that this process has to itself.
type Store struct {
	machines string
	lock     *flock.Flock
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
func (s *Store) Folder(name string) Folder { return Folder(filepath.Join(s.machines, name)) }

// Created returns the type of each machine that [Folder.MarkCreated] marked.
// Where a mark names no known type, the machine's state is asked instead.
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
		} else if err != nil {
			return nil, err
		}
		machineType := strings.TrimSpace(string(mark))
		if !known(machineType) {
			machineType = cmp.Or(folder.storedType(), machineType)
		}
		types[entry.Name()] = machineType
	}
	return types, nil
}

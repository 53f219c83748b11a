package store

import "path/filepath"

// Inspect returns a store that may only be read, and is not to be closed. It
// takes no lock.
func Inspect(dir string) *Store { return &Store{machines: filepath.Join(dir, "machines")} }

// Type returns the type of the stored machine, or "" if none can be read.
func (f Folder) Type() string { return f.storedType() }

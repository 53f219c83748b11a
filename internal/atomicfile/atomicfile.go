// Package atomicfile replaces files so that a crash leaves the old or the new.
package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces the file at path. Only its owner may read it. Calls for one
// path must not overlap.
func Write(path string, data []byte) error { return Rotate(path, "", data) }

// Rotate is Write that keeps the old file as previous. A crash may leave only
// that one.
func Rotate(path, previous string, data []byte) error {
	dir := filepath.Dir(path)
	// A fixed name, so that crashes do not pile up leftovers.
	draft := filepath.Join(dir, "."+filepath.Base(path)+".new")
	if err := writeSynced(draft, data); err != nil {
		os.Remove(draft)
		return err
	}
	if previous != "" {
		if err := os.Rename(path, previous); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := os.Rename(draft, path); err != nil {
		return err
	}
	return SyncDir(dir)
}

func writeSynced(path string, data []byte) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	defer f.Close()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Sync()
}

// SyncDir makes the names in a folder last.
func SyncDir(dir string) error {
	f, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer f.Close()
	return f.Sync()
}

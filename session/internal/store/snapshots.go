package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forthbay/internal/atomicfile"
)

func (f Folder) snapshotPath(tag string) string { return filepath.Join(f.path(snapshotDir), tag) }

// SaveSnapshot stores r under tag, which must be a plain file name.
func (f Folder) SaveSnapshot(tag string, r *Record) error {
	if err := errors.Join(makeDir(string(f)), makeDir(f.path(snapshotDir))); err != nil {
		return err
	}
	return atomicfile.Write(f.snapshotPath(tag), Encode(r))
}

// LoadSnapshot reads what SaveSnapshot stored.
func (f Folder) LoadSnapshot(tag string) (*Record, error) { return readRecord(f.snapshotPath(tag)) }

// RemoveSnapshot deletes what SaveSnapshot stored.
func (f Folder) RemoveSnapshot(tag string) error {
	if err := os.Remove(f.snapshotPath(tag)); err != nil {
		return err
	}
	return atomicfile.SyncDir(f.path(snapshotDir))
}

// Snapshots lists the snapshots' files, oldest first. Their names are the tags.
func (f Folder) Snapshots() ([]fs.FileInfo, error) {
	entries, err := os.ReadDir(f.path(snapshotDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && !strings.HasPrefix(info.Name(), ".") {
			files = append(files, info)
		}
	}
	slices.SortStableFunc(files, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
	return files, nil
}

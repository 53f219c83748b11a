package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"forthbay/internal/atomicfile"
)

// Opened is what [Folder.Open] found.
type Opened struct {
	Journal *Journal
	// Damaged says that the journal may lack what it once held.
	Damaged bool
	// Old is the machine in format 1, if it has yet to be migrated. It is newer
	// than anything in the journal.
	Old *Record
	// Covered says that the folder has a cover, even if that is out of date.
	Covered bool
}

// Open reads the machine's journal, or starts one in memory. It keeps each
// damaged file under another name, and writes nothing else.
func (f Folder) Open(limits Limits, report Reporter) (o Opened, err error) {
	state, err := f.loadWhole(stateFile, report)
	if err != nil {
		return o, err
	}
	o.Journal = newJournal(f, limits)
	if err := f.loadBase(o.Journal); err != nil {
		return o, fmt.Errorf("%s: %w", baseFile, err)
	}
	damage, err := f.loadJournal(journalFile, o.Journal)
	if err != nil {
		o.Journal.Close()
		return o, fmt.Errorf("%s: %w", journalFile, err)
	}
	if err := f.loadTail(o.Journal); err != nil {
		o.Journal.Close()
		return o, fmt.Errorf("%s: %w", tailFile, err)
	}
	if o.Covered = state != nil && state.Cover != nil; !o.Covered {
		o.Old = state
	} else if was, is := state.Cover.Journal, o.Journal.Mark(); damage == nil && was.Generation >= is.Generation && was.Size > is.Size {
		damage = fmt.Errorf("%w: it had %d bytes, and has %d", ErrDamaged, was.Size, o.Journal.written)
	}
	if o.Damaged = damage != nil; o.Damaged {
		report(f.KeepDamaged(o.Journal), damage)
	}
	if o.Journal.end() == 0 {
		o.Journal.begin()
	}
	return o, nil
}

func (f Folder) loadJournal(name string, j *Journal) (damage, err error) {
	info, err := os.Stat(f.path(name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if j.file, err = f.open(name, 0); err != nil {
		return nil, err
	}
	return j.load(info.Size())
}

// KeepDamaged copies a journal as it is, and returns the copy's path, or why
// there is none. The next [Journal.Tidy] leaves the damage out.
func (f Folder) KeepDamaged(j *Journal) string {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.due = dueForRepair
	aside, latest := f.asideName(journalFile)
	data, err := os.ReadFile(f.path(journalFile))
	// A machine that stays unreadable meets the same damage at each try.
	if kept, missing := os.ReadFile(latest); err == nil && missing == nil && bytes.Equal(kept, data) {
		return latest
	}
	if err == nil {
		err = f.replace(filepath.Base(aside), data)
	}
	if err != nil {
		return fmt.Sprintf("nothing (%v)", err)
	}
	return aside
}

// AdoptOldSnapshots adds the snapshot files of format 1 to the journal, whatever
// the quota, and reports whether there is any such folder.
func (f Folder) AdoptOldSnapshots(j *Journal, report Reporter) (found bool, err error) {
	entries, err := os.ReadDir(f.path(snapshotDir))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			if err := f.adoptSnapshot(j, entry, report); err != nil {
				return true, fmt.Errorf("snapshot %s: %w", entry.Name(), err)
			}
		}
	}
	return true, nil
}

func (f Folder) adoptSnapshot(j *Journal, entry fs.DirEntry, report Reporter) error {
	name := filepath.Join(snapshotDir, entry.Name())
	record, damage := readRecord(f.path(name))
	if errors.Is(damage, ErrDamaged) {
		return f.setAside(name, "snapshot-"+entry.Name(), damage, report)
	}
	info, err := entry.Info()
	if err := errors.Join(damage, err); err != nil {
		return err
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	s, _, err := j.putSnapshot(Snapshot{Tag: entry.Name(), Taken: info.ModTime()}, record)
	if err != nil {
		return err
	}
	j.snapshots[s.Tag] = s
	return nil
}

// RemoveOldSnapshots ends a migration. The journal must have been synced, and
// the cover saved, which keeps the first release away.
func (f Folder) RemoveOldSnapshots() error {
	return f.write(func() error { return errors.Join(os.RemoveAll(f.path(snapshotDir)), atomicfile.SyncDir(f.dir)) })
}

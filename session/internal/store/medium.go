package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"forthbay/internal/atomicfile"
)

// A file is what a journal needs of one.
type file interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
	Truncate(size int64) error
	Sync() error
}

// A medium is where a journal lies: in a machine's folder, or in memory.
type medium interface {
	// draft returns an empty file, which adopt then makes the journal.
	draft() (file, error)
	adopt() error
	discardDraft()
	// syncName makes the journal's name last.
	syncName() error
	// newTail returns an empty tail file, mapped into memory.
	newTail() ([]byte, error)
	removeTail()
}

const draftFile = "." + journalFile + ".new"

func (f Folder) draft() (file, error) {
	if err := f.make(); err != nil {
		return nil, err
	}
	return f.open(draftFile, os.O_CREATE|os.O_TRUNC)
}

func (f Folder) open(name string, flags int) (file, error) {
	opened, err := os.OpenFile(f.path(name), os.O_RDWR|flags, 0o600)
	if err != nil {
		return nil, err
	}
	return diskFile{opened, f}, nil
}

func (f Folder) adopt() error {
	return f.write(func() error { return os.Rename(f.path(draftFile), f.path(journalFile)) })
}

func (f Folder) discardDraft() { os.Remove(f.path(draftFile)) }

func (f Folder) syncName() error { return f.write(func() error { return atomicfile.SyncDir(f.dir) }) }

// write does something that a test may want to fail.
func (f Folder) write(do func() error) error {
	if f.store != nil && f.store.Fault != nil {
		if err := f.store.Fault(); err != nil {
			return err
		}
	}
	return do()
}

func (f Folder) make() error {
	return f.write(func() error { return makeDir(f.dir) })
}

func makeDir(dir string) error {
	switch err := os.Mkdir(dir, 0o700); {
	case errors.Is(err, os.ErrExist):
		return nil
	case err != nil:
		return err
	}
	return atomicfile.SyncDir(filepath.Dir(dir))
}

type diskFile struct {
	*os.File
	folder Folder
}

// WriteAt writes half of p when a test makes it fail, as a full disk might.
func (d diskFile) WriteAt(p []byte, at int64) (int, error) {
	if err := d.folder.write(func() error { return nil }); err != nil {
		n, _ := d.File.WriteAt(p[:len(p)/2], at)
		return n, err
	}
	n, err := d.File.WriteAt(p, at)
	return n, d.named(err)
}

// named makes an error speak of the journal, though that was opened as a draft.
func (d diskFile) named(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		failure.Path = d.folder.path(journalFile)
	}
	return err
}

func (d diskFile) Sync() error { return d.named(d.folder.write(d.File.Sync)) }

func (d diskFile) Truncate(size int64) error {
	return d.folder.write(func() error { return d.File.Truncate(size) })
}

// memory is the medium of a machine that is never stored.
type memory struct{}

func (memory) draft() (file, error)     { return &memoryFile{}, nil }
func (memory) adopt() error             { return nil }
func (memory) newTail() ([]byte, error) { return nil, errors.ErrUnsupported }
func (memory) removeTail()              {}
func (memory) discardDraft()            {}
func (memory) syncName() error          { return nil }

type memoryFile struct{ data []byte }

func (m *memoryFile) ReadAt(p []byte, at int64) (int, error) {
	return copy(p, m.data[at:]), nil
}

func (m *memoryFile) WriteAt(p []byte, at int64) (int, error) {
	m.data = append(m.data[:at], p...)
	return len(p), nil
}

func (m *memoryFile) Truncate(size int64) error {
	m.data = m.data[:size]
	return nil
}

func (*memoryFile) Sync() error  { return nil }
func (*memoryFile) Close() error { return nil }

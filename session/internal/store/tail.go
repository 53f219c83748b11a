package store

import (
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"runtime/debug"
)

// A tail file starts with the [Mark] of the journal's file, and goes on with the
// entries that follow it there. Whatever lies behind those fails its checksum.
const (
	tailHeader = 8 + 8
	tailSize   = 4096
)

// A tail is a small file, mapped into memory, for entries that the journal's file
// has yet to get. They outlive the process there, and cost no system call.
type tail struct {
	page    []byte // nil until a key needs it
	refused bool   // the system cannot map it
	follows Mark
	held    int // bytes of entries
}

// Keep is [Journal.Flush] for a key, whose echo should not wait for a write.
func (j *Journal) Keep() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	t := &j.tail
	if t.hold(Mark{j.generation, j.written}, j.pending) {
		return nil
	}
	err := j.flushNamed()
	// Only now has the journal all that the tail of an earlier process may hold.
	if err == nil && t.page == nil && !t.refused {
		page, refusal := j.medium.newTail()
		*t = tail{page: page, refused: refusal != nil}
	}
	return err
}

// hold reports whether the tail has the entries. Those that follow one mark only grow.
func (t *tail) hold(follows Mark, entries []byte) (ok bool) {
	if t.page == nil || len(entries) > tailSize-tailHeader {
		return false
	}
	// A full disk, or a file that someone has cut short, shows as a fault.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			t.unmap()
		}
	}()
	if t.follows != follows {
		t.follows, t.held = follows, 0
		binary.BigEndian.PutUint64(t.page, uint64(follows.Generation))
		binary.BigEndian.PutUint64(t.page[8:], uint64(follows.Size))
	}
	t.held += copy(t.page[tailHeader+t.held:], entries[t.held:])
	return true
}

func (t *tail) unmap() {
	if t.page != nil {
		unmapFile(t.page)
	}
	*t = tail{}
}

// DropTail removes the tail, if the journal's file has everything. That file then
// grows with the next key, which is how a [Cover] is known to be out of date.
func (j *Journal) DropTail() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if len(j.pending) == 0 {
		j.tail.unmap()
		j.medium.removeTail()
	}
}

func (f Folder) newTail() (page []byte, err error) {
	err = f.write(func() error {
		file, err := os.OpenFile(f.path(tailFile), os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o600)
		if err != nil {
			return err
		}
		defer file.Close()
		if _, err = file.Write(make([]byte, tailSize)); err == nil { // which claims the room
			page, err = mapFile(file, tailSize)
		}
		return err
	})
	return page, err
}

func (f Folder) removeTail() { os.Remove(f.path(tailFile)) }

// loadTail adds to a journal that has just been read what only the tail has.
func (f Folder) loadTail(j *Journal) error {
	page, err := os.ReadFile(f.path(tailFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil || len(page) < tailHeader {
		return err
	}
	generation, from, entries := binary.BigEndian.Uint64(page), binary.BigEndian.Uint64(page[8:]), page[tailHeader:]
	known := uint64(j.written) - from // a crash may have cut their write short
	if generation != uint64(j.generation) || known > uint64(len(entries)) {
		return nil
	}
	defer j.pruneSteps()
	for rest := entries[known:]; len(rest) >= entryHeader; {
		e, ok := parseHeader(rest, j.end())
		if !ok || e.total() > int64(len(rest)) || !bodyIsWhole(rest, rest[entryHeader:e.total()]) {
			break
		}
		if err := j.index(e, rest[entryHeader:e.total()]); err != nil {
			return ignoreDamage(err)
		}
		j.pending, rest = append(j.pending, rest[:e.total()]...), rest[e.total():]
	}
	return nil
}

package store

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
)

// A Journal is the one file that holds a machine: its checkpoints and the events
// since, its history and its snapshots. What is added stays in memory until
// Keep, Flush or Sync. Any goroutine may use it, but the calls of Sync, Tidy and Close
// must not overlap.
type Journal struct {
	medium medium

	mu sync.Mutex
	blobs
	tail   tail
	limits Limits
	// generation counts how often the file has been written anew.
	generation int64
	present    []extent // the last checkpoints, and what followed each
	steps      []stepPlace
	snapshots  map[string]snapshot

	tidied int64 // the size after the last Tidy
	due    due
	// unnamed says that the file is a draft, and nameUnsynced that its name is new.
	unnamed, nameUnsynced bool
}

// Limits bound what a journal keeps.
type Limits struct {
	Steps         int
	HistorySize   int64
	SnapshotsSize int64
	// Room returns how much the disk can spare, as [Store.Room] does.
	Room func() int64
}

// start is the first entry of a journal.
type start struct {
	Format     int   `json:"forthbay_journal"`
	Generation int64 `json:"generation"`
}

func newJournal(m medium, limits Limits) *Journal {
	return &Journal{medium: m, limits: limits, blobs: blobs{chunks: map[hash]extent{}}, snapshots: map[string]snapshot{}}
}

// NewMemoryJournal returns one for a machine that is never stored.
func NewMemoryJournal(limits Limits) *Journal {
	j := newJournal(memory{}, limits)
	j.begin()
	return j
}

func (j *Journal) begin() { j.append(kindStart, encode(start{version, j.generation})) }

func encode[T any](value T) []byte {
	body, _ := json.Marshal(value) // plain fields cannot fail
	return body
}

func decode[T any](body []byte) (value T, err error) {
	if json.Unmarshal(body, &value) != nil {
		err = errNonsense
	}
	return value, err
}

// load reads the file, and returns where it is first damaged, if anywhere.
func (j *Journal) load(size int64) (damage, err error) {
	damaged := func(e extent) {
		if damage == nil {
			damage = fmt.Errorf("%w: the entry at byte %d is not as it was written", ErrDamaged, e.at)
		}
		switch e.kind {
		case kindUnknown, kindCheckpoint, kindEvents:
			j.present = append(j.present, extent{kind: kindUnknown})
		}
	}
	err = j.scan(size, func(e extent, body []byte) error {
		err := j.index(e, body)
		if errors.Is(err, ErrDamaged) {
			damaged(e)
			return nil
		}
		return err
	}, damaged)
	j.pruneSteps()
	return damage, err
}

// index notes where an entry is.
func (j *Journal) index(e extent, body []byte) error {
	switch e.kind {
	case kindChunk:
		if len(body) < hashSize {
			return errNonsense
		}
		j.chunks[hash(body)] = e
	case kindCheckpoint, kindEvents, kindTypeAhead:
		j.addToPresent(e)
	case kindStep:
		return j.indexStep(e, body)
	case kindSnapshot:
		s, err := decode[snapshot](body)
		if err != nil {
			return err
		}
		j.snapshots[s.Tag] = s
	case kindForget:
		delete(j.snapshots, string(body))
	case kindTidied:
		j.tidied = e.at
	case kindStart:
		s, err := decode[start](body)
		if j.generation = s.Generation; s.Format > version {
			return fmt.Errorf("%w: it has format version %d, and this one reads up to %d", ErrNewer, s.Format, version)
		}
		return err
	default:
		return fmt.Errorf("%w: it has an entry of kind %q", ErrNewer, e.kind)
	}
	return nil
}

// SetLimits replaces the limits that the journal was opened with.
func (j *Journal) SetLimits(limits Limits) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.limits = limits
	j.pruneSteps()
}

// Flush writes what has been added, which then outlives the process.
func (j *Journal) Flush() error {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.flushNamed()
}

func (j *Journal) flushNamed() (err error) {
	if j.file == nil {
		if j.file, err = j.medium.draft(); err != nil {
			return err
		}
		j.unnamed = true
	}
	if err := j.flush(); err != nil || !j.unnamed {
		return err
	}
	if err := j.medium.adopt(); err != nil {
		return err
	}
	j.unnamed, j.nameUnsynced = false, true
	return nil
}

// Sync is Flush that also outlives a power cut. Others may add meanwhile.
func (j *Journal) Sync() error {
	j.mu.Lock()
	err := j.flushNamed()
	file, name, suspect := j.file, j.nameUnsynced, j.due == dueForSync
	j.mu.Unlock()
	switch {
	case err != nil:
		return err
	case suspect:
		return j.Tidy()
	}
	if err = file.Sync(); err == nil && name {
		err = j.medium.syncName()
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if err != nil {
		j.due = dueForSync
	} else if name {
		j.nameUnsynced = false
	}
	return err
}

// Close frees the file, and writes nothing.
func (j *Journal) Close() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.tail.unmap(); j.file != nil {
		j.file.Close()
	}
	if j.base != nil {
		j.base.file.Close()
	}
}

// A Mark names the end of a journal at some time.
type Mark struct {
	Generation int64 `json:"generation"`
	Size       int64 `json:"size"`
}

// Mark returns the present end.
func (j *Journal) Mark() Mark {
	j.mu.Lock()
	defer j.mu.Unlock()
	return Mark{j.generation, j.end()}
}

// number returns the varint at the start of a body, and the rest.
func number(body []byte) (value int64, rest []byte, err error) {
	value, n := binary.Varint(body)
	if n <= 0 {
		return 0, nil, errNonsense
	}
	return value, body[n:], nil
}

package store

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"time"
)

// A Snapshot describes a named state.
type Snapshot struct {
	Tag   string    `json:"tag"`
	Taken time.Time `json:"taken"`
	Size  int64     `json:"size"` // of its chunks, those that it shares included
	Kept  bool      `json:"kept,omitempty"`
}

type snapshot struct {
	Snapshot
	Machine saved `json:"machine"`
}

var (
	// ErrQuota means that a machine's snapshots would be larger than its limit.
	ErrQuota = errors.New("over the quota")
	// ErrReserve means that the disk has no room to spare.
	ErrReserve = errors.New("the disk is nearly full, and the rest is kept for saving machines (limits.reserve)")
)

// AddSnapshot stores r, in place of any snapshot with that tag, and flushes. On
// an error, nothing has changed.
func (j *Journal) AddSnapshot(about Snapshot, r *Record) (err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if err := j.flushNamed(); err != nil {
		return err
	}
	mark := j.end()
	defer func() {
		if err != nil {
			j.rollBack(mark)
		}
	}()
	s, c, err := j.putSnapshot(about, r)
	if err != nil {
		return err
	}
	for tag, other := range j.snapshots {
		if tag != s.Tag {
			_ = c.record(other.Machine) // what is damaged takes no room
		}
	}
	switch {
	case c.size > j.limits.SnapshotsSize:
		return ErrQuota
	case j.end()-mark > j.limits.Room(), c.size > j.share():
		return ErrReserve
	}
	if err := j.flush(); err != nil {
		return err
	}
	j.snapshots[s.Tag] = s
	return nil
}

func (j *Journal) putSnapshot(about Snapshot, r *Record) (snapshot, *census, error) {
	s, c := snapshot{about, j.putRecord(r)}, newCensus(&j.blobs)
	if err := c.record(s.Machine); err != nil {
		return s, nil, err
	}
	s.Size = c.size
	j.append(kindSnapshot, encode(s))
	return s, c, nil
}

// LoadSnapshot reads what [Journal.AddSnapshot] stored, or fails with [fs.ErrNotExist].
func (j *Journal) LoadSnapshot(tag string) (*Record, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	s, ok := j.snapshots[tag]
	if !ok {
		return nil, fs.ErrNotExist
	}
	return j.getRecord(s.Machine)
}

// RemoveSnapshot deletes one. The next [Journal.Tidy] frees its room.
func (j *Journal) RemoveSnapshot(tag string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.append(kindForget, []byte(tag))
	delete(j.snapshots, tag)
	j.due = max(j.due, dueForALook)
}

// Snapshots lists the snapshots, oldest first.
func (j *Journal) Snapshots() []Snapshot {
	j.mu.Lock()
	defer j.mu.Unlock()
	var list []Snapshot
	for s := range maps.Values(j.snapshots) {
		list = append(list, s.Snapshot)
	}
	slices.SortFunc(list, func(a, b Snapshot) int { return cmp.Or(a.Taken.Compare(b.Taken), cmp.Compare(a.Tag, b.Tag)) })
	return list
}

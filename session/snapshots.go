package session

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"forthbay/config"
	"forthbay/session/internal/store"
)

// A Snapshot describes a named state.
type Snapshot struct {
	Tag   string
	Taken time.Time
	Size  int64 // on disk, with all that it shares with other states
	// Kept says that only [Machine.KeepSnapshot] may replace it, and only
	// [Machine.RemoveKeptSnapshot] remove it.
	Kept bool
}

// Snapshots lists the machine's named states, oldest first.
func (m *Machine) Snapshots() (snapshots []Snapshot, err error) {
	err = m.try(func() error {
		for _, s := range m.journal.Snapshots() {
			snapshots = append(snapshots, Snapshot(s))
		}
		return nil
	})
	return snapshots, err
}

// TakeSnapshot stores the present state under tag. Only with replace may the
// tag be in use.
func (m *Machine) TakeSnapshot(tag string, replace bool) error {
	return m.addSnapshot(tag, replace, false)
}

// KeepSnapshot is TakeSnapshot for one that is marked as kept. Users cannot
// hinder it by taking as many snapshots as they may.
func (m *Machine) KeepSnapshot(tag string, replace bool) error {
	return m.addSnapshot(tag, replace, true)
}

func (m *Machine) addSnapshot(tag string, replace, keep bool) error {
	return m.changeSnapshot(tag, keep, func(exists bool) error {
		switch {
		case exists && !replace:
			return fmt.Errorf("%s already has a snapshot %s; --force replaces it", m.name, tag)
		case !exists && !keep && len(m.journal.Snapshots()) >= m.limits.Snapshots:
			return fmt.Errorf("%s has reached the limit of %d snapshots (limits.snapshots); `forget` removes one", m.name, m.limits.Snapshots)
		}
		switch err := m.journal.AddSnapshot(store.Snapshot{Tag: tag, Taken: time.Now(), Kept: keep}, m.record()); {
		case errors.Is(err, store.ErrQuota):
			return fmt.Errorf("the snapshots of %s would take more than %v (limits.snapshots_size); `forget` removes one", m.name, m.limits.SnapshotsSize)
		case err != nil:
			return fmt.Errorf("cannot store the snapshot %s: %w", tag, err)
		}
		return nil
	})
}

// RemoveSnapshot deletes a named state.
func (m *Machine) RemoveSnapshot(tag string) error { return m.removeSnapshot(tag, false) }

// RemoveKeptSnapshot is RemoveSnapshot that does not spare a kept one.
func (m *Machine) RemoveKeptSnapshot(tag string) error { return m.removeSnapshot(tag, true) }

func (m *Machine) removeSnapshot(tag string, evenKept bool) error {
	return m.changeSnapshot(tag, evenKept, func(exists bool) error {
		if !exists {
			return m.snapshotError(tag, fs.ErrNotExist)
		}
		m.journal.RemoveSnapshot(tag)
		return nil
	})
}

func (m *Machine) changeSnapshot(tag string, evenKept bool, f func(exists bool) error) error {
	if err := config.CheckName(tag); err != nil {
		return err
	}
	return m.change(func() error {
		all := m.journal.Snapshots()
		at := slices.IndexFunc(all, func(s store.Snapshot) bool { return s.Tag == tag })
		if at >= 0 && all[at].Kept && !evenKept {
			return fmt.Errorf("the snapshot %s of %s is kept, so only an admin can replace or remove it", tag, m.name)
		}
		return f(at >= 0)
	})
}

// RestoreSnapshot returns the machine to a named state. That can be undone.
func (m *Machine) RestoreSnapshot(tag string, by *Client) error {
	if err := config.CheckName(tag); err != nil {
		return err
	}
	return m.change(func() error {
		record, err := m.journal.LoadSnapshot(tag)
		if err != nil {
			return m.snapshotError(tag, err)
		}
		return m.replace(record, "restore of "+tag, by)
	})
}

func (m *Machine) snapshotError(tag string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no snapshot %s", m.name, tag)
	}
	return fmt.Errorf("snapshot %s: %w", tag, err)
}

// replace is jump for a state that may be of another type.
func (m *Machine) replace(r *store.Record, what string, by *Client) error {
	if r.Type != m.typ.Name {
		return fmt.Errorf("that is a machine of type %s, and %s is of type %s", r.Type, m.name, m.typ.Name)
	}
	return m.jump(r, what, by)
}

// capture returns the machine's present state.
func (m *Machine) capture() (record *store.Record, err error) {
	err = m.try(func() error {
		record = m.record()
		return nil
	})
	return record, err
}

// Export returns the machine as a file for [Host.Import].
func (m *Machine) Export() ([]byte, error) {
	record, err := m.capture()
	if err != nil {
		return nil, err
	}
	return store.Encode(record), nil
}

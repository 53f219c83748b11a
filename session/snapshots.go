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
	Size  int64 // on disk
}

// Snapshots lists the machine's named states, oldest first.
func (m *Machine) Snapshots() ([]Snapshot, error) {
	files, err := m.folder.Snapshots()
	snapshots := make([]Snapshot, len(files))
	for i, file := range files {
		snapshots[i] = Snapshot{file.Name(), file.ModTime(), file.Size()}
	}
	return snapshots, err
}

// capture returns the machine's present state.
func (m *Machine) capture() (record *store.Record, err error) {
	err = m.try(func() error {
		record = m.record()
		return nil
	})
	return record, err
}

// TakeSnapshot stores the present state under tag. Only with replace may the
// tag be in use.
func (m *Machine) TakeSnapshot(tag string, replace bool) error {
	if err := config.CheckName(tag); err != nil {
		return err
	}
	m.disk.Lock()
	defer m.disk.Unlock()
	snapshots, err := m.Snapshots()
	if err != nil {
		return err
	}
	limit := m.host.config.Load().Limits.Snapshots
	switch exists := slices.ContainsFunc(snapshots, func(s Snapshot) bool { return s.Tag == tag }); {
	case exists && !replace:
		return fmt.Errorf("%s already has a snapshot %s; --force replaces it", m.name, tag)
	case !exists && len(snapshots) >= limit:
		return fmt.Errorf("%s has reached the limit of %d snapshots (limits.snapshots); `forget` removes one", m.name, limit)
	}
	record, err := m.capture()
	if err != nil {
		return err
	}
	if err := m.folder.SaveSnapshot(tag, record); err != nil {
		return fmt.Errorf("cannot store the snapshot %s: %w", tag, err)
	}
	return nil
}

// RestoreSnapshot returns the machine to a named state. That can be undone.
func (m *Machine) RestoreSnapshot(tag string, by *Client) error {
	if err := config.CheckName(tag); err != nil {
		return err
	}
	record, err := m.folder.LoadSnapshot(tag)
	if err != nil {
		return m.snapshotError(tag, err)
	}
	return m.replace(record, "restore of "+tag, by)
}

// RemoveSnapshot deletes a named state.
func (m *Machine) RemoveSnapshot(tag string) error {
	if err := config.CheckName(tag); err != nil {
		return err
	}
	m.disk.Lock()
	defer m.disk.Unlock()
	if err := m.folder.RemoveSnapshot(tag); err != nil {
		return m.snapshotError(tag, err)
	}
	return nil
}

func (m *Machine) snapshotError(tag string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s has no snapshot %s", m.name, tag)
	}
	return fmt.Errorf("snapshot %s: %w", tag, err)
}

// replace gives the running machine a stored state.
func (m *Machine) replace(r *store.Record, what string, by *Client) error {
	if r.Type != m.typ.Name {
		return fmt.Errorf("that is a machine of type %s, and %s is of type %s", r.Type, m.name, m.typ.Name)
	}
	return m.change(func() error {
		guest, err := m.newGuest(r.State)
		if err != nil {
			return fmt.Errorf("the stored machine is %w", err)
		}
		m.remember("the " + what)
		m.upheave(what + " by " + by.User)
		m.install(guest, r.Age)
		return nil
	})
}

// Export returns the machine as a file for [Host.Import].
func (m *Machine) Export() ([]byte, error) {
	record, err := m.capture()
	if err != nil {
		return nil, err
	}
	return store.Encode(record), nil
}

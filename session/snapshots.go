package session

import (
	"time"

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
func (m *Machine) Snapshots() ([]Snapshot, error) {
	return ask(m, func() (snapshots []Snapshot, _ error) {
		for _, s := range m.ledger.Journal().Snapshots() {
			snapshots = append(snapshots, Snapshot(s))
		}
		return snapshots, nil
	})
}

// TakeSnapshot stores the present state under tag. Only with replace may the
// tag be in use.
func (m *Machine) TakeSnapshot(tag string, replace bool) error {
	return m.change(func() error { return m.ledger.Snapshots(false).Add(tag, replace) })
}

// KeepSnapshot is TakeSnapshot for one that is marked as kept. Users cannot
// hinder it by taking as many snapshots as they may.
func (m *Machine) KeepSnapshot(tag string, replace bool) error {
	return m.change(func() error { return m.ledger.Snapshots(true).Add(tag, replace) })
}

// RemoveSnapshot deletes a named state.
func (m *Machine) RemoveSnapshot(tag string) error {
	return m.change(func() error { return m.ledger.Snapshots(false).Remove(tag) })
}

// RemoveKeptSnapshot is RemoveSnapshot that does not spare a kept one.
func (m *Machine) RemoveKeptSnapshot(tag string) error {
	return m.change(func() error { return m.ledger.Snapshots(true).Remove(tag) })
}

// RestoreSnapshot returns the machine to a named state. That can be undone.
func (m *Machine) RestoreSnapshot(tag string, by *Client) error {
	return m.change(func() error {
		record, err := m.ledger.Snapshots(false).Load(tag)
		if err != nil {
			return err
		}
		return m.audience.Jump(record, "restore of "+tag, by)
	})
}

// capture returns the machine's present state.
func (m *Machine) capture() (*store.Record, error) {
	return ask(m, func() (*store.Record, error) { return m.ledger.Record(), nil })
}

// Export returns the machine as a file for [Host.Import].
func (m *Machine) Export() ([]byte, error) {
	record, err := m.capture()
	if err != nil {
		return nil, err
	}
	return store.Encode(record), nil
}

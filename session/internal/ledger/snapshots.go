package ledger

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"forthbay/config"
	"forthbay/session/internal/store"
)

// Snapshots are a machine's named states.
type Snapshots struct {
	ledger *Ledger
	// Kept marks the snapshots that are added, and lets marked ones be replaced and removed.
	Kept bool
}

// Snapshots returns them as one who may or may not touch kept ones sees them.
func (l *Ledger) Snapshots(kept bool) Snapshots { return Snapshots{l, kept} }

// mayChange reports whether there is such a snapshot, or why it must stay as it is.
func (s Snapshots) mayChange(tag string) (exists bool, err error) {
	all := s.ledger.journal.Snapshots()
	at := slices.IndexFunc(all, func(s store.Snapshot) bool { return s.Tag == tag })
	if at >= 0 && all[at].Kept && !s.Kept {
		return true, fmt.Errorf("the snapshot %s of %s is kept, so only an admin can replace or remove it", tag, s.ledger.profile.Name)
	}
	return at >= 0, config.CheckName(tag)
}

// Add stores the present state under tag. Only with replace may that be in use.
func (s Snapshots) Add(tag string, replace bool) error {
	l, p := s.ledger, s.ledger.profile
	switch exists, err := s.mayChange(tag); {
	case err != nil:
		return err
	case exists && !replace:
		return fmt.Errorf("%s already has a snapshot %s; --force replaces it", p.Name, tag)
	case !exists && !s.Kept && len(l.journal.Snapshots()) >= p.Limits.Snapshots:
		return fmt.Errorf("%s has reached the limit of %d snapshots (limits.snapshots); `forget` removes one", p.Name, p.Limits.Snapshots)
	}
	switch err := l.journal.AddSnapshot(store.Snapshot{Tag: tag, Taken: time.Now(), Kept: s.Kept}, l.Record()); {
	case errors.Is(err, store.ErrQuota):
		return fmt.Errorf("the snapshots of %s would take more than %v (limits.snapshots_size); `forget` removes one", p.Name, p.Limits.SnapshotsSize)
	case err != nil:
		return fmt.Errorf("cannot store the snapshot %s: %w", tag, err)
	}
	return nil
}

// Remove deletes one.
func (s Snapshots) Remove(tag string) error {
	switch exists, err := s.mayChange(tag); {
	case err != nil:
		return err
	case !exists:
		return s.missing(tag)
	}
	s.ledger.journal.RemoveSnapshot(tag)
	return nil
}

// Load returns the state of one.
func (s Snapshots) Load(tag string) (*store.Record, error) {
	if err := config.CheckName(tag); err != nil {
		return nil, err
	}
	record, err := s.ledger.journal.LoadSnapshot(tag)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, s.missing(tag)
	} else if err != nil {
		return nil, fmt.Errorf("snapshot %s: %w", tag, err)
	}
	return record, nil
}

func (s Snapshots) missing(tag string) error {
	return fmt.Errorf("%s has no snapshot %s", s.ledger.profile.Name, tag)
}

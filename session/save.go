package session

import (
	"sync/atomic"
	"time"

	"forthbay/internal/panics"
	"forthbay/session/internal/store"
)

// saveDelay leaves the other half of the promised second for the write.
const saveDelay = 500 * time.Millisecond

// A lock is a mutex whose holder may wait for the loop. Unlike one of package
// sync, waiting for it lets the clock of a test go on.
type lock chan struct{}

func (l lock) Lock()   { l <- struct{}{} }
func (l lock) Unlock() { <-l }

// A saver tracks whether the disk is behind the machine.
type saver struct {
	dirtySince time.Time // zero if a save that is under way or over has every change
	timer      *time.Timer
	failure    error // of the last save
	layout     layout
	// unsavedSince is the time of the oldest change that is not on disk, or nil.
	// Any goroutine may read it.
	unsavedSince atomic.Pointer[time.Time]
}

// A layout says what a machine's folder needs beside its journal.
type layout uint8

const (
	covered    layout = iota // nothing
	staleCover               // a new cover, when the machine is put away
	noCover                  // a spare and a cover, at the next save
	formatOne                // those, and then the old snapshots removed
)

func (s *saver) dirty() bool { return !s.dirtySince.IsZero() }

func (s *saver) cancel() {
	if s.timer != nil {
		s.timer.Stop()
	}
}

// touch notes a change, and sees to it that a save follows.
func (m *Machine) touch() {
	s := &m.saver
	m.backlog.changed, s.layout = true, max(s.layout, staleCover)
	if !s.dirty() && m.stored() {
		s.dirtySince = time.Now()
		s.unsavedSince.CompareAndSwap(nil, new(s.dirtySince))
		m.planSave()
	}
}

func (m *Machine) planSave() {
	if m.started {
		m.saver.timer = time.AfterFunc(saveDelay, func() { _ = m.save() }) // save reports its own failure
	}
}

// save returns once every change so far is on disk. The guest runs meanwhile.
func (m *Machine) save() error {
	m.disk.Lock()
	defer m.disk.Unlock()
	return m.saveLocked(false)
}

// saveLocked is save for the holder of the disk lock. With final, a restart will need no replay.
func (m *Machine) saveLocked(final bool) (err error) {
	var journal *store.Journal
	var needs layout
	if gone := m.peek(func() {
		if !m.stored() || !m.saver.dirty() && (!final || !m.backlog.changed) {
			return
		}
		journal, needs = m.journal, m.saver.layout
		// What a full disk has refused must go first, or each try would add to it.
		if m.saver.failure != nil {
			err = journal.Flush()
		}
		if err == nil {
			m.writeDown(final)
		}
		m.saver.cancel()
		m.saver.dirtySince = time.Time{}
	}); gone != nil || journal == nil {
		return gone
	}
	if err == nil {
		err = m.host.write(func() error { return m.writeOut(journal, needs) })
	}
	if err != nil {
		err = m.saveError(err)
	}
	_ = m.peek(func() { m.noteSave(err) }) // the loop outlives the disk lock
	return err
}

// writeOut does a save's slow part, outside the loop.
func (m *Machine) writeOut(journal *store.Journal, needs layout) error {
	mark := journal.Mark()
	if err := journal.Sync(); err != nil {
		return err
	}
	if needs >= noCover {
		var r *store.Record
		if err := m.peek(func() { r = m.lastingRecord() }); err != nil {
			return err
		}
		if err := m.completeFolder(r, mark, needs); err != nil {
			return err
		}
		_ = m.peek(func() { m.saver.layout = staleCover })
	}
	if journal.Untidy() {
		// The machine is saved whether or not these succeed.
		if err := journal.Tidy(); err != nil {
			m.log.Warn("cannot shrink the journal", "error", err)
		} else if needs < noCover {
			m.renewSpare(func(*store.Record) bool { return true })
		}
	}
	return nil
}

// completeFolder writes the files that go with a journal that is synced up to mark.
func (m *Machine) completeFolder(r *store.Record, mark store.Mark, needs layout) error {
	// A new copy has its template to fall back on.
	if needs == formatOne || !m.folder.HasBase() {
		if err := m.folder.SaveSpare(r); err != nil {
			return err
		}
	}
	cover := &store.Record{Summary: r.Summary}
	cover.Cover = &store.Cover{Journal: mark}
	if err := m.folder.SaveCover(cover); err != nil || needs != formatOne {
		return err
	}
	return m.folder.RemoveOldSnapshots()
}

func (m *Machine) renewSpare(worthIt func(*store.Record) bool) {
	var r *store.Record
	if m.peek(func() { r = m.lastingRecord() }) != nil || !worthIt(r) {
		return
	}
	if err := m.folder.SaveSpare(r); err != nil {
		m.log.Warn("cannot renew the spare copy", "error", err)
	}
}

// noteSave retries a failed save, and speaks only when the outcome changes.
func (m *Machine) noteSave(err error) {
	s := &m.saver
	if err != nil {
		m.host.metrics.saveFailures.Inc()
	}
	switch {
	case err != nil && s.failure == nil:
		m.log.Error("save failed; the machine runs on and saving is retried", "error", err)
		m.announce(err.Error())
	case err == nil && s.failure != nil && !m.timeline.Journalling() && s.dirty():
		return // a write has failed since this save began
	case err == nil && s.failure != nil:
		m.log.Info("saved again")
		m.announce("saved again")
	}
	switch s.failure = err; {
	case err != nil:
		m.touch()
	case s.dirty():
		s.unsavedSince.Store(new(s.dirtySince))
	default:
		s.unsavedSince.Store(nil)
	}
}

// write calls save, with few enough others at once to keep threads few.
func (h *Host) write(save func() error) error {
	h.writers <- struct{}{}
	defer func() { <-h.writers }()
	started := time.Now()
	if err := panics.Catch(save); err != nil {
		return err
	}
	h.metrics.saveDuration.Observe(time.Since(started).Seconds())
	return nil
}

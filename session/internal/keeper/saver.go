package keeper

import (
	"fmt"
	"time"

	"forthbay/session/internal/door"
	"forthbay/session/internal/ledger"
	"forthbay/session/internal/profile"
	"forthbay/session/internal/store"
)

// saveDelay leaves the other half of the promised second for the write.
const saveDelay = 500 * time.Millisecond

// A lock is a mutex whose holder may wait for the loop. Unlike one of package
// sync, waiting for it lets the clock of a test go on.
type lock chan struct{}

func (l lock) Lock()   { l <- struct{}{} }
func (l lock) Unlock() { <-l }

// A saver does the slow writes to a machine's folder, outside its loop.
type saver struct {
	profile     *profile.Profile
	door        *door.Door
	ledger      *ledger.Ledger
	audience    Audience
	journalling func() bool
	pool        *Pool
	folder      store.Folder
	// disk keeps those writes from overlapping.
	disk lock

	// These belong to the loop.
	timer *time.Timer
	lacks lack
}

// A lack is what a machine's folder needs beside its journal.
type lack uint8

const (
	nothing   lack = iota
	aCover         // and a spare copy
	migration      // those, and then the old snapshots removed
)

func (s *saver) start() {
	s.ledger.Unsaved.OnDirty = s.plan
	if s.ledger.Unsaved.Dirty() {
		s.plan()
	}
}

func (s *saver) plan() {
	s.timer = time.AfterFunc(saveDelay, func() { _ = s.save() }) // save reports its own failure
}

func (s *saver) cancel() {
	if s.timer != nil {
		s.timer.Stop()
	}
}

func (s *saver) save() error {
	s.disk.Lock()
	defer s.disk.Unlock()
	return s.saveLocked(false)
}

// saveLocked is save for the holder of the disk lock. With final, a restart will need no replay.
func (s *saver) saveLocked(final bool) (err error) {
	var journal *store.Journal
	var lacks lack
	if gone := s.door.Peek(func() {
		if s.ledger.Unsaved.Dirty() || final && !s.ledger.AtCheckpoint() {
			journal, lacks, err = s.ledger.Journal(), s.lacks, s.writeDown(final)
		}
	}); gone != nil || journal == nil {
		return gone
	}
	if err == nil {
		err = s.pool.write(func() error { return s.writeOut(journal, lacks) })
	}
	if err != nil {
		err = s.explain(err)
	}
	_ = s.door.Peek(func() { s.settle(err) }) // the loop outlives the disk lock
	return err
}

// writeDown is the part of a save that runs in the loop.
func (s *saver) writeDown(final bool) (err error) {
	// What a full disk has refused must go first, or each try would add to it.
	if s.ledger.Unsaved.Failure() != nil {
		err = s.ledger.Journal().Flush()
	}
	if err == nil {
		_, line := s.audience.Offer()
		s.ledger.WriteDown(line, final)
	}
	s.cancel()
	s.ledger.Unsaved.Take()
	return err
}

func (s *saver) writeOut(journal *store.Journal, lacks lack) error {
	mark, started := journal.Mark(), time.Now()
	if err := journal.Sync(); err != nil {
		return err
	}
	if lacks != nothing {
		var r *store.Record
		if err := s.door.Peek(func() { r = s.ledger.LastingRecord() }); err != nil {
			return err
		}
		if err := s.completeFolder(r, mark, lacks); err != nil {
			return err
		}
		_ = s.door.Peek(func() { s.lacks = nothing })
	}
	if journal.Untidy() {
		// The machine is saved whether or not these succeed.
		if err := journal.Tidy(); err != nil {
			s.profile.Log.Warn("cannot shrink the journal", "error", err)
		} else if lacks == nothing {
			s.renewSpare(func(*store.Record) bool { return true })
		}
	}
	s.pool.metrics.SaveDuration.Observe(time.Since(started).Seconds())
	return nil
}

// completeFolder writes the files that go with a journal that is synced up to mark.
func (s *saver) completeFolder(r *store.Record, mark store.Mark, lacks lack) error {
	// A new copy has its template to fall back on.
	if lacks == migration || !s.folder.HasBase() {
		if err := s.folder.SaveSpare(r); err != nil {
			return err
		}
	}
	cover := &store.Record{Summary: r.Summary}
	cover.Cover = &store.Cover{Journal: mark}
	if err := s.folder.SaveCover(cover); err != nil || lacks != migration {
		return err
	}
	return s.folder.RemoveOldSnapshots()
}

// migrate ends format 1 before the guest runs, since a state of that format counts
// as newer than the journal. If the disk refuses, each save tries again.
func (s *saver) migrate(r *store.Record) {
	s.lacks = migration
	if journal := s.ledger.Journal(); r != nil && journal.Sync() == nil && s.completeFolder(r, journal.Mark(), migration) == nil {
		s.lacks = nothing
		s.profile.Log.Info("the machine is now stored in format 2")
	}
}

func (s *saver) renewSpare(worthIt func(*store.Record) bool) {
	var r *store.Record
	if s.door.Peek(func() { r = s.ledger.LastingRecord() }) != nil || !worthIt(r) {
		return
	}
	if err := s.folder.SaveSpare(r); err != nil {
		s.profile.Log.Warn("cannot renew the spare copy", "error", err)
	}
}

func (s *saver) explain(err error) error {
	return fmt.Errorf("cannot save %s, whose last saved state is unharmed: %w", s.profile.Name, err)
}

// settle records how a save went, and speaks only when the outcome changes.
func (s *saver) settle(err error) {
	unsaved := &s.ledger.Unsaved
	switch wasFailing := unsaved.Failure() != nil; {
	case err != nil:
		if s.pool.metrics.SaveFailures.Inc(); !wasFailing {
			s.profile.Log.Error("save failed; the machine runs on and saving is retried", "error", err)
			s.audience.Announce(err.Error())
		}
	case wasFailing && !s.journalling() && unsaved.Dirty():
		return // a write has failed since this save began
	case wasFailing:
		s.profile.Log.Info("saved again")
		s.audience.Announce("saved again")
	}
	unsaved.Settle(err)
}

package session

import (
	"fmt"
	"time"

	"forthbay/internal/panics"
	"forthbay/session/internal/input"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// saveDelay leaves the other half of the promised second for the write.
const saveDelay = 500 * time.Millisecond

// A saver tracks whether the disk is behind the machine.
type saver struct {
	dirty   bool
	failure error // of the last save
	timer   *time.Timer
}

func (s *saver) cancel() {
	if s.timer != nil {
		s.timer.Stop()
	}
}

// touch notes a change, and sees to it that a save follows.
func (m *Machine) touch() {
	if !m.saver.dirty && m.folder != "" {
		m.saver.dirty = true
		m.saver.timer = time.AfterFunc(saveDelay, func() { _ = m.save() }) // save reports its own failure
	}
}

// record returns the machine as it is stored, without its waiting input.
func (m *Machine) record() *store.Record {
	return &store.Record{
		Type: m.typ.Name, Age: m.timeline.Age(), Paused: m.timeline.Paused(), Counters: m.counters,
		Scrollback: m.output.Saved(), State: m.timeline.Snapshot(),
	}
}

// keep counts and records what a slice did, before anyone sees it.
func (m *Machine) keep(offer input.Offer, o timeline.Outcome) {
	if o.Cycles > 0 || len(o.Taken) > 0 || len(o.Printed) > 0 {
		m.touch()
	}
	m.counters.Cycles += uint64(o.Cycles)
	m.counters.Faults += uint64(o.Faults)
	m.counters.BytesIn += uint64(len(o.Taken))
	m.counters.BytesOut += uint64(len(o.Printed))
	if len(o.Taken) > 0 {
		m.history.noteInput(o.Taken, offer.Entry)
	}
	if len(o.Printed) > 0 {
		m.logConsole(o.Printed)
	}
}

// warnings returns what everyone who attaches has to be told.
func (m *Machine) warnings() []string {
	if m.saver.failure != nil {
		return []string{m.saver.failure.Error()}
	}
	return nil
}

// save returns once every change so far is on disk. The guest runs meanwhile.
func (m *Machine) save() error {
	m.disk.Lock()
	defer m.disk.Unlock()
	var record *store.Record
	if err := m.do(func() {
		if m.saver.dirty {
			m.saver.cancel()
			record = m.record()
			record.Input, record.HalfLine = m.input.Lasting()
			m.saver.dirty = false
		}
	}); err != nil || record == nil {
		return err
	}
	err := m.host.write(m.folder, record)
	if err != nil {
		err = fmt.Errorf("cannot save %s, whose last saved state is unharmed: %w", m.name, err)
	}
	_ = m.do(func() { m.noteSave(err) }) // the loop outlives the disk lock
	return err
}

// noteSave retries a failed save, and speaks only when the outcome changes.
func (m *Machine) noteSave(err error) {
	if err != nil {
		m.touch()
	}
	if failing := err != nil; failing && m.saver.failure == nil {
		m.log.Error("save failed; the machine runs on and saving is retried", "error", err)
		m.announce(err.Error())
	} else if !failing && m.saver.failure != nil {
		m.log.Info("saved again")
		m.announce("saved again")
	}
	m.saver.failure = err
}

// write saves a record, with few enough others at once to keep threads few.
func (h *Host) write(folder store.Folder, record *store.Record) error {
	h.writers <- struct{}{}
	defer func() { <-h.writers }()
	started := time.Now()
	if err := panics.Catch(func() error { return h.saveRecord(folder, record) }); err != nil {
		h.metrics.saveFailures.Inc()
		return err
	}
	h.metrics.saveDuration.Observe(time.Since(started).Seconds())
	return nil
}

// load gives a machine its stored state, or a new one if none is usable.
func (m *Machine) load() error {
	adopted := false
	err := m.folder.Load(func(r *store.Record) error {
		err := m.adopt(r)
		adopted = err == nil
		return err
	}, func(movedTo string, why error) {
		m.log.Error("a state file is damaged and was set aside", "kept_as", movedTo, "error", why)
		m.host.metrics.damagedFiles.Inc()
		m.saver.dirty = true
	})
	if err != nil || adopted {
		return err
	}
	if m.saver.dirty {
		m.log.Error("no saved state is usable, so the machine starts new")
	}
	return m.startNew()
}

// adopt makes a record the state of a machine that is not running yet.
func (m *Machine) adopt(r *store.Record) error {
	if r.Type != m.typ.Name {
		return fmt.Errorf("it holds a machine of type %s, not %s; change the type back, or use another name", r.Type, m.typ.Name)
	}
	guest, err := m.newGuest(r.State)
	if err != nil {
		return err
	}
	m.counters = r.Counters
	m.timeline.SetPaused(r.Paused)
	m.install(guest, r.Age)
	if r.HalfLine {
		m.timeline.Break()
	}
	m.input.Restore(r.Input)
	m.output.Load(r.Scrollback)
	return nil
}

// start runs a machine that has its guest.
func (m *Machine) start() {
	if m.saver.dirty {
		m.saver.dirty = false
		m.touch()
	}
	go m.loop()
}

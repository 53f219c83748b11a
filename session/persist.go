package session

import (
	"fmt"
	"slices"
	"time"

	"forthbay/internal/panics"
	"forthbay/session/internal/store"
)

// saveDelay leaves the other half of the promised second for the write.
const saveDelay = 500 * time.Millisecond

// A saver tracks whether the disk is behind the machine.
type saver struct {
	dirty   bool
	failing bool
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
		Type: m.typ.Name, Age: m.age.read(), Paused: m.paused, Counters: m.counters,
		Scrollback: m.output.recent(), State: m.guest.Snapshot(),
	}
}

// lastingInput returns the waiting input that is to outlast the daemon. A pipe
// does not, and the next session's text must not complete half a line of it.
func (m *Machine) lastingInput() (input []byte, halfLine bool) {
	input = m.input.data
	if !m.settings.Binary {
		input, halfLine = m.input.wholeLines()
	}
	return slices.Concat(append([][]byte{input}, m.boot.files...)...), halfLine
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
			record.Input, record.HalfLine = m.lastingInput()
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
	if failing := err != nil; failing && !m.saver.failing {
		m.log.Error("save failed; the machine runs on and saving is retried", "error", err)
		m.announce(err.Error())
	} else if !failing && m.saver.failing {
		m.log.Info("saved again")
		m.announce("saved again")
	}
	m.saver.failing = err != nil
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
	err := m.folder.Load(m.adopt, func(movedTo string, why error) {
		m.log.Error("a state file is damaged and was set aside", "kept_as", movedTo, "error", why)
		m.host.metrics.damagedFiles.Inc()
		m.saver.dirty = true
	})
	if err != nil || m.guest != nil {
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
	m.paused, m.counters = r.Paused, r.Counters
	if r.HalfLine {
		guest.Break()
	}
	m.install(guest, r.Age)
	m.input.push(r.Input, nil, false)
	m.output.append(r.Scrollback)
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

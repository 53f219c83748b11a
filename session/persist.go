package session

import (
	"bytes"
	"fmt"
	"time"

	"forthbay/session/internal/input"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// A checkpoint is due when a replay would take this long, or has this many
// bytes of events. One that is cheaper than that waits for checkpointPause.
const (
	maxReplayTime   = time.Second
	maxEventBytes   = 1 << 20
	fewEventBytes   = 4 << 10
	checkpointPause = 10 * time.Second
)

// A backlog is what has happened since the last checkpoint.
type backlog struct {
	since      time.Time
	changed    bool
	eventBytes int
	runTime    time.Duration
	typeAhead  bool // the journal says that input waits to be offered
}

func (b *backlog) wantsCheckpoint() bool {
	return b.runTime >= maxReplayTime || b.eventBytes >= maxEventBytes ||
		b.eventBytes >= fewEventBytes && time.Since(b.since) >= checkpointPause
}

// stored reports whether the machine has a folder.
func (m *Machine) stored() bool { return m.host.store != nil }

// record returns the machine as it is now, without its waiting input.
func (m *Machine) record() *store.Record { return m.recordWith(m.output.Saved()) }

// stepRecord is record without the cost of drawing the screen that the scrollback starts on.
func (m *Machine) stepRecord() *store.Record { return m.recordWith(m.output.Recent()) }

func (m *Machine) recordWith(scrollback []byte) *store.Record {
	return &store.Record{Summary: m.summary(), Scrollback: scrollback, State: m.timeline.Snapshot()}
}

func (m *Machine) summary() store.Summary {
	return store.Summary{Type: m.typ.Name, Age: m.timeline.Age(), Paused: m.timeline.Paused(), Counters: m.counters, Firmware: m.firmware}
}

// lastingRecord returns the machine as it is to go on after a restart.
func (m *Machine) lastingRecord() *store.Record {
	r := m.record()
	r.Input, r.HalfLine = m.input.Lasting()
	return r
}

// prepareSlice sees to it that the journal and the history can follow the next slice.
func (m *Machine) prepareSlice(offer input.Offer) {
	if m.stored() && !m.timeline.Journalling() && m.saver.failure == nil {
		m.addCheckpoint()
	}
	if offer.Entry {
		m.history.Prepare(m.timeline.Last().Stop.WantsInput(), m.stepRecord)
	}
}

// keep counts and records what a slice did, before anyone sees it.
func (m *Machine) keep(offer input.Offer, o timeline.Outcome, started time.Time, took time.Duration) {
	if o.Cycles == 0 && len(o.Taken) == 0 && len(o.Printed) == 0 {
		return
	}
	m.touch()
	m.backlog.runTime += took
	m.idler.activeAt = started
	recovery.Count(&m.counters, o)
	if len(o.Taken) > 0 {
		m.keepInput(offer, o.Taken)
	}
	if len(o.Printed) == 0 {
		return
	}
	m.timing.Note(len(o.Printed), started)
	m.logConsole(o.Printed)
	if m.timeline.HasEvents() {
		m.addEvents()
		if err := m.journal.Flush(); err != nil {
			m.timeline.StopJournal()
			m.noteSave(m.saveError(err))
		}
	}
}

func (m *Machine) keepInput(offer input.Offer, taken []byte) {
	var user string
	if offer.Source != nil {
		user = offer.Source.User
	}
	if err := m.history.Took(taken, offer.Entry, user); err != nil {
		m.announce("that line cannot be undone: " + err.Error())
	}
	if !m.stored() && m.journal.Untidy() {
		_ = m.journal.Tidy() // memory does not fail
	}
}

// writeDown adds to the journal all that it lacks. With final, a restart will need no replay.
func (m *Machine) writeDown(final bool) {
	switch {
	case !m.timeline.Journalling(), m.backlog.wantsCheckpoint(), final && m.backlog.changed:
		m.addCheckpoint()
	case m.backlog.changed:
		offer := m.input.Offer()
		m.timeline.Offer(m.lineFor(offer))
		m.addEvents()
		m.addTypeAhead(offer.Bytes)
	}
}

func (m *Machine) addEvents() {
	events := m.timeline.Events()
	m.backlog.eventBytes += len(events)
	m.journal.AddEvents(events, time.Now())
}

func (m *Machine) addTypeAhead(offered []byte) {
	waiting, _ := m.input.Lasting()
	ahead, more := bytes.CutPrefix(waiting, offered)
	if !more {
		ahead = nil
	}
	if len(ahead) > 0 || m.backlog.typeAhead {
		m.journal.AddTypeAhead(ahead)
	}
	m.backlog.typeAhead = len(ahead) > 0
}

func (m *Machine) addCheckpoint() {
	follows := m.timeline.Journalling()
	if follows {
		m.addEvents()
	}
	r := m.lastingRecord()
	m.journal.AddCheckpoint(store.Checkpoint{
		Record: r, Timing: m.timing.Encode(len(r.Scrollback)),
		Circumstances: store.Circumstances{Settings: recovery.Settings(m.guestOptions()), Follows: follows, Line: m.timeline.Line()},
	})
	m.touch()
	m.startJournal(r)
}

// startJournal is called when r is both the present and the journal's last checkpoint.
func (m *Machine) startJournal(r *store.Record) {
	m.timeline.StartJournal()
	m.backlog = backlog{since: time.Now(), typeAhead: len(r.Input) > 0}
}

func (m *Machine) saveError(err error) error {
	return fmt.Errorf("cannot save %s, whose last saved state is unharmed: %w", m.name, err)
}

package session

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/recovery"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

// lossNoticeTime is how long newcomers are told of lost work, after the first has been.
const lossNoticeTime = time.Hour

// A loss is work that a crash or damage has cost.
type loss struct {
	notice string
	toldAt time.Time
}

// warnings returns what everyone who attaches has to be told.
func (m *Machine) warnings() (warnings []string) {
	if l := &m.loss; l.notice != "" {
		if l.toldAt.IsZero() {
			l.toldAt = time.Now()
		}
		if time.Since(l.toldAt) < lossNoticeTime {
			warnings = append(warnings, l.notice)
		}
	}
	if m.saver.failure != nil {
		warnings = append(warnings, m.saver.failure.Error())
	}
	return warnings
}

func (m *Machine) journalLimits() store.Limits {
	room := func() int64 { return math.MaxInt64 }
	if reserve := int64(m.limits.Reserve); m.stored() {
		room = func() int64 { return m.host.store.Room(reserve) }
	}
	return store.Limits{
		Steps: m.limits.History, HistorySize: int64(m.limits.HistorySize), SnapshotsSize: int64(m.limits.SnapshotsSize), Room: room,
	}
}

// open prepares a machine that is not running yet. One that was idle stays on
// disk, and so does one that cannot be read. It fails if the configuration
// gives it another type than it has.
func (m *Machine) open(configured bool) error {
	if cover, err := m.folder.LoadCover(); err == nil && cover.Cover.Idle && cover.Type == m.typ.Name {
		m.adoptCover(cover)
		return nil
	}
	m.saver.layout = staleCover
	if err := m.wake(); errors.Is(err, recovery.ErrOtherType) && configured {
		return errors.Unwrap(err)
	}
	return nil
}

// load reads the machine from its folder, and makes it new if nothing there is usable.
func (m *Machine) load() error {
	found, err := recovery.Job{
		Folder: m.folder, Type: m.typ, Options: m.guestOptions(), Limits: m.journalLimits(), Scrollback: int(m.limits.Scrollback),
		Damaged: func(keptAs string, why error) {
			m.log.Error("a state file is damaged and was set aside", "kept_as", keptAs, "error", why)
			m.host.metrics.damagedFiles.Inc()
		},
	}.Run()
	if err != nil {
		return err
	}
	if found.Record == nil {
		if err := m.startNew(); err != nil {
			found.Journal.Close()
			return err
		}
	}
	m.useJournal(found.Journal)
	m.console.always = m.folder.Transcribed()
	if found.Record != nil {
		m.adopt(found)
	}
	if found.Loss != nil {
		m.noteLoss(found)
	}
	if !found.Covered {
		m.saver.layout = noCover
	}
	if found.Migrating {
		m.migrate(found.Record)
	}
	if found.Changed || m.saver.layout >= noCover {
		m.touch()
	}
	return nil
}

func (m *Machine) useJournal(journal *store.Journal) {
	m.journal = journal
	m.history.Use(journal)
}

// adopt goes on from the journal's last checkpoint. Unless that has changed, a
// machine that has only been idle keeps its clock.
func (m *Machine) adopt(found recovery.Result) {
	r, guest := found.Record, found.Guest
	if m.idler.cover != nil && !found.Changed && r.Counters == m.counters {
		m.timeline.Reload(guest)
	} else {
		m.takeOver(r, guest)
	}
	m.timeline.SetLine(found.Line)
	m.startJournal(r)
	m.timing, m.pastIsStored = found.Timing, true
	m.input.Restore(r.Input)
	if r.HalfLine {
		m.timeline.Break()
	}
	if !m.idler.keptOutput {
		m.output.Load(r.Scrollback)
	}
}

// takeOver gives a machine that has no guest the life of a record.
func (m *Machine) takeOver(r *store.Record, guest timeline.Guest) {
	m.counters, m.firmware = r.Counters, r.Firmware
	m.timeline.SetPaused(r.Paused)
	m.timeline.Resume(int64(r.Counters.Cycles), r.Age, emulator.Result{})
	m.timeline.Install(guest, r.Age)
}

// migrate ends format 1 before the guest runs, since a state of that format counts
// as newer than the journal. If the disk refuses, each save tries again.
func (m *Machine) migrate(r *store.Record) {
	m.saver.layout = formatOne
	if r != nil && m.journal.Sync() == nil && m.completeFolder(r, m.journal.Mark(), formatOne) == nil {
		m.saver.layout = staleCover
		m.log.Info("the machine is now stored in format 2")
	}
}

func (m *Machine) noteLoss(found recovery.Result) {
	notice := fmt.Sprintf("%s may lack its latest work, since %v", m.name, found.Loss)
	if found.Record == nil {
		notice = fmt.Sprintf("%s has started new, since %v and no saved state is usable", m.name, found.Loss)
	}
	if text := bytes.ReplaceAll(found.Typed, []byte{m.typ.Enter}, []byte{'\n'}); len(bytes.TrimSpace(text)) > 0 {
		if err := m.folder.SaveRescued(append(bytes.TrimSuffix(text, []byte{'\n'}), '\n')); err != nil {
			m.log.Error("cannot keep the text that was typed", "error", err, "text", string(text))
		} else {
			notice += fmt.Sprintf("; `ssh ctl@HOST rescued %s` gives the text that was typed", m.name)
		}
	}
	m.log.Error(notice)
	m.loss = loss{notice: notice}
	m.announce(notice)
}

// Rescued returns the typed text that could not be run again after a crash. It is
// empty if there has been none.
func (m *Machine) Rescued() ([]byte, error) {
	if !m.stored() {
		return nil, nil
	}
	text, err := m.folder.LoadRescued()
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return text, err
}

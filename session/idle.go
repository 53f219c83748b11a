package session

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"forthbay/emulator"
	"forthbay/internal/panics"
	"forthbay/session/internal/recording"
	"forthbay/session/internal/store"
	"forthbay/session/internal/timeline"
)

const (
	// A machine with someone at it stays in memory this many times as long.
	attendedFactor = 20
	// While more than crowd machines are in memory, the others leave after crowdedIdle.
	crowd       = 256
	crowdedIdle = time.Second
	// The spare copy of a machine up to this size is renewed whenever it is put away.
	smallMachine = 1 << 20
)

// An idler takes a machine out of memory while it has nothing to do.
type idler struct {
	activeAt time.Time
	// timer looks for idleness while the machine is in memory, and otherwise wakes it.
	timer *time.Timer

	// These describe a machine that is on disk.
	cover      *store.Cover
	keptOutput bool  // its scrollback has stayed in memory, for its viewers
	unreadable error // why it could not be loaded
}

func (i *idler) after(d time.Duration, f func()) {
	i.cancel()
	i.timer = time.AfterFunc(d, f)
}

func (i *idler) cancel() {
	if i.timer != nil {
		i.timer.Stop()
	}
}

func (m *Machine) inMemory() bool { return m.journal != nil }

// wake brings the machine into memory, unless it is there.
func (m *Machine) wake() error {
	if m.inMemory() {
		return nil
	}
	if m.closing != nil {
		return m.closing
	}
	if err := panics.Catch(m.load); err != nil {
		if m.idler.unreadable == nil {
			m.log.Error("the machine cannot be read and is set apart; the others are served", "error", err)
		}
		m.idler.unreadable = fmt.Errorf("%s cannot be read from the state folder, where it is left as it is: %w", m.name, err)
		m.dismissAll(m.idler.unreadable)
		return m.idler.unreadable
	}
	m.host.residents.count.Add(1)
	m.idler = idler{activeAt: time.Now(), timer: m.idler.timer}
	m.planIdling()
	return nil
}

// planIdling sets the timer for where the machine is now.
func (m *Machine) planIdling() {
	m.idler.cancel()
	switch wake := m.timeline.Last().Wake; {
	case !m.started || !m.stored() || m.closing != nil:
	case m.inMemory():
		m.idler.after(min(m.idleTime(), time.Duration(m.limits.Idle)), m.leaveIfIdle)
	case m.awaitsTimer():
		m.idler.after(wake-m.timeline.Age(), func() { _ = m.do(func() {}) }) // wake logs its own failure
	}
}

func (m *Machine) awaitsTimer() bool {
	return m.timeline.Last().Wake != 0 && !m.timeline.Paused() && !m.timeline.Halted()
}

func (m *Machine) idleTime() time.Duration {
	switch limit := time.Duration(m.limits.Idle); {
	case len(m.visitors) > 0:
		return attendedFactor * limit
	case m.host.residents.count.Load() > crowd:
		return min(limit, crowdedIdle)
	default:
		return limit
	}
}

// hasWork reports whether the guest needs anything but a key or its timer to go on.
func (m *Machine) hasWork() bool {
	busy := m.timeline.Kicked() || isWorking(m.timeline.Last().Stop)
	_, halfLine := m.input.Lasting()
	return busy && !m.timeline.Paused() || m.input.Len() > 0 || m.boot.active || halfLine
}

// isIdle is called by a request, which does not count as one that waits.
func (m *Machine) isIdle() bool {
	if !m.inMemory() || m.closing != nil || m.held || m.piping != nil || m.probe != nil || len(m.waiting) > 1 || m.hasWork() {
		return false
	}
	limit := m.idleTime()
	timerIsFar := !m.awaitsTimer() || m.timeline.Last().Wake-m.timeline.Age() > limit
	return timerIsFar && time.Since(m.idler.activeAt) >= limit
}

func (m *Machine) leaveIfIdle() {
	m.disk.Lock()
	defer m.disk.Unlock()
	idle := false
	if m.peek(func() { idle = m.isIdle() }) != nil {
		return
	}
	idle = idle && m.putAway() == nil
	_ = m.peek(func() { // the loop outlives the disk lock
		if idle && m.isIdle() && m.saver.layout == covered {
			m.unload()
		}
		m.planIdling()
	})
}

// putAway saves the machine so that it needs no replay, and describes it on its
// cover. The caller holds the disk lock.
func (m *Machine) putAway() error {
	if err := m.saveLocked(true); err != nil {
		return err
	}
	var cover *store.Record
	if err := m.peek(func() {
		if m.stored() && m.inMemory() && m.saver.layout == staleCover && !m.backlog.changed {
			cover, m.saver.layout = m.makeCover(), covered
		}
	}); err != nil || cover == nil {
		return err
	}
	m.host.writers <- struct{}{}
	defer func() { <-m.host.writers }()
	m.renewSpare(isSmall)
	if err := m.folder.SaveCover(cover); err != nil {
		m.log.Warn("cannot describe the saved machine, so it stays in memory", "error", err)
		return m.peek(func() { m.saver.layout = max(m.saver.layout, staleCover) })
	}
	return nil
}

func isSmall(r *store.Record) bool {
	size := 0
	for _, part := range r.State {
		size += len(part)
	}
	return size <= smallMachine
}

func (m *Machine) makeCover() *store.Record {
	last := m.timeline.Last()
	r := &store.Record{Summary: m.summary(), Scrollback: m.output.Recent()}
	r.Cover = &store.Cover{Journal: m.journal.Mark(), Idle: !m.hasWork(), Stop: last.Stop, Wake: last.Wake, Failed: m.failed}
	_, r.Cover.HasDrives = timeline.As[emulator.Drives](&m.timeline)
	if screen, ok := timeline.As[emulator.Screen](&m.timeline); ok {
		r.SetFrame(screen.Frame())
	}
	return r
}

// adoptCover makes a machine that is not running yet an idle one.
func (m *Machine) adoptCover(r *store.Record) {
	m.idler.cover, m.counters, m.firmware, m.failed = r.Cover, r.Counters, r.Firmware, r.Cover.Failed
	m.timeline.SetPaused(r.Paused)
	m.timeline.Resume(int64(r.Counters.Cycles), r.Age, emulator.Result{Stop: r.Cover.Stop, Wake: r.Cover.Wake})
}

func (m *Machine) unload() {
	m.idler.cover = m.makeCover().Cover
	if m.idler.keptOutput = len(m.viewers) > 0; !m.idler.keptOutput {
		m.output.Restart()
	}
	m.timeline.Unload()
	m.timing = recording.Timing{}
	m.release()
}

// release closes the machine's files.
func (m *Machine) release() {
	m.console.close()
	if m.inMemory() {
		m.journal.Close()
		m.useJournal(nil)
		m.host.residents.leave()
	}
}

// lookAtCover returns the cover of a machine that is on disk. It returns nil for
// one that is in memory, which it sees to if the cover is of no use.
func (m *Machine) lookAtCover() (*store.Record, error) {
	if !m.inMemory() && m.idler.unreadable == nil {
		if cover, err := m.folder.LoadCover(); err == nil {
			return cover, nil
		}
	}
	return nil, m.wake()
}

// residents counts a host's machines that are in memory.
type residents struct {
	count atomic.Int64
	left  atomic.Int64 // since memory was last given back
}

// leave gives memory back to the system soon after many machines have left. An
// idle daemon would otherwise keep it for minutes.
func (r *residents) leave() {
	const many, delay = 64, 5 * time.Second
	if r.count.Add(-1); r.left.Add(1) == many {
		time.AfterFunc(delay, func() {
			r.left.Store(0)
			debug.FreeOSMemory()
		})
	}
}

package session

import (
	"fmt"
	"runtime/debug"
	"time"

	"forthbay/emulator"
	"forthbay/session/internal/pacing"
	"forthbay/session/internal/times"
)

// loop is the goroutine that owns the machine.
func (m *Machine) loop() {
	alarm := time.NewTimer(time.Hour)
	defer alarm.Stop()
	for !m.quit {
		if m.inMemory() {
			m.advance(alarm)
		} else if m.door.shut() {
			return
		} else {
			m.receive(<-m.door.requests)
		}
		m.serveRequests()
	}
	for len(m.waiting) > 0 {
		m.finish(m.waiting[0], m.closing)
	}
	m.saver.cancel()
	m.idler.cancel()
	m.release()
	close(m.door.stopped)
}

// advance waits for the next thing to happen to a machine that is in memory.
func (m *Machine) advance(alarm *time.Timer) {
	turn, wake := m.plan(time.Now())
	if wake.IsZero() {
		alarm.Stop()
	} else {
		alarm.Reset(time.Until(wake))
	}
	select {
	case r := <-m.door.requests:
		m.receive(r)
	case <-turn:
		m.guarded(m.runSlice)
		m.host.cores.Done(&m.place, turn)
	case <-m.output.Drained():
	case <-alarm.C:
	}
	m.guarded(m.checkCtrlC)
	m.guarded(m.advanceBoot)
}

func (m *Machine) mayRun() bool {
	return !m.timeline.Paused() && !m.held && !m.probe.holds() && m.closing == nil
}

// standsStill reports whether the guest waits for a person to let it go on.
func (m *Machine) standsStill() bool { return m.timeline.Paused() || m.probe.stopped() }

// plan returns the turn to wait for before the next slice, if one is due, and
// the time at which to plan again, if any.
func (m *Machine) plan(now time.Time) (turn pacing.Turn, wake time.Time) {
	if !m.mayRun() {
		m.place.Leave()
		return nil, time.Time{}
	}
	answering := m.timeline.Kicked() || m.timeline.WantsInput() && !m.input.Reached(m.input.End())
	due := m.dueAt(now, answering)
	ctrlC := m.input.CtrlC().Deadline
	switch {
	case due.IsZero() || due.After(now):
		m.place.Leave()
		return nil, times.Earlier(due, ctrlC)
	case answering:
		// The answer to a key does not queue behind busy machines.
		return pacing.RightAway, time.Time{}
	}
	return m.host.cores.Queue(&m.place, now), ctrlC
}

// dueAt returns the time for the next slice, or zero if the guest needs none.
func (m *Machine) dueAt(now time.Time, answering bool) time.Time {
	due, last := now, m.timeline.Last()
	switch {
	case answering, isWorking(last.Stop):
	case last.Wake != 0 && !m.timeline.Halted():
		due = now.Add(last.Wake - m.timeline.Age())
	default:
		return time.Time{}
	}
	return times.Later(times.Later(due, m.pacer.NextSlice(m.attended())), m.heldByViewers(now))
}

func isWorking(s emulator.Stop) bool { return s == emulator.Busy || s == emulator.Background }

func (m *Machine) runSlice() {
	offer := m.input.Offer()
	m.prepareSlice(offer)
	m.probe.arm()
	continued, started := isWorking(m.timeline.Last().Stop), time.Now()
	o := m.timeline.Run(m.lineFor(offer), m.pacer.Budget(m.settings.Clock))
	took := time.Since(started)
	m.pacer.Account(m.settings, started, took, o.Cycles, continued)
	m.keep(offer, o, started, took)
	m.probe.observe(o)
	m.handOn(offer, o)
}

// guarded keeps a bug in one emulator from ending the daemon.
func (m *Machine) guarded(f func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			m.log.Error("the emulator failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			m.timeline.Fail()
			m.counters.Faults++
			m.pastIsStored = false
			m.handOnFailure()
		}
	}()
	f()
	return true
}

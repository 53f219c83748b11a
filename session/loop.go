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
	defer close(m.stopped)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for !m.quit {
		turn, wake := m.plan(time.Now())
		if wake.IsZero() {
			alarm.Stop()
		} else {
			alarm.Reset(time.Until(wake))
		}
		select {
		case r := <-m.requests:
			m.waiting = append(m.waiting, r)
		case <-turn:
			m.guarded(m.runSlice)
			m.host.cores.Done(&m.place, turn)
		case <-m.output.Drained():
		case <-alarm.C:
		}
		m.guarded(m.checkCtrlC)
		m.guarded(m.advanceBoot)
		m.serveRequests()
	}
	for len(m.waiting) > 0 {
		m.finish(m.waiting[0], m.closing)
	}
	m.saver.cancel()
	m.console.close()
}

func (m *Machine) mayRun() bool { return !m.timeline.Paused() && !m.held && m.closing == nil }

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
	if offer.Entry {
		m.prepareUndo()
	}
	continued, started := isWorking(m.timeline.Last().Stop), time.Now()
	o := m.timeline.Run(m.lineFor(offer), m.pacer.Budget(m.settings.Clock))
	m.pacer.Account(m.settings, started, time.Since(started), o.Cycles, continued)
	m.keep(offer, o)
	m.handOn(offer, o)
}

// guarded keeps a bug in one emulator from ending the daemon.
func (m *Machine) guarded(f func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			m.log.Error("the emulator failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			m.timeline.Fail()
			m.counters.Faults++
			m.handOnFailure()
		}
	}()
	f()
	return true
}

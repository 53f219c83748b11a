package session

import (
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"forthbay/emulator"
	"forthbay/internal/panics"
)

// maxQueueTime is the longest that a machine can lose by being asked things.
// Each request costs it its place in the line for a core.
const maxQueueTime = 100 * time.Millisecond

// rightAway is a turn that needs no waiting.
var rightAway = func() chan struct{} {
	c := make(chan struct{})
	close(c)
	return c
}()

// loop is the goroutine that owns the machine.
func (m *Machine) loop() {
	defer close(m.stopped)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for !m.quit {
		now := time.Now()
		turn, wake := m.plan(now)
		if turn != m.host.cores {
			m.queuedAt = time.Time{}
		} else if m.queuedAt.IsZero() {
			m.queuedAt = now
		}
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
			m.queuedAt = time.Time{}
			if turn == m.host.cores {
				m.host.typists.giveWay()
				m.host.cores <- struct{}{}
			}
		case <-m.output.drained:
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

// plan returns the channel to receive from before the next slice, if one is
// due, and the time at which to plan again, if any.
func (m *Machine) plan(now time.Time) (turn chan struct{}, wake time.Time) {
	if m.paused || m.held || m.closing != nil {
		return nil, time.Time{}
	}
	answering := m.kicked || m.last.Stop.WantsInput() && len(m.input.data) > 0 && !m.deaf
	due := now
	switch {
	case answering, m.last.Stop == emulator.Busy, m.last.Stop == emulator.Background:
	case m.last.Wake != 0 && !m.halted():
		due = now.Add(m.last.Wake - m.age.read())
	default:
		return nil, m.ctrlC.deadline
	}
	due = later(due, m.pace.nextSlice(m.attended()))
	if held, stalled := m.output.holdsUntil(now, m.watched()); stalled != nil {
		m.dismiss(stalled, errBlocking)
		m.output.remove(stalled)
		due = now.Add(1)
	} else if held.After(now) {
		m.ctrlC.extend(now)
		due = later(due, held)
	}
	switch {
	case due.After(now):
		return nil, earlier(due, m.ctrlC.deadline)
	case answering:
		// The answer to a key does not queue behind busy machines.
		return rightAway, time.Time{}
	case !m.queuedAt.IsZero() && now.Sub(m.queuedAt) > maxQueueTime:
		return rightAway, time.Time{}
	}
	return m.host.cores, m.ctrlC.deadline
}

func later(a, b time.Time) time.Time {
	if b.After(a) {
		return b
	}
	return a
}

// earlier takes the zero time to mean never.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

func (m *Machine) runSlice() {
	offered := m.input.offer()
	if m.input.atEntry() {
		m.prepareUndo()
	}
	m.line.In, m.line.Out = offered, m.line.Out[:0]
	m.kicked = false
	continued := m.last.Stop == emulator.Busy || m.last.Stop == emulator.Background
	started := time.Now()
	m.last = m.guest.Run(&m.line, m.age.read(), m.pace.budget(m.settings.Clock))
	m.pace.account(m.settings, started, time.Since(started), m.last.Cycles, continued)

	taken := offered[:len(offered)-len(m.line.In)]
	m.line.In = nil
	m.noteInput(taken, len(offered))
	m.noteResult(len(taken))
	if m.last.Stop != emulator.Busy && cap(m.line.Out) > 1<<10 {
		m.line.Out = nil // an idle machine keeps no large buffer
	}
}

func (m *Machine) noteResult(taken int) {
	printed := m.line.Out
	if m.last.Cycles > 0 || taken > 0 || len(printed) > 0 {
		m.touch()
	}
	m.counters.Cycles += uint64(m.last.Cycles)
	m.counters.Faults += uint64(m.last.Faults)
	m.counters.BytesIn += uint64(taken)
	m.counters.BytesOut += uint64(len(printed))
	m.troubles += m.last.Errors + m.last.Faults
	if len(printed) > 0 {
		m.output.append(printed)
		m.logConsole(printed)
	}
	if typist := m.input.lastTypist; m.last.Hangup && typist != nil && typist.client != nil {
		m.input.dropFrom(typist)
		m.dismiss(typist, io.EOF)
	}
	if m.last.Stop == emulator.Exited {
		m.dismissAll(io.EOF)
	}
	if m.halted() {
		m.ignoreInput()
	}
}

// halted reports whether the guest will read no more by itself.
func (m *Machine) halted() bool {
	return !m.kicked && (m.last.Stop == emulator.Wrecked || m.last.Stop == emulator.Exited)
}

// answered reports whether the guest is done with the input up to position.
func (m *Machine) answered(position int64) bool {
	return m.halted() || !m.kicked && m.last.Stop.WantsInput() && (m.input.head >= position || m.deaf)
}

// serveRequests goes on while there is progress, since one request may be
// what an earlier one waits for.
func (m *Machine) serveRequests() {
	for i := 0; i < len(m.waiting); i++ {
		r, ready := m.waiting[i], false
		if !m.guarded(func() { ready = r.ready() }) {
			m.finish(r, panics.ErrInternal)
		} else if ready {
			m.finish(r, nil)
		} else {
			continue
		}
		i = -1
	}
}

// guarded keeps a bug in one emulator from ending the daemon.
func (m *Machine) guarded(f func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			m.log.Error("the emulator failed", "cause", fmt.Sprint(cause), "stack", string(debug.Stack()))
			m.last, m.kicked = emulator.Result{Stop: emulator.Wrecked}, false
			m.counters.Faults++
			m.troubles++
			m.discardInput(m.input.end())
			m.output.append([]byte("\r\nfault: the emulator failed; try undo or reset\r\n"))
		}
	}()
	f()
	return true
}

package cpm

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/z80"
)

// The host's work for the guest takes time but no cycles, so it has a budget of
// its own. These are rough costs on today's computers.
const (
	maxWork   = 500 * time.Microsecond // in one Run
	stepCost  = 40 * time.Nanosecond   // one instruction, while memory is not flat
	pageCost  = 500 * time.Nanosecond
	fileCost  = 250 * time.Nanosecond
	entryCost = 8 * time.Nanosecond  // for each directory entry that a file function passes
	tableCost = 5 * time.Microsecond // for an allocation vector
	markCost  = 2 * time.Microsecond // to copy or compare all memory
	bootCost  = time.Microsecond
)

// costOf is the cost of T-states that are run outside the guest's budget.
func costOf(states int64) time.Duration { return time.Duration(states) * time.Nanosecond / 4 }

// A slice is the state of one Run.
type slice struct {
	line     *emulator.Line
	tick     uint64        // the time
	budget   int64         // the cycles that are left
	work     time.Duration // what the host has done so far
	result   emulator.Result
	port     portLatch
	reported bool
}

func (s *slice) isOver() bool {
	return s.budget <= 0 || s.work >= maxWork || s.line.Full() || s.result.Hangup || s.reported
}

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.slice = slice{line: line, tick: tickAt(now), budget: budget}
	m.timer.rewind(m.tick)
	m.greet()
	m.offerBreak()
	for m.Phase == running && m.unblock() && !m.isOver() {
		m.step()
		m.offerBreak()
	}
	if m.Phase == running && m.Blocked == nothing {
		m.checkSystem()
	}
	m.result.Stop, m.result.Wake = m.stop()
	m.polls.releaseMark()
	m.line = nil
	return m.result
}

// step runs the CPU until its next event, and deals with that.
func (m *machine) step() {
	var states int64
	var event z80.Event
	m.cpu.IRQ = m.tickIsDue()
	if m.memory.Flat() {
		states, event = m.cpu.Run(m.budget)
	} else {
		m.memory.Guard(func() { states, event = m.cpu.Run(1) })
		m.work += stepCost
	}
	m.count(states)
	switch event {
	case z80.Trapped:
		m.trap()
	case z80.Wrote:
		m.writePort(m.port.address, m.port.value)
	case z80.Interruptible:
		m.takeTick()
	case z80.Halted:
		m.halt()
	}
}

func (m *machine) count(states int64) {
	m.budget -= states
	m.result.Cycles += states
	m.Cycles += states
}

// unblock lets the CPU go on if it has reason to, and reports whether it may.
func (m *machine) unblock() bool {
	if m.Blocked == nothing {
		return true
	}
	m.typeAhead.release()
	keyed := len(m.line.In) > 0 && m.Blocked != onSleep && m.Blocked != onHalt
	if wake := m.wakeTick(); !keyed && (wake == 0 || wake > m.tick) {
		return false
	}
	if m.Blocked == onHalt {
		m.cpu.Halted, m.Polled = false, false
	}
	m.Blocked = nothing
	return true
}

// wakeTick returns when a blocked CPU must run even without a key, or 0.
func (m *machine) wakeTick() uint64 {
	t := &m.timer
	// A loop that polls may also be watching the ticks that the host counts.
	if t.Hook != 0 && !t.InHook && m.cpu.IFF1 && (!t.counts() || m.Blocked == onPolling) {
		return t.Taken + 1
	}
	if m.Blocked == onKey {
		return 0
	}
	return t.Deadline
}

func (m *machine) stop() (stop emulator.Stop, wake time.Duration) {
	drained := len(m.line.In) == 0
	switch {
	case m.Phase == wrecked:
		return emulator.Wrecked, 0
	case m.Phase == exited:
		return emulator.Exited, 0
	case m.Blocked == nothing && m.Background && drained && !m.BreakPending:
		return emulator.Background, 0
	case m.Blocked == nothing:
		return emulator.Busy, 0
	case m.Blocked == onSleep, m.Blocked == onHalt && (m.pollLog.Halts < idleHalts || !drained):
		return emulator.Sleeping, timeOf(m.wakeTick())
	}
	return emulator.Waiting, timeOf(m.wakeTick())
}

func (m *machine) halt() {
	if !m.cpu.IFF1 {
		m.wreck("the Z80 halted at %04X with interrupts off", m.cpu.PC-1)
		return
	}
	m.Blocked = onHalt
	m.watchHalt()
	m.timer.setDeadline(m.tick, 1)
}

package cpm

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/timer"
	"forthbay/emulator/z80"
)

const (
	// checkPeriod is the number of cycles between two looks at the system's health.
	checkPeriod = 1 << 19

	haltOpcode = 0x76
)

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.run = slice{line: line, budget: budget}
	m.console.Connect(line)
	m.timer.Begin(now)
	m.cpu.Caught = false
	for reports := len(line.Reports); !m.run.isOver() && len(line.Reports) == reports && m.step(); {
		m.run.result.Caught = m.cpu.Caught
	}
	result := m.run.result
	result.Stop, result.Wake = m.stop()
	result.SawTime = m.timer.Seen()
	m.polls.Shrink()
	m.console.Disconnect()
	m.run.line = nil
	return result
}

func (s *slice) isOver() bool {
	return s.budget <= 0 || s.work.Spent() || s.line.Full() || s.result.Hangup || s.result.Caught
}

// step does the next thing that is to be done, if there is one. What that is
// depends on nothing that is lost when a run ends, and it takes at least a cycle.
func (m *machine) step() bool {
	var states int64
	switch {
	case m.phase == exited:
		return false
	case m.phase == unstarted:
		m.greet()
	case m.timer.IsAhead():
		m.timer.Rewind()
	case m.rescue.Pending && (m.phase == wrecked || m.blocked != nothing || m.rescue.MayLand(m.cpu, m.cycles)):
		m.takeBreak()
	case m.phase == wrecked:
		return false
	case m.blocked != nothing:
		if !m.keyWakes() && !m.timer.HasCome(m.wakeTime()) {
			return false
		}
		m.wake()
	case m.timer.TickIsDue() && m.cpu.IFF1 && !m.cpu.Shielded:
		m.polls.Disturb()
		states = m.timer.TakeTick(m.cpu, m.firmware.Tick)
	default:
		m.execute()
		return true
	}
	m.count(states)
	return true
}

func (m *machine) count(states int64) {
	states = max(states, 1)
	m.run.budget -= states
	m.run.result.Cycles += states
	m.cycles += states
}

// execute runs the CPU until its next event, and deals with that.
func (m *machine) execute() {
	cpu, untilCheck := m.cpu, checkPeriod-m.cycles&(checkPeriod-1)
	budget := min(m.run.budget, untilCheck)
	stepsWords := m.HasTraps() && m.Follow(m.program.companion != nil)
	if m.rescue.Pending {
		m.rescue.Knock(cpu)
	}
	if m.rescue.Pending || stepsWords { // each instruction may be the one
		budget = 1
		m.run.work.Add(cost.Step)
	}
	cpu.IRQ = m.timer.TickIsDue()
	states, event := cpu.Run(budget)
	m.count(states)
	switch {
	case event == z80.Trapped:
		m.trap()
	case event == z80.Wrote:
		m.memory.FinishOut()
	case cpu.Halted:
		m.halt()
	}
	if states >= untilCheck && m.phase == running {
		m.checkSystem()
	}
	if stepsWords && m.program.companion.AtWord(host{m}) {
		cpu.Caught = true
	}
}

func (m *machine) halt() {
	if !m.cpu.IFF1 {
		m.wreck("the Z80 halted at %04X with interrupts off", m.cpu.PC-1)
		return
	}
	// Sliding through HALTs would take a tick for each byte.
	if pc := m.cpu.PC; pc > m.firmware.BDOS && m.cpu.Mem[pc] == haltOpcode && m.memory.Shows(paging.SystemSlot) {
		m.wreck("the Z80 ran into a part of CP/M that has been overwritten")
		return
	}
	m.blocked = onHalt
	m.timer.Wait(1, m.timer.KeyEndsWait())
	m.console.Sleep(timer.Tick)
	if m.polls.Halted(); m.polls.HaltsIdly() {
		m.console.Offer()
	}
}

// keyWakes reports whether there is input that a blocked CPU should see.
func (m *machine) keyWakes() bool {
	switch m.blocked {
	case onWait:
		return m.console.HasInput() || m.program.End == endIsNews
	case onKey, onPolling:
		return m.console.HasInput()
	case onClock:
		return m.timer.KeyEndsWait() && m.console.HasInput() && !m.console.Holds(m.manner())
	}
	return false
}

// wakeTime returns when a blocked CPU must run even without a key, or 0.
func (m *machine) wakeTime() time.Duration {
	deadline, tick := m.timer.Deadline(), m.timer.NextTick()
	if m.blocked == onKey {
		deadline = 0
	}
	// A loop that polls may also be watching the ticks that the host counts.
	needsTicks := tick != 0 && m.cpu.IFF1 && (!m.timer.Counts() || m.blocked == onPolling || m.blocked == onClock)
	if needsTicks && (deadline == 0 || tick < deadline) {
		return tick
	}
	return deadline
}

func (m *machine) wake() {
	if m.keyWakes() {
		m.console.Offer()
	} else {
		m.timer.See()
	}
	if m.blocked == onHalt {
		m.cpu.Halted, m.polls.Polled = false, false
	}
	m.blocked = nothing
}

func (m *machine) stop() (stop emulator.Stop, wake time.Duration) {
	switch {
	case m.phase == exited:
		return emulator.Exited, 0
	case m.rescue.Pending:
		return emulator.Busy, 0
	case m.phase == wrecked:
		return emulator.Wrecked, 0
	case m.blocked == nothing && m.background && !m.console.HasInput():
		return emulator.Background, 0
	case m.blocked == nothing, m.keyWakes():
		return emulator.Busy, 0
	}
	switch wake = m.wakeTime(); {
	case m.timer.HasCome(wake):
		return emulator.Busy, 0
	case m.blocked == onSleep, m.blocked == onClock, m.blocked == onHalt && (!m.polls.HaltsIdly() || m.console.HasInput()):
		return emulator.Sleeping, wake
	}
	return emulator.Waiting, wake
}

package cpm

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

// checkPeriod is the number of cycles between two looks at the system's health.
const checkPeriod = 1 << 19

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	m.run.Begin(line, budget)
	m.console.Connect(line)
	m.timer.Begin(now)
	m.suitProgram()
	m.cpu.Caught, m.cpu.Hit = false, false
	for !m.run.IsOver() && m.step() {
		m.run.Result.Caught, m.run.Result.Hit = m.cpu.Caught, m.cpu.Hit
	}
	result := m.run.Result
	switch result.SawTime = m.timer.Seen(); {
	case m.phase == exited:
		result.Stop = emulator.Exited
	case m.rescue.Pending:
		result.Stop = emulator.Busy
	case m.phase == wrecked:
		result.Stop = emulator.Wrecked
	default:
		result.Stop, result.Wake = m.waiter.Stop()
	}
	m.polls.Shrink()
	m.console.Disconnect()
	m.run.Line = nil
	return result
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
	case m.rescue.Pending && (m.phase == wrecked || m.waiter.Blocked() || m.rescue.MayLand(m.cpu, m.run.Cycles)):
		m.takeBreak()
	case m.phase == wrecked:
		return false
	case m.waiter.Blocked():
		if !m.waiter.Wake() {
			return false
		}
	case m.timer.TickIsDue() && m.cpu.IFF1 && !m.cpu.Shielded:
		m.polls.Disturb()
		states = m.timer.TakeTick(m.cpu, m.firmware.Tick)
	default:
		m.execute()
		return true
	}
	m.run.Count(states)
	return true
}

// execute runs the CPU until its next event, and deals with that.
func (m *machine) execute() {
	cpu, untilCheck := m.cpu, checkPeriod-m.run.Cycles&(checkPeriod-1)
	budget := min(m.run.Budget, untilCheck)
	stepsWords := m.HasTraps() && m.Follow(m.program.companion != nil)
	if m.rescue.Pending {
		m.rescue.Knock(cpu)
	}
	if m.rescue.Pending || stepsWords { // each instruction may be the one
		budget = 1
		m.run.Work.Add(cost.Step)
	}
	cpu.IRQ = m.timer.TickIsDue()
	states, event := cpu.Run(budget)
	m.run.Count(states)
	switch {
	case event == z80.Trapped:
		m.trap()
	case event == z80.Wrote:
		m.memory.FinishOut()
	case !cpu.Halted:
	case !cpu.IFF1:
		m.wreck("the Z80 halted at %04X with interrupts off", cpu.PC-1)
	case m.memory.Shows(paging.SystemSlot) && m.firmware.SlidesThroughHalts(cpu):
		m.wreck("the Z80 ran into a part of CP/M that has been overwritten")
	default:
		m.waiter.Halt()
	}
	if states >= untilCheck && m.phase == running {
		m.checkSystem()
	}
	if stepsWords && m.program.companion.AtWord(host{m}) {
		cpu.Caught = true
	}
}

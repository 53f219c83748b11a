package cpm

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/life"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

// checkPeriod is the number of cycles between two looks at the system's health.
const checkPeriod = 1 << 19

func (m *machine) Run(line *emulator.Line, now time.Duration, budget int64) emulator.Result {
	b, run := m.board, &m.board.Tally
	run.Begin(line, budget)
	b.Console.Connect(line)
	b.Timer.Begin(now)
	m.life.SuitProgram()
	b.CPU.Caught, b.CPU.Hit = false, false
	for !run.IsOver() && m.step() {
		run.Result.Caught, run.Result.Hit = b.CPU.Caught, b.CPU.Hit
	}
	result := run.Result
	switch result.SawTime = b.Timer.Seen(); {
	case m.life.Phase() == life.Exited:
		result.Stop = emulator.Exited
	case m.life.Rescue.Pending:
		result.Stop = emulator.Busy
	case m.life.Phase() == life.Wrecked:
		result.Stop = emulator.Wrecked
	default:
		result.Stop, result.Wake = b.Waiter.Stop()
	}
	b.Polls.Shrink()
	b.Console.Disconnect()
	run.Line = nil
	return result
}

// step does the next thing that is to be done, if there is one. What that is
// depends on nothing that is lost when a run ends, and it takes at least a cycle.
func (m *machine) step() bool {
	var states int64
	switch b, phase := m.board, m.life.Phase(); {
	case phase == life.Exited:
		return false
	case phase == life.Unstarted:
		m.life.Start(m.banner)
	case b.Timer.IsAhead():
		b.Timer.Rewind()
	case m.life.Rescue.Pending && m.life.TakesBreak():
		m.life.TakeBreak()
	case phase == life.Wrecked:
		return false
	case b.Waiter.Blocked():
		if !b.Waiter.Wake() {
			return false
		}
	case b.Timer.TickIsDue() && b.CPU.IFF1 && !b.CPU.Shielded:
		b.Polls.Disturb()
		states = b.Timer.TakeTick(b.CPU, b.Firmware.Tick)
	default:
		m.execute()
		return true
	}
	m.board.Tally.Count(states)
	return true
}

// execute runs the CPU until its next event, and deals with that.
func (m *machine) execute() {
	b, cpu, untilCheck := m.board, m.board.CPU, checkPeriod-m.board.Tally.Cycles&(checkPeriod-1)
	budget := min(b.Tally.Budget, untilCheck)
	stepsWords := m.HasTraps() && m.Follow(m.program.Companion != nil)
	breaks, lent := m.life.Rescue.Pending, m.life.Health.BDOSIsLent()
	if breaks {
		m.life.Rescue.Knock(cpu)
	}
	if lent {
		m.life.Health.NoteInstruction()
	}
	if breaks || lent || stepsWords { // each instruction may be the one
		budget = 1
		b.Tally.Work.Add(cost.Step)
	}
	cpu.IRQ = b.Timer.TickIsDue()
	var states int64
	var event z80.Event
	if breaks || lent || cpu.IRQ || m.HasTraps() {
		states, event = cpu.Run(budget)
		b.Tally.Count(states)
	} else {
		states, event = streak(&b.IO, &b.Tally, &m.life.Health, budget)
	}
	switch {
	case event == z80.Trapped:
		m.trap()
	case event == z80.Wrote:
		b.Memory.FinishOut()
	case !cpu.Halted:
	case !cpu.IFF1:
		m.life.Wreck("the Z80 halted at %04X with interrupts off", cpu.PC-1)
	case b.Memory.Shows(paging.SystemSlot) && b.Firmware.SlidesThroughHalts(cpu):
		m.life.Wreck("the Z80 ran into a part of CP/M that has been overwritten")
	default:
		b.Waiter.Halt()
	}
	if states >= untilCheck {
		m.life.Check()
	}
	if c := m.program.Companion; stepsWords && c != nil && c.AtWord(m.program.Host()) {
		cpu.Caught = true
	}
}

package rfo

import (
	"fmt"

	"forthbay/emulator"
	"forthbay/emulator/rfo/internal/vm"
)

const (
	// trapGrace is how many instructions a program or a handler gets to set its
	// trap. Without it, an unlucky break would throw a Forth out to the loader.
	trapGrace = 8
	// maxTrappedBreaks lets a user out of a program that traps every break and
	// never asks for input.
	maxTrappedBreaks = 4
	// startCost is the budget that clearing memory takes.
	startCost = 1000
)

// start begins a new run of the kept program.
func (m *machine) start(mode mode) {
	m.vm.Start(m.program)
	m.Mode, m.Breaks, m.GraceEnds = mode, 0, trapGrace
	m.budget -= startCost
}

func (m *machine) runProgram() bool {
	before := m.vm.Executed
	stop, used := m.vm.Run(m.now, m.budget)
	m.charge(before, used)
	return m.handle(stop)
}

// step executes one instruction without acting on the outcome.
func (m *machine) step() vm.Stop {
	before := m.vm.Executed
	stop, used := m.vm.Step(m.now)
	m.charge(before, used)
	return stop
}

func (m *machine) charge(executedBefore, used int64) {
	m.result.Cycles += m.vm.Executed - executedBefore
	m.budget -= used
}

func (m *machine) stepProgram() bool {
	if m.Steps == 0 {
		m.prompt(paused)
		return true
	}
	at, text := m.vm.PC, m.vm.NextText()
	stop := m.step()
	if !stop.Waits() {
		m.Steps--
		if !stop.IsFault() {
			m.console.PrintLine(fmt.Sprintf("x%04X %s %v", at, text, m.vm.DataStack()))
		}
	}
	return m.handle(stop)
}

// handle acts on why the program stopped, and reports whether Run can go on.
func (m *machine) handle(stop vm.Stop) bool {
	switch {
	case stop == vm.Reading:
		m.result.Stop, m.GraceEnds = emulator.Waiting, 0
	case stop == vm.Sleeping:
		m.result.Stop, m.result.Wake, m.GraceEnds = emulator.Sleeping, m.vm.Wake(), 0
	case stop == vm.Halted:
		m.prompt(loading)
	case stop.IsFault():
		m.fault(stop)
	}
	return !stop.Waits()
}

func (m *machine) fault(stop vm.Stop) {
	m.result.Faults++
	m.console.PrintLine(fmt.Sprintf("fault: %v at x%04X", stop, m.vm.PC))
	if stop == vm.Interrupted {
		m.Steps = 0
	}
	if m.vm.Recover() {
		m.GraceEnds = m.vm.Executed + trapGrace
	} else {
		m.prompt(loading)
	}
}

// interrupt acts on a break. cutShort says that it has discarded output.
func (m *machine) interrupt(cutShort bool) {
	m.Breaking, m.InputEnded = false, false
	switch {
	case m.Mode == booting:
		return
	case m.inLoader() && cutShort && m.PasteSize == 0:
		m.cancel()
		m.prompt(m.Mode)
		return
	case m.inLoader():
		m.cancel()
		return
	}

	for range trapGrace {
		// What stops the program here is left undone, since the break ends it anyway.
		if m.Mode != running || m.vm.Trap != 0 || m.vm.Executed >= m.GraceEnds || m.step() != vm.Running {
			break
		}
	}
	if m.Breaks++; m.Breaks > maxTrappedBreaks {
		m.vm.Trap = 0
	}
	m.console.TakeLine()
	m.fault(vm.Interrupted)
}

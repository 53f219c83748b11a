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
)

// start begins a new run of the kept program.
func (m *machine) start(mode mode) {
	m.vm.Start(m.program)
	m.Mode, m.Breaks, m.GraceEnds = mode, 0, trapGrace
	m.checkBreak()
}

// checkBreak is for when the machine itself has moved the PC.
func (m *machine) checkBreak() {
	if m.vm.AtBreak() {
		m.result.Caught, m.result.Hit = true, true
	}
}

func (m *machine) runProgram() bool {
	unread := len(m.line.In)
	stop, cycles := m.vm.Run(m.budget - m.result.Cycles)
	m.account(cycles, unread)
	return m.handle(stop)
}

// step executes one instruction without acting on the outcome.
func (m *machine) step() vm.Stop {
	unread := len(m.line.In)
	stop, cycles := m.vm.Step()
	m.account(cycles, unread)
	return stop
}

func (m *machine) account(cycles int64, unreadBefore int) {
	m.spend(cycles)
	m.result.Caught, m.result.Hit = m.vm.TakeCaught()
	if len(m.line.In) < unreadBefore {
		m.Breaks, m.pasting = 0, pasteState{}
	}
}

func (m *machine) stepProgram() bool {
	if m.Steps == 0 {
		m.prompt(paused)
		return m.spend(1)
	}
	at := m.vm.PC
	text, _ := m.vm.TextAt(at)
	stop := m.step()
	if stop.Executed() {
		m.Steps--
		if !stop.IsFault() {
			m.console.PrintLine(fmt.Sprintf("x%04X %s %v", at, text, m.vm.DataStack()))
		}
	}
	return m.handle(stop)
}

// handle acts on why the program stopped, and reports whether Run can go on.
func (m *machine) handle(stop vm.Stop) bool {
	defer m.reportComplaints()
	switch {
	case stop == vm.Yielded:
		return false
	case stop.Waits() && m.console.EndComplaint():
		return m.spend(1)
	case stop == vm.Reading && m.Breaks > 0:
		m.Breaks = 0
		return m.spend(1)
	case stop == vm.Reading:
		m.result.Stop = emulator.Waiting
	case stop == vm.Sleeping:
		m.result.Stop, m.result.Wake = emulator.Sleeping, m.vm.Wake()
	case stop == vm.Halted:
		m.console.EndComplaint()
		m.prompt(loading)
	case stop.IsFault():
		m.fault(stop)
	}
	return !stop.Waits()
}

// reportComplaints tells the host of the error lines that the program has printed.
func (m *machine) reportComplaints() {
	for _, complaint := range m.console.TakeComplaints() {
		r := emulator.Report{Message: complaint.Text}
		if m.guide().ExplainError(&r); complaint.Warning {
			r.Rest, r.Hint = nil, "" // nothing has been abandoned
		}
		m.result.Errors++
		m.line.Report(r)
	}
}

func (m *machine) fault(stop vm.Stop) {
	m.console.PrintLine(fmt.Sprintf("fault: %v at x%04X", stop, m.vm.PC))
	m.reportComplaints()
	m.result.Faults++
	if stop == vm.Interrupted { // which is no mistake
		m.Steps = 0
	} else {
		r := emulator.Report{Message: stop.String()}
		m.guide().ExplainFault(&r)
		m.line.Report(r)
	}
	if m.vm.Recover() {
		m.GraceEnds = m.vm.Executed + trapGrace
		m.checkBreak()
	} else {
		m.prompt(loading)
	}
}

// interrupt acts on a break.
func (m *machine) interrupt() {
	m.Breaking, m.InputEnded = false, false
	switch cutShort := m.console.DropBacklog(); {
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
		if !m.inGrace() || m.step() != vm.Running {
			break
		}
	}
	if m.Breaks++; m.Breaks > maxTrappedBreaks {
		m.vm.Trap = 0
	}
	m.console.TakeLine()
	m.fault(vm.Interrupted)
}

// inGrace reports whether the program may be about to set its trap.
func (m *machine) inGrace() bool {
	return m.Mode == running && m.vm.Trap == 0 && m.vm.Executed < m.GraceEnds && !m.vm.Asleep()
}

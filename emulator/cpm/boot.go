package cpm

import (
	"errors"
	"fmt"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/terminal"
)

// What a break handler finds in A.
const (
	afterBreak = iota
	afterWarmBoot
)

func (m *machine) loadResident(name string) error {
	program, err := m.ReadFile('A', name)
	if err != nil {
		return err
	}
	if room := int(m.firmware.CCP) - firmware.ProgramStart; len(program) > room {
		return fmt.Errorf("%s has %d bytes, and only %d can be loaded", name, len(program), room)
	}
	noArgument := []byte("\x00           ")
	m.cpu.Write(firmware.FirstFCB, noArgument...)
	m.cpu.Write(firmware.SecondFCB, noArgument...)
	m.cpu.Write(firmware.ProgramStart, program...)
	m.role = resident
	m.enter(m.firmware.Launch)
	return nil
}

// Launch implements [emulator.Launcher].
func (m *machine) Launch(command string) error {
	name, _, _ := strings.Cut(command, " ")
	if alias, ok := m.prompt.Place().Alias(name + ".COM"); ok {
		command = strings.TrimSuffix(alias, ".COM") + command[len(name):]
	}
	switch {
	case m.phase != unstarted:
		return errors.New("the machine has already started")
	case len(command) >= len(m.command):
		return fmt.Errorf("the command line has %d characters, and CP/M takes %d", len(command), len(m.command)-1)
	case strings.ContainsAny(command, "\x00\r\n"):
		return errors.New("the command must be one line of text")
	}
	m.command[0] = byte(copy(m.command[1:], command))
	m.role = launching
	m.enter(m.firmware.CCP)
	return nil
}

func (m *machine) giveCommand() {
	m.cpu.A = firmware.Truth(m.role == launching)
	switch m.role {
	case launching:
		m.cpu.Write(m.cpu.DE, m.command[:]...)
		m.role = launched
	case launched:
		m.phase = exited
	case resident:
		m.warmBoot()
	}
}

func (m *machine) greet() {
	if m.phase = running; m.role != launching && !m.options.Quiet {
		m.run.Line.SendString(m.banner)
	}
}

// enter starts the CPU afresh at an address.
func (m *machine) enter(address uint16) {
	cpu := m.cpu
	cpu.PC, cpu.SP, cpu.IFF1, cpu.IFF2, m.suspect = address, m.firmware.Stack, true, true, false
	m.waiter.Release()
	m.timer.LeaveHook()
	m.run.Work.Add(cost.Boot)
}

func (m *machine) enterHandler(why byte) {
	switch {
	case m.rescue.Handler == 0:
		m.wreck("the resident program has ended")
	case !m.rescue.HandlerIsIntact(m.cpu):
		m.wreck("the resident program has been overwritten")
	default:
		m.dos.ResetDMA()
		m.enter(m.rescue.Handler)
		m.cpu.A = why
	}
}

func (m *machine) repair() {
	m.memory.ShowSystem()
	m.firmware.Repair(m.cpu)
}

func (m *machine) warmBoot() {
	if m.role == resident {
		m.repair()
		m.enterHandler(afterWarmBoot)
		return
	}
	m.endProgram()
	m.firmware.LoadBDOS(m.cpu)
	m.enter(m.firmware.CCP)
}

// programReturned leaves the BDOS and page zero as they are, which is how a
// program stays in memory below the CCP.
func (m *machine) programReturned() {
	if m.role == resident {
		m.warmBoot()
		return
	}
	m.endProgram()
	m.enter(m.cpu.PC)
}

// endProgram reports a bad end, drops what would point into the next program's
// memory, and loads the CCP again.
func (m *machine) endProgram() {
	m.memory.Map(paging.AtStart)
	m.run.Work.Add(cost.Mark)
	if m.firmware.IsDestroyed(m.cpu) {
		m.run.Fault(emulator.Report{
			Message: "the program overwrote CP/M, so some of its output or files may be missing",
			Hint:    fmt.Sprintf("A program may use memory up to the address in the word at 0006, which is %04X.", m.firmware.Entry),
		})
		m.repair()
	}
	if code, failed := m.dos.TakeFailure(); failed {
		m.run.Fail(emulator.Report{Message: fmt.Sprintf("the program ended with the failure code %04X", code)})
	}
	m.rescue.Forget()
	m.timer.Reset()
	m.console.Reset()
	m.devices.Reset()
	m.waiter.InputEnded()
	m.program = attachment{}
	m.suitProgram()
	m.firmware.LoadCCP(m.cpu)
}

// Break implements [emulator.Machine].
func (m *machine) Break() {
	if m.phase == running || m.phase == wrecked {
		m.rescue.Request(m.run.Cycles)
	}
}

func (m *machine) takeBreak() {
	m.rescue.Pending, m.phase, m.console.Terminal.Sequence = false, running, terminal.Sequence{}
	m.console.Reset()
	m.prompt.Drop()
	m.timer.DropStuckHook()
	m.repair()
	m.io.EndBatch()
	if m.role == resident || m.rescue.HandlerIsIntact(m.cpu) {
		m.enterHandler(afterBreak)
	} else {
		m.dos.EndBatch(m.cpu.Mem[firmware.Login] >> 4)
		m.dos.TakeFailure()
		m.warmBoot()
	}
	m.cpu.CheckBreak()
}

// suitProgram is called whenever another kind of program may be running.
func (m *machine) suitProgram() {
	m.io.IgnoresIOByte = m.role == resident || m.firmware.IsFirstRelease()
	switch {
	case m.program.companion != nil:
		m.console.Manner = console.Aware
	case m.role == resident || m.rescue.Handler != 0:
		m.console.Manner = console.SelfEditing
	default:
		m.console.Manner = console.Classic
	}
}

// checkSystem catches a guest that runs on with no way left to reach its user.
// A plain CP/M program may take over page zero, or the BDOS, and still call the
// BIOS, and any program may borrow them for a moment.
func (m *machine) checkSystem() {
	lost := ""
	switch {
	case m.memory.Shows(paging.SystemSlot) && m.firmware.BIOSIsLost(m.cpu):
		lost = "the BIOS"
	case m.role == resident && m.memory.Shows(0) && firmware.PageZeroIsLost(m.cpu):
		lost = "page zero"
	}
	if lost != "" && m.suspect {
		m.wreck("%s has been overwritten", lost)
	}
	m.suspect = lost != ""
}

func (m *machine) wreck(format string, args ...any) {
	r := emulator.Report{Message: fmt.Sprintf(format, args...), Wreck: true}
	advice := "Use break to go on, undo to go back, or reset to start afresh.\r\n"
	if m.role == launched {
		advice = ""
	} else if m.role == resident && !m.rescue.HandlerIsIntact(m.cpu) {
		advice = "Use undo to go back, or reset to start afresh.\r\n"
	}
	if c := m.program.companion; c != nil {
		c.Explain(host{m}, &r)
	}
	m.console.Print("\r\nWrecked: " + r.Message + ".\r\n" + advice)
	m.phase = wrecked
	m.run.Fault(r)
	m.polls.Disturb()
}

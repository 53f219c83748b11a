package cpm

import (
	"errors"
	"fmt"
	"strings"

	"forthbay/emulator/cpm/internal/paging"
)

// Page zero.
const (
	warmBootJump = 0x0000
	loginByte    = 0x0004
	bdosJump     = 0x0005
	lastRestart  = 0x0038
	firstFCB     = 0x005C
	secondFCB    = 0x006C
	defaultDMA   = 0x0080
	programStart = 0x0100

	jumpOpcode = 0xC3
)

// What a break handler finds in A.
const (
	afterBreak = iota
	afterWarmBoot
)

func (m *machine) switchOn() {
	m.repair()
	// Empty memory is NOPs, so a wild jump slides up to here.
	m.putJump(m.firmware.CCP-3, m.firmware.Stray)
	m.dos = dosState{LoggedIn: 1, DMA: defaultDMA, SectorDMA: defaultDMA}
	m.enter(m.firmware.CCP)
}

func (m *machine) loadResident(name string) error {
	program, err := m.ReadFile('A', name)
	if err != nil {
		return err
	}
	if room := int(m.firmware.CCP) - programStart; len(program) > room {
		return fmt.Errorf("%s has %d bytes, and only %d can be loaded", name, len(program), room)
	}
	noArgument := []byte("\x00           ")
	m.memory.Write(firstFCB, noArgument...)
	m.memory.Write(secondFCB, noArgument...)
	m.memory.Write(programStart, program...)
	m.Role = resident
	m.enter(m.firmware.Launch)
	return nil
}

// Launch implements [emulator.Launcher].
func (m *machine) Launch(command string) error {
	switch {
	case m.Phase != unstarted:
		return errors.New("the machine has already started")
	case len(command) >= len(m.Command):
		return fmt.Errorf("the command line has %d characters, and CP/M takes %d", len(command), len(m.Command)-1)
	case strings.ContainsAny(command, "\x00\r\n"):
		return errors.New("the command must be one line of text")
	}
	m.Command[0] = byte(copy(m.Command[1:], command))
	m.Role = launching
	m.enter(m.firmware.CCP)
	return nil
}

func (m *machine) giveCommand() {
	m.cpu.A = truth(m.Role == launching)
	switch m.Role {
	case launching:
		m.memory.Write(m.cpu.DE, m.Command[:]...)
		m.Role = launched
	case launched:
		m.Phase = exited
	case resident:
		m.warmBoot()
	}
}

func (m *machine) greet() {
	if m.Phase == unstarted {
		m.Phase = running
		if m.Role != launching {
			m.line.SendString(m.banner)
		}
	}
}

// repair puts back all that a program needs to reach the system, except for the
// CCP, whose memory is the program's to use.
func (m *machine) repair() {
	r := paging.AtStart
	r.Pages[bankSlot] = m.memory.Registers().Pages[bankSlot]
	m.remap(r)
	f := m.firmware
	if m.Phase == unstarted {
		m.memory.Write(f.CCP, f.upTo(f.BDOS)...)
	}
	m.memory.Write(f.BDOS, f.image[f.BDOS-f.CCP:]...)
	m.putSystemJumps()
	m.putJump(lastRestart, f.Stray)
}

func (m *machine) putSystemJumps() {
	m.putJump(warmBootJump, m.firmware.BIOS+3)
	m.putJump(bdosJump, m.firmware.Entry)
}

func (m *machine) putJump(at, to uint16) { m.memory.Write(at, jumpOpcode, byte(to), byte(to>>8)) }

func (m *machine) handlerIsIntact() bool {
	var code [len(m.HandlerCode)]byte
	m.memory.Read(m.Handler, code[:])
	return m.Handler != 0 && code == m.HandlerCode
}

func (m *machine) enterHandler(why byte) {
	switch {
	case m.Handler == 0:
		m.wreck("the resident program has ended")
	case !m.handlerIsIntact():
		m.wreck("the resident program has been overwritten")
	default:
		m.dos.DMA = defaultDMA
		m.enter(m.Handler)
		m.cpu.A = why
	}
}

// enter starts the CPU afresh at an address.
func (m *machine) enter(address uint16) {
	cpu := m.cpu
	cpu.PC, cpu.SP, cpu.IFF1, cpu.IFF2, cpu.Halted = address, m.firmware.Stack, true, true, false
	m.Blocked, m.Background, m.Polled, m.timer.InHook = nothing, false, false, false
	m.work += bootCost
	m.disturb()
}

func (m *machine) warmBoot() {
	if m.Role == resident {
		m.repair()
		m.enterHandler(afterWarmBoot)
		return
	}
	m.forgetProgram()
	m.memory.Write(m.firmware.CCP, m.firmware.upTo(m.firmware.BIOS)...)
	m.putSystemJumps()
	m.enter(m.firmware.CCP)
}

// programReturned leaves the BDOS and page zero as they are, which is how a
// program stays in memory below the CCP.
func (m *machine) programReturned() {
	if m.Role == resident {
		m.warmBoot()
		return
	}
	m.forgetProgram()
	m.memory.Write(m.firmware.CCP, m.firmware.upTo(m.firmware.BDOS)...)
	m.enter(m.cpu.PC)
}

// forgetProgram drops what would point into the next program's memory.
func (m *machine) forgetProgram() {
	m.Handler, m.Patience, m.timer, m.typeAhead = 0, 0, timer{}, typeAhead{}
	m.attachment = attachment{}
	m.remap(paging.AtStart)
}

// checkSystem catches a guest that runs on with no way left to reach its user.
// A plain CP/M program may take over page zero, or the BDOS, and still call the
// BIOS.
func (m *machine) checkSystem() {
	f, memory := m.firmware, &m.cpu.Mem
	lost := func(address uint16) bool { return memory[address] != f.image[address-f.CCP] }
	switch {
	case m.memory.Shows(systemSlot) && lost(f.Input) && lost(f.Output):
		m.wreck("the BIOS has been overwritten")
	case m.Role == resident && m.memory.Shows(0) && memory[warmBootJump] != jumpOpcode && memory[bdosJump] != jumpOpcode:
		m.wreck("page zero has been overwritten")
	}
}

func (m *machine) wreck(format string, args ...any) {
	advice := "Use break to go on, undo to go back, or reset to start afresh."
	if m.Role == resident && !m.handlerIsIntact() {
		advice = "Use undo to go back, or reset to start afresh."
	}
	m.line.SendString("\r\nWrecked: " + fmt.Sprintf(format, args...) + ".\r\n")
	if m.Role != launched {
		m.line.SendString(advice + "\r\n")
	}
	m.Phase = wrecked
	m.result.Faults++
	m.disturb()
}

package cpm

import "forthbay/emulator/cpm/internal/firmware"

// A trap is the bytes ED FE and one of these numbers, which are a stored
// format. internal/firmware/traps.asm has the same list.
const (
	trapBoot    = iota // the warm boot
	trapReturn         // the program has returned: load the CCP again
	trapStray          // the CPU has run into memory that holds no program
	trapCommand        // A is not 0 if the host has put a command line at DE
	trapBDOS           // function C, from 12 up; see bdos
	trapWait           // the waiting half of host calls K and S
	trapStatus         // CONST
	trapIn             // CONIN
	trapOut            // CONOUT
	trapPaused         // A is not 0 if the next key was ^S, which is taken
	trapStop           // whether a key stops TYPE
	trapSelect         // SELDSK
	trapTrack          // SETTRK
	trapSector         // SETSEC
	trapDMA            // SETDMA
	trapRead           // READ
	trapWrite          // WRITE
	trapGetPage        // the board's entry at FDDC
	trapSetPage        // at FDDF
	trapHook           // at FDC7: installs HL unless it is FFFF, and returns the hook in HL
	trapTicked         // the tick hook has returned
	trapList           // LIST
	trapPunch          // PUNCH
	trapReader         // READER
	trapEdit           // offers a key to the line editor
	trapHelp           // the command HELP
	trapFail           // a command or a BDOS function has failed
	trapAnyKey         // A is not 0 if a key should be taken after an error
)

func (m *machine) trap() {
	cpu := m.cpu
	if cpu.PC < m.firmware.CCP {
		return // in a program, ED FE does nothing, as on the chip
	}
	number := cpu.Mem[cpu.PC]
	cpu.PC++
	switch number {
	case trapBoot:
		m.warmBoot()
	case trapReturn:
		m.programReturned()
	case trapStray:
		m.wreck("the Z80 ran into memory that holds no program")
	case trapCommand:
		m.giveCommand()
	case trapBDOS:
		m.bdos()
	case trapWait:
		if keyed, over := m.waiter.Finish(); over {
			cpu.HL = uint16(firmware.Truth(keyed))
		}
	case trapStatus:
		m.io.Status()
	case trapIn:
		m.io.In()
	case trapOut:
		m.io.Out()
	case trapPaused:
		m.io.Paused()
	case trapStop:
		m.io.StopKey()
	case trapSelect, trapTrack, trapSector, trapDMA, trapRead, trapWrite:
		m.diskTrap(number)
	case trapGetPage:
		cpu.A = m.memory.GetPage(byte(cpu.BC))
	case trapSetPage:
		m.memory.SetPage(cpu.A, byte(cpu.DE))
	case trapHook:
		m.exchangeHook()
	case trapTicked:
		m.timer.LeaveHook()
	case trapList:
		m.io.List()
	case trapPunch:
		m.io.Punch()
	case trapReader:
		m.io.Reader()
	case trapEdit:
		m.prompt.EditKey()
	case trapHelp:
		m.prompt.Help()
	case trapFail:
		m.prompt.Fail()
	case trapAnyKey:
		m.io.AnyKey()
	}
	if !m.waiter.AtTrap() {
		cpu.CheckBreak()
	}
}

func (m *machine) diskTrap(number byte) {
	switch cpu := m.cpu; number {
	case trapTrack:
		m.dos.Track = cpu.BC
	case trapSector:
		m.dos.Sector = cpu.BC
	case trapDMA:
		m.dos.SectorDMA = cpu.BC
	case trapSelect:
		cpu.HL = m.dos.SelectDisk(byte(cpu.BC))
		m.polls.Disturb()
	default:
		cpu.A = firmware.Truth(!m.dos.TransferSector(number == trapWrite)) & 1
		m.polls.Disturb()
	}
}

func (m *machine) exchangeHook() {
	if hook := m.cpu.HL; hook != 0xFFFF {
		if hook != m.timer.Hook() {
			m.polls.Disturb()
		}
		m.timer.SetHook(hook)
	}
	m.cpu.HL = m.timer.Hook()
}

package cpm

import (
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/firmware"
)

// A trap is the bytes ED FE and one of these numbers, which are a stored
// format. internal/firmware/traps.asm has the same list.
const (
	trapBoot    = iota // the warm boot
	trapReturn         // the program has returned: load the CCP again
	trapStray          // the CPU has run into memory that holds no program
	trapCommand        // A is not 0 if the host has put a command line at DE
	trapBDOS           // function C, from 12 up; see hostcall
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
	b, cpu := m.board, m.board.CPU
	if cpu.PC < b.Firmware.CCP {
		return // in a program, ED FE does nothing, as on the chip
	}
	number := cpu.Mem[cpu.PC]
	cpu.PC++
	switch number {
	case trapBoot:
		m.life.WarmBoot()
	case trapReturn:
		m.life.Return()
	case trapStray:
		m.life.Wreck("the Z80 ran into memory that holds no program")
	case trapCommand:
		m.life.GiveCommand()
	case trapBDOS:
		m.calls.BDOS()
	case trapWait:
		m.calls.Wait()
	case trapStatus:
		b.IO.Status()
	case trapIn:
		m.life.Health.NoteBIOSCall()
		b.IO.In()
	case trapOut:
		m.life.Health.NoteBIOSCall()
		b.IO.Out()
	case trapPaused:
		b.IO.Paused()
	case trapStop:
		b.IO.StopKey()
	case trapSelect, trapTrack, trapSector, trapDMA, trapRead, trapWrite:
		m.life.Health.NoteBIOSCall()
		diskTrap(b, number)
	case trapGetPage:
		cpu.A = b.Memory.GetPage(byte(cpu.BC))
	case trapSetPage:
		b.Memory.SetPage(cpu.A, byte(cpu.DE))
	case trapHook:
		m.calls.ExchangeHook()
	case trapTicked:
		b.Timer.LeaveHook()
	case trapList:
		b.IO.List()
	case trapPunch:
		b.IO.Punch()
	case trapReader:
		b.IO.Reader()
	case trapEdit:
		b.Prompt.EditKey()
	case trapHelp:
		b.Prompt.Help()
	case trapFail:
		b.Prompt.Fail()
	case trapAnyKey:
		b.IO.AnyKey()
	}
	if !b.Waiter.AtTrap() {
		cpu.CheckBreak()
	}
}

func diskTrap(b *board.Board, number byte) {
	switch cpu := b.CPU; number {
	case trapTrack:
		b.DOS.Track = cpu.BC
	case trapSector:
		b.DOS.Sector = cpu.BC
	case trapDMA:
		b.DOS.SectorDMA = cpu.BC
	case trapSelect:
		cpu.HL = b.DOS.SelectDisk(byte(cpu.BC))
		b.Polls.Disturb()
	default:
		cpu.A = firmware.Truth(!b.DOS.TransferSector(number == trapWrite)) & 1
		b.Polls.Disturb()
	}
}

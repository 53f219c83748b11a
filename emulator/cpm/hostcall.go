package cpm

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/firmware"
)

const (
	dateFunction         = 105
	millisecondsFunction = 248
	// hostFunction is the BDOS function by which a program talks to this machine,
	// with a letter in B. Any other CP/M answers 0. The letters are a stored format.
	hostFunction = 231

	// mustWait in A sends the firmware on to trapWait.
	mustWait = 0xFF
)

// bdos carries out function C. It leaves the result in HL, and in A mustWait, 0 or
// a problem, whose drive's letter is then in C.
func (m *machine) bdos() {
	cpu := m.cpu
	switch function := byte(cpu.BC); function {
	case hostFunction:
		result, waits := m.hostCall(byte(cpu.BC>>8), cpu.DE)
		cpu.HL, cpu.A = result, firmware.Truth(waits)&mustWait
	case dateFunction:
		date, changes := m.timer.Date(m.run.Line.Epoch)
		cpu.Write(cpu.DE, byte(date.Day), byte(date.Day>>8), date.Hour, date.Minute)
		cpu.HL, cpu.A = uint16(date.Second), 0
		m.waiter.Rest(m.polls.ReadClock(m.run.Cycles, changes))
	case millisecondsFunction:
		count, changes := m.timer.Milliseconds()
		cpu.DE, cpu.HL, cpu.A = uint16(count>>16), uint16(count), 0
		m.waiter.Rest(m.polls.ReadClock(m.run.Cycles, changes))
	default:
		reply := m.dos.Call(function, cpu.DE)
		if cpu.HL, cpu.A = reply.Result, byte(reply.Problem); cpu.A != 0 {
			cpu.BC = uint16('A' + reply.Drive&0x1F)
		}
		if reply.Touched {
			m.polls.Disturb()
		}
		if reply.Err != nil {
			m.run.Fail(emulator.Report{Message: reply.Err.Error()})
		}
	}
}

// hostCall returns the call's result, or that it must wait for one.
func (m *machine) hostCall(letter byte, argument uint16) (result uint16, waits bool) {
	switch letter {
	case 'H':
		if m.role == resident {
			return 2, false
		}
		return 1, false
	case 'A':
		m.program = attach(m.memory, argument)
		m.suitProgram()
		return uint16(firmware.Truth(m.program.companion != nil) & 1), false
	case 'B':
		m.rescue.SetHandler(m.cpu, argument)
		m.suitProgram()
	case 'P':
		m.rescue.Patience = argument
	case 'E':
		m.run.Fail(emulator.Report{Message: "the program reported an error"})
		m.polls.Disturb()
	case 'D':
		m.run.Result.Hangup = true
		m.polls.Disturb()
	case 'K', 'S':
		if argument != 0 {
			m.waiter.Begin(argument, letter == 'K')
			return 0, true
		}
		if letter == 'K' {
			m.waiter.Background = true
			return uint16(firmware.Truth(m.waiter.OfferInput())), false
		}
	case 'T':
		m.timer.DeclareCounter(m.cpu.HL, argument)
	case 'R':
		return uint16(firmware.Truth(m.console.Binary()) & 1), false
	default:
		if c := m.program.companion; c != nil && 'a' <= letter && letter <= 'z' {
			m.polls.Disturb()
			m.run.Work.Add(cost.File)
			return c.Call(host{m}, letter), false
		}
	}
	return 0, false
}

package cpm

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/timer"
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
		cpu.HL, cpu.A = result, truth(waits)&mustWait
	case dateFunction:
		date, changes := m.timer.Date(m.run.line.Epoch)
		cpu.Write(cpu.DE, byte(date.Day), byte(date.Day>>8), date.Hour, date.Minute)
		cpu.HL, cpu.A = uint16(date.Second), 0
		m.rest(m.polls.ReadClock(m.cycles, changes))
	case millisecondsFunction:
		count, changes := m.timer.Milliseconds()
		cpu.DE, cpu.HL, cpu.A = uint16(count>>16), uint16(count), 0
		m.rest(m.polls.ReadClock(m.cycles, changes))
	default:
		reply := m.dos.Call(function, cpu.DE)
		if cpu.HL, cpu.A = reply.Result, byte(reply.Problem); cpu.A != 0 {
			cpu.BC = uint16('A' + reply.Drive&0x1F)
		}
		if reply.Touched {
			m.polls.Disturb()
		}
		if reply.Err != nil {
			m.fail(emulator.Report{Message: reply.Err.Error()})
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
		return uint16(truth(m.program.companion != nil) & 1), false
	case 'B':
		m.rescue.SetHandler(m.cpu, argument)
	case 'P':
		m.rescue.Patience = argument
	case 'E':
		m.fail(emulator.Report{Message: "the program reported an error"})
	case 'D':
		m.run.result.Hangup = true
		m.polls.Disturb()
	case 'K':
		if m.background = argument == 0; m.background {
			return uint16(truth(m.announceInput())), false
		}
		m.timer.Wait(argument, true)
		return 0, true
	case 'S':
		if argument != 0 {
			m.background = false
			m.timer.Wait(argument, false)
			m.console.Sleep(time.Duration(argument) * timer.Tick)
		}
		return 0, argument != 0
	case 'T':
		m.timer.DeclareCounter(m.cpu.HL, argument)
	case 'R':
		return uint16(truth(m.console.Binary()) & 1), false
	default:
		if c := m.program.companion; c != nil && 'a' <= letter && letter <= 'z' {
			m.polls.Disturb()
			m.run.work.Add(cost.File)
			return c.Call(host{m}, letter), false
		}
	}
	return 0, false
}

// announceInput tells a program that waits whether there is input, or news of its end.
func (m *machine) announceInput() bool {
	m.console.Offer()
	return m.console.HasInput() || m.program.announceEnd()
}

func (m *machine) wait() {
	switch {
	case m.timer.KeyEndsWait() && m.announceInput():
		m.cpu.HL = uint16(truth(true))
	case m.timer.HasCome(m.timer.Deadline()):
		m.timer.See()
		m.cpu.HL = 0
	case m.timer.KeyEndsWait():
		m.blockAtTrap(onWait)
	default:
		m.blockAtTrap(onSleep)
	}
}

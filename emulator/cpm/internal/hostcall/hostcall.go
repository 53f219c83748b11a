// Package hostcall takes the BDOS functions from 12 up out of the registers. It
// carries out the clocks and the host calls, and hands the rest to package bdos.
package hostcall

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/life"
	"forthbay/emulator/cpm/internal/program"
)

const (
	dateFunction         = 105
	millisecondsFunction = 248
	// hostFunction is the BDOS function by which a program talks to this machine,
	// with a letter in B. Any other CP/M answers 0. The letters are a stored format.
	hostFunction = 231

	// mustWait in A sends the firmware on to [Calls.Wait].
	mustWait = 0xFF
)

// Calls has no state of its own.
type Calls struct {
	Board   *board.Board
	Life    *life.Life
	Program *program.Program
}

// BDOS carries out function C. It leaves the result in HL, and in A mustWait, 0 or
// a problem, whose drive's letter is then in C.
func (c *Calls) BDOS() {
	b, cpu := c.Board, c.Board.CPU
	switch function := byte(cpu.BC); function {
	case hostFunction:
		// A call that is to be made again keeps its arguments.
		if result, waits := c.hostCall(byte(cpu.BC>>8), cpu.DE); !b.Waiter.AtTrap() {
			cpu.HL, cpu.A = result, firmware.Truth(waits)&mustWait
		}
	case dateFunction:
		date, changes := b.Timer.Date(b.Tally.Line.Epoch)
		cpu.Write(cpu.DE, byte(date.Day), byte(date.Day>>8), date.Hour, date.Minute)
		cpu.HL, cpu.A = uint16(date.Second), 0
		b.Waiter.Rest(b.Polls.ReadClock(b.Tally.Cycles, changes))
	case millisecondsFunction:
		count, changes := b.Timer.Milliseconds()
		cpu.DE, cpu.HL, cpu.A = uint16(count>>16), uint16(count), 0
		b.Waiter.Rest(b.Polls.ReadClock(b.Tally.Cycles, changes))
	default:
		reply := b.DOS.Call(function, cpu.DE)
		if cpu.HL, cpu.A = reply.Result, byte(reply.Problem); cpu.A != 0 {
			cpu.BC = uint16('A' + reply.Drive&0x1F)
		}
		if reply.Touched {
			b.Polls.Disturb()
		}
		if reply.Err != nil {
			b.Tally.Fail(emulator.Report{Message: reply.Err.Error()})
		}
	}
}

// hostCall returns the call's result, or that it must wait for one.
func (c *Calls) hostCall(letter byte, argument uint16) (result uint16, waits bool) {
	switch b := c.Board; letter {
	case 'H':
		return 1 + oneIf(c.Life.IsResident()), false
	case 'A':
		result = oneIf(c.Program.Attach(argument))
		c.Life.SuitProgram()
	case 'B':
		c.Life.Rescue.SetHandler(b.CPU, argument)
		c.Life.SuitProgram()
	case 'P':
		c.Life.Rescue.Patience = argument
	case 'E':
		b.Tally.Fail(emulator.Report{Message: "the program reported an error"})
		b.Polls.Disturb()
	case 'D':
		b.Tally.Result.Hangup = true
		b.Polls.Disturb()
	case 'K', 'S':
		if argument != 0 {
			b.Waiter.Begin(argument, letter == 'K')
			return 0, true
		}
		if letter == 'K' {
			b.Waiter.Background = true
			return uint16(firmware.Truth(b.Waiter.OfferInput())), false
		}
	case 'T':
		b.Timer.DeclareCounter(b.CPU.HL, argument)
	case 'R':
		return oneIf(b.Console.Binary()), false
	default:
		if companion := c.Program.Companion; companion != nil && 'a' <= letter && letter <= 'z' {
			b.Polls.Disturb()
			b.Tally.Work.Add(cost.File)
			return companion.Call(c.Program.Host(), letter), false
		}
	}
	return result, false
}

func oneIf(holds bool) uint16 { return uint16(firmware.Truth(holds) & 1) }

// Wait is the waiting half of host calls K and S.
func (c *Calls) Wait() {
	if keyed, over := c.Board.Waiter.Finish(); over {
		c.Board.CPU.HL = uint16(firmware.Truth(keyed))
	}
}

// ExchangeHook makes HL the tick hook unless it is FFFF, and returns the hook in HL.
func (c *Calls) ExchangeHook() {
	b := c.Board
	if hook := b.CPU.HL; hook != 0xFFFF {
		if hook != b.Timer.Hook() {
			b.Polls.Disturb()
		}
		b.Timer.SetHook(hook)
	}
	b.CPU.HL = b.Timer.Hook()
}

// Package chario is the character half of the BIOS. It serves the traps of the
// console, the list output, the punch and the reader, from and to the registers.
package chario

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/console"
	"forthbay/emulator/cpm/internal/devices"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/idle"
	"forthbay/emulator/cpm/internal/tally"
	"forthbay/emulator/cpm/internal/wait"
	"forthbay/emulator/z80"
)

// IO routes bytes as IOBYTE says. It has no state of its own.
type IO struct {
	CPU      *z80.CPU
	Firmware *firmware.Firmware
	Console  *console.Console
	Devices  *devices.Devices
	Polls    *idle.Watch
	Waiter   *wait.Waiter
	Tally    *tally.Tally

	Quiet bool // prompts and echoes are not sent
	// IgnoresIOByte is for a program or a firmware that leaves address 3 to chance.
	IgnoresIOByte bool
}

func (io *IO) ioByte() devices.IOByte {
	if io.IgnoresIOByte {
		return devices.Default
	}
	return devices.IOByte(io.CPU.Mem[firmware.IOByte])
}

// IsRedirected reports whether the BDOS's console is something other than the line.
func (io *IO) IsRedirected() bool {
	return io.ioByte().IsBatch() || io.Firmware.ConsoleIsPatched(io.CPU)
}

// EndBatch gives the console back to the line.
func (io *IO) EndBatch() {
	if b := io.ioByte(); b.IsBatch() {
		io.CPU.Write(firmware.IOByte, byte(b.WithoutBatch()))
	}
}

// Status is CONST.
func (io *IO) Status() {
	held, verdict := io.Console.Holds(), idle.Verdict{}
	if io.CPU.A = firmware.Truth(io.ioByte().IsBatch() || io.Console.Poll(io.Tally.Cycles)); io.CPU.A == 0 {
		if verdict = io.Polls.NoKey(io.Tally.Cycles, io.Console.Holds()); verdict.Activity != idle.Works {
			io.Waiter.Rest(verdict)
		}
	}
	if held {
		left, _ := io.Console.HeldFor(io.Tally.Cycles)
		io.Tally.Result.Guessed = io.Tally.Result.Guessed || left == 0 || verdict.Activity == idle.Dozes
	}
}

// In is CONIN.
func (io *IO) In() {
	if io.ioByte().IsBatch() {
		if io.readFile(); io.CPU.A != devices.EndOfText {
			return
		}
		io.EndBatch()
	}
	io.readKey()
}

// Reader is READER.
func (io *IO) Reader() {
	if io.ioByte().ReadsConsole() {
		io.readKey()
	} else {
		io.readFile()
	}
}

func (io *IO) readFile() {
	io.Polls.Disturb()
	io.CPU.A = io.Devices.Read()
}

func (io *IO) readKey() {
	key, ok := io.Console.Key()
	if !ok {
		io.Waiter.ForKey()
		return
	}
	io.CPU.A = key
	io.Waiter.TookKey()
}

// RawKey takes a byte as it came, if there is one.
func (io *IO) RawKey() (key byte, ok bool) {
	if key, ok = io.Console.RawKey(); ok {
		io.Waiter.TookKey()
	}
	return key, ok
}

// Paused takes a Ctrl-S, and says so in A.
func (io *IO) Paused() {
	if io.CPU.A = firmware.Truth(io.Console.Pauses()); io.CPU.A != 0 {
		io.RawKey()
	}
}

// Out is CONOUT.
func (io *IO) Out() {
	switch b := io.ioByte(); {
	case b.IsBatch():
		io.write(b.List())
	case !io.Quiet || !io.Firmware.Chatters(io.CPU):
		io.Polls.Sent(byte(io.CPU.BC))
		io.Console.Send(byte(io.CPU.BC))
	}
}

// List is LIST.
func (io *IO) List() { io.write(io.ioByte().List()) }

// Punch is PUNCH.
func (io *IO) Punch() { io.write(io.ioByte().Punch()) }

func (io *IO) write(to devices.Output) {
	b := byte(io.CPU.BC)
	if to == devices.Console {
		io.Console.Send(b)
		io.Polls.Sent(b)
		return
	}
	io.Polls.Disturb()
	if err := io.Devices.Write(to, b); err != nil {
		io.Tally.Fail(emulator.Report{Message: err.Error()})
	}
}

// StopKey serves TYPE. With C = 0 it notes in B whether keys were typed ahead.
// Otherwise it takes a key that stops the listing, and says so in A.
func (io *IO) StopKey() {
	if cpu := io.CPU; byte(cpu.BC) == 0 {
		cpu.BC = uint16(firmware.Truth(io.Console.HasInput())) << 8
	} else if cpu.A = firmware.Truth(cpu.BC>>8 == 0 && io.Console.StopsListing()); cpu.A != 0 {
		io.Console.Key()
		io.Waiter.TookKey()
	}
}

// AnyKey says in A whether "press any key" should take one. That keeps an error
// from eating the start of a script's next command.
func (io *IO) AnyKey() {
	switch {
	case io.IsRedirected():
		io.CPU.A = firmware.Truth(true)
	case io.Console.HasInput():
		io.CPU.A = firmware.Truth(!io.Console.BeginsScriptLine())
	default:
		io.Waiter.ForKey()
	}
}

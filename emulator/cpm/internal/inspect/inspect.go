// Package inspect lets the host look into a machine, as an [emulator.Prompter], a
// Dictionary, an Includer and a Debuggable. A program that has a companion speaks
// for itself.
package inspect

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/board"
	"forthbay/emulator/cpm/internal/debug"
	"forthbay/emulator/cpm/internal/life"
	"forthbay/emulator/cpm/internal/program"
)

// An Inspector adds what CP/M knows to the view of the Z80.
type Inspector struct {
	debug.View

	board   *board.Board
	life    *life.Life
	program *program.Program
}

// New returns an inspector with no traps.
func New(b *board.Board, l *life.Life, p *program.Program) Inspector {
	return Inspector{debug.New(b.CPU, b.Memory), b, l, p}
}

// Prompt takes a resident program that cannot say to be at its prompt.
func (i *Inspector) Prompt() emulator.Prompt {
	if c := i.program.Companion; c != nil {
		return c.Prompt(i.program.Host())
	}
	return emulator.Prompt{Reading: i.life.IsResident() || i.board.Firmware.ReadsCommand(i.board.CPU)}
}

// Words returns the commands and the programs that the prompt finds.
func (i *Inspector) Words() []string {
	if c := i.program.Companion; c != nil {
		return c.Words(i.program.Host())
	}
	if i.life.IsResident() {
		return nil
	}
	return i.board.Prompt.Place().Commands()
}

// Places returns the source files that are being read.
func (i *Inspector) Places() []emulator.Place {
	if c := i.program.Companion; c != nil {
		return c.Places(i.program.Host())
	}
	return nil
}

// SetRegister also wakes a CPU whose wait the change may have ended.
func (i *Inspector) SetRegister(name string, value uint32) error {
	b := i.board
	pc := b.CPU.PC
	if err := i.View.SetRegister(name, value); err != nil {
		return err
	}
	if b.Waiter.Reconsider(); b.CPU.PC != pc {
		b.Waiter.Release()
	}
	return nil
}

// Poke writes a byte, which may end a loop that polls.
func (i *Inspector) Poke(address uint32, value byte) error {
	err := i.board.Memory.Poke(address, value)
	if err == nil {
		i.board.Waiter.Reconsider()
	}
	return err
}

// Symbols returns the firmware's labels.
func (i *Inspector) Symbols() []emulator.Symbol {
	if c := i.program.Companion; c != nil {
		return c.Symbols(i.program.Host())
	}
	return i.board.Firmware.Symbols()
}

// Frames names each caller by the part of the system that it is in.
func (i *Inspector) Frames() []emulator.Frame {
	if c := i.program.Companion; c != nil {
		return c.Frames(i.program.Host())
	}
	var frames []emulator.Frame
	for _, address := range i.Callers(i.board.Firmware.Stack) {
		frames = append(frames, emulator.Frame{Name: i.board.Firmware.PartAt(address), Address: uint32(address)})
	}
	return frames
}

// NextWord relies on a companion to list that word as the first frame.
func (i *Inspector) NextWord() string {
	if c := i.program.Companion; c == nil || !c.AtWord(i.program.Host()) {
		return ""
	}
	if frames := i.Frames(); len(frames) > 0 && frames[0].Name != "" {
		return frames[0].Name
	}
	return "(unnamed)"
}

// Stacks returns the Z80's one stack.
func (i *Inspector) Stacks() []emulator.Stack {
	if c := i.program.Companion; c != nil {
		return c.Stacks(i.program.Host())
	}
	return []emulator.Stack{i.Stack(i.board.Firmware.Stack)}
}

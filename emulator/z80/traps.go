package z80

import "forthbay/emulator"

const (
	breakMark = 1 << iota
	watchMark
)

// traps never change once they are made, so copies of a CPU can share them.
type traps struct {
	marks               [0x10000]byte
	watches             []uint16
	breaks              bool
	words, instructions bool
}

// SetTraps replaces the traps, which set [CPU.Caught]. Words catches the CPU
// after each JP (HL), by which a threaded Forth enters a word. A block
// instruction meets a break only before its first round, and Instructions only
// after its last. Addresses beyond FFFF are never reached.
func (c *CPU) SetTraps(wanted emulator.Traps) {
	c.traps = nil
	if len(wanted.Breaks)+len(wanted.Watches) > 0 || wanted.Words || wanted.Instructions {
		c.traps = newTraps(wanted)
	}
	c.placeGuards()
}

func newTraps(wanted emulator.Traps) *traps {
	t := &traps{words: wanted.Words, instructions: wanted.Instructions}
	for _, address := range wanted.Breaks {
		if address <= 0xFFFF {
			t.marks[address] |= breakMark
			t.breaks = true
		}
	}
	for _, address := range wanted.Watches {
		if address <= 0xFFFF {
			t.marks[address] |= watchMark
			t.watches = append(t.watches, uint16(address))
		}
	}
	return t
}

// CheckBreak sets Caught if there is a break at PC. A board calls it after it
// has moved PC itself.
func (c *CPU) CheckBreak() {
	if c.atBreak() {
		c.Caught, c.Hit = true, true
	}
}

func (c *CPU) atBreak() bool { return c.traps != nil && c.traps.marks[c.PC]&breakMark != 0 }

// followsPC reports whether a trap depends on which instruction comes next.
func (t *traps) followsPC() bool { return t != nil && (t.breaks || t.words || t.instructions) }

// step runs one instruction in the Go core, and tests the traps that follow PC.
func (c *CPU) step() (int64, Event) {
	from, code := c.PC, c.word(c.PC)
	states, event := c.interpret(1)
	if !c.traps.followsPC() || c.midway {
		return states, event
	}
	const blockMask, repeatingBlock, jumpHL = 0xF4FF, 0xB0ED, 0xE9
	repeats := code&blockMask == repeatingBlock && c.PC == from
	if !repeats {
		c.Caught = c.Caught || c.traps.instructions || c.traps.words && byte(code) == jumpHL
		c.CheckBreak()
	}
	return states, event
}

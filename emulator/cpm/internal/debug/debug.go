// Package debug is the Z80 half of [emulator.Debuggable].
package debug

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/z80"
)

// A View looks into a CPU and its memory.
type View struct {
	cpu    *z80.CPU
	memory *paging.Memory

	traps emulator.Traps
	// What the CPU's traps were last made for.
	mapping paging.Registers
	isForth bool
}

// New returns a view with no traps.
func New(cpu *z80.CPU, memory *paging.Memory) View { return View{cpu: cpu, memory: memory} }

// A register reads and writes one of the CPU's.
type register struct {
	name string
	bits int
	get  func() uint16
	set  func(uint16)
}

func (v *View) registers() []register {
	c := v.cpu
	pair := func(name string, p *uint16) register {
		return register{name, 16, func() uint16 { return *p }, func(n uint16) { *p = n }}
	}
	single := func(name string, bits int, p *byte) register {
		return register{name, bits, func() uint16 { return uint16(*p) }, func(n uint16) { *p = byte(n) }}
	}
	return []register{
		pair("PC", &c.PC), pair("SP", &c.SP), single("A", 8, &c.A), single("F", 8, &c.F),
		pair("BC", &c.BC), pair("DE", &c.DE), pair("HL", &c.HL), pair("IX", &c.IX), pair("IY", &c.IY),
		pair("AF'", &c.AltAF), pair("BC'", &c.AltBC), pair("DE'", &c.AltDE), pair("HL'", &c.AltHL),
		single("I", 8, &c.I), single("R", 8, &c.R),
		{"IFF", 1, func() uint16 { return map[bool]uint16{true: 1}[c.IFF1] }, func(n uint16) { c.IFF1, c.IFF2 = n != 0, n != 0 }},
	}
}

// Registers lists the CPU's registers.
func (v *View) Registers() []emulator.Register {
	var list []emulator.Register
	for _, r := range v.registers() {
		list = append(list, emulator.Register{Name: r.name, Bits: r.bits, Value: uint32(r.get())})
	}
	return list
}

// SetRegister takes a name in any case.
func (v *View) SetRegister(name string, value uint32) error {
	var names []string
	for _, r := range v.registers() {
		if names = append(names, r.name); !strings.EqualFold(r.name, name) {
			continue
		}
		if value>>r.bits != 0 {
			return fmt.Errorf("%X does not fit the %d bits of %s", value, r.bits, r.name)
		}
		r.set(uint16(value))
		return nil
	}
	return fmt.Errorf("the Z80 has no register %q: it has %s", name, strings.Join(names, " "))
}

// MemorySize counts the CPU's 64 KB, and the RAM pages that follow them.
func (v *View) MemorySize() uint32 { return paging.Size }

// Peek reads a byte.
func (v *View) Peek(address uint32) byte { return v.memory.Peek(address) }

// Disassemble takes code in a page to be where a slot shows it, or else in the bank slot.
func (v *View) Disassemble(address uint32) (text string, size int) {
	at, shown := v.memory.Shown(address)
	if !shown {
		at = paging.InBankSlot(address)
	}
	var code [4]byte
	for i := range code {
		if code[i] = v.Peek(address + uint32(i)); shown {
			code[i] = v.cpu.Mem[at+uint16(i)]
		}
	}
	return z80.Disassemble(code[:], at)
}

// stackDepth is how much of the stack is shown, since nothing says where it began.
const stackDepth = 16

// top returns the words on the stack, the last pushed first, down to bottom if
// that is near.
func (v *View) top(bottom uint16) (words []uint16) {
	for at := v.cpu.SP; len(words) < stackDepth && at != bottom; at += 2 {
		words = append(words, uint16(v.cpu.Mem[at])|uint16(v.cpu.Mem[at+1])<<8)
	}
	return words
}

// Stack returns the top of the Z80's stack, which may have begun at bottom.
func (v *View) Stack(bottom uint16) emulator.Stack {
	stack := emulator.Stack{Name: "stack"}
	for _, word := range slices.Backward(v.top(bottom)) {
		stack.Items = append(stack.Items, int64(word))
	}
	return stack
}

// Callers returns PC, and the words on the stack that point just behind a CALL.
func (v *View) Callers(bottom uint16) []uint16 {
	const call, conditionMask, conditionalCall = 0xCD, 0xC7, 0xC4
	addresses := []uint16{v.cpu.PC}
	for _, word := range v.top(bottom) {
		if opcode := v.cpu.Mem[word-3]; opcode == call || opcode&conditionMask == conditionalCall {
			addresses = append(addresses, word)
		}
	}
	return addresses
}

// SetTraps replaces the traps.
func (v *View) SetTraps(traps emulator.Traps) {
	v.traps = traps
	v.arm()
}

// HasTraps reports whether anything can catch the guest.
func (v *View) HasTraps() bool {
	return v.traps.Words || v.traps.Instructions || len(v.traps.Breaks)+len(v.traps.Watches) > 0
}

// Follow moves the traps with the pages, and reports whether the caller must
// look for the start of a word after each instruction.
func (v *View) Follow(isForth bool) (stepsWords bool) {
	if v.isForth != isForth || v.mapping != v.memory.Registers() {
		v.isForth = isForth
		v.arm()
	}
	return isForth && v.traps.Words
}

func (v *View) arm() {
	v.mapping = v.memory.Registers()
	v.cpu.SetTraps(emulator.Traps{
		Breaks: v.shown(v.traps.Breaks), Watches: v.shown(v.traps.Watches),
		Instructions: v.traps.Instructions || v.traps.Words && !v.isForth,
	})
}

func (v *View) shown(addresses []uint32) (shown []uint32) {
	for _, address := range addresses {
		if at, ok := v.memory.Shown(address); ok {
			shown = append(shown, uint32(at))
		}
	}
	return shown
}

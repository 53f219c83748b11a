package vm

import (
	"fmt"
	"math"
	"slices"

	"forthbay/emulator"
	"forthbay/emulator/rfo/internal/isa"
)

// Memory returns all of memory, for reading only.
func (v *VM) Memory() *[memorySize]byte { return (*[memorySize]byte)(v.memory[:]) }

// FrameBase returns what the cbase instruction would give.
func (v *VM) FrameBase() uint16 { return v.Frame.address() }

// DataStack returns the words on the data stack, bottom first.
func (v *VM) DataStack() []uint16 {
	words := make([]uint16, v.Depth)
	for i := range words {
		words[i] = uint16(v.data[i])
	}
	return words
}

// CallStack returns the words on the call stack, bottom first.
func (v *VM) CallStack() []uint16 {
	words := make([]uint16, v.Frame.Top)
	for i := range words {
		words[i] = v.word(callStack + 2*uint16(i))
	}
	return words
}

// Callers yields, for each call that has not returned, where it returns to and
// the address of the caller's frame. The innermost comes first.
func (v *VM) Callers(yield func(resume, base uint16) bool) {
	// A call is under way from its jump to the jump that returns from it.
	if v.atEndOf(isa.Ret) && v.Depth > 0 && !yield(v.peek(0), v.FrameBase()) {
		return
	}
	skip, callee := v.atEndOf(isa.Call), v.Frame
	for _, caller := range slices.Backward(v.marks[:v.Frames]) {
		savedWord := callee.Base > caller.Top // else cmark alone began the frame
		if savedWord && !skip && !yield(v.word(callee.address()-2), caller.address()) {
			return
		}
		skip, callee = false, caller
	}
}

// atEndOf reports whether PC is at the last instruction of an inline.
func (v *VM) atEndOf(inline string) bool {
	end := int(v.PC) + 1
	return end >= len(inline) && string(v.memory[end-len(inline):end]) == inline
}

// TextAt returns an instruction as people read it, and its size.
func (v *VM) TextAt(address uint16) (text string, size int) {
	code := v.memory[address:memorySize]
	if address >= callStack { // an instruction may wrap round the end of memory
		code = slices.Concat(code, v.memory[:address])
	}
	return isa.Text(code)
}

// Registers lists the registers, the program counter first.
func (v *VM) Registers() []emulator.Register {
	register := func(name string, value uint16) emulator.Register {
		return emulator.Register{Name: name, Bits: 16, Value: uint32(value)}
	}
	return []emulator.Register{
		register("pc", v.PC), register("here", v.Here), register("cbase", v.FrameBase()), register("frames", v.Frames),
		register("depth", v.Depth), register("trap", v.Trap), register("protect", v.Protect),
	}
}

// SetRegister changes any register but the two that describe the frames.
func (v *VM) SetRegister(name string, value uint32) error {
	settable := map[string]struct {
		register *uint16
		limit    uint32
	}{
		"pc": {&v.PC, math.MaxUint16}, "here": {&v.Here, callStack}, "depth": {&v.Depth, dataSize},
		"trap": {&v.Trap, math.MaxUint16}, "protect": {&v.Protect, math.MaxUint16},
	}
	r, ok := settable[name]
	if !ok {
		return fmt.Errorf("%s cannot be set; pc, here, depth, trap and protect can", name)
	}
	if value > r.limit {
		return fmt.Errorf("%s cannot be above %d", name, r.limit)
	}
	clear(v.data[v.Depth:])
	*r.register = uint16(value)
	clear(v.memory[v.Here:callStack])
	v.devices.Asleep = v.devices.Asleep && name != "pc"
	v.polling = polling{}
	v.Rest()
	return nil
}

// Poke changes an allotted byte, even a protected one.
func (v *VM) Poke(address uint32, value byte) error {
	if address >= memorySize || !v.allotted(uint16(address)) {
		return fmt.Errorf("address 0x%04X is not allotted; HERE is 0x%04X", address, v.Here)
	}
	v.memory[address] = value
	v.polling = polling{}
	v.cache.written(uint16(address))
	return nil
}

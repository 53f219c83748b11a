package vm

import (
	"slices"

	"forthbay/emulator/rfo/internal/isa"
)

// Memory returns all of memory, for reading only.
func (v *VM) Memory() []byte { return v.memory[:] }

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

// NextText returns the instruction at PC as people read it.
func (v *VM) NextText() string {
	code := v.memory[v.PC:]
	if v.PC >= callStack { // an instruction may wrap round the end of memory
		code = slices.Concat(code, v.memory[:v.PC])
	}
	text, _ := isa.Text(code)
	return text
}

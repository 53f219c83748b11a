package main

import (
	"slices"

	"forthbay/emulator/z80/internal/opcode"
)

// leftToGo are the instructions that are rare, or that reach beyond the CPU.
var leftToGo = []string{
	"in", "ini", "ind", "inir", "indr", "out", "outi", "outd", "otir", "otdr", "halt", "im", "reti", "retn",
}

func hasHandler(in *opcode.Instruction) bool {
	switch {
	case slices.Contains(leftToGo, in.Mnemonic), slices.Contains(in.Operands, "i"), slices.Contains(in.Operands, "r"):
		return false
	case in.Prefix == opcode.DDCB: // only the documented forms
		return in.Code&7 == 6
	}
	return in.Prefix != opcode.FDCB // which shares those handlers
}

// canFollow leaves out the instructions that depend on the clock's reading
// before them, or that hold off an interrupt.
func canFollow(in *opcode.Instruction) bool {
	return in != nil && hasHandler(in) && !slices.Contains([]string{"scf", "ccf", "ei"}, in.Mnemonic)
}

// canLead leaves out INC (HL) and DEC (HL) too: they could turn the next
// instruction into SCF, which would need the Q that a first half does not keep.
func canLead(in *opcode.Instruction) bool {
	if !canFollow(in) || in.Size() > 1 {
		return false
	}
	b := translate(in, leading)
	return !b.branches && (!b.stores || !b.setsFlags)
}

package opcode

import (
	"slices"
	"strings"
)

// idioms are sequences that Z80 code is full of: they stand for the 16-bit
// loads, moves and tests that the chip lacks. No instruction may have operand
// bytes or store, and only the last may branch.
var idioms = []string{
	"ex de,hl; ld e,(hl); inc hl; ld d,(hl); inc hl; ex de,hl; jp (hl)", // a threaded Forth's NEXT
	"ld e,(hl); inc hl; ld d,(hl)",
	"ld c,(hl); inc hl; ld b,(hl)",
	"ld b,h; ld c,l",
	"ld h,b; ld l,c",
	"ld a,b; or c",
	"ld a,d; or e",
	"ld a,h; or l",
}

// Idioms returns the sequences that the core runs without dispatching each
// instruction. No two begin alike.
func Idioms() [][]*Instruction {
	var list [][]*Instruction
	for _, idiom := range idioms {
		var sequence []*Instruction
		for text := range strings.SplitSeq(idiom, "; ") {
			at := slices.IndexFunc(All(), func(in *Instruction) bool { return in.String() == text })
			sequence = append(sequence, All()[at])
		}
		list = append(list, sequence)
	}
	return list
}

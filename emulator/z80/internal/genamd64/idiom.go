package main

import (
	"fmt"
	"slices"

	"forthbay/emulator/z80/internal/opcode"
)

// restOfIdiom returns what would complete an idiom that begins in a pair. Short
// idioms are pairs themselves.
func restOfIdiom(first, last *opcode.Instruction) []*opcode.Instruction {
	for _, idiom := range idioms {
		switch {
		case len(idiom) < 3:
		case idiom[0] == first && idiom[1] == last:
			return idiom[2:]
		case idiom[0] == last:
			return idiom[1:]
		}
	}
	return nil
}

var idioms = opcode.Idioms()

// idiomMacro returns the name of a macro that runs these instructions, if they
// come next and the clock has room. They are one byte each, and keep F as it is.
func (l *listing) idiomMacro(rest []*opcode.Instruction) string {
	var code []byte
	var macros []string
	states := 0
	for _, in := range rest {
		code, macros, states = append(code, in.Code), append(macros, l.macro(translate(in, plain))), states+in.States
	}
	b := new(body)
	for at := 0; at < len(code); {
		size, compare := 1, "CMPB %d AT(rPC), $0x%X"
		if len(code)-at >= 4 {
			size, compare = 4, "CMPL %d AT(rPC), $0x%X"
		} else if len(code)-at >= 2 {
			size, compare = 2, "CMPW %d AT(rPC), $0x%X"
		}
		value := slices.Clone(code[at : at+size])
		slices.Reverse(value)
		b.do(compare+"; JNE noIdiom", at, value)
		at += size
	}
	cost := fmt.Sprintf("COST(%d, %d)", states, len(rest))
	b.do("CMPQ CLOCK, $%s; JLT noIdiom; SUBQ $%[1]s, CLOCK; ADDW $%d, rPC", cost, len(code))
	b.lines = append(b.lines, macros...)
	b.do("DISPATCH; noIdiom:")
	return l.define(fmt.Sprintf("IDIOM_%X", code), fmt.Sprint(rest), b.lines)
}

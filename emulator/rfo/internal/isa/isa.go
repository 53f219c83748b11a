// Package isa describes the RFO instruction set, for the machine and the
// assembler alike.
package isa

import (
	"bytes"
	"fmt"
)

// MaxProgram is the size of the largest program, and the end of the heap.
const MaxProgram = 0xF000

// The inlines that call and return.
const (
	Call = "Ux7+OPS"
	Ret  = "Qx2-IRS"
)

// An Instruction is what one character means.
type Instruction struct {
	Name string // empty for x and the digits, which source writes as numbers
	// In and Out count the data stack entries taken and left. A count on the
	// stack or a native may ask for more.
	In, Out int
	Valid   bool
}

// Set holds the instructions by character.
var Set = func() (set [256]Instruction) {
	for _, row := range []struct {
		char    byte
		name    string
		in, out int
	}{
		{'x', "", 0, 1},
		{'G', "readb", 1, 1}, {'H', "writeb", 2, 0}, {'I', "@", 1, 1}, {'J', "!", 2, 0},
		{'K', "allot", 1, 1}, {'L', "memcpy", 3, 0}, {'g', "HERE", 0, 1}, {'l', "protect", 1, 0},
		{'M', "dup", 1, 2}, {'N', "swap", 2, 2}, {'j', "drop", 1, 0}, {'o', "over", 2, 3},
		{'y', "pick", 1, 1}, {'s', "depth", 0, 1}, {'w', "clear", 0, 0},
		{'O', "cpush", 1, 0}, {'P', "cmark", 0, 0}, {'Q', "cbase", 0, 1}, {'R', "cpop", 0, 0},
		{'+', "add", 2, 1}, {'-', "sub", 2, 1}, {'*', "mul", 2, 1}, {'/', "div", 2, 1}, {'%', "mod", 2, 1},
		{'=', "eq", 2, 1}, {'h', "ne", 2, 1}, {'>', "gt", 2, 1}, {'<', "lt", 2, 1},
		{'i', "not", 1, 1}, {'&', "and", 2, 1}, {'|', "or", 2, 1},
		{'q', "band", 2, 1}, {'r', "bor", 2, 1}, {'^', "bxor", 2, 1}, {'{', "shl", 2, 1}, {'}', "shr", 2, 1},
		{'S', "jmp", 1, 0}, {'T', "jmp?", 2, 0}, {'U', "PC", 0, 1}, {'V', "halt", 0, 0}, {'z', "trap", 1, 0},
		{'W', "tSymbol", 1, 1}, {'X', "tPtr", 1, 1},
		{'.', "print", 1, 0}, {'Y', "show", 1, 0}, {'Z', "cr", 0, 0},
		{'p', "emit", 1, 0}, {'t', "type", 2, 0}, {'u', "printn", 2, 0},
		{'v', "readc", 0, 1}, {'k', "key", 0, 1}, {'m', "readln", 2, 1}, {'n', "native", 1, 0},
		{'(', "memeq", 3, 1}, {')', "replace", 4, 0}, {'_', "readn", 3, 2},
		{'[', "quiet", 0, 1}, {']', "help", 2, 0}, {',', "warn", 0, 0},
	} {
		set[row.char] = Instruction{row.name, row.in, row.out, true}
	}
	for _, digit := range "0123456789ABCDEF" {
		set[digit] = Instruction{"", 1, 1, true}
	}
	return set
}()

// Digit returns the value of an upper-case hex digit.
func Digit(c byte) (value uint16, ok bool) {
	switch {
	case '0' <= c && c <= '9':
		return uint16(c - '0'), true
	case 'A' <= c && c <= 'F':
		return uint16(c-'A') + 10, true
	}
	return 0, false
}

// RecordLength decodes the two characters that start a symbol's record.
func RecordLength(high, low byte) (n int, ok bool) {
	h, okHigh := Digit(high)
	l, okLow := Digit(low)
	return int(h<<4 | l), okHigh && okLow
}

// Printable reports whether c is ASCII that leaves a mark, as every byte of a
// listing must be.
func Printable(c byte) bool { return '!' <= c && c <= '~' }

// Text returns the first instruction of code as people read it, and its size.
// A literal is one instruction, and so is OP.
func Text(code []byte) (text string, size int) {
	switch c := code[0]; {
	case c == 'x':
		size = 1 + countDigits(code[1:])
		return string(code[:size]), size
	case bytes.HasPrefix(code, []byte("OP")):
		return "cpush cmark", 2
	case Set[c].Name != "":
		return Set[c].Name, 1
	case Printable(c):
		return string(code[:1]), 1
	default:
		return fmt.Sprintf(`\%02X`, c), 1
	}
}

// TextOrInline is [Text], but knows the inlines call and ret.
func TextOrInline(code []byte) (text string, size int) {
	switch {
	case bytes.HasPrefix(code, []byte(Call)):
		return "call", len(Call)
	case bytes.HasPrefix(code, []byte(Ret)):
		return "ret", len(Ret)
	}
	return Text(code)
}

func countDigits(code []byte) int {
	for i, c := range code {
		if _, ok := Digit(c); !ok {
			return i
		}
	}
	return len(code)
}

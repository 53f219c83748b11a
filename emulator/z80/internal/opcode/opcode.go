// Package opcode holds the one table of Z80 instructions from which the core
// is generated, and by which code is assembled and disassembled.
package opcode

import (
	"slices"
	"strings"
	"sync"
)

// A Prefix is the bytes that come before an opcode.
type Prefix string

// The prefixes. After DDCB and FDCB the displacement precedes the opcode.
const (
	None Prefix = ""
	CB   Prefix = "\xCB"
	ED   Prefix = "\xED"
	DD   Prefix = "\xDD"
	FD   Prefix = "\xFD"
	DDCB Prefix = "\xDD\xCB"
	FDCB Prefix = "\xFD\xCB"
)

// An Instruction is one opcode.
type Instruction struct {
	Prefix   Prefix
	Code     byte
	Mnemonic string
	// Operands are in Zilog's notation and lower case. Bytes that follow the
	// opcode appear as n, nn, (n), (nn), (ix+d), (iy+d) and rel, a relative jump.
	Operands []string
	States   int // T-states
	Taken    int // more T-states if it branches or repeats
}

func (in *Instruction) String() string {
	return strings.TrimSpace(in.Mnemonic + " " + strings.Join(in.Operands, ","))
}

// Size returns the length of the instruction in bytes.
func (in *Instruction) Size() int {
	size := len(in.Prefix) + 1
	for _, operand := range in.Operands {
		size += OperandSize(operand)
	}
	return size
}

// Fetches returns how many times the instruction steps R.
func (in *Instruction) Fetches() int { return min(len(in.Prefix)+1, 2) }

// OperandSize returns how many bytes an operand adds to an instruction.
func OperandSize(operand string) int {
	switch operand {
	case "n", "(n)", "rel", "(ix+d)", "(iy+d)":
		return 1
	case "nn", "(nn)":
		return 2
	}
	return 0
}

// All returns every instruction. Of several that read the same, the documented
// one comes first. An opcode on which DD and FD have no effect is not listed
// with them.
var All = sync.OnceValue(func() []*Instruction {
	main := expand(None, mainRows)
	ix := append(indexed(main), expand(DDCB, indexedBitRows)...)
	return slices.Concat(main, expand(CB, bitRows), expand(ED, extendedRows), ix, withIY(ix))
})

// Lookup returns the instruction with this prefix and opcode, or nil.
func Lookup(prefix Prefix, code byte) *Instruction { return pages()[prefix][code] }

var pages = sync.OnceValue(func() map[Prefix]*[256]*Instruction {
	pages := map[Prefix]*[256]*Instruction{None: {}, CB: {}, ED: {}, DD: {}, FD: {}, DDCB: {}, FDCB: {}}
	for _, in := range All() {
		pages[in.Prefix][in.Code] = in
	}
	return pages
})

func expand(prefix Prefix, rows []row) []*Instruction {
	var list []*Instruction
	var seen [256]bool
	for _, r := range rows {
		mask, fixed := r.fixedBits()
		for code := fixed; code < 256; code++ {
			if seen[code] || code&mask != fixed {
				continue
			}
			seen[code] = true
			mnemonic, operands, _ := strings.Cut(r.spell(code), " ")
			in := &Instruction{Prefix: prefix, Code: byte(code), Mnemonic: mnemonic, States: r.states}
			if operands != "" {
				in.Operands = strings.Split(operands, ",")
			}
			switch {
			case slices.Contains(in.Operands, "(hl)"):
				in.States += r.other
			case !strings.ContainsAny(r.bits, "rs"):
				in.Taken = r.other
			}
			list = append(list, in)
		}
	}
	return list
}

// fixedBits returns the bits that all opcodes of the row share, and their values.
func (r row) fixedBits() (mask, values int) {
	for i := range 8 {
		if digit := int(r.bits[i] - '0'); digit <= 1 {
			mask, values = mask|0x80>>i, values|digit<<(7-i)
		}
	}
	return mask, values
}

// spell fills in the row's text for one opcode.
func (r row) spell(code int) string {
	text := r.text
	for {
		at := strings.IndexByte(text, '{')
		if at < 0 {
			return text
		}
		letter := text[at+1]
		first, last := strings.IndexByte(r.bits, letter), strings.LastIndexByte(r.bits, letter)
		value := code >> (7 - last) & (1<<(last-first+1) - 1)
		text = text[:at] + fields[letter][value] + text[at+3:]
	}
}

// indexed derives the DD instructions: the prefix turns (hl) into (ix+d) or,
// failing that, hl and its halves into ix and its halves.
func indexed(main []*Instruction) []*Instruction {
	var list []*Instruction
	for _, plain := range main {
		in := *plain
		in.Prefix, in.States, in.Operands = DD, in.States+4, slices.Clone(in.Operands)
		switch at := slices.Index(in.Operands, "(hl)"); {
		case in.String() == "ex de,hl":
		case in.String() == "jp (hl)":
			in.Operands[at] = "(ix)"
		case in.String() == "ld (hl),n": // the addition overlaps the fetch of n
			in.Operands[at], in.States = "(ix+d)", in.States+5
		case at >= 0:
			in.Operands[at], in.States = "(ix+d)", in.States+8
		default:
			for i, operand := range in.Operands {
				switch operand {
				case "hl":
					in.Operands[i] = "ix"
				case "h", "l":
					in.Operands[i] = "ix" + operand
				}
			}
		}
		if !slices.Equal(in.Operands, plain.Operands) {
			list = append(list, &in)
		}
	}
	return list
}

func withIY(ix []*Instruction) []*Instruction {
	var list []*Instruction
	for _, model := range ix {
		in := *model
		in.Prefix, in.Operands = FD+in.Prefix[1:], nil
		for _, operand := range model.Operands {
			in.Operands = append(in.Operands, strings.Replace(operand, "ix", "iy", 1))
		}
		list = append(list, &in)
	}
	return list
}

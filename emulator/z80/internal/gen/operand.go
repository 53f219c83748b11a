package main

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator/z80/internal/opcode"
)

// A body collects the Go statements of one instruction. They run with pc
// already past it and the clock already charged.
type body struct {
	*opcode.Instruction
	code   strings.Builder
	stores bool
}

// do adds statements; args fill its %s verbs.
func (b *body) do(format string, args ...any) { fmt.Fprintf(&b.code, format+"\n", args...) }

// flags sets F, as an instruction that computes it.
func (b *body) flags(value string) { b.do("f = %s\nc.flagsAt = now", value) }

// pairs are the Go variables of the 16-bit registers.
var pairs = map[string]string{"bc": "bc", "de": "de", "hl": "hl", "sp": "sp", "ix": "*xy"}

// Each 8-bit register but A is half of a pair.
var (
	highHalves = map[string]string{"b": "bc", "d": "de", "h": "hl", "ixh": "*xy"}
	lowHalves  = map[string]string{"c": "bc", "e": "de", "l": "hl", "ixl": "*xy"}
)

var conditions = map[string]string{
	"nz": "f&flagZ == 0", "z": "f&flagZ != 0", "nc": "f&flagC == 0", "c": "f&flagC != 0",
	"po": "f&flagPV == 0", "pe": "f&flagPV != 0", "p": "f&flagS == 0", "m": "f&flagS != 0",
}

func (b *body) has(operand string) bool { return slices.Contains(b.Operands, operand) }
func (b *body) last() string            { return b.Operands[len(b.Operands)-1] }

// locate sets the variable at, if an operand's address takes working out.
func (b *body) locate() {
	switch {
	case b.has("(nn)"):
		b.do("at := %s", get16("nn"))
	case b.has("(ix+d)") && b.Prefix == opcode.DD:
		b.do("at := *xy + uint16(int8(c.Mem[pc-%d]))\nc.WZ = at", b.Size()-2)
	}
}

func address(operand string) string {
	if pair, ok := pairs[strings.Trim(operand, "()")]; ok {
		return pair
	}
	return "at"
}

func get8(operand string) string {
	switch {
	case operand == "a":
		return "a"
	case operand == "n":
		return "c.Mem[pc-1]"
	case highHalves[operand] != "":
		return "byte(" + highHalves[operand] + ">>8)"
	case lowHalves[operand] != "":
		return "byte(" + lowHalves[operand] + ")"
	}
	return "c.Mem[" + address(operand) + "]"
}

func (b *body) set8(operand, value string) {
	switch {
	case highHalves[operand] != "":
		b.do("%s = %[1]s&0x00FF | uint16(%s)<<8", highHalves[operand], value)
	case lowHalves[operand] != "":
		b.do("%s = %[1]s&0xFF00 | uint16(%s)", lowHalves[operand], value)
	case operand == "a":
		b.do("a = %s", value)
	default:
		b.store(address(operand), value, 1)
	}
}

// store writes one or two bytes to memory, or holds them for the caller if the
// address is guarded.
func (b *body) store(address, value string, size int) {
	b.stores = true
	b.do("if w := %s; c.guarded[%s/lineSize] {\nc.held = heldStore{%[2]s, uint16(w), %d}\n} else {", value, address, size)
	if size == 1 {
		b.do("c.Mem[%s] = w\n}", address)
	} else {
		b.do("c.Mem[%s], c.Mem[%[1]s+1] = byte(w), byte(w>>8)\n}", address)
	}
}

func get16(operand string) string {
	switch operand {
	case "af":
		return "uint16(a)<<8 | uint16(f)"
	case "nn":
		return "uint16(c.Mem[pc-2]) | uint16(c.Mem[pc-1])<<8"
	case "rel":
		return "pc + uint16(int8(c.Mem[pc-1]))"
	case "(nn)", "(sp)":
		return fmt.Sprintf("uint16(c.Mem[%s]) | uint16(c.Mem[%[1]s+1])<<8", address(operand))
	}
	return pairs[operand]
}

func (b *body) set16(operand, value string) {
	switch operand {
	case "af":
		b.do("a, f = byte((%s)>>8), byte(%[1]s)", value)
	case "(nn)", "(sp)":
		b.store(address(operand), value, 2)
	default:
		b.do("%s = %s", pairs[operand], value)
	}
}

func (b *body) push(value string) {
	b.do("sp -= 2")
	b.set16("(sp)", value)
}

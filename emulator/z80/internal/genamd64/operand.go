package main

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/emulator/z80/internal/opcode"
)

// A form is one way to translate an instruction, and starts its macro's name.
type form string

const (
	plain   form = "OP"
	guarded form = "GUARDED" // its stores heed ROM, mirrors and watches
	leading form = "FIRST"   // it is the first half of a pair, so it need not keep Q
)

// A body collects the host's instructions for one of the Z80's. They run with PC
// already past it and the clock already charged. An address that has to be worked
// out goes in T0, and a byte from memory in T1.
type body struct {
	*opcode.Instruction
	form  form
	lines []string
	cold  []string // what follows the handler's last jump

	stores, branches, setsFlags bool
}

// do adds instructions, with semicolons between them; args fill its verbs.
func (b *body) do(format string, args ...any) {
	b.lines = append(b.lines, strings.Split(fmt.Sprintf(format, args...), "; ")...)
}

// leaveIf hands the instruction to the Go core. Nothing may have changed yet but WZ.
func (b *body) leaveIf(compare string, args ...any) {
	label := "undoLast"
	if b.form == leading {
		label = "undo"
	}
	b.do(compare+"; JEQ "+label, args...)
}

// registers says where the host keeps each of the Z80's.
var registers = map[string]string{
	"a": "rA", "b": "rB", "c": "rC", "d": "rD", "e": "rE", "h": "rH", "l": "rL",
	"bc": "rBC", "de": "rDE", "hl": "rHL", "sp": "rSP",
	"ix": "FIELD(Registers_IX)", "ixl": "FIELD(Registers_IX)", "ixh": "FIELD(Registers_IX+1)",
	"iy": "FIELD(Registers_IY)", "iyl": "FIELD(Registers_IY)", "iyh": "FIELD(Registers_IY+1)",
}

func isPair(operand string) bool   { return len(operand) == 2 && registers[operand] != "" }
func isMemory(operand string) bool { return operand[0] == '(' }

// inRegister reports whether the host has an operand in one of its registers.
func inRegister(operand string) bool { return strings.HasPrefix(registers[operand], "r") }

func (b *body) has(operand string) bool { return slices.Contains(b.Operands, operand) }
func (b *body) last() string            { return b.Operands[len(b.Operands)-1] }

// locate sets T0, if an operand's address takes working out.
func (b *body) locate() {
	for _, operand := range b.Operands {
		switch {
		case operand == "(nn)":
			b.do("MOVWLZX %s, T0", place("nn"))
		case !strings.HasSuffix(operand, "+d)"):
		case b.Prefix == opcode.DDCB:
			b.do("MOVL T2, rWZ; MOVWLZX T2, T0")
		default:
			b.do("MOVBLSX -%d AT(rPC), rWZ; ADDW %s, rWZ; MOVWLZX rWZ, T0", b.Size()-2, registers[operand[1:3]])
		}
	}
}

// address returns the host register that points to an operand in memory.
func address(operand string) string {
	if pair := strings.Trim(operand, "()"); inRegister(pair) {
		return registers[pair]
	}
	return "T0"
}

// place returns an operand as the host's instructions write it.
func place(operand string) string {
	switch {
	case operand == "n" || operand == "rel":
		return "-1 AT(rPC)"
	case operand == "nn":
		return "-2 AT(rPC)"
	case isMemory(operand):
		return "AT(" + address(operand) + ")"
	}
	return registers[operand]
}

// hold returns a host register that has an operand, loading spare if need be.
// width is B or W.
func (b *body) hold(width, operand, spare string) string {
	if inRegister(operand) {
		return registers[operand]
	}
	b.do("MOV%sLZX %s, %s", width, place(operand), spare)
	return spare
}

// put gives an operand the value of a host register.
func (b *body) put(width, from, operand string) {
	switch {
	case isMemory(operand):
		b.store(width, from, address(operand))
	case from != place(operand):
		b.do("MOV%s %s, %s", width, from, place(operand))
	}
}

// store writes to memory. In the guarded form it changes T0 to T2.
func (b *body) store(width, from, address string) {
	b.stores = true
	if b.form != guarded {
		b.do("MOV%s %s, AT(%s)", width, from, address)
		return
	}
	b.jumpIfGuarded(address, "guarded")
	b.do("MOV%s %s, AT(%s); stored:", width, from, address)
	b.cold = []string{
		"guarded:",
		fmt.Sprintf("MOVL %s, T2", address),
		fmt.Sprintf("MOV%sLZX %s, T0", width, from),
		"MOVL T0, T1",
		fmt.Sprintf("CALL z80_store%s(SB)", map[string]string{"B": "Byte", "W": "Word"}[width]),
		"JMP stored",
	}
}

func (b *body) jumpIfGuarded(address, label string) {
	b.do("MOVL %s, T2; SHRL $8, T2; CMPB GUARDS(guards_guarded)(T2*1), $0; JNE %s", address, label)
}

// leaveIfSplit leaves a word that wraps round the end of memory to the Go core.
func (b *body) leaveIfSplit(address string) { b.leaveIf("CMPL %s, $0xFFFF", address) }

func (b *body) push(from string) {
	b.leaveIf("CMPL rSP, $1")
	b.do("SUBW $2, rSP")
	b.store("W", from, "rSP")
}

func (b *body) pop(to string) {
	b.leaveIfSplit("rSP")
	b.do("MOVWLZX AT(rSP), %s; ADDW $2, rSP", to)
}

// joinAF sets T1 to AF.
func (b *body) joinAF() { b.do("MOVL rA, T1; SHLL $8, T1; ORL rF, T1; ORL CARRY, T1") }

// splitAF takes AF from rA.
func (b *body) splitAF() {
	b.do("MOVL rA, rF; MOVL rA, CARRY; SHRL $8, rA; ANDL $0xFE, rF; ANDL $1, CARRY")
}

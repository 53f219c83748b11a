package main

import (
	"strings"

	"forthbay/emulator/z80/internal/opcode"
)

func translate(in *opcode.Instruction, form form) *body {
	b := &body{Instruction: in, form: form}
	b.locate()
	switch in.Mnemonic {
	case "nop":
	case "ld":
		b.load()
	case "push":
		b.pushPair()
	case "pop":
		b.popPair()
	case "ex":
		b.exchange()
	case "exx":
		for _, pair := range []string{"BC", "DE", "HL"} {
			b.do("MOVL r%s, T0; MOVWLZX FIELD(Registers_Alt%[1]s), r%[1]s; MOVW T0, FIELD(Registers_Alt%[1]s)", pair)
		}
	case "jp", "jr", "djnz", "call", "rst", "ret":
		b.branch()
	case "ldi", "ldd", "ldir", "lddr", "cpi", "cpd", "cpir", "cpdr":
		b.block()
	case "di":
		b.do("MOVB $0, FIELD(Registers_IFF1); MOVB $0, FIELD(Registers_IFF2)")
	case "ei":
		b.leaveIf("CMPB FIELD(CPU_IRQ), $1")
		b.do("MOVB $1, FIELD(Registers_IFF1); MOVB $1, FIELD(Registers_IFF2); MOVQ CLOCK, FIELD(CPU_shieldAt)")
	default:
		b.compute()
	}
	if b.setsFlags && form != leading {
		b.do("MOVQ CLOCK, FIELD(CPU_flagsAt)")
	}
	if b.cold != nil {
		b.do("CMPB FIELD(CPU_Caught), $0; JNE caught; DISPATCH; caught:; RET")
		b.lines = append(b.lines, b.cold...)
	}
	return b
}

func (b *body) load() {
	to, from, width := b.Operands[0], b.Operands[1], "B"
	if isPair(to) || isPair(from) {
		width = "W"
		if b.has("(nn)") {
			b.leaveIfSplit("T0")
		}
	}
	for _, operand := range []string{"(bc)", "(de)", "(nn)"} {
		if to == operand && from == "a" {
			b.do("LEAL 1(%s), T1; MOVL rA, rWZ; SHLL $8, rWZ; MOVB T1, rWZ", address(operand))
		} else if b.has(operand) {
			b.do("LEAL 1(%s), rWZ", address(operand))
		}
	}
	switch {
	case to == from:
	case to == "a" || isPair(to) && inRegister(to):
		b.do("MOV%sLZX %s, %s", width, place(from), place(to))
	case inRegister(to):
		b.do("MOVB %s, %s", place(from), place(to))
	default:
		b.put(width, b.hold(width, from, "T1"), to)
	}
}

func (b *body) pushPair() {
	if b.has("af") {
		b.joinAF()
		b.push("T1")
	} else {
		b.push(b.hold("W", b.last(), "T1"))
	}
}

func (b *body) popPair() {
	switch {
	case b.has("af"):
		b.pop("rA")
		b.splitAF()
	case inRegister(b.last()):
		b.pop(place(b.last()))
	default:
		b.pop("T1")
		b.put("W", "T1", b.last())
	}
}

func (b *body) exchange() {
	switch b.Operands[0] {
	case "de":
		b.do("XCHGL rDE, rHL")
	case "af":
		b.joinAF()
		b.do("MOVWLZX FIELD(Registers_AltAF), rA; MOVW T1, FIELD(Registers_AltAF)")
		b.splitAF()
	default:
		b.leaveIfSplit("rSP")
		b.do("MOVWLZX AT(rSP), rWZ")
		b.store("W", b.hold("W", b.last(), "T1"), "rSP")
		if inRegister(b.last()) {
			b.do("MOVL rWZ, rHL")
		} else {
			b.put("W", "rWZ", b.last())
		}
	}
}

// unless has a test for each condition, and the jump to take if it does not hold.
var unless = map[string]string{
	"nz": "TESTB $const_flagZ, rF; JNE", "z": "TESTB $const_flagZ, rF; JEQ",
	"nc": "TESTL CARRY, CARRY; JNE", "c": "TESTL CARRY, CARRY; JEQ",
	"po": "TESTB $const_flagPV, rF; JNE", "pe": "TESTB $const_flagPV, rF; JEQ",
	"p": "TESTB $const_flagS, rF; JNE", "m": "TESTB $const_flagS, rF; JEQ",
}

func (b *body) branch() {
	b.branches = true
	test := ""
	if b.Mnemonic == "djnz" {
		test = "DECB rB; JEQ"
	} else if len(b.Operands) > 0 {
		test = unless[b.Operands[0]]
	}
	if b.has("nn") { // even if the branch is not taken
		b.do("MOVWLZX %s, rWZ", place("nn"))
	}
	if test != "" {
		b.do("%s onward", test)
	}
	b.jump()
	if b.Taken > 0 {
		b.do("SUBQ $COST(%d, 0), CLOCK", b.Taken)
	}
	if test != "" {
		if b.form != guarded {
			b.do("DISPATCH")
		}
		b.do("onward:")
	}
}

func (b *body) jump() {
	if b.Mnemonic == "call" || b.Mnemonic == "rst" {
		b.push("rPC")
	}
	switch {
	case b.has("nn"):
		b.do("MOVL rWZ, rPC")
	case b.has("rel"):
		b.do("MOVBLSX %s, T0; ADDW T0, rPC; MOVL rPC, rWZ", place("rel"))
	case b.Mnemonic == "jp":
		b.do("MOVWLZX %s, rPC", place(strings.Trim(b.last(), "()")))
	case b.Mnemonic == "rst":
		b.do("MOVL $%s, rPC; MOVL rPC, rWZ", b.last())
	default:
		b.pop("rPC")
		b.do("MOVL rPC, rWZ")
	}
}

// block does one round of LDI, CPI and their kin.
func (b *body) block() {
	b.setsFlags = true
	step, copies := map[byte]string{'i': "INCW", 'd': "DECW"}[b.Mnemonic[2]], b.Mnemonic[0] == 'l'
	if copies {
		if b.Taken > 0 {
			b.copyAllButLast(step)
		}
		b.do("MOVBLZX AT(rHL), T1; ANDL $(const_flagS|const_flagZ), rF; LEAL (rA)(T1*1), T0")
		b.leakSum()
		b.store("B", "T1", "rDE")
		b.do("%s rDE", step)
	} else {
		b.do("MOVBLZX AT(rHL), T1; MOVL rA, T0; SUBB T1, T0; XORL rA, T1; XORL T0, T1; ANDL $const_flagH, T1")
		b.do("MOVBLZX FLAGS(flagTables_signZero, T0), rF; LEAL const_flagN(rF)(T1*1), rF; SHRL $4, T1; SUBL T1, T0")
		b.leakSum()
		b.do("%s rWZ", step)
	}
	b.do("%s rHL; DECW rBC; JEQ ended; ORL $const_flagPV, rF", step)
	if b.Taken > 0 {
		if !copies {
			b.do("TESTB $const_flagZ, rF; JNE ended")
		}
		b.do("SUBL $2, rPC; SUBQ $COST(%d, 0), CLOCK; LEAL 1(rPC), rWZ; ANDL $~const_flagsXY, rF", b.Taken)
		b.do("MOVL rPC, T0; SHRL $8, T0")
		b.leak("T0")
	}
	b.do("ended:")
}

// leakSum sets X and Y from bits 3 and 1 of T0.
func (b *body) leakSum() {
	b.do("MOVL T0, T2; ANDL $const_flagX, T2; ORL T2, rF; SHLL $4, T0; ANDL $const_flagY, T0; ORL T0, rF")
}

// copyAllButLast runs the rounds of LDIR or LDDR whose flags nothing can see. It
// stops before one that the clock has no room for, or that writes over the
// instruction.
func (b *body) copyAllButLast(step string) {
	b.do("round:; CMPL rBC, $1; JEQ lastRound; CMPQ CLOCK, $COST(%d, 2); JLT lastRound", b.States+b.Taken)
	b.do("LEAL 2(rDE), T0; SUBL rPC, T0; CMPL T0, $2; JCS lastRound")
	if b.form == guarded {
		b.jumpIfGuarded("rDE", "lastRound")
	}
	b.do("MOVBLZX AT(rHL), T1; MOVB T1, AT(rDE); %s rHL; %[1]s rDE; DECW rBC; LEAL -1(rPC), rWZ", step)
	b.do("SUBQ $COST(%d, 2), CLOCK; JMP round; lastRound:", b.States+b.Taken)
}

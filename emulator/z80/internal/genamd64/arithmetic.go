package main

import "strings"

// shifts has the host's instructions that shift a register and leave the bit
// that falls out in its carry.
var shifts = map[string]string{
	"rlc": "ROLB $1, %s",
	"rrc": "RORB $1, %s",
	"rl":  "SHRL $1, CARRY; ADCB %s, %[1]s",
	"rr":  "SHRL $1, CARRY; RCRB $1, %s",
	"sla": "SHLB $1, %s",
	"sra": "SARB $1, %s",
	"sll": "STC; ADCB %s, %[1]s",
	"srl": "SHRB $1, %s",
}

// compute translates the instructions that go through the ALU.
func (b *body) compute() {
	b.setsFlags = true
	switch b.Mnemonic {
	case "add", "adc", "sub", "sbc", "cp":
		b.sum()
	case "neg":
		b.do("MOVL rA, T0; XORL rA, rA")
		b.sum8()
	case "and", "or", "xor":
		b.logic()
	case "inc", "dec":
		b.count()
	case "bit":
		b.testBit()
	case "res", "set":
		b.changeBit()
	case "rlca", "rrca", "rla", "rra":
		b.do(shifts[strings.TrimSuffix(b.Mnemonic, "a")]+"; SETCS CARRY", "rA")
		b.keepSZP()
	case "rld", "rrd":
		b.rotateDigits()
	case "daa":
		b.do("ANDL $(const_flagH|const_flagN), rF; ORL CARRY, rF; SHLL $8, rF; ORL rA, rF")
		b.do("MOVWLZX (dispatchTable_flags+flagTables_daa)(TABLE)(rF*2), rA; ROLW $8, rA")
		b.splitAF()
	case "cpl":
		b.do("XORL $0xFF, rA")
		b.keepSZP()
		b.do("ORL $(const_flagH|const_flagN), rF")
	case "scf", "ccf":
		b.setCarry()
	default:
		value := b.hold("B", b.last(), "T1")
		b.do(shifts[b.Mnemonic]+"; SETCS CARRY", value)
		b.flagsBy("parity", value)
		b.put("B", value, b.last())
	}
}

// flagsBy sets F from a table, by the byte in a host register.
func (b *body) flagsBy(table, value string) {
	if value != "rA" && value != "T1" {
		b.do("MOVBLZX %s, T0", value)
		value = "T0"
	}
	b.do("MOVBLZX FLAGS(flagTables_%s, %s), rF", table, value)
}

// leak adds X and Y to F from a scratch register.
func (b *body) leak(from string) { b.do("ANDL $const_flagsXY, %s; ORL %[1]s, rF", from) }

// keepSZP clears H and N, and takes X and Y from A.
func (b *body) keepSZP() {
	b.do("ANDL $const_flagsSZP, rF; MOVL rA, T0")
	b.leak("T0")
}

func (b *body) logic() {
	b.do("%sB %s, rA; XORL CARRY, CARRY", strings.ToUpper(b.Mnemonic), place(b.last()))
	b.flagsBy("parity", "rA")
	if b.Mnemonic == "and" {
		b.do("ORL $const_flagH, rF")
	}
}

func (b *body) sum() {
	switch {
	case !isPair(b.last()):
		b.do("MOVBLZX %s, T0", place(b.last()))
		b.sum8()
	case b.Mnemonic == "add":
		b.add16()
	default:
		b.sum16()
	}
}

// add sets CARRY to the whole sum or difference of x and T0, and T0 to the carry
// into each of its bits. It returns the table of flags for those carries.
func (b *body) add(x string) (table string) {
	table = "flagTables_sub+0x100"
	switch b.Mnemonic {
	case "add":
		b.do("LEAL (%s)(T0*1), CARRY", x)
		table = "flagTables_add"
	case "adc":
		b.do("ADDL T0, CARRY; ADDL %s, CARRY", x)
		table = "flagTables_add"
	case "sbc":
		b.do("LEAL (CARRY)(T0*1), T1; MOVL %s, CARRY; SUBQ T1, CARRY", x)
	default:
		b.do("MOVL %s, CARRY; SUBQ T0, CARRY", x)
	}
	b.do("XORL %s, T0; XORQ CARRY, T0", x)
	return table
}

// carryOut reduces CARRY to the carry out of a result with so many bits.
func (b *body) carryOut(bits int) {
	if !strings.HasPrefix(b.Mnemonic, "ad") {
		bits = 63
	}
	b.do("SHRQ $%d, CARRY", bits)
}

// sum8 works on A and T0.
func (b *body) sum8() {
	if b.Mnemonic == "cp" {
		b.do("MOVL T0, rF; ANDL $const_flagsXY, rF")
	}
	table := b.add("rA")
	if b.Mnemonic == "cp" {
		b.do("MOVBLZX CARRY, T1; ORB FLAGS(flagTables_signZero, T1), rF")
	} else {
		b.do("MOVBLZX CARRY, rA")
		b.flagsBy("plain", "rA")
	}
	b.carryOut(8)
	b.do("ORB FLAGS(%s, T0), rF", table)
}

// add16 finds H, X and Y side by side, in bits 11 to 13.
func (b *body) add16() {
	to := b.hold("W", b.Operands[0], "T1")
	from := to
	if b.last() != b.Operands[0] {
		from = place(b.last())
	}
	b.do("LEAL 1(%s), rWZ; MOVL %[1]s, T0; XORL %s, T0; ADDW %[2]s, %[1]s; SETCS CARRY", to, from)
	b.do("ANDL $0x1000, T0; XORL %s, T0; SHRL $8, T0; ANDL $(const_flagH|const_flagsXY), T0", to)
	b.do("ANDL $const_flagsSZP, rF; ORL T0, rF")
	b.put("W", to, b.Operands[0])
}

func (b *body) sum16() {
	b.do("LEAL 1(rHL), rWZ; MOVL %s, T0", place(b.last()))
	table := b.add("rHL")
	b.do("MOVWLZX CARRY, rHL; SARQ $8, T0")
	b.carryOut(16)
	b.do("XORL rF, rF; TESTL rHL, rHL; SETEQ rF; SHLL $6, rF; ORB FLAGS(%s, T0), rF", table)
	b.do("MOVBLZX rH, T0; ANDL $(const_flagS|const_flagsXY), T0; ORL T0, rF")
}

func (b *body) count() {
	verb := strings.ToUpper(b.Mnemonic)
	if isPair(b.last()) {
		b.setsFlags = false
		b.do("%sW %s", verb, place(b.last()))
		return
	}
	value := b.hold("B", b.last(), "T1")
	b.do("%sB %s", verb, value)
	b.flagsBy(b.Mnemonic, value)
	b.put("B", value, b.last())
}

func (b *body) bitMask() int { return 1 << (b.Operands[0][0] - '0') }

func (b *body) testBit() {
	b.do("MOVBLZX %s, T0; MOVL T0, T1; ANDL $%d, T1", place(b.last()), b.bitMask())
	b.flagsBy("bit", "T1")
	if isMemory(b.last()) {
		b.do("MOVL rWZ, T0; SHRL $8, T0")
	}
	b.leak("T0")
}

func (b *body) changeBit() {
	b.setsFlags = false
	value := b.hold("B", b.last(), "T1")
	if b.Mnemonic == "set" {
		b.do("ORB $%d, %s", int8(b.bitMask()), value)
	} else {
		b.do("ANDB $%d, %s", ^int8(b.bitMask()), value)
	}
	b.put("B", value, b.last())
}

// rotateDigits lines up the three digits in T1, with the new one for A in T0.
func (b *body) rotateDigits() {
	b.do("MOVBLZX AT(rHL), T0; MOVL rA, T1; ANDL $0x0F, T1; ANDL $0xF0, rA")
	if b.Mnemonic == "rld" {
		b.do("SHLL $4, T0; ORL T0, T1; SHRL $8, T0")
	} else {
		b.do("SHLL $8, T1; ORL T0, T1; SHRL $4, T1; ANDL $0x0F, T0")
	}
	b.do("ORL T0, rA; LEAL 1(rHL), rWZ")
	b.flagsBy("parity", "rA")
	b.store("B", "T1", "rHL")
}

// setCarry is SCF or CCF. X and Y keep their old bits unless the instruction
// before computed them.
func (b *body) setCarry() {
	b.do("MOVL rA, T0; ORL rF, T0; LEAQ %s(CLOCK), T1; CMPQ T1, FIELD(CPU_flagsAt); CMOVLEQ rA, T0", cost(b.Instruction))
	b.do("ANDL $const_flagsSZP, rF")
	b.leak("T0")
	if b.Mnemonic == "scf" {
		b.do("MOVL $1, CARRY")
	} else {
		b.do("MOVL CARRY, T0; SHLL $4, T0; ORL T0, rF; XORL $1, CARRY")
	}
}

package main

import (
	"fmt"
	"strings"
)

// shifts gives the result of shifting v, and the bit that falls out.
var shifts = map[string]struct{ result, carry string }{
	"rlc": {"v<<1 | v>>7", "v>>7"},
	"rrc": {"v>>1 | v<<7", "v&1"},
	"rl":  {"v<<1 | f&flagC", "v>>7"},
	"rr":  {"v>>1 | f<<7", "v&1"},
	"sla": {"v<<1", "v>>7"},
	"sra": {"v>>1 | v&0x80", "v&1"},
	"sll": {"v<<1 | 1", "v>>7"},
	"srl": {"v>>1", "v&1"},
}

// compute translates the instructions that go through the ALU.
func (b *body) compute() {
	switch b.Mnemonic {
	case "add", "adc", "sub", "sbc", "cp":
		if pairs[b.last()] != "" {
			b.sum16()
		} else {
			b.sum8("a", get8(b.last()))
		}
	case "neg":
		b.sum8("byte(0)", "a")
	case "and":
		b.do("a &= %s", get8(b.last()))
		b.flags("parityFlags[a] | flagH")
	case "or", "xor":
		b.do("a %s= %s", map[string]string{"or": "|", "xor": "^"}[b.Mnemonic], get8(b.last()))
		b.flags("parityFlags[a]")
	case "inc", "dec":
		b.count()
	case "bit", "res", "set":
		b.bit()
	case "rlca", "rrca", "rla", "rra":
		shift := shifts[strings.TrimSuffix(b.Mnemonic, "a")]
		b.do("v := a\na = %s", shift.result)
		b.flags("f&flagsSZP | a&flagsXY | " + shift.carry)
	case "rld":
		b.rotateDigits("v<<4 | a&0x0F", "v>>4")
	case "rrd":
		b.rotateDigits("a<<4 | v>>4", "v&0x0F")
	case "daa":
		b.decimalAdjust()
	case "cpl":
		b.do("a = ^a")
		b.flags("f&(flagsSZP|flagC) | a&flagsXY | flagH | flagN")
	case "scf":
		b.setCarry("flagC")
	case "ccf":
		b.setCarry("f<<4&flagH | ^f&flagC")
	default:
		shift := shifts[b.Mnemonic]
		b.do("v := %s\nr := %s", get8(b.Operands[0]), shift.result)
		b.storeResult(b.Operands)
		b.flags("parityFlags[r] | " + shift.carry)
	}
}

func (b *body) storeResult(operands []string) {
	for _, operand := range operands {
		b.set8(operand, "r")
	}
}

// add sets r to the sum or difference of x and y, and carries to the carry
// into each of its bits. It returns the value of N.
func (b *body) add(x, y string) (flagN string) {
	sign, carry := "-", ""
	flagN = " | flagN"
	if strings.HasPrefix(b.Mnemonic, "ad") {
		sign, flagN = "+", ""
	}
	if b.Mnemonic == "adc" || b.Mnemonic == "sbc" {
		carry = sign + "uint32(f&flagC)"
	}
	b.do("x, y := uint32(%s), uint32(%s)\nr := x %s y %s\ncarries := x ^ y ^ r", x, y, sign, carry)
	return flagN
}

func (b *body) sum8(x, y string) {
	flagN, result := b.add(x, y), "plainFlags[byte(r)]"
	if b.Mnemonic == "cp" {
		result += "&^flagsXY | byte(y)&flagsXY"
	} else {
		b.do("a = byte(r)")
	}
	b.flags(result + " | carryFlags[carries>>4&0x1F]" + flagN)
}

func (b *body) sum16() {
	to := pairs[b.Operands[0]]
	flagN := b.add(to, pairs[b.last()])
	b.do("c.WZ, %s = uint16(x)+1, uint16(r)", to)
	if b.Mnemonic == "add" {
		b.flags("f&flagsSZP | byte(r>>8&flagsXY | carries>>8&flagH | r>>16)")
		return
	}
	b.flags("byte(r>>8)&(flagS|flagsXY) | carryFlags[carries>>12&0x1F]" + flagN)
	b.do("if hl == 0 {\nf |= flagZ\n}")
}

func (b *body) count() {
	sign := map[string]string{"inc": "+", "dec": "-"}[b.Mnemonic]
	if pair := pairs[b.last()]; pair != "" {
		b.do("%s%s%[2]s", pair, sign)
		return
	}
	b.do("r := %s %s 1", get8(b.last()), sign)
	b.storeResult(b.Operands)
	b.flags("f&flagC | " + b.Mnemonic + "Flags[r]")
}

func (b *body) bit() {
	value, mask := get8(b.Operands[1]), fmt.Sprintf("0x%02X", 1<<(b.Operands[0][0]-'0'))
	if b.Mnemonic != "bit" {
		b.do("r := %s %s %s", value, map[string]string{"res": "&^", "set": "|"}[b.Mnemonic], mask)
		b.storeResult(b.Operands[1:])
		return
	}
	leak := value
	if strings.HasPrefix(b.last(), "(") {
		leak = "byte(c.WZ>>8)"
	}
	b.flags(fmt.Sprintf("f&flagC | flagH | parityFlags[%s&%s]&flagsSZP | %s&flagsXY", value, mask, leak))
}

func (b *body) rotateDigits(toMemory, toA string) {
	b.do("v := c.Mem[hl]")
	b.store("hl", toMemory, 1)
	b.do("a, c.WZ = a&0xF0 | %s, hl+1", toA)
	b.flags("f&flagC | parityFlags[a]")
}

func (b *body) decimalAdjust() {
	b.do(`v, adjust := a, byte(0)
		if f&flagH != 0 || a&0x0F > 9 {
			adjust = 0x06
		}
		if f&flagC != 0 || a > 0x99 {
			adjust |= 0x60
		}
		if f&flagN != 0 {
			a -= adjust
		} else {
			a += adjust
		}`)
	b.flags("f&flagN | parityFlags[a] | (a^v)&flagH | adjust>>6")
}

// setCarry is SCF or CCF. X and Y keep their old bits unless the instruction
// before computed them.
func (b *body) setCarry(carry string) {
	b.do("leak := a | f\nif c.flagsAt == now + %d*state + fetch {\nleak = a\n}", b.States)
	b.flags("f&flagsSZP | leak&flagsXY | " + carry)
}

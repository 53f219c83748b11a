package main

import (
	"strings"

	"forthbay/emulator/z80/internal/opcode"
)

// translate returns the Go statements that execute an instruction.
func translate(in *opcode.Instruction) string {
	b := &body{Instruction: in}
	b.do("pc += %d\nnow -= %d*state + %d*fetch", in.Size(), in.States, in.Fetches())
	b.locate()
	switch in.Mnemonic {
	case "nop":
	case "ld":
		b.load()
	case "push":
		b.push(get16(b.last()))
	case "pop":
		b.set16(b.last(), get16("(sp)"))
		b.do("sp += 2")
	case "ex":
		b.exchange()
	case "exx":
		b.do("bc, de, hl, c.AltBC, c.AltDE, c.AltHL = c.AltBC, c.AltDE, c.AltHL, bc, de, hl")
	case "jp", "jr", "djnz", "call", "rst", "ret", "reti", "retn":
		b.branch()
	case "ldi", "ldd", "ldir", "lddr", "cpi", "cpd", "cpir", "cpdr":
		b.block()
	case "in", "ini", "ind", "inir", "indr", "out", "outi", "outd", "otir", "otdr":
		b.do("event, opcode = needsPort, 0x%02X\ngoto leave", in.Code)
	case "halt":
		b.do("c.Halted = true\ngoto leave")
	case "di":
		b.do("c.IFF1, c.IFF2 = false, false")
	case "ei":
		b.do("c.IFF1, c.IFF2, c.shieldAt = true, true, now\nif c.IRQ {\ngoto leave\n}")
	case "im":
		b.do("c.IM = %s", b.last())
	default:
		b.compute()
	}
	if b.stores {
		b.do("if c.held.size != 0 {\ngoto leave\n}")
	}
	return b.code.String()
}

func (b *body) load() {
	to, from := b.Operands[0], b.Operands[1]
	switch {
	case to == from:
	case to == "i":
		b.do("c.I = a")
	case to == "r": // c.R lacks the fetches of this burst, which are -now
		b.do("c.R = a&0x80 | (a+byte(now))&0x7F")
	case from == "i" || from == "r":
		b.do("a = %s", map[string]string{"i": "c.I", "r": "c.R&0x80 | (c.R-byte(now))&0x7F"}[from])
		if from == "r" {
			b.do("c.ReadR = true")
		}
		b.flags("f&flagC | plainFlags[a]")
		b.do("if c.IFF2 {\nf |= flagPV\n}\nc.readIFF2At = now")
	case pairs[to] != "" || pairs[from] != "":
		b.set16(to, get16(from))
	default:
		b.set8(to, get8(from))
	}
	for _, operand := range []string{"(bc)", "(de)", "(nn)"} {
		if to == operand && from == "a" {
			b.do("c.WZ = uint16(a)<<8 | (%s+1)&0xFF", address(operand))
		} else if b.has(operand) {
			b.do("c.WZ = %s + 1", address(operand))
		}
	}
}

func (b *body) exchange() {
	switch b.Operands[0] {
	case "de":
		b.do("de, hl = hl, de")
	case "af":
		b.do("a, f, c.AltAF = byte(c.AltAF>>8), byte(c.AltAF), %s", get16("af"))
	default:
		b.do("v := %s", get16("(sp)"))
		b.set16("(sp)", get16(b.last()))
		b.do("%s, c.WZ = v, v", get16(b.last()))
	}
}

func (b *body) branch() {
	condition := ""
	if len(b.Operands) > 0 {
		condition = conditions[b.Operands[0]]
	}
	if b.Mnemonic == "djnz" {
		b.do("bc -= 0x100")
		condition = "bc >= 0x100"
	}
	if b.has("nn") { // even if the branch is not taken
		b.do("to := %s\nc.WZ = to", get16("nn"))
	}
	if condition != "" {
		b.do("if %s {", condition)
		defer b.do("}")
	}
	if b.Taken > 0 {
		b.do("now -= %d*state", b.Taken)
	}
	if b.Mnemonic == "call" || b.Mnemonic == "rst" {
		b.push("pc")
	}
	switch {
	case b.has("nn"):
		b.do("pc = to")
	case b.has("rel"):
		b.do("pc = %s\nc.WZ = pc", get16("rel"))
	case b.Mnemonic == "jp":
		b.do("pc = %s", address(b.last()))
	case b.Mnemonic == "rst":
		b.do("pc = %s\nc.WZ = pc", b.last())
	default:
		b.do("pc = %s\nsp += 2\nc.WZ = pc", get16("(sp)"))
	}
	if b.Prefix == opcode.ED {
		b.do("c.IFF1 = c.IFF2\nif c.IRQ {\ngoto leave\n}")
	}
}

// block does one round of LDI, CPI and their kin.
func (b *body) block() {
	step, again := map[byte]string{'i': "++", 'd': "--"}[b.Mnemonic[2]], "bc != 0"
	if strings.HasPrefix(b.Mnemonic, "ld") {
		b.do("v := c.Mem[hl]")
		b.store("de", "v", 1)
		b.do("de%s\nv += a\nf &= flagS | flagZ | flagC", step)
	} else {
		b.do("v := a - c.Mem[hl]\nhalf := (a ^ c.Mem[hl] ^ v) & flagH\nc.WZ%s", step)
		b.do("f = f&flagC | plainFlags[v]&^flagsXY | half | flagN\nv -= half >> 4")
		again += " && f&flagZ == 0"
	}
	b.do("hl%s\nbc--\nf |= v&flagX | v<<4&flagY\nif bc != 0 {\nf |= flagPV\n}", step)
	if b.Taken > 0 {
		b.do("if %s {\npc -= 2\nnow -= %d*state", again, b.Taken)
		b.do("c.WZ = pc + 1\nf = f&^flagsXY | byte(pc>>8)&flagsXY\n}")
	}
	b.do("c.flagsAt = now")
}

package z80

// inOut finishes an IN or OUT instruction, which execute has fetched and
// charged for. They are here because one call in its loop would slow every
// other instruction.
func (c *CPU) inOut(opcode byte, now clock) (clock, Event) {
	immediate := uint16(c.A)<<8 | uint16(c.Mem[c.PC-1])
	switch {
	case opcode == 0xDB: // in a,(n)
		c.A, c.WZ = c.in(immediate), immediate+1
	case opcode == 0xD3: // out (n),a
		c.WZ = immediate&0xFF00 | (immediate+1)&0xFF
		c.out(immediate, c.A)
	case opcode >= 0xA0:
		now = c.blockInOut(opcode, now)
	case opcode&1 == 0: // in r,(c)
		value := c.in(c.BC)
		c.F, c.WZ, c.flagsAt = c.F&flagC|parityFlags[value], c.BC+1, now
		c.setRegister(opcode>>3&7, value)
	default: // out (c),r
		c.WZ = c.BC + 1
		c.out(c.BC, c.register(opcode>>3&7))
	}
	if opcode&1 == 1 && opcode != 0xDB {
		return now, Wrote
	}
	return now, Spent
}

func (c *CPU) blockInOut(opcode byte, now clock) clock {
	step := uint16(1)
	if opcode&0x08 != 0 {
		step = 0xFFFF
	}
	var value, addend byte
	if opcode&1 == 0 {
		value, addend = c.in(c.BC), byte(c.BC+step)
		c.store(c.HL, value)
		c.WZ = c.BC + step
		c.BC -= 0x100
	} else {
		value, addend = c.Mem[c.HL], byte(c.HL+step)
		c.BC -= 0x100
		c.WZ = c.BC + step
		c.out(c.BC, value)
	}
	c.HL += step
	b, sum := byte(c.BC>>8), value+addend
	c.F = plainFlags[b] | value>>6&flagN | flagIf(sum < value, flagH|flagC) | parityFlags[sum&7^b]&flagPV
	if opcode&0x10 != 0 && b != 0 {
		c.repeatInOut(b)
		now -= 5 * state
	}
	c.flagsAt = now
	return now
}

// repeatInOut steps back to the instruction. The five T-states that this takes
// run B through the ALU once more, which shows in H and P/V.
func (c *CPU) repeatInOut(b byte) {
	c.PC -= 2
	c.WZ = c.PC + 1
	next := b
	switch c.F & (flagC | flagN) {
	case flagC:
		next++
	case flagC | flagN:
		next--
	}
	c.F = c.F&^(flagsXY|flagH) | byte(c.PC>>8)&flagsXY | (b^next)&flagH
	c.F ^= ^parityFlags[next&7] & flagPV
}

// register reads B, C, D, E, H, L, zero or A.
func (c *CPU) register(code byte) byte {
	pair := [...]uint16{c.BC, c.DE, c.HL, uint16(c.A)}[code/2]
	return byte(pair >> (8 * (^code & 1)))
}

// setRegister writes B, C, D, E, H, L, nothing or A.
func (c *CPU) setRegister(code, value byte) {
	if code == 7 {
		c.A = value
	} else if code < 6 {
		pair, shift := [...]*uint16{&c.BC, &c.DE, &c.HL}[code/2], 8*(^code&1)
		*pair = *pair&^(0xFF<<shift) | uint16(value)<<shift
	}
}

func (c *CPU) in(port uint16) byte {
	if c.Ports == nil {
		return 0xFF
	}
	return c.Ports.In(port)
}

func (c *CPU) out(port uint16, value byte) {
	if c.Ports != nil {
		c.Ports.Out(port, value)
	}
}

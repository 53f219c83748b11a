package z80

func (c *CPU) interruptible() bool { return c.IFF1 && !c.Shielded }

// Interrupt takes a maskable interrupt and returns its T-states, or 0 if the
// CPU does not accept one now. bus is the byte that the device supplies: half
// of the vector's address in mode 2, and in mode 0 an RST, the only kind of
// instruction that is supported there.
func (c *CPU) Interrupt(bus byte) int64 {
	if !c.interruptible() {
		return 0
	}
	if c.ReadIFF2 {
		c.F &^= flagPV // the NMOS chip clears IFF2 before the flag is latched
	}
	c.IFF2 = false
	c.acknowledge()
	states := int64(13)
	switch c.IM {
	case 0:
		c.PC = uint16(bus & 0x38)
	case 1:
		c.PC = 0x38
	default:
		c.PC, states = c.word(uint16(c.I)<<8|uint16(bus)), 19
	}
	c.WZ = c.PC
	c.CheckBreak()
	return states
}

// NMI takes a non-maskable interrupt and returns its T-states.
func (c *CPU) NMI() int64 {
	c.acknowledge()
	c.PC, c.WZ = 0x66, 0x66
	c.CheckBreak()
	return 11
}

func (c *CPU) acknowledge() {
	c.IFF1, c.Halted = false, false
	c.Q, c.Shielded, c.ReadIFF2 = 0, false, false
	c.refresh(1)
	c.SP -= 2
	c.Write(c.SP, byte(c.PC), byte(c.PC>>8))
}

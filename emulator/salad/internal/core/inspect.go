package core

// Stack returns the data stack, with the top cell last.
func (c *CPU) Stack() []int16 {
	cells := make([]int16, c.DSZ)
	for i := range cells {
		if below := len(cells) - 1 - i; below < ringSize {
			cells[i] = *c.R(below)
		} else {
			cells[i] = int16(c.Word(spillBase + 2*i))
		}
	}
	return cells
}

// Returns lists the addresses that calls will return to, the oldest call first.
func (c *CPU) Returns() (addresses []uint16) {
	for entry := returnBase; entry > int(c.RSP); entry -= entrySize {
		addresses = append(addresses, c.Word(entry))
	}
	return addresses
}

// Effect returns how many cells an instruction reads, and how many it leaves in
// their place. It is not ok for one that may jump or halt, or depends on the frame.
// A LIT counts as the first of its literal.
func (op Opcode) Effect() (reads, leaves int, ok bool) {
	switch op {
	case NOP:
		return 0, 0, true
	case FSZ:
		return 0, 1, true
	case DROP, CZERO, CNZERO:
		return 1, 0, true
	case NEG, INC, DEC, ILOADB, ILOADW:
		return 1, 1, true
	case DUP:
		return 1, 2, true
	case ADD, SUB, AND, OR, SHR, SHL, XOR, MUL, DIV, CEQ, CNEQ, CGEQ, CLESS,
		ASTOREB, ASTOREW, STOREB, STOREW, RMOV.WithSlot(SlotN):
		return 2, 1, true
	case MEMCPYB, MEMCPYW, RSWAP.WithSlot(SlotN):
		return 2, 2, true
	case RPICK.WithSlot(SlotN):
		return 2, 3, true
	case NSWAP:
		return 3, 3, true
	}
	return 0, 1, op.IsLiteral()
}

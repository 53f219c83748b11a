package core

import "cmp"

const (
	wholeStack = 127 // FSET's argument for a frame of every cell

	flagTakeJump = 1 // in the third byte of a return entry
	flagLitDirty = 2
)

// step executes one instruction.
func (c *CPU) step() *Fault {
	at := c.PC
	if at == 0 || at >= MemorySize {
		return &Fault{BadPC, at}
	}
	c.PC++
	c.execute(Opcode(c.mem[at]))
	if cause := c.cause; cause != "" {
		fault := &Fault{cause, cmp.Or(c.raisedAt, at)}
		c.cause, c.raisedAt, c.PC = "", 0, at
		return fault
	}
	if c.Watchdog--; c.Watchdog == 0 {
		return &Fault{Watchdog, at}
	}
	return nil
}

// require records a fault unless ok holds, and reports whether the instruction
// is still free of faults.
func (c *CPU) require(ok bool, cause Cause) bool {
	if !ok && c.cause == "" {
		c.cause = cause
	}
	return c.cause == ""
}

func (c *CPU) execute(op Opcode) {
	t, n := c.R(0), c.R(1)
	extends := c.LitDirty
	if c.LitDirty = op.IsLiteral(); c.LitDirty {
		if extends {
			*t = *t<<7 | int16(op)
		} else {
			c.push(int16(op))
		}
		return
	}
	switch op, slot := op.Split(); op {
	case RPICK:
		c.push(*c.slot(slot))
	case RSWAP:
		x := c.slot(slot)
		*t, *x = *x, *t
	case RMOV:
		*c.slot(slot) = *t
		c.pop()
	case DROP:
		c.pop()
	case ADD, SUB, AND, OR, SHR, SHL, XOR, MUL, DIV:
		if right := c.pop(); c.require(op != DIV || right != 0, Division) {
			*n = compute(op, *n, right)
		}
	case DUP:
		c.push(*t)
	case NOP:
	case NEG:
		*t = -*t
	case INC:
		*t++
	case DEC:
		*t--
	case NSWAP:
		*n, *c.R(2) = *c.R(2), *n
	case FSZ:
		c.push(int16(c.FSZ))
	case FSET:
		c.setFrame(byte(c.pop()))
	case FKEEP:
		c.keepFrame(int(byte(c.pop())))
	case RET:
		c.ret()
	case CALL:
		c.call(uint16(c.pop()))
	case JMP, LOOP:
		if distance := c.pop(); c.TakeJump {
			c.PC = jumpTarget(op, c.PC, distance)
		}
		c.TakeJump = true
	case LJMP:
		c.PC = uint16(c.pop())
	case INT:
		k := int(byte(*t))
		if c.require(k != 0, Software) && c.require(k < 128 && c.Vector(k) != 0, BadInterrupt) {
			c.pop()
			c.call(c.Vector(k))
		}
	case HALT:
		c.Halted = true
	case CZERO, CNZERO, CEQ, CNEQ, CGEQ, CLESS:
		c.TakeJump = c.TakeJump && holds(op, *n, *t)
		c.pop()
	case ILOADB:
		*t = c.load(*t, oneByte)
	case ILOADW:
		*t = c.load(*t, oneWord)
	case MEMCPYB:
		c.move(*n, *t, oneByte)
	case MEMCPYW:
		c.move(*n, *t, oneWord)
	case ASTOREB:
		c.storeAndPop(*t, *n, oneByte)
	case ASTOREW:
		c.storeAndPop(*t, *n, oneWord)
	case STOREB:
		c.storeAndPop(*n, *t, oneByte)
	case STOREW:
		c.storeAndPop(*n, *t, oneWord)
	default:
		c.cause = BadOpcode
	}
}

func compute(op Opcode, n, t int16) int16 {
	switch op {
	case ADD:
		return n + t
	case SUB:
		return n - t
	case AND:
		return n & t
	case OR:
		return n | t
	case SHR:
		return n >> (t & 31)
	case SHL:
		return n << (t & 31)
	case XOR:
		return n ^ t
	case MUL:
		return n * t
	default:
		return n / t
	}
}

func holds(condition Opcode, n, t int16) bool {
	switch condition {
	case CZERO:
		return t == 0
	case CNZERO:
		return t != 0
	case CEQ:
		return n == t
	case CNEQ:
		return n != t
	case CGEQ:
		return n >= t
	default:
		return n < t
	}
}

// jumpTarget returns where a JMP or LOOP goes. next is the address after it.
func jumpTarget(op Opcode, next uint16, distance int16) uint16 {
	if op == JMP {
		return next + uint16(distance)
	}
	return next - 2 - uint16(distance)
}

func (c *CPU) push(value int16) {
	if c.DSZ >= ringSize {
		if !c.require(c.DSP()+2 <= int(c.RSP)+entrySize, Overflow) {
			return
		}
		c.SetWord(c.DSP(), uint16(*c.R(15)))
	}
	c.DSZ++
	c.FSZ++
	*c.R(0) = value
}

func (c *CPU) pop() int16 {
	value := *c.R(0)
	if c.require(c.DSZ > 0, Underflow) {
		c.DSZ--
		c.FSZ--
		if c.DSZ >= ringSize {
			*c.R(15) = int16(c.Word(c.DSP()))
		}
	}
	return value
}

func (c *CPU) slot(v byte) *int16 {
	if v == SlotN {
		return c.R(1)
	}
	return c.R(int(c.FSZ - 1 - v))
}

func (c *CPU) setFrame(size byte) {
	if size == wholeStack {
		c.FSZ = byte(c.DSZ)
	} else if c.require(size <= ringSize, BadFrame) {
		c.FSZ = size
	}
}

func (c *CPU) keepFrame(keep int) {
	surplus := int(c.FSZ) - keep
	for i := keep - 1; i >= 0; i-- {
		*c.R(i + surplus) = *c.R(i)
	}
	for range surplus {
		c.pop()
	}
}

func (c *CPU) call(target uint16) {
	base, entry := int(c.DSZ)-int(c.FSZ), int(c.RSP)
	if !c.require(base >= 0 && base <= 255, BadFrame) || !c.require(entry >= c.DSP(), ReturnStack) {
		return
	}
	var flags byte
	if c.TakeJump {
		flags = flagTakeJump
	}
	c.SetWord(entry, c.PC)
	c.SetByte(entry+2, flags)
	c.SetByte(entry+3, byte(base))
	c.RSP -= entrySize
	c.PC = target
}

func (c *CPU) ret() {
	if !c.require(c.RSP < returnBase, ReturnStack) {
		return
	}
	c.RSP += entrySize
	entry := int(c.RSP)
	flags := c.mem[entry+2]
	c.PC = c.Word(entry)
	c.TakeJump, c.LitDirty = flags&flagTakeJump != 0, flags&flagLitDirty != 0
	c.FSZ = byte(c.DSZ) - c.mem[entry+3]
}

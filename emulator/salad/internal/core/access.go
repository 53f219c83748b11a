package core

// A width is the size of a memory access.
type width byte

const (
	oneByte width = iota
	oneWord
)

// lastWord is one less than it could be, as on the original.
const lastWord = MemorySize - 3

func (c *CPU) reaches(addr int16, w width) bool {
	return c.require(addr >= 0 && addr < MemorySize && (w == oneByte || addr <= lastWord), BadAddress)
}

func (c *CPU) load(addr int16, w width) int16 {
	switch {
	case !c.reaches(addr, w):
		return addr
	case w == oneWord:
		return int16(c.Word(int(addr)))
	case addr < PortCount:
		return int16(c.ports.In(byte(addr)))
	default:
		return int16(c.mem[addr])
	}
}

func (c *CPU) store(addr, value int16, w width) {
	switch {
	case !c.reaches(addr, w):
	case w == oneWord:
		c.SetWord(int(addr), uint16(value))
	case addr < PortCount:
		c.ports.Out(byte(addr), byte(value))
	default:
		c.SetByte(int(addr), byte(value))
	}
}

func (c *CPU) move(to, from int16, w width) {
	if c.reaches(to, w) {
		c.store(to, c.load(from, w), w)
	}
}

// storeAndPop stores nothing when the stack is empty, so that the fault leaves
// memory whole.
func (c *CPU) storeAndPop(addr, value int16, w width) {
	if c.reaches(addr, w) && c.require(c.DSZ > 0, Underflow) {
		c.store(addr, value, w)
		c.pop()
	}
}

// Package z80 emulates the NMOS Zilog Z80: every instruction and flag bit,
// documented or not, interrupts, and exact T-states.
//
// Memory is a flat array inside the CPU, which is what makes it fast. A board
// that pages memory copies pages in and out; see [CPU.MapSlots] for ROM.
package z80

//go:generate go run ./internal/gen execute_gen.go
//go:generate go run ./internal/genamd64 handlers_gen_amd64.s

// Registers is the whole state of the chip. The order of its fields is a
// stored format.
type Registers struct {
	A, F                       byte
	BC, DE, HL                 uint16
	AltAF, AltBC, AltDE, AltHL uint16
	IX, IY, SP, PC             uint16
	WZ                         uint16 // the hidden register also known as MEMPTR
	I, R                       byte
	IM                         byte // the interrupt mode
	IFF1, IFF2                 bool
	Halted                     bool // PC is past the HALT

	// What the last instruction left behind.
	Q        byte // F if it computed flags, or else 0
	Shielded bool // it was EI or a lone prefix, so no interrupt can follow it
	ReadIFF2 bool // it was LD A,I or LD A,R
}

// Ports are the devices that IN and OUT reach. They may change memory.
type Ports interface {
	In(port uint16) byte
	Out(port uint16, value byte)
}

// A CPU is a Z80 and the 64 KB that it sees.
type CPU struct {
	Registers
	// IRQ is set while a device wants to interrupt. It makes Run return as soon
	// as the CPU would accept that.
	IRQ bool
	// ReadR is set by LD A,R. While it stays clear, R has not affected the program.
	ReadR bool
	// Caught is set when one of the traps is hit; see [CPU.SetTraps]. Run then
	// stops after the instruction, and runs no more until the caller clears it.
	Caught bool
	// Hit is set with Caught by a break or a watch. Run does not look at it.
	Hit   bool
	Ports Ports // nil reads as 0xFF

	// The clock readings at which Q, Shielded and ReadIFF2 held.
	flagsAt, shieldAt, readIFF2At clock
	// The reading after a prefix that had no effect, in the middle of its instruction.
	prefixAt clock
	midway   bool

	held       heldStore
	passedTrap bool           // by which the amd64 core reports Trapped
	traps      *traps         // nil if there are none
	table      *dispatchTable // the one that suits the guards and traps; nil until it is needed

	Mem [0x10000]byte
	_   [8]byte // zeros, for the amd64 core to read when it looks ahead of PC
	guards
}

// An Event is the reason why Run returned.
type Event uint8

const (
	// Spent means that the budget is used up.
	Spent Event = iota
	// Halted means that the CPU waits for an interrupt.
	Halted
	// Interruptible means that IRQ is set and [CPU.Interrupt] would succeed.
	Interruptible
	// Trapped means that the CPU has just passed [Trap].
	Trapped
	// Wrote means that the CPU has just written to a port, which may have
	// changed the board.
	Wrote
	// Caught means that [CPU.Caught] is set. If the instruction that set it has an
	// event of its own, Run returns that first.
	Caught

	needsPort // execute leaves this instruction to inOut
)

// Trap is the opcode that, after 0xED, returns from Run. On the chip it does
// nothing, as it does here if the caller just runs on.
const Trap = 0xFE

// A clock counts down T-states in its high bits and opcode fetches in its low
// ones, so that one subtraction keeps both the budget and R.
type clock int64

const (
	stateShift       = 24
	state      clock = 1 << stateShift
	fetch      clock = 1
	never      clock = 1 << 62
	// longestBurst keeps the fetches from carrying into the T-states, and the
	// amd64 core, which Go cannot preempt, from holding up other goroutines.
	longestBurst = 1 << 20
)

// Run executes whole instructions until at least budget T-states have passed,
// or an event comes first. A budget of 1 is a single step. Time does not pass
// for a halted CPU.
func (c *CPU) Run(budget int64) (states int64, event Event) {
	for event == Spent {
		var spent int64
		switch {
		case c.midway:
			spent, event = c.step()
		case c.Caught:
			return states, Caught
		case c.IRQ && c.interruptible():
			return states, Interruptible
		case c.Halted:
			return states, Halted
		case states >= budget:
			return states, Spent
		case c.IRQ && c.IFF1: // only the shield is in the way
			spent, event = c.step()
		default:
			spent, event = c.advance(min(budget-states, longestBurst))
		}
		states += spent
	}
	return states, event
}

// interpret runs a burst of instructions in the Go core.
func (c *CPU) interpret(budget int64) (int64, Event) {
	start := c.startBurst(budget)
	end, event, opcode := c.execute(start)
	c.midway = c.prefixAt == end
	if c.held.size != 0 {
		c.finishStore()
	}
	if event == needsPort {
		end, event = c.inOut(opcode, end)
	}
	return c.endBurst(start, end), event
}

// startBurst and endBurst do the bookkeeping that is too slow to do for each
// instruction.
func (c *CPU) startBurst(budget int64) clock {
	start := clock(budget) * state
	c.flagsAt, c.shieldAt, c.readIFF2At = mark(c.Q != 0, start), mark(c.Shielded, start), mark(c.ReadIFF2, start)
	c.prefixAt = never
	return start
}

func (c *CPU) endBurst(start, end clock) (states int64) {
	c.Q, c.Shielded, c.ReadIFF2 = 0, c.shieldAt == end, c.readIFF2At == end
	if c.flagsAt == end {
		c.Q = c.F
	}
	return c.elapse(start - end)
}

// elapse adds a span's fetches to R, and returns its T-states.
func (c *CPU) elapse(span clock) int64 {
	c.refresh(byte(span))
	return int64(span >> stateShift)
}

func mark(holds bool, now clock) clock {
	if holds {
		return now
	}
	return never
}

// refresh counts opcode fetches in the low seven bits of R.
func (c *CPU) refresh(fetches byte) { c.R = c.R&0x80 | (c.R+fetches)&0x7F }

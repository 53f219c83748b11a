// Package core is the saladcore CPU: a 16-bit stack machine with one-byte
// instructions and 16 KB of memory.
//
// step.go defines what each instruction does. decode.go, cache.go and fast.go
// are a quicker way to the same state, and leave all that is rare to step.go.
package core

import "errors"

// The parts of the memory map that the CPU itself knows.
const (
	MemorySize = 16384
	PortCount  = 128   // byte accesses below this go to the devices
	Vectors    = 4096  // four bytes each, of which the first two are used
	spillBase  = 9728  // the data stack spills upwards from here
	returnBase = 11260 // the first return entry; later ones lie below it
	entrySize  = 4
)

const (
	ringSize = 16
	// watchdogSpan is how many instructions may follow a reset or an interrupt.
	watchdogSpan = 1_000_000
)

// Ports are the devices.
type Ports interface {
	In(port byte) byte
	Out(port, value byte)
}

// Registers are the CPU's state outside memory. The layout is a stored format.
type Registers struct {
	PC       uint16
	Ring     [ringSize]int16 // Ri is Ring[(DSZ-i) mod 16], so no cell ever moves
	DSZ      uint16          // depth of the data stack
	FSZ      uint8           // size of the frame
	RSP      uint16          // next free return entry
	LitDirty bool            // the last instruction was a LIT
	TakeJump bool            // the next JMP or LOOP is taken
	Halted   bool
	Watchdog int32 // instructions left before the watchdog fault
}

// R returns register i of the ring: 0 is T and 1 is N.
func (r *Registers) R(i int) *int16 { return &r.Ring[(int(r.DSZ)-i)&(ringSize-1)] }

// DSP returns the address of the next free spill word.
func (r *Registers) DSP() int { return spillBase + 2*max(int(r.DSZ)-ringSize, 0) }

// Check returns an error unless the CPU could have reached this state.
func (r *Registers) Check() error {
	if r.RSP > returnBase || r.RSP%entrySize != 0 || r.DSP() > int(r.RSP)+entrySize {
		return errors.New("the stack pointers are out of range")
	}
	if r.Watchdog < 1 || r.Watchdog > watchdogSpan {
		return errors.New("the watchdog is out of range")
	}
	return nil
}

// A CPU is a saladcore and its memory.
type CPU struct {
	Registers
	mem      [MemorySize]byte
	ports    Ports
	cause    Cause  // the first fault of the instruction in progress
	raisedAt uint16 // where a device says that it lies, if not 0
	yielding bool

	cache  *cache // nil until the CPU has been busy for a while
	warmth int    // instructions run without a cache

	traps *traps // nil unless a debugger has set some
}

// New returns a CPU just reset, with image at the start of its memory.
func New(image []byte, ports Ports) *CPU {
	c := &CPU{ports: ports}
	copy(c.mem[:], image)
	c.Registers = resetAt(c.Word(0))
	return c
}

func resetAt(pc uint16) Registers {
	return Registers{PC: pc, RSP: returnBase, TakeJump: true, Watchdog: watchdogSpan}
}

// Abandon empties both stacks, resets the flags, and halts.
func (c *CPU) Abandon() {
	c.Registers = resetAt(c.PC)
	c.Halted = true
}

// Interrupt wakes a halted CPU at the address in vector k.
func (c *CPU) Interrupt(k int) {
	c.PC, c.Halted, c.Watchdog = c.Vector(k), false, watchdogSpan
}

// Raise, called by a device, makes the instruction in progress fault.
func (c *CPU) Raise(fault Fault) { c.cause, c.raisedAt = fault.Cause, fault.PC }

// Yield, called by a device, makes Run return after the instruction in progress.
func (c *CPU) Yield() { c.yielding = true }

// Vector returns the address in vector k.
func (c *CPU) Vector(k int) uint16 { return c.Word(Vectors + 4*k) }

// SetVector puts an address in vector k.
func (c *CPU) SetVector(k int, handler uint16) { c.SetWord(Vectors+4*k, handler) }

// Memory returns all of memory, for reading only.
func (c *CPU) Memory() []byte { return c.mem[:] }

// Word returns the word at addr.
func (c *CPU) Word(addr int) uint16 { return uint16(c.mem[addr]) | uint16(c.mem[addr+1])<<8 }

// SetByte writes to memory, even at the address of a port.
func (c *CPU) SetByte(addr int, value byte) {
	c.mem[addr] = value
	if c.cache != nil {
		c.cache.forget(addr)
	}
	if c.traps != nil {
		c.noteWrite(addr)
	}
}

// SetWord writes the word at addr.
func (c *CPU) SetWord(addr int, value uint16) {
	c.SetByte(addr, byte(value))
	c.SetByte(addr+1, byte(value>>8))
}

// Run executes budget instructions, or fewer if the CPU halts or faults, and
// returns how many it completed. After a fault, call Abandon.
func (c *CPU) Run(budget int) (done int, fault *Fault) {
	if c.yielding = false; c.traps != nil {
		return c.runTrapped(budget)
	}
	start := c.Watchdog
	for done < budget && c.running() && fault == nil {
		c.hurry(budget - done)
		fault = c.step()
		done = int(start - c.Watchdog)
	}
	return done, fault
}

func (c *CPU) running() bool { return !c.Halted && !c.yielding }

// Rest gives up the memory that only a busy CPU needs.
func (c *CPU) Rest() {
	if c.cache != nil {
		*c.cache = cache{}
		spareCaches.Put(c.cache)
	}
	c.cache, c.warmth = nil, 0
}

// Package vm executes RFO programs.
//
// step.go is the plain interpreter, which defines what each instruction does.
// Busy programs go through a fast path that must be indistinguishable from it:
// trace.go decodes stretches of code once, fuse.go merges their instructions,
// and fast.go runs them.
package vm

import (
	"time"

	"forthbay/emulator/rfo/internal/isa"
	"forthbay/emulator/rfo/internal/tty"
)

const (
	memorySize = 1 << 16
	callStack  = isa.MaxProgram // its address
	callWords  = (memorySize - callStack) / 2
	maxFrames  = 2048
	dataSize   = 256
	// maxBurst bounds a stay in assembly, which the Go runtime cannot preempt.
	maxBurst = 1 << 19
)

// An entry of the data stack is a word, with its type in the bits above.
type entry uint32

const (
	symbolType entry = 1 << (16 + iota)
	pointerType
)

// A frame is a place on the call stack, in words from its start.
type frame struct {
	Base uint16 // the frame's first word
	Top  uint16 // the first free word
}

func (f frame) address() uint16 { return callStack + 2*f.Base }

// registers is a part of the snapshot.
type registers struct {
	PC       uint16
	Here     uint16
	Trap     uint16 // the fault handler, or 0
	Protect  uint16 // writes below it fault
	Depth    uint16 // of the data stack
	Frame    frame
	Frames   uint16 // how many marks are in use
	Executed int64  // instructions since the start
}

// A VM is the processor with its memory and devices.
type VM struct {
	registers
	devices devices
	polling polling
	console *tty.Console

	// ClockReadAt is Executed when the host last told the time. A speed test
	// yields until nothing has run since.
	ClockReadAt int64
	// fuel is what is left of the budget. An instruction burns one cycle, and
	// more if it handles many bytes.
	fuel      int64
	traps     traps
	arguments [maxArguments]uint16 // of the native being called
	cache     cache
	saved     [pageCount][]byte // memory as the last snapshot has it

	_     entry // the assembly keeps the top entry here while the stack is empty
	data  [dataSize]entry
	marks [maxFrames]frame // what each cpop goes back to
	// memory is zero from Here to the call stack. The spare byte at its end lets
	// the compiler drop the bounds check of a word.
	memory [memorySize + 1]byte
}

// New returns a machine with no program.
func New(console *tty.Console) *VM {
	v := &VM{console: console}
	for i := range v.devices.EEPROM {
		v.devices.EEPROM[i] = 0xFF
	}
	return v
}

// Start loads a program, which must fit and never change, into a clean
// machine. Only the EEPROM is kept.
func (v *VM) Start(program []byte) {
	clear(v.memory[:])
	copy(v.memory[:], program)
	v.sharePages(program)
	v.registers = registers{Here: uint16(len(program))}
	v.devices = devices{EEPROM: v.devices.EEPROM}
	v.polling = polling{}
	v.Rest()
}

// Run executes until it has used budget cycles, or meets a [Stop], a trap or the
// end of an error line. After a fault, a halt or a wait, PC is at that instruction.
func (v *VM) Run(budget int64) (stop Stop, cycles int64) {
	v.fuel = budget
	for (stop == Running || stop == Unfinished) && v.fuel > 0 && !v.traps.caught && !v.console.Complained() {
		if !v.runFast() {
			stop = v.step()
		}
	}
	return stop, budget - v.fuel
}

// runFast runs traces if it can, and reports whether they stopped of their own
// accord and not before an instruction that is left to step.
func (v *VM) runFast() bool {
	t, fuel := v.traceAtPC(), v.fuel
	if t == nil {
		return false
	}
	burst := min(fuel, maxBurst)
	v.fuel = burst
	done := runTraces(v, t)
	executed := burst - v.fuel
	v.fuel = fuel - executed
	v.Executed += executed
	v.cache.credit += executed
	v.traps.caught = v.traps.armed && v.AtBreak()
	return done || v.traps.caught
}

// Step executes one instruction, or as much of it as takes one moment.
func (v *VM) Step() (stop Stop, cycles int64) {
	v.fuel = 0
	stop = v.step()
	return stop, -v.fuel
}

// Asleep reports whether the instruction at PC has begun a delay.
func (v *VM) Asleep() bool { return v.devices.Asleep }

// Wake returns when a [Sleeping] machine can go on.
func (v *VM) Wake() time.Duration { return v.devices.Wake }

// Recover ends whatever a faulty instruction was waiting for. If a handler is
// set, it prepares to go on there and reports true.
func (v *VM) Recover() bool {
	v.devices.Asleep, v.polling = false, polling{}
	if v.Trap == 0 {
		return false
	}
	v.PC, v.Trap = v.Trap, 0
	v.Depth, v.Frames, v.Frame = 0, 0, frame{}
	return true
}

func (v *VM) pop() uint16 {
	v.Depth--
	return uint16(v.data[v.Depth])
}

// peek returns the word that lies n entries below the top.
func (v *VM) peek(n uint16) uint16 { return uint16(v.data[v.Depth-1-n]) }

func (v *VM) push(word uint16) { v.pushEntry(entry(word)) }

func (v *VM) pushEntry(e entry) {
	v.data[v.Depth] = e
	v.Depth++
}

// fits checks that the data stack can give in entries and then take out.
func (v *VM) fits(in, out int) Stop {
	switch depth := int(v.Depth); {
	case depth < in:
		return dataUnderflow
	case depth-in+out > dataSize:
		return dataOverflow
	}
	return Running
}

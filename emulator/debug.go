package emulator

import "encoding/binary"

// A Debuggable is a [Machine] that a debugger can look into between runs. Only
// SetRegister and Poke change it. An address is a number below MemorySize.
type Debuggable interface {
	// Registers lists the CPU's registers. The first is the program counter.
	Registers() []Register
	SetRegister(name string, value uint32) error
	MemorySize() uint32
	Peek(address uint32) byte
	Poke(address uint32, value byte) error
	// Disassemble returns the instruction at address and its length, at least 1.
	Disassemble(address uint32) (text string, size int)
	// Symbols lists the guest's words and variables. Where two have one name, the
	// one that the guest would find comes first.
	Symbols() []Symbol
	// Frames lists the running word and its callers, innermost first.
	Frames() []Frame
	// NextWord names the Forth word that is about to run where [Traps.Words] would
	// catch the guest. Anywhere else, and in a guest that runs no Forth, it is "".
	NextWord() string
	// Stacks returns the data stack first. A guest with a stack of its own for calls
	// returns that last.
	Stacks() []Stack
	// SetTraps replaces the traps, which are no part of a snapshot and never
	// change what the guest does.
	SetTraps(Traps)
}

// A ByteOrderer is a [Debuggable] that need not store a cell's low byte first.
type ByteOrderer interface {
	ByteOrder() binary.ByteOrder
}

// A Register is a named value in the CPU.
type Register struct {
	Name  string
	Bits  int
	Value uint32
}

// A Symbol names a stretch of memory.
type Symbol struct {
	Name    string
	Address uint32 // where a word's code starts, or where a variable's value lies
	Size    uint32 // zero if it is not known
}

// A Frame is a word that has been called and has not returned.
type Frame struct {
	Name    string // empty if it has none
	Address uint32 // of what it does next
}

// A Stack is a stack's items, with the top one last.
type Stack struct {
	Name  string
	Items []int64
}

// Traps make Run stop early, with [Result.Caught] set. Each is tested after an
// instruction, so a run always makes progress.
type Traps struct {
	// Breaks catch the guest when it is about to run the instruction at one of
	// these addresses, or to enter the word whose [Symbol] has that address.
	Breaks []uint32
	// Watches catch it when it has written to one of these bytes, also with the
	// value that was there, and also by a call to the host.
	Watches []uint32
	// Words catches it whenever it is about to run the next word of a Forth
	// definition. A guest that runs no Forth is caught after each instruction.
	Words bool
	// Instructions catches it after each instruction. One that repeats, such as
	// LDIR, counts once.
	Instructions bool
}

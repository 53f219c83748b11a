// Package companion joins a CP/M program to Go code of its own, which serves
// further host calls and tells the host what goes on inside the program.
//
// The program asks for its companion with host call A (BDOS function 231, with
// 'A' in B). DE points at a table that begins with the companion's name, padded
// with spaces to [NameSize] bytes. The call returns 1 if there is such a
// companion, and 0 if not, as on any other CP/M. From then until the program
// ends, host calls with a lower-case letter go to the companion.
//
// A stored machine keeps its program, so a companion's name, its calls and the
// layout of its table are a stored format.
package companion

import (
	"time"

	"forthbay/emulator"
	"forthbay/emulator/z80"
)

// NameSize is the length of the name at the start of a program's table.
const NameSize = 8

// A Companion has no state but what it finds through the [Host], since all
// machines share it. The program may have damaged its own memory in any way.
// Only Call may change anything.
type Companion interface {
	// Call serves a host call, and returns what the program gets in HL. The
	// arguments are in the CPU's DE, HL, IX and IY, as the program set them.
	Call(h Host, letter byte) uint16

	// Prompt and Words are those of [emulator.Prompter] and [emulator.Dictionary].
	Prompt(h Host) emulator.Prompt
	Words(h Host) []string
	// Places is that of [emulator.Includer].
	Places(h Host) []emulator.Place
	// Explain adds the running words and the open files to the report of a wreck.
	Explain(h Host, r *emulator.Report)

	// Symbols, Frames and Stacks are those of [emulator.Debuggable].
	Symbols(h Host) []emulator.Symbol
	Frames(h Host) []emulator.Frame
	Stacks(h Host) []emulator.Stack
	// AtWord reports whether the CPU is about to run the next word of a
	// definition. It is asked after each instruction while [emulator.Traps.Words] is set.
	AtWord(h Host) bool
}

// A Host is the machine, as a companion sees it.
type Host interface {
	// Table returns the address that the program gave in host call A.
	Table() uint16
	Options() emulator.Options
	// CPU returns the Z80. Its registers may be changed, but its memory only read.
	CPU() *z80.CPU
	// Write stores bytes as the CPU would.
	Write(address uint16, data ...byte)
	// Peek reads an address that the CPU sees, or one from [InPage].
	Peek(address uint32) byte
	// Page returns the page that a slot of 16 KB, from 0 to 3, shows.
	Page(slot int) byte

	// Notes returns named parts, which a snapshot keeps until the program ends. Call
	// may add, replace and delete parts, but nobody may change a part's bytes.
	Notes() emulator.Snapshot

	// Drives reaches files by their full names, in any case.
	Drives() Drives
	// Drive returns the letter of the current drive.
	Drive() byte

	// The rest may be used only during [Companion.Call].

	// Scripted and Binary describe the console's line.
	Scripted() bool
	Binary() bool
	// Key takes the next byte of input, if there is one. Host call K waits for one.
	Key() (key byte, ok bool)
	// AwaitInput makes the program wait as in host call K, and then make this same
	// call again. What the call returns this time is dropped.
	AwaitInput()
	// Edited is that of [emulator.Line].
	Edited(text []byte)
	// Print sends bytes to today's terminal as they are, whatever old one is emulated.
	Print(text ...byte)
	// Now returns the machine's age, and Epoch is that of [emulator.Line]. A call
	// whose outcome depends on Now must call SawTime.
	Now() time.Duration
	Epoch() int64
	SawTime()
	// InputEnded reports, once, that piped input has ended since the last key.
	// The end also makes one host call K return as if there were a key.
	InputEnded() bool
	// CountError counts an error that needs no report.
	CountError()
	// Fail counts an error and reports it. The run ends with this call.
	Fail(r emulator.Report)
}

// Drives are a machine's files.
type Drives interface {
	emulator.Drives
	emulator.Folders
	// Find looks for a file, and asks [emulator.Options.Fetch] if the drive lacks it.
	Find(drive byte, name string) (File, error)
	// ReadAt fills data from a place in a file, and returns how many bytes it got.
	ReadAt(drive byte, name string, data []byte, offset int) (int, error)
	// WriteAt stores data at a place in a file. A gap before it is filled with zeros.
	WriteAt(drive byte, name string, data []byte, offset int) error
	// Truncate cuts a file to a number of bytes, or adds zeros.
	Truncate(drive byte, name string, size int) error
}

// A File is what it takes to open a file through the BDOS.
type File struct {
	Name  string   // as the drive spells it, such as "lib/string-utils.fth"
	Alias [11]byte // for bytes 1 to 11 of an FCB, such as "STRING~1FTH"
	User  byte     // 0, but for the files of the folders user1 to user31
	Size  int      // in bytes
}

// The RAM pages follow the CPU's own 64 KB in the addresses of [Host.Peek] and
// [emulator.Debuggable].
const (
	FirstPage = 0x20
	PageSize  = 0x4000
	PagesAt   = 0x10000
)

// InPage returns the address of a byte of a RAM page, whether a slot shows it or
// not. Only the low 14 bits of offset count.
func InPage(page byte, offset uint16) uint32 {
	return PagesAt + uint32(page-FirstPage)*PageSize + uint32(offset%PageSize)
}

var registered = map[string]Companion{}

// Register makes a companion known to all machines. It is called from an init
// function, so that a program finds its companion however it came to be on a drive.
func Register(name string, c Companion) { registered[name] = c }

// Named returns a registered companion, or nil.
func Named(name string) Companion { return registered[name] }

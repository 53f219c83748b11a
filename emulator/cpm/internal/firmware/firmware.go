// Package firmware is the Z80 code of CP/M: the command processor (CCP), the
// console half of the BDOS, and the BIOS. It builds that code, puts it into
// memory, and tells whether it is still there.
package firmware

import (
	"bytes"
	"cmp"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/parts"
	"forthbay/emulator/z80"
)

// Page zero.
const (
	warmBootJump = 0x0000
	IOByte       = 0x0003
	Login        = 0x0004 // the user times 16, plus the drive
	bdosJump     = 0x0005
	lastRestart  = 0x0038
	FirstFCB     = 0x005C
	SecondFCB    = 0x006C
	ProgramStart = 0x0100
)

// The offsets of the BIOS's jumps.
const (
	warmBootEntry = 3
	inputEntry    = 9
	outputEntry   = 12
)

const jumpOpcode, haltOpcode = 0xC3, 0x76

// Firmware is the system as it is loaded. Each machine keeps the one that it
// was made with, so the host knows its addresses only from here.
type Firmware struct {
	Layout
	Flags
	image []byte // from CCP to the end of memory
}

// A Layout holds addresses. The order of its fields is a stored format.
type Layout struct {
	CCP, BDOS, BIOS uint16 // where each part begins
	Entry           uint16 // the target of the jump at 0005
	Launch          uint16 // starts the program at 0100
	Stack           uint16 // for a break handler
	Stray           uint16 // reports a program that has lost its way
	Tick            uint16 // the timer interrupt
	Input, Output   uint16 // the BIOS's console routines
	// The disk header, parameter block and allocation vector.
	Header, Parameters, Allocation uint16
}

// Flags are the addresses of bytes that are not 0 while something goes on. The
// first release's firmware has no Flags. The order of the fields is a stored format.
type Flags struct {
	AtPrompt uint16 // the CCP reads a line
	Chatter  uint16 // what is sent is a prompt or an echo
}

// firstAtPrompt is where the first release's firmware has that flag.
const firstAtPrompt = 0xF54B

// IsFirstRelease reports whether this firmware knows nothing of IOBYTE or quiet runs.
func (f *Firmware) IsFirstRelease() bool { return f.Flags == Flags{} }

// ReadsCommand reports whether the CCP is reading a line.
func (f *Firmware) ReadsCommand(cpu *z80.CPU) bool {
	return cpu.Mem[cmp.Or(f.AtPrompt, firstAtPrompt)] != 0
}

// Chatters reports whether the byte being sent is part of a prompt or an echo.
func (f *Firmware) Chatters(cpu *z80.CPU) bool { return f.Chatter != 0 && cpu.Mem[f.Chatter] != 0 }

// Truth is how the firmware says yes or no.
func Truth(holds bool) byte {
	if holds {
		return 0xFF
	}
	return 0
}

func putJump(cpu *z80.CPU, at, to uint16) { cpu.Write(at, jumpOpcode, byte(to), byte(to>>8)) }

// Install loads all of the system into empty memory.
func (f *Firmware) Install(cpu *z80.CPU) {
	f.LoadCCP(cpu)
	f.Repair(cpu)
	// Empty memory is NOPs, so a wild jump slides up to here.
	putJump(cpu, f.CCP-3, f.Stray)
}

// LoadCCP loads the command processor alone.
func (f *Firmware) LoadCCP(cpu *z80.CPU) { cpu.Write(f.CCP, f.image[:f.BDOS-f.CCP]...) }

// LoadBDOS loads the BDOS and the jumps of page zero.
func (f *Firmware) LoadBDOS(cpu *z80.CPU) {
	cpu.Write(f.BDOS, f.image[f.BDOS-f.CCP:f.BIOS-f.CCP]...)
	putJump(cpu, warmBootJump, f.BIOS+warmBootEntry)
	putJump(cpu, bdosJump, f.Entry)
}

// Repair puts back all that a program needs to reach the system, except for the
// CCP, whose memory is the program's to use.
func (f *Firmware) Repair(cpu *z80.CPU) {
	f.LoadBDOS(cpu)
	cpu.Write(f.BIOS, f.image[f.BIOS-f.CCP:]...)
	putJump(cpu, lastRestart, f.Stray)
}

func (f *Firmware) differs(cpu *z80.CPU, address uint16) bool {
	return address >= f.CCP && cpu.Mem[address] != f.image[address-f.CCP]
}

// ConsoleIsPatched reports whether a program has redirected the BIOS's console.
func (f *Firmware) ConsoleIsPatched(cpu *z80.CPU) bool {
	for at := uint16(inputEntry); at < outputEntry+3; at++ {
		if f.differs(cpu, f.BIOS+at) {
			return true
		}
	}
	return false
}

// BIOSIsLost reports whether no way to the console is left.
func (f *Firmware) BIOSIsLost(cpu *z80.CPU) bool {
	return f.differs(cpu, f.Input) && f.differs(cpu, f.Output) ||
		f.differs(cpu, f.BIOS+warmBootEntry) && f.differs(cpu, f.BIOS+inputEntry) && f.differs(cpu, f.BIOS+outputEntry)
}

// SlidesThroughHalts reports whether a CPU that has halted is in a system full of
// HALTs, which would take it a tick for each byte to leave.
func (f *Firmware) SlidesThroughHalts(cpu *z80.CPU) bool {
	return cpu.PC > f.BDOS && cpu.Mem[cpu.PC] == haltOpcode
}

// PageZeroIsLost reports whether both of its jumps are gone.
func PageZeroIsLost(cpu *z80.CPU) bool {
	return cpu.Mem[warmBootJump] != jumpOpcode && cpu.Mem[bdosJump] != jumpOpcode
}

// maxPatched allows for the BDOS's variables, and for what programs patch.
const maxPatched = 64

// BDOSLooksUsed is a quick look at the two ends of the BDOS, one of which a program
// that keeps data there will have changed.
func (f *Firmware) BDOSLooksUsed(cpu *z80.CPU) bool {
	size := f.BIOS - f.CCP
	return f.differs(cpu, f.Entry) || size >= 2 && [2]byte(cpu.Mem[f.BIOS-2:]) != [2]byte(f.image[size-2:])
}

// BIOSIsDestroyed reports whether it has been overwritten, and not just patched.
func (f *Firmware) BIOSIsDestroyed(cpu *z80.CPU) bool {
	return f.differs(cpu, f.Output) || f.BIOSIsLost(cpu)
}

// BDOSIsDestroyed reports the same of the BDOS.
func (f *Firmware) BDOSIsDestroyed(cpu *z80.CPU) bool {
	changed := 0
	for at := f.BDOS; at < f.BIOS; at++ {
		if f.differs(cpu, at) {
			changed++
		}
	}
	return changed > maxPatched || f.differs(cpu, f.Entry)
}

// Save adds the firmware to a snapshot.
func (f *Firmware) Save(s emulator.Snapshot) {
	s["firmware"] = f.image
	parts.Put(s, "layout", &f.Layout)
	stored.PutOptional(s, "layout/flags", &f.Flags)
}

// Load takes over a snapshot's firmware.
func (f *Firmware) Load(l *stored.Loader) {
	image, at := l.Snapshot["firmware"], stored.Get(l, "layout", &f.Layout)
	stored.GetOptional(l, "layout/flags", &f.Flags)
	l.Check("layout", int(at.CCP)+len(image) == 0x10000 && at.CCP <= at.BDOS && at.BDOS <= at.BIOS && at.BIOS <= min(at.Input, at.Output))
	if !bytes.Equal(image, f.image) { // or else go on sharing it with other machines
		l.Then(nil, func() { f.image = image })
	}
}

// Package devices is CP/M's printer, punch and reader, which are files on drive
// A, and the IOBYTE that chooses between them and the console.
package devices

import (
	"fmt"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/stored"
)

// An IOByte assigns a device to each of the console, the reader, the punch and
// the list output, in two bits each.
type IOByte byte

// Default is CON:=CRT:, RDR:=PTR:, PUN:=PTP: and LST:=LPT:.
const Default IOByte = 0x95

// IsBatch reports CON:=BAT:, a console that reads the reader and writes the list output.
func (b IOByte) IsBatch() bool { return b&3 == 2 }

// WithoutBatch returns b with CON:=CRT:.
func (b IOByte) WithoutBatch() IOByte { return b&^3 | 1 }

// ReadsConsole reports RDR:=TTY:.
func (b IOByte) ReadsConsole() bool { return b>>2&3 == 0 }

// An Output is where a byte goes.
type Output uint8

// The outputs.
const (
	Console Output = iota
	Printer
	Punch
)

// List returns the console for LST:=TTY: and LST:=CRT:, and else the printer.
func (b IOByte) List() Output {
	if b>>6 < 2 {
		return Console
	}
	return Printer
}

// Punch returns the console for PUN:=TTY:, and else the punch.
func (b IOByte) Punch() Output {
	if b>>4&3 == 0 {
		return Console
	}
	return Punch
}

// EndOfText is what the reader gives when it has no more.
const EndOfText = 0x1A

var (
	outputFiles = [...]disk.ID{Printer: {Name: disk.Name([]byte("PRINTER TXT"))}, Punch: {Name: disk.Name([]byte("PUNCH   TXT"))}}
	readerFile  = disk.ID{Name: disk.Name([]byte("READER  TXT"))}
)

// Devices reads and writes the files.
type Devices struct {
	drives *drives.Drives
	meter  *cost.Meter
	state  state
}

// The order of state's fields is a stored format.
type state struct {
	Read uint32 // bytes of the reader's file
	Full bool   // the last byte of output was lost
}

// New returns devices on these drives.
func New(drives *drives.Drives, meter *cost.Meter) Devices {
	return Devices{drives: drives, meter: meter}
}

func (d *Devices) disk() *disk.Disk {
	a := d.drives.Disk(0)
	d.meter.Add(cost.Boot + 4*a.WalkCost())
	return a
}

// Write appends to the file of the printer or the punch. Of the bytes that find
// no room, the first gives an error.
func (d *Devices) Write(to Output, b byte) error {
	a, file, wasFull := d.disk(), outputFiles[to], d.state.Full
	if d.state.Full = !a.WriteAt(file, []byte{b}, a.Size(file)); d.state.Full && !wasFull {
		return fmt.Errorf("the drives are full, so output to A:%s is lost", file.Name)
	}
	return nil
}

// Read returns the reader's next byte. After [EndOfText] it starts again.
func (d *Devices) Read() byte {
	next := [1]byte{EndOfText}
	d.disk().ReadAt(readerFile, next[:], int(d.state.Read))
	if d.state.Read++; next[0] == EndOfText {
		d.state.Read = 0
	}
	return next[0]
}

// Reset rewinds the reader, and lets the next loss of output be reported.
func (d *Devices) Reset() { d.state = state{} }

// Save adds the devices to a snapshot.
func (d *Devices) Save(s emulator.Snapshot) { stored.PutOptional(s, "devices", &d.state) }

// Load takes over what Save stored.
func (d *Devices) Load(l *stored.Loader) { stored.GetOptional(l, "devices", &d.state) }

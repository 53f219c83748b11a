// Package bdos carries out the disk functions of the BDOS and the BIOS.
package bdos

import (
	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/internal/parts"
)

// A DOS works on a machine's memory and drives.
type DOS struct {
	memory *paging.Memory
	drives *drives.Drives
	layout *firmware.Layout
	meter  *cost.Meter
	state
	exit exit
	call fileCall // in progress; here, it needs no allocation
}

// exit holds the code of function 108. It is a stored format.
type exit struct{ Code uint16 }

// state is what the BDOS and the BIOS remember about disks. The order of its
// fields is a stored format.
type state struct {
	Drive, User         byte
	LoggedIn, Protected uint16 // a bit for each drive
	DMA                 uint16

	// The search in progress.
	Pattern     disk.Entry
	SearchDrive byte
	SearchNext  uint16

	// What the BIOS would transfer.
	SectorDrive              byte
	Track, Sector, SectorDMA uint16
}

const (
	version    = 0x0022
	failure    = 0xFF
	defaultDMA = 0x0080
	// CP/M 3 gives the codes from here to FFFE to programs that have failed.
	firstFailureCode = 0xFF00
)

// A Problem is the number of one of the firmware's error vectors.
type Problem byte

// The problems. The firmware deals with all but the first.
const (
	NoProblem Problem = iota
	badDrive
	readOnlyDrive
	readOnlyFile
)

// A Reply is the outcome of a function.
type Reply struct {
	Result  uint16
	Problem Problem
	Drive   byte  // that the problem is about; 0 is A
	Touched bool  // it has used or changed something outside memory
	Err     error // of fetching a file
}

// New returns a DOS that has drive A selected.
func New(memory *paging.Memory, drives *drives.Drives, layout *firmware.Layout, meter *cost.Meter) DOS {
	return DOS{memory: memory, drives: drives, layout: layout, meter: meter, state: state{LoggedIn: 1, DMA: defaultDMA, SectorDMA: defaultDMA}}
}

// Call carries out a function from 12 up. One that does not exist returns 0.
func (d *DOS) Call(function byte, argument uint16) Reply {
	if fileFunctions[function] != nil {
		return d.fileFunction(function, argument)
	}
	if function == 14 && byte(argument) >= disk.Count {
		return Reply{Problem: badDrive, Drive: byte(argument)}
	}
	state, exit := d.state, d.exit
	result := d.systemFunction(function, argument)
	readsDisk := function == 13 || function == 18 || function == 27
	return Reply{Result: result, Touched: readsDisk || d.state != state || d.exit != exit}
}

func (d *DOS) systemFunction(function byte, argument uint16) uint16 {
	e := byte(argument)
	switch function {
	case 12:
		return version
	case 13:
		d.Drive, d.SectorDrive, d.LoggedIn, d.Protected, d.DMA, d.SectorDMA = 0, 0, 1, 0, defaultDMA, defaultDMA
		batchFiles := disk.Name([]byte("$??????????"))
		if d.useDisk(0).First(d.User, &batchFiles) >= 0 {
			return 0xFF
		}
	case 14:
		d.Drive, d.SectorDrive = e, e
		d.LoggedIn |= 1 << e
	case 18:
		return uint16(d.searchNext())
	case 24:
		return d.LoggedIn
	case 25:
		return uint16(d.Drive)
	case 26:
		d.DMA, d.SectorDMA = argument, argument
	case 27:
		d.showAllocation(d.Drive)
		return d.layout.Allocation
	case 28:
		d.Protected |= 1 << d.Drive
	case 29:
		return d.Protected
	case 31:
		return d.layout.Parameters
	case 32:
		if e == 0xFF {
			return uint16(d.User)
		}
		d.User = e & disk.MaxUser
	case 37:
		d.LoggedIn &^= argument
		d.Protected &^= argument
	case 108:
		if argument == 0xFFFF {
			return d.exit.Code
		}
		d.exit.Code = argument
	}
	return 0
}

// useDisk returns a disk, and charges for a walk through its directory.
func (d *DOS) useDisk(number byte) *disk.Disk {
	drive := d.drives.Disk(number)
	d.meter.Add(cost.File + drive.WalkCost())
	return drive
}

func (d *DOS) showAllocation(drive byte) {
	d.memory.Write(d.layout.Allocation, d.useDisk(drive).Allocation()[:]...)
	d.meter.Add(cost.Table)
}

// searchNext copies the directory record that holds the next match to the DMA
// buffer, and returns the match's place in it.
func (d *DOS) searchNext() byte {
	drive := d.useDisk(d.SearchDrive)
	end := drive.Listed()
	if d.Pattern[0] == '?' {
		end = disk.Entries
	}
	for i := int(d.SearchNext); i < end; i++ {
		if e := drive.Entry(i); searchMatches(&d.Pattern, &e) {
			var record disk.Record
			drive.ReadSector(i/4, &record)
			d.memory.Write(d.DMA, record[:]...)
			d.SearchNext = uint16(i + 1)
			return directoryCode(i)
		}
	}
	d.SearchNext = disk.Entries
	return failure
}

// searchMatches takes a pattern whose first byte is a user, or ? for every entry.
func searchMatches(pattern, e *disk.Entry) bool {
	agrees := func(field int, mask byte) bool { return pattern[field] == '?' || (pattern[field]^e[field])&mask == 0 }
	return pattern[0] == '?' || e.Is(pattern[0], pattern.Name()) && agrees(disk.EX, 0x1E) && agrees(disk.S2, 0x7F)
}

// directoryCode is the place of an entry in its record of the directory.
func directoryCode(index int) byte {
	if index < 0 {
		return failure
	}
	return byte(index % 4)
}

// TakeFailure returns the code of function 108 if it says that the program has
// failed, and clears it for the next program.
func (d *DOS) TakeFailure() (code uint16, failed bool) {
	code, d.exit = d.exit.Code, exit{}
	return code, code >= firstFailureCode
}

// ResetDMA makes transfers go to page zero again.
func (d *DOS) ResetDMA() { d.DMA = defaultDMA }

// EndBatch deletes a user's batch file.
func (d *DOS) EndBatch(user byte) { d.useDisk(0).Delete(user, new(disk.Name([]byte("$$$     SUB")))) }

// Save adds the DOS to a snapshot.
func (d *DOS) Save(s emulator.Snapshot) {
	parts.Put(s, "dos", &d.state)
	stored.PutOptional(s, "dos/exit", &d.exit)
}

// Load takes over what Save stored.
func (d *DOS) Load(l *stored.Loader) {
	s := stored.Get(l, "dos", &d.state)
	l.Check("dos", max(s.Drive, s.SearchDrive, s.SectorDrive) < disk.Count && s.User <= disk.MaxUser)
	stored.GetOptional(l, "dos/exit", &d.exit)
}

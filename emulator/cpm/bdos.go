package cpm

import (
	"time"

	"forthbay/emulator/cpm/internal/disk"
)

// dosState is what the BDOS and the BIOS remember about disks. The order of its
// fields is a stored format.
type dosState struct {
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

func (d *dosState) valid() bool {
	return max(d.Drive, d.SearchDrive, d.SectorDrive) < disk.Count && d.User <= maxUser
}

const (
	version = 0x0022
	maxUser = 0x1F
	failure = 0xFF
)

// An outcome tells the firmware what is left to do. Errors are the numbers of
// its error vectors.
type outcome byte

const (
	done          outcome = 0
	badDrive      outcome = 1
	readOnlyDrive outcome = 2
	readOnlyFile  outcome = 3
	mustWait      outcome = 0xFF
)

// bdos carries out function C. It leaves the result in HL, an outcome in A, and
// the letter of the drive that an error is about in C.
func (m *machine) bdos() {
	cpu := m.cpu
	var then outcome
	drive := byte(cpu.DE)
	switch function := byte(cpu.BC); {
	case function == hostFunction:
		cpu.HL, then = m.hostCall(byte(cpu.BC>>8), cpu.DE)
	case fileFunctions[function] != nil:
		cpu.HL, drive, then = m.fileFunction(fileFunctions[function], cpu.DE)
	default:
		cpu.HL, then = m.systemFunction(function, cpu.DE)
	}
	if cpu.A = byte(then); then != done && then != mustWait {
		cpu.BC = uint16('A' + drive&0x1F)
	}
}

func (m *machine) systemFunction(function byte, argument uint16) (uint16, outcome) {
	d, e := &m.dos, byte(argument)
	before := *d
	defer func() {
		if *d != before {
			m.disturb()
		}
	}()
	switch function {
	case 12:
		return version, done
	case 13:
		d.Drive, d.SectorDrive, d.LoggedIn, d.Protected, d.DMA, d.SectorDMA = 0, 0, 1, 0, defaultDMA, defaultDMA
		batchFiles := disk.Name([]byte("$??????????"))
		return uint16(truth(m.useDisk(0).First(d.User, &batchFiles) >= 0)), done
	case 14:
		if e >= disk.Count {
			return 0, badDrive
		}
		d.Drive, d.SectorDrive = e, e
		d.LoggedIn |= 1 << e
	case 18:
		return uint16(m.searchNext()), done
	case 24:
		return d.LoggedIn, done
	case 25:
		return uint16(d.Drive), done
	case 26:
		d.DMA, d.SectorDMA = argument, argument
	case 27:
		m.showAllocation(d.Drive)
		return m.firmware.Allocation, done
	case 28:
		d.Protected |= 1 << d.Drive
	case 29:
		return d.Protected, done
	case 31:
		return m.firmware.Parameters, done
	case 32:
		if e == 0xFF {
			return uint16(d.User), done
		}
		d.User = e & maxUser
	case 37:
		d.LoggedIn &^= argument
		d.Protected &^= argument
	}
	return 0, done
}

// useDisk returns a disk, and charges for a walk through its directory.
func (m *machine) useDisk(number byte) *disk.Disk {
	d := m.Drives.Disk(number)
	m.work += fileCost + entryCost*time.Duration(d.Listed())
	m.disturb()
	return d
}

func (m *machine) showAllocation(drive byte) {
	m.memory.Write(m.firmware.Allocation, m.useDisk(drive).Allocation()[:]...)
	m.work += tableCost
}

// searchNext copies the directory record that holds the next match to the DMA
// buffer, and returns the match's place in it.
func (m *machine) searchNext() byte {
	d, drive := &m.dos, m.useDisk(m.dos.SearchDrive)
	end := drive.Listed()
	if d.Pattern[0] == '?' {
		end = disk.Entries
	}
	for i := int(d.SearchNext); i < end; i++ {
		if e := drive.Entry(i); searchMatches(&d.Pattern, &e) {
			var record disk.Record
			drive.ReadSector(i/4, &record)
			m.memory.Write(d.DMA, record[:]...)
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

func (m *machine) selectDisk() {
	m.cpu.HL = 0
	if drive := byte(m.cpu.BC); drive < disk.Count {
		m.dos.SectorDrive, m.cpu.HL = drive, m.firmware.Header
		m.showAllocation(drive)
	}
}

func (m *machine) transferSector(write bool) {
	d, drive := &m.dos, m.useDisk(m.dos.SectorDrive)
	sector := int(d.Track)*disk.TrackRecords + int(d.Sector)
	ok := d.Sector < disk.TrackRecords && sector < disk.MaxRecords
	var record disk.Record
	switch {
	case ok && write:
		m.memory.Read(d.SectorDMA, record[:])
		ok = drive.WriteSector(sector, &record)
	case ok:
		drive.ReadSector(sector, &record)
		m.memory.Write(d.SectorDMA, record[:]...)
	}
	m.cpu.A = truth(!ok) & 1
}

package bdos

import "forthbay/emulator/cpm/internal/disk"

// SelectDisk is the BIOS's SELDSK. It returns the disk's header, or 0 if there is none.
func (d *DOS) SelectDisk(drive byte) uint16 {
	if drive >= disk.Count {
		return 0
	}
	d.SectorDrive = drive
	d.showAllocation(drive)
	return d.layout.Header
}

// TransferSector is the BIOS's READ or WRITE, and reports whether that worked.
func (d *DOS) TransferSector(write bool) bool {
	drive := d.useDisk(d.SectorDrive)
	sector := int(d.Track)*disk.TrackRecords + int(d.Sector)
	if d.Sector >= disk.TrackRecords || sector >= disk.MaxRecords {
		return false
	}
	var record disk.Record
	if write {
		d.memory.Read(d.SectorDMA, record[:])
		return drive.WriteSector(sector, &record)
	}
	drive.ReadSector(sector, &record)
	d.memory.Write(d.SectorDMA, record[:]...)
	return true
}

package bdos

import "forthbay/emulator/cpm/internal/disk"

// The results of reading and writing records.
const (
	transferred   = 0
	noData        = 1 // the end of the file, or a record that was never written
	cannotExtend  = 1
	diskFull      = 2
	noExtent      = 4
	directoryFull = 5
	beyondLimit   = 6
)

// position returns the record that sequential access has come to.
func (c *fileCall) position() int { return c.fcb.Extent()*disk.ExtentRecords + int(c.current) }

// entryFor returns the index of the entry with room for a record, or -1. An open
// FCB goes on working after its file is renamed or the user number is changed.
func (c *fileCall) entryFor(record int) int {
	extent := record / disk.ExtentRecords
	if i := c.disk.OpenIn(c.User, &c.fcb, extent); i >= 0 {
		return i
	}
	return c.disk.Holding(&c.fcb, extent)
}

// seek points the FCB at a record of the i-th entry.
func (c *fileCall) seek(i, record int) {
	if extent := record / disk.ExtentRecords; extent != c.fcb.Extent() {
		c.fcb.SetExtent(extent)
		c.fcb[disk.S2] |= unwritten
	}
	c.current = byte(record % disk.ExtentRecords)
	c.describe(i)
}

func (c *fileCall) read(i, record int) bool {
	var data disk.Record
	if i < 0 || !c.disk.Read(i, record, &data) {
		return false
	}
	c.memory.Write(c.DMA, data[:]...)
	return true
}

func (c *fileCall) readNext() byte {
	record := c.position()
	i := c.entryFor(record)
	if c.current > disk.ExtentRecords || !c.read(i, record) {
		return noData
	}
	c.seek(i, record)
	c.current++
	return transferred
}

func (c *fileCall) readRandom() byte {
	record := c.random()
	if record >= disk.MaxRecords {
		return beyondLimit
	}
	i := c.entryFor(record)
	c.seek(i, record)
	switch {
	case !c.hasExtent(i, c.fcb.Extent()):
		return noExtent
	case !c.read(i, record):
		return noData
	}
	return transferred
}

// write stores a record and leaves the FCB pointing at it.
func (c *fileCall) write(record int) byte {
	if c.mayChange(nil) && c.fcb.Name().ReadOnly() {
		c.problem = readOnlyFile
	}
	if c.problem != NoProblem {
		return failure
	}
	i, added := c.entryFor(record), false
	if i < 0 {
		first := c.disk.First(c.User, c.fcb.Name())
		if first < 0 {
			return directoryFull
		}
		model := c.disk.Entry(first)
		if i, added = c.disk.Create(c.User, *model.Name(), record/disk.ExtentRecords), true; i < 0 {
			return directoryFull
		}
	}
	var data disk.Record
	c.memory.Read(c.DMA, data[:])
	if !c.disk.Write(i, record, &data) {
		if added {
			c.disk.Release(i)
		}
		return diskFull
	}
	c.seek(i, record)
	c.fcb[disk.S2] &^= unwritten
	return transferred
}

func (c *fileCall) writeNext() byte {
	record := c.position()
	if c.current > disk.ExtentRecords || record >= disk.MaxRecords {
		return cannotExtend
	}
	result := c.write(record)
	switch {
	case result == directoryFull:
		return cannotExtend
	case result == transferred && c.current == disk.ExtentRecords-1:
		c.seek(c.entryFor(record+1), record+1)
	case result == transferred:
		c.current++
	}
	return result
}

func (c *fileCall) writeRandom() byte {
	if record := c.random(); record < disk.MaxRecords {
		return c.write(record)
	}
	return beyondLimit
}

func (c *fileCall) size() byte {
	records := 0
	for _, e := range c.disk.Find(c.User, c.fcb.Name()) {
		records = max(records, e.End())
	}
	c.setRandom(records)
	return failure // as CP/M 2.2 does, file or no file
}

func (c *fileCall) tell() byte {
	c.setRandom(c.position())
	return 0
}

func (c *fileCall) random() int {
	var r [3]byte
	c.memory.Read(c.address+randomRecord, r[:])
	return int(r[0]) | int(r[1])<<8 | int(r[2])<<16
}

func (c *fileCall) setRandom(record int) {
	c.memory.Write(c.address+randomRecord, byte(record), byte(record>>8), byte(record>>16))
}

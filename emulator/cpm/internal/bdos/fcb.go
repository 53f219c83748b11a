package bdos

import (
	"bytes"
	"errors"

	"forthbay/emulator/cpm/internal/disk"
)

// unwritten is the bit of S2 that says that the extent needs no closing.
const unwritten = 0x80

// A fileCall is one BDOS call on an FCB. There are no handles: programs copy,
// edit and abandon FCBs, so each call finds its file and position in the FCB,
// and changes the directory at once.
type fileCall struct {
	*DOS
	address uint16
	fcb     disk.Entry
	current byte // CR, the record in the extent
	drive   byte
	disk    *disk.Disk
	problem Problem
}

// The offsets of the fields that an FCB has beyond a directory entry. The
// second may not be there at all, so only the functions that need it touch it.
const (
	currentRecord = 32
	randomRecord  = 33
	newName       = 17 // for a rename
)

var fileFunctions = [256]func(*fileCall) byte{
	15: (*fileCall).open,
	16: (*fileCall).close,
	17: (*fileCall).search,
	19: (*fileCall).delete,
	20: (*fileCall).readNext,
	21: (*fileCall).writeNext,
	22: (*fileCall).make,
	23: (*fileCall).rename,
	30: (*fileCall).setAttributes,
	33: (*fileCall).readRandom,
	34: (*fileCall).writeRandom,
	35: (*fileCall).size,
	36: (*fileCall).tell,
	40: (*fileCall).writeRandom, // new blocks hold zeros anyway
}

func (d *DOS) fileFunction(number byte, address uint16) Reply {
	c := &d.call
	*c = fileCall{DOS: d, address: address, current: d.memory.Peek(uint32(address + currentRecord)), drive: d.Drive}
	d.memory.Read(address, c.fcb[:])
	if code := c.fcb[0] & 0x1F; code != 0 && code != '?'&0x1F {
		c.drive = code - 1
	}
	if c.drive >= disk.Count {
		return Reply{Problem: badDrive, Drive: c.drive}
	}
	d.LoggedIn |= 1 << c.drive
	err := c.supply(number)
	c.disk = d.useDisk(c.drive)
	fcb, current := c.fcb, c.current
	result := uint16(fileFunctions[number](c))
	c.writeBack(&fcb, current)
	c.disk = nil // or it would outlive a restore
	return Reply{Result: result, Problem: c.problem, Drive: c.drive, Touched: true, Err: err}
}

// writeBack stores only what has changed, since the DMA buffer may overlap the FCB.
func (c *fileCall) writeBack(fcb *disk.Entry, current byte) {
	const stride = 8
	for start := 0; start < len(fcb); start += stride {
		if [stride]byte(fcb[start:]) == [stride]byte(c.fcb[start:]) {
			continue
		}
		for i := start; i < start+stride; i++ {
			if c.fcb[i] != fcb[i] {
				c.memory.Write(c.address+uint16(i), c.fcb[i])
			}
		}
	}
	if c.current != current {
		c.memory.Write(c.address+currentRecord, c.current)
	}
}

// supply fetches the files that a function is about to look for by name.
func (c *fileCall) supply(function byte) error {
	fetch := func(name *disk.Name) error { return c.drives.SupplyID(c.drive, disk.ID{User: c.User, Name: *name}) }
	switch function {
	case 15, 17, 19, 22, 30, 35:
		return fetch(c.fcb.Name())
	case 23:
		return errors.Join(fetch(c.fcb.Name()), fetch((*disk.Name)(c.fcb[newName:])))
	}
	return nil
}

// mayChange checks the drive, and the files that match a pattern, if any.
func (c *fileCall) mayChange(pattern *disk.Name) bool {
	if c.Protected>>c.drive&1 != 0 {
		c.problem = readOnlyDrive
	} else if pattern != nil {
		for _, e := range c.disk.Find(c.User, pattern) {
			if e.Name().ReadOnly() {
				c.problem = readOnlyFile
			}
		}
	}
	return c.problem == NoProblem
}

// describe fills in the FCB's record count and map from the i-th entry, if any.
func (c *fileCall) describe(i int) {
	var e disk.Entry
	if i >= 0 {
		e = c.disk.Entry(i)
	}
	c.fcb[disk.RC] = e.Records(c.fcb.Extent())
	copy(c.fcb[disk.Map:], e[disk.Map:])
}

// hasExtent reports whether the i-th entry, if any, has begun an extent that it
// has room for. CP/M begins the next as soon as one is full.
func (c *fileCall) hasExtent(i, extent int) bool {
	e := c.disk.Entry(max(i, 0))
	return i >= 0 && e.End() >= extent*disk.ExtentRecords
}

func (c *fileCall) open() byte {
	c.fcb[disk.S2] = 0
	if c.fcb[disk.EX] == '?' {
		c.fcb[disk.EX] = 0
	}
	i := c.disk.Covering(c.User, c.fcb.Name(), c.fcb.Extent())
	if !c.hasExtent(i, c.fcb.Extent()) {
		return failure
	}
	e := c.disk.Entry(i)
	*c.fcb.Name(), c.fcb[disk.S1], c.fcb[disk.S2] = *e.Name(), 0, unwritten
	c.describe(i)
	return directoryCode(i)
}

// close has nothing to write, unless the program has shortened the file by
// lowering RC in an FCB that is really open.
func (c *fileCall) close() byte {
	if c.fcb[disk.S2]&unwritten != 0 || c.Protected>>c.drive&1 != 0 {
		return 0
	}
	i := c.disk.OpenIn(c.User, &c.fcb, c.fcb.Extent())
	if i < 0 {
		return directoryCode(c.disk.First(c.User, c.fcb.Name()))
	}
	e := c.disk.Entry(i)
	if e.Extent() == c.fcb.Extent() && c.fcb[disk.RC] < e[disk.RC] && bytes.Equal(e[disk.Map:], c.fcb[disk.Map:]) {
		e[disk.RC] = c.fcb[disk.RC]
		c.disk.SetEntry(i, e)
	}
	return directoryCode(i)
}

func (c *fileCall) search() byte {
	if c.fcb[0] != '?' && c.fcb[disk.EX] != '?' {
		c.fcb[disk.S2] = 0
	}
	c.Pattern, c.SearchDrive, c.SearchNext = c.fcb, c.drive, 0
	if c.fcb[0] != '?' {
		c.Pattern[0] = c.User
	}
	return c.searchNext()
}

func (c *fileCall) delete() byte {
	if !c.mayChange(c.fcb.Name()) || c.disk.First(c.User, c.fcb.Name()) < 0 {
		return failure
	}
	c.disk.Delete(c.User, c.fcb.Name())
	return 0
}

func isAmbiguous(name *disk.Name) bool {
	plain := name.Plain()
	return bytes.IndexByte(plain[:], '?') >= 0
}

// make does not look for a file of the same name, so the directory can come to
// list two. Only a later extent joins the entry that has room for it.
func (c *fileCall) make() byte {
	name := c.fcb.Name()
	if !c.mayChange(nil) || isAmbiguous(name) {
		return failure
	}
	c.fcb[disk.S1], c.fcb[disk.S2] = 0, unwritten
	i := c.disk.Covering(c.User, name, c.fcb.Extent())
	if i < 0 || c.fcb.Extent() == 0 {
		i = c.disk.Create(c.User, *name, c.fcb.Extent())
	}
	c.describe(i)
	return directoryCode(i)
}

// rename does not look for a file of the new name either.
func (c *fileCall) rename() byte {
	to := (*disk.Name)(c.fcb[newName:])
	if !c.mayChange(c.fcb.Name()) || isAmbiguous(to) {
		return failure
	}
	return c.changeNames(func(name *disk.Name) { *name = *to })
}

func (c *fileCall) setAttributes() byte {
	if !c.mayChange(nil) {
		return failure
	}
	return c.changeNames(func(name *disk.Name) {
		for at, b := range c.fcb.Name() {
			name[at] = name[at]&0x7F | b&0x80
		}
	})
}

// changeNames edits the name in each entry that matches the FCB.
func (c *fileCall) changeNames(change func(*disk.Name)) byte {
	result := byte(failure)
	for i, e := range c.disk.Find(c.User, c.fcb.Name()) {
		changed := *e
		change(changed.Name())
		c.disk.SetEntry(i, changed)
		result = 0
	}
	return result
}

// Package disk keeps the drives of a CP/M machine.
//
// Each is an 8 MB disk with a real directory and real block numbers, so that
// programs which search, count or read sectors see what they expect. Only
// what has been written takes space.
package disk

import (
	"bytes"
	"iter"
	"slices"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
)

// The shape of every disk. The firmware's parameter block says the same.
const (
	RecordSize    = 128
	ExtentRecords = 128
	MaxRecords    = 1 << 16 // in a file, and on a disk
	TrackRecords  = 64
	Entries       = 1024
	Blocks        = 2048

	blockSize       = 4096
	blockRecords    = blockSize / RecordSize
	directoryBlocks = Entries * entrySize / blockSize
	endOfText       = 0x1A
)

// A Record is what a program reads or writes at a time.
type Record [RecordSize]byte

var unusedEntry = Entry(bytes.Repeat([]byte{unused}, entrySize))

// A block is only as long as what has been written to it. That is how a file
// from the host keeps its exact size.
type block struct {
	data  []byte
	owned bool // false if a snapshot or the host shares data
}

// A Disk is one drive.
type Disk struct {
	set       *Set
	directory []Entry // all later entries are unused
	blocks    []block // by number; all later ones are empty

	parts   emulator.Snapshot // as last saved
	changed bool              // since then
}

// Listed returns how many entries a search of the directory has to look at.
func (d *Disk) Listed() int { return len(d.directory) }

// WalkCost is the cost of one such search.
func (d *Disk) WalkCost() time.Duration { return cost.Entry * time.Duration(len(d.directory)) }

// Entry returns a copy of the i-th entry.
func (d *Disk) Entry(i int) Entry {
	if i < len(d.directory) {
		return d.directory[i]
	}
	return unusedEntry
}

// SetEntry replaces the i-th entry.
func (d *Disk) SetEntry(i int, e Entry) {
	for len(d.directory) <= i {
		d.directory = append(d.directory, unusedEntry)
	}
	d.directory[i], d.changed = e, true
}

// Find yields the entries of user that match a pattern. They may not be changed
// in place.
func (d *Disk) Find(user byte, pattern *Name) iter.Seq2[int, *Entry] {
	return func(yield func(int, *Entry) bool) {
		for i := range d.directory {
			if e := &d.directory[i]; e.Is(user, pattern) && !yield(i, e) {
				return
			}
		}
	}
}

// First returns the index of the first entry that matches, or -1.
func (d *Disk) First(user byte, pattern *Name) int {
	for i := range d.Find(user, pattern) {
		return i
	}
	return -1
}

// Covering returns the index of the entry that has room for an extent, or -1.
func (d *Disk) Covering(user byte, pattern *Name, extent int) int {
	for i := range d.directory {
		if e := &d.directory[i]; e.covers(extent) && e.Is(user, pattern) {
			return i
		}
	}
	return -1
}

// OpenIn is Covering for an open FCB. Of two files with one name, it picks the
// one whose blocks the FCB lists.
func (d *Disk) OpenIn(user byte, fcb *Entry, extent int) int {
	for i := range d.directory {
		if e := &d.directory[i]; e.sameBlocks(fcb) && e.covers(extent) && e.Is(user, fcb.Name()) {
			return i
		}
	}
	return d.Covering(user, fcb.Name(), extent)
}

// Holding returns the index of the entry that has the same extents and blocks
// as an open FCB, whatever its name and user, or -1.
func (d *Disk) Holding(fcb *Entry, extent int) int {
	return slices.IndexFunc(d.directory, func(e Entry) bool {
		return e[0] != unused && e.block(0) != 0 && e.covers(extent) && e.sameBlocks(fcb)
	})
}

// Create adds an empty entry and returns its index, or -1 if there is no room.
func (d *Disk) Create(user byte, name Name, extent int) int {
	i := slices.IndexFunc(d.directory, func(e Entry) bool { return e[0] == unused })
	if i < 0 {
		i = len(d.directory)
	}
	if i == Entries {
		return -1
	}
	e := Entry{user}
	*e.Name() = name
	e.SetExtent(extent)
	d.SetEntry(i, e)
	return i
}

// Delete removes the files of user that match a pattern.
func (d *Disk) Delete(user byte, pattern *Name) {
	for i := range d.Find(user, pattern) {
		d.Release(i)
	}
}

// Release frees the i-th entry and its blocks.
func (d *Disk) Release(i int) {
	e := &d.directory[i]
	for slot := range blocksPerEntry {
		if n := e.block(slot); n != 0 {
			d.setBlock(n, block{})
		}
	}
	e[0], d.changed = unused, true
}

// Read gets a record of the file, from the i-th entry, unless it is unwritten.
func (d *Disk) Read(i, record int, to *Record) bool {
	e := &d.directory[i]
	n := e.block(record % entryRecords / blockRecords)
	if n == 0 || record >= e.End() {
		return false
	}
	d.readBlock(n, record%blockRecords, to, 0)
	return true
}

// Write stores a record of the file, in the i-th entry, unless the disk is full.
func (d *Disk) Write(i, record int, from *Record) bool {
	e, slot := &d.directory[i], record%entryRecords/blockRecords
	n := e.block(slot)
	if n == 0 {
		if n = d.allocated().nextFree(0); n == Blocks {
			return false
		}
		d.setBlock(n, block{})
	}
	if !d.writeBlock(n, record%blockRecords, from) {
		return false
	}
	e.setBlock(slot, n)
	if record >= e.End() {
		e.SetExtent(record / ExtentRecords)
		e[RC] = byte(record%ExtentRecords + 1)
	}
	return true
}

// ReadSector gets a record by its place on the disk.
func (d *Disk) ReadSector(sector int, to *Record) {
	if n := sector / blockRecords; n >= directoryBlocks {
		d.readBlock(n, sector%blockRecords, to, unused)
		return
	}
	for i := range RecordSize / entrySize {
		*(*Entry)(to[i*entrySize:]) = d.Entry(sector*RecordSize/entrySize + i)
	}
}

// WriteSector stores a record by its place on the disk, unless the drives are full.
func (d *Disk) WriteSector(sector int, from *Record) bool {
	if n := sector / blockRecords; n >= directoryBlocks {
		return d.writeBlock(n, sector%blockRecords, from)
	}
	for i := range RecordSize / entrySize {
		d.SetEntry(sector*RecordSize/entrySize+i, Entry(from[i*entrySize:]))
	}
	return true
}

func (d *Disk) block(n int) block {
	if n < len(d.blocks) {
		return d.blocks[n]
	}
	return block{}
}

func (d *Disk) setBlock(n int, b block) {
	if n >= len(d.blocks) {
		d.blocks = append(d.blocks, make([]block, n+1-len(d.blocks))...)
	}
	d.set.used += len(b.data) - len(d.blocks[n].data)
	d.blocks[n], d.changed = b, true
}

// readBlock pads the end of a host's file as CP/M pads text, and gives blank
// for a record that is not there at all.
func (d *Disk) readBlock(n, record int, to *Record, blank byte) {
	data := d.block(n).data
	got := copy(to[:], data[min(record*RecordSize, len(data)):])
	if got > 0 {
		blank = endOfText
	}
	for i := got; i < RecordSize; i++ {
		to[i] = blank
	}
}

func (d *Disk) writeBlock(n, record int, from *Record) bool {
	b := d.block(n)
	size := max(len(b.data), (record+1)*RecordSize)
	if size > len(b.data) && size-len(b.data) > d.set.room() {
		return false
	}
	if !b.owned {
		b = block{bytes.Clone(b.data), true}
	}
	for len(b.data) < size && len(b.data)%RecordSize != 0 {
		b.data = append(b.data, endOfText)
	}
	b.data = append(b.data, make([]byte, size-len(b.data))...)
	copy(b.data[record*RecordSize:], from[:])
	d.setBlock(n, b)
	return true
}

// A Bitmap has a bit for each block, from bit 7 down, set if it is in use.
type Bitmap [Blocks / 8]byte

func (b *Bitmap) has(n int) bool { return b[n/8]&(0x80>>(n%8)) != 0 }
func (b *Bitmap) add(n int)      { b[n/8] |= 0x80 >> (n % 8) }

// nextFree returns the first free block from n on, or Blocks.
func (b *Bitmap) nextFree(n int) int {
	for n < Blocks && b.has(n) {
		n++
	}
	return n
}

func (d *Disk) allocated() *Bitmap {
	var used Bitmap
	for n := range directoryBlocks {
		used.add(n)
	}
	for i := range d.directory {
		if e := &d.directory[i]; e[0] != unused {
			for slot := range blocksPerEntry {
				used.add(e.block(slot))
			}
		}
	}
	return &used
}

// Allocation returns the blocks that a program cannot have: those in use, and
// any beyond the room that the drives have left.
func (d *Disk) Allocation() *Bitmap {
	used, room := d.allocated(), d.set.room()
	for n := used.nextFree(0); n < Blocks; n = used.nextFree(n + 1) {
		if room -= blockSize; room < 0 {
			used.add(n)
		}
	}
	return used
}

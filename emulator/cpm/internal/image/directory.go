package image

import (
	"fmt"
	"math"
	"slices"

	"forthbay/emulator/cpm/internal/disk"
)

// With more senseless entries than this, the data is no damaged directory, but
// something else.
const maxSenseless = 16

// batchFile keeps its blocks as the CCP shortens it.
const batchFile = "$$$.SUB"

// A directory is what lies where a format has one.
type directory struct {
	format
	entries   []disk.Entry // of files
	senseless []int        // places, from 0
	firstUsed int
}

// directory reports whether there is anything like one.
func (f format) directory(data []byte) (_ directory, ok bool) {
	const perRecord = disk.RecordSize / entrySize
	d := directory{format: f, firstUsed: math.MaxInt32}
	for i := range f.slots {
		record := f.record(data, i/perRecord)
		if record == nil {
			return d, false
		}
		switch e := disk.Entry(record[i%perRecord*entrySize:]); {
		case e[0] == unused, e[0] == label && i < perRecord, e[0] == stamps && i%perRecord == perRecord-1:
			continue
		case f.isFile(&e):
			d.entries = append(d.entries, e)
		default:
			d.senseless = append(d.senseless, i)
		}
		d.firstUsed = min(d.firstUsed, i)
	}
	return d, len(d.senseless) <= maxSenseless && len(data) <= f.tracks*len(f.sectors)*disk.RecordSize
}

func (f format) isFile(e *disk.Entry) bool {
	name := e.Name().Plain()
	for _, c := range name {
		if c < ' ' || c > '~' {
			return false
		}
	}
	firstBlock := f.slots * entrySize / disk.RecordSize / f.blockRecords
	for _, n := range f.blocksOf(e) {
		if n != 0 && (n < firstBlock || n >= f.blocks) {
			return false
		}
	}
	return e[0] <= disk.MaxUser && name[0] != ' ' && e[disk.EX] < 32 && e[disk.S2]&0x7F < 16 && e[disk.RC] <= disk.ExtentRecords
}

// check looks for what CP/M would never write. A file may have holes, but not at
// its end, and it always has its first entry.
func (d *directory) check() error {
	if len(d.senseless) > 0 {
		return fmt.Errorf("entry %d of its directory makes no sense", d.senseless[0]+1)
	}
	type part struct {
		file  disk.ID
		first int
	}
	parts, owners := map[part]bool{}, map[int]disk.Name{}
	for _, e := range d.entries {
		name, p := *e.Name(), part{idOf(&e), d.firstRecord(&e)}
		if parts[p] {
			return fmt.Errorf("its directory lists a part of %s twice", name)
		}
		parts[p] = true
		for _, n := range d.blocksOf(&e) {
			if other, taken := owners[n]; taken && n != 0 {
				return fmt.Errorf("%s and %s both have block %d", other, name, n)
			}
			owners[n] = name
		}
		if !d.endsInLastBlock(&e) {
			return fmt.Errorf("the length of %s does not agree with its blocks", name)
		}
	}
	for _, e := range d.entries {
		if !parts[part{idOf(&e), 0}] {
			return fmt.Errorf("its directory lacks the start of %s", e.Name())
		}
	}
	return nil
}

func (f format) endsInLastBlock(e *disk.Entry) bool {
	blocks := f.blocksOf(e)
	needed := (e.End() - f.firstRecord(e) + f.blockRecords - 1) / f.blockRecords
	if e[disk.RC] > 0 && blocks[needed-1] == 0 {
		return false
	}
	return e.Name().String() == batchFile || !slices.ContainsFunc(blocks[needed:], func(n int) bool { return n != 0 })
}

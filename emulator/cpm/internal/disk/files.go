package disk

import (
	"fmt"
	"slices"
)

// MaxUser is the highest user number.
const MaxUser = 0x1F

// An ID names a whole file, whatever its attributes and the case in which a
// guest spelt it.
type ID struct {
	User byte
	Name Name // in upper case, with no attributes
}

func (e *Entry) id() ID {
	id := ID{e[0], e.Name().Plain()}
	for i, c := range id.Name {
		if 'a' <= c && c <= 'z' {
			id.Name[i] = c - 'a' + 'A'
		}
	}
	return id
}

// IDs returns each file once, in the directory's order.
func (d *Disk) IDs() []ID {
	var ids []ID
	seen := map[ID]bool{}
	for i := range d.directory {
		if id := d.directory[i].id(); id.User <= MaxUser && !seen[id] {
			ids, seen[id] = append(ids, id), true
		}
	}
	return ids
}

// Spelling returns the name by which a program opens the file, if it exists.
func (d *Disk) Spelling(id ID) (name Name, exists bool) {
	if d.First(id.User, &id.Name) >= 0 {
		return id.Name, true
	}
	for i := range d.directory {
		if e := &d.directory[i]; e[0] == id.User && e.id() == id {
			return e.Name().Plain(), true
		}
	}
	return id.Name, false
}

// Has reports whether a file exists.
func (d *Disk) Has(id ID) bool {
	_, exists := d.Spelling(id)
	return exists
}

func (d *Disk) entries(id ID) (entries []int) {
	name, _ := d.Spelling(id)
	for i := range d.Find(id.User, &name) {
		entries = append(entries, i)
	}
	return entries
}

// visible leaves out the entries that an earlier file of the same name hides.
func (d *Disk) visible(id ID) []int {
	var covered [Entries]bool // an entry's number has ten bits
	return slices.DeleteFunc(d.entries(id), func(i int) bool {
		at := d.directory[i].Extent() / 2
		hidden := covered[at]
		covered[at] = true
		return hidden
	})
}

// Size returns a file's length in bytes.
func (d *Disk) Size(id ID) int { return d.size(d.visible(id)) }

func (d *Disk) size(entries []int) int {
	size := 0
	for _, i := range entries {
		e := &d.directory[i]
		end := e.End() * RecordSize
		if last := end - RecordSize; last >= 0 {
			stored := len(d.block(e.block(last / blockSize % blocksPerEntry)).data)
			if part := stored - last%blockSize; part > 0 && part < RecordSize {
				end = last + part
			}
		}
		size = max(size, end)
	}
	return size
}

// Contents returns a copy of a file.
func (d *Disk) Contents(id ID) []byte {
	data := make([]byte, d.Size(id))
	d.ReadAt(id, data, 0)
	return data
}

// ReadAt fills data from a place in a file, and returns how many bytes it got.
// Records that were never written are zeros.
func (d *Disk) ReadAt(id ID, data []byte, offset int) int {
	entries := d.visible(id)
	data = data[:min(len(data), max(d.size(entries)-offset, 0))]
	clear(data)
	for _, i := range entries {
		e := &d.directory[i]
		record := max(e.Extent()/2*entryRecords, offset/RecordSize)
		for ; record < e.End() && record*RecordSize < offset+len(data); record++ {
			var content Record
			if at := record*RecordSize - offset; d.Read(i, record, &content) {
				copy(data[max(at, 0):], content[max(-at, 0):])
			}
		}
	}
	return len(data)
}

// Store creates or replaces a file, and keeps data. If it fails, the caller must
// go back to a [Disk.Checkpoint].
func (d *Disk) Store(id ID, data []byte) error {
	d.Remove(id)
	if room := max(d.set.room(), 0); len(data) > room {
		return fmt.Errorf("it has %d bytes, and the drives have %d of %d left", len(data), room, d.set.Limit)
	}
	allocated, n := d.allocated(), 0
	for start := 0; start == 0 || start < len(data); start += blocksPerEntry * blockSize {
		end := min(start+blocksPerEntry*blockSize, len(data))
		last := max(end-1, 0) / RecordSize
		i := d.Create(id.User, id.Name, last/ExtentRecords)
		if i < 0 {
			return fmt.Errorf("the drive's %d directory entries are in use", Entries)
		}
		for slot, at := 0, start; at < end; slot, at = slot+1, at+blockSize {
			if n = allocated.nextFree(n + 1); n == Blocks {
				return fmt.Errorf("a drive holds %d KB", (Blocks-directoryBlocks)*blockSize/1024)
			}
			d.setBlock(n, block{data: data[at:min(at+blockSize, end)]})
			d.directory[i].setBlock(slot, n)
			d.directory[i][RC] = byte(last%ExtentRecords + 1)
		}
	}
	return nil
}

// Remove deletes a file, if it exists.
func (d *Disk) Remove(id ID) {
	for _, i := range d.entries(id) {
		d.Release(i)
	}
}

// Rename replaces any other file that has the new name. Attributes stay.
func (d *Disk) Rename(from, to ID) {
	if from == to {
		return
	}
	d.Remove(to)
	for _, i := range d.entries(from) {
		e := d.directory[i]
		e[0] = to.User
		for at, c := range to.Name {
			e.Name()[at] = e.Name()[at]&0x80 | c
		}
		d.SetEntry(i, e)
	}
}

package disk

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"forthbay/emulator"
)

// Count is the number of drives, A to P.
const Count = 16

// A Set is a machine's drives. As [emulator.Drives] it reaches the files of
// user 0 whose names a host can hold.
type Set struct {
	Limit int // the most bytes on all drives together
	used  int
	disks [Count]*Disk
}

// Disk returns the drive with this number; 0 is A.
func (s *Set) Disk(number byte) *Disk {
	if s.disks[number] == nil {
		s.disks[number] = &Disk{set: s}
	}
	return s.disks[number]
}

func (s *Set) room() int { return s.Limit - s.used }

func (s *Set) byLetter(letter byte) (*Disk, error) {
	number := letter&^0x20 - 'A'
	if number >= Count {
		return nil, fmt.Errorf("%w: there is no drive %q: the drives are A to P", fs.ErrInvalid, letter)
	}
	return s.Disk(number), nil
}

// locate finds a file whatever the case in which the guest named it. A missing
// file has no entries.
func (s *Set) locate(letter byte, text string) (d *Disk, name Name, entries []int, err error) {
	if d, err = s.byLetter(letter); err != nil {
		return nil, name, nil, err
	}
	if name, err = ParseName(text); err != nil {
		return nil, name, nil, err
	}
	spelling := name
	if d.First(0, &name) < 0 {
		for _, e := range slices.Backward(d.directory) {
			if plain := e.Name().Plain(); e[0] == 0 && strings.EqualFold(string(plain[:]), string(name[:])) {
				spelling = plain
			}
		}
	}
	for i := range d.Find(0, &spelling) {
		entries = append(entries, i)
	}
	return d, name, entries, nil
}

func (s *Set) existing(letter byte, text string) (*Disk, []int, error) {
	d, name, entries, err := s.locate(letter, text)
	if err == nil && entries == nil {
		err = fmt.Errorf("%c:%s: %w", letter, name, fs.ErrNotExist)
	}
	return d, entries, err
}

// Files lists a drive, sorted by name.
func (s *Set) Files(letter byte) []emulator.FileInfo {
	d, err := s.byLetter(letter)
	if err != nil {
		return nil
	}
	var files []emulator.FileInfo
	seen := map[string]bool{}
	for _, e := range d.directory {
		name := strings.ToUpper(e.Name().String())
		if e[0] != 0 || seen[name] {
			continue
		}
		seen[name] = true
		if _, entries, err := s.existing(letter, name); err == nil {
			files = append(files, emulator.FileInfo{Name: name, Size: d.size(d.visible(entries))})
		}
	}
	slices.SortFunc(files, func(a, b emulator.FileInfo) int { return cmp.Compare(a.Name, b.Name) })
	return files
}

// visible drops the entries that an earlier file of the same name hides.
func (d *Disk) visible(entries []int) []int {
	return slices.DeleteFunc(entries, func(i int) bool {
		e := &d.directory[i]
		return d.Covering(e[0], e.Name(), e.Extent()) != i
	})
}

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

// ReadFile returns a file's bytes. Records that were never written are zeros.
func (s *Set) ReadFile(letter byte, text string) ([]byte, error) {
	d, entries, err := s.existing(letter, text)
	if err != nil {
		return nil, err
	}
	entries = d.visible(entries)
	data := make([]byte, d.size(entries))
	for _, i := range entries {
		start := d.directory[i].Extent() / 2 * entryRecords
		for record := start; record < d.directory[i].End(); record++ {
			var content Record
			if d.Read(i, record, &content) {
				copy(data[record*RecordSize:], content[:])
			}
		}
	}
	return data, nil
}

// WriteFile creates or replaces a file, and keeps data.
func (s *Set) WriteFile(letter byte, text string, data []byte) error {
	d, name, old, err := s.locate(letter, text)
	if err != nil {
		return err
	}
	// Work on a copy, so that a failure changes nothing.
	saved, used := *d, s.used
	d.directory, d.blocks = slices.Clone(d.directory), slices.Clone(d.blocks)
	for _, i := range old {
		d.Release(i)
	}
	if err := d.add(name, data); err != nil {
		*d, s.used = saved, used
		return fmt.Errorf("no room for %c:%s: %w", letter, name, err)
	}
	return nil
}

func (d *Disk) add(name Name, data []byte) error {
	if len(data) > max(d.set.room(), 0) {
		return fmt.Errorf("it has %d bytes, and the drives have %d of %d left", len(data), max(d.set.room(), 0), d.set.Limit)
	}
	allocated, n := d.allocated(), 0
	for start := 0; start == 0 || start < len(data); start += blocksPerEntry * blockSize {
		end := min(start+blocksPerEntry*blockSize, len(data))
		last := max(end-1, 0) / RecordSize
		i := d.Create(0, name, last/ExtentRecords)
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

// RemoveFile deletes a file.
func (s *Set) RemoveFile(letter byte, text string) error {
	d, entries, err := s.existing(letter, text)
	for _, i := range entries {
		d.Release(i)
	}
	return err
}

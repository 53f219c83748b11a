// Package image reads the files out of an image of a CP/M disk.
package image

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"forthbay/emulator/cpm/internal/disk"
)

// ErrFormat means that the data is no image of a known format.
var ErrFormat = errors.New("this is no CP/M disk image of the 8-inch format (IBM 3740) or of forthbay's 8 MB format")

const (
	entrySize = len(disk.Entry{})
	unused    = 0xE5
	// CP/M 3 keeps a label and time stamps in entries with these user numbers.
	label, stamps = 0x20, 0x21
	// maxTotal bounds what files with holes can add up to.
	maxTotal = 2 * disk.MaxRecords * disk.RecordSize
)

// A format is the shape of a disk. An image does not say which it has.
type format struct {
	tracks, reservedTracks int
	sectors                []int // a track's records, by where they lie
	blockRecords, blocks   int
	slots                  int // of the directory
}

var formats = []format{
	{tracks: 1024, sectors: skewed(disk.TrackRecords, 1), blockRecords: 32, blocks: disk.Blocks, slots: disk.Entries},
	{tracks: 77, reservedTracks: 2, sectors: skewed(26, 6), blockRecords: 8, blocks: 243, slots: 64},
}

// skewed puts each record step sectors after the last, or in the next free one.
func skewed(count, step int) []int {
	places, taken := make([]int, count), make([]bool, count)
	for i, at := 0, 0; i < count; i, at = i+1, (at+step)%count {
		for taken[at] {
			at = (at + 1) % count
		}
		places[i], taken[at] = at, true
	}
	return places
}

// Read returns the files of an image. It may end after the last sector in use,
// as those of cpmtools do.
func Read(data []byte) (map[disk.ID][]byte, error) {
	var found []directory
	for _, f := range formats {
		if d, ok := f.directory(data); ok {
			found = append(found, d)
		}
	}
	if len(found) == 0 {
		return nil, ErrFormat
	}
	// Blank space passes for a directory, and one directory may lie within where the
	// other format has its own. But CP/M fills a directory from its start.
	d := slices.MinFunc(found, func(a, b directory) int { return a.firstUsed - b.firstUsed })
	if err := d.check(); err != nil {
		return nil, fmt.Errorf("the disk image is damaged or of another format: %w", err)
	}
	return d.files(data, d.entries)
}

// record returns nil for a record beyond the end of the image.
func (f format) record(data []byte, n int) []byte {
	perTrack := len(f.sectors)
	at := ((f.reservedTracks+n/perTrack)*perTrack + f.sectors[n%perTrack]) * disk.RecordSize
	if at+disk.RecordSize > len(data) {
		return nil
	}
	return data[at : at+disk.RecordSize]
}

func (f format) blocksOf(e *disk.Entry) []int {
	var blocks []int
	for at := disk.Map; at < entrySize; at++ {
		if f.blocks <= 0x100 {
			blocks = append(blocks, int(e[at]))
		} else if at%2 == 0 {
			blocks = append(blocks, int(binary.LittleEndian.Uint16(e[at:])))
		}
	}
	return blocks
}

// firstRecord returns the number, in its file, of the first record that an entry has room for.
func (f format) firstRecord(e *disk.Entry) int {
	span := len(f.blocksOf(e)) * f.blockRecords
	return e.Extent() * disk.ExtentRecords / span * span
}

func idOf(e *disk.Entry) disk.ID { return disk.ID{User: e[0], Name: e.Name().Plain()} }

func (f format) files(data []byte, entries []disk.Entry) (map[disk.ID][]byte, error) {
	sizes := map[disk.ID]int{}
	for _, e := range entries {
		size := e.End() * disk.RecordSize
		// CP/M 3 and cpmtools note there how much of the last record is in use.
		if used := int(e[disk.S1]); size > 0 && 0 < used && used < disk.RecordSize {
			size -= disk.RecordSize - used
		}
		sizes[idOf(&e)] = max(sizes[idOf(&e)], size)
	}
	files, total := map[disk.ID][]byte{}, 0
	for id, size := range sizes {
		if total += size; total > maxTotal {
			return nil, fmt.Errorf("the files of the disk image have more than %d bytes", maxTotal)
		}
		files[id] = make([]byte, size)
	}
	for _, e := range entries {
		if !f.copyExtents(files[idOf(&e)], data, &e) {
			return nil, fmt.Errorf("the disk image is cut short: it lacks part of %s", e.Name())
		}
	}
	return files, nil
}

func (f format) copyExtents(file, data []byte, e *disk.Entry) bool {
	blocks, first := f.blocksOf(e), f.firstRecord(e)
	for at := first; at < e.End(); at++ {
		if n := blocks[(at-first)/f.blockRecords]; n != 0 {
			record := f.record(data, n*f.blockRecords+at%f.blockRecords)
			if record == nil {
				return false
			}
			copy(file[at*disk.RecordSize:], record)
		}
	}
	return true
}

package disk

import (
	"encoding/binary"
	"fmt"
	"maps"

	"forthbay/emulator"
	"forthbay/emulator/internal/parts"
)

// A drive that has been written to is stored as these parts:
//
//	drive/A/directory   its entries
//	drive/A/blocks      the length of each block, in 16 bits
//	drive/A/0/NAME.TYP  the blocks of that user's file, in the directory's order
//	drive/A/loose       blocks that are in no file
func partName(number int, what string) string {
	return "drive/" + string(rune('A'+number)) + "/" + what
}

// layout returns the blocks that each part of file contents holds.
func (d *Disk) layout(number int) map[string][]int {
	layout := map[string][]int{}
	var placed Bitmap
	place := func(what string, n int) {
		if len(d.block(n).data) > 0 && !placed.has(n) {
			placed.add(n)
			layout[what] = append(layout[what], n)
		}
	}
	for i := range d.directory {
		if e := &d.directory[i]; e[0] != unused {
			what := partName(number, fmt.Sprintf("%d/%s", e[0], e.Name()))
			for slot := range blocksPerEntry {
				place(what, e.block(slot))
			}
		}
	}
	loose := partName(number, "loose")
	for n := range d.blocks {
		place(loose, n)
	}
	return layout
}

// Save adds the drives to a snapshot. Only files that have changed are copied.
func (s *Set) Save(snapshot emulator.Snapshot) {
	for number, d := range s.disks {
		if d == nil {
			continue
		}
		if d.changed {
			d.parts, d.changed = d.encode(number), false
		}
		maps.Copy(snapshot, d.parts)
	}
}

func (d *Disk) encode(number int) emulator.Snapshot {
	encoded := emulator.Snapshot{}
	directory, lengths := []byte{}, []byte{}
	for _, e := range d.directory {
		directory = append(directory, e[:]...)
	}
	for _, b := range d.blocks {
		lengths = binary.LittleEndian.AppendUint16(lengths, uint16(len(b.data)))
	}
	encoded[partName(number, "directory")], encoded[partName(number, "blocks")] = directory, lengths
	for name, blocks := range d.layout(number) {
		encoded[name] = d.join(blocks)
	}
	return encoded
}

// join returns the blocks' contents as one slice, which they share from then on.
func (d *Disk) join(blocks []int) []byte {
	size := d.totalSize(blocks)
	if first := d.blocks[blocks[0]].data; cap(first) >= size && d.isSplitOf(blocks, first[:size]) {
		return first[:size:size]
	}
	whole := make([]byte, 0, size)
	for _, n := range blocks {
		whole = append(whole, d.blocks[n].data...)
	}
	d.split(blocks, whole)
	return whole
}

func (d *Disk) totalSize(blocks []int) (size int) {
	for _, n := range blocks {
		size += len(d.blocks[n].data)
	}
	return size
}

// isSplitOf reports whether the blocks are just the pieces of whole.
func (d *Disk) isSplitOf(blocks []int, whole []byte) bool {
	for _, n := range blocks {
		b := d.blocks[n]
		if b.owned || &b.data[0] != &whole[0] {
			return false
		}
		whole = whole[len(b.data):]
	}
	return true
}

func (d *Disk) split(blocks []int, whole []byte) {
	for _, n := range blocks {
		size := len(d.blocks[n].data)
		d.blocks[n], whole = block{data: whole[:size]}, whole[size:]
	}
}

// Load reads what [Set.Save] stored. The drives may hold more than the limit.
func Load(snapshot emulator.Snapshot, limit int) (*Set, error) {
	s := &Set{Limit: limit}
	for number := range Count {
		if _, ok := snapshot[partName(number, "directory")]; ok {
			if err := s.Disk(byte(number)).decode(snapshot, number); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// filler stands in for a block's contents until they are found.
var filler [blockSize]byte

func (d *Disk) decode(snapshot emulator.Snapshot, number int) error {
	damaged := fmt.Errorf("drive %c of the state is damaged", 'A'+number)
	directory, lengths := snapshot[partName(number, "directory")], snapshot[partName(number, "blocks")]
	if len(directory)%entrySize != 0 || len(directory) > Entries*entrySize || len(lengths)%2 != 0 || len(lengths) > 2*Blocks {
		return damaged
	}
	for i := range len(directory) / entrySize {
		d.SetEntry(i, Entry(directory[i*entrySize:]))
	}
	for n := range len(lengths) / 2 {
		size := binary.LittleEndian.Uint16(lengths[2*n:])
		if size > blockSize || size > 0 && n < directoryBlocks {
			return damaged
		}
		d.setBlock(n, block{data: filler[:size]})
	}
	for name, blocks := range d.layout(number) {
		whole, err := parts.Bytes(snapshot, name, d.totalSize(blocks))
		if err != nil {
			return err
		}
		d.split(blocks, whole)
	}
	return nil
}

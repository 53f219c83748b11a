package program

import (
	"encoding/binary"
	"maps"
	"slices"

	"forthbay/emulator"
)

// Notes are stored as one part: each name and each text, after its length.

// decodeNotes keeps the parts that precede any damage. They share data's bytes.
func decodeNotes(data []byte) emulator.Snapshot {
	next := func() (field []byte, ok bool) {
		length, size := binary.Uvarint(data)
		if size <= 0 || length > uint64(len(data)-size) {
			return nil, false
		}
		field, data = slices.Clip(data[size:size+int(length)]), data[size+int(length):]
		return field, true
	}
	n := emulator.Snapshot{}
	for {
		name, _ := next()
		part, ok := next()
		if !ok {
			return n
		}
		n[string(name)] = part
	}
}

func encodeNotes(n emulator.Snapshot) []byte {
	size := 0
	for name, part := range n {
		size += len(name) + len(part) + 2*binary.MaxVarintLen32
	}
	data := make([]byte, 0, size)
	for _, name := range slices.Sorted(maps.Keys(n)) {
		data = append(binary.AppendUvarint(data, uint64(len(name))), name...)
		data = append(binary.AppendUvarint(data, uint64(len(n[name]))), n[name]...)
	}
	return data
}

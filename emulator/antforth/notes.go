package antforth

import (
	"encoding/binary"
	"maps"
	"slices"

	"forthbay/emulator"
)

// notes are what the host remembers for the Forth, in named parts. The line
// editor's parts are among them. Names and encoding are a stored format.
type notes emulator.Snapshot

const (
	failureNote  = "failure"  // the code of the last call that failed, and why
	refusedNote  = "refused"  // the console line that was too long
	insideNote   = "inside"   // the construct that was open when the console's line began
	subjectNote  = "subject"  // what the last doubt was about
	warnedNote   = "warned"   // the checks that have warned since the line of source began
	unclosedNote = "unclosed" // there while the console's last line has ended inside a string
	includedNote = "included" // the names for REQUIRED, one to a line
	nameNote     = "name/"    // with a slot's number: the name of its file
	textNote     = "text/"    // likewise: the cleaned text, while it is being included
)

// decodeNotes keeps the parts that precede any damage. They share data's bytes.
func decodeNotes(data []byte) notes {
	next := func() (field []byte, ok bool) {
		length, size := binary.Uvarint(data)
		if size <= 0 || length > uint64(len(data)-size) {
			return nil, false
		}
		field, data = slices.Clip(data[size:size+int(length)]), data[size+int(length):]
		return field, true
	}
	n := notes{}
	for {
		name, _ := next()
		part, ok := next()
		if !ok {
			return n
		}
		n[string(name)] = part
	}
}

func (n notes) encode() []byte {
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

// Package parts reads and writes the parts of a snapshot.
package parts

import (
	"encoding/binary"
	"fmt"

	"forthbay/emulator"
)

// Put stores a fixed-size value, little-endian. Its fields must be exported,
// and their order is a stored format: new state goes into a new part.
func Put[T any](s emulator.Snapshot, name string, value *T) {
	data, err := binary.Append(nil, binary.LittleEndian, value)
	if err != nil {
		panic(fmt.Sprintf("snapshot part %q: %v", name, err)) // T has no fixed size
	}
	s[name] = data
}

// Get reads a value that [Put] stored.
func Get[T any](s emulator.Snapshot, name string, value *T) error {
	data, err := Bytes(s, name, binary.Size(value))
	if err != nil {
		return err
	}
	_, err = binary.Decode(data, binary.LittleEndian, value)
	return err
}

// Bytes returns a part that must have exactly the given size.
func Bytes(s emulator.Snapshot, name string, size int) ([]byte, error) {
	data, ok := s[name]
	if !ok {
		return nil, fmt.Errorf("the state has no part %q", name)
	}
	if len(data) != size {
		return nil, fmt.Errorf("part %q of the state has %d bytes, not %d", name, len(data), size)
	}
	return data, nil
}

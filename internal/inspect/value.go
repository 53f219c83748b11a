package inspect

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"forthbay/emulator"
)

// CellSize is the size of a variable, on every CPU here.
const CellSize = 2

func (v *View) byteOrder() binary.ByteOrder {
	if guest, ok := v.Debuggable.(emulator.ByteOrderer); ok {
		return guest.ByteOrder()
	}
	return binary.LittleEndian
}

// ValueText shows a byte or a cell as a number, and anything longer as bytes.
func (v *View) ValueText(data []byte) string {
	switch len(data) {
	case 1:
		return fmt.Sprintf("%d (0x%02[1]X)", data[0])
	case CellSize:
		return fmt.Sprintf("%d (0x%04[1]X)", v.byteOrder().Uint16(data))
	}
	return fmt.Sprintf("[% X]", data)
}

// RegisterText spells a register's value in as many digits as it has.
func RegisterText(r emulator.Register) string {
	if r.Bits == 1 {
		return strconv.Itoa(int(r.Value))
	}
	return fmt.Sprintf("0x%0*X", (r.Bits+3)/4, r.Value)
}

// HoldsNumbers tells a Forth's data stack from those that mostly hold addresses.
func HoldsNumbers(stacks []emulator.Stack, which int) bool { return which == 0 && len(stacks) > 1 }

// RegisterMeant is [View.Register], unless a variable has that name.
func (v *View) RegisterMeant(name string) (emulator.Register, bool) {
	isVariable := func(s emulator.Symbol) bool { return s.Name == name && s.Size <= CellSize }
	register, ok := v.Register(name)
	return register, ok && !slices.ContainsFunc(v.Symbols(), isVariable)
}

// Assignment returns the change that gives a register or a place one value, or
// that stores several as bytes.
func (v *View) Assignment(target string, values []string) (func(emulator.Debuggable) error, error) {
	if register, ok := v.RegisterMeant(target); ok {
		if len(values) != 1 {
			return nil, fmt.Errorf("the register %s takes one value", register.Name)
		}
		value, err := v.fit(values[0], register.Bits)
		return func(guest emulator.Debuggable) error { return guest.SetRegister(register.Name, value) }, err
	}
	place, err := v.Find(target)
	if err != nil {
		return nil, err
	}
	if place.Size == CellSize && len(values) == 1 {
		value, err := v.fit(values[0], 8*CellSize)
		cell := make([]byte, CellSize)
		v.byteOrder().PutUint16(cell, uint16(value))
		return Poke(place.Address, cell), err
	}
	data := make([]byte, len(values))
	for i, text := range values {
		value, err := v.fit(text, 8)
		if err != nil {
			return nil, fmt.Errorf("%w; each value is one byte here", err)
		}
		data[i] = byte(value)
	}
	return Poke(place.Address, data), nil
}

// fit reads a value of so many bits. A negative one wraps around.
func (v *View) fit(text string, bits int) (uint32, error) {
	value, err := v.Value(text)
	if err == nil && (value >= 1<<bits || value < -1<<(bits-1)) {
		err = fmt.Errorf("%.80s does not fit in %d bits", text, bits)
	}
	return uint32(value & (1<<bits - 1)), err
}

// Poke returns a change that stores bytes.
func Poke(address uint32, data []byte) func(emulator.Debuggable) error {
	return func(guest emulator.Debuggable) error {
		for i, b := range data {
			if err := guest.Poke(address+uint32(i), b); err != nil {
				return err
			}
		}
		return nil
	}
}

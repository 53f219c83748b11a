package vm

import (
	"bytes"
	"math"
	"slices"

	"forthbay/emulator/rfo/internal/isa"
)

// What readn says about its text.
const (
	noNumber = iota
	wholeNumber
	wrappedNumber // above 65535, and taken modulo 65536
)

// copyBytes goes up byte by byte, so an overlap repeats.
func (v *VM) copyBytes(from, to, n uint16) Stop {
	v.charge(n)
	if v.inHeap(from, n) && v.isPlainData(to, n) && to-from >= n {
		copy(v.memory[to:][:n], v.memory[from:])
		return Running
	}
	for i := range n {
		if !v.allotted(from + i) {
			return badAddress
		}
		if stop := v.write(to+i, v.memory[from+i]); stop != Running {
			return stop
		}
	}
	return Running
}

// isPlainData reports whether n bytes can be written with nobody to be told.
func (v *VM) isPlainData(address, n uint16) bool {
	guards := v.cache.guards
	return v.inHeap(address, n) && address >= v.Protect && !v.traps.armed &&
		(guards == nil || !slices.Contains(guards[address:][:n], decoded))
}

func (v *VM) compareBytes(a, b, n uint16) Stop {
	first, stop := v.read(a, n)
	if stop != Running {
		return stop
	}
	second, stop := v.read(b, n)
	if stop == Running {
		v.push(flag(bytes.Equal(first, second)))
	}
	return stop
}

func (v *VM) replaceBytes(address, n uint16, old, with byte) Stop {
	text, stop := v.read(address, n)
	for i := 0; i < len(text) && stop == Running; i++ {
		if text[i] == old {
			stop = v.write(address+uint16(i), with)
		}
	}
	return stop
}

func (v *VM) readNumber(address, n, base uint16) Stop {
	if !isBase(base) {
		return badArgument
	}
	text, stop := v.read(address, n)
	if stop == Running {
		value, kind := parseNumber(text, base)
		v.push(value)
		v.push(kind)
	}
	return stop
}

func parseNumber(text []byte, base uint16) (value, kind uint16) {
	for _, c := range text {
		if c >= 'a' {
			c -= 'a' - 'A'
		}
		digit, ok := isa.Digit(c)
		if !ok || digit >= base {
			return 0, noNumber
		}
		next := uint32(value)*uint32(base) + uint32(digit)
		value, kind = uint16(next), max(kind, wholeNumber+flag(next > math.MaxUint16))
	}
	return value, kind
}

package vm

import (
	"bytes"
	"math"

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

// scanBytes pushes how many bytes come before the first that equals b.
func (v *VM) scanBytes(address, n, b uint16) Stop {
	text, stop := v.read(address, n)
	if stop != Running {
		return stop
	}
	if i := bytes.IndexByte(text, byte(b)); i >= 0 && b <= math.MaxUint8 {
		n = uint16(i)
	}
	v.push(n)
	return Running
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

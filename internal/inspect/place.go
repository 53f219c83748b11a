package inspect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
)

// A Place is a stretch of memory that someone has named.
type Place struct {
	Address uint32
	// Size is that of a variable that was named as a whole, and otherwise 1.
	Size uint32
}

// Find reads a number, a symbol or a register, and any +N or -N after it.
func (v *View) Find(text string) (Place, error) {
	address, size, err := v.evaluate(text)
	if err != nil {
		return Place{}, err
	}
	if address < 0 || address >= int64(v.MemorySize()) {
		return Place{}, fmt.Errorf("%.80s is outside memory, which ends at %s", text, Hex(v.MemorySize()-1))
	}
	if size != CellSize {
		size = 1
	}
	return Place{uint32(address), size}, nil
}

// Value is [View.Find] for a number that need not be an address.
func (v *View) Value(text string) (int64, error) {
	value, _, err := v.evaluate(text)
	return value, err
}

func (v *View) evaluate(text string) (value int64, size uint32, err error) {
	if value, size, ok := v.term(text); ok {
		return value, size, nil
	}
	// A Forth word's name may hold a sign too, so the whole text came first.
	if sign := strings.LastIndexAny(text, "+-"); sign > 0 {
		base, _, known := v.term(text[:sign])
		if offset, ok := Number(text[sign:]); known && ok {
			return base + offset, 0, nil
		}
	}
	if _, isHex := Number("0x" + strings.TrimRight(text, "hH")); isHex {
		return 0, 0, fmt.Errorf("there is no word or symbol %.80s; a hexadecimal number starts with 0x", text)
	}
	return 0, 0, fmt.Errorf("there is no word or symbol %.80q at this moment", text)
}

func (v *View) term(text string) (value int64, size uint32, ok bool) {
	if number, ok := Number(text); ok {
		return number, 0, true
	}
	symbols := v.Symbols()
	at := slices.IndexFunc(symbols, func(s emulator.Symbol) bool { return s.Name == text })
	if at < 0 {
		at = slices.IndexFunc(symbols, func(s emulator.Symbol) bool { return strings.EqualFold(s.Name, text) })
	}
	if at >= 0 {
		return int64(symbols[at].Address), symbols[at].Size, true
	}
	register, ok := v.Register(text)
	return int64(register.Value), 0, ok
}

// Register finds a register by its name in any case, with or without % before it.
func (v *View) Register(name string) (emulator.Register, bool) {
	for _, r := range v.Registers() {
		if strings.EqualFold(r.Name, strings.TrimPrefix(name, "%")) {
			return r, true
		}
	}
	return emulator.Register{}, false
}

// Number reads a decimal number, or a hexadecimal one after 0x or $. It may have a sign.
func Number(text string) (int64, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	base := 10
	for _, prefix := range []string{"0x", "0X", "$"} {
		if rest, ok := strings.CutPrefix(digits, prefix); ok && base == 10 {
			digits, base = rest, 16
		}
	}
	magnitude, err := strconv.ParseUint(digits, base, 62)
	if negative {
		return -int64(magnitude), err == nil
	}
	return int64(magnitude), err == nil
}

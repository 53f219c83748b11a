package inspect

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/lazy"
	"forthbay/internal/text"
)

// Each of these matches a name and a hexadecimal value on a line of a symbol file.
var (
	// pasmo and sjasmplus: "blink EQU 001A4H", "main.blink: EQU 0x000001A4"
	equate = lazy.Regexp(`(?i)^([^\s:;]+):?\s+EQU\s+(?:(?:0x|\$)([0-9A-F]+)|([0-9A-F]+)H)\s*(?:;.*)?$`)
	// z88dk: "_blink = $01A4 ; addr, public, ..."
	z88dkMap = lazy.Regexp(`^(\S+)\s*=\s*\$([0-9A-Fa-f]+)\s*(?:;\s*(\w*).*)?$`)
	// sdcc: "DEF _blink 0x1A4"
	noICE = lazy.Regexp(`^DEF\s+(\S+)\s+0[xX]([0-9A-Fa-f]+)$`)
	// L80: "01A4 BLINK  01C0 DELAY", where a mark after a value gives its segment
	l80Pair = lazy.Regexp(l80Symbol)
	l80Line = lazy.Regexp(`^(?:` + l80Symbol + `(?:\s+|$))+$`)
)

const l80Symbol = `([0-9A-F]{4})['"*]?\s+(\S+)`

const (
	maxLabels = 1 << 16
	// lastLabelSize is a guess, since only the next label shows where one ends.
	lastLabelSize = 256
)

// ReadLabels reads a symbol file of pasmo, sjasmplus, z88dk, sdcc or L80. It also
// returns how many lines were in none of those forms.
func ReadLabels(file []byte) (labels []emulator.Symbol, skipped int, err error) {
	if file, err = text.Decode(file); err != nil {
		return nil, 0, err
	}
	for line := range strings.Lines(string(file)) {
		found, understood := readLine(strings.TrimSpace(line))
		if labels = append(labels, found...); !understood {
			skipped++
		}
		if len(labels) > maxLabels {
			return nil, 0, errors.New("it has more labels than memory has bytes")
		}
	}
	if len(labels) == 0 {
		return nil, 0, errors.New("it has no labels in the form of pasmo, sjasmplus (--sym or --sld), z88dk (.map), sdcc (.noi) or L80 (.SYM)")
	}
	slices.SortStableFunc(labels, func(a, b emulator.Symbol) int { return cmp.Compare(a.Address, b.Address) })
	size := uint32(lastLabelSize)
	for i := len(labels) - 1; i >= 0; i-- {
		if i+1 < len(labels) && labels[i+1].Address > labels[i].Address {
			size = labels[i+1].Address - labels[i].Address
		}
		labels[i].Size = size
	}
	return labels, skipped, nil
}

func readLine(line string) (labels []emulator.Symbol, understood bool) {
	if m := equate().FindStringSubmatch(line); m != nil {
		return label(m[1], m[2]+m[3], 16)
	}
	if m := z88dkMap().FindStringSubmatch(line); m != nil {
		if m[3] == "const" {
			return nil, true
		}
		return label(m[1], m[2], 16)
	}
	if m := noICE().FindStringSubmatch(line); m != nil {
		if strings.HasPrefix(m[1], "s__") || strings.HasPrefix(m[1], "l__") || strings.HasPrefix(m[1], ".__") {
			return nil, true // the linker's own: the starts and lengths of areas
		}
		return label(m[1], m[2], 16)
	}
	// sjasmplus --sld: file|line|file|line|page|address|kind|data, where kind F is a label.
	if fields := strings.Split(line, "|"); len(fields) >= 8 {
		return sldLabel(fields[5], fields[6], fields[7])
	}
	if !l80Line().MatchString(line) {
		return nil, line == "" || line[0] == ';' || line[0] == '|' || strings.HasPrefix(line, "LOAD ")
	}
	for _, m := range l80Pair().FindAllStringSubmatch(line, -1) {
		pair, _ := label(m[2], m[1], 16)
		labels = append(labels, pair...)
	}
	return labels, true
}

// sldLabel reads kind F, and kind L, whose data is "module,label,local,+traits".
func sldLabel(address, kind, data string) ([]emulator.Symbol, bool) {
	if kind == "F" {
		return label(data, address, 10)
	}
	parts := strings.Split(data, ",")
	if kind != "L" || len(parts) < 3 || parts[1] == "" || slices.Contains(parts, "+equ") || slices.Contains(parts, "+macro") {
		return nil, true
	}
	return label(strings.Join(slices.DeleteFunc(parts[:3], func(part string) bool { return part == "" }), "."), address, 10)
}

// label drops the bank that some tools put above bit 15.
func label(name, digits string, base int) ([]emulator.Symbol, bool) {
	value, err := strconv.ParseUint(digits, base, 32)
	if err != nil || name == "" {
		return nil, false
	}
	return []emulator.Symbol{{Name: name, Address: uint32(uint16(value))}}, true
}

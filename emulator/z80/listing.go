package z80

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"forthbay/emulator/z80/internal/opcode"
)

// Listing returns source that assembles to code, which lies at origin and must
// end within memory. Each line's comment has its address and bytes. Symbols, if
// there are any, name the places in the code and those that it jumps to or reads.
func Listing(code []byte, origin uint16, symbols map[string]uint16) string {
	l := &listing{start: int(origin), end: int(origin) + len(code), names: map[int][]string{}, outside: map[int]bool{}}
	for _, name := range slices.Sorted(maps.Keys(symbols)) {
		l.names[int(symbols[name])] = append(l.names[int(symbols[name])], name)
	}
	var head, body strings.Builder
	for address := l.start; address < l.end; {
		for _, name := range l.names[address] {
			fmt.Fprintf(&body, "%s:\n", name)
		}
		rest := code[address-l.start:]
		text, size := l.instruction(rest[:min(len(rest), l.roomAt(address))], uint16(address))
		fmt.Fprintf(&body, "        %-24s ; %04X  % X\n", text, address, rest[:size])
		address += size
	}
	for _, address := range slices.Sorted(maps.Keys(l.outside)) {
		fmt.Fprintf(&head, "%-7s equ $%04X\n", l.names[address][0], address)
	}
	return fmt.Sprintf("%s        org $%04X\n%s", &head, origin, &body)
}

type listing struct {
	start, end int
	names      map[int][]string // by address
	outside    map[int]bool     // the names that are used, and are no labels
}

// roomAt returns how long an instruction may be without covering a label.
func (l *listing) roomAt(address int) int {
	room := 1
	for room < 4 && l.names[address+room] == nil {
		room++
	}
	return room
}

func (l *listing) instruction(code []byte, address uint16) (text string, size int) {
	text, size = Disassemble(code, address)
	var padded [4]byte
	copy(padded[:], code)
	in, _ := decode(padded)
	switch {
	case in == nil || in.Size() != size:
		return text, size
	case assembledAs()[in.String()] != in:
		return "db " + strings.ReplaceAll(fmt.Sprintf("$% X", code[:size]), " ", ",$"), size
	case !slices.ContainsFunc(in.Operands, func(o string) bool { return o == "rel" || opcode.OperandSize(o) == 2 }):
		return text, size
	}
	number := text[strings.IndexByte(text, '$'):][:len("$0000")]
	value, _ := strconv.ParseInt(number[1:], 16, 32)
	target := int(value)
	inside, isCount := l.start <= target && target < l.end, in.Mnemonic == "ld" && slices.Contains(in.Operands, "nn")
	if l.names[target] == nil || !inside && isCount {
		return text, size
	}
	if !inside {
		l.outside[target] = true
	}
	return strings.Replace(text, number, l.names[target][0], 1), size
}

// assembledAs has the opcode that an assembler picks among those that read the same.
var assembledAs = sync.OnceValue(func() map[string]*opcode.Instruction {
	first := map[string]*opcode.Instruction{}
	for _, in := range slices.Backward(opcode.All()) {
		first[in.String()] = in
	}
	return first
})

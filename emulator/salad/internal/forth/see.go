package forth

import (
	"bytes"
	"fmt"
	"slices"

	"forthbay/emulator/salad/internal/core"
)

var slotWords = map[core.Opcode]string{core.RPICK: "f>", core.RSWAP: ">f<", core.RMOV: ">f"}

// A phrase is source text, and how many bytes of code it gives.
type phrase struct {
	text    string
	size    int
	outside bool // it must stand outside [ and ]
}

// See returns source for a word, in pieces that a line break may part. Code that
// is a copy of an older word's gets that word's name.
func (m Memory) See(e Entry) []string {
	var older []Entry
	seen := map[string]bool{}
	for other := range m.Entries() {
		if other.XT < e.XT && !seen[string(other.Name)] && !isNumber(other.Name) {
			older = append(older, other)
		}
		seen[string(other.Name)] = true
	}
	source, inside := []string{"c: " + string(e.Name)}, false
	for at := 0; at < len(e.body()); {
		p := describe(e.body()[at:], e.XT+at, older)
		if p.outside == inside {
			source = append(source, bracket(inside))
		}
		source, inside, at = append(source, p.text), !p.outside, at+p.size
	}
	if inside {
		source = append(source, "]")
	}
	if source = append(source, ";"); e.NoInline {
		source = append(source, "noinl")
	}
	return source
}

func bracket(closing bool) string {
	if closing {
		return "]"
	}
	return "["
}

// describe returns the phrase for the start of code, which lies at addr.
func describe(code []byte, addr int, older []Entry) phrase {
	if p, ok := describeString(code, addr); ok {
		return p
	}
	if p, ok := describeCopy(code, older); ok {
		return p
	}
	value, length := literal(code)
	if length == 2 && len(code) > 2 && core.Opcode(code[2]) == core.CALL {
		if i := slices.IndexFunc(older, func(e Entry) bool { return e.XT == value }); i >= 0 {
			return phrase{text: "` " + string(older[i].Name), size: 3}
		}
	}
	switch op, slot := core.Opcode(code[0]).Split(); {
	case length == 2:
		return phrase{text: fmt.Sprintf("%d lit2", value), size: 2, outside: true}
	case slotWords[op] != "":
		return phrase{text: fmt.Sprintf("%d %s", slot, slotWords[op]), size: 1, outside: true}
	case length > 2:
		length = min(length, 8)
		return phrase{text: string(bytes.Trim(fmt.Append(nil, code[:length]), "[]")), size: length}
	}
	return phrase{text: fmt.Sprint(code[0]), size: 1}
}

// describeCopy finds the longest word that code starts with, and of those the oldest.
func describeCopy(code []byte, older []Entry) (p phrase, ok bool) {
	for _, e := range older {
		body := e.body()
		if e.NoInline || len(body) < max(p.size, 1) || !bytes.HasPrefix(code, body) {
			continue
		}
		// A constant's name fits only the whole of a long literal.
		_, whole := literal(code[len(body)-1:])
		if whole > 1 || whole == 1 && len(body) == 1 {
			continue
		}
		p, ok = phrase{text: string(e.Name), size: len(body)}, true
	}
	return p, ok
}

// describeString knows the code of `" text" str`: a jump over the text, and then
// its end and its start, each as two LITs and a NOP.
func describeString(code []byte, addr int) (p phrase, ok bool) {
	size := int(code[0])
	if len(code) < 2+size || core.Opcode(code[1]) != core.JMP {
		return p, false
	}
	text, start, end := code[2:2+size], addr+2, addr+2+size
	pushes := []byte{byte(end >> 7), byte(end & 127), byte(core.NOP), byte(start >> 7), byte(start & 127), byte(core.NOP)}
	if !bytes.HasPrefix(code[2+size:], pushes) || slices.ContainsFunc(text, func(b byte) bool { return b < ' ' || b == '"' }) {
		return p, false
	}
	return phrase{text: fmt.Sprintf(`" %s" str`, text), size: 2 + size + len(pushes), outside: true}, true
}
